//! Bounds and widths that allow no value.

use express_hir::body::{ExprId, Literal, WrittenType};
use express_syntax::express::ast::{self, AstNode};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    INVALID_BOUNDS = "invalid-bounds", Error,
    "The bounds of an aggregate, or a width, allow no value.",
    "The lower bound is not `?` and not above the upper. Only an ARRAY has negative bounds, and \
     neither of its bounds is `?`. A width is at least 1.",
    "SCHEMA s;\nTYPE corners = LIST [4:3] OF REAL;\nEND_TYPE;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (_, written) in cx.body.types() {
        match *written {
            WrittenType::Simple { width: Some(width) } => {
                if let Some(..=0) = cx.body.integer_value(cx.db, width) {
                    let message = "a width or precision must be at least 1";
                    cx.fault(INVALID_BOUNDS, cx.map.expr(width), message);
                }
            }
            WrittenType::Aggregate { is_array, bounds: Some((lower, upper)), .. } => {
                if let Some(message) = fault(cx, lower, upper, is_array)
                    && let Some(bounds) = cx.syntax::<ast::Bounds<'_>>(cx.map.expr(lower))
                {
                    cx.fault(INVALID_BOUNDS, bounds.range(), message);
                }
            }
            _ => {}
        }
    }
}

fn fault(cx: &Context<'_, '_>, lower: ExprId, upper: ExprId, is_array: bool) -> Option<String> {
    let is_open = |bound| cx.body.literal(bound) == Some(Literal::Indeterminate);
    Some(match [lower, upper].map(|bound| cx.body.integer_value(cx.db, bound)) {
        _ if is_open(lower) => "a lower bound cannot be `?`".to_owned(),
        _ if is_array && is_open(upper) => {
            "an ARRAY has a fixed size, so no bound is `?`".to_owned()
        }
        [Some(..0), _] if !is_array => "only an ARRAY can have a negative bound".to_owned(),
        [Some(lower), Some(upper)] if lower > upper => {
            format!("the lower bound {lower} is above the upper bound {upper}")
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn bounds_and_widths() {
        check(
            "SCHEMA s; CONSTANT n : INTEGER := 2 + 1; END_CONSTANT;
             TYPE a = ARRAY [-n:n] OF REAL; END_TYPE;
             TYPE b = LIST [n:2] OF REAL; END_TYPE; --! invalid-bounds
             TYPE c = SET [-1:2] OF REAL; END_TYPE; --! invalid-bounds
             TYPE d = BAG [?:2] OF REAL; END_TYPE; --! invalid-bounds
             TYPE e = STRING(0); END_TYPE; --! invalid-bounds
             TYPE f = LIST [1:2.5] OF REAL; END_TYPE; --! type-mismatch
             ENTITY g; n : INTEGER; l : LIST [n:2] OF REAL; END_ENTITY;
             END_SCHEMA;",
        );
    }
}
