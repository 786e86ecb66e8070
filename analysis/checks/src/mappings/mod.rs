//! The checks of mappings. Each reads the lowered form; none follows a path itself.

#[macro_use]
mod support;

mod coverage;
mod file;
mod headings;
mod meaning;
mod names;
mod steps;

pub use self::meaning::unchecked::{PathEnds, UncheckedEnd};
use express_hir::mapping::{faults, table};
use express_hir::{Db, File};

use self::support::MappingContext;
use crate::diagnostics::Finding;
use crate::{Code, RatedDiagnostic};

pub(crate) fn codes() -> impl Iterator<Item = Code> {
    let groups =
        [file::CODES, names::CODES, headings::CODES, steps::CODES, meaning::CODES, coverage::CODES];
    groups.into_iter().flatten().copied().flatten().copied()
}

pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Vec<RatedDiagnostic> {
    check(db, file).0.iter().map(|finding| finding.locate(db, file, 0.into())).collect()
}

/// How many of a file's paths had their end checked, and why the others had not.
pub fn path_ends(db: &dyn Db, file: File) -> PathEnds {
    check(db, file).1.clone()
}

#[salsa::tracked]
fn check<'db>(db: &'db dyn Db, file: File) -> (Vec<Finding<'db>>, PathEnds) {
    let mut context = MappingContext::new(db, file, faults(db, file));
    file::CHECKS.iter().for_each(|check| check(&mut context));
    // What was read around a mistake in the file may be anything.
    if !table(db, file).is_some_and(|table| table.is_malformed()) {
        let topics =
            [names::CHECKS, headings::CHECKS, steps::CHECKS, meaning::CHECKS, coverage::CHECKS];
        topics.into_iter().flatten().for_each(|check| check(&mut context));
    }
    (context.findings, context.ends)
}
