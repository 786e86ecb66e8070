//! The checks of a schema file, and the order in which they run.

pub(crate) mod loading;
pub(crate) mod suppression;
pub(crate) mod syntax;
pub(crate) mod tags;

use std::cell::LazyCell;

use express_hir::items::Placed;
use express_hir::{Db, File, Schema};
use express_syntax::TextSize;
use express_syntax::express::ast::AstNode;

use crate::declaration::{BATCH, all_checked, checked};
use crate::diagnostics::{Code, Finding, RatedDiagnostic, merge_repeats};
use crate::schemas;

pub(crate) const CODES: &[&[Code]] = &[loading::ALL, syntax::ALL, tags::ALL, suppression::ALL];

/// The places, in one batch of a schema's declarations, of those that have findings. After an edit,
/// salsa confirms this one result for a batch that the edit did not reach.
#[salsa::tracked(returns(deref))]
pub fn with_findings<'db>(db: &'db dyn Db, schema: Schema<'db>, batch: usize) -> Vec<usize> {
    let items = schema.items(db).chunks(BATCH).nth(batch).unwrap_or_default();
    let results = all_checked(db, items).enumerate();
    results.filter(|it| !it.1.findings.is_empty()).map(|it| it.0).collect()
}

pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Vec<RatedDiagnostic> {
    if let Some(finding) = syntax::expect_script(db, file) {
        return vec![finding.locate(db, file, 0.into())];
    }
    let mut diagnostics = Vec::new();
    let mut add = |findings: &[Finding<'_>], start: TextSize| {
        diagnostics.extend(findings.iter().map(|finding| finding.locate(db, file, start)));
    };
    let (placed, mut passed) = (LazyCell::new(|| file.placed_items(db)), 0);
    for (schema, syntax) in file.schemas_with_syntax(db) {
        add(schemas::findings_in(db, schema), syntax.range().start());
        let count = schema.items(db).len();
        for batch in 0..count.div_ceil(BATCH) {
            for &index in with_findings(db, schema, batch) {
                let Placed(item, range) = placed[passed + batch * BATCH + index];
                add(&checked(db, item).findings, range.start());
            }
        }
        passed += count;
    }
    if file.parse(db).may_address_tools() {
        add(tags::findings_in(db, file), 0.into());
    }
    suppression::suppress(db, file, &mut diagnostics);
    merge_repeats(file, &mut diagnostics);
    // These come last because no remark can suppress them.
    diagnostics.extend(syntax::check(db, file).iter().map(|it| it.locate(db, file, 0.into())));
    diagnostics
}
