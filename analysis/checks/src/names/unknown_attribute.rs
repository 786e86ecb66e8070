//! An attribute that no type of the value has.

use express_hir::body::{Expr, ExprForm, NameFault, NameId};
use express_hir::types::offered;
use express_hir::{Symbol, Ty, closest};

use crate::bodies::type_mismatch::NOT_IN_SELECT;
use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    UNKNOWN_ATTRIBUTE = "unknown-attribute", Error,
    "No type that the value can have has this attribute.",
    "Supertypes, subtypes, the members of selects and the other parts of a complex instance are \
     all searched. After UNIQUE, FOR and `SELF\\` in a declaration, the entity itself must have \
     it.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY skid;\n  main : pump;\n\
     WHERE\n  wr1 : main.flwo > 0.0;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let db = cx.db;
    for fault in &cx.body.faults {
        let NameFault::UnknownAttribute { name, entity } = *fault else { continue };
        let message = format!("`{}` has no attribute `{}`", entity.ident(db), cx.text(name));
        let names = entity.members(db).iter().map(|member| member.declared.ident(db));
        let finding = Finding::new(UNKNOWN_ATTRIBUTE, cx.map.name(name), message);
        let finding = finding.suggest(closest(cx.text(name).as_str(), names));
        cx.report(finding.declared(Symbol::Item(entity)));
    }
    for (id, expr) in cx.body.exprs_of(ExprForm::Attribute) {
        if let Expr::Attribute { operand, name: Some(name) } = *expr
            && matches!(cx.ty(id), Ty::Unknown)
            && cx.inference.members(id).is_empty()
        {
            absent_attribute(cx, cx.ty(operand), name);
        }
    }
}

fn absent_attribute<'db>(cx: &mut Context<'_, 'db>, holder: &Ty<'db>, name: NameId) {
    let (db, text, possible) = (cx.db, cx.text(name), cx.possible(holder));
    let mut holders = holder.alternatives().iter().filter_map(Ty::item);
    if possible.anything
        || possible.any_entity
        || holders.any(|it| !offered(db, cx.schema, it, text.name).is_complete)
        // A subtype in a schema that is missing could have it.
        || possible.may_be_entity() && cx.schema.has_gaps(db)
    {
        return;
    }
    let shown = cx.show(holder);
    let message = match holder.resolved(db) {
        Ty::Aggregate(_) => format!("{shown} is an aggregate: only its elements can have `{text}`"),
        Ty::Entity(_) => format!("{shown} has no attribute `{text}`, nor has any subtype"),
        _ if !possible.may_be_entity() && !possible.is_extensible => {
            format!("{shown} is no entity, so it has no attribute `{text}`")
        }
        _ => format!("no member of {shown} has an attribute `{text}`"),
    };
    let names = holder.attributes(db, cx.schema).into_iter().map(|it| it.ident(db));
    let code = if possible.is_extensible { NOT_IN_SELECT } else { UNKNOWN_ATTRIBUTE };
    let finding =
        Finding::new(code, cx.map.name(name), message).suggest(closest(text.as_str(), names));
    cx.report(holder.item().map(Symbol::Item).into_iter().fold(finding, Finding::declared));
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check, check_in_plant, fixed_in_plant};

    #[test]
    fn an_attribute_is_wrong_only_if_no_possible_type_has_it() {
        check_in_plant(
            "FUNCTION f(p : part; q : pump; s : subject; g : GENERIC) : LOGICAL;
               LOCAL r : REAL; END_LOCAL;
               r := p.flow + q.shelf + s.flow + s\\spare.shelf + g.anything;
               r := q.bore; --! unknown-attribute
               r := p.name; --! unknown-attribute
               r := s.bore.more.still_more; --! unknown-attribute
               r := p.tag.size; --! unknown-attribute
               r := s.name; --! type-mismatch
               r := q\\valve.bore; --! exclusive-types
               r := r\\pump.flow; --! invalid-qualifier
               RETURN (r > 0);
             END_FUNCTION;",
        );
    }

    #[test]
    fn types_flow_through_queries_roles_generics_and_operators() {
        check_in_plant(
            "FUNCTION as_set(b : BAG OF GENERIC : t) : SET OF GENERIC : t; RETURN (b); END_FUNCTION;
             ENTITY skid SUBTYPE OF (part); parts : SET OF part; WHERE
               as_set(USEDIN(SELF, 'S.PERSON.OWNS'))[1].name > 0; --! type-mismatch
               SIZEOF(QUERY(a <* parts + parts - parts[1] | a.name = '')) = 0; --! unknown-attribute
               SIZEOF(QUERY(a <* QUERY(b <* parts | 'S.PUMP' IN TYPEOF(b)) |
                 a.bore > 0)) = 0; --! unknown-attribute
               SIZEOF(QUERY(a <* QUERY(b <* parts | NOT ('S.PUMP' IN TYPEOF(b))) | a.bore > 0)) = 0;
               NVL(parts[1], SELF).nothing; --! unknown-attribute
             END_ENTITY;",
        );
    }

    #[test]
    fn a_test_of_self_says_nothing_about_an_attribute_named_like_the_schema() {
        check(
            "SCHEMA depot; ENTITY yard; END_ENTITY; ENTITY crane SUBTYPE OF (rig); reach : REAL; END_ENTITY;
             ENTITY rig; depot : yard; WHERE
               ('DEPOT.CRANE' IN TYPEOF(SELF)) AND (depot.reach > 0); --! unknown-attribute
             END_ENTITY; END_SCHEMA;",
        );
    }

    #[test]
    fn a_test_of_one_variable_says_nothing_about_another_of_its_name() {
        check_in_plant(
            "ENTITY e; people : SET OF person; subjects : SET OF subject; WHERE
               SIZEOF(QUERY(x <* subjects | 'S.PUMP' IN TYPEOF(x))) > 0;
               SIZEOF(QUERY(x <* people | x.flow > 0)) > 0; --! unknown-attribute
             END_ENTITY;",
        );
    }

    #[test]
    fn a_spelling_is_mended() {
        fixed_in_plant("ENTITY e; p : pump; WHERE p.$ > 0; END_ENTITY;", "flwo", "flow");
    }
}
