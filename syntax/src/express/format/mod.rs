//! Lays out a schema as the published modules do.
//!
//! The formatter never builds text from the tree. It walks the tokens once, in order, and decides
//! only the white space before each and its case, so it cannot lose or move a token or a remark.
//! That is also why no pretty-printing library serves: they produce new text, not edits.
//!
//! A second pass changes nothing because every decision rests on what a pass leaves as it was:
//! the tokens, whether a remark begins or ends its line, and blank lines between members.

mod declarations;
mod expressions;
mod printer;
mod source;
mod spacing;
mod statements;
mod suppression;
#[cfg(test)]
mod tests;

use self::printer::Printer;
use self::source::Source;
use super::{ErrorKind, Parse, SyntaxError};
use crate::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// Spaces for each level.
    pub indent: usize,
    /// Lines are broken to fit this many characters, where they can be.
    pub width: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options { indent: 2, width: 80 }
    }
}

/// A replacement for white space or for one keyword.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

/// The edits that format `text`, whose tree is `parse`, in order and without overlaps.
///
/// With a `selection`, only the statements, members and headers that it touches are formatted.
/// A text with syntax errors is refused with the first of them.
pub fn edits<'p>(
    text: &str,
    parse: &'p Parse,
    options: Options,
    selection: Option<TextRange>,
) -> Result<Vec<Edit>, &'p SyntaxError> {
    if let Some(error) = parse.errors().iter().find(|e| e.kind != ErrorKind::InterleavedProse) {
        return Err(error);
    }
    let source = Source::new(text, parse.root());
    let mut printer = Printer::new(&source, options);
    printer.file(parse.root());
    let (mut edits, members) = printer.finish();
    if let Some(selection) = selection {
        let extent = extent(text, selection, &members);
        edits.retain(|edit| extent.contains_range(edit.range));
    }
    Ok(edits)
}

/// The whole of `text`, formatted.
pub fn formatted<'p>(
    text: &str,
    parse: &'p Parse,
    options: Options,
) -> Result<String, &'p SyntaxError> {
    Ok(apply(text, &edits(text, parse, options, None)?))
}

fn apply(text: &str, edits: &[Edit]) -> String {
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits {
        result.push_str(&text[done..edit.range.start().into()]);
        result.push_str(&edit.text);
        done = edit.range.end().into();
    }
    result + &text[done..]
}

/// Widens a selection to whole members, since half an expression cannot be aligned with the rest.
fn extent(text: &str, selection: TextRange, members: &[TextRange]) -> TextRange {
    let bytes = text.as_bytes();
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let offset = |at: usize| TextSize::new(at as u32);
    let start = usize::from(selection.start()).min(bytes.len());
    let end = usize::from(selection.end()).min(bytes.len());
    // A selection of whole lines ends at the start of a line that it does not mean.
    let end = if end > start && end < bytes.len() && is_line_end(&bytes[end - 1]) {
        end - 1
    } else {
        end
    };
    let line_start = |at: usize| bytes[..at].iter().rposition(is_line_end).map_or(0, |it| it + 1);
    let line_end = |at: usize| bytes[at..].iter().position(is_line_end).map(|len| at + len);
    let lines = |start: usize, end: usize| {
        TextRange::new(offset(line_start(start)), offset(line_end(end).unwrap_or(bytes.len())))
    };
    let selected = lines(start, end);
    let touched = members.iter().filter(|member| member.intersect(selected).is_some());
    let whole = touched.fold(selected, |whole, member| whole.cover(*member));
    lines(whole.start().into(), whole.end().into())
}
