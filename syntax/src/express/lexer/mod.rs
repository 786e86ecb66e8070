//! Splits text into tokens, one at a time and from any token boundary.

mod literals;
mod lookalikes;
mod remarks;

use std::ops::Range;

use rowan::{TextRange, TextSize};
use wide::u8x16;

pub use self::lookalikes::latin_lookalike;
pub(crate) use self::remarks::{addresses_tools, leading_prose};
use super::{ErrorKind, Kind, SyntaxError, reserved};

#[derive(Clone, Debug)]
pub(crate) struct Lexeme {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) error: Option<Box<SyntaxError>>,
}

pub(crate) fn text_range(span: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32))
}

impl Lexeme {
    pub(crate) fn new(kind: Kind, span: Range<usize>) -> Lexeme {
        Lexeme { kind, start: span.start, end: span.end, error: None }
    }

    pub(crate) fn range(&self) -> TextRange {
        text_range(self.start..self.end)
    }

    fn faulty(mut self, kind: ErrorKind, message: impl Into<String>) -> Lexeme {
        let (range, message) = (self.range(), message.into());
        self.error = Some(Box::new(SyntaxError { kind, range, message, fix: None }));
        self
    }

    /// Narrows the error to a part of the token.
    fn at(mut self, span: Range<usize>) -> Lexeme {
        if let Some(error) = &mut self.error {
            error.range = text_range(span);
        }
        self
    }

    /// Offers `text` in place of the error's range.
    fn replace_with(mut self, text: impl Into<String>) -> Lexeme {
        if let Some(error) = &mut self.error {
            error.fix = Some((error.range, text.into()));
        }
        self
    }
}

