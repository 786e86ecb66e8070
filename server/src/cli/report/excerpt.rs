//! The source around a finding, cut to a size that does not depend on the file.

use std::ops::Range;

use express_syntax::{TextRange, TextSize};

use crate::cli::terminal::printable;
use crate::project::{ColumnUnit, LineTable};

/// A range over more lines is shown by its first.
const MOST_LINES: u32 = 4;
/// Bytes kept of a line before the marked text, and from its start on.
const MOST_BEFORE: usize = 120;
const MOST_AFTER: usize = 200;

/// Starts on the line where the range starts. Lines end in LF, and all else is printable.
pub(crate) struct Excerpt {
    pub(crate) text: String,
    pub(crate) marked: Range<usize>,
    pub(crate) starts_mid_line: bool,
}

impl Excerpt {
    pub(crate) fn new(text: &str, range: TextRange) -> Excerpt {
        // Enough on either side to tell a long line, or too many.
        let start = text.floor_char_boundary(range.start().into());
        let from = text.floor_char_boundary(start.saturating_sub(2 * MOST_AFTER));
        let to = text.floor_char_boundary(start + (MOST_LINES as usize + 1) * MOST_AFTER);
        let near = |offset: usize| TextSize::new((offset.min(to) - from) as u32);
        let text = &text[from..to];
        let range = TextRange::new(near(start), near(range.end().into()));
        Excerpt::within(text, &LineTable::new(text), range)
    }

    fn within(text: &str, lines: &LineTable, range: TextRange) -> Excerpt {
        let first = lines.position(range.start(), ColumnUnit::Utf8);
        let mut last = lines.position(range.end(), ColumnUnit::Utf8);
        let line = |number: u32| &text[lines.line_range(number)];
        let is_short = |number: u32| line(number).len() <= MOST_AFTER;
        let is_whole = last.line - first.line < MOST_LINES
            && last.column > 0
            && (first.line..=last.line).all(is_short);
        if last.line > first.line && !is_whole {
            (last.line, last.column) = (first.line, line(first.line).len() as u32);
        }
        let mut excerpt = Excerpt { text: String::new(), marked: 0..0, starts_mid_line: false };
        for number in first.line..=last.line {
            let line = line(number);
            let start = if number == first.line { first.column as usize } else { 0 };
            let from = line.floor_char_boundary(start.saturating_sub(MOST_BEFORE));
            let to = line.floor_char_boundary(start + MOST_AFTER);
            let end = if number == last.line { to.min(last.column as usize) } else { to };
            if number == first.line {
                excerpt.starts_mid_line = from > 0;
                excerpt.push(if from > 0 { "..." } else { "" });
                excerpt.marked.start = excerpt.push(&line[from..start]);
            } else {
                excerpt.text.push('\n');
            }
            excerpt.marked.end = excerpt.push(&line[start..end]);
            excerpt.push(&line[end..to]);
            excerpt.push(if to < line.len() { "..." } else { "" });
        }
        excerpt
    }

    fn push(&mut self, text: &str) -> usize {
        self.text.push_str(&printable(text));
        self.text.len()
    }
}
