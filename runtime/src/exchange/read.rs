//! Reads a file in stretches on all cores, and joins them.

use memchr::memmem;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cell::{Cell, Tag};
use super::lexer::Lexer;
use super::statements::{self, Stretch};
use super::{Exchange, Instance, Record, RecordForm, saved, sections};
use crate::{DataCode, DataFinding, limits};

const STRETCH_SIZE: usize = 256 << 10;

/// From the number in a name to its first record.
#[derive(Default)]
pub(super) struct Names {
    /// Most files number their records closely.
    dense: Vec<u32>,
    sparse: FxHashMap<u64, u32>,
}

impl Names {
    #[inline]
    pub(super) fn get(&self, name: u64) -> Option<Instance> {
        let index = self.dense.get(name as usize).or_else(|| self.sparse.get(&name))?;
        (*index != u32::MAX).then_some(Instance(*index))
    }

    fn entry(&mut self, name: u64) -> &mut u32 {
        match self.dense.get_mut(name as usize) {
            Some(index) => index,
            None => self.sparse.entry(name).or_insert(u32::MAX),
        }
    }
}

impl Exchange {
    /// Never fails: what cannot be read is among the [`findings`](Exchange::findings).
    pub fn read(text: String) -> Exchange {
        Exchange::read_in_stretches(text, STRETCH_SIZE)
    }

    /// As [`Exchange::read`], whatever the `size` of the stretches.
    pub fn read_in_stretches(text: String, size: usize) -> Exchange {
        let mut exchange = Exchange::default();
        if text.len() > limits::FILE_SIZE {
            let message = saved::UnpackError::TooLarge(limits::FILE_SIZE).to_string();
            return Exchange::unreadable(message);
        }
        let Some((start, has_stray_lines)) = saved::start_of(&text) else {
            let message = "not an exchange file: it does not start with `ISO-10303-21;`";
            return Exchange { text, ..Exchange::unreadable(message.to_owned()) };
        };
        if has_stray_lines {
            let message = "nothing but comments may come before `ISO-10303-21;`".to_owned();
            exchange.findings.push(DataFinding::new(
                DataCode::Syntax,
                0..text[..start].trim_end().len(),
                message,
            ));
        }
        let mut stretches = stretches(&text, start, size);
        let headings: Vec<_> = stretches.iter_mut().flat_map(|s| s.headings.drain(..)).collect();
        let first_record = stretches.iter().find_map(|stretch| {
            let is_external = |form: u32| stretch.forms[form as usize] == RecordForm::External;
            let record = stretch.records.iter().find(|record| !is_external(record.form))?;
            Some(record.start as usize..record.start as usize + 1)
        });
        let outline = sections::outline(&headings, first_record);
        let is_reported = stretches.iter().any(|stretch| stretch.is_cut_off);
        exchange.join(stretches);
        exchange.text = text;
        if let Some(end) = outline.end {
            exchange.findings.retain(|finding| finding.range.start <= end);
            exchange.records.retain(|record| (record.start as usize) < end);
        } else if !is_reported {
            let end = exchange.text.trim_end().len();
            let message = "the file ends before `END-ISO-10303-21;`".to_owned();
            exchange.findings.push(DataFinding::new(DataCode::Syntax, end..end, message));
        }
        exchange.findings.extend(outline.findings);
        exchange.header = 0..outline.header.end.min(exchange.text.len());
        (exchange.schemas, exchange.schema_range) = (outline.schemas, outline.schema_range);
        exchange.resolve();
        let has_loose_ends = || exchange.cells.iter().flatten().any(|it| it.tag() == Tag::Name);
        exchange.lacks_records = outline.end.is_none()
            && outline.ends_inside_section
            && (exchange.is_empty() || has_loose_ends());
        exchange.findings.sort_by_key(|finding| finding.range.start);
        exchange.findings.dedup_by_key(|finding| finding.range.start);
        exchange
    }

    /// A file of which nothing could be read.
    pub fn unreadable(why: String) -> Exchange {
        let findings = vec![DataFinding::new(DataCode::Syntax, 0..0, why)];
        Exchange { findings, lacks_records: true, ..Exchange::default() }
    }

