//! A name that means nothing where it stands.

use express_hir::body::{NameFault, NameId, Wanted};
use express_hir::resolve::declarations_named;
use express_hir::{Db, Ident, Item, ItemKind, Name, Schema, Symbol, closest, is_derived};
use express_syntax::express::Kind;
use rustc_hash::FxHashSet;

use super::candidates::{Gap, demands};
use super::meant_as_attribute;
use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    UNRESOLVED_NAME = "unresolved-name", Error,
    "A name is not visible where it is used.",
    "It is neither declared nor interfaced. Supertypes and attribute types of an interfaced item \
     come implicitly: their attributes work, but their names need a USE or REFERENCE of their \
     own. The message names the schema that declares it, or a similar name.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY skid;\n  main : pmup;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let mut all_demands = None;
    for fault in &cx.body.faults {
        if let NameFault::Missing { name, wanted, scope, variable } = *fault
            && !skipped_names(cx.db, cx.schema).contains(&cx.text(name).name)
        {
            let demand = all_demands.get_or_insert_with(|| demands(cx))[name.index()];
            let gap = Gap { written: cx.text(name), wanted, demand, scope, variable };
            let as_attribute =
                (wanted == Wanted::Entity).then(|| meant_as_attribute(cx, UNRESOLVED_NAME, name));
            cx.report(as_attribute.flatten().unwrap_or_else(|| finding(cx, name, gap)));
        }
    }
}

/// The names in text that the parser skipped, where a declaration may have been lost.
#[salsa::tracked]
fn skipped_names<'db>(db: &'db dyn Db, schema: Schema<'db>) -> FxHashSet<Name> {
    let damaged =
        schema.node(db).children().filter(|it| it.is_damaged() || it.kind() == Kind::Skipped);
    let nodes = damaged.flat_map(|it| it.descendants().filter_map(|e| e.as_node()).chain([it]));
    let tokens = nodes.filter(|it| it.kind() == Kind::Skipped).flat_map(|it| it.own_tokens());
    tokens.filter(|it| it.kind().is_name()).map(Name::of).collect()
}

fn finding<'db>(cx: &Context<'_, 'db>, name: NameId, gap: Gap<'db>) -> Finding<'db> {
    let (db, text) = (cx.db, gap.written);
    let finding = |message: String| Finding::new(UNRESOLVED_NAME, cx.map.name(name), message);
    let Some(item) = declared_elsewhere(cx, text.name, gap.wanted) else {
        let meant = closest(text.as_str(), gap.candidates(cx));
        return finding(format!("`{text}` is not declared here")).suggest(meant);
    };
    let finding = match cx.schema.name_of(db, item) {
        Some(alias) => finding(format!("`{text}` is interfaced under another name"))
            .suggest(Some(Ident::new(alias.as_str()))),
        None => {
            let home = item.schema(db).ident(db);
            // An item that comes implicitly is surely the one that is meant.
            let (how, safety) = match cx.schema.sees(db, item) {
                true => ("is interfaced only implicitly, so it cannot be named", Safety::Safe),
                false => ("is not interfaced", Safety::Guess),
            };
            finding(format!("`{text}` {how}; schema `{home}` declares it"))
                .import(safety, cx.schema, item)
        }
    };
    finding.related(Symbol::Item(item), "declared here")
}

