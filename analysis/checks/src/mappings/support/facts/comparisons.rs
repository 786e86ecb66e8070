//! Two comparisons of one value.

use std::cmp::Ordering;

use express_hir::mapping::{Comparison, Operand};

/// Whether no value passes both comparisons.
pub(super) fn exclude<'db>(a: (Comparison, &Operand<'db>), b: (Comparison, &Operand<'db>)) -> bool {
    let passes = |comparison: Comparison, order: Ordering| match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::AtMost => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::AtLeast => order.is_ge(),
    };
    let order = match (a.1, b.1) {
        (Operand::Value(_) | Operand::Constant(_), _)
        | (_, Operand::Value(_) | Operand::Constant(_)) => return false,
        (Operand::Number(a), Operand::Number(b)) => a.total_cmp(b),
        (a, b) if a == b => Ordering::Equal,
        _ => Ordering::Less,
    };
    // A value lies below, at, between or above the two operands.
    let mut positions =
        vec![(Ordering::Less, Ordering::Less), (Ordering::Greater, Ordering::Greater)];
    positions.extend([
        (Ordering::Equal, order),
        (order.reverse(), Ordering::Equal),
        (order.reverse(), order),
    ]);
    !positions.into_iter().any(|(to_a, to_b)| passes(a.0, to_a) && passes(b.0, to_b))
}
