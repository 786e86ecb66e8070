//! The FORMAT function (ISO 10303-11, 15.9).

use super::{Evaluated, Stop};
use crate::Value;

/// The largest width, and the most decimals.
const WIDEST: usize = 1_000;

/// `None` if `number` is none.
pub(super) fn format(number: &Value, pattern: &str) -> Evaluated<Option<String>> {
    if number.as_real().is_none() {
        return Ok(None);
    }
    let standard = if matches!(number, Value::Integer(..)) { "7I" } else { "10E" };
    let pattern = if pattern.is_empty() { standard } else { pattern };
    let text = match pattern {
        _ if pattern.len() > WIDEST => None,
        _ if pattern.contains('#') => Some(picture(number, pattern)),
        _ => symbolic(number, pattern),
    };
    text.map(Some).ok_or(Stop::Domain("FORMAT"))
}

fn is_negative(number: &Value) -> bool {
    number.as_real().is_some_and(|number| number < 0.0)
}

/// The digits without a sign. A half is rounded away from zero.
fn fixed(number: &Value, decimals: usize) -> String {
    match number {
        Value::Integer(whole, _) if decimals == 0 => whole.unsigned_abs().to_string(),
        _ => {
            let size = number.as_real().unwrap_or(0.0).abs();
            let is_half = (size * 2f64.powi(decimals as i32 + 1)) % 2.0 == 1.0;
            format!("{:.decimals$}", if is_half { size.next_up() } else { size })
        }
    }
}

/// `[sign]width[.decimals]type`
fn symbolic(number: &Value, pattern: &str) -> Option<String> {
    let kind = pattern.chars().next_back().filter(char::is_ascii)?.to_ascii_uppercase();
    let sizes = pattern[..pattern.len() - 1].trim_start_matches(['+', '-']);
    let (width, decimals) = sizes.split_once('.').map_or((sizes, None), |(w, d)| (w, Some(d)));
    let size = |digits: &str| digits.parse().ok().filter(|&size: &usize| size <= WIDEST);
    let has_zeros = width.starts_with('0');
    let width = if width.is_empty() { 0 } else { size(width)? };
    let decimals = match decimals {
        Some(digits) => Some(size(digits)?),
        None => None,
    };
    let digits = match kind {
        'I' => fixed(number, 0),
        'F' => fixed(number, decimals.unwrap_or(2)),
        'E' => {
            let decimals = decimals.unwrap_or(width.saturating_sub(7).max(1));
            let size = number.as_real()?.abs();
            // With a leading zero in the width, the mantissa starts `0.`.
            let places = if has_zeros { decimals.saturating_sub(1) } else { decimals };
            let text = format!("{size:.places$E}");
            let (mantissa, power) = text.split_once('E')?;
            let power = power.parse::<i32>().ok()? + i32::from(has_zeros && size != 0.0);
            let shifted = format!("0.{}", mantissa.replace('.', ""));
            format!("{}E{power:+03}", if has_zeros { &shifted } else { mantissa })
        }
        _ => return None,
    };
    let sign = match (is_negative(number), pattern.starts_with('+')) {
        (true, _) => "-",
        (false, true) => "+",
        (false, false) => "",
    };
    let room = width.saturating_sub(sign.len() + digits.len());
    Some(if has_zeros && kind != 'E' {
        format!("{sign}{}{digits}", "0".repeat(room))
    } else {
        format!("{}{sign}{digits}", " ".repeat(room))
    })
}

/// Each `#` is a digit. Of `.` and `,`, the later is the decimal mark and the other groups digits.
fn picture(number: &Value, pattern: &str) -> String {
    let last_mark = pattern.rfind(['.', ',']);
    let point = last_mark.filter(|&at| {
        let mark = &pattern[at..=at];
        pattern.matches(mark).count() == 1 && (mark == "." || pattern.contains('.'))
    });
    let (whole, fraction) = pattern.split_at(point.unwrap_or(pattern.len()));
    let digits = fixed(number, fraction.matches('#').count());
    let (before, after) = digits.split_once('.').unwrap_or((&digits, ""));
    let is_negative = is_negative(number);
    let other = |mark: char| match mark {
        '+' | '-' if is_negative => '-',
        '-' | '(' | ')' if !is_negative => ' ',
        _ => mark,
    };
    let mut before: Vec<char> = before.chars().collect();
    if is_negative && !pattern.contains(['+', '-', '(']) {
        before.insert(0, '-');
    }
    let mut text = Vec::new();
    let first_digit = whole.find('#');
    for (at, mark) in whole.char_indices().rev() {
        text.push(match mark {
            '#' => before.pop().unwrap_or(' '),
            '.' | ',' if before == ['-'] => before.pop().unwrap_or(' '),
            '.' | ',' if before.is_empty() => ' ',
            _ => other(mark),
        });
        // A number that is too wide keeps all its digits.
        if Some(at) == first_digit {
            text.extend(before.drain(..).rev());
        }
    }
    text.extend(before.drain(..).rev().filter(|_| !digits.starts_with('0')));
    text.reverse();
    let mut after = after.chars();
    text.extend(
        fraction.chars().map(|it| if it == '#' { after.next().unwrap_or('0') } else { other(it) }),
    );
    text.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbolic_standard_and_picture_formats() {
        let real = |value| Value::Real(value, None);
        for (number, pattern, expected) in [
            (Value::integer(10), "+7I", "    +10"),
            (Value::integer(10), "+07I", "+000010"),
            (Value::integer(10), "10.3E", " 1.000E+01"),
            (real(123.456789), "8.2F", "  123.46"),
            (real(123.456789), "8.2E", "1.23E+02"),
            (real(123.456789), "08.2E", "0.12E+03"),
            (real(9.876e123), "8.2E", "9.88E+123"),
            (real(32.777), "6I", "    33"),
            (real(-2.5), "2I", "-3"),
            (Value::integer(10), "", "     10"),
            (real(1.5), "", " 1.500E+00"),
            (Value::integer(10), "###", " 10"),
            (Value::integer(10), "(###)", "  10 "),
            (Value::integer(-10), "(###)", "( 10)"),
            (Value::integer(-10), "####", " -10"),
            (Value::integer(12345), "##", "12345"),
            (real(7123.456), "###,###.##", "  7,123.46"),
            (real(7123.456), "###.###,##", "  7.123,46"),
        ] {
            assert_eq!(format(&number, pattern), Ok(Some(expected.to_owned())), "{pattern}");
        }
        assert_eq!(format(&real(1.0), "99999999999I"), Err(Stop::Domain("FORMAT")));
    }
}
