//! Byte offsets to lines and columns, and back.
//!
//! A line ends at LF, CRLF or a lone CR, as in the language server protocol. (The `line-index`
//! crate knows only LF.) Nothing here fails: a place that does not exist becomes the nearest one
//! before it.

use express_syntax::{TextRange, TextSize};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnUnit {
    Utf8,
    Utf16,
    Characters,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineColumn {
    pub(crate) line: u32,
    pub(crate) column: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct LineTable {
    /// Without their line ends. Never empty.
    lines: Vec<TextRange>,
    /// The characters beyond ASCII, in order.
    wide: Vec<WideCharacter>,
}

/// Where a character starts and ends, counted from the start of the text in each [`ColumnUnit`].
#[derive(Clone, Copy, Debug)]
struct WideCharacter {
    start: [u32; 3],
    end: [u32; 3],
}

impl LineTable {
    pub(crate) fn new(text: &str) -> LineTable {
        let mut lines = Vec::with_capacity(memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1);
        split_lines(text, TextRange::up_to(TextSize::of(text)), &mut lines);
        LineTable { lines, wide: wide_characters(text) }
    }

    /// The table for `text`, which differs from this table's text only where `replaced` was.
    pub(crate) fn edited(&self, replaced: TextRange, text: &str) -> LineTable {
        let (old_end, new_end) = (self.line_range(u32::MAX).end(), TextSize::of(text));
        let moved = |offset: TextSize| new_end - (old_end - offset);
        // A line that touches the edit is read again: a CR and an LF may have met or parted.
        let kept = self.lines.partition_point(|it| it.start() < replaced.start()).saturating_sub(1);
        let after = &self.lines[self.lines.partition_point(|it| it.start() <= replaced.end())..];
        let end = after.first().map_or(new_end, |line| moved(line.start()));
        let mut lines = Vec::with_capacity(self.lines.len() + 1);
        lines.extend_from_slice(&self.lines[..kept]);
        split_lines(text, TextRange::new(self.lines[kept].start(), end), &mut lines);
        if !after.is_empty() {
            lines.pop();
        }
        lines.extend(after.iter().map(|line| TextRange::at(moved(line.start()), line.len())));
        let typed = &text.as_bytes()[replaced.start().into()..moved(replaced.end()).into()];
        let is_ascii = self.wide.is_empty() && typed.is_ascii();
        LineTable { lines, wide: if is_ascii { Vec::new() } else { wide_characters(text) } }
    }

    /// The line without its line end; an empty range at the end of the text if there is none.
    pub(crate) fn line_range(&self, line: u32) -> TextRange {
        let past_the_end = || TextRange::empty(self.lines[self.lines.len() - 1].end());
        self.lines.get(line as usize).copied().unwrap_or_else(past_the_end)
    }

    pub(crate) fn position(&self, offset: TextSize, unit: ColumnUnit) -> LineColumn {
        let line = self.lines.partition_point(|line| line.start() <= offset) - 1;
        let range = self.lines[line];
        let count = |offset: TextSize| self.convert(offset.into(), ColumnUnit::Utf8, unit);
        let column = count(offset.min(range.end())) - count(range.start());
        LineColumn { line: line as u32, column }
    }

    pub(crate) fn offset(&self, position: LineColumn, unit: ColumnUnit) -> TextSize {
        let range = self.line_range(position.line);
        let count = |offset: TextSize| self.convert(offset.into(), ColumnUnit::Utf8, unit);
        let place = count(range.start()).saturating_add(position.column).min(count(range.end()));
        self.convert(place, unit, ColumnUnit::Utf8).into()
    }

    fn convert(&self, place: u32, from: ColumnUnit, to: ColumnUnit) -> u32 {
        let (from, to) = (from as usize, to as usize);
        let started = self.wide.partition_point(|wide| wide.start[from] < place);
        match self.wide[..started].last() {
            None => place,
            Some(wide) if place < wide.end[from] => wide.start[to],
            Some(wide) => wide.end[to] + (place - wide.end[from]),
        }
    }
}

fn split_lines(text: &str, part: TextRange, lines: &mut Vec<TextRange>) {
    let bytes = text[part].as_bytes();
    let range = |start: usize, end: usize| {
        TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)) + part.start()
    };
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\r', bytes) {
        if end >= start {
            lines.push(range(start, end));
            start = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
        }
    }
    lines.push(range(start, bytes.len()));
}

