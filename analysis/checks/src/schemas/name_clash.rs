//! Two items under one name, reported only in the schema where they first meet.

use express_hir::resolve::reach_of;
use express_hir::{Item, Name, Symbol};
use express_syntax::TextRange;
use express_syntax::express::ast;

use super::SchemaContext;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    NAME_CLASH = "name-clash", Error,
    "Two different items have one name in a schema.",
    "One item may come by several routes, but two items need two names: give one another with AS. \
     The clash is reported in the schema where they first meet.",
    "SCHEMA a;\nENTITY port;\nEND_ENTITY;\nEND_SCHEMA;\nSCHEMA b;\nENTITY port;\n\
     END_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\nUSE FROM a;\nUSE FROM b;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    if !cx.schema.interfaces(cx.db).is_empty() {
        for name in cx.schema.clashing_names(cx.db) {
            cx.findings.extend(clash(cx, name));
        }
    }
}

fn clash<'db>(cx: &SchemaContext<'db>, name: Name) -> Option<Finding<'db>> {
    let (db, schema) = (cx.db, cx.schema);
    let mut arrivals: Vec<(Item<'db>, TextRange)> = Vec::new();
    for (clause, source) in schema.clauses(db) {
        let Some((source, token)) = source.zip(clause.schema()) else { continue };
        let listed = clause.items().filter_map(|it| {
            let local = it.alias().or(it.name()).filter(|&local| Name::of(local) == name)?;
            Some((Name::of(it.name()?), local.range()))
        });
        for (original, range) in listed.chain((!clause.has_list()).then_some((name, token.range())))
        {
            let mut items = source.all_exports(db, original);
            items.retain(|item| !clause.is_use() || item.kind(db).is_named_type());
            if items.len() > 1 && !reach_of(db, source).uses(schema) {
                return None;
            }
            arrivals.extend(items.into_iter().map(|item| (item, range)));
        }
    }
    let declared = schema.items(db).iter().zip(ast::Declaration::within(schema.node(db)));
    let mut declared = declared.filter(|(item, _)| item.name(db) == name);
    let own = declared.next().and_then(|(&item, syntax)| Some((item, syntax.name()?.range())));
    arrivals.retain(|(item, _)| item.schema(db) != schema);
    arrivals.extend(own);
    let &(first, _) = arrivals.first()?;
    let &(second, range) = arrivals.iter().find(|(item, _)| *item != first)?;
    let [a, b] = [first, second].map(|item| item.schema(db).ident(db));
    let message = format!(
        "`{name}` would mean two items here, one of `{a}` and one of `{b}`; AS can rename one"
    );
    let finding = Finding::new(NAME_CLASH, range, message)
        .related(Symbol::Item(first), "one is declared here")
        .related(Symbol::Item(second), "the other is declared here");
    Some(finding)
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn a_clash_is_reported_where_the_items_first_meet() {
        check(
            "SCHEMA a; ENTITY port; END_ENTITY; END_SCHEMA;
             SCHEMA b; ENTITY port; END_ENTITY; END_SCHEMA;
             SCHEMA both; USE FROM a;
               USE FROM b; --! name-clash
               ENTITY e; p : port; END_ENTITY; END_SCHEMA;
             SCHEMA above; USE FROM both; USE FROM a; END_SCHEMA;
             SCHEMA apart; USE FROM a; USE FROM b (port AS outlet); END_SCHEMA;
             SCHEMA own; REFERENCE FROM a;
               TYPE port = STRING; END_TYPE; --! name-clash
             END_SCHEMA;",
        );
    }
}
