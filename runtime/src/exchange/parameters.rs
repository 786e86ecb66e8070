//! Parses the parameters of one record into cells.

use std::ops::Range;

use super::cell::{Cell, Tag};
use super::lexer::{Lexer, is_keyword_byte, is_number_byte, is_real};
use super::strings;
use crate::finding::shortened;
use crate::limits;

pub(super) struct Unreadable {
    pub(super) range: Range<usize>,
    pub(super) message: String,
    /// The text ended before the statement did.
    pub(super) is_cut_off: bool,
}

pub(super) type Parsed<T> = Result<T, Box<Unreadable>>;

pub(super) struct ParameterParser<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(super) cells: Vec<Cell>,
    /// The elements of the lists that are still open.
    pub(super) open: Vec<Cell>,
    /// Where the record starts in the text, and in `cells`.
    start: usize,
    first_cell: usize,
}

impl<'a> ParameterParser<'a> {
    pub(super) fn new(lexer: Lexer<'a>) -> Self {
        ParameterParser { lexer, cells: Vec::new(), open: Vec::new(), start: 0, first_cell: 0 }
    }

    /// Starts a record, or starts it again. Its first cell will lead to its parameters.
    pub(super) fn begin(&mut self, start: usize, first_cell: usize) {
        (self.start, self.first_cell) = (start, first_cell);
        self.open.clear();
        self.cells.truncate(first_cell);
        self.cells.push(Cell::plain(0));
    }

    pub(super) fn finish(&mut self) {
        self.cells[self.first_cell] = Cell::plain(self.close(0).payload());
    }

    fn close(&mut self, first: usize) -> Cell {
        let list = Cell::new(Tag::List, self.cells.len() - self.first_cell);
        self.cells.push(Cell::plain(self.open.len() - first));
        self.cells.extend_from_slice(&self.open[first..]);
        self.open.truncate(first);
        list
    }

    #[cold]
    pub(super) fn fault(&self, range: Range<usize>, message: String) -> Box<Unreadable> {
        Box::new(Unreadable { range, message, is_cut_off: self.lexer.byte().is_none() })
    }

    #[cold]
    pub(super) fn expected(&mut self, what: &str) -> Box<Unreadable> {
        let (before, next) = (self.lexer.at, self.lexer.peek());
        let at = self.lexer.at;
        if next.is_none() {
            return self.fault(before..before, format!("expected {what}, but the file ends here"));
        }
        if self.lexer.rest().starts_with(b"/*") {
            self.lexer.at = self.lexer.text.len();
            return self.fault(at..at + 2, "this comment has no end".to_owned());
        }
        let end = self.lexer.character_end();
        let found = self.lexer.text[at..end].escape_debug().to_string().replace("\\'", "'");
        self.fault(at..end, format!("expected {what}, found `{found}`"))
    }

