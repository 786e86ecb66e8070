//! Parses a stretch of a file. A statement reads the same in any section, so stretches can be
//! parsed side by side.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memmem};
use rustc_hash::FxHashMap;

use super::cell::{Cell, Parameter, Parameters};
use super::lexer::{Lexer, is_keyword_byte, is_line_end};
use super::parameters::{ParameterParser, Parsed};
use super::{Record, RecordForm, strings};
use crate::{DataCode, DataFinding, limits};

/// A statement that is no instance: `DATA;`, or an entity of the header.
pub(super) struct Heading {
    pub(super) keyword: String,
    pub(super) range: Range<usize>,
    /// The strings in its parameters, at any depth.
    pub(super) strings: Vec<String>,
}

#[derive(Default)]
pub(super) struct Stretch {
    pub(super) range: Range<usize>,
    /// Their `form` is an index into `forms`.
    pub(super) records: Vec<Record>,
    pub(super) forms: Vec<RecordForm>,
    pub(super) cells: Vec<Cell>,
    pub(super) headings: Vec<Heading>,
    pub(super) findings: Vec<DataFinding>,
    pub(super) is_cut_off: bool,
}

/// A form, with names still in the text.
#[derive(Clone, PartialEq, Eq, Hash)]
enum WrittenForm<'a> {
    Simple(Cow<'a, str>, usize),
    Complex(Vec<(Cow<'a, str>, usize)>),
    External,
    Unreadable,
}

struct StatementParser<'a> {
    parser: ParameterParser<'a>,
    stretch: Stretch,
    forms: FxHashMap<WrittenForm<'a>, u32>,
    /// The record being read: its name and its start.
    current: Option<(u64, usize)>,
    /// Records of edition 1 whose `&SCOPE` is open.
    scopes: Vec<(u64, usize)>,
    /// How many bytes may still be read twice while recovering.
    rereading: usize,
}

/// Reads the statements that start in `range`.
pub(super) fn parse(text: &str, range: Range<usize>) -> Stretch {
    let mut reader = StatementParser {
        parser: ParameterParser::new(Lexer::new(text, range.start)),
        stretch: Stretch::default(),
        forms: FxHashMap::default(),
        current: None,
        scopes: Vec::new(),
        rereading: 8 * text.len(),
    };
    while reader.parser.lexer.peek().is_some() && reader.parser.lexer.at < range.end {
        reader.statement_or_recover();
    }
    for (_, start) in reader.scopes {
        let message = "this &SCOPE has no ENDSCOPE".to_owned();
        reader.stretch.findings.push(DataFinding::new(DataCode::Syntax, start..start + 1, message));
    }
    reader.parser.cells.shrink_to_fit();
    reader.stretch.records.shrink_to_fit();
    let range = range.start..reader.parser.lexer.at;
    Stretch { range, cells: reader.parser.cells, ..reader.stretch }
}

impl<'a> StatementParser<'a> {
    fn statement_or_recover(&mut self) {
        let (start, first_cell) = (self.parser.lexer.at, self.parser.cells.len());
        self.current = None;
        self.parser.begin(start, first_cell);
        let form = self.statement(start, first_cell).unwrap_or_else(|fault| {
            // A stray quote swallows the records after it, so look for them from the start.
            let read = self.parser.lexer.at - start;
            let from = if read <= self.rereading { start } else { self.parser.lexer.at };
            self.rereading = self.rereading.saturating_sub(read);
            let text = self.parser.lexer.text;
            let next = next_statement(text, from + 1);
            self.parser.salvage_references(start + 1..next);
            self.parser.lexer.at = next;
            self.stretch.is_cut_off |= fault.is_cut_off && next == text.len();
            let mut finding = DataFinding::new(DataCode::Syntax, fault.range, fault.message);
            if finding.range.start >= next && next < text.len() {
                let end = start + text[start..next].trim_end().len();
                finding.range = text.floor_char_boundary(end.saturating_sub(1))..end;
                finding.message = "a `;`, a bracket or a closing quote is missing".to_owned();
            }
            finding.instance = self.current.map(|(name, _)| name);
            self.stretch.findings.push(finding);
            Some(WrittenForm::Unreadable)
        });
        match (form, self.current) {
            (Some(form), Some((name, start))) => {
                let (form, start, first_cell) =
                    (self.intern(form), start as u32, first_cell as u32);
                self.stretch.records.push(Record { name, start, first_cell, form, stretch: 0 });
            }
            _ => self.parser.cells.truncate(first_cell),
        }
    }

    fn intern(&mut self, form: WrittenForm<'a>) -> u32 {
        let forms = &mut self.stretch.forms;
        *self.forms.entry(form).or_insert_with_key(|form| {
            let part = |name: &str, count| (name.to_ascii_uppercase(), count);
            forms.push(match form {
                WrittenForm::Simple(name, count) => RecordForm::Simple(part(name, *count)),
                WrittenForm::Complex(parts) => {
                    RecordForm::Complex(parts.iter().map(|(name, n)| part(name, *n)).collect())
                }
                WrittenForm::External => RecordForm::External,
                WrittenForm::Unreadable => RecordForm::Unreadable,
            });
            forms.len() as u32 - 1
        })
    }

    fn statement(&mut self, start: usize, first_cell: usize) -> Parsed<Option<WrittenForm<'a>>> {
        match self.parser.lexer.byte() {
            Some(b'#') => {
                self.parser.lexer.at += 1;
                let name = self.parser.lexer.name();
                let name =
                    name.ok_or_else(|| self.parser.malformed(start, "an instance's name"))?;
                self.current = Some((name, start));
                self.parser.expect(b'=', "`=`")?;
                if !self.parser.lexer.eat(b'&') {
                    return self.record().map(Some);
                }
                if !self.parser.lexer.rest().starts_with(b"SCOPE") {
                    return Err(self.parser.expected("SCOPE"));
                }
                self.parser.lexer.at += "SCOPE".len();
                self.scopes.push((name, start));
                Ok(None)
            }
            // An anchor, or a value from another file. Neither is an instance.
            Some(b'<' | b'@') => self.skip_statement().map(|()| None),
            _ if self.parser.lexer.rest().starts_with(b"ENDSCOPE") && !self.scopes.is_empty() => {
                self.parser.lexer.at += "ENDSCOPE".len();
                self.current = self.scopes.pop();
                self.parser.begin(self.current.map_or(start, |(_, start)| start), first_cell);
                if self.parser.lexer.eat(b'/') {
                    let exported = memchr(b'/', self.parser.lexer.rest());
                    self.parser.lexer.at += exported.map_or(0, |length| length + 1);
                }
                self.record().map(Some)
            }
            _ => self.heading(start, first_cell).map(|()| None),
        }
    }

    fn record(&mut self) -> Parsed<WrittenForm<'a>> {
        let form = match self.parser.lexer.peek() {
            Some(b'<') => {
                self.parser.finish();
                return self.skip_statement().map(|()| WrittenForm::External);
            }
            Some(b'(') => {
                self.parser.lexer.at += 1;
                let mut parts = vec![self.part()?];
                while !self.parser.lexer.eat(b')') {
                    if parts.len() == limits::RECORD_PARTS {
                        let what = format!("`)` after {} parts, the limit", parts.len());
                        return Err(self.parser.expected(&what));
                    }
                    parts.push(self.part()?);
                }
                WrittenForm::Complex(parts)
            }
            _ => self.part().map(|(name, count)| WrittenForm::Simple(name, count))?,
        };
        self.parser.expect(b';', "`;`")?;
        self.parser.finish();
        Ok(form)
    }

    fn part(&mut self) -> Parsed<(Cow<'a, str>, usize)> {
        if !matches!(self.parser.lexer.peek(), Some(b'A'..=b'Z' | b'a'..=b'z' | b'!' | b'_')) {
            return Err(self.parser.expected("the name of an entity"));
        }
        let name = self.parser.lexer.word(|byte| is_keyword_byte(byte) || byte == b'!');
        let before = self.parser.open.len();
        self.parser.bracketed(0)?;
        Ok((name, self.parser.open.len() - before))
    }

    fn heading(&mut self, start: usize, first_cell: usize) -> Parsed<()> {
        let lexer = &mut self.parser.lexer;
        if lexer.rest().starts_with(b"SIGNATURE")
            && let Some(length) = memmem::find(lexer.rest(), b"ENDSEC")
        {
            lexer.at += length + "ENDSEC".len();
            return self.parser.expect(b';', "`;`");
        }
        let keyword = lexer.word(|byte| is_keyword_byte(byte) || byte == b'-' || byte == b'!');
        if keyword.is_empty() {
            return Err(self.parser.expected("a record such as `#1=NAME(…);`"));
        }
        let (keyword, range) = (keyword.to_ascii_uppercase(), start..lexer.at);
        // Noted even if the rest is faulty, so that it is not missed and a schema is still named.
        let first_string = lexer.rest().iter().take(200).position(|&byte| byte == b'\'');
        let first_string = first_string.and_then(|quote| {
            let inside = &lexer.text[lexer.at + quote + 1..];
            Some(inside[..inside.bytes().take(200).position(|byte| byte == b'\'')?].to_owned())
        });
        let strings = Vec::from_iter(first_string);
        self.stretch.headings.push(Heading { keyword, range, strings });
        if lexer.peek() == Some(b'(') {
            self.parser.bracketed(0)?;
        }
        self.parser.finish();
        let cells = &self.parser.cells[first_cell..];
        let all = Parameters::at(&self.parser.lexer.text[start..], cells, cells[0].payload());
        if let Some(heading) = self.stretch.headings.last_mut() {
            heading.strings.clear();
            collect_strings(all, &mut heading.strings);
        }
        self.parser.expect(b';', "`;`")
    }

    fn skip_statement(&mut self) -> Parsed<()> {
        let lexer = &mut self.parser.lexer;
        while let Some(byte) = lexer.peek() {
            let inside = match byte {
                b';' => break,
                b'<' => memchr(b'>', lexer.rest()),
                b'\'' => strings::length(&lexer.text[lexer.at + 1..]).map(|length| length + 1),
                b'/' if lexer.rest().starts_with(b"/*") => break,
                _ => Some(lexer.character_end() - lexer.at - 1),
            };
            lexer.at = inside.map_or(lexer.text.len(), |inside| lexer.at + inside + 1);
        }
        self.parser.expect(b';', "`;`")
    }
}

