//! Edits in several files, and whether an editor can make them without doing damage.

use std::collections::BTreeMap;
use std::path::Path;

use express_analysis::{Edit, File};
use express_syntax::{TextRange, TextSize};
use lsp_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};
use serde_json::json;
use similar::{Algorithm, DiffTag, capture_diff_slices};
use tower_lsp::jsonrpc::{Error, Result};

use crate::ide::short_path;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::worker::refusal;
use crate::project;

/// A refusal is shown in a small box.
const MOST_NAMED: usize = 5;

/// By real path, since projects that share a file each find the edits in it.
#[derive(Default)]
pub(super) struct FileEdits<'a>(BTreeMap<&'a Path, Edited<'a>>);

struct Edited<'a> {
    snapshot: &'a Snapshot,
    file: File,
    edits: Vec<(TextRange, String)>,
}

/// Why saving a file from an editor would change more than was edited.
struct Hazard {
    reason: String,
    /// In which to open it, if that helps.
    encoding: Option<&'static str>,
}

impl<'a> FileEdits<'a> {
    pub(super) fn of(snapshot: &'a Snapshot, edits: Vec<Edit>) -> FileEdits<'a> {
        let mut all = FileEdits::default();
        all.add(snapshot, edits);
        all
    }

    pub(super) fn add(&mut self, snapshot: &'a Snapshot, edits: Vec<Edit>) {
        for Edit { file, range, text } in edits {
            let new = || Edited { snapshot, file, edits: Vec::new() };
            self.0.entry(snapshot.real_path(file)).or_insert_with(new).edits.push((range, text));
        }
    }

    /// Refuses, naming the files, if one would lose bytes. The user is saving `typed_in` anyway.
    pub(super) fn check_hazards(&self, typed_in: Option<File>) -> Result<()> {
        let others = self.0.values().filter(|it| Some(it.file) != typed_in);
        let hazards: Vec<(&Edited<'_>, Hazard)> =
            others.filter_map(|it| Some((it, it.hazard()?))).collect();
        if hazards.is_empty() {
            return Ok(());
        }
        let named = hazards.iter().take(MOST_NAMED).map(|(it, hazard)| {
            format!("{} {}", short_path(it.file.path(&it.snapshot.db)), hazard.reason)
        });
        let more = hazards.len().checked_sub(MOST_NAMED).filter(|&more| more > 0);
        // The files come first, since a pop-up may show only one line.
        let mut message =
            Vec::from_iter(named.chain(more.map(|it| format!("and {it} more")))).join("; ");
        message += ", so the editor would change more than this when it saves. Open each in its \
                    own encoding, or save it as UTF-8 with one kind of line end, and try again.";
        let files = hazards.iter().map(
            |(it, hazard)| json!({"uri": it.snapshot.uri(it.file), "encoding": hazard.encoding}),
        );
        Err(Error { data: Some(json!({"files": Vec::from_iter(files)})), ..refusal(message) })
    }

    /// `None` if a file cannot be named to the client: half an edit is worse than none.
    pub(super) fn into_workspace_edit(self, is_versioned: bool) -> Option<WorkspaceEdit> {
        let mut documents = Vec::new();
        for (path, Edited { snapshot, file, mut edits }) in self.0 {
            edits.sort_by_key(|(range, _)| (range.start(), range.end()));
            edits.dedup();
            let lines = snapshot.lines(file);
            let edits = edits.into_iter().map(|(at, text)| TextEdit::new(lines.range(at), text));
            documents.push((snapshot.uri(file)?, snapshot.version(path), Vec::from_iter(edits)));
        }
        let documents = documents.into_iter();
        if !is_versioned {
            return Some(WorkspaceEdit::new(
                documents.map(|(uri, _, edits)| (uri, edits)).collect(),
            ));
        }
        let documents = documents.map(|(uri, version, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        let document_changes = Some(DocumentChanges::Edits(documents.collect()));
        Some(WorkspaceEdit { document_changes, ..WorkspaceEdit::default() })
    }
}

impl Edited<'_> {
    /// An editor opens a closed file as UTF-8, unless it has a byte order mark, and gives all its
    /// lines one end.
    fn hazard(&self) -> Option<Hazard> {
        let db = &self.snapshot.db;
        let (path, text) = (self.file.path(db), self.file.text(db));
        let is_open = self.snapshot.document(self.file).is_some();
        let losses = |text: &str| text.matches(char::REPLACEMENT_CHARACTER).count();
        if is_open && losses(text) == 0 {
            return None;
        }
        let saved = project::read(path).ok()?;
        let hazard = |reason: &str| Some(Hazard { reason: reason.to_owned(), encoding: None });
        let has_strays = saved.encoding.has_stray_bytes();
        match saved.encoding.undeclared() {
            _ if has_strays => hazard("has bytes that are not UTF-8"),
            Some(name) if !is_open || losses(text) > losses(&saved.text) => {
                Some(Hazard { reason: format!("is in {name}"), encoding: Some(name) })
            }
            _ if is_open => None,
            _ if saved.text != text => hazard("has just changed on disk"),
            _ => line_end_hazard(text).and_then(hazard),
        }
    }
}

/// The edits that make `new` of `old`, the text of `file`.
pub(super) fn changed_lines(file: File, old: &str, new: &str) -> Vec<Edit> {
    let [old_lines, new_lines] = [old, new].map(|it| Vec::from_iter(it.split_inclusive('\n')));
    let length = |lines: &[&str]| lines.iter().map(|&line| TextSize::of(line)).sum();
    let mut start = TextSize::new(0);
    let mut edits = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, &old_lines, &new_lines) {
        let range = TextRange::at(start, length(&old_lines[step.old_range()]));
        start = range.end();
        if step.tag() != DiffTag::Equal {
            edits.push(Edit { file, range, text: new_lines[step.new_range()].concat() });
        }
    }
    edits
}

fn line_end_hazard(text: &str) -> Option<&'static str> {
    let count = |end: &str| memchr::memmem::find_iter(text.as_bytes(), end).count();
    let (returns, feeds, pairs) = (count("\r"), count("\n"), count("\r\n"));
    match (returns, feeds) {
        (0, _) => None,
        (_, 0) => Some("has lines that end in CR alone"),
        _ => (returns != pairs || feeds != pairs).then_some("has mixed line ends"),
    }
}
