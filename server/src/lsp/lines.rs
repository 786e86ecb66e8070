//! Between the client's positions and the byte offsets of analysis.

use express_syntax::{TextRange, TextSize};
use lsp_types::{Position, Range};

use crate::project::{ColumnUnit, LineColumn, LineTable};

/// Some clients leave a byte order mark in the text. Their positions count it; analysis does not.
pub(super) fn without_mark(text: &str) -> &str {
    text.strip_prefix('\u{FEFF}').unwrap_or(text)
}

fn length_of_mark(text: &str) -> TextSize {
    TextSize::of(text) - TextSize::of(without_mark(text))
}

/// Nothing here fails: a place that does not exist becomes the nearest one that does.
pub(super) struct Lines {
    table: LineTable,
    unit: ColumnUnit,
    mark: TextSize,
}

impl Lines {
    pub(super) fn new(text: &str, unit: ColumnUnit) -> Lines {
        Lines { table: LineTable::new(text), unit, mark: length_of_mark(text) }
    }

    /// `replaced` counts the mark.
    pub(super) fn edited(&self, replaced: TextRange, text: &str) -> Lines {
        let table = self.table.edited(replaced, text);
        Lines { table, unit: self.unit, mark: length_of_mark(text) }
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        let LineColumn { line, column } = self.table.position(offset + self.mark, self.unit);
        Position::new(line, column)
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub(super) fn offset(&self, position: Position) -> TextSize {
        self.offset_with_mark(position).checked_sub(self.mark).unwrap_or_default()
    }

    pub(super) fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    /// The offset in the text as the client has it.
    pub(super) fn offset_with_mark(&self, position: Position) -> TextSize {
        self.table.offset(LineColumn { line: position.line, column: position.character }, self.unit)
    }

    /// The part of `range` on each of its lines.
    pub(super) fn split(&self, range: TextRange) -> impl Iterator<Item = Range> {
        let Range { start, end } = self.range(range);
        (start.line..=end.line).map(move |line| {
            let line_end = || self.position(self.offset(Position::new(line, u32::MAX)));
            let from = if line == start.line { start } else { Position::new(line, 0) };
            Range::new(from, if line == end.line { end } else { line_end() })
        })
    }
}
