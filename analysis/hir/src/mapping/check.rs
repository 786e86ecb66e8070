//! Every check of one mapping file.

use express_syntax::TextRange;
use express_syntax::mapping::{ProblemKind, ReferencePath, Row, Table};
use express_syntax::path::Path;
use rustc_hash::FxHashSet;

use super::agreement::{Agreement, Joint};
use super::coverage::Coverage;
use super::module::{module_of, table};
use super::outline::{Clause, clauses, outline};
use super::report::{Report, listed};
use super::scope::{Scope, Side};
use super::summary::{cases_of, declared_cases};
use super::walk::Walk;
use crate::diagnostics::Finding;
use crate::diagnostics::codes::mapping as codes;
use crate::{Db, File};

#[salsa::tracked]
pub(super) fn check<'db>(db: &'db dyn Db, file: File) -> Report<'db> {
    let Some(table) = table(db, file) else {
        let mut report = Report::default();
        if file.text(db).trim().is_empty() && module_of(db, file).arm.is_some() {
            report.add(Finding::new(codes::MALFORMED, TextRange::default(), "the file is empty"));
        }
        return report;
    };
    let mut report = outline(db, file).report.clone();
    let mut coverage = Coverage::default();
    match Scope::new(db, file, Side::Mim) {
        Some(mim) => {
            let mut cases = Cases::default();
            for clause in clauses(db, file) {
                if clause.attribute.is_none() {
                    cases = Cases::of(mim, clause);
                }
                entry(mim, clause, &cases, &mut coverage, &mut report);
            }
        }
        None => table.rows().flat_map(|row| &row.paths).for_each(|it| notation(it, &mut report)),
    }
    if let Some(arm) = Scope::new(db, file, Side::Arm) {
        coverage.check(arm, table, &mut report);
    }
    schemas(db, file, table, &mut report);
    if table.is_malformed() {
        report.findings.clear();
    }
    for problem in &table.problems {
        let code = match problem.kind {
            ProblemKind::Malformed | ProblemKind::Incomplete => codes::MALFORMED,
            ProblemKind::Misspelt => codes::UNKNOWN_FIELD,
        };
        let mut finding = Finding::new(code, problem.range, &problem.message);
        if let Some(text) = &problem.replacement {
            finding = finding.fix(
                crate::Safety::Guess,
                format!("Change to `{text}`"),
                problem.range,
                text,
            );
        }
        report.add(finding);
    }
    report.occurrences.sort_by_key(|it| (it.range.start(), it.range.end()));
    report.occurrences.dedup();
    report
}

fn schemas<'db>(db: &'db dyn Db, file: File, table: &Table, report: &mut Report<'db>) {
    let module = module_of(db, file);
    let (files, unchecked) = match (module.arm, module.mim) {
        _ if table.entities.is_empty() && table.constraints.is_empty() => return,
        (Some(_), Some(_)) => return,
        (None, None) => ("`arm.exp` or `mim.exp`", "its names"),
        (None, _) => ("`arm.exp`", "its headings"),
        (_, None) => ("`mim.exp`", "the names in its paths"),
    };
    let message = format!("there is no {files} for this mapping, so {unchecked} are not checked");
    report.add(Finding::new(codes::NO_SCHEMA, table.head, message));
}

fn notation(path: &ReferencePath, report: &mut Report<'_>) {
    if let Some(error) = Path::parse(path.text.as_str()).error() {
        report.add(Finding::new(
            codes::PATH_SYNTAX,
            path.text.in_file(error.range),
            &error.message,
        ));
    }
}

fn entry<'db>(
    mim: Scope<'db>,
    clause: Clause<'db>,
    cases: &Cases<'db>,
    coverage: &mut Coverage<'db>,
    report: &mut Report<'db>,
) {
    let agreement = Agreement::new(mim, clause);
    let own: FxHashSet<&str> = clause.rows().iter().flat_map(declared_cases).collect();
    let has_path = clause.rows().iter().any(|row| !row.paths.is_empty());
    let mut ids = FxHashSet::default();
    for (row, element) in clause.rows().iter().zip(clause.elements) {
        if let Some(id) = row.id.as_ref().filter(|id| !ids.insert(id.text.as_str())) {
            let message = format!("this entry already has a case `{}`", id.text);
            report.add(Finding::new(codes::UNKNOWN_CASE, id.range, message));
        }
        if let Some(included) = &row.included {
            cases.check(&own, &included.text, included.range, report);
        }
        for path in &row.paths {
            let joint =
                path.is_extension.then(|| Joint::find(mim, clause.subject, row, path, report));
            let base = joint.as_ref().map(|it| it.ends.as_slice());
            let trail = Walk::new(mim, clause.subject, &path.text, report).run(base);
            for (label, range) in trail.labels.iter().filter(|_| !own.is_empty() || cases.has_any())
            {
                cases.check(&own, label, path.text.in_file(*range), report);
            }
            coverage.note(clause, &trail.templates);
            if trail.is_sound {
                agreement.path(element, path, joint.as_ref(), &trail, report);
            }
        }
        if !has_path {
            agreement.without_path(element, row, report);
        }
    }
    if !has_path {
        emptiness(clause, report);
    }
}

fn emptiness<'db>(clause: Clause<'db>, report: &mut Report<'db>) {
    let rows = clause.rows();
    let says_something = |row: &Row| row.element.is_some() || !row.rules.is_empty();
    let is_extension = clause.attribute.is_none() && clause.entity.original_module.is_some();
    let heading = clause.heading();
    let message = if is_extension {
        return;
    } else if clause.elements.iter().any(|it| it.is_path) {
        format!("`{}` is mapped by a `PATH`, but has no reference path", heading.text)
    } else if !rows.iter().any(says_something) {
        format!("`{}` has neither a MIM element nor a reference path", heading.text)
    } else {
        return;
    };
    report.add(Finding::new(codes::EMPTY_ENTRY, heading.range, message));
}

/// The cases that an entity declares, for its attributes to refer to.
#[derive(Default)]
struct Cases<'db> {
    declared: FxHashSet<&'db str>,
    /// False if a mapping that is not at hand may declare more.
    is_complete: bool,
}

impl<'db> Cases<'db> {
    fn of(mim: Scope<'db>, clause: Clause<'db>) -> Cases<'db> {
        let Scope { db, file, .. } = mim;
        let mut declared: FxHashSet<_> = clause.rows().iter().flat_map(declared_cases).collect();
        let Some(entity) = clause.subject.entity else { return Cases::default() };
        let mut is_complete = true;
        for &entity in entity.lineage(db) {
            let cases = cases_of(db, file, entity);
            is_complete &= cases.is_some();
            declared.extend(cases.into_iter().flatten().map(String::as_str));
        }
        Cases { declared, is_complete }
    }

    fn has_any(&self) -> bool {
        !self.declared.is_empty()
    }

    fn check(&self, own: &FxHashSet<&str>, case: &str, range: TextRange, report: &mut Report<'db>) {
        if self.is_complete && !own.contains(case) && !self.declared.contains(case) {
            let mut message = format!("neither this entry nor its entity declares a case `{case}`");
            if (1..100).contains(&self.declared.len()) {
                let mut declared: Vec<_> = self.declared.iter().collect();
                declared.sort();
                message += &format!("; the entity has {}", listed(declared, "and"));
            }
            report.add(Finding::new(codes::UNKNOWN_CASE, range, message));
        }
    }
}
