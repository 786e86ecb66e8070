//! A group or an index that does not apply to its value.

use express_hir::Ty;
use express_hir::body::{Expr, ExprForm, NameId};
use express_hir::infer::TypeFault;
use express_hir::types::{Misfit, misfit};

use super::type_mismatch::EXCLUSIVE_TYPES;
use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};
use crate::names::meant_as_attribute;

declare_codes! {
    INVALID_QUALIFIER = "invalid-qualifier", Error,
    "A group or an index does not apply to this value.",
    "A group names an entity in the same subtype graph as the value. Only aggregates, strings and \
     binaries have indexes, and only the last two a range of them.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nWHERE\n  wr1 : flow[1] > 0.0;\nEND_ENTITY;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.inference.faults {
        if let TypeFault::NotIndexable { expr } = *fault
            && let Expr::Index { operand, last, .. } = cx.body[expr]
        {
            let allowed = match last {
                Some(_) => "only a string or a binary takes a range of indexes",
                None => "only an aggregate, a string or a binary takes an index",
            };
            let message = format!("{allowed}, but this is {}", cx.show(cx.ty(operand)));
            cx.fault(INVALID_QUALIFIER, cx.map.bare_expr(expr), message);
        }
    }
    for (_, expr) in cx.body.exprs_of(ExprForm::Group) {
        if let Expr::Group { operand, name: Some(name) } = *expr
            && let Some(finding) = group(cx, cx.ty(operand), name)
        {
            cx.report(meant_as_attribute(cx, finding.code, name).unwrap_or(finding));
        }
    }
}

fn group<'db>(cx: &Context<'_, 'db>, holder: &Ty<'db>, name: NameId) -> Option<Finding<'db>> {
    let entity = cx.body.item(name)?;
    let part = Ty::Entity(entity);
    let (code, reason) = match misfit(cx.db, cx.schema, holder, &part)? {
        Misfit::WithoutExtension => return None,
        Misfit::Exclusive => (EXCLUSIVE_TYPES, "a ONEOF keeps them apart"),
        _ if cx.possible(holder).may_be_entity() => {
            (INVALID_QUALIFIER, "no SUBTYPE OF connects them")
        }
        _ => (INVALID_QUALIFIER, "only an entity value has groups"),
    };
    let [holder, part] = cx.show_apart([holder, &part]);
    let part = cx.as_written(name, part);
    Some(Finding::new(code, cx.map.name(name), format!("{holder} can never be a {part}: {reason}")))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_in_plant, fixed_in_plant};

    #[test]
    fn groups_and_indexes() {
        check_in_plant(
            "ENTITY e; p : part; n : REAL; WHERE
               p\\pump.flow > LENGTH(p.tag[1:2]);
               p\\person.name <> ''; --! invalid-qualifier
               n[1] > 0; --! invalid-qualifier
             END_ENTITY;",
        );
    }

    #[test]
    fn an_attribute_of_another_subtype_is_not_what_a_backslash_means() {
        let report = crate::fixture::report(&crate::fixture::database(&crate::fixture::in_plant(
            "ENTITY seat SUBTYPE OF (part); valve : valve; END_ENTITY;
             ENTITY e; p : pump; WHERE p\\valve.bore > 0; END_ENTITY;",
        )));
        assert!(report.contains("can never be a `valve`"), "{report}");
    }

    #[test]
    fn an_attribute_named_like_an_entity_after_a_backslash() {
        fixed_in_plant("ENTITY e; pump : pump; WHERE SELF$pump.flow > 0; END_ENTITY;", "\\", ".");
    }
}
