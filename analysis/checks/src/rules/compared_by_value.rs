//! `=` or `<>` between instances in a rule.

use express_hir::Ty;
use express_hir::body::{BinaryOperator, Callee, Expr, ExprForm, ExprId};

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    COMPARED_BY_VALUE = "compared-by-value", Hint,
    "A rule compares instances with `=` or `<>`.",
    "These compare all attributes, at any depth. Two instances that look alike are then equal, and \
     an absent attribute makes the result UNKNOWN. `:=:` and `:<>:` ask whether it is the same instance.",
    "SCHEMA s;\nENTITY pump;\nEND_ENTITY;\nENTITY feed;\n  source, target : pump;\nWHERE\n  \
     wr1 : source <> target;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    for (id, expr) in body.exprs_in_rules(ExprForm::Binary) {
        let (left, right, meant) = match *expr {
            Expr::Binary(left, BinaryOperator::Equal, right) => (left, right, ":=:"),
            Expr::Binary(left, BinaryOperator::NotEqual, right) => (left, right, ":<>:"),
            _ => continue,
        };
        if is_stored_instance(cx, right)
            && is_stored_instance(cx, left)
            && !cx.has_fault_in(cx.map.bare_expr(id))
        {
            let (range, text) = cx.operator(id);
            let message = format!(
                "`{text}` compares the attributes of two instances; `{meant}` compares the instances"
            );
            let finding = Finding::new(COMPARED_BY_VALUE, range, message);
            cx.report(finding.fix(Safety::Guess, format!("Change to `{meant}`"), range, meant));
        }
    }
}

/// What a constructor, a function or a constant makes is a new instance, so only its value counts.
fn is_stored_instance(cx: &Context<'_, '_>, expr: ExprId) -> bool {
    let is_made = matches!(
        cx.body[expr],
        Expr::Call { callee: Callee::Algorithm(_) | Callee::Constructor(_), .. }
            | Expr::Constant(_)
            | Expr::Binary(..)
    );
    !is_made
        && match cx.ty(expr) {
            Ty::Entity(_) => true,
            ty @ Ty::Defined(_) if ty.select(cx.db).is_some() => {
                let possible = cx.possible(ty);
                possible.values.is_empty() && !possible.anything
            }
            _ => false,
        }
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed_in_plant;

    #[test]
    fn a_value_that_is_made_on_the_spot_is_compared_by_value() {
        fixed_in_plant(
            "ENTITY e; a : subject; b : pump; c : person; WHERE a $ b; c = person('x', []); END_ENTITY;",
            "<>",
            ":<>:",
        );
    }
}
