//! The static rules of EXPRESS.

mod interfaces;
mod lints;
mod remarks;
mod removal;
mod schema;
mod string_names;
mod syntax;
#[cfg(test)]
mod tests;
mod walk;

use express_syntax::TextSize;
use express_syntax::express::ast::AstNode;

pub(crate) use self::interfaces::checked_clauses;
pub(crate) use self::remarks::annotations_in;
pub(crate) use self::walk::{Inference, Purpose, Verdict, walk};
pub use self::walk::{Local, LocalKind};
use crate::diagnostics::Finding;
use crate::{Db, File, Item, RatedDiagnostic};

/// The findings in a top-level declaration, with ranges that count from its start.
#[salsa::tracked]
pub(crate) fn verdict<'db>(db: &'db dyn Db, item: Item<'db>) -> Verdict<'db> {
    walk(db, item, Purpose::Findings).verdict
}

pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Vec<RatedDiagnostic> {
    if let Some(finding) = syntax::expect_script(db, file) {
        return vec![finding.locate(db, file, 0.into())];
    }
    let mut diagnostics = Vec::new();
    let mut add = |findings: &[Finding<'_>], start: TextSize| {
        diagnostics.extend(findings.iter().map(|finding| finding.locate(db, file, start)));
    };
    for (schema, syntax) in file.schemas_with_syntax(db) {
        let start = syntax.range().start();
        add(&schema::duplicates(db, schema), start);
        add(&checked_clauses(db, schema).findings, start);
        add(lints::advice(db, schema), start);
    }
    for (item, range) in file.items_with_ranges(db) {
        add(&verdict(db, item).findings, range.start());
    }
    add(&annotations_in(db, file).findings, 0.into());
    remarks::suppress(db, file, &mut diagnostics);
    // These come last because no remark can suppress them.
    diagnostics.extend(syntax::check(db, file).iter().map(|it| it.locate(db, file, 0.into())));
    diagnostics
}
