//! The documents that the client has open. Their text replaces what is on disk.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use express_syntax::TextRange;
use lsp_types::{TextDocumentContentChangeEvent, Url};

use super::lines::{Lines, without_mark};
use crate::project::ColumnUnit;

pub(super) type Documents = BTreeMap<PathBuf, Arc<Document>>;

/// One version of a document.
pub(super) struct Document {
    /// As the client spells it.
    pub(super) uri: Url,
    pub(super) version: i32,
    text: String,
    unit: ColumnUnit,
    lines: OnceLock<Arc<Lines>>,
}

impl Document {
    pub(super) fn new(uri: Url, version: i32, text: String, unit: ColumnUnit) -> Document {
        Document { uri, version, text, unit, lines: OnceLock::new() }
    }

    pub(super) fn text(&self) -> &str {
        without_mark(&self.text)
    }

    pub(super) fn lines(&self) -> &Arc<Lines> {
        self.lines.get_or_init(|| Arc::new(Lines::new(&self.text, self.unit)))
    }

    /// Each change counts its positions in the text that the one before it left.
    pub(super) fn changed(
        &self,
        changes: Vec<TextDocumentContentChangeEvent>,
        version: i32,
    ) -> Document {
        let mut latest: Option<Document> = None;
        for change in changes {
            latest = Some(latest.as_ref().unwrap_or(self).after(change, version));
        }
        latest.unwrap_or_else(|| self.with_text(self.text.clone(), version))
    }

    fn with_text(&self, text: String, version: i32) -> Document {
        Document::new(self.uri.clone(), version, text, self.unit)
    }

    /// A range that leaves the text, or runs backwards, is put right.
    fn after(&self, change: TextDocumentContentChangeEvent, version: i32) -> Document {
        let Some(range) = change.range else { return self.with_text(change.text, version) };
        let [start, end] = [range.start, range.end].map(|it| self.lines().offset_with_mark(it));
        let replaced = TextRange::empty(start).cover_offset(end);
        let (before, after) =
            (&self.text[..replaced.start().into()], &self.text[replaced.end().into()..]);
        let text = [before, &change.text, after].concat();
        let lines = Arc::new(self.lines().edited(replaced, &text)).into();
        Document { lines, ..self.with_text(text, version) }
    }
}
