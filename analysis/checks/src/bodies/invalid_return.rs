//! A RETURN that does not suit its algorithm.

use express_hir::ItemKind;
use express_hir::body::Stmt;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    INVALID_RETURN = "invalid-return", Error,
    "A RETURN does not suit its algorithm.",
    "In a function it has a value, in a procedure it has none, and a rule has no RETURN.",
    "SCHEMA s;\nFUNCTION gap : REAL;\n  RETURN;\nEND_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    for (declaration, algorithm) in cx.algorithms() {
        for statement in body.statements_within(&algorithm.statements) {
            let Stmt::Return(value) = body[statement] else { continue };
            let message = match (declaration.item.kind(cx.db), value) {
                (ItemKind::Function, Some(_)) | (ItemKind::Procedure, None) => continue,
                (ItemKind::Function, None) => "a RETURN in a function needs a value",
                (ItemKind::Procedure, Some(_)) => "a procedure returns no value",
                _ => "RETURN is allowed only in a function or a procedure",
            };
            cx.fault(INVALID_RETURN, cx.map.statement(statement), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn the_innermost_algorithm_counts() {
        check_in_plant(
            "FUNCTION f(b : BOOLEAN) : REAL;
               PROCEDURE p; RETURN; END_PROCEDURE;
               IF b THEN RETURN; END_IF; --! invalid-return
               RETURN (1);
             END_FUNCTION;",
        );
    }
}
