//! Mapping specifications: each heading against the ARM, each element and path against the MIM.
//!
//! A file is read in two passes. `outline` resolves headings and MIM elements and looks at no
//! other mapping; `check` walks the paths. What one mapping needs of another comes from `summary`,
//! which has no positions, so typing in a path rechecks no other file.

mod agreement;
mod check;
mod complete;
mod coverage;
mod element;
mod entries;
mod headings;
mod module;
mod outline;
mod place;
mod relation;
mod report;
mod scope;
mod summary;
mod terms;
#[cfg(test)]
mod tests;
mod tokens;
mod walk;

pub use self::complete::{Completion, CompletionKind, Completions, completions};
pub use self::entries::{Entry, Variant, entries, entries_for, entries_onto, entry_at};
pub use self::module::{Module, mapping_of, module_of, table};
pub use self::tokens::{Token, TokenKind, tokens};
use crate::{Db, File, Occurrence, RatedDiagnostic};

pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Vec<RatedDiagnostic> {
    let findings = &check::check(db, file).findings;
    findings.iter().map(|finding| finding.locate(db, file, 0.into())).collect()
}

pub(crate) fn reference_path_count(db: &dyn Db, file: File) -> usize {
    table(db, file).map_or(0, |table| table.rows().map(|row| row.paths.len()).sum())
}

/// Sorted by position.
pub(crate) fn occurrences<'db>(db: &'db dyn Db, file: File) -> Vec<Occurrence<'db>> {
    check::check(db, file).occurrences.clone()
}
