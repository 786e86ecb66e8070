//! An item of an enumeration that is interfaced only implicitly.

use express_hir::Symbol;
use express_hir::body::NameFault;

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    IMPLICIT_ENUMERATION_ITEM = "implicit-enumeration-item", Warning,
    "An enumeration item is used, but its type is interfaced only implicitly.",
    "Items are visible where their type is. The meaning is plain, but a strict compiler needs a \
     USE or REFERENCE of the type.",
    "SCHEMA paint;\nTYPE finish = ENUMERATION OF (matt, gloss);\nEND_TYPE;\nENTITY panel;\n  coat : finish;\n\
     END_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\nUSE FROM paint (panel);\n\
     ENTITY door SUBTYPE OF (panel);\nWHERE\n  wr1 : coat <> matt;\nEND_ENTITY;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.body.faults {
        let NameFault::ImplicitItem { name, owner } = *fault else { continue };
        let (text, ty) = (cx.text(name), owner.ident(cx.db));
        let message = format!("`{text}` is an item of `{ty}`, which is interfaced only implicitly");
        let finding = Finding::new(IMPLICIT_ENUMERATION_ITEM, cx.map.name(name), message)
            .declared(Symbol::EnumerationItem(owner, text.name))
            .import(Safety::Safe, cx.schema, owner);
        cx.report(finding);
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed;

    #[test]
    fn the_fix_interfaces_the_type() {
        fixed(
            "SCHEMA a; TYPE state = ENUMERATION OF (shut, open); END_TYPE; ENTITY gate; s : state; END_ENTITY;
             END_SCHEMA; SCHEMA b; USE FROM a (gate$);
             ENTITY dam; g : gate; WHERE g.s <> shut; END_ENTITY; END_SCHEMA;",
            "",
            ", state",
        );
    }
}
