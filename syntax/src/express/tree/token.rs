//! A token, in either form of the tree.

use std::fmt;

use rowan::{TextRange, TextSize};

use super::tape::{Event, Tape};
use crate::express::{Kind, Word};

#[derive(Clone, Copy)]
pub struct Token<'a>(Data<'a>);

/// The shared fields are repeated so that the tag fits beside them.
#[derive(Clone, Copy)]
enum Data<'a> {
    /// Its text is seldom wanted, and would have to come from memory.
    Taped {
        kind: Kind,
        start: TextSize,
        tape: &'a Tape,
        event: &'a Event,
    },
    Text {
        kind: Kind,
        start: TextSize,
        text: &'a str,
    },
}

impl<'a> Token<'a> {
    #[inline]
    pub(super) fn new(kind: Kind, start: TextSize, text: &'a str) -> Token<'a> {
        Token(Data::Text { kind, start, text })
    }

    #[inline]
    pub(super) fn taped(
        kind: Kind,
        tape: &'a Tape,
        event: &'a Event,
        start: TextSize,
    ) -> Token<'a> {
        Token(Data::Taped { kind, start, tape, event })
    }

    #[inline]
    pub fn kind(self) -> Kind {
        let (Data::Taped { kind, .. } | Data::Text { kind, .. }) = self.0;
        kind
    }

    #[inline]
    pub fn text(self) -> &'a str {
        match self.0 {
            Data::Taped { tape, event, .. } => {
                tape.text.get(event.start as usize..event.end as usize).unwrap_or_default()
            }
            Data::Text { text, .. } => text,
        }
    }

    #[inline]
    pub fn range(self) -> TextRange {
        match self.0 {
            Data::Taped { start, event, .. } => {
                TextRange::at(start, (event.end - event.start).into())
            }
            Data::Text { start, text, .. } => TextRange::at(start, (text.len() as u32).into()),
        }
    }

    /// The numbers of a name, if the parser has looked them up.
    #[doc(hidden)]
    #[inline]
    pub fn word(self) -> Option<Word> {
        if let Data::Taped { event, .. } = self.0 { event.word() } else { None }
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?} {:?}", self.kind(), self.range(), self.text())
    }
}
