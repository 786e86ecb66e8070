//! The static rules of EXPRESS.

mod syntax;

use crate::{Db, Diagnostic, File};

pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let findings =
        syntax::expect_script(db, file).map_or_else(|| syntax::check(db, file), |it| vec![it]);
    findings.iter().map(|finding| finding.locate(db, file, 0.into())).collect()
}
