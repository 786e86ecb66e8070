use express_hir::items::Layer;
use express_hir::resolve::schemas_using;
use express_hir::{Db, Item, Origin, Schema, is_derived};
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::{TextRange, TextSize};

use super::{Edit, Fix};

/// The edit that interfaces `item` into a schema: a longer list if a clause for its schema has
/// one, or else a new clause, in place of one that names nothing yet.
pub fn import_fix<'db>(db: &'db dyn Db, into: Schema<'db>, item: Item<'db>) -> Option<Fix> {
    import_from(db, into, item.schema(db), item)
}

/// The edit that gives a MIM a resource's item as the other modules get it: by the whole MIM that
/// lists it. Of several, it takes the one that brings the fewest schemas along.
pub(super) fn module_import_fix<'db>(
    db: &'db dyn Db,
    into: Schema<'db>,
    item: Item<'db>,
) -> Option<Fix> {
    if into.layer(db) != Layer::Mim || is_module(db, item.schema(db)) {
        return None;
    }
    let can_give = |module: &Schema<'db>| {
        module.layer(db) == Layer::Mim
            && module.export(db, item.name(db)).item() == Some(item)
            && !module.all_sources(db).contains(&into)
            && !is_derived(db, module.file(db))
    };
    let brings =
        |module: &Schema<'db>| module.all_sources(db).difference(into.all_sources(db)).count();
    import_from(
        db,
        into,
        schemas_using(db, item.name(db)).filter(can_give).min_by_key(brings)?,
        item,
    )
}

fn import_from<'db>(
    db: &'db dyn Db,
    into: Schema<'db>,
    source: Schema<'db>,
    item: Item<'db>,
) -> Option<Fix> {
    let file = into.file(db);
    if file.origin(db) == Origin::Library || file.find_schema(db, source.name(db)) != Some(source) {
        return None;
    }
    let (_, syntax) = file.schemas_with_syntax(db).find(|(schema, _)| *schema == into)?;
    // The count spares a walk past all the declarations.
    let clauses = || syntax.interfaces().take(into.interfaces(db).len());
    let text = file.text(db);
    let (name, from) = (item.ident(db), source.ident(db));
    let insert = |title: String, at: TextSize, text: String| {
        Some(Fix { title, edits: vec![Edit { file, range: TextRange::empty(at), text }] })
    };

    // Resource schemas only REFERENCE each other; modules USE.
    let only_references = clauses().next().is_some() && clauses().all(|c| !c.is_use());
    let wants_use = item.kind(db).is_named_type() && (is_module(db, into) || !only_references);
    let keyword = if wants_use { "USE" } else { "REFERENCE" };
    let mut lists = clauses()
        .zip(into.sources(db))
        .filter(|(c, s)| **s == Some(source) && c.is_use() == wants_use);
    if let Some(last) = lists.find_map(|(clause, _)| clause.items().last()) {
        let (before, line_end) = line_before(text, last.range().start());
        let indent: String = before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        let is_one_to_a_line = matches!(before.trim(), "" | "(");
        let gap = if is_one_to_a_line { format!("{line_end}{indent}") } else { " ".to_owned() };
        let title = format!("Add `{name}` to {keyword} FROM {from}");
        return insert(title, last.range().end(), format!(",{gap}{name}"));
    }

    // Modules USE each other whole.
    let list =
        if wants_use && is_module(db, source) { String::new() } else { format!(" ({name})") };
    let clause = format!("{keyword} FROM {from}{list};");
    if let Some(blank) = clauses().find(|&it| is_blank(it)) {
        let edits = vec![Edit { file, range: blank.range(), text: clause.clone() }];
        return Some(Fix { title: format!("Add `{clause}`"), edits });
    }
    let previous = clauses().last().map(ast::Interface::range);
    let end = previous.or(syntax.node().token(Kind::Semicolon).map(|token| token.range()))?.end();
    let (before, line_end) = line_before(text, previous.map_or(end, TextRange::start));
    let indent = &before[..before.len() - before.trim_start().len()];
    let rest = text[usize::from(end)..].split(['\n', '\r']).next().unwrap_or_default();
    let is_rest_remark = rest.trim().is_empty() || rest.trim_start().starts_with("--");
    let at = if is_rest_remark { end + TextSize::of(rest) } else { end };
    insert(format!("Add `{clause}`"), at, format!("{line_end}{indent}{clause}"))
}

/// `USE FROM ;`, as a snippet leaves it.
fn is_blank(clause: ast::Interface<'_>) -> bool {
    use Kind::*;
    clause.node().tokens().all(|token| {
        matches!(
            token.kind(),
            UseKw | ReferenceKw | FromKw | LParen | RParen | Semicolon | Whitespace
        )
    })
}

fn is_module<'db>(db: &'db dyn Db, schema: Schema<'db>) -> bool {
    schema.layer(db) != Layer::Resource
}

/// The text from the start of the line to `offset`, and the file's line ending.
pub(super) fn line_before(text: &str, offset: TextSize) -> (&str, &'static str) {
    let before = text[..usize::from(offset)].rsplit(['\n', '\r']).next().unwrap_or_default();
    let line_end = match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    };
    (before, line_end)
}
