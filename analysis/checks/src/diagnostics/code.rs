//! A diagnostic code, with its severity, its explanation and an example.

use std::fmt;

use express_hir::Db;
use express_hir::input::Workspace;

use crate::files::loading;
use crate::names::string_name::{STRING_UNKNOWN_SCHEMA, STRING_WRONG_SCHEMA};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Breaks ISO 10303-11, or makes a mapping impossible to follow.
    Error,
    /// Almost surely a mistake, but legal or still readable.
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "info",
            Severity::Hint => "hint",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Level {
    Error,
    Warning,
    Info,
    Hint,
    Off,
}

pub(crate) struct Declaration {
    pub(crate) name: &'static str,
    pub(crate) level: Level,
    pub(crate) summary: &'static str,
    pub(crate) explanation: &'static str,
    pub(crate) example: &'static str,
}

#[derive(Clone, Copy)]
pub struct Code(pub(crate) &'static Declaration);

impl Code {
    /// A fault in this program, caught while it checked one file.
    pub const INTERNAL_ERROR: Code = loading::INTERNAL_ERROR;
    // For whoever reads the files.
    pub const UNREADABLE_FILE: Code = loading::UNREADABLE_FILE;
    pub const NOT_TEXT: Code = loading::NOT_TEXT;
    pub const FILE_TOO_LARGE: Code = loading::FILE_TOO_LARGE;
    pub const SYMLINK_LOOP: Code = loading::SYMLINK_LOOP;
    pub const INVALID_MANIFEST: Code = loading::INVALID_MANIFEST;

    /// Grouped by topic.
    pub fn all() -> impl Iterator<Item = Code> {
        crate::codes()
    }

    pub fn from_name(name: &str) -> Option<Code> {
        Code::all().find(|code| code.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The released code that its findings had before it was told apart.
    #[doc(hidden)]
    pub fn split_from(self) -> Option<Code> {
        (self == STRING_UNKNOWN_SCHEMA).then_some(STRING_WRONG_SCHEMA)
    }

    /// Whether what a user has said about `code` holds for this one.
    pub(crate) fn goes_by(self, code: Code) -> bool {
        self == code || self.split_from() == Some(code)
    }

    /// The default.
    pub fn severity(self) -> Severity {
        match self.0.level {
            Level::Error => Severity::Error,
            Level::Warning => Severity::Warning,
            Level::Info => Severity::Info,
            Level::Hint | Level::Off => Severity::Hint,
        }
    }

    pub fn on_by_default(self) -> bool {
        self.0.level != Level::Off
    }

    /// Whether it is on by default or the options ask for it.
    pub(crate) fn is_wanted(self, db: &dyn Db) -> bool {
        let options = || Workspace::get(db).options(db);
        self.on_by_default() || options().enabled.iter().any(|name| name == self.name())
    }

    /// One sentence.
    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    pub fn explanation(self) -> &'static str {
        self.0.explanation
    }

    /// Text that gets this diagnostic. Empty where no text can show it.
    pub fn example(self) -> &'static str {
        self.0.example
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Code {}

impl std::hash::Hash for Code {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::{self, Checks};

    #[test]
    fn every_example_gets_its_code_and_no_other_error() {
        // The end-to-end tests of `validate` run those of exchange files.
        let checked = Code::all().filter(|code| !crate::data::ALL.contains(code));
        for code in
            checked.filter(|code| !loading::ALL.contains(code) && !code.example().is_empty())
        {
            let mut db = fixture::database(code.example());
            db.configure(express_hir::Options {
                enabled: vec![code.name().into()],
                top_schemas: vec!["top".into()],
            });
            let found: Vec<_> = db.files().iter().flat_map(|&file| db.diagnostics(file)).collect();
            assert!(found.iter().any(|it| it.code == code), "{code:?}: {found:#?}");
            let is_stray =
                |it: &&crate::Diagnostic| it.code != code && it.code.severity() == Severity::Error;
            assert_eq!(found.iter().find(is_stray), None, "{code:?}");
        }
    }

    #[test]
    fn names_are_distinct() {
        let names: std::collections::BTreeSet<_> = Code::all().map(Code::name).collect();
        assert_eq!(names.len(), Code::all().count());
    }
}
