//! Where a symbol is declared, and how it reaches the schema at the cursor.

use express_analysis::{Database, Item, Name, Origin, Schema, Symbol};

use crate::target::qualified;
use crate::text::short_path;
use crate::understand::locals;
use crate::understand::page::{Block, Span, code, text};

pub(super) fn home<'db>(db: &'db Database, symbol: Symbol<'db>) -> Vec<Span> {
    let within =
        |noun: &str, item: Item<'db>| vec![text(format!("{noun} of ")), code(qualified(db, item))];
    let mut spans = match symbol {
        Symbol::Schema(schema) => {
            vec![text("Schema in "), code(short_path(schema.file(db).path(db)))]
        }
        Symbol::Alias(schema, _) => vec![text("Name made with AS in "), code(schema.ident(db))],
        Symbol::Item(item) => {
            let (first, rest) = item.kind(db).noun().split_at(1);
            let noun = first.to_uppercase() + rest;
            match item.parent(db) {
                Some(parent) => within(&noun, parent),
                None => vec![text(format!("{noun} of ")), code(item.schema(db).ident(db))],
            }
        }
        Symbol::Attribute(attribute) => {
            let mut spans = within("Attribute", attribute.entity);
            let first = attribute.entity.member(db, attribute.name).map(|it| it.original);
            if let Some(first) = first.filter(|&first| first != attribute) {
                let name = format!("{}.{}", first.entity.ident(db), first.ident(db));
                spans.extend([text(", redeclaring "), code(name)]);
            }
            spans
        }
        Symbol::EnumerationItem(item, _) => within("Item", item),
        Symbol::Label(item, _) => within("Rule", item),
        Symbol::Local(item, name) => return vec![text(locals::noun(locals::kind(db, item, name)))],
        Symbol::BuiltIn(it) => vec![text(format!("Built-in {}", it.kind().noun()))],
    };
    let is_in_library = symbol.location(db).is_some_and(|it| it.file.origin(db) == Origin::Library);
    spans.extend(is_in_library.then(|| text(" (library)")));
    spans
}

/// `None` for the viewer's own items.
pub(super) fn route<'db>(
    db: &'db Database,
    viewer: Schema<'db>,
    name: Name,
    item: Item<'db>,
) -> Option<Block> {
    let steps = viewer.route(db, name, item);
    steps.first()?;
    let mut spans = vec![text("Visible in "), code(viewer.ident(db))];
    if name != item.name(db) {
        spans.extend([text(" as "), code(name)]);
    }
    for (index, step) in steps.into_iter().enumerate() {
        let keyword = if step.is_use { "USE" } else { "REFERENCE" };
        spans.push(text(if index == 0 { " through " } else { " → " }));
        spans.push(code(format!("{keyword} FROM {}", step.source.ident(db))));
        spans.extend(step.is_renaming.then(|| text(" with AS")));
    }
    Some(Block::Paragraph(spans))
}
