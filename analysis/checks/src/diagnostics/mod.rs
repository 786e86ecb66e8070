//! What the checks report.

pub(crate) mod code;
mod declare;
mod extend_fix;
mod finding;
mod import_fix;
pub(crate) mod removal;
mod repeats;

use express_hir::{File, Name};
use express_syntax::TextRange;

pub use self::code::{Code, Severity};
pub(crate) use self::declare::{declare_codes, list_checks};
pub(crate) use self::extend_fix::SelectExtension;
pub(crate) use self::finding::Finding;
pub use self::import_fix::import_fix;
pub(crate) use self::repeats::merge_repeats;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
}

/// Whether a fix may be applied with nobody looking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Safety {
    /// It keeps the meaning and adds no finding.
    Safe,
    /// It guesses at what was meant, as a change of spelling does.
    Guess,
}

/// A diagnostic that knows which of its fixes are safe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RatedDiagnostic {
    pub diagnostic: Diagnostic,
    /// One for each fix.
    safety: Vec<Safety>,
    once_for: Option<Name>,
    parts: Vec<RatedDiagnostic>,
}

impl RatedDiagnostic {
    pub fn fixes(&self) -> impl Iterator<Item = (&Fix, Safety)> {
        self.diagnostic.fixes.iter().zip(self.safety.iter().copied())
    }

    /// If this stands for a mistake that a file repeats, one diagnostic for each place.
    pub fn parts(&self) -> &[RatedDiagnostic] {
        &self.parts
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub file: File,
    pub range: TextRange,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub file: File,
    pub range: TextRange,
    pub text: String,
}
