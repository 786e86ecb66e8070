//! A divisor that is zero whatever the data.

use express_hir::body::BinaryOperator::{Div, Divide, Mod};
use express_hir::body::{Expr, ExprForm, Literal};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    DIVISION_BY_ZERO = "division-by-zero", Warning,
    "A divisor is the constant zero.",
    "The expression has no value, so a rule that needs it can be neither met nor broken.",
    "SCHEMA s;\nENTITY shaft;\n  teeth : INTEGER;\nWHERE\n  wr1 : teeth MOD 0 = 0;\nEND_ENTITY;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (id, expr) in cx.body.exprs_of(ExprForm::Binary) {
        if let Expr::Binary(_, Divide | Div | Mod, divisor) = *expr
            && (cx.body.literal(divisor) == Some(Literal::Real(0.0))
                || cx.body.integer_value(cx.db, divisor) == Some(0))
            && !cx.has_fault_in(cx.map.expr(id))
        {
            cx.fault(DIVISION_BY_ZERO, cx.map.expr(divisor), "this divisor is always zero");
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn a_literal_or_a_constant_is_zero() {
        check(
            "SCHEMA s; CONSTANT none : INTEGER := 2 - 2; END_CONSTANT;
             ENTITY e; n : INTEGER; WHERE
               n / 0.0 > 1; --! division-by-zero
               n DIV none = 1; --! division-by-zero
               0 / n < n / 0.5;
             END_ENTITY; END_SCHEMA;",
        );
    }
}
