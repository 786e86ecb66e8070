//! The integers and strings that an expression gives whatever the data.

use smallvec::SmallVec;

use super::{BinaryOperator, Body, Expr, ExprId, Literal, UnaryOperator};
use crate::Db;
use crate::types::{Folded, folded_constant, integer_operation};

/// Room for the name of a schema and of an entity.
const USUAL_LENGTH: usize = 128;

/// Literals and constants joined by `+`.
#[derive(Debug, Default)]
pub struct FoldedString {
    pub text: String,
    pub pieces: SmallVec<[Piece; 3]>,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Where it ends in the text.
    pub end: usize,
    /// The literal or the constant.
    pub expr: ExprId,
}

impl<'db> Body<'db> {
    pub fn integer_value(&self, db: &'db dyn Db, expr: ExprId) -> Option<i64> {
        match self[expr] {
            Expr::Literal(Literal::Integer(value)) => Some(value),
            Expr::Constant(constant) => match folded_constant(db, constant)? {
                Folded::Integer(value) => Some(*value),
                Folded::Text(_) => None,
            },
            Expr::Unary(UnaryOperator::Minus, operand) => {
                self.integer_value(db, operand)?.checked_neg()
            }
            Expr::Unary(UnaryOperator::Plus, operand) => self.integer_value(db, operand),
            Expr::Binary(left, operator, right) => {
                let right = self.integer_value(db, right)?;
                integer_operation(self.integer_value(db, left)?, operator, right)
            }
            _ => None,
        }
    }

    pub fn string_value(&self, db: &'db dyn Db, expr: ExprId) -> Option<FoldedString> {
        let mut folded = FoldedString::default();
        let mut pending: SmallVec<[ExprId; 4]> = smallvec::smallvec![expr];
        while let Some(expr) = pending.pop() {
            let piece = match self[expr] {
                Expr::Binary(left, BinaryOperator::Add, right) => {
                    pending.extend([right, left]);
                    continue;
                }
                Expr::Literal(Literal::String(text)) => &self[text],
                Expr::Constant(constant) => match folded_constant(db, constant)? {
                    Folded::Text(text) => text,
                    Folded::Integer(_) => return None,
                },
                _ => return None,
            };
            folded.text.reserve(if pending.is_empty() { 0 } else { USUAL_LENGTH });
            folded.text += piece;
            folded.pieces.push(Piece { end: folded.text.len(), expr });
        }
        Some(folded)
    }
}
