//! The binary operators, and intervals.

use super::{Evaluated, Evaluator, Stop, arithmetic};
use crate::model::{Expr, Operator};
use crate::{Logical, Value};

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: &'a Expr,
        right: &'a Expr,
    ) -> Evaluated {
        if operator == Operator::Combine {
            return self.combine(left, right);
        }
        let (mut a, mut b) = (self.value_or_probe(left)?, self.value_or_probe(right)?);
        if matches!(a, Value::Probe(_)) || matches!(b, Value::Probe(_)) {
            if matches!(left, Expr::Group(..)) && matches!(right, Expr::Group(..)) {
                return Err(Stop::Opaque);
            }
            return self.probe_operator(operator, &a, &b);
        }
        if let (Expr::Group(_, one), Expr::Group(_, other)) = (left, right)
            && matches!(operator, Operator::Equal | Operator::NotEqual)
        {
            (a, b) = (self.partial(&a, Some(*one))?, self.partial(&b, Some(*other))?);
        }
        self.operate(operator, a, b)
    }

    pub(super) fn operate(&mut self, operator: Operator, a: Value, b: Value) -> Evaluated {
        let truth = match operator {
            Operator::Xor => match (a.truth(), b.truth()) {
                (Logical::Unknown, _) | (_, Logical::Unknown) => Logical::Unknown,
                (a, b) => (a != b).into(),
            },
            Operator::Equal => self.equal(&a, &b)?,
            Operator::NotEqual => !self.equal(&a, &b)?,
            Operator::Same => self.same(&a, &b)?,
            Operator::NotSame => !self.same(&a, &b)?,
            Operator::Less | Operator::LessOrEqual => {
                self.precedes(&a, &b, operator == Operator::Less)?
            }
            Operator::Greater | Operator::GreaterOrEqual => {
                self.precedes(&b, &a, operator == Operator::Greater)?
            }
            Operator::In => self.is_in(&a, &b)?,
            Operator::Like => match (a.as_str(), b.as_str()) {
                (Some(text), Some(pattern)) => {
                    self.charge(text.len().saturating_mul(pattern.len()) / 8)?;
                    super::like::like(text, pattern).into()
                }
                _ => Logical::Unknown,
            },
            _ if a.as_collection().is_some() || b.as_collection().is_some() => {
                return self.aggregate_operator(operator, a, b);
            }
            _ => return self.simple_operator(operator, &a, &b),
        };
        Ok(truth.into())
    }

    fn simple_operator(&mut self, operator: Operator, a: &Value, b: &Value) -> Evaluated {
        match (operator, a, b) {
            (Operator::Add, Value::String(left, _), Value::String(right, _))
            | (Operator::Add, Value::Binary(left, _), Value::Binary(right, _)) => {
                self.check_size(left.len() + right.len())?;
                self.charge((left.len() + right.len()) / 16)?;
                let joined = [&**left, &**right].concat().into();
                let is_string = a.as_str().is_some();
                Ok(if is_string {
                    Value::String(joined, None)
                } else {
                    Value::Binary(joined, None)
                })
            }
            _ => arithmetic::apply(operator, a, b),
        }
    }

    /// AND, which FALSE decides, or OR, which TRUE decides. The side that decides is all that
    /// counts: a fault or a doubt on the other does not, whichever is written first.
    pub(super) fn decided_by(
        &mut self,
        decisive: Logical,
        a: &'a Expr,
        b: &'a Expr,
    ) -> Evaluated<Logical> {
        let before = self.doubts;
        let left = self.truth(a);
        let after_left = self.doubts;
        match left {
            Ok(truth) if truth == decisive && after_left == before => return left,
            Err(stop) if stop.is_limit() => return left,
            _ => {}
        }
        let right = self.truth(b);
        if right == Ok(decisive) {
            self.doubts = before + (self.doubts - after_left);
            return right;
        }
        match (left, right) {
            (_, Err(stop)) if stop.is_limit() || stop == Stop::Opaque => Err(stop),
            (Ok(truth), _) if truth == decisive => left,
            (Err(stop), _) | (_, Err(stop)) => Err(stop),
            (Ok(left), Ok(right)) => Ok(if left == right { left } else { Logical::Unknown }),
        }
    }

    #[inline(never)]
    pub(super) fn interval(&mut self, operands: &'a [Expr; 3], strict: [bool; 2]) -> Evaluated {
        let [low, item, high] = self.three(operands)?;
        if !(low.exists() && item.exists() && high.exists()) {
            return Ok(Logical::Unknown.into());
        }
        let above = self.precedes(&low, &item, strict[0])?;
        Ok(above.min(self.precedes(&item, &high, strict[1])?).into())
    }
}
