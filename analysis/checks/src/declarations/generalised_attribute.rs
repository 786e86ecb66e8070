//! Attributes of generalised types, which only abstract entities may have.

use express_hir::{Member, Symbol};

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    GENERALISED_ATTRIBUTE = "generalised-attribute", Error,
    "An entity that can have instances has an attribute of a generalised type.",
    "GENERIC, GENERIC_ENTITY, AGGREGATE and an ARRAY without bounds are for parameters and for \
     ABSTRACT entities, whose subtypes redeclare them.",
    "SCHEMA s;\nENTITY box;\n  content : GENERIC;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check<'db>(cx: &mut Context<'_, 'db>) {
    let (db, schema) = (cx.db, cx.schema);
    for (declaration, entity) in cx.entities() {
        let item = declaration.item;
        let generalised = entity.attributes.iter().filter(|it| it.ty.is_generalised());
        for written in
            generalised.filter_map(|it| it.written).filter(|_| !item.is_abstract(db, schema))
        {
            let message = "only an ABSTRACT entity can have an attribute of a generalised type";
            cx.fault(GENERALISED_ATTRIBUTE, cx.map.written_type(written), message);
        }
        let is_open = |member: &&Member<'db>| {
            member.refined.entity != item
                && member.ty(db).is_generalised()
                && member.refined.entity.is_abstract(db, schema)
        };
        if item.inherits_generalised(db)
            && let Some(member) = item.members(db).iter().find(is_open)
            && let Some(name) = declaration.name
            && !item.is_abstract(db, schema)
            && !item.heads_cycle(db)
            && !item.has_too_many_supertypes(db)
        {
            let message = format!(
                "`{}` is not ABSTRACT, so it must redeclare `{}` with a type that is not generalised",
                cx.text(name),
                member.declared.ident(db)
            );
            let finding = Finding::new(GENERALISED_ATTRIBUTE, cx.map.name(name), message);
            cx.report(finding.declared(Symbol::Attribute(member.refined)));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn generalised_attributes_need_an_abstract_entity() {
        check_in_plant(
            "ENTITY pair ABSTRACT; a, b : GENERIC_ENTITY : t; END_ENTITY;
             ENTITY pumps SUBTYPE OF (pair); SELF\\pair.a : pump; SELF\\pair.b : pump; END_ENTITY;
             ENTITY half SUBTYPE OF (pair); SELF\\pair.a : pump; END_ENTITY; --! generalised-attribute
             ENTITY box; a : AGGREGATE OF REAL; END_ENTITY; --! generalised-attribute",
        );
    }
}
