//! A copy of the workspace in which to try edits.

use std::path::{Path, PathBuf};

use express_analysis::{Change, Database, Options, Origin};

use super::batch::Texts;

pub(super) struct Scratch<'a> {
    original: &'a Database,
    copy: Database,
    /// The files that may differ between the two.
    edited: Vec<PathBuf>,
}

impl<'a> Scratch<'a> {
    pub(super) fn copy_of(original: &'a Database, options: &Options) -> Scratch<'a> {
        let files = original.files().iter().map(|file| Change::Set {
            path: file.path(original).to_owned(),
            text: file.text(original).to_owned(),
            origin: file.origin(original),
        });
        let mut copy = Database::default();
        copy.configure(options.clone());
        copy.apply(files.collect());
        copy.prime();
        Scratch { original, copy, edited: Vec::new() }
    }

    pub(super) fn text<'t>(&'t self, texts: &'t Texts, path: &Path) -> &'t str {
        let original = || self.original.file(path).map_or("", |file| file.text(self.original));
        texts.get(path).map_or_else(original, String::as_str)
    }

    /// The workspace with these texts in place of the original ones.
    pub(super) fn with(&mut self, texts: &Texts) -> &Database {
        // An editor's next edit must not have to wait for all the trials.
        express_analysis::Db::unwind_if_revision_cancelled(self.original);
        let restored = self.edited.iter().filter(|path| !texts.contains_key(*path));
        let changes = restored.chain(texts.keys()).map(|path| Change::Set {
            path: path.clone(),
            text: self.text(texts, path).to_owned(),
            origin: Origin::Workspace,
        });
        let changes = changes.collect();
        self.copy.apply(changes);
        self.edited = texts.keys().cloned().collect();
        &self.copy
    }
}
