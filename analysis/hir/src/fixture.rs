//! Inline workspaces, for the tests of this crate and of those above it.

use std::path::Path;

use crate::{Change, File, Options, Origin, database, input};

/// A database without the checks.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

impl Default for Database {
    fn default() -> Database {
        Database::with_storage(salsa::Storage::default())
    }
}

impl Database {
    pub fn with_storage(storage: salsa::Storage<Self>) -> Database {
        let db = Database { storage };
        database::begin(&db);
        db
    }

    pub fn files(&self) -> &[File] {
        input::files(self)
    }

    pub fn file(&self, path: &Path) -> Option<File> {
        input::file_at(self, path)
    }

    pub fn configure(&mut self, options: Options) {
        database::configure(self, options);
    }

    pub fn apply(&mut self, changes: Vec<Change>) {
        database::apply(self, changes);
    }
}

/// A line `-- file: PATH` begins each file; without one the text is `test.exp`. Files under
/// `library/` are a library.
pub fn changes(fixture: &str) -> Vec<Change> {
    let set = |path: &str, text: &str| Change::Set {
        path: path.into(),
        text: text.to_owned(),
        origin: if path.starts_with("library/") { Origin::Library } else { Origin::Workspace },
    };
    if !fixture.contains("-- file: ") {
        return vec![set("test.exp", fixture)];
    }
    let files = fixture.split("-- file: ").skip(1).filter_map(|file| file.split_once('\n'));
    files.map(|(path, text)| set(path.trim(), text)).collect()
}

pub fn database(fixture: &str) -> Database {
    let mut db = Database::default();
    db.apply(changes(fixture));
    db
}
