//! The checks. Each is one file, with its codes, its words, its fixes and its tests.
//!
//! They read the lowered form, and syntax only to place a finding or to write a fix.

mod bodies;
mod context;
mod conventions;
mod data;
mod declaration;
mod declarations;
mod diagnostics;
mod files;
#[cfg(test)]
mod fixture;
#[cfg(test)]
mod incremental_tests;
mod logic;
mod mappings;
mod names;
mod rules;
mod schemas;
mod values;

use express_hir::{Db, File, FileKind};
use express_syntax::TextRange;

pub use self::declaration::{BATCH, CheckedDeclaration, all_checked};
pub use self::diagnostics::{
    Code, Diagnostic, Edit, Fix, RatedDiagnostic, Related, Safety, Severity, import_fix,
};
pub use self::files::with_findings;
pub use self::mappings::{PathEnds, UncheckedEnd, path_ends};

/// By topic.
fn codes() -> impl Iterator<Item = Code> {
    let groups = [
        files::CODES,
        schemas::CODES,
        names::CODES,
        declarations::CODES,
        bodies::CODES,
        values::CODES,
        rules::CODES,
        conventions::CODES,
    ];
    groups
        .into_iter()
        .flatten()
        .copied()
        .flatten()
        .copied()
        .chain(mappings::codes())
        .chain(data::ALL.iter().copied())
}

/// Sorted by position.
pub fn diagnostics(db: &dyn Db, file: File) -> Vec<RatedDiagnostic> {
    let mut diagnostics = match file.kind(db) {
        FileKind::Express => files::diagnostics(db, file),
        FileKind::Xml | FileKind::Yaml => mappings::diagnostics(db, file),
    };
    diagnostics.sort_by(|a, b| order(&a.diagnostic).cmp(&order(&b.diagnostic)));
    diagnostics.dedup();
    diagnostics
}

fn order(diagnostic: &Diagnostic) -> impl Ord {
    let Diagnostic { range, code, message, .. } = diagnostic;
    (range.start(), range.end(), code.name(), message)
}

/// What is reported for a file on which a check panicked.
pub fn internal_error(db: &dyn Db, file: File, cause: &str) -> RatedDiagnostic {
    let message = format!("express-lsp failed on this file: {cause}");
    diagnostics::Finding::new(Code::INTERNAL_ERROR, TextRange::default(), message).locate(
        db,
        file,
        0.into(),
    )
}
