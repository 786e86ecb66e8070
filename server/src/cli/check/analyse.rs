//! Runs the analysis on each project, and turns its diagnostics into a report.

use std::path::Path;
use std::sync::Arc;

use express_analysis::{Database, Diagnostic, File, Origin, Statistics};
use express_syntax::TextRange;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::excerpt::Excerpt;
use super::outline::Outline;
use super::progress::Progress;
use super::report::{Finding, Fix, Place, Report};
use crate::cli::targets::{Job, Targets};
use crate::project::{ColumnUnit, Config, LineColumn, LineTable, Loaded, Problem};

pub(super) struct Analysis<'a> {
    pub(super) targets: &'a Targets,
    pub(super) progress: &'a Progress,
    /// Whether findings need [`Finding::within`].
    pub(super) for_baseline: bool,
}

impl Analysis<'_> {
    pub(super) fn report(&self, jobs: &[Job]) -> anyhow::Result<Report> {
        let mut report = Report::default();
        // Projects can overlap.
        let mut claimed: FxHashSet<Box<Path>> = FxHashSet::default();
        for (index, job) in jobs.iter().enumerate() {
            let mut claim =
                |path: &Path| job.wants(path) && (jobs.len() == 1 || claimed.insert(path.into()));
            self.progress.stage("Reading");
            let Loaded { db, problems } = job.project.load(&job.scan);
            let is_own = |file: &File| file.origin(&db) == Origin::Workspace;
            let files = db.files().iter().copied().filter(is_own);
            let files: Vec<File> = files.filter(|file| claim(file.path(&db))).collect();
            for same_file in problems.chunk_by(|a, b| a.path == b.path) {
                if claim(&same_file[0].path) {
                    let findings =
                        same_file.iter().filter_map(|it| self.problem(it, &job.project.config));
                    report.findings.extend(findings);
                }
            }
            self.check(&db, &files, &job.project.config, &mut report);
            if index + 1 == jobs.len() {
                // The system takes the memory back faster than a drop would.
                std::mem::forget(db);
            }
        }
        anyhow::ensure!(
            report.totals.files > 0 || !report.findings.is_empty(),
            "nothing to check: no *.exp, module.xml or mapping.yaml outside libraries and \
             ignored or excluded paths"
        );
        report.sort();
        Ok(report)
    }

    fn check(&self, db: &Database, files: &[File], config: &Config, report: &mut Report) {
        if files.is_empty() {
            return;
        }
        self.progress.stage("Resolving names");
        db.prime();
        self.progress.counted_stage("Checking", files.len());
        let check = |db: &mut Database, &file: &File| {
            let diagnostics = db.diagnostics(file);
            let mut places = Places { db, targets: self.targets, sources: FxHashMap::default() };
            let findings = self.findings(&mut places, file, diagnostics, config);
            // Counting would fail as the check did.
            let has_failed = findings.iter().any(Finding::is_internal_error);
            let statistics = if has_failed { Statistics::default() } else { db.statistics(file) };
            self.progress.advance();
            (findings, statistics)
        };
        let checked: Vec<_> = files.par_iter().map_with(db.clone(), check).collect();
        for (findings, statistics) in checked {
            report.findings.extend(findings);
            report.totals.add_file(statistics);
        }
    }

    fn findings(
        &self,
        places: &mut Places<'_>,
        file: File,
        diagnostics: Vec<Diagnostic>,
        config: &Config,
    ) -> Vec<Finding> {
        let is_needed = self.for_baseline && !diagnostics.is_empty();
        let outline = if is_needed { Outline::of(places.db, file) } else { Outline::default() };
        let finding = |Diagnostic { code, range, message, related, fixes }| {
            Some(Finding {
                severity: config.severity_of(code)?,
                place: places.with_excerpt(file, range),
                within: outline.name_at(range.start()).to_owned(),
                related: (related.into_iter())
                    .map(|it| (places.with_excerpt(it.file, it.range), it.message))
                    .collect(),
                fixes: fixes.into_iter().map(|fix| places.fix(fix)).collect(),
                code,
                message,
            })
        };
        diagnostics.into_iter().filter_map(finding).collect()
    }

    fn problem(&self, problem: &Problem, config: &Config) -> Option<Finding> {
        let start = LineColumn { line: problem.line + 1, column: 1 };
        let file = self.targets.shown(&problem.path).into();
        Some(Finding {
            place: Place { path: (*problem.path).into(), file, start, end: start, excerpt: None },
            severity: config.severity_of(problem.code())?,
            code: problem.code(),
            message: problem.message.clone(),
            related: Vec::new(),
            fixes: Vec::new(),
            within: String::new(),
        })
    }
}

/// Turns offsets into lines and columns, with a line table only for the files that need one.
struct Places<'a> {
    db: &'a Database,
    targets: &'a Targets,
    sources: FxHashMap<File, Source>,
}

struct Source {
    path: Arc<Path>,
    shown: Arc<str>,
    lines: LineTable,
}

impl Places<'_> {
    fn place(&mut self, file: File, range: TextRange) -> Place {
        let source = self.sources.entry(file).or_insert_with(|| Source {
            path: file.path(self.db).into(),
            shown: self.targets.shown(file.path(self.db)).into(),
            lines: LineTable::new(file.text(self.db)),
        });
        let [start, end] = [range.start(), range.end()].map(|offset| {
            let LineColumn { line, column } = source.lines.position(offset, ColumnUnit::Characters);
            LineColumn { line: line + 1, column: column + 1 }
        });
        Place { path: source.path.clone(), file: source.shown.clone(), start, end, excerpt: None }
    }

    fn with_excerpt(&mut self, file: File, range: TextRange) -> Place {
        let place = self.place(file, range);
        let excerpt = Excerpt::new(file.text(self.db), &self.sources[&file].lines, range);
        Place { excerpt: Some(excerpt), ..place }
    }

    fn fix(&mut self, fix: express_analysis::Fix) -> Fix {
        let edits =
            fix.edits.into_iter().map(|edit| (self.place(edit.file, edit.range), edit.text));
        Fix { title: fix.title, edits: edits.collect() }
    }
}
