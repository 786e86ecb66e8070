//! An entity that is named as a subtype or a supertype that it is not.

use express_hir::body::{Content, NameFault, NameId};
use express_hir::{Item, Symbol};

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    NOT_A_SUBTYPE = "not-a-subtype", Error,
    "An entity is named as a subtype or a supertype that it is not.",
    "SUPERTYPE OF and subtype constraints name only entities that declare themselves subtypes. \
     `SELF\\` in a declaration names a supertype.",
    "SCHEMA s;\nENTITY part SUPERTYPE OF (pump);\nEND_ENTITY;\nENTITY pump;\n  flow : REAL;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.body.faults {
        let NameFault::NotASupertype { name, entity } = *fault else { continue };
        let [named, entity] = cx.show_named(name, entity);
        cx.fault(
            NOT_A_SUBTYPE,
            cx.map.name(name),
            format!("{named} is not a supertype of {entity}"),
        );
    }
    for declaration in &cx.body.declarations {
        match &declaration.content {
            Content::Entity(entity) => {
                for &name in entity.subtypes.iter().flatten() {
                    subtype(cx, name, declaration.item);
                }
            }
            Content::Constraint(constraint) => {
                let Some(entity) = constraint.entity.and_then(|it| cx.body.item(it)) else {
                    continue;
                };
                constraint.subtypes().for_each(|name| subtype(cx, name, entity));
            }
            _ => {}
        }
    }
}

fn subtype<'db>(cx: &mut Context<'_, 'db>, name: NameId, supertype: Item<'db>) {
    let (db, Some(subtype)) = (cx.db, cx.body.item(name)) else { return };
    if subtype == supertype || !subtype.is_a(db, supertype) && subtype.has_complete_lineage(db) {
        let [named, supertype] = cx.show_named(name, supertype);
        let message = format!("{named} is not a subtype of {supertype}");
        let finding = Finding::new(NOT_A_SUBTYPE, cx.map.name(name), message);
        cx.report(finding.declared(Symbol::Item(subtype)));
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn subtype_constraints() {
        check_in_plant(
            "SUBTYPE_CONSTRAINT c FOR part;
               TOTAL_OVER (pump, person); --! not-a-subtype
               ONEOF (spare, spare) AND part; --! duplicate-member not-a-subtype
             END_SUBTYPE_CONSTRAINT;",
        );
    }
}
