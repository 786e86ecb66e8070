//! An interface that takes what it cannot take (clause 11).

use express_hir::Name;

use super::SchemaContext;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    INVALID_INTERFACE = "invalid-interface", Error,
    "An interface takes something that it cannot take.",
    "USE takes entities and types. Constants, functions and procedures need REFERENCE. No schema \
     interfaces itself.",
    "SCHEMA plant;\nFUNCTION gap : REAL;\n  RETURN (0.5);\nEND_FUNCTION;\nEND_SCHEMA;\n\
     SCHEMA s;\nUSE FROM plant (gap);\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    for (clause, name, source) in cx.sound_clauses() {
        let Some(source) = source else { continue };
        if source == cx.schema {
            let message = "a schema cannot interface itself";
            cx.findings.push(Finding::new(INVALID_INTERFACE, name.range(), message));
        }
        for token in clause.items().filter_map(|it| it.name()).filter(|_| clause.is_use()) {
            let kind = source.export(cx.db, Name::of(token)).item().map(|item| item.kind(cx.db));
            if let Some(kind) = kind.filter(|kind| !kind.is_named_type()) {
                let (text, kind) = (token.text(), kind.with_article());
                let message = format!(
                    "`{text}` is {kind}: USE takes only entities and types, so REFERENCE it"
                );
                cx.findings.push(Finding::new(INVALID_INTERFACE, token.range(), message));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn what_an_interface_can_take() {
        check(
            "SCHEMA a; CONSTANT c : INTEGER := 1; END_CONSTANT; ENTITY e; END_ENTITY;
               RULE r FOR (e); WHERE SIZEOF(e) > c; END_RULE; END_SCHEMA;
             SCHEMA b;
               USE FROM a (c); --! invalid-interface
               REFERENCE FROM a (r); --! unresolved-import
               USE FROM b; --! invalid-interface
             END_SCHEMA;
             SCHEMA whole; USE FROM a;
               TYPE t = INTEGER; WHERE SELF > c; END_TYPE; --! unresolved-name
             END_SCHEMA;
             SCHEMA refers; REFERENCE FROM a; TYPE t = INTEGER; WHERE SELF > c; END_TYPE; END_SCHEMA;
             SCHEMA beyond; USE FROM refers;
               ENTITY f; x : e; END_ENTITY; --! unresolved-name
             END_SCHEMA;",
        );
    }
}