fn wide_characters(text: &str) -> Vec<WideCharacter> {
    let mut found = Vec::new();
    if text.is_ascii() {
        return found;
    }
    let mut end = [0_u32; 3];
    loop {
        let rest = &text[end[0] as usize..];
        let ascii = encoding_rs::Encoding::ascii_valid_up_to(rest.as_bytes());
        let Some(c) = rest[ascii..].chars().next() else { return found };
        let start = end.map(|end| end + ascii as u32);
        end = [start[0] + c.len_utf8() as u32, start[1] + c.len_utf16() as u32, start[2] + 1];
        found.push(WideCharacter { start, end });
    }
}

#[cfg(test)]
mod tests {
    use super::ColumnUnit::{Characters, Utf8, Utf16};
    use super::*;

    const TEXT: &str = "aé\r\n𝔸b€c\rd\n\r\n";

    fn at(line: u32, column: u32) -> LineColumn {
        LineColumn { line, column }
    }

    #[test]
    fn all_three_line_ends_count() {
        let table = LineTable::new(TEXT);
        let lines: Vec<&str> =
            (0..table.lines.len() as u32).map(|line| &TEXT[table.line_range(line)]).collect();
        assert_eq!(lines, ["aé", "𝔸b€c", "d", "", ""]);
    }

    #[test]
    fn every_edit_gives_the_lines_of_a_fresh_table() {
        let places = || (0..=TEXT.len()).filter(|&at| TEXT.is_char_boundary(at));
        for (start, end) in
            places().flat_map(|a| places().filter(move |&b| a <= b).map(move |b| (a, b)))
        {
            for typed in ["", "é", "\n", "\r", "\nx\r"] {
                let text = [&TEXT[..start], typed, &TEXT[end..]].concat();
                let replaced = TextRange::new((start as u32).into(), (end as u32).into());
                let edited = LineTable::new(TEXT).edited(replaced, &text);
                assert_eq!(edited.lines, LineTable::new(&text).lines, "{text:?}");
            }
        }
    }

    #[test]
    fn the_first_wide_character_that_is_typed_counts() {
        let edited = LineTable::new("ab").edited(TextRange::empty(1.into()), "aéb");
        assert_eq!(edited.position(3.into(), Utf16), at(0, 2));
    }

    #[test]
    fn columns_follow_the_unit_both_ways() {
        let table = LineTable::new(TEXT);
        let c = TextSize::new(TEXT.find('c').unwrap() as u32);
        for (unit, column) in [(Utf8, 8), (Utf16, 4), (Characters, 3)] {
            assert_eq!(table.position(c, unit), at(1, column));
            assert_eq!(table.offset(at(1, column), unit), c);
        }
    }

    #[test]
    fn places_that_do_not_exist_are_clamped() {
        let table = LineTable::new(TEXT);
        assert_eq!(table.offset(at(0, u32::MAX), Utf16), 3.into());
        assert_eq!(table.offset(at(99, 4), Utf16), TextSize::of(TEXT));
        assert_eq!(table.offset(at(1, 1), Utf16), 5.into(), "inside a surrogate pair");
        assert_eq!(table.offset(at(0, 2), Utf8), 1.into(), "inside a UTF-8 sequence");
        assert_eq!(table.position(4.into(), Characters), at(0, 2), "between CR and LF");
        assert_eq!(table.position(999.into(), Characters), at(4, 0));
    }
}
