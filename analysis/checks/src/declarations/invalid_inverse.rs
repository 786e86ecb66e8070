//! An inverse attribute that is not the inverse of what it names (9.2.1.3).

use express_hir::body::{AttributeDeclaration, NameFault};
use express_hir::{AttributeKind, Item, Symbol, Ty};

use super::out_of_sight::finding_unless_extended;
use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    INVALID_INVERSE = "invalid-inverse", Error,
    "An inverse attribute is not the inverse of the attribute that it names.",
    "After FOR stands an explicit attribute of the other entity that can refer to this one, \
     directly or through aggregates and selects.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY skid;\nINVERSE\n  pumps : SET OF pump FOR flow;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.body.faults {
        let NameFault::UnrelatedUser { name, held } = *fault else { continue };
        let [named, held] = cx.show_named(name, held);
        let message = format!("{named} is not {held} or a supertype of it");
        cx.fault(INVALID_INVERSE, cx.map.name(name), message);
    }
    for (declaration, entity) in cx.entities() {
        for attribute in entity.attributes.iter().filter(|it| it.kind == AttributeKind::Inverse) {
            finding(cx, declaration.item, attribute).into_iter().for_each(|it| cx.report(it));
        }
    }
}

fn finding<'db>(
    cx: &Context<'_, 'db>,
    entity: Item<'db>,
    attribute: &AttributeDeclaration<'db>,
) -> Option<Finding<'db>> {
    let db = cx.db;
    if let Ty::Defined(held) = attribute.ty.innermost() {
        let message =
            format!("an inverse attribute holds entities, and `{}` is none", held.ident(db));
        return Some(Finding::new(
            INVALID_INVERSE,
            cx.map.written_type(attribute.written?),
            message,
        ));
    }
    let (name, member) = attribute.inverted.and_then(|it| it.name.zip(it.member))?;
    let (text, range, declared) =
        (cx.text(name), cx.map.name(name), Symbol::Attribute(member.refined));
    if member.original.signature(db)?.kind != AttributeKind::Explicit {
        let message = format!("an inverse is FOR an explicit attribute, which `{text}` is not");
        return Some(Finding::new(INVALID_INVERSE, range, message).declared(declared));
    }
    let possible = cx.possible(&member.ty(db).referred_types(db, cx.schema));
    let is_related = |other: Item<'db>| other.is_a(db, entity) || !other.has_complete_lineage(db);
    if possible.anything
        || possible.any_entity
        || !entity.has_complete_lineage(db)
        || possible.entities.admits(db, entity)
        || possible.entities.iter().any(is_related)
    {
        return None;
    }
    let own = Ty::Entity(entity);
    let [held, shown] = cx.show_apart([member.ty(db), &own]);
    let message = format!("`{text}` is {held}, which cannot refer to {shown}");
    let types = (&own, member.ty(db).innermost());
    Some(finding_unless_extended(cx, types, INVALID_INVERSE, range, message).declared(declared))
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn inverses_and_uniqueness() {
        check_in_plant(
            "ENTITY tool SUBTYPE OF (part); INVERSE
               owners : SET OF person FOR owns;
               a : SET OF label FOR owns; --! invalid-inverse
               b : person FOR pump.flow; --! invalid-inverse
               c : SET [2:1] OF person FOR owns; --! invalid-bounds
             UNIQUE tag, owners;
               SELF\\pump.flow; --! not-a-subtype
               SELF\\part.flow; --! unknown-attribute
             END_ENTITY;",
        );
    }
}