    fn join(&mut self, stretches: Vec<Stretch>) {
        let mut known: FxHashMap<RecordForm, u32> = FxHashMap::default();
        self.records.reserve_exact(stretches.iter().map(|stretch| stretch.records.len()).sum());
        for (index, stretch) in stretches.into_iter().enumerate() {
            let intern = |form| {
                *known.entry(form).or_insert_with_key(|form| {
                    self.forms.push(form.clone());
                    self.forms.len() as u32 - 1
                })
            };
            let forms: Vec<u32> = stretch.forms.into_iter().map(intern).collect();
            self.records.extend(stretch.records.into_iter().map(|record| Record {
                form: forms[record.form as usize],
                stretch: index as u32,
                ..record
            }));
            self.cells.push(stretch.cells);
            self.findings.extend(stretch.findings);
        }
        self.records.truncate(Cell::MAX_PAYLOAD);
    }

    fn resolve(&mut self) {
        // The record that owns a scope is read after those inside it.
        let as_read = (!self.records.is_sorted_by_key(|record| record.start)).then(|| {
            let as_read = self.records.clone();
            self.records.sort_by_key(|record| record.start);
            as_read
        });
        let highest = self.records.iter().map(|record| record.name).max().unwrap_or(0);
        self.names.dense = vec![u32::MAX; highest.min(4 * self.records.len() as u64) as usize + 1];
        let mut repeats = Vec::new();
        for (index, record) in self.records.iter().enumerate() {
            match self.names.entry(record.name) {
                entry @ &mut u32::MAX => *entry = index as u32,
                _ => repeats.push(Instance(index as u32)),
            }
        }
        let (text, names) = (&self.text, &self.names);
        let records = as_read.as_ref().unwrap_or(&self.records);
        self.cells.par_iter_mut().enumerate().for_each(|(stretch, cells)| {
            let first = records.partition_point(|record| (record.stretch as usize) < stretch);
            let own = records[first..].iter().take_while(|r| r.stretch as usize == stretch);
            let mut end = cells.len();
            for record in records[first..][..own.count()].iter().rev() {
                let own = &mut cells[record.first_cell as usize..end];
                end = record.first_cell as usize;
                for cell in own.iter_mut().filter(|cell| cell.tag() == Tag::Name) {
                    let at = record.start as usize + cell.payload();
                    let name = text.is_char_boundary(at).then(|| Lexer::new(text, at).name());
                    if let Some(found) = name.flatten().and_then(|name| names.get(name)) {
                        *cell = Cell::new(Tag::Reference, found.index());
                    }
                }
            }
        });
        if !repeats.is_empty() {
            self.forms.push(RecordForm::Unreadable);
        }
        for repeat in repeats {
            self.records[repeat.index()].form = self.forms.len() as u32 - 1;
            let message = format!("#{} is defined twice; the first is kept", self.name(repeat));
            self.findings.push(self.finding(DataCode::Syntax, repeat, message));
        }
    }
}

/// A guess at where a statement starts may be inside a string or a comment. The stretch before it
/// then ends elsewhere, and that part is read again.
fn stretches(text: &str, start: usize, size: usize) -> Vec<Stretch> {
    let mut starts = vec![start];
    let has_scopes = memmem::find(text.as_bytes(), b"&SCOPE").is_some();
    while let Some(&last) = starts.last().filter(|&&last| last < text.len()) {
        let from = if has_scopes { text.len() } else { last.saturating_add(size.max(1)) };
        starts.push(statements::next_statement(text, from));
    }
    let guessed: Vec<_> =
        starts.par_windows(2).map(|pair| statements::parse(text, pair[0]..pair[1])).collect();
    let mut at = starts[0];
    let mut stretches = Vec::new();
    for (guess, &end) in guessed.into_iter().zip(&starts[1..]) {
        if at < end {
            let stretch =
                if guess.range.start == at { guess } else { statements::parse(text, at..end) };
            at = stretch.range.end;
            stretches.push(stretch);
        }
    }
    stretches
}