    #[inline]
    pub(super) fn expect(&mut self, byte: u8, what: &str) -> Parsed<()> {
        if self.lexer.eat(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Adds what is between a pair of brackets to `open`.
    pub(super) fn bracketed(&mut self, depth: usize) -> Parsed<()> {
        self.expect(b'(', "`(`")?;
        if self.lexer.eat(b')') {
            return Ok(());
        }
        loop {
            let cell = self.parameter(depth)?;
            self.open.push(cell);
            if !self.lexer.eat(b',') {
                return self.expect(b')', "`,` or `)`");
            }
        }
    }

    fn parameter(&mut self, depth: usize) -> Parsed<Cell> {
        let first = self.lexer.peek();
        let at = self.lexer.at;
        let offset = at - self.start;
        if depth > limits::VALUE_NESTING || offset > limits::RECORD_SIZE {
            return Err(self.past_limit(depth));
        }
        let marked = |tag| Ok(Cell::new(tag, offset + 1));
        match first.unwrap_or(0) {
            byte @ (b'$' | b'*') => {
                self.lexer.at += 1;
                Ok(Cell::new(if byte == b'$' { Tag::Unset } else { Tag::Omitted }, 0))
            }
            byte @ (b'#' | b'@') => {
                self.lexer.at += 1;
                let word = self.lexer.word(is_keyword_byte);
                if word.starts_with(|first: char| first.is_ascii_alphabetic()) {
                    marked(Tag::Constant)
                } else if word.parse::<u64>().is_ok() {
                    marked(if byte == b'#' { Tag::Name } else { Tag::External })
                } else {
                    Err(self.malformed(at, "the name of an instance"))
                }
            }
            b'0'..=b'9' | b'+' | b'-' => match is_real(&self.lexer.word(is_number_byte)) {
                Some(true) => Ok(Cell::new(Tag::Real, offset)),
                Some(false) => Ok(Cell::new(Tag::Integer, offset)),
                None => Err(self.malformed(at, "a number")),
            },
            b'\'' => {
                let Some(length) = strings::length(&self.lexer.text[at + 1..]) else {
                    self.lexer.at = self.lexer.text.len();
                    return Err(self.fault(at..at + 1, "this string has no end".to_owned()));
                };
                self.lexer.at += length + 2;
                marked(Tag::String)
            }
            b'.' => {
                let starts = |word: &str| word.starts_with(|first: char| !first.is_ascii_digit());
                self.quoted(b'.', starts, "an enumeration item")?;
                marked(Tag::Enumeration)
            }
            b'"' => {
                let is_binary = |word: &str| {
                    word.starts_with(['0', '1', '2', '3'])
                        && word.bytes().all(|digit| digit.is_ascii_hexdigit())
                };
                self.quoted(b'"', is_binary, "a binary")?;
                marked(Tag::Binary)
            }
            b'(' => {
                let first = self.open.len();
                self.bracketed(depth + 1)?;
                Ok(self.close(first))
            }
            byte if byte == b'!' || is_keyword_byte(byte) => {
                self.lexer.at += usize::from(byte == b'!');
                self.lexer.word(is_keyword_byte);
                if self.lexer.clone().peek() != Some(b'(') {
                    return Err(self.malformed(at, "a value"));
                }
                self.lexer.eat(b'(');
                let value = self.parameter(depth + 1)?;
                self.expect(b')', "`)`")?;
                let typed = Cell::new(Tag::Typed, self.cells.len() - self.first_cell);
                self.cells.extend([Cell::plain(offset), value]);
                Ok(typed)
            }
            _ => Err(self.expected("a value")),
        }
    }

    fn quoted(&mut self, mark: u8, is_valid: impl Fn(&str) -> bool, what: &str) -> Parsed<()> {
        let at = self.lexer.at;
        self.lexer.at += 1;
        let word = self.lexer.word(is_keyword_byte);
        self.lexer.skip_line_ends();
        if !is_valid(&word) || self.lexer.byte() != Some(mark) {
            return Err(self.malformed(at, what));
        }
        self.lexer.at += 1;
        Ok(())
    }

    #[cold]
    pub(super) fn malformed(&self, start: usize, what: &str) -> Box<Unreadable> {
        let written = shortened(self.lexer.text[start..self.lexer.at].trim_end(), 40);
        self.fault(start..self.lexer.at, format!("`{written}` is not {what}"))
    }

    #[cold]
    fn past_limit(&self, depth: usize) -> Box<Unreadable> {
        let message = if depth > limits::VALUE_NESTING {
            format!("values are nested more than {} deep, the limit", limits::VALUE_NESTING)
        } else {
            format!("the record is over {} MiB, the limit", limits::RECORD_SIZE >> 20)
        };
        self.fault(self.lexer.at..self.lexer.character_end(), message)
    }

    /// Makes the record a list of the names that its text seems to mention.
    pub(super) fn salvage_references(&mut self, text: Range<usize>) {
        self.begin(self.start, self.first_cell);
        let end = text.end.min(self.start + limits::RECORD_SIZE).max(text.start);
        let bytes = self.lexer.text.as_bytes();
        for mark in memchr::memchr_iter(b'#', &bytes[text.start..end]) {
            self.open.push(Cell::new(Tag::Name, text.start + mark + 1 - self.start));
        }
        self.finish();
    }
}
