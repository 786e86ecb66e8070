//! The checks of a schema file, and the order in which they run.

pub(crate) mod loading;
pub(crate) mod suppression;
pub(crate) mod syntax;
pub(crate) mod tags;

use express_hir::{Db, File};
use express_syntax::TextSize;
use express_syntax::express::ast::AstNode;

use crate::declaration::checked;
use crate::diagnostics::{Code, Finding, RatedDiagnostic, merge_repeats};
use crate::schemas;

pub(crate) const CODES: &[&[Code]] = &[loading::ALL, syntax::ALL, tags::ALL, suppression::ALL];

pub(crate) fn diagnostics(db: &dyn Db, file: File) -> Vec<RatedDiagnostic> {
    if let Some(finding) = syntax::expect_script(db, file) {
        return vec![finding.locate(db, file, 0.into())];
    }
    let mut diagnostics = Vec::new();
    let mut add = |findings: &[Finding<'_>], start: TextSize| {
        diagnostics.extend(findings.iter().map(|finding| finding.locate(db, file, start)));
    };
    for (schema, syntax) in file.schemas_with_syntax(db) {
        add(schemas::findings_in(db, schema), syntax.range().start());
    }
    for (item, range) in file.items_with_ranges(db) {
        add(&checked(db, item).findings, range.start());
    }
    add(tags::findings_in(db, file), 0.into());
    suppression::suppress(db, file, &mut diagnostics);
    merge_repeats(file, &mut diagnostics);
    // These come last because no remark can suppress them.
    diagnostics.extend(syntax::check(db, file).iter().map(|it| it.locate(db, file, 0.into())));
    diagnostics
}
