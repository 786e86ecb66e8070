//! What must be unique: declarations in a schema, and schemas in a file or a folder. Ranges count
//! from the start of the schema.

use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};
use rustc_hash::FxHashMap;

use crate::diagnostics::{Finding, codes};
use crate::{Db, Item, Schema, Symbol, is_derived, schemas_named};

/// Each repeated item's place among the schema's items, and the item that it repeats.
#[salsa::tracked(returns(deref))]
fn repeated_items<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<(usize, Item<'db>)> {
    let mut first = FxHashMap::default();
    let items = schema.items(db).iter().copied().enumerate();
    let earlier =
        items.map(|(index, item)| (index, item, *first.entry(item.name(db)).or_insert(item)));
    earlier
        .filter(|(_, item, first)| item != first)
        .map(|(index, _, first)| (index, first))
        .collect()
}

pub(super) fn duplicates<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<Finding<'db>> {
    let mut findings = Vec::from_iter(namesake(db, schema));
    let mut repeated = repeated_items(db, schema).iter().peekable();
    for (index, syntax) in ast::Declaration::within(schema.node(db)).enumerate() {
        if repeated.peek().is_none() {
            break;
        }
        if let Some((_, first)) = repeated.next_if(|it| it.0 == index)
            && let Some(name) = syntax.name().filter(|_| !syntax.node().is_damaged())
        {
            let kind = first.kind(db).with_article();
            let message = format!("`{}` is already {kind} in this schema", name.text());
            let finding = Finding::new(codes::DUPLICATE_DECLARATION, name.range(), message);
            findings.push(finding.related(Symbol::Item(*first), "first declared here"));
        }
    }
    findings
}

fn namesake<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Option<Finding<'db>> {
    let all = schemas_named(db, schema.name(db));
    if all.len() < 2 {
        return None;
    }
    let (file, name) = (schema.file(db), schema.node(db).token(Kind::Name)?);
    let earlier = || all.iter().copied().take_while(|&other| other != schema);
    let is_sibling = |other: &Schema<'db>| {
        let other = other.file(db);
        other.path(db).parent() == file.path(db).parent()
            && !is_derived(db, other)
            && !is_derived(db, file)
    };
    let (other, code, place) = match earlier().find(|other| other.file(db) == file) {
        Some(other) => (other, codes::DUPLICATE_DECLARATION, "this file"),
        None => {
            (earlier().find(is_sibling)?, codes::DUPLICATE_SCHEMA, "another file in this folder")
        }
    };
    let message = format!("{place} already has a schema `{}`", name.text());
    Some(Finding::new(code, name.range(), message).related(Symbol::Schema(other), "declared here"))
}
