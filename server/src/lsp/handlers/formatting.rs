//! Formatting of a document or a range.

use express_analysis::{File, FileKind};
use express_syntax::express::format::{self, Edit};
use express_syntax::{TextRange, TextSize};
use lsp_types::{Range, TextEdit};

use crate::ide::short_path;
use crate::lsp::snapshot::Snapshot;

/// Up to this many, edits are sent as they are, which keeps every mark in the editor in place.
const FEW_EDITS: usize = 1000;
/// Text between two edits that is shorter than the positions of one.
const SHORT_GAP: TextSize = TextSize::new(120);
/// An editor compares the two texts of an edit, in quadratic time.
const LONGEST_EDIT: TextSize = TextSize::new(4096);

/// The project's layout holds, not the editor's, so that `fmt --check` agrees. An error is the
/// reason, for the user, why the text stays as it is.
pub(in crate::lsp) fn edits(
    snapshot: &Snapshot,
    file: File,
    selection: Option<Range>,
) -> Result<Option<Vec<TextEdit>>, String> {
    let db = &snapshot.db;
    if file.kind(db) != FileKind::Express {
        return Ok(None);
    }
    let (text, lines) = (file.text(db), snapshot.lines(file));
    let selection = selection.map(|range| lines.text_range(range));
    let edits =
        format::edits(text, file.parse(db), layout(snapshot), selection).map_err(|error| {
            let (name, line) =
                (short_path(file.path(db)), lines.position(error.range.start()).line + 1);
            format!("{name} was not formatted: line {line} has a syntax error: {}", error.message)
        })?;
    let edits = if edits.len() > FEW_EDITS { joined(text, edits) } else { edits };
    Ok(Some(edits.into_iter().map(|it| TextEdit::new(lines.range(it.range), it.text)).collect()))
}

fn joined(text: &str, edits: Vec<Edit>) -> Vec<Edit> {
    let mut joined: Vec<Edit> = Vec::new();
    for edit in edits {
        match joined.last_mut() {
            Some(last)
                if edit.range.start() - last.range.end() < SHORT_GAP
                    && (last.range.len() < LONGEST_EDIT
                        || last.range.end() == edit.range.start()) =>
            {
                last.text += &text[TextRange::new(last.range.end(), edit.range.start())];
                last.text += &edit.text;
                last.range = last.range.cover(edit.range);
            }
            _ => joined.push(edit),
        }
    }
    joined
}

pub(super) fn layout(snapshot: &Snapshot) -> format::Options {
    format::Options { indent: snapshot.config.indent, width: snapshot.config.width }
}
