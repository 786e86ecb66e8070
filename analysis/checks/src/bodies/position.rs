//! The places where values stand, in words.

use express_hir::body::BinaryOperator;
use express_hir::infer::{Position, Site};
use express_syntax::TextRange;

use crate::context::Context;

pub(super) fn describe(position: Position) -> &'static str {
    match position {
        Position::Argument => "this argument",
        Position::AssignedValue => "the assigned value",
        Position::Bound => "a bound",
        Position::CaseLabel => "a label of this CASE",
        Position::ConstantValue => "the value of this constant",
        Position::DerivedValue => "the derived value",
        Position::Element => "this element",
        Position::IfCondition => "the condition of an IF",
        Position::Index => "an index",
        Position::InitialValue => "the initial value",
        Position::InsertedElement => "the new element",
        Position::ListPosition => "the position",
        Position::NotOperand => "the operand of NOT",
        Position::Operand(BinaryOperator::And) => "an operand of AND",
        Position::Operand(BinaryOperator::Or) => "an operand of OR",
        Position::Operand(_) => "an operand of XOR",
        Position::QueryCondition => "the condition of a QUERY",
        Position::QuerySource => "the source of a QUERY",
        Position::RepeatBound => "a bound of a REPEAT",
        Position::RepeatCondition => "the condition of a REPEAT",
        Position::Repetition => "a repetition",
        Position::Result => "the result",
        Position::Role => "the role",
        Position::SignOperand => "the operand of a sign",
        Position::Substitute => "the substitute",
        Position::WhereRule => "a WHERE rule",
        Position::Width => "a width or precision",
    }
}

pub(super) fn range_of(cx: &Context<'_, '_>, site: Site) -> TextRange {
    match site {
        Site::Operation(expr) => cx.map.bare_expr(expr),
        Site::Operand(expr) => cx.map.expr(expr),
    }
}
