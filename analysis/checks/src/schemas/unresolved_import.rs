//! A listed item that the other schema does not offer.

use express_hir::resolve::{declarations_named, names_like};
use express_hir::{Ident, Item, Lookup, Name, Schema, Symbol, closest};
use express_syntax::express::Token;

use super::SchemaContext;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    UNRESOLVED_IMPORT = "unresolved-import", Error,
    "An interface lists an item that the other schema does not offer.",
    "A schema offers what it declares, rules and subtype constraints aside, and what it USEs. \
     What it only REFERENCEs is not passed on.",
    "SCHEMA plant;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\n\
     USE FROM plant (valve);\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    let db = cx.db;
    for (clause, _, source) in cx.sound_clauses() {
        for listed in clause.items() {
            let Some((token, source)) = listed.name().zip(source) else { continue };
            let is_absent = match source.export(db, Name::of(token)) {
                Lookup::Found(_) => false,
                Lookup::Missing => true,
                Lookup::Unknown => {
                    cx.schema.closes_circle(db, Name::of(listed.alias().unwrap_or(token)))
                }
            };
            if is_absent {
                cx.findings.push(finding(cx, token, source, clause.is_use()));
            }
        }
    }
}

fn finding<'db>(
    cx: &SchemaContext<'db>,
    token: Token<'_>,
    source: Schema<'db>,
    is_use: bool,
) -> Finding<'db> {
    let (db, name) = (cx.db, Name::of(token));
    let (text, from) = (token.text(), source.ident(db));
    let finding = |message| Finding::new(UNRESOLVED_IMPORT, token.range(), message);
    let home = |item: Item<'db>| item.schema(db).ident(db);
    let is_peer = |item: &Item<'db>| {
        item.schema(db).is_arm(db) == source.is_arm(db) && item.schema(db) != cx.schema
    };
    let (item, message) = match source.lookup(db, name).item() {
        Some(item) if !item.kind(db).is_referable() => {
            let kind = item.kind(db).with_article();
            (item, format!("`{text}` is {kind}, which cannot be interfaced"))
        }
        Some(item) if source != cx.schema && item.schema(db) != source => {
            let home = home(item);
            let message = format!(
                "`{from}` only REFERENCEs `{text}`, so it does not pass it on; `{home}` declares it"
            );
            (item, message)
        }
        _ => match declarations_named(db, name).find(is_peer) {
            Some(item) => {
                (item, format!("`{from}` has no `{text}`; schema `{}` declares it", home(item)))
            }
            None => {
                let can_stand = |ident: &Ident| {
                    let offered = source.export(db, ident.name).item();
                    offered.is_some_and(|item| !is_use || item.kind(db).is_named_type())
                };
                let near = names_like(db, source, name).iter().map(|it| it.0).filter(can_stand);
                return finding(format!("`{from}` has no `{text}`")).suggest(closest(text, near));
            }
        },
    };
    finding(message).declared(Symbol::Item(item))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{self, check};

    #[test]
    fn a_name_that_is_only_passed_round_a_circle_is_reported_once() {
        check(
            "SCHEMA a; USE FROM b (p); ENTITY e; x : p; END_ENTITY; END_SCHEMA; --! unresolved-import
             SCHEMA b; USE FROM a; END_SCHEMA;
             SCHEMA c; USE FROM d (q); END_SCHEMA;
             SCHEMA d; USE FROM c (q); END_SCHEMA; --! unresolved-import
             SCHEMA outside; USE FROM c (q); END_SCHEMA;
             SCHEMA f; USE FROM g (r); END_SCHEMA;
             SCHEMA g; USE FROM f (r);
               USE FROM lost (r); END_SCHEMA; --! unresolved-schema
             SCHEMA h; USE FROM i (e); END_SCHEMA; SCHEMA i; USE FROM h (e); USE FROM b (e); END_SCHEMA;",
        );
    }

    #[test]
    fn only_what_the_clause_can_take_is_suggested() {
        let db = fixture::database(
            "SCHEMA a; FUNCTION gauge : REAL; RETURN (1); END_FUNCTION; END_SCHEMA;
             SCHEMA b; USE FROM a (guage); REFERENCE FROM a (gaueg); END_SCHEMA;",
        );
        assert_eq!(
            fixture::report(&db),
            "unresolved-import `guage`: `a` has no `guage`\n\
             unresolved-import `gaueg`: `a` has no `gaueg`; did you mean `gauge`?\n"
        );
    }
}
