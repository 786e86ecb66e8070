//! Where things are in the text. Nothing is stored for this: a record is scanned when asked about.

use std::ops::Range;

use super::lexer::{Lexer, is_keyword_byte, is_number_byte};
use super::{Exchange, Instance, strings};

/// The places of a record's pieces. It serves for a record that could not be read, too.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RecordRanges {
    /// From `#` to `;`.
    pub whole: Range<usize>,
    /// The entity's name, or that of each part.
    pub entities: Vec<Range<usize>>,
    /// The parameters through all parts, as in [`Exchange::parameters`].
    pub parameters: Vec<Range<usize>>,
    /// The type names of typed parameters.
    pub types: Vec<Range<usize>>,
    /// Each `#12` after the `=`, with its number.
    pub references: Vec<(Range<usize>, u64)>,
}

impl Exchange {
    /// Of `#12` where it is defined.
    pub fn name_range(&self, instance: Instance) -> Range<usize> {
        let start = self.records[instance.index()].start as usize;
        let mut lexer = Lexer::new(&self.text, start + 1);
        lexer.name();
        start..lexer.at
    }

    /// The last record that starts at or before `offset`.
    pub fn instance_at(&self, offset: usize) -> Option<Instance> {
        let after = self.records.partition_point(|record| record.start as usize <= offset);
        after.checked_sub(1).map(|index| Instance(index as u32))
    }

    pub fn ranges(&self, instance: Instance) -> RecordRanges {
        let name = self.name_range(instance);
        let next = self.records.get(instance.index() + 1);
        let text = &self.text[..next.map_or(self.text.len(), |next| next.start as usize)];
        let mut lexer = Lexer::new(text, name.end.min(text.len()));
        lexer.eat(b'=');
        let outer = usize::from(lexer.peek() == Some(b'('));
        let mut found = RecordRanges { whole: name, ..RecordRanges::default() };
        let (mut depth, mut parameter) = (0, None::<Range<usize>>);
        while let Some(byte) = lexer.peek() {
            let start = lexer.at;
            lexer.at = lexer.character_end();
            match byte {
                b'\'' => {
                    let length = strings::length(&text[lexer.at..]);
                    lexer.at = length.map_or(text.len(), |length| lexer.at + length + 1);
                }
                b'/' if lexer.byte() == Some(b'*') => break,
                b'#' => found.references.extend(lexer.name().map(|name| (start..lexer.at, name))),
                b'.' | b'"' => drop(lexer.word(is_keyword_byte)),
                b'0'..=b'9' => drop(lexer.word(is_number_byte)),
                _ if is_keyword_byte(byte) || byte == b'!' => {
                    lexer.word(is_keyword_byte);
                    let names = if depth <= outer { &mut found.entities } else { &mut found.types };
                    names.push(start..lexer.at);
                }
                _ => {}
            }
            found.whole.end = lexer.at;
            match byte {
                b';' => break,
                b',' | b')' if depth == outer + 1 => found.parameters.extend(parameter.take()),
                _ if depth > outer => parameter.get_or_insert(start..start).end = lexer.at,
                _ => {}
            }
            depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        }
        found.parameters.extend(parameter);
        found
    }

    /// Each comment, with its marks.
    pub fn comments(&self) -> Vec<Range<usize>> {
        let mut comments = Vec::new();
        let mut lexer = Lexer::new(&self.text, 0);
        while let Some(skipped) = memchr::memchr2(b'\'', b'/', lexer.rest()) {
            let start = lexer.at + skipped;
            lexer.at = start;
            if lexer.skip_comment() {
                comments.push(start..lexer.at);
            } else if lexer.rest().starts_with(b"/*") {
                break;
            } else if lexer.byte() == Some(b'\'') {
                // A string that runs into the next record lacks its closing quote.
                let next = self.records.partition_point(|record| record.start as usize <= start);
                let end = self.records.get(next).map_or(self.text.len(), |r| r.start as usize);
                lexer.at += 1 + strings::length(&self.text[start + 1..end]).map_or(0, |n| n + 1);
            } else {
                lexer.at += 1;
            }
        }
        comments
    }
}
