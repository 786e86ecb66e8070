//! A look at the shape of a condition, which spares most of them the reasoning.

use express_hir::body::BinaryOperator::*;
use express_hir::body::{Body, Callee, Expr, ExprId, Literal, UnaryOperator, VariableId};
use express_hir::{BuiltIn, Name};
use smallvec::SmallVec;

/// Equal for two tests that may be about one value.
#[derive(PartialEq)]
enum Tested {
    Own,
    Variable(VariableId),
    Name(Name),
}

#[derive(Default)]
struct Shape {
    tested: SmallVec<[Tested; 8]>,
    has_repeat: bool,
    /// It is more than alternatives for a string or a type.
    is_mixed: bool,
}

/// Whether, with no declaration taken as a fact, the condition and its parts can go either way.
pub(super) fn is_plainly_open(body: &Body<'_>, condition: ExprId) -> bool {
    let mut shape = Shape::default();
    shape.add_condition(body, condition).is_some() && !(shape.has_repeat && shape.is_mixed)
}

/// The literal of a comparison that is TRUE for some counts and FALSE for others.
pub(super) fn splits_counts(body: &Body<'_>, comparison: ExprId) -> Option<i64> {
    let Expr::Binary(_, operator, right) = body[comparison] else { return None };
    let Literal::Integer(count) = body.literal(right)? else { return None };
    match operator {
        Equal | NotEqual | Greater | LessOrEqual => Some(count),
        GreaterOrEqual | Less if count > 0 => Some(count),
        _ => None,
    }
}

/// Whether the count of a QUERY can keep a condition from `outcome`, whatever else is so. A rule
/// that can always avoid FALSE is no fact about anything.
pub(super) fn can_avoid(body: &Body<'_>, condition: ExprId, outcome: bool) -> bool {
    match (&body[condition], outcome) {
        (&Expr::Unary(UnaryOperator::Not, operand), _) => can_avoid(body, operand, !outcome),
        (&Expr::Binary(left, Or, right), false) | (&Expr::Binary(left, And, right), true) => {
            can_avoid(body, right, outcome) || can_avoid(body, left, outcome)
        }
        (&Expr::Binary(left, And | Or, right), _) => {
            can_avoid(body, right, outcome) && can_avoid(body, left, outcome)
        }
        (&Expr::Binary(left, ..), _) => {
            matches!(body.arguments_of(left, BuiltIn::Sizeof), Some(&[it]) if matches!(body[it], Expr::Query { .. }))
        }
        _ => false,
    }
}

impl Shape {
    /// `None` if a test needs a closer look.
    fn add_condition(&mut self, body: &Body<'_>, expr: ExprId) -> Option<()> {
        match body[expr] {
            Expr::Unary(UnaryOperator::Not, operand) => {
                self.is_mixed = true;
                self.add_condition(body, operand)
            }
            Expr::Binary(left, operator @ (And | Or | Xor), right) => {
                self.is_mixed |= operator != Or;
                self.add_condition(body, left)?;
                self.add_condition(body, right)
            }
            Expr::Binary(left, In, right) => {
                match (&body[right], body.arguments_of(right, BuiltIn::Typeof)) {
                    (_, Some(&[subject])) => self.add_value(body, subject),
                    (Expr::Aggregate(listed), _) => {
                        let is_string =
                            |expr| matches!(body.literal(expr), Some(Literal::String(_)));
                        (!listed.is_empty() && listed.iter().all(|it| is_string(it.value)))
                            .then_some(())?;
                        self.add_value(body, left)
                    }
                    _ => self.add_value(body, left),
                }
            }
            Expr::Binary(left, operator, right) => {
                self.is_mixed |=
                    operator != Equal || !matches!(body.literal(right), Some(Literal::String(_)));
                if let Some(&[counted]) = body.arguments_of(left, BuiltIn::Sizeof) {
                    let count = splits_counts(body, expr)?;
                    return match body[counted] {
                        Expr::Query { .. } => Some(()),
                        Expr::Binary(_, Multiply, types)
                            if count <= 1 && matches!(operator, Equal | NotEqual) =>
                        {
                            self.add_value(
                                body,
                                *body.arguments_of(types, BuiltIn::Typeof)?.first()?,
                            )
                        }
                        _ => self.add_value(body, counted),
                    };
                }
                self.add_value(body, left)?;
                match body[right] {
                    Expr::Literal(
                        Literal::String(_) | Literal::Integer(_) | Literal::Logical(Some(_)),
                    ) => Some(()),
                    Expr::Literal(Literal::Real(value)) if value.fract() == 0.0 => Some(()),
                    _ => self.add_value(body, right),
                }
            }
            _ => {
                self.is_mixed = true;
                let argument = body.arguments_of(expr, BuiltIn::Exists).and_then(<[_]>::first);
                self.add_value(body, argument.copied().unwrap_or(expr))
            }
        }
    }

    fn add_value(&mut self, body: &Body<'_>, expr: ExprId) -> Option<()> {
        let tested = match body[expr] {
            Expr::Index { operand, .. } | Expr::Group { operand, .. } => {
                return self.add_value(body, operand);
            }
            Expr::SelfValue => Tested::Own,
            Expr::Variable(variable) => Tested::Variable(variable),
            Expr::OwnAttribute(attribute) => Tested::Name(attribute.name),
            Expr::Attribute { name, .. } => Tested::Name(body[name?].ident.name),
            Expr::Call {
                callee: Callee::Algorithm(_) | Callee::BuiltIn(BuiltIn::Usedin),
                name,
                ..
            } => Tested::Name(body[name].ident.name),
            _ => return None,
        };
        self.has_repeat |= self.tested.contains(&tested);
        self.tested.push(tested);
        (!self.tested.spilled()).then_some(())
    }
}
