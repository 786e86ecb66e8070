//! A name that means another kind of thing than is needed.

use express_hir::body::{NameFault, Target, Wanted};
use express_hir::{ItemKind, Symbol};

use super::meant_as_attribute;
use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    WRONG_KIND = "wrong-kind", Error,
    "A name means another kind of thing than is needed there.",
    "SUBTYPE OF and FOR take entities, a defined type cannot be an entity, a procedure yields no \
     value, and a type is no value.",
    "SCHEMA s;\nTYPE label = STRING;\nEND_TYPE;\nENTITY tag SUBTYPE OF (label);\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.body.faults {
        let NameFault::WrongKind { name, wanted } = *fault else { continue };
        let (kind, item) = match cx.body[name].target {
            Target::Misused(item) => (item.kind(cx.db), Some(item)),
            Target::BuiltIn(built_in) => (built_in.kind(), None),
            _ => continue,
        };
        let text = cx.text(name);
        let message = match (kind, wanted) {
            (ItemKind::Procedure, Wanted::Function | Wanted::Value) => {
                format!("`{text}` is a procedure, which yields no value: call it as a statement")
            }
            (ItemKind::Function, Wanted::Procedure) => {
                format!("`{text}` is a function, so its call cannot stand alone as a statement")
            }
            _ => format!("`{text}` is {}, not {}", kind.with_article(), with_article(wanted)),
        };
        let finding = Finding::new(WRONG_KIND, cx.map.name(name), message);
        let finding = item.into_iter().fold(finding, |it, item| it.declared(Symbol::Item(item)));
        cx.report(meant_as_attribute(cx, WRONG_KIND, name).unwrap_or(finding));
    }
}

fn with_article(wanted: Wanted) -> &'static str {
    match wanted {
        Wanted::Entity => "an entity",
        Wanted::DefinedType => "a defined type",
        Wanted::NamedType => "a type or an entity",
        Wanted::Function => "a function or an entity",
        Wanted::Procedure => "a procedure",
        Wanted::Value => "a value",
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_in_plant, fixed_in_plant};

    #[test]
    fn each_place_takes_its_kind() {
        check_in_plant(
            "ENTITY e SUBTYPE OF (label); END_ENTITY; --! wrong-kind
             TYPE t = pump; END_TYPE; --! wrong-kind
             FUNCTION f : REAL; RETURN (finish); END_FUNCTION; --! wrong-kind
             PROCEDURE p; f; END_PROCEDURE; --! wrong-kind",
        );
    }

    #[test]
    fn an_attribute_named_like_a_type_after_a_backslash() {
        fixed_in_plant("ENTITY e; label : label; WHERE SELF$label <> ''; END_ENTITY;", "\\", ".");
    }
}
