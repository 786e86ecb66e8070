//! Lines a scalar's value up with the file.
//!
//! Every style only adds, drops or folds white space, apart from its escapes. So the visible
//! characters of the value are those of the file in order, and folding needs no rules of its own.

use super::Text;
use super::node::range;
use super::text::Quoting;

/// The text of the scalar that starts at `start`, and where it ends in the file.
pub(super) fn align(source: &str, start: usize, value: &str, quoting: Quoting) -> (Text, usize) {
    let quoted = matches!(quoting, Quoting::Single | Quoting::Double);
    let mut at = match quoting {
        Quoting::Verbatim => source[start..].find(['\n', '\r']).map_or(source.len(), |n| start + n),
        _ => source.ceil_char_boundary(start + usize::from(quoted)),
    };
    let mut text = Text::default();
    let mut end = at;
    for c in value.chars() {
        let mut buffer = [0; 4];
        let decoded: &str = c.encode_utf8(&mut buffer);
        if !is_blank(c) {
            while let Some(length) = blank(&source[at..], quoting) {
                at += length;
            }
        }
        let rest = &source[at..];
        let length = match escape(rest, quoting).filter(|_| !is_blank(c)) {
            Some(length) => length,
            None if rest.starts_with(c) => {
                text.push_literal(decoded, at, quoting);
                at += c.len_utf8();
                end = if is_blank(c) { end } else { at };
                continue;
            }
            None => 0,
        };
        text.push_escaped(decoded, range(at, at + length), quoting);
        at += length;
        end = if length > 0 { at } else { end };
    }
    if quoted {
        while let Some(length) = blank(&source[at..], quoting) {
            at += length;
        }
        end = source.ceil_char_boundary(at + 1);
    }
    (text, end)
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// The length of the white space, written or escaped, that `rest` starts with.
fn blank(rest: &str, quoting: Quoting) -> Option<usize> {
    if rest.starts_with(is_blank) {
        return Some(1);
    }
    let length = escape(rest, quoting).filter(|_| quoting == Quoting::Double)?;
    let is_space = match &rest[1..length] {
        "n" | "t" | "r" => true,
        single if length == 2 => single.starts_with(is_blank),
        code => u32::from_str_radix(code.get(1..)?, 16)
            .ok()
            .and_then(char::from_u32)
            .is_some_and(is_blank),
    };
    is_space.then_some(length)
}

fn escape(rest: &str, quoting: Quoting) -> Option<usize> {
    let length = match (quoting, rest.as_bytes()) {
        (Quoting::Single, [b'\'', b'\'', ..]) => 2,
        (Quoting::Double, [b'\\', b'x', ..]) => 4,
        (Quoting::Double, [b'\\', b'u', ..]) => 6,
        (Quoting::Double, [b'\\', b'U', ..]) => 10,
        (Quoting::Double, [b'\\', _, ..]) => 2,
        _ => return None,
    };
    rest.is_char_boundary(length).then_some(length)
}
