//! Runs the analysis on each project, and turns its diagnostics into a report.

use std::cmp::Reverse;
use std::path::Path;

use express_analysis::mapping::{PathEnds, path_ends};
use express_analysis::{Database, Diagnostic, File, Origin, RatedDiagnostic, Safety, Statistics};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::Outlines;
use super::totals;
use crate::cli::progress::Progress;
use crate::cli::report::{Facts, Finding, Fix, Report, Reporter, Site, Sites};
use crate::cli::targets::{Job, Targets};
use crate::project::{Config, Loaded, Problem};

pub(super) struct Analysis<'a> {
    pub(super) targets: &'a Targets,
    pub(super) progress: &'a Progress,
    pub(super) reporter: &'a Reporter<'a>,
}

impl Analysis<'_> {
    pub(super) fn report(&self, jobs: &[Job], with_figures: bool) -> anyhow::Result<Report> {
        let mut report = Report::default();
        let mut statistics: Vec<Statistics> = Vec::new();
        let mut ends: Vec<PathEnds> = Vec::new();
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
            for (file, findings, counted) in self.check(&db, &files, &job.project.config) {
                let has_ends = with_figures && counted.reference_paths > 0;
                ends.extend(has_ends.then(|| path_ends(&db, file)));
                report.findings.extend(findings);
                statistics.push(counted);
            }
            report.files.extend(files.iter().map(|file| file.path(&db).into()));
            if index + 1 == jobs.len() {
                // The system takes the memory back faster than a drop would.
                std::mem::forget(db);
            }
        }
        anyhow::ensure!(
            jobs.is_empty() || !report.files.is_empty() || !report.findings.is_empty(),
            "nothing to check: no *.exp, module.xml or mapping.yaml outside libraries and \
             ignored or excluded paths"
        );
        report.contents = totals::contents(&statistics);
        report.figures = with_figures.then(|| totals::figures(&statistics, &ends));
        Ok(report)
    }

    /// In no order.
    fn check(
        &self,
        db: &Database,
        files: &[File],
        config: &Config,
    ) -> Vec<(File, Vec<Finding>, Statistics)> {
        if files.is_empty() {
            return Vec::new();
        }
        self.progress.stage("Resolving names");
        db.prime();
        self.progress.counted_stage("Checking", files.len());
        let check = |db: &mut Database, file: File| {
            let findings = self.findings(db, file, config);
            // Counting would fail as the check did.
            let has_failed = findings.iter().any(Finding::is_internal_error);
            let statistics = if has_failed { Statistics::default() } else { db.statistics(file) };
            self.progress.advance();
            (file, findings, statistics)
        };
        // Largest first, so that no core is left alone with a large file at the end.
        let mut queue = files.to_vec();
        queue.sort_by_cached_key(|file| Reverse(file.text(db).len()));
        queue.into_iter().par_bridge().map_with(db.clone(), check).collect()
    }

    fn findings(&self, db: &Database, file: File, config: &Config) -> Vec<Finding> {
        let mut sources = Sources { db, targets: self.targets, sites: FxHashMap::default() };
        let diagnostics = db.rated_diagnostics(file);
        let mut outlines = Outlines::new(db);
        let mut finding = |rated: RatedDiagnostic| {
            let severity = config.severity_of(rated.diagnostic.code)?;
            let fixes = rated.fixes().map(|(fix, safety)| sources.fix(fix, safety)).collect();
            let diagnostic = rated.diagnostic;
            let facts = match self.reporter.needs_facts() {
                true => outlines.facts(file, &diagnostic),
                false => Facts::default(),
            };
            let Diagnostic { code, range, message, related, .. } = diagnostic;
            let mut site = |file: File, range| match self.reporter.needs_excerpt(severity) {
                true => sources.of(file).with_excerpt(range),
                false => sources.of(file).bare(range),
            };
            Some(Finding {
                facts,
                related: (related.into_iter())
                    .map(|it| (site(it.file, it.range), it.message))
                    .collect(),
                fixes,
                ..Finding::new(site(file, range), severity, code, message)
            })
        };
        let with_parts = |rated: RatedDiagnostic| {
            let parts = if self.reporter.needs_facts() { rated.parts() } else { &[] };
            let parts = parts.iter().cloned().filter_map(&mut finding).collect();
            Some(Finding { parts, ..finding(rated)? })
        };
        diagnostics.into_iter().filter_map(with_parts).collect()
    }

    fn problem(&self, problem: &Problem, config: &Config) -> Option<Finding> {
        let site = Site::line(&problem.path, &self.targets.shown(&problem.path), problem.line);
        let code = problem.code();
        let finding = Finding::new(site, config.severity_of(code)?, code, problem.message.clone());
        Some(Finding {
            facts: Facts { about: problem.entry.to_lowercase(), ..Facts::default() },
            ..finding
        })
    }
}

/// Counts lines only in the files that need it.
struct Sources<'a> {
    db: &'a Database,
    targets: &'a Targets,
    sites: FxHashMap<File, Sites<'a>>,
}

impl<'a> Sources<'a> {
    fn of(&mut self, file: File) -> &Sites<'a> {
        let path = file.path(self.db);
        let new = || Sites::new(path, &self.targets.shown(path), file.text(self.db));
        self.sites.entry(file).or_insert_with(new)
    }

    fn fix(&mut self, fix: &express_analysis::Fix, safety: Safety) -> Fix {
        let edits = fix.edits.iter().map(|it| (self.of(it.file).bare(it.range), it.text.clone()));
        Fix { title: fix.title.clone(), is_safe: safety == Safety::Safe, edits: edits.collect() }
    }
}
