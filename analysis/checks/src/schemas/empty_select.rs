//! An extensible select that has no member in a top schema.

use express_hir::input::Workspace;
use express_hir::{Item, Name, Symbol};
use express_syntax::express::Kind;

use super::SchemaContext;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    EMPTY_SELECT = "empty-select", Info,
    "An extensible select has no member in a top schema.",
    "An attribute of that type can have no value there. Name the top schemas under `top-schemas` \
     in `express-lsp.toml`.",
    "SCHEMA top;\nTYPE part = EXTENSIBLE SELECT;\nEND_TYPE;\nEND_SCHEMA;";
}

pub(super) fn check<'db>(cx: &mut SchemaContext<'db>) {
    let (db, schema) = (cx.db, cx.schema);
    let tops = &Workspace::get(db).options(db).top_schemas;
    if !tops.iter().any(|top| Name::new(top) == schema.name(db)) || schema.node(db).is_damaged() {
        return;
    }
    let Some(header) = schema.node(db).token(Kind::Name) else { return };
    let is_empty = |item: &Item<'db>| {
        item.select(db).is_some_and(|select| select.is_extensible) && {
            let domain = item.domain(db, schema);
            domain.entities.is_empty() && domain.types.is_empty() && !domain.is_incomplete
        }
    };
    let mut empty: Vec<_> = schema.interfaced(db).iter().copied().filter(is_empty).collect();
    empty.sort_by_key(|item| item.name(db).as_str());
    for item in empty {
        let message = format!("the select `{}` has no member in this top schema", item.ident(db));
        cx.findings
            .push(Finding::new(EMPTY_SELECT, header.range(), message).declared(Symbol::Item(item)));
    }
}

#[cfg(test)]
mod tests {
    use express_hir::Options;

    use crate::fixture;

    #[test]
    fn an_extension_in_sight_fills_it() {
        let mut db = fixture::database(
            "SCHEMA a; TYPE bare = EXTENSIBLE SELECT; END_TYPE; TYPE filled = EXTENSIBLE SELECT; END_TYPE;
             END_SCHEMA; SCHEMA top; USE FROM a; ENTITY e; END_ENTITY;
             TYPE more = SELECT BASED_ON filled WITH (e); END_TYPE; END_SCHEMA;",
        );
        db.configure(Options { top_schemas: vec!["top".into()], ..Options::default() });
        let expected = "empty-select `top`: the select `bare` has no member in this top schema\n";
        assert_eq!(fixture::report(&db), expected);
    }
}
