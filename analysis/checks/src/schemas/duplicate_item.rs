//! Two declarations of one name in a schema.

use express_hir::{Db, Item, Schema, Symbol};
use express_syntax::express::ast::{self, AstNode};
use rustc_hash::FxHashMap;

use super::SchemaContext;
use crate::diagnostics::{Finding, declare_codes};
use crate::names::duplicate_declaration::DUPLICATE_DECLARATION;

declare_codes! {}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    let (mut declarations, mut passed) = (ast::Declaration::within(cx.schema.node(cx.db)), 0);
    for &(index, first) in repeated_items(cx.db, cx.schema) {
        let syntax = declarations.nth(index - std::mem::replace(&mut passed, index + 1));
        if let Some(name) = syntax.filter(|it| !it.node().is_damaged()).and_then(|it| it.name()) {
            let kind = first.kind(cx.db).with_article();
            let message = format!("`{}` is already {kind} in this schema", name.text());
            let finding = Finding::new(DUPLICATE_DECLARATION, name.range(), message);
            cx.findings.push(finding.related(Symbol::Item(first), "first declared here"));
        }
    }
}

/// Each repeated item's place among the schema's items, and the item that it repeats.
#[salsa::tracked(returns(deref))]
fn repeated_items<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<(usize, Item<'db>)> {
    let items = schema.items(db);
    let mut firsts = FxHashMap::with_capacity_and_hasher(items.len(), Default::default());
    let repeated = |(index, &item): (usize, &Item<'db>)| {
        let first = *firsts.entry(item.name(db)).or_insert(item);
        (first != item).then_some((index, first))
    };
    items.iter().enumerate().filter_map(repeated).collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn each_later_one_is_reported() {
        check_in_plant(
            "ENTITY Label; END_ENTITY; --! duplicate-declaration
             ENTITY other; END_ENTITY;
             TYPE label = REAL; END_TYPE; --! duplicate-declaration",
        );
    }
}
