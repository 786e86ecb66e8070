//! A literal that its type does not allow.

use express_hir::body::{Expr, ExprForm, Literal};
use express_hir::infer::TypeFault;
use express_hir::{AggregateKind, Bound, Ty};

use super::position::describe;
use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    OUT_OF_RANGE = "out-of-range", Warning,
    "A literal is outside what the type allows.",
    "An index beyond the bounds yields `?`, and so does UNKNOWN where a BOOLEAN is needed. Only \
     an ARRAY can start elsewhere than at 1.",
    "SCHEMA s;\nENTITY line;\n  ends : LIST [2:2] OF REAL;\nWHERE\n  wr1 : ends[3] > 0.0;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.inference.faults {
        if let TypeFault::UnknownAsBoolean { expr, position } = *fault {
            let message = format!("{} is BOOLEAN, which has no value UNKNOWN", describe(position));
            cx.fault(OUT_OF_RANGE, cx.map.expr(expr), message);
        }
    }
    for (id, expr) in cx.body.exprs_of(ExprForm::Index) {
        if let Expr::Index { operand, first, .. } = *expr
            && let Some(Literal::Integer(index)) = cx.body.literal(first)
            && *cx.ty(id) != Ty::Unknown
            && lacks_element(cx.ty(operand).resolved(cx.db), index)
        {
            let message = format!("{} has no element {index}", cx.show(cx.ty(operand)));
            cx.fault(OUT_OF_RANGE, cx.map.expr(first), message);
        }
    }
}

fn lacks_element(ty: &Ty<'_>, index: i64) -> bool {
    let Ty::Aggregate(aggregate) = ty else { return false };
    let (lower, upper) = aggregate.bounds.unwrap_or((Bound::Computed, Bound::Computed));
    let first = match aggregate.kind {
        AggregateKind::Array | AggregateKind::Any(_) => lower,
        _ => Bound::Value(1),
    };
    matches!(first, Bound::Value(it) if index < it.into())
        || matches!(upper, Bound::Value(it) if index > it.into())
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn only_an_array_starts_elsewhere_than_at_one() {
        check_in_plant(
            "ENTITY e; a : ARRAY [0:2] OF REAL; l : LIST [0:2] OF REAL; WHERE
               a[0] < l[2];
               a[3] > 0; --! out-of-range
               l[0] > 0; --! out-of-range
             END_ENTITY;",
        );
    }
}
