//! Documents that are opened, edited and closed.
//!
//! Through links, one file can be open under several names. The one that was last opened or edited
//! stands for it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem};

use super::Session;
use crate::lsp::documents::Document;
use crate::lsp::{links, uri};
use crate::project::FileKind;

pub(super) struct Opened {
    /// As it was when the document was opened.
    real: PathBuf,
    document: Arc<Document>,
}

impl Session {
    pub(super) fn open(&mut self, item: TextDocumentItem) {
        let path = uri::to_path(&item.uri);
        self.close(&path);
        let real = links::real(&path);
        let has_room = self.projects.has_room_for(&real);
        let is_source = matches!(FileKind::of(&path), Some(FileKind::Express | FileKind::Mapping));
        if !(has_room || is_source || item.language_id.eq_ignore_ascii_case("express")) {
            return;
        }
        if !has_room {
            self.load();
        }
        self.publisher.restart(&real);
        let document = Document::new(item.uri, item.version, item.text, self.features.unit);
        self.store(path, real, document);
    }

    pub(super) fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let path = uri::to_path(&params.text_document.uri);
        let Some(Opened { real, document }) = self.opened.remove(&path) else { return };
        let changed = document.changed(params.content_changes, params.text_document.version);
        self.store(path, real, changed);
    }

    fn store(&mut self, path: PathBuf, real: PathBuf, document: Document) {
        let document = Arc::new(document);
        self.pending.documents.insert(real.clone());
        Arc::make_mut(&mut self.documents).insert(real.clone(), document.clone());
        self.opened.insert(path, Opened { real, document });
    }

    pub(super) fn close(&mut self, path: &Path) {
        let Some(Opened { real, .. }) = self.opened.remove(path) else { return };
        let documents = Arc::make_mut(&mut self.documents);
        match self.opened.values().find(|other| other.real == real) {
            Some(other) => drop(documents.insert(real.clone(), other.document.clone())),
            None => drop(documents.remove(&real)),
        }
        self.publisher.restart(&real);
        self.projects.drop_unused(&self.documents);
        self.pending.reload |= !real.is_file();
        self.pending.documents.insert(real);
        self.after_rearranging();
    }

    /// `None` for a document whose positions mean nothing in the text that stands for its file.
    pub(super) fn real_path(&self, path: &Path) -> Option<PathBuf> {
        let Some(Opened { real, document }) = self.opened.get(path) else {
            return Some(links::real(path));
        };
        let standing = self.documents.get(real)?;
        (Arc::ptr_eq(standing, document) || standing.text() == document.text())
            .then(|| real.clone())
    }
}
