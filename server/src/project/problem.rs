//! Faults found while loading, before there is any text to analyse.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use express_analysis::Code;

use super::LineTable;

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
    /// The name of the manifest's entry that is at fault, if one is.
    pub(crate) entry: String,
    /// Does not repeat the path.
    pub(crate) message: String,
}

impl Problem {
    pub(super) fn new(path: &Path, kind: ProblemKind, message: impl Into<String>) -> Problem {
        Problem {
            path: path.to_owned(),
            line: 0,
            kind,
            entry: String::new(),
            message: message.into(),
        }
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

/// The end of a message about TOML or YAML that does not parse. Their parsers say nothing of the
/// characters that word processors and web pages put in, and that the reader cannot tell apart.
pub(super) fn lookalike_note(text: &str, line: u32) -> String {
    let name = |character: char| match character {
        '\u{a0}' | '\u{202f}' => Some("no-break space"),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => Some("zero-width character"),
        '‘' | '’' | '“' | '”' => Some("curly quote"),
        _ => None,
    };
    let mut characters = text[LineTable::new(text).line_range(line)].chars();
    let found = characters.find_map(|it| Some((name(it)?, u32::from(it))));
    found.map_or_else(String::new, |(name, code)| format!("; the line has a {name} (U+{code:04X})"))
}
