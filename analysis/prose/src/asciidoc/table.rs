//! The lines between `|===` and `|===`.

use super::words;
use crate::piece::{Mark, Piece, Prose};

/// The first line says how many columns there are. It is the heading if a blank line follows it.
pub(super) fn read(lines: &[&str]) -> Piece {
    let mut cells: Vec<(&str, String)> = Vec::new();
    let mut first_line: Option<(usize, bool)> = None;
    for (index, line) in lines.iter().enumerate() {
        let mut parts = line.split('|').peekable();
        while let Some(part) = parts.next() {
            let is_last: bool = parts.peek().is_none();
            let (text, format) = if is_last { (part, "") } else { split_format(part) };
            cells.last_mut().into_iter().for_each(|(_, cell)| cell.extend([" ", text]));
            cells.extend((!is_last).then(|| (format, String::new())));
        }
        if first_line.is_none() && !cells.is_empty() {
            let width: usize = cells.iter().map(|(format, _)| usize::from(span(format))).sum();
            first_line = Some((width, lines.get(index + 1) == Some(&"")));
        }
    }
    let (width, has_heading) = first_line.unwrap_or_default();
    let (mut rows, mut row, mut filled): (Prose, Prose, usize) = (Vec::new(), Vec::new(), 0);
    for (format, text) in cells {
        let is_heading: bool = format.ends_with('h') || has_heading && rows.is_empty();
        let mark = Mark::Cell { is_heading, columns: span(format), rows: 1 };
        row.push(mark.around(vec![Mark::Paragraph.around(words(text.trim()))]));
        filled += usize::from(span(format));
        if filled >= width {
            rows.push(Mark::Row.around(std::mem::take(&mut row)));
            filled = 0;
        }
    }
    rows.extend((!row.is_empty()).then(|| Mark::Row.around(row)));
    Mark::Table.around(rows)
}

/// The text of one cell, and the span, alignment and style of the next, as in `2+^.^h`.
fn split_format(part: &str) -> (&str, &str) {
    let (text, last) = part.rsplit_once(' ').unwrap_or(("", part));
    let marks: &str = last.strip_suffix(['a', 'h']).unwrap_or(last);
    let is_format: bool = marks.chars().all(|c| c.is_ascii_digit() || "+.^<>".contains(c))
        && (marks.is_empty() || marks.contains(['+', '^', '<', '>']));
    if is_format { (text, last) } else { (part, "") }
}

fn span(format: &str) -> u16 {
    let count = format.split_once('+').and_then(|(count, _)| count.split('.').next()?.parse().ok());
    count.unwrap_or(1)
}
