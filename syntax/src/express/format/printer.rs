//! Goes through the words in order, tracks the column, and turns layout decisions into edits.

use std::ops::Range;

use super::source::{Gap, Source, Word, has_line_end, width_of};
use super::{Edit, Options, spacing};
use crate::TextRange;
use crate::express::lexer::text_range;
use crate::express::{Kind, Node, Token};

/// Keeps the output linear in the input, however deep the nesting or long a name.
const DEEPEST_INDENT: usize = 400;

/// What comes before the next word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Break {
    /// The line goes on, unless a remark ends it.
    None,
    /// A member continues on a new line.
    Wrap,
    /// The first member of a block.
    First,
    /// A further member. A blank line before it is kept.
    Next,
    /// A keyword such as WHERE or ELSE, which ends one block and begins another.
    Section,
    /// The keyword that ends a block.
    End,
    /// A part of a schema, after a blank line.
    Paragraph,
}

pub(super) struct Printer<'s, 'a> {
    pub(super) source: &'s Source<'a>,
    pub(super) step: usize,
    width: usize,
    line_end: &'static str,
    /// The index of the next word.
    pub(super) next: usize,
    /// Whether the gap before the next word has been written.
    is_settled: bool,
    /// How far the text has been read.
    offset: usize,
    column: usize,
    /// Counts line breaks, so that callers can tell whether something took several lines.
    pub(super) line: usize,
    edits: Vec<Edit>,
    /// The ranges of the statements, members and headers: what begins a line in any layout.
    members: Vec<TextRange>,
}

