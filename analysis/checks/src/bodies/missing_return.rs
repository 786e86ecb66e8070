//! A function that can end without a RETURN.

use express_hir::body::{CaseArm, ExprId, Stmt, StmtId, Subjects};
use express_hir::{ItemKind, Simple, Ty};
use rustc_hash::FxHashSet;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    MISSING_RETURN = "missing-return", Info,
    "A function can end without a RETURN.",
    "It then yields `?`, and a rule that calls it is UNKNOWN, which does not count as broken. \
     Write `RETURN (?);` if that is meant.",
    "SCHEMA s;\nFUNCTION sign(x : REAL) : INTEGER;\n  IF x > 0.0 THEN\n    RETURN (1);\n  END_IF;\n\
     END_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (declaration, algorithm) in cx.algorithms() {
        if declaration.item.kind(cx.db) == ItemKind::Function
            && !always_returns(cx, &algorithm.statements)
            && let Some(name) = declaration.name
        {
            let message =
                format!("`{}` can end without a RETURN, and then yields `?`", cx.text(name));
            cx.fault(MISSING_RETURN, cx.map.name(name), message);
        }
    }
}

fn always_returns(cx: &Context<'_, '_>, block: &[StmtId]) -> bool {
    let body = cx.body;
    block.iter().rev().any(|&statement| match &body[statement] {
        Stmt::Return(_) => true,
        Stmt::Alias { body, .. } | Stmt::Compound(body) => always_returns(cx, body),
        Stmt::If { then, otherwise, .. } => {
            always_returns(cx, then) && always_returns(cx, otherwise)
        }
        Stmt::Case { selector, arms } => {
            arms.iter().all(|arm| always_returns(cx, arm.statement.as_slice()))
                && is_exhaustive(cx, *selector, arms)
        }
        // A loop with no control ends only through ESCAPE or RETURN.
        Stmt::Repeat(repeat) => {
            repeat.increment.is_none()
                && repeat.while_condition.or(repeat.until_condition).is_none()
                && !body.statements_within(&repeat.body).any(|it| body[it] == Stmt::Escape)
        }
        _ => false,
    })
}

fn is_exhaustive(cx: &Context<'_, '_>, selector: ExprId, arms: &[CaseArm]) -> bool {
    let values = match cx.ty(selector).resolved(cx.db) {
        _ if arms.iter().any(|arm| arm.is_otherwise) => return true,
        Ty::Simple(Simple::Boolean) => Some(2),
        Ty::Simple(Simple::Logical) => Some(3),
        ty => ty.enumeration(cx.db).map(|it| it.enumeration_items(cx.db, cx.schema).len()),
    };
    let mut subjects = Subjects::new(cx.body);
    let labels = arms.iter().flat_map(|arm| &arm.labels).filter_map(|&label| subjects.of(label));
    values.is_some_and(|count| labels.collect::<FxHashSet<_>>().len() >= count)
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_function_returns_on_every_path() {
        check_in_plant(
            "FUNCTION all_items(f : finish) : REAL;
               CASE f OF matt : RETURN (1); gloss : RETURN (2); END_CASE; END_FUNCTION;
             FUNCTION some_items(f : finish) : REAL; --! missing-return
               CASE f OF matt : RETURN (1); END_CASE; END_FUNCTION;
             FUNCTION both(b : BOOLEAN) : REAL;
               IF b THEN RETURN (1); ELSE RETURN (2); END_IF; END_FUNCTION;
             FUNCTION endless : REAL; REPEAT; RETURN (1); END_REPEAT; END_FUNCTION;
             FUNCTION counted(n : INTEGER) : REAL; --! missing-return
               REPEAT i := 1 TO n; RETURN (1); END_REPEAT; END_FUNCTION;",
        );
    }
}
