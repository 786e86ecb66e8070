//! Brackets that balance, with one `)` in the wrong place. That upsets the types all around it.

use express_hir::body::{Callee, Expr, ExprForm, ExprId};
use express_hir::infer::{Position, TypeFault};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::argument_count::ARGUMENT_COUNT;
use super::type_mismatch::TYPE_MISMATCH;
use crate::context::Context;
use crate::diagnostics::{Code, Finding, Safety, declare_codes};

declare_codes! {}

/// The `)` of `closed` belongs at the end of `last`. All that is wrong in `whole` follows from it.
struct Slip {
    code: Code,
    whole: ExprId,
    closed: ExprId,
    last: ExprId,
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let misfits: FxHashSet<ExprId> = cx.inference.faults.iter().filter_map(misfit).collect();
    let mut reported: Option<TextRange> = None;
    for (whole, expr) in cx.body.exprs_of(ExprForm::Call).rev() {
        let Expr::Call { arguments, .. } = *expr else { continue };
        let arguments = &cx.body[arguments];
        let slip = shifted_arguments(cx, whole, arguments)
            .or_else(|| swallowed_operation(cx, whole, arguments, &misfits));
        let Some(slip) = slip else { continue };
        let range = cx.map.expr(whole);
        if !reported.is_some_and(|outer| outer.contains_range(range)) {
            reported = Some(range);
            cx.report_alone(range, finding(cx, &slip));
        }
    }
}

fn misfit(fault: &TypeFault<'_>) -> Option<ExprId> {
    use TypeFault::{Mismatch, NotAnAggregate, NotSimple};
    match *fault {
        Mismatch { expr, position, .. }
        | NotSimple { expr, position, .. }
        | NotAnAggregate { expr, position } => {
            matches!(position, Position::Argument | Position::QueryCondition).then_some(expr)
        }
        _ => None,
    }
}

/// `SIZEOF(QUERY(…) = 0)`, or `SIZEOF(QUERY(x <* s | x.n) > 0)`.
fn swallowed_operation(
    cx: &Context<'_, '_>,
    whole: ExprId,
    arguments: &[ExprId],
    misfits: &FxHashSet<ExprId>,
) -> Option<Slip> {
    let argument = *arguments.last().filter(|it| misfits.contains(it))?;
    let left_of = |&expr: &ExprId| match cx.body[expr] {
        Expr::Binary(left, ..) if cx.map.expr(expr) == cx.map.bare_expr(expr) => Some(left),
        _ => None,
    };
    let is_aggregate = |&it: &ExprId| cx.possible(cx.ty(it)).aggregates().next().is_some();
    if is_aggregate(&argument) {
        return None;
    }
    let left = std::iter::successors(left_of(&argument), left_of).find(is_aggregate)?;
    let (closed, last) = match cx.body[left] {
        Expr::Query { condition, .. } if misfits.contains(&condition) => (left, argument),
        // `s = t` and `s IN t` mean something, so there the call is the mistake.
        _ if !has_faulty_operands(cx, argument) => return None,
        _ => (whole, left),
    };
    Some(Slip { code: TYPE_MISMATCH, whole, closed, last })
}

fn has_faulty_operands(cx: &Context<'_, '_>, operation: ExprId) -> bool {
    use express_hir::infer::Site::Operation;
    cx.inference.faults.iter().any(|fault| match *fault {
        TypeFault::Incomparable { site, .. } | TypeFault::Unordered { site, .. } => {
            site == Operation(operation)
        }
        TypeFault::Operands { expr, .. } => expr == operation,
        _ => false,
    })
}

/// A call inside another, where one has as many arguments too few as the other too many.
fn shifted_arguments(cx: &Context<'_, '_>, whole: ExprId, arguments: &[ExprId]) -> Option<Slip> {
    let excess = surplus(cx, whole).filter(|&excess| excess != 0)?;
    let index = arguments.iter().position(|&it| surplus(cx, it) == Some(-excess))?;
    let closed = arguments[index];
    let Expr::Call { arguments: inner, .. } = cx.body[closed] else { return None };
    let last = match usize::try_from(excess) {
        Ok(missing) => *arguments.get(index + missing)?,
        Err(_) => *cx.body[inner].iter().rev().nth(excess.unsigned_abs())?,
    };
    Some(Slip { code: ARGUMENT_COUNT, whole, closed, last })
}

/// How many more arguments a call has than its function has parameters.
fn surplus(cx: &Context<'_, '_>, call: ExprId) -> Option<isize> {
    let Expr::Call { callee, arguments, has_parentheses: true, .. } = cx.body[call] else {
        return None;
    };
    let wanted = match callee {
        Callee::BuiltIn(built_in) => built_in.parameters().len(),
        Callee::Algorithm(item) => {
            item.algorithm(cx.db).filter(|it| it.is_complete)?.parameters.len()
        }
        Callee::Constructor(_) | Callee::Unresolved => return None,
    };
    Some(cx.body[arguments].len() as isize - wanted as isize)
}

fn finding<'db>(cx: &Context<'_, 'db>, slip: &Slip) -> Finding<'db> {
    let name = match cx.body[slip.closed] {
        Expr::Call { name, .. } => cx.text(name).as_str(),
        _ => "QUERY",
    };
    let end = cx.map.bare_expr(slip.closed).end();
    let bracket = TextRange::new(end - TextSize::of(')'), end);
    let place = TextRange::empty(cx.map.expr(slip.last).end());
    let mut edits = vec![(bracket, String::new()), (place, ")".to_owned())];
    edits.sort_by_key(|(range, _)| range.start());
    let (when, whither) = match place.start() < end {
        true => ("late", "back"),
        false => ("early", "further on"),
    };
    let message =
        format!("the `)` of `{name}` comes too {when}, so the types around it do not fit");
    let title = format!("Move the `)` of `{name}` {whither}");
    Finding::new(slip.code, cx.map.expr(slip.whole), message).fix_with_edits(
        Safety::Guess,
        title,
        edits,
    )
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_in_plant, fixed_in_plant};

    #[test]
    fn one_misplaced_bracket_is_one_finding_whose_fix_moves_it() {
        for (wrong, right) in [
            ("SIZEOF(QUERY(p <* s | p.flow > 0) = 0)", "SIZEOF(QUERY(p <* s | p.flow > 0)) = 0"),
            ("SIZEOF(QUERY(p <* s | p.flow) > 0) = 0", "SIZEOF(QUERY(p <* s | p.flow > 0)) = 0"),
            ("SIZEOF(['S.PUMP'] * TYPEOF(s[1]) > 0)", "SIZEOF(['S.PUMP'] * TYPEOF(s[1])) > 0"),
            ("SIZEOF(USEDIN(SELF), '') = 0", "SIZEOF(USEDIN(SELF, '')) = 0"),
            ("NVL(SIZEOF(s, 0)) = 1", "NVL(SIZEOF(s), 0) = 1"),
        ] {
            fixed_in_plant("ENTITY e; s : SET OF pump; WHERE wr1 : $; END_ENTITY;", wrong, right);
        }
    }

    #[test]
    fn a_mistake_outside_the_call_keeps_its_finding() {
        check_in_plant(
            "ENTITY e; s : SET OF pump; WHERE
               wr1 : SIZEOF(s = 0) AND nowhere; --! type-mismatch unresolved-name
             END_ENTITY;",
        );
    }
}
