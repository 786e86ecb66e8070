//! A LOGICAL or BOOLEAN function that returns `?`.

use express_hir::Simple;
use express_hir::body::{Literal, Stmt};

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    INDETERMINATE_RESULT = "indeterminate-result", Hint,
    "A LOGICAL or BOOLEAN function returns `?`.",
    "A rule that calls it is then UNKNOWN, which does not count as broken. Return FALSE if such \
     data is wrong, and TRUE or UNKNOWN if it is to pass.",
    "SCHEMA s;\nFUNCTION is_sound(x : REAL) : LOGICAL;\n  IF x > 0.0 THEN\n    RETURN (x < 9.0);\n  \
     END_IF;\n  RETURN (?);\nEND_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let (db, body) = (cx.db, cx.body);
    for (declaration, algorithm) in cx.algorithms() {
        let result = declaration.item.algorithm(db).and_then(|it| it.result.resolved(db).simple());
        if !result.is_some_and(Simple::is_logical) {
            continue;
        }
        for statement in body.statements_within(&algorithm.statements) {
            if let Stmt::Return(Some(value)) = body[statement]
                && body.literal(value) == Some(Literal::Indeterminate)
            {
                let (name, range) = (declaration.item.ident(db), cx.map.bare_expr(value));
                let message =
                    format!("when `{name}` returns `?`, a rule that calls it passes as UNKNOWN");
                let finding = Finding::new(INDETERMINATE_RESULT, range, message);
                cx.report(finding.fix(Safety::Guess, "Return FALSE", range, "FALSE"));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed_in_plant;

    #[test]
    fn only_a_logical_result_matters() {
        fixed_in_plant(
            "FUNCTION f : LOGICAL; RETURN ($); END_FUNCTION; FUNCTION g : REAL; RETURN (?); END_FUNCTION;",
            "?",
            "FALSE",
        );
    }
}
