//! A comparison beside NOT, AND, OR or XOR without its parentheses. In EXPRESS those bind tighter.

use express_hir::Simple;
use express_hir::body::BinaryOperator::*;
use express_hir::body::{Expr, ExprId, UnaryOperator};
use express_hir::infer::TypeFault;
use express_syntax::TextRange;
use rustc_hash::FxHashSet;

use super::type_mismatch::TYPE_MISMATCH;
use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let not_logical = |fault: &TypeFault<'_>| match *fault {
        TypeFault::NotSimple { expr, wanted: Simple::Logical, .. } => Some(expr),
        _ => None,
    };
    let misfits: FxHashSet<ExprId> = cx.inference.faults.iter().filter_map(not_logical).collect();
    if misfits.is_empty() {
        return;
    }
    let mut reported: Option<TextRange> = None;
    for (whole, expr) in cx.body.exprs().rev() {
        let Expr::Binary(left, operator, right) = *expr else { continue };
        let is_comparison = matches!(operator, Equal | NotEqual | InstanceEqual | InstanceNotEqual)
            || matches!(operator, Less | LessOrEqual | Greater | GreaterOrEqual | In | Like);
        let sides = [nearest(cx, left, true), nearest(cx, right, false)];
        let range = cx.map.expr(whole);
        if is_comparison
            && let Some((_, binder)) = sides.iter().flatten().find(|it| misfits.contains(&it.0))
            && !reported.is_some_and(|outer| outer.contains_range(range))
        {
            let first = sides[0].map_or(left, |it| it.0);
            let meant = cx.map.expr(first).cover(cx.map.expr(sides[1].map_or(right, |it| it.0)));
            let message = format!(
                "{binder} binds tighter than `{}`, so this comparison needs parentheses",
                operator.spelling()
            );
            let edits = [(meant.start(), "("), (meant.end(), ")")];
            let edits = edits.map(|(at, mark)| (TextRange::empty(at), mark.to_owned())).into();
            let finding = Finding::new(TYPE_MISMATCH, meant, message);
            reported = Some(range);
            let title = "Put the comparison in parentheses";
            cx.report_alone(range, finding.fix_with_edits(Safety::Guess, title, edits));
        }
    }
}

/// The operand that stands next to the comparison's sign, and the logical operator that took it.
fn nearest(cx: &Context<'_, '_>, side: ExprId, is_left: bool) -> Option<(ExprId, &'static str)> {
    let inner = |expr: ExprId| match cx.body[expr] {
        _ if cx.map.expr(expr) != cx.map.bare_expr(expr) => None,
        Expr::Binary(left, operator @ (And | Or | Xor), right) => {
            Some((if is_left { right } else { left }, operator.spelling()))
        }
        Expr::Unary(UnaryOperator::Not, operand) if is_left => Some((operand, "NOT")),
        _ => None,
    };
    std::iter::successors(inner(side), |it| inner(it.0)).last()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_in_plant, fixed_in_plant};

    #[test]
    fn missing_parentheses_are_one_finding_whose_fix_adds_them() {
        for (wrong, right) in [
            ("'S.PUMP' IN TYPEOF(p) OR b", "('S.PUMP' IN TYPEOF(p)) OR b"),
            ("NOT 'S.PUMP' IN TYPEOF(p)", "NOT ('S.PUMP' IN TYPEOF(p))"),
            ("(n > 0) AND n < 5", "(n > 0) AND (n < 5)"),
            ("b OR n = 1 AND b XOR (n > 2)", "b OR (n = 1) AND b XOR (n > 2)"),
        ] {
            let entity = "ENTITY e; n : INTEGER; b : BOOLEAN; p : part; WHERE wr1 : $; END_ENTITY;";
            fixed_in_plant(entity, wrong, right);
        }
    }

    #[test]
    fn logical_values_may_be_compared() {
        check_in_plant("ENTITY e; a, b, c : BOOLEAN; WHERE wr1 : a AND b = NOT c; END_ENTITY;");
    }
}
