//! A parameter in four bytes. Numbers, strings and names stay in the text until they are read.

use std::borrow::Cow;

use super::lexer::{Lexer, is_keyword_byte, is_number_byte};
use super::{Instance, strings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    Unset,
    Omitted,
    // The payload of these is an offset from the start of the record.
    Integer,
    Real,
    String,
    Binary,
    Enumeration,
    Constant,
    /// A reference that has not been found.
    Name,
    /// `@12`, which another file defines.
    External,
    /// The payload is an instance.
    Reference,
    /// The payload is the index of a length, which the elements follow.
    List,
    /// The payload is the index of a keyword's offset, which the value follows.
    Typed,
}

const TAGS: [Tag; 13] = [
    Tag::Unset,
    Tag::Omitted,
    Tag::Integer,
    Tag::Real,
    Tag::String,
    Tag::Binary,
    Tag::Enumeration,
    Tag::Constant,
    Tag::Name,
    Tag::External,
    Tag::Reference,
    Tag::List,
    Tag::Typed,
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell(u32);

impl Cell {
    pub(super) const MAX_PAYLOAD: usize = (1 << 28) - 1;

    pub(super) fn new(tag: Tag, payload: usize) -> Cell {
        Cell((payload as u32) << 4 | tag as u32)
    }

    /// A length or an offset, which is no parameter.
    pub(super) fn plain(payload: usize) -> Cell {
        Cell::new(Tag::Unset, payload)
    }

    pub(super) fn tag(self) -> Tag {
        TAGS[(self.0 & 15) as usize]
    }

    pub(super) fn payload(self) -> usize {
        (self.0 >> 4) as usize
    }
}

/// One parameter of a record, as it was written.
#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    /// `$`
    Unset,
    /// `*`
    Omitted,
    Integer(Token<'a>),
    Real(Token<'a>),
    String(Token<'a>),
    Binary(Token<'a>),
    Enumeration(Token<'a>),
    /// `#PI` or `@PI`: a constant of the schema.
    Constant(Token<'a>),
    Reference(Instance),
    /// A reference to no record.
    Dangling(Token<'a>),
    /// A value that another file defines.
    External,
    List(Parameters<'a>),
    /// The type's name, and a list of the one value.
    Typed(Token<'a>, Parameters<'a>),
}

/// The text from just after a token's opening mark, if it has one.
#[derive(Clone, Copy)]
pub struct Token<'a>(&'a str);

impl<'a> Token<'a> {
    pub fn word(self) -> Cow<'a, str> {
        Lexer::new(self.0, 0).word(is_keyword_byte)
    }

    pub fn digits(self) -> Cow<'a, str> {
        Lexer::new(self.0, 0).word(is_number_byte)
    }

    /// `None` if it does not fit 64 bits.
    pub fn integer(self) -> Option<i64> {
        self.digits().parse().ok()
    }

    /// `None` if it is too large for a double.
    pub fn real(self) -> Option<f64> {
        self.digits().parse().ok().filter(|real: &f64| real.is_finite())
    }

    pub fn string(self) -> Cow<'a, str> {
        strings::decode(&self.0[..strings::length(self.0).unwrap_or(0)])
    }

    /// A binary's bits, as `0` and `1`.
    pub fn bits(self) -> String {
        let word = self.word();
        let mut digits = word.chars().filter_map(|digit| digit.to_digit(16));
        let unused = digits.next().unwrap_or(0) as usize;
        let bits = digits.flat_map(|digit| (0..4).rev().map(move |bit| digit >> bit & 1));
        bits.skip(unused).map(|bit| if bit == 1 { '1' } else { '0' }).collect()
    }
}

/// The parameters of a record, through all its parts, or the elements of a list.
#[derive(Clone, Copy)]
pub struct Parameters<'a> {
    /// From the start of the record, like `cells`.
    pub(super) text: &'a str,
    pub(super) cells: &'a [Cell],
    pub(super) own: &'a [Cell],
}

impl<'a> Parameters<'a> {
    pub(super) fn at(text: &'a str, cells: &'a [Cell], index: usize) -> Parameters<'a> {
        Parameters { text, cells, own: &cells[index + 1..][..cells[index].payload()] }
    }

    pub fn len(self) -> usize {
        self.own.len()
    }

    pub fn is_empty(self) -> bool {
        self.own.is_empty()
    }

    /// Past the end it is unset.
    pub fn get(self, index: usize) -> Parameter<'a> {
        self.own.get(index).map_or(Parameter::Unset, |&cell| self.read(cell))
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Parameter<'a>> {
        self.own.iter().map(move |&cell| self.read(cell))
    }

    #[inline]
    fn read(self, cell: Cell) -> Parameter<'a> {
        let token = |cell: Cell| Token(&self.text[cell.payload()..]);
        let index = cell.payload();
        match cell.tag() {
            Tag::Unset => Parameter::Unset,
            Tag::Omitted => Parameter::Omitted,
            Tag::Integer => Parameter::Integer(token(cell)),
            Tag::Real => Parameter::Real(token(cell)),
            Tag::String => Parameter::String(token(cell)),
            Tag::Binary => Parameter::Binary(token(cell)),
            Tag::Enumeration => Parameter::Enumeration(token(cell)),
            Tag::Constant => Parameter::Constant(token(cell)),
            Tag::Name => Parameter::Dangling(token(cell)),
            Tag::External => Parameter::External,
            Tag::Reference => Parameter::Reference(Instance(index as u32)),
            Tag::List => Parameter::List(Parameters::at(self.text, self.cells, index)),
            Tag::Typed => {
                let value = Parameters { own: &self.cells[index + 1..index + 2], ..self };
                Parameter::Typed(token(self.cells[index]), value)
            }
        }
    }
}

impl Parameter<'_> {
    /// Visits each instance that this refers to, at any depth.
    pub fn for_each_reference(self, visit: &mut impl FnMut(Instance)) {
        match self {
            Parameter::Reference(instance) => visit(instance),
            Parameter::List(inner) | Parameter::Typed(_, inner) => {
                inner.iter().for_each(|parameter| parameter.for_each_reference(visit));
            }
            _ => {}
        }
    }
}