fn collect_strings(parameters: Parameters<'_>, strings: &mut Vec<String>) {
    for parameter in parameters.iter() {
        match parameter {
            Parameter::String(token) => strings.push(token.string().into_owned()),
            Parameter::List(inner) => collect_strings(inner, strings),
            _ => {}
        }
    }
}

/// The next place that looks like the start of a statement, without regard to strings.
pub(super) fn next_statement(text: &str, from: usize) -> usize {
    const KEYWORDS: [&str; 6] =
        ["ENDSEC", "END-ISO", "FILE_SCHEMA", "FILE_NAME", "FILE_DESCRIPTION", "DATA;"];
    let bytes = text.as_bytes();
    let is_first = |at: usize| {
        let before = bytes[..at].iter().rev().find(|byte| !matches!(byte, b' ' | b'\t'));
        before.is_none_or(|&byte| is_line_end(byte) || byte == b';' || byte == b'/')
    };
    let starts_record = |at: usize| {
        let digits = bytes[at + 1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        digits > 0 && bytes[at + 1 + digits..].trim_ascii_start().starts_with(b"=")
    };
    let starts_statement = |at: usize| match bytes[at] {
        b'#' => starts_record(at),
        b'D'..=b'F' => KEYWORDS.iter().any(|word| bytes[at..].starts_with(word.as_bytes())),
        _ => false,
    };
    (from..bytes.len()).find(|&at| starts_statement(at) && is_first(at)).unwrap_or(bytes.len())
}