/// Of the items with this name in other schemas, the one most likely meant.
fn declared_elsewhere<'db>(cx: &Context<'_, 'db>, name: Name, wanted: Wanted) -> Option<Item<'db>> {
    let db = cx.db;
    let is_apt = |item: &Item<'db>| {
        let kind = item.kind(db);
        // Outside a rule an entity is no value, so a variable was meant.
        wanted.accepts(kind) && (wanted != Wanted::Value || kind != ItemKind::Entity)
    };
    declarations_named(db, name).filter(is_apt).min_by_key(|item| {
        let is_other_layer = item.schema(db).is_arm(db) != cx.schema.is_arm(db);
        (!cx.schema.sees(db, *item), is_other_layer, is_derived(db, item.file(db)))
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::fixture::{self, check, check_in_plant, fixed_in_plant, in_plant};

    #[test]
    fn an_unknown_name_says_what_was_meant_or_who_declares_it() {
        let db = fixture::database(
            "SCHEMA a; TYPE code = STRING; END_TYPE; ENTITY part; id : code; END_ENTITY;
               ENTITY tool; END_ENTITY; ENTITY person; END_ENTITY; END_SCHEMA;
             SCHEMA b; USE FROM a (part, person AS keeper);
               ENTITY bin; w : prat; x : code; y : tool; z : person; END_ENTITY; END_SCHEMA;",
        );
        expect![[r#"
            unresolved-name `prat`: `prat` is not declared here; did you mean `part`?
            unresolved-name `code`: `code` is interfaced only implicitly, so it cannot be named; schema `a` declares it
            unresolved-name `tool`: `tool` is not interfaced; schema `a` declares it
            unresolved-name `person`: `person` is interfaced under another name; did you mean `keeper`?
        "#]]
        .assert_eq(&fixture::report(&db));
    }

    #[test]
    fn inner_names_hide_outer_ones() {
        check_in_plant(
            "ENTITY door; finish : finish; part : part; WHERE
               finish <> finish.matt; part.tag <> '';
               SIZEOF(QUERY(part <* [1, 2] | part > 1)) > LENGTH(part.tag);
             END_ENTITY;
             FUNCTION f(pump : INTEGER) : INTEGER;
               TYPE size = ENUMERATION OF (small, large); END_TYPE;
               FUNCTION g(s : size) : INTEGER; RETURN (pump); END_FUNCTION;
               RETURN (g(small) + pump);
             END_FUNCTION;
             FUNCTION h : INTEGER;
               RETURN (g(1)); --! unresolved-name
             END_FUNCTION;",
        );
    }

    #[test]
    fn the_items_of_an_inner_enumeration_hide_outer_names() {
        check_in_plant(
            "FUNCTION top : REAL; RETURN (1.0); END_FUNCTION;
             FUNCTION f : BOOLEAN;
               TYPE finish = ENUMERATION OF (matt, top); END_TYPE;
               LOCAL look : finish := top; END_LOCAL;
               RETURN (look = matt);
             END_FUNCTION;
             RULE r FOR (pump); LOCAL n : INTEGER := 0; END_LOCAL;
             WHERE n : SIZEOF(pump) > n; END_RULE; --! duplicate-declaration",
        );
    }

    #[test]
    fn a_missing_schema_is_one_error() {
        check(
            "SCHEMA s;
             USE FROM lost; --! unresolved-schema
             REFERENCE FROM gone (f, base); --! unresolved-schema
             ENTITY e SUBTYPE OF (base); a : brought; SELF\\base.b : INTEGER;
             WHERE wr1 : f(a.x, inherited) > 0; wr2 : 'LOST.THING' IN TYPEOF(SELF); END_ENTITY;
             END_SCHEMA;
             SCHEMA t; USE FROM s; ENTITY g; a : brought; END_ENTITY; END_SCHEMA;",
        );
    }

    #[test]
    fn keywords_and_attributes_are_suggested() {
        fixed_in_plant("ENTITY e; a : $; END_ENTITY;", "STRNG", "STRING");
        fixed_in_plant("TYPE t = $; END_TYPE;", "INTEGR", "INTEGER");
        fixed_in_plant("ENTITY e; a : BOOLEAN; WHERE a = $; END_ENTITY;", "FLASE", "FALSE");
        let rule = "ENTITY e SUBTYPE OF (pump); WHERE SELF$flow > 0; END_ENTITY;";
        fixed_in_plant(rule, "\\", ".");
    }

    #[test]
    fn a_name_that_cannot_stand_there_is_not_suggested() {
        let report = fixture::report(&fixture::database(&in_plant(
            "FUNCTION twice(x : REAL) : REAL; RETURN (2 * x); END_FUNCTION;
             TYPE a = SELECT BASED_ON subjct WITH (valve); END_TYPE;
             TYPE b = SELECT (strng); END_TYPE;
             ENTITY skid SUPERTYPE OF (pmup) SUBTYPE OF (skod); END_ENTITY;
             ENTITY e; n : REAL; WHERE
               n > lable; n > valv; n > twise; n > twise(n, n); n > twise(n); n > finsh.matt;
             END_ENTITY;",
        )));
        let suggested: Vec<_> =
            report.lines().filter_map(|it| it.split("did you mean ").nth(1)).collect();
        assert_eq!(
            (report.lines().count(), suggested),
            (10, vec!["`twice`?", "`finish`?"]),
            "{report}"
        );
    }
}
