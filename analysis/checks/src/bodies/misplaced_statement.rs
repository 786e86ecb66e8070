//! ESCAPE and SKIP outside a REPEAT.

use express_hir::body::{Stmt, StmtId};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    MISPLACED_STATEMENT = "misplaced-statement", Error,
    "ESCAPE or SKIP stands outside a REPEAT.",
    "They end a loop, or one turn of it.",
    "SCHEMA s;\nFUNCTION gap : REAL;\n  ESCAPE;\n  RETURN (0.5);\nEND_FUNCTION;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (_, algorithm) in cx.algorithms() {
        algorithm.statements.iter().for_each(|&statement| outside_loops(cx, statement));
    }
}

fn outside_loops(cx: &mut Context<'_, '_>, statement: StmtId) {
    let body = cx.body;
    let keyword = match body[statement] {
        Stmt::Escape => "ESCAPE",
        Stmt::Skip => "SKIP",
        Stmt::Repeat(_) => return,
        _ => return body.inner_statements(statement).for_each(|inner| outside_loops(cx, inner)),
    };
    let message = format!("{keyword} is allowed only inside a REPEAT");
    cx.fault(MISPLACED_STATEMENT, cx.map.statement(statement), message);
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_loop_at_any_depth_around_it_will_do() {
        check_in_plant(
            "PROCEDURE p(b : BOOLEAN);
               REPEAT; IF b THEN ESCAPE; END_IF; END_REPEAT;
               IF b THEN ESCAPE; END_IF; --! misplaced-statement
             END_PROCEDURE;",
        );
    }
}
