//! Constructors that `||` joins into something that no instance can be.

use express_hir::Item;
use express_hir::body::{BinaryOperator, Callee, Expr, ExprForm, ExprId};
use express_hir::types::{MAX_CHAIN, Overlap};
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    INVALID_COMPLEX_VALUE = "invalid-complex-value", Warning,
    "`||` joins parts that no instance has together.",
    "A complex value has each partial entity once, and none that a ONEOF keeps from another.",
    "SCHEMA s;\nCONSTANT\n  twice : part := part(1) || part(2);\nEND_CONSTANT;\n\
     ENTITY part;\n  size : INTEGER;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check<'db>(cx: &mut Context<'_, 'db>) {
    let (db, body) = (cx.db, cx.body);
    // The constructors of each join that is not yet known to be an operand of another.
    let mut joined: FxHashMap<ExprId, Vec<(ExprId, Item<'db>)>> = FxHashMap::default();
    for (id, expr) in body.exprs_of(ExprForm::Binary) {
        let Expr::Binary(left, BinaryOperator::Join, right) = *expr else { continue };
        let [mut parts, added] = [left, right].map(|operand| match body[operand] {
            Expr::Call { callee: Callee::Constructor(entity), .. } => vec![(operand, entity)],
            _ => joined.remove(&operand).unwrap_or_default(),
        });
        for &(call, entity) in &added {
            let name = entity.ident(db);
            let is_apart = |it: &&(ExprId, Item<'db>)| {
                it.1.overlap(db, cx.schema, entity) == Overlap::Exclusive
            };
            let message = match parts.iter().find(is_apart) {
                Some(other) => format!("a ONEOF keeps `{name}` and `{}` apart", other.1.ident(db)),
                None if parts.iter().any(|it| it.1 == entity) => {
                    format!("this value already has its `{name}` part")
                }
                None => continue,
            };
            cx.fault(INVALID_COMPLEX_VALUE, cx.map.bare_expr(call), message);
        }
        parts.extend(added);
        parts.truncate(MAX_CHAIN);
        joined.insert(id, parts);
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn each_part_once_and_within_the_one_ofs() {
        check_in_plant(
            "ENTITY e; DERIVE
               a : part := part('a') || pump(1.0) || spare(2);
               b : part := part('a') || (pump(1.0) || part('b')); --! invalid-complex-value
               c : part := part('a') || pump(1.0) || valve(2.0); --! invalid-complex-value
             END_ENTITY;",
        );
    }
}
