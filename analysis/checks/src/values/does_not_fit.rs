//! A value that is written out, and that the width, the bounds or the rules of its type refuse.

use express_hir::body::{Element, Expr, ExprId, Literal, Subjects};
use express_hir::types::{MAX_CHAIN, rule_topics};
use express_hir::{Aggregate, AggregateKind, Bound, Simple, Ty};
use rustc_hash::FxHashSet;

use super::destinations::{Destination, destinations};
use super::foreign_item;
use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};
use crate::logic::{Reasoner, with_grounds};

declare_codes! {
    DOES_NOT_FIT = "does-not-fit", Warning,
    "A value is outside the width, the bounds or the rules of its type.",
    "This is checked for literals, constants and aggregate initialisers, wherever they are assigned, \
     returned or passed. An empty aggregate is allowed as the start of a variable that grows.",
    "SCHEMA s;\nCONSTANT\n  corner : LIST [3:3] OF REAL := [1.0, 2.0];\nEND_CONSTANT;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let is_written_out = |expr: &Expr<'_>| match expr {
        Expr::Literal(literal) => *literal != Literal::Indeterminate,
        Expr::Aggregate(_)
        | Expr::Constant(_)
        | Expr::EnumerationItem { .. }
        | Expr::Unary(..)
        | Expr::Binary(..) => true,
        _ => false,
    };
    for destination in destinations(cx, is_written_out) {
        fit(cx, destination);
    }
}

fn fit<'db>(cx: &mut Context<'_, 'db>, destination: Destination<'_, 'db>) {
    let (body, Destination { value, ty, is_final }) = (cx.body, destination);
    let finding = match (&body[value], ty.resolved(cx.db)) {
        (Expr::Aggregate(elements), Ty::Aggregate(aggregate)) => {
            for element in elements {
                fit(cx, Destination { value: element.value, ty: &aggregate.element, is_final });
            }
            wrong_size(cx, destination, elements, aggregate)
                .or_else(|| repeated(cx, elements, aggregate))
        }
        (_, &Ty::Sized(Simple::String | Simple::Binary, Bound::Value(width), is_fixed)) => {
            wrong_width(cx, destination, width, is_fixed).or_else(|| against_rules(cx, value, ty))
        }
        (_, Ty::Simple(_) | Ty::Sized(..) | Ty::Defined(_)) => {
            foreign_item::finding(cx, value, ty).or_else(|| against_rules(cx, value, ty))
        }
        _ => None,
    };
    if let Some(finding) = finding.filter(|it| !cx.has_fault_in(it.range)) {
        cx.report(finding);
    }
}

fn counted(count: i64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn wrong_width<'db>(
    cx: &Context<'_, 'db>,
    to: Destination<'_, 'db>,
    width: i32,
    is_fixed: bool,
) -> Option<Finding<'db>> {
    let (length, noun) = match cx.body.literal(to.value) {
        Some(Literal::Binary(digits)) => (cx.body[digits].len(), "bit"),
        _ => (cx.body.string_value(cx.db, to.value)?.text.chars().count(), "character"),
    };
    let (length, width) = (i64::try_from(length).ok()?, i64::from(width));
    (length > width || is_fixed && length < width && (to.is_final || length > 0)).then(|| {
        let message = format!(
            "this has {}, which {} does not allow",
            counted(length, noun),
            cx.show(to.ty.resolved(cx.db))
        );
        Finding::new(DOES_NOT_FIT, cx.map.expr(to.value), message)
    })
}

fn wrong_size<'db>(
    cx: &Context<'_, 'db>,
    to: Destination<'_, 'db>,
    elements: &[Element],
    aggregate: &Aggregate<'db>,
) -> Option<Finding<'db>> {
    let value = |bound| if let Bound::Value(it) = bound { Some(i64::from(it)) } else { None };
    let (mut least, mut most) = aggregate.bounds.map(|it| (value(it.0), value(it.1)))?;
    if aggregate.kind == AggregateKind::Array {
        most = Some(most? - least? + 1);
        least = most;
    }
    let size = elements.iter().try_fold(0_i64, |size, element| {
        let times = element.repetition.map_or(Some(1), |it| cx.body.integer_value(cx.db, it))?;
        size.checked_add(times).filter(|_| times >= 0)
    })?;
    let may_grow = !to.is_final && (size == 0 || aggregate.kind != AggregateKind::Array);
    (most.is_some_and(|it| size > it) || least.is_some_and(|it| size < it) && !may_grow).then(
        || {
            let message = format!(
                "this has {}, which {} does not allow",
                counted(size, "element"),
                cx.show(to.ty.resolved(cx.db))
            );
            Finding::new(DOES_NOT_FIT, cx.map.expr(to.value), message)
        },
    )
}

