//! An ISO 10303-21 file, read without its schema.

mod cell;
mod lexer;
mod locate;
mod parameters;
mod read;
mod saved;
mod sections;
mod statements;
mod strings;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use cell::{Parameter, Parameters, Token};
pub use locate::RecordRanges;
pub use saved::{EXTENSIONS, UnpackError, is_archive, is_exchange_text, unpack};

use crate::{DataCode, DataFinding};

/// A record, by its place in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instance(pub(crate) u32);

impl Instance {
    /// Below [`Exchange::len`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What records have in common: each part's name in upper case, and its number of parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RecordForm {
    Simple((String, usize)),
    Complex(Vec<(String, usize)>),
    /// Named in the REFERENCE section: another file has it.
    External,
    /// Its parameters are the references that it seems to make.
    Unreadable,
}

impl RecordForm {
    pub fn parts(&self) -> &[(String, usize)] {
        match self {
            RecordForm::Simple(part) => std::slice::from_ref(part),
            RecordForm::Complex(parts) => parts,
            RecordForm::External | RecordForm::Unreadable => &[],
        }
    }
}

#[derive(Clone, Copy)]
struct Record {
    name: u64,
    start: u32,
    stretch: u32,
    first_cell: u32,
    form: u32,
}

#[derive(Default)]
pub struct Exchange {
    text: String,
    /// In the order of the text.
    records: Vec<Record>,
    /// For each stretch.
    cells: Vec<Vec<cell::Cell>>,
    forms: Vec<RecordForm>,
    names: read::Names,
    schemas: Vec<String>,
    schema_range: Range<usize>,
    header: Range<usize>,
    lacks_records: bool,
    findings: Vec<DataFinding>,
}

impl Exchange {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The names in FILE_SCHEMA, without object identifiers.
    pub fn schemas(&self) -> &[String] {
        &self.schemas
    }

    /// Of the word FILE_SCHEMA. Findings about the whole file are put there.
    pub fn schema_range(&self) -> Range<usize> {
        self.schema_range.clone()
    }

    /// All that comes before the first DATA section.
    pub fn header_range(&self) -> Range<usize> {
        self.header.clone()
    }

    /// Whether it is cut off before records that it refers to, or before its first.
    pub fn lacks_records(&self) -> bool {
        self.lacks_records
    }

    /// The faults of syntax.
    pub fn findings(&self) -> &[DataFinding] {
        &self.findings
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    pub fn instances(&self) -> impl ExactSizeIterator<Item = Instance> + use<> {
        (0..self.records.len() as u32).map(Instance)
    }

    /// The 12 of `#12`.
    pub fn name(&self, instance: Instance) -> u64 {
        self.records[instance.index()].name
    }

    pub fn named(&self, name: u64) -> Option<Instance> {
        self.names.get(name)
    }

    /// The distinct forms of the records.
    pub fn forms(&self) -> &[RecordForm] {
        &self.forms
    }

    pub fn form(&self, instance: Instance) -> &RecordForm {
        &self.forms[self.form_index(instance)]
    }

    #[inline]
    pub(crate) fn form_index(&self, instance: Instance) -> usize {
        self.records[instance.index()].form as usize
    }

    #[inline]
    pub fn parameters(&self, instance: Instance) -> Parameters<'_> {
        let record = &self.records[instance.index()];
        let cells = &self.cells[record.stretch as usize][record.first_cell as usize..];
        Parameters::at(&self.text[record.start as usize..], cells, cells[0].payload())
    }

    /// About how many values the file holds.
    pub(crate) fn value_count(&self) -> usize {
        self.cells.iter().map(Vec::len).sum()
    }

    pub(crate) fn finding(&self, code: DataCode, at: Instance, message: String) -> DataFinding {
        let finding = DataFinding::new(code, self.name_range(at), message);
        DataFinding { instance: Some(self.name(at)), ..finding }
    }
}
