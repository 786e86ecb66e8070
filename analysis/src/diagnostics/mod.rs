//! What the checks report.

pub(crate) mod codes;
mod finding;
mod import_fix;

use express_syntax::TextRange;

pub use self::codes::{Code, Severity};
pub(crate) use self::finding::Finding;
pub use self::import_fix::import_fix;
use crate::File;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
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
