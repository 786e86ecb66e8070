//! Faults found while loading, before there is any text to analyse.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use express_analysis::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ProblemKind {
    Unreadable,
    Binary,
    TooLarge,
    SymlinkLoop,
    Manifest,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Problem {
    pub(crate) path: PathBuf,
    /// Counted from 0; only a fault in a manifest is anywhere but at the start.
    pub(crate) line: u32,
    pub(crate) kind: ProblemKind,
    /// Does not repeat the path.
    pub(crate) message: String,
}

impl Problem {
    pub(super) fn new(path: &Path, kind: ProblemKind, message: impl Into<String>) -> Problem {
        Problem { path: path.to_owned(), line: 0, kind, message: message.into() }
    }

    pub(crate) fn code(&self) -> Code {
        match self.kind {
            ProblemKind::Unreadable => Code::UNREADABLE_FILE,
            ProblemKind::Binary => Code::NOT_TEXT,
            ProblemKind::TooLarge => Code::FILE_TOO_LARGE,
            ProblemKind::SymlinkLoop => Code::SYMLINK_LOOP,
            ProblemKind::Manifest => Code::INVALID_MANIFEST,
        }
    }

    /// For a library, which is never reported on, but whose gaps explain missing schemas.
    pub(crate) fn log(&self) {
        tracing::warn!("{:?}: {}", self.path, self.message.escape_debug());
    }

    pub(super) fn unreadable(path: &Path, error: &io::Error) -> Problem {
        Problem::new(path, ProblemKind::Unreadable, format!("cannot be read: {error}"))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.message)
    }
}

impl std::error::Error for Problem {}
