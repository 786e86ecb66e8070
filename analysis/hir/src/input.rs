//! The inputs from which everything else is derived.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_syntax::express::Parse;

use crate::draft::Settled;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    Workspace,
    /// Read for its names and never reported on.
    Library,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileKind {
    Express,
    Xml,
    Yaml,
}

impl FileKind {
    pub fn of(path: &Path) -> FileKind {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("xml") => FileKind::Xml,
            Some("yaml" | "yml") => FileKind::Yaml,
            _ => FileKind::Express,
        }
    }
}

#[salsa::input(debug)]
pub struct File {
    #[returns(deref)]
    pub path: PathBuf,
    #[returns(copy)]
    pub kind: FileKind,
    #[returns(copy)]
    pub origin: Origin,
    /// Empty if the text is shared.
    #[doc(hidden)]
    #[get(own_text)]
    #[returns(deref)]
    pub text: String,
    /// Empty for a mapping file. It is an input because reparsing needs the previous tree, which
    /// a query cannot see.
    pub parse: Parse,
    /// `None` in a frozen database.
    #[default]
    pub(crate) settled: Option<Settled>,
    /// The text, where a tape or the server's document has it too.
    #[default]
    pub(crate) shared_text: Option<Arc<String>>,
}

impl File {
    pub fn text<Db: ?Sized + salsa::Database>(self, db: &Db) -> &str {
        self.shared_text(db).as_deref().map_or_else(|| self.own_text(db), String::as_str)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The names of the codes that are off by default and wanted.
    pub enabled: Vec<String>,
    /// The schemas in which every extensible select should have members.
    pub top_schemas: Vec<String>,
}

#[salsa::input(singleton)]
pub struct Workspace {
    /// Sorted by path, which makes every result independent of the order of loading.
    pub files: Vec<File>,
    pub options: Options,
    /// No input will ever change.
    #[returns(copy)]
    pub is_frozen: bool,
}

/// Every file, sorted by path.
pub fn files(db: &dyn salsa::Database) -> &[File] {
    Workspace::get(db).files(db)
}

pub fn file_at(db: &dyn salsa::Database, path: &Path) -> Option<File> {
    let files = files(db);
    files.binary_search_by(|file| file.path(db).cmp(path)).ok().map(|index| files[index])
}

/// Whether no input will ever change.
pub(crate) fn is_frozen(db: &dyn salsa::Database) -> bool {
    Workspace::get(db).is_frozen(db)
}