/// The token that begins at `start`.
pub(crate) fn lex(text: &str, start: usize) -> Lexeme {
    let bytes = text.as_bytes();
    let token = |kind, len| Lexeme::new(kind, start..start + len);
    match &bytes[start..] {
        [] => token(Kind::Eof, 0),
        [first, ..] if is_blank(*first) => {
            Lexeme::new(Kind::Whitespace, start..skip(bytes, start, is_blank))
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => word(text, start),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => literals::number(text, start),
        [b'\'', ..] => literals::string(text, start),
        [b'"', ..] => literals::encoded_string(text, start),
        [b'%', ..] => literals::binary(text, start),
        [b'(', b'*', ..] => remarks::embedded(text, start),
        [b'-', b'-', ..] => remarks::tail(text, start),
        [b'*', b')', ..] => {
            token(Kind::Garbage, 2).faulty(ErrorKind::Character, "`*)` closes no remark")
        }
        [b'!', b'=', ..] => foreign_operator(text, token(Kind::NotEq, 2)),
        [b'=', b'=', ..] => foreign_operator(text, token(Kind::Eq, 2)),
        rest @ [b'.', ..] if starts_range(rest) => foreign_operator(text, token(Kind::Colon, 2)),
        [b'&', b'&', ..] => foreign_operator(text, token(Kind::AndKw, 2)),
        rest => match punctuation(rest) {
            Some((kind, len)) => token(kind, len),
            None => lookalikes::unexpected(text, start),
        },
    }
}

/// A short cut to what [`lex`] gives for nine tokens in ten: their kind and their end.
#[inline(always)]
pub(crate) fn lex_common(bytes: &[u8], start: usize) -> Option<(Kind, usize)> {
    /// The marks that begin no longer token.
    static WHOLE_MARKS: [Option<Kind>; 256] = {
        let (mut table, marks, mut index) = ([None; 256], b";,)[]{}\\+/?", 0);
        while index < marks.len() {
            table[marks[index] as usize] = match punctuation(&[marks[index]]) {
                Some((kind, _)) => Some(kind),
                None => None,
            };
            index += 1;
        }
        table
    };
    let &[first, second, ..] = bytes.get(start..)? else { return None };
    if first.is_ascii_alphabetic() {
        let end = word_end(bytes, start);
        let kind = reserved::word_kind(&bytes[start..], end - start);
        return bytes.get(end)?.is_ascii().then_some((kind, end));
    }
    let kind = match (WHOLE_MARKS[usize::from(first)], first, second) {
        (Some(kind), ..) => kind,
        (_, b'(', _) if second != b'*' => Kind::LParen,
        (_, b'.', b'A'..) => Kind::Dot,
        (_, b':', b' ') => Kind::Colon,
        (_, b'=', b' ') => Kind::Eq,
        (_, b'|', b' ') => Kind::Pipe,
        _ => return lex_plain(bytes, start),
    };
    Some((kind, start + 1))
}

/// The same for most of the others: strings of one line, integers and operators.
#[inline(never)]
fn lex_plain(bytes: &[u8], start: usize) -> Option<(Kind, usize)> {
    match &bytes[start..] {
        [b'\'', rest @ ..] => {
            let len = memchr::memchr3(b'\'', b'\n', b'\r', rest)?;
            let is_closed = rest[len] == b'\'' && rest.get(len + 1) != Some(&b'\'');
            is_closed.then_some((Kind::StringLiteral, start + len + 2))
        }
        [b'0'..=b'9', ..] => {
            let end = skip(bytes, start, |byte| byte.is_ascii_digit());
            let next = *bytes.get(end)?;
            (next != b'.' && !is_word_byte(next)).then_some((Kind::IntegerLiteral, end))
        }
        rest @ ([b':' | b'<' | b'>', ..] | [b'*' | b'-', b' ', ..]) => {
            punctuation(rest).map(|(kind, len)| (kind, start + len))
        }
        _ => None,
    }
}

#[inline]
pub(crate) fn skip_blanks(bytes: &[u8], mut offset: usize) -> usize {
    const SPACES: u64 = u64::from_le_bytes([b' '; 8]);
    while bytes.get(offset).is_some_and(|&byte| is_blank(byte)) {
        offset += 1;
        // An indentation is passed without a guess at each space.
        if let Some(&eight) = bytes[offset..].first_chunk() {
            offset += (u64::from_le_bytes(eight) ^ SPACES).trailing_zeros() as usize / 8;
        }
    }
    offset
}

/// Tests many bytes at a time, since the end of a name is hard to predict.
#[inline(always)]
fn word_end(bytes: &[u8], mut offset: usize) -> usize {
    let in_word = |sixteen: &[u8; 16]| {
        let within = |bytes: u8x16, low: u8, high: u8| {
            let above = bytes - u8x16::splat(low);
            above.min(u8x16::splat(high - low)).simd_eq(above)
        };
        let bytes = u8x16::from_array(*sixteen);
        let letters = within(bytes | u8x16::splat(0x20), b'a', b'z');
        (letters | within(bytes, b'0', b'9') | bytes.simd_eq(u8x16::splat(b'_'))).to_bitmask()
    };
    while let [first, second, ..] = bytes[offset..].as_chunks().0 {
        let length = (in_word(first) | in_word(second) << 16).trailing_ones();
        offset += length as usize;
        if length < u32::BITS {
            return offset;
        }
    }
    skip(bytes, offset, is_word_byte)
}

/// The first token at or after `start` that is not trivia.
pub(crate) fn lex_significant(text: &str, start: usize) -> Lexeme {
    let start = skip_blanks(text.as_bytes(), start);
    if let Some((kind, end)) = lex_common(text.as_bytes(), start) {
        return Lexeme::new(kind, start..end);
    }
    let mut lexeme = lex(text, start);
    while lexeme.kind.is_trivia() {
        lexeme = lex(text, lexeme.end);
    }
    lexeme
}

const fn punctuation(bytes: &[u8]) -> Option<(Kind, usize)> {
    Some(match bytes {
        [b':', b'<', b'>', b':', ..] => (Kind::InstanceNotEq, 4),
        [b':', b'=', b':', ..] => (Kind::InstanceEq, 3),
        [b':', b'=', ..] => (Kind::Assign, 2),
        [b'<', b'>', ..] => (Kind::NotEq, 2),
        [b'<', b'=', ..] => (Kind::LessEq, 2),
        [b'<', b'*', ..] => (Kind::QueryArrow, 2),
        [b'>', b'=', ..] => (Kind::GreaterEq, 2),
        [b'*', b'*', ..] => (Kind::Power, 2),
        [b'|', b'|', ..] => (Kind::Join, 2),
        [b';', ..] => (Kind::Semicolon, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b'.', ..] => (Kind::Dot, 1),
        [b'\\', ..] => (Kind::Backslash, 1),
        [b'(', ..] => (Kind::LParen, 1),
        [b')', ..] => (Kind::RParen, 1),
        [b'[', ..] => (Kind::LBracket, 1),
        [b']', ..] => (Kind::RBracket, 1),
        [b'{', ..] => (Kind::LBrace, 1),
        [b'}', ..] => (Kind::RBrace, 1),
        [b'+', ..] => (Kind::Plus, 1),
        [b'-', ..] => (Kind::Minus, 1),
        [b'*', ..] => (Kind::Star, 1),
        [b'/', ..] => (Kind::Slash, 1),
        [b'|', ..] => (Kind::Pipe, 1),
        [b'=', ..] => (Kind::Eq, 1),
        [b'<', ..] => (Kind::Less, 1),
        [b'>', ..] => (Kind::Greater, 1),
        [b'?', ..] => (Kind::Question, 1),
        _ => return None,
    })
}

/// The `..` of `[1..9]`, as other languages write bounds.
fn starts_range(bytes: &[u8]) -> bool {
    matches!(bytes, [b'.', b'.', b'0'..=b'9' | b'?', ..])
}

fn foreign_operator(text: &str, lexeme: Lexeme) -> Lexeme {
    let written = &text[lexeme.start..lexeme.end];
    let meant = lexeme.kind.spelling().unwrap_or_default();
    lexeme
        .faulty(ErrorKind::Character, format!("`{written}` is written `{meant}` in EXPRESS"))
        .replace_with(meant)
}

fn word(text: &str, start: usize) -> Lexeme {
    let bytes = text.as_bytes();
    let end = word_end(bytes, start);
    if bytes.get(end).is_some_and(|byte| !byte.is_ascii())
        && text[end..].starts_with(char::is_alphabetic)
    {
        return lookalikes::foreign_word(text, start);
    }
    let lexeme = Lexeme::new(word_kind(&text[start..end]), start..end);
    if bytes[start].is_ascii_alphabetic() {
        lexeme
    } else {
        lexeme.faulty(ErrorKind::Character, "a name must start with a letter")
    }
}

fn word_kind(word: &str) -> Kind {
    reserved::keyword(word.as_bytes()).unwrap_or(Kind::NameRef)
}

fn is_blank(byte: u8) -> bool {
    byte <= b' ' && matches!(byte, b' ' | b'\t'..=b'\r')
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn skip(bytes: &[u8], start: usize, keep: impl Fn(u8) -> bool) -> usize {
    start + bytes[start..].iter().take_while(|&&byte| keep(byte)).count()
}

fn line_end(text: &str, from: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[from..]).map_or(text.len(), |len| from + len)
}
