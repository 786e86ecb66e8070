//! Mapping specifications.

use crate::{Db, Diagnostic, File, Occurrence};

pub(crate) fn diagnostics(_db: &dyn Db, _file: File) -> Vec<Diagnostic> {
    Vec::new()
}

pub(crate) fn reference_path_count(_db: &dyn Db, _file: File) -> usize {
    0
}

pub(crate) fn occurrences<'db>(_db: &'db dyn Db, _file: File) -> Vec<Occurrence<'db>> {
    Vec::new()
}
