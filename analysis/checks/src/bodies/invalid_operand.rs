//! An operator that does not apply to its operands.

use express_hir::body::{BinaryOperator, Expr, ExprForm, ExprId};
use express_hir::infer::{OperandFault, TypeFault};
use express_hir::{AggregateKind, Ty};

use super::position::range_of;
use super::type_mismatch::AGGREGATE_KIND;
use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    INVALID_OPERAND = "invalid-operand", Error,
    "An operator does not apply to these types.",
    "The message says what the operator takes. Entities and extensible enumerations have no \
     order.",
    "SCHEMA s;\nENTITY pump;\n  tag : STRING;\nDERIVE\n  next : STRING := tag + 1;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.inference.faults {
        match fault {
            TypeFault::Unordered { site, ty } => {
                let message = format!("values of {} have no order", cx.show(ty));
                cx.fault(INVALID_OPERAND, range_of(cx, *site), message);
            }
            TypeFault::Operands { expr, fault } => operands(cx, *expr, fault),
            _ => {}
        }
    }
    for (id, expr) in cx.body.exprs_of(ExprForm::Binary) {
        let is_list = |operand| matches!(cx.ty(operand).resolved(cx.db), Ty::Aggregate(it) if it.kind == AggregateKind::List);
        if let Expr::Binary(
            left,
            BinaryOperator::LessOrEqual | BinaryOperator::GreaterOrEqual,
            right,
        ) = *expr
            && (is_list(left) || is_list(right))
            && !cx.has_fault_in(cx.map.bare_expr(id))
        {
            let (range, text) = cx.operator(id);
            cx.fault(
                INVALID_OPERAND,
                range,
                format!("`{text}` asks for a subset, so it takes a BAG or a SET, not a LIST"),
            );
        }
    }
}

fn operands<'db>(cx: &mut Context<'_, 'db>, expr: ExprId, fault: &OperandFault<'db>) {
    use BinaryOperator::*;
    let Expr::Binary(left, operator, right) = cx.body[expr] else { return };
    let (range, text) = cx.operator(expr);
    let reason = match (fault, operator) {
        (OperandFault::Disjoint(..), _) => return,
        (OperandFault::AggregateKind(kind), _) => {
            let allowed = if operator == Add { "a BAG, a SET or a LIST" } else { "a BAG or a SET" };
            return cx.fault(
                AGGREGATE_KIND,
                range,
                format!("`{text}` takes {allowed}, not {kind}"),
            );
        }
        (_, In) => {
            let message =
                format!("IN needs an aggregate on its right, not {}", cx.show(cx.ty(right)));
            return cx.fault(INVALID_OPERAND, cx.map.bare_expr(expr), message);
        }
        (OperandFault::Unconnected, _) => "no SUBTYPE OF connects them",
        (_, Like) => "it matches a string against a pattern",
        (_, Join) => "it joins partial entity values",
        (_, Add) => "it adds numbers, joins strings or binaries, and unites aggregates",
        (_, Subtract) => "it subtracts numbers, and takes elements out of an aggregate",
        (_, Multiply) => "it multiplies numbers, and intersects aggregates",
        _ => "it takes numbers",
    };
    let [left, right] = cx.show_apart([cx.ty(left), cx.ty(right)]);
    cx.fault(
        INVALID_OPERAND,
        range,
        format!("`{text}` does not apply to {left} and {right}: {reason}"),
    );
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn operators() {
        check_in_plant(
            "TYPE count = INTEGER; END_TYPE; TYPE counts = LIST OF count; END_TYPE;
             TYPE either = SELECT (count, counts); END_TYPE;
             ENTITY e; n : count; t : label; f : finish; l : LIST OF REAL; s : SET OF pump;
               w : SET OF person; x : either; b : BINARY; WHERE
               (n DIV 2 + n MOD 2) ** 2 / -n > x * x - x;
               (f < gloss) XOR (t + t LIKE '*') XOR (SIZEOF(n + l + l) > SIZEOF(s + w));
               t - t = t; --! invalid-operand
               t + b = t; --! invalid-operand
               -t = n; --! type-mismatch
               NOT n; --! type-mismatch
               SIZEOF(l + t) = 0; --! invalid-operand
               SIZEOF(s * n) = 0; --! invalid-operand
               SIZEOF(l * l) = 0; --! aggregate-kind
               SIZEOF(s * w) = 0; --! never-true
               s < s; --! invalid-operand
               l <= l; --! invalid-operand
               t IN s; --! type-mismatch
               s[1] :=: w[1]; --! type-mismatch
               f = 'matt'; --! type-mismatch
               l[1:2] = l; --! invalid-qualifier
               l[0] > 0; --! out-of-range
               (n > 0) AND n < 9; --! type-mismatch
             END_ENTITY;",
        );
    }
}
