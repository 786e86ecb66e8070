//! Interned names.

use std::fmt;

use express_syntax::express::{Token, Word, latin_lookalike};

/// A name without its case. It has no order, since its number depends on thread timing.
#[derive(Clone, Copy, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Name(u32);

/// A name as it was written.
#[derive(Clone, Copy, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Ident {
    pub name: Name,
    spelling: u32,
}

impl Name {
    pub fn new(text: &str) -> Name {
        Name(Word::folded(text))
    }

    #[inline]
    pub fn of(token: Token<'_>) -> Name {
        Ident::of(token).name
    }

    /// For tables by name. Their order means nothing.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn at(index: usize) -> Name {
        Name(index as u32)
    }

    /// In lower case.
    pub fn as_str(self) -> &'static str {
        Word::text(self.0)
    }
}

impl Ident {
    pub fn new(text: &str) -> Ident {
        Ident::numbered(Word::new(text))
    }

    fn numbered(word: Word) -> Ident {
        Ident { name: Name(word.folded), spelling: word.spelling }
    }

    #[inline]
    pub fn of(token: Token<'_>) -> Ident {
        token.word().map_or_else(|| Ident::as_latin(token.text()), Ident::numbered)
    }

    /// The lexer has reported any letter that only looks Latin, so here it counts as Latin.
    fn as_latin(text: &str) -> Ident {
        let latin = || text.chars().map(|c| latin_lookalike(c).unwrap_or(c)).collect::<String>();
        if text.is_ascii() { Ident::new(text) } else { Ident::new(&latin()) }
    }

    pub fn as_str(self) -> &'static str {
        Word::text(self.spelling)
    }
}

macro_rules! print_as_text {
    ($($format:ident for $ty:ty),*) => {$(
        impl fmt::$format for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }
    )*};
}

print_as_text!(Display for Name, Debug for Name, Display for Ident, Debug for Ident);
