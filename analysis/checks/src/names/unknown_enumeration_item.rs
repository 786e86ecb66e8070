//! `type.item`, where the enumeration has no such item.

use express_hir::body::NameFault;
use express_hir::{Symbol, closest};

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    UNKNOWN_ENUMERATION_ITEM = "unknown-enumeration-item", Error,
    "An enumeration does not have this item.",
    "It has the items that it lists, those of its bases, and those of the extensions that this \
     schema sees.",
    "SCHEMA s;\nTYPE finish = ENUMERATION OF (matt, gloss);\nEND_TYPE;\nENTITY panel;\n  coat : finish;\n\
     WHERE\n  wr1 : coat <> finish.satin;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.body.faults {
        let NameFault::UnknownItem { qualifier, name, enumeration } = *fault else { continue };
        let message = format!("`{}` has no item `{}`", cx.text(qualifier), cx.text(name));
        let items = enumeration.enumeration_items(cx.db, cx.schema).into_iter().map(|it| it.0);
        let finding = Finding::new(UNKNOWN_ENUMERATION_ITEM, cx.map.name(name), message)
            .suggest(closest(cx.text(name).as_str(), items))
            .related(Symbol::Item(enumeration), "its items are listed here");
        cx.report(finding);
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn the_items_of_an_enumeration_depend_on_who_looks() {
        check(
            "SCHEMA a; TYPE aspect = EXTENSIBLE ENUMERATION OF (halt); END_TYPE; END_SCHEMA;
             SCHEMA b; USE FROM a; TYPE rail = ENUMERATION BASED_ON aspect WITH (slow); END_TYPE;
               ENTITY e; x : aspect; WHERE x IN [aspect.slow, slow, halt, rail.halt];
               x < halt; --! invalid-operand
             END_ENTITY; END_SCHEMA;
             SCHEMA c; USE FROM a; ENTITY e; x : aspect; WHERE
               x <> aspect.slow; --! unknown-enumeration-item
               x <> slow; --! unresolved-name
             END_ENTITY; END_SCHEMA;",
        );
    }
}
