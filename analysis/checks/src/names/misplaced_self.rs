//! SELF outside an entity or a type.

use express_hir::Ty;
use express_hir::body::ExprForm;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    MISPLACED_SELF = "misplaced-self", Error,
    "SELF is used outside an entity or a type.",
    "An algorithm gets the instance as an argument.",
    "SCHEMA s;\nFUNCTION is_there : BOOLEAN;\n  RETURN (EXISTS(SELF));\nEND_FUNCTION;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (id, _) in cx.body.exprs_of(ExprForm::SelfValue) {
        if matches!(cx.ty(id), Ty::Unknown) {
            let message = "SELF has a meaning only inside an entity or a type declaration";
            cx.fault(MISPLACED_SELF, cx.map.bare_expr(id), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_type_inside_a_function_has_its_own_self() {
        check_in_plant(
            "FUNCTION f : LOGICAL;
               TYPE positive = REAL; WHERE SELF > 0; END_TYPE;
               RETURN (SELF > 0); --! misplaced-self
             END_FUNCTION;",
        );
    }
}
