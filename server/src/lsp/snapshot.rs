//! One state of a project, for use on any thread, and its places in the client's terms.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use express_analysis::{Database, File, Location as Place};
use express_syntax::{TextRange, TextSize};
use lsp_types::{Location, Position, Range, Url};
use rustc_hash::FxHashMap;

use super::documents::{Document, Documents};
use super::features::Features;
use super::lines::Lines;
use super::uri;
use crate::project::Config;

/// The next edit cancels its queries and waits until it is dropped, so it must not be kept.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub(super) db: Database,
    pub(super) config: Arc<Config>,
    pub(super) features: Arc<Features>,
    documents: Arc<Documents>,
    lines: RefCell<FxHashMap<File, Arc<Lines>>>,
}

impl Snapshot {
    pub(super) fn new(
        db: Database,
        config: Arc<Config>,
        documents: Arc<Documents>,
        features: Arc<Features>,
    ) -> Snapshot {
        Snapshot { db, config, features, documents, lines: RefCell::default() }
    }

    pub(super) fn version(&self, path: &Path) -> Option<i32> {
        self.documents.get(path).map(|document| document.version)
    }

    fn document(&self, file: File) -> Option<&Document> {
        self.documents.get(file.path(&self.db)).map(|document| &**document)
    }

    pub(super) fn lines(&self, file: File) -> Arc<Lines> {
        let make = || match self.document(file) {
            Some(document) => document.lines().clone(),
            None => Arc::new(Lines::new(file.text(&self.db), self.features.unit)),
        };
        self.lines.borrow_mut().entry(file).or_insert_with(make).clone()
    }

    pub(super) fn offset(&self, file: File, position: Position) -> TextSize {
        self.lines(file).offset(position)
    }

    pub(super) fn range(&self, file: File, range: TextRange) -> Range {
        self.lines(file).range(range)
    }

    pub(super) fn uri(&self, file: File) -> Option<Url> {
        let spelled = self.document(file).map(|document| document.uri.clone());
        spelled.or_else(|| uri::from_path(file.path(&self.db)))
    }

    pub(super) fn location(&self, Place { file, range }: Place) -> Option<Location> {
        Some(Location::new(self.uri(file)?, self.range(file, range)))
    }
}