fn repeated<'db>(
    cx: &Context<'_, 'db>,
    elements: &[Element],
    aggregate: &Aggregate<'db>,
) -> Option<Finding<'db>> {
    (aggregate.is_unique || aggregate.kind == AggregateKind::Set).then_some(())?;
    let (mut subjects, mut seen) = (Subjects::new(cx.body), FxHashSet::default());
    let again = elements.iter().find(|element| {
        let times = element.repetition.map_or(Some(1), |it| cx.body.integer_value(cx.db, it));
        let is_present = cx.body.literal(element.value) != Some(Literal::Indeterminate);
        is_present
            && times >= Some(1)
            && subjects.of(element.value).is_some_and(|it| !seen.insert(it) || times > Some(1))
    })?;
    let holder =
        if aggregate.is_unique { "the elements are UNIQUE" } else { "a SET holds each value once" };
    Some(Finding::new(
        DOES_NOT_FIT,
        cx.map.expr(again.value),
        format!("this element is given twice, but {holder}"),
    ))
}

fn against_rules<'db>(cx: &Context<'_, 'db>, value: ExprId, ty: &Ty<'db>) -> Option<Finding<'db>> {
    let (db, &Ty::Defined(item)) = (cx.db, ty) else { return None };
    let is_constant = |(_, expr): (_, &Expr<'db>)| {
        matches!(
            expr,
            Expr::Literal(_)
                | Expr::Constant(_)
                | Expr::BuiltInConstant(_)
                | Expr::EnumerationItem { .. }
                | Expr::Unary(..)
                | Expr::Binary(..)
        )
    };
    let mut chain = std::iter::successors(Some(item), |it| it.defined_by(db)).take(MAX_CHAIN);
    if !cx.body.within(value).all(is_constant) || chain.all(|it| rule_topics(db, it).is_empty()) {
        return None;
    }
    let grounds = Reasoner::new(cx).refuse_value(ty, value)?;
    let finding =
        Finding::new(DOES_NOT_FIT, cx.map.expr(value), format!("this is no {}", cx.show(ty)));
    Some(with_grounds(cx, finding, &grounds))
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn widths_bounds_and_rules() {
        check(
            "SCHEMA s; CONSTANT
               a : STRING(2) FIXED := 'a'; --! does-not-fit
               b : STRING(2) := 'a' + 'bc'; --! does-not-fit
               c : STRING(2) := 'a'; d : BINARY(2) FIXED := %01;
               e : ARRAY [0:2] OF REAL := [0.0 : 3];
               f : ARRAY [0:2] OF REAL := [0.0 : 2]; --! does-not-fit
               g : LIST OF LIST [2:2] OF REAL := [[1.0, 2.0], [3.0]]; --! does-not-fit
               h : SET OF INTEGER := [1, 2, 1]; --! does-not-fit
               i : share := -0.5; --! does-not-fit
               j : share := 1.0;
               k : point := point([1.0]); --! does-not-fit
             END_CONSTANT;
             TYPE share = REAL; WHERE wr1 : {0.0 <= SELF <= 1.0}; END_TYPE;
             ENTITY point; xy : LIST [2:3] OF REAL; END_ENTITY;
             FUNCTION grow : LIST [2:3] OF REAL; LOCAL l : LIST [2:3] OF REAL := []; END_LOCAL;
               l := [1.0];
               l := [1.0 : 4]; --! does-not-fit
               RETURN (l); END_FUNCTION;
             END_SCHEMA;",
        );
    }
}
