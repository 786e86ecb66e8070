//! Formatting of a document or a range.

use express_analysis::{File, FileKind};
use express_syntax::express::format;
use lsp_types::{Range, TextEdit};

use crate::lsp::snapshot::Snapshot;

/// The project's layout holds, not the editor's, so that `fmt --check` agrees. A text with syntax
/// errors gets `None` rather than a refusal, which would interrupt every save.
pub(in crate::lsp) fn edits(
    snapshot: &Snapshot,
    file: File,
    selection: Option<Range>,
) -> Option<Vec<TextEdit>> {
    let db = &snapshot.db;
    if file.kind(db) != FileKind::Express {
        return None;
    }
    let lines = snapshot.lines(file);
    let selection = selection.map(|range| lines.text_range(range));
    let edits = format::edits(file.text(db), file.parse(db), layout(snapshot), selection).ok()?;
    Some(edits.into_iter().map(|edit| TextEdit::new(lines.range(edit.range), edit.text)).collect())
}

pub(super) fn layout(snapshot: &Snapshot) -> format::Options {
    format::Options { indent: snapshot.config.indent, width: snapshot.config.width }
}
