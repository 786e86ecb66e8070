use super::{Evaluated, Stop};
use crate::Value;
use crate::model::Operator;

pub(super) fn real(value: f64) -> Evaluated {
    if value.is_finite() { Ok(Value::Real(value, None)) } else { Err(Stop::Overflow) }
}

pub(super) fn integer(value: Option<i64>) -> Evaluated {
    value.map(Value::integer).ok_or(Stop::Overflow)
}

pub(super) fn negate(value: &Value) -> Evaluated {
    match *value {
        Value::Integer(value, _) => integer(value.checked_neg()),
        Value::Real(value, _) => real(-value),
        _ => Ok(Value::Indeterminate),
    }
}

/// `?` unless both are numbers.
pub(super) fn apply(operator: Operator, a: &Value, b: &Value) -> Evaluated {
    let (Some(x), Some(y)) = (a.as_real(), b.as_real()) else { return Ok(Value::Indeterminate) };
    let whole = match (a, b) {
        (Value::Integer(a, _), Value::Integer(b, _)) => Some((*a, *b)),
        _ => None,
    };
    match (operator, whole) {
        (Operator::Add, Some((a, b))) => integer(a.checked_add(b)),
        (Operator::Subtract, Some((a, b))) => integer(a.checked_sub(b)),
        (Operator::Multiply, Some((a, b))) => integer(a.checked_mul(b)),
        (Operator::Add, None) => real(x + y),
        (Operator::Subtract, None) => real(x - y),
        (Operator::Multiply, None) => real(x * y),
        (Operator::Divide, _) if y == 0.0 => Err(Stop::DivisionByZero),
        (Operator::Divide, _) => real(x / y),
        (Operator::Div | Operator::Mod, _) => {
            let truncated = || Some((truncate(x)?, truncate(y)?));
            let (a, b) = whole.or_else(truncated).ok_or(Stop::Overflow)?;
            let (quotient, remainder) = divide(a, b)?;
            Ok(Value::integer(if operator == Operator::Div { quotient } else { remainder }))
        }
        (Operator::Power, _) if x == 0.0 && y < 0.0 => Err(Stop::DivisionByZero),
        (Operator::Power, _) if x < 0.0 && y.fract() != 0.0 => Err(Stop::Domain("**")),
        (Operator::Power, Some((a, b))) if b >= 0 => {
            integer(u32::try_from(b).ok().and_then(|b| a.checked_pow(b)))
        }
        (Operator::Power, _) => real(x.powf(y)),
        _ => Ok(Value::Indeterminate),
    }
}

fn truncate(value: f64) -> Option<i64> {
    (value.abs() < i64::MAX as f64).then_some(value as i64)
}

/// The remainder has the sign of `b`, and `quotient * b + remainder = a`.
fn divide(a: i64, b: i64) -> Evaluated<(i64, i64)> {
    if b == 0 {
        return Err(Stop::DivisionByZero);
    }
    let (quotient, remainder) = (a.checked_div(b).ok_or(Stop::Overflow)?, a % b);
    let is_opposed = remainder != 0 && (remainder < 0) != (b < 0);
    Ok(if is_opposed { (quotient - 1, remainder + b) } else { (quotient, remainder) })
}
