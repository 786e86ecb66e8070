use super::{
    ErrorKind, Kind, Lexeme, is_word_byte, line_end, lookalikes, reserved, skip, starts_range,
};

pub(super) fn number(text: &str, start: usize) -> Lexeme {
    let bytes = text.as_bytes();
    let digits = |from| skip(bytes, from, |byte| byte.is_ascii_digit());
    let whole = digits(start);
    let has_point = bytes.get(whole) == Some(&b'.') && !starts_range(&bytes[whole..]);
    let mantissa = if has_point { digits(whole + 1) } else { whole };
    let end = match &bytes[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
        _ => mantissa,
    };
    let real = Lexeme::new(Kind::RealLiteral, start..end);
    if whole == start {
        return real
            .faulty(ErrorKind::Literal, "a real literal needs a digit before its decimal point")
            .replace_with(format!("0{}", &text[start..end]));
    }
    if has_point {
        return real;
    }
    if end > whole {
        return real
            .faulty(ErrorKind::Literal, "a real literal needs a decimal point before its exponent")
            .replace_with(format!("{}.0{}", &text[start..whole], &text[whole..end]));
    }
    let word_end = skip(bytes, end, is_word_byte);
    if word_end > end && reserved::keyword(&bytes[end..word_end]).is_none() {
        return Lexeme::new(Kind::NameRef, start..word_end)
            .faulty(ErrorKind::Character, "a name must start with a letter");
    }
    Lexeme::new(Kind::IntegerLiteral, start..end)
}

pub(super) fn binary(text: &str, start: usize) -> Lexeme {
    let bytes = text.as_bytes();
    let end = skip(bytes, start + 1, |byte| byte.is_ascii_digit());
    let bits = &bytes[start + 1..end];
    if bits.is_empty() {
        return Lexeme::new(Kind::Garbage, start..end)
            .faulty(ErrorKind::Literal, "expected the bits of a binary literal after `%`");
    }
    let lexeme = Lexeme::new(Kind::BinaryLiteral, start..end);
    if bits.iter().all(|bit| matches!(bit, b'0' | b'1')) {
        lexeme
    } else {
        lexeme.faulty(ErrorKind::Literal, "a binary literal holds only the digits 0 and 1")
    }
}

pub(super) fn string(text: &str, start: usize) -> Lexeme {
    let bytes = text.as_bytes();
    let mut end = start + 1;
    while let Some(found) = memchr::memchr(b'\'', &bytes[end..]) {
        end += found + 1;
        if bytes.get(end) == Some(&b'\'') {
            end += 1;
        } else if is_runaway(text, start, end) {
            break;
        } else {
            return Lexeme::new(Kind::StringLiteral, start..end);
        }
    }
    lookalikes::curly_string(text, start).unwrap_or_else(|| unterminated(text, start, '\''))
}

/// A string may span lines. But one that swallows code, or whose end looks like the start of the
/// next string, lacks its closing quote: reading on would turn the rest of the file inside out.
fn is_runaway(text: &str, start: usize, end: usize) -> bool {
    let content = &text[start..end];
    if memchr::memchr2(b'\n', b'\r', content.as_bytes()).is_none() {
        return false;
    }
    let ends_a_block = |line: &str| {
        line.trim_start().get(..4).is_some_and(|word| word.eq_ignore_ascii_case("end_"))
    };
    text.as_bytes().get(end).is_some_and(|&next| is_word_byte(next))
        || content.split(['\n', '\r']).skip(1).any(ends_a_block)
}

fn unterminated(text: &str, start: usize, quote: char) -> Lexeme {
    Lexeme::new(Kind::StringLiteral, start..line_end(text, start))
        .faulty(ErrorKind::Unterminated, format!("this string is never closed with `{quote}`"))
}

pub(super) fn encoded_string(text: &str, start: usize) -> Lexeme {
    let close = skip(text.as_bytes(), start + 1, |byte| !matches!(byte, b'"' | b'\n' | b'\r'));
    if !text[close..].starts_with('"') {
        return unterminated(text, start, '"');
    }
    let content = &text[start + 1..close];
    let lexeme = Lexeme::new(Kind::EncodedLiteral, start..close + 1);
    if content.is_empty() || !content.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        let message = "double quotes enclose hexadecimal character codes; text takes single quotes";
        lexeme
            .faulty(ErrorKind::Literal, message)
            .replace_with(format!("'{}'", content.replace('\'', "''")))
    } else if !content.len().is_multiple_of(8) {
        let message = "each character of an encoded string takes eight hexadecimal digits";
        lexeme.faulty(ErrorKind::Literal, message)
    } else {
        lexeme
    }
}