impl<'s, 'a> Printer<'s, 'a> {
    pub(super) fn new(source: &'s Source<'a>, options: Options) -> Printer<'s, 'a> {
        Printer {
            source,
            step: options.indent.clamp(1, DEEPEST_INDENT),
            width: options.width,
            line_end: usual_line_end(source.text),
            next: 0,
            is_settled: false,
            offset: source.body.start,
            column: 0,
            line: 0,
            edits: Vec::new(),
            members: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> (Vec<Edit>, Vec<TextRange>) {
        let source = self.source;
        let last_remarks = &source.remarks[source.words.last().map_or(0, |w| w.remarks.end)..];
        self.remarks(last_remarks, Break::Next, 0, &mut false);
        // The prose after the last listing of a standard is a remark that is never closed.
        let is_open = last_remarks.last().is_some_and(|remark| {
            remark.kind() == Kind::EmbeddedRemark
                && crate::express::lexer::lex(source.text, start(*remark))
                    .error
                    .is_some_and(|error| error.kind == crate::express::ErrorKind::Unterminated)
        });
        if !is_open {
            self.white_space(source.body.end, usize::from(self.offset > source.body.start), 0);
        }
        (self.edits, self.members)
    }

    pub(super) fn word(&self, index: usize) -> &'s Word<'a> {
        &self.source.words[index]
    }

    pub(super) fn last(&self, node: Node<'_>) -> usize {
        self.source.last(node)
    }

    /// The column at which the next word begins if the line goes on.
    pub(super) fn column(&self) -> usize {
        self.column + usize::from(!self.is_settled && self.word(self.next).is_spaced)
    }

    /// Whether a remark will end the line before the next word.
    pub(super) fn must_break(&self) -> bool {
        !self.is_settled && self.word(self.next).gap == Gap::Broken
    }

    /// Whether the words up to `last` fit on this line, with what follows them up to `end`.
    pub(super) fn fits(&self, last: usize, end: usize) -> bool {
        !self.must_break() && self.fits_at(self.column(), self.next..last + 1, end)
    }

    pub(super) fn fits_at(&self, column: usize, words: Range<usize>, end: usize) -> bool {
        let width = self.source.width(words.start, words.end - 1, end);
        width.is_some_and(|width| self.has_room(column + width))
    }

    pub(super) fn has_room(&self, columns: usize) -> bool {
        columns <= self.width
    }

    /// Writes the gap before the next word, unless an earlier call has.
    pub(super) fn gap(&mut self, kind: Break, indent: usize) {
        if std::mem::replace(&mut self.is_settled, true) {
            return;
        }
        let (source, word) = (self.source, self.word(self.next));
        if !matches!(kind, Break::None | Break::Wrap) || self.members.is_empty() {
            self.members.push(word.token.range());
        }
        let remarks = &source.remarks[word.remarks.start..word.first_leading];
        let leading = &source.remarks[word.first_leading..word.remarks.end];
        let end = start(leading.first().copied().unwrap_or(word.token));
        let goes_on = word.gap == Gap::Joined || word.gap == Gap::Free && kind == Break::None;
        if goes_on {
            return self.white_space(end, 0, usize::from(word.is_spaced));
        }
        let is_inner =
            kind == Break::End || kind == Break::Section && self.stand_deeper(remarks, end);
        let mut needs_blank = kind == Break::Paragraph && !self.has_blank_line(remarks, end);
        let remark_indent = if is_inner { indent + self.step } else { indent };
        let is_first = self.remarks(remarks, kind, remark_indent, &mut needs_blank);
        let line_ends = count_line_ends(&source.text[self.offset..end]);
        let closes_on_the_line = kind == Break::None
            && line_ends == 0
            && leading.is_empty()
            && spacing::closes(word.kind());
        if self.offset == source.body.start || closes_on_the_line {
            self.white_space(end, 0, 0);
        } else {
            let keeps_blank =
                keeps_blank(kind, is_first) && !matches!(kind, Break::Section | Break::End);
            let is_blank = needs_blank || keeps_blank && line_ends > 1;
            self.white_space(end, 1 + usize::from(is_blank), indent);
        }
    }

    /// Writes remarks that begin or end a line. Returns whether none began one of its own.
    fn remarks(
        &mut self,
        remarks: &[Token<'_>],
        kind: Break,
        indent: usize,
        needs_blank: &mut bool,
    ) -> bool {
        let source = self.source;
        let mut is_first = true;
        // The old and new column of a tail remark after code, which later lines may continue.
        let mut continued: Option<(usize, usize)> = None;
        for &remark in remarks {
            let at = start(remark);
            let before = &source.text[self.offset..at];
            let line_ends = count_line_ends(before);
            let is_tail = remark.kind() == Kind::TailRemark;
            let is_top = self.offset == source.body.start;
            if line_ends == 0 && !is_top {
                let previous = self.next.checked_sub(1).map(|index| self.word(index));
                self.white_space(at, 0, previous.map_or(2, spacing::remark_distance));
                continued = (is_tail && is_first).then(|| (source.column_at(at), self.column));
            } else {
                let column = source.column_at(at);
                continued = continued.filter(|it| is_tail && line_ends == 1 && it.0 == column);
                if let Some((_, column)) = continued {
                    self.white_space(at, 1, column);
                } else {
                    let is_blank =
                        std::mem::take(needs_blank) || keeps_blank(kind, is_first) && line_ends > 1;
                    // Its other lines are part of the remark, so its first must not shift.
                    let indent = if has_line_end(remark.text()) { column } else { indent };
                    self.white_space(
                        at,
                        if is_top { 0 } else { 1 + usize::from(is_blank) },
                        indent,
                    );
                    is_first = false;
                }
            }
            self.pass(remark);
        }
        is_first
    }

    /// Whether the author indented these remarks further than the keyword at `keyword`, and so
    /// meant them for the block before it.
    fn stand_deeper(&self, remarks: &[Token<'_>], keyword: usize) -> bool {
        let text = self.source.text;
        let begins_line =
            |at: usize| text[..at].trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
        let last = remarks.iter().rfind(|it| begins_line(start(**it)) && !has_line_end(it.text()));
        last.is_some_and(|it| self.source.column_at(start(*it)) > self.source.column_at(keyword))
    }

    fn has_blank_line(&self, remarks: &[Token<'_>], end: usize) -> bool {
        let starts = remarks.iter().map(|remark| start(*remark)).chain([end]);
        let ends = remarks.iter().map(|remark| remark.range().end().into());
        let mut spaces = [self.offset].into_iter().chain(ends).zip(starts);
        spaces.any(|(from, to)| count_line_ends(&self.source.text[from..to]) > 1)
    }

    pub(super) fn wrap(&mut self, indent: usize) {
        self.gap(Break::Wrap, indent);
    }

    /// Writes the next word. If a remark forces it onto a new line, it stands at `indent`.
    pub(super) fn put(&mut self, indent: usize) {
        self.gap(Break::None, indent);
        let word = self.word(self.next);
        let leading = &self.source.remarks[word.first_leading..word.remarks.end];
        for (index, &remark) in leading.iter().enumerate() {
            self.pass(remark);
            match leading.get(index + 1) {
                Some(&next) => self.white_space(start(next), 0, 1),
                None => {
                    let spaces = usize::from(!spacing::closes(word.kind()));
                    self.white_space(start(word.token), 0, spaces);
                }
            }
        }
        if let Some(text) = spacing::recased(word) {
            self.edits.push(Edit { range: word.token.range(), text });
        }
        self.pass(word.token);
        if let Some(member) = self.members.last_mut() {
            *member = member.cover(word.token.range());
        }
        self.next += 1;
        self.is_settled = false;
    }

    /// Writes the words before `end` without breaking the line.
    pub(super) fn put_before(&mut self, end: usize, indent: usize) {
        while self.next < end {
            self.put(indent);
        }
    }

    fn pass(&mut self, token: Token<'_>) {
        let text = token.text();
        self.offset = token.range().end().into();
        self.column = match memchr::memrchr2(b'\n', b'\r', text.as_bytes()) {
            Some(line_end) => width_of(&text[line_end + 1..]),
            None => self.column + width_of(text),
        };
    }

    /// Replaces the white space that ends at `end`. Line ends and indentation are separate edits,
    /// so that a selection can take one without the other.
    fn white_space(&mut self, end: usize, line_ends: usize, spaces: usize) {
        let spaces = spaces.min(DEEPEST_INDENT);
        let old = &self.source.text[self.offset..end];
        if line_ends == 0 {
            self.column += spaces;
            return self.replace(end, "", spaces);
        }
        self.line += 1;
        self.column = spaces;
        let Some(last) = memchr::memrchr2(b'\n', b'\r', old.as_bytes()) else {
            return self.replace(end, &self.line_end.repeat(line_ends), spaces);
        };
        let own = if old[..=last].ends_with("\r\n") { "\r\n" } else { &old[last..=last] };
        let after_lines = self.offset + last + 1;
        self.replace(self.offset + old.find(['\n', '\r']).unwrap_or(0), "", 0);
        self.replace(after_lines, &own.repeat(line_ends), 0);
        self.replace(end, "", spaces);
    }

    fn replace(&mut self, end: usize, line_ends: &str, spaces: usize) {
        let range = std::mem::replace(&mut self.offset, end)..end;
        let is_unchanged = self.source.text[range.clone()]
            .strip_prefix(line_ends)
            .is_some_and(|rest| rest.len() == spaces && rest.bytes().all(|byte| byte == b' '));
        if !is_unchanged {
            let text = format!("{line_ends}{:spaces$}", "");
            self.edits.push(Edit { range: text_range(range), text });
        }
    }
}

fn start(token: Token<'_>) -> usize {
    token.range().start().into()
}

fn keeps_blank(kind: Break, is_first: bool) -> bool {
    !(matches!(kind, Break::None | Break::Wrap) || kind == Break::First && is_first)
}

fn count_line_ends(white_space: &str) -> usize {
    let bytes = white_space.as_bytes();
    let is_end = |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(is_end).count()
}

/// The line end that most lines have.
fn usual_line_end(text: &str) -> &'static str {
    let count = |pattern: &str| memchr::memmem::find_iter(text.as_bytes(), pattern).count();
    let both = count("\r\n");
    let counts = [(count("\r") - both, "\r"), (both, "\r\n"), (count("\n") - both, "\n")];
    counts.into_iter().max_by_key(|it| it.0).map_or("\n", |it| it.1)
}
