//! The tokens of Part 21. A line may end anywhere, even inside one.

use std::borrow::Cow;

use memchr::memmem;

pub(super) fn is_keyword_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

pub(super) fn is_number_byte(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'.' | b'+' | b'-' | b'E' | b'e')
}

pub(super) fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, at: usize) -> Lexer<'a> {
        Lexer { text, at }
    }

    #[inline]
    pub(super) fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The first byte of the next token, which it moves to. It stops at a comment with no end.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte()? {
                b' ' | b'\n' | b'\r' | b'\t' | 0x0b | 0x0c => self.at += 1,
                b'/' if self.skip_comment() => {}
                // Directives for printing.
                b'\\' if matches!(self.rest(), [_, b'N' | b'F', b'\\', ..]) => self.at += 3,
                byte => return Some(byte),
            }
        }
    }

    pub(super) fn skip_comment(&mut self) -> bool {
        let end = self.rest().strip_prefix(b"/*").and_then(|rest| memmem::find(rest, b"*/"));
        end.inspect(|end| self.at += end + 4).is_some()
    }

    #[inline]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub(super) fn skip_line_ends(&mut self) {
        self.at += self.rest().iter().take_while(|&&byte| is_line_end(byte)).count();
    }

    /// The run of ASCII bytes that `belongs` accepts, without the line ends in it.
    #[inline]
    pub(super) fn word(&mut self, belongs: impl Fn(u8) -> bool) -> Cow<'a, str> {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&byte| belongs(byte)).count();
        let word = &self.text[start..self.at];
        if self.byte().is_some_and(is_line_end) {
            return self.wrapped(word, &belongs);
        }
        Cow::Borrowed(word)
    }

    #[cold]
    fn wrapped(&mut self, first: &'a str, belongs: &dyn Fn(u8) -> bool) -> Cow<'a, str> {
        let mut word = Cow::Borrowed(first);
        loop {
            let mut ahead = self.clone();
            ahead.skip_line_ends();
            let length = ahead.rest().iter().take_while(|&&byte| belongs(byte)).count();
            if length == 0 {
                return word;
            }
            self.at = ahead.at + length;
            word.to_mut().push_str(&self.text[ahead.at..self.at]);
        }
    }

    /// The digits of an instance's name.
    #[inline]
    pub(super) fn name(&mut self) -> Option<u64> {
        self.word(|byte| byte.is_ascii_digit()).parse().ok()
    }

    /// Where the character here ends.
    pub(super) fn character_end(&self) -> usize {
        self.at + self.text[self.at..].chars().next().map_or(0, char::len_utf8)
    }
}

/// Whether `word` is a real, or `None` if it is no number at all.
#[inline]
pub(super) fn is_real(word: &str) -> Option<bool> {
    fn unsigned(bytes: &[u8]) -> &[u8] {
        if let [b'+' | b'-', rest @ ..] = bytes { rest } else { bytes }
    }
    fn after_digits(bytes: &[u8]) -> &[u8] {
        &bytes[bytes.iter().take_while(|byte| byte.is_ascii_digit()).count()..]
    }
    let digits = unsigned(word.as_bytes());
    let rest = after_digits(digits);
    if rest.len() == digits.len() {
        return None;
    }
    match rest.strip_prefix(b".").map_or(rest, after_digits) {
        [] => Some(!rest.is_empty()),
        [b'E' | b'e', exponent @ ..] => {
            let exponent = unsigned(exponent);
            (!exponent.is_empty() && after_digits(exponent).is_empty()).then_some(true)
        }
        _ => None,
    }
}
