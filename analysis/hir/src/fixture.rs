//! Inline workspaces for tests.

use crate::{Change, Database, Origin};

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
    let files = fixture.split("-- file: ").skip(1).map(|file| file.split_once('\n').unwrap());
    files.map(|(path, text)| set(path.trim(), text)).collect()
}

pub fn database(fixture: &str) -> Database {
    let mut db = Database::default();
    db.apply(changes(fixture));
    db
}

/// One line for each diagnostic: its code, the text that it is on, and its message.
pub fn report(db: &Database) -> String {
    let mut lines = String::new();
    for &file in db.files().iter().filter(|file| file.origin(db) == Origin::Workspace) {
        for it in db.diagnostics(file) {
            lines += &format!("{:?} `{}`: {}\n", it.code, &file.text(db)[it.range], it.message);
        }
    }
    lines
}
