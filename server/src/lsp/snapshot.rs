//! One state of a project, for use on any thread, and its places in the client's terms.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_analysis::{Database, File, Location as Place};
use express_syntax::{TextRange, TextSize};
use lsp_types::{Location, Position, Range, Url};
use rustc_hash::FxHashMap;

use super::documents::{Document, Documents};
use super::features::Features;
use super::lines::Lines;
use super::links::{Names, Spelling};
use crate::project::Config;

/// The next edit cancels its queries and waits until it is dropped, so it must not be kept.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub(super) db: Database,
    pub(super) config: Arc<Config>,
    pub(super) features: Arc<Features>,
    pub(super) root: PathBuf,
    /// It exists for one document, which sees the project without being part of it.
    pub(super) is_guest: bool,
    pub(super) documents: Arc<Documents>,
    pub(super) names: Arc<Names>,
    pub(super) spelling: Arc<Spelling>,
    pub(super) lines: RefCell<FxHashMap<File, Arc<Lines>>>,
}

impl Snapshot {
    /// The file with this real path.
    pub(super) fn file(&self, real: &Path) -> Option<File> {
        self.db.file(self.names.listed(real))
    }

    /// The same in every project that has the file.
    pub(super) fn real_path(&self, file: File) -> &Path {
        self.names.real(file.path(&self.db))
    }

    pub(super) fn version(&self, real: &Path) -> Option<i32> {
        self.documents.get(real).map(|document| document.version)
    }

    pub(super) fn document(&self, file: File) -> Option<&Document> {
        self.documents.get(self.real_path(file)).map(|document| &**document)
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
        spelled.or_else(|| self.spelling.uri(file.path(&self.db)))
    }

    pub(super) fn location(&self, Place { file, range }: Place) -> Option<Location> {
        Some(Location::new(self.uri(file)?, self.range(file, range)))
    }
}
