//! The values of literals. The lexer has reported those that are malformed.

use express_syntax::express::{Kind, Token};

use super::Lowering;
use crate::body::{Literal, TextId};

/// Each character of an encoded string has this many hexadecimal digits.
const DIGITS: usize = 8;

impl Lowering<'_> {
    pub(super) fn literal(&mut self, token: Option<Token<'_>>) -> Literal {
        let Some((kind, text)) = token.map(|it| (it.kind(), it.text())) else {
            return Literal::Indeterminate;
        };
        match kind {
            Kind::IntegerLiteral => match text.parse() {
                Ok(value) => Literal::Integer(value),
                Err(_) => Literal::HugeInteger(self.store(text)),
            },
            Kind::RealLiteral => Literal::Real(text.parse().unwrap_or_default()),
            Kind::StringLiteral
                if memchr::memchr(b'\'', between_quotes(text).as_bytes()).is_some() =>
            {
                Literal::String(self.store(&between_quotes(text).replace("''", "'")))
            }
            Kind::StringLiteral => Literal::String(self.store(between_quotes(text))),
            Kind::EncodedLiteral => Literal::String(self.store(&decoded(between_quotes(text)))),
            Kind::BinaryLiteral => Literal::Binary(self.store(text.trim_start_matches('%'))),
            Kind::TrueKw => Literal::Logical(Some(true)),
            Kind::FalseKw => Literal::Logical(Some(false)),
            Kind::UnknownKw => Literal::Logical(None),
            _ => Literal::Indeterminate,
        }
    }

    fn store(&mut self, text: &str) -> TextId {
        let start = self.body.text.len();
        self.body.text.push_str(text);
        TextId::new(start, self.body.text.len())
    }
}

fn between_quotes(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

fn decoded(digits: &str) -> String {
    let character =
        |group: &[u8]| char::from_u32(u32::from_str_radix(str::from_utf8(group).ok()?, 16).ok()?);
    let groups = digits.as_bytes().chunks(DIGITS);
    groups.map(|group| character(group).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
