//! `express-lsp validate`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, ensure};
use express_runtime::{DataCode, Population, ValidationOptions, validate};

use super::findings::Findings;
use super::schemas::{self, Schemas};
use crate::cli::progress::Progress;
use crate::cli::report::{self, Count, Report, Reporter};
use crate::data::{exchange_files_in, read_exchange};
use crate::project::{Project, absolute, relative_to};

const LARGE_FILE: u64 = 16 << 20;

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 no errors, 1 errors found, 2 the job could not be done.")]
pub(crate) struct Args {
    /// Exchange files (.stp, .ifc, .stpZ, .ifcZIP), or folders of them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    schemas: schemas::Args,
    #[command(flatten)]
    report: report::Args,
    /// Print each repeat of a fault in full; the text format otherwise lists them under the first
    #[arg(long)]
    show_repeats: bool,
}

impl Args {
    /// One for which memory matters more than the start.
    pub(crate) fn names_a_large_file(&self) -> bool {
        self.files.iter().filter_map(|it| it.metadata().ok()).any(|it| it.len() > LARGE_FILE)
    }
}

#[derive(Default)]
struct Totals {
    instances: usize,
    not_evaluated: usize,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let reporter = Reporter::new(&args.report)?;
    let files = files_in(&args.files)?;
    ensure!(
        !files.is_empty(),
        "nothing to validate: no exchange file outside ignored or excluded paths"
    );
    let (mut report, mut totals) = (Report::default(), Totals::default());
    let mut schemas = Schemas::new(&args.schemas);
    Progress::during(|progress| {
        files.iter().try_for_each(|file| {
            validate_file(file, &mut schemas, progress, &mut report, &mut totals)
        })
    })?;
    if args.show_repeats {
        report.findings.iter_mut().for_each(|finding| finding.group = None);
    }
    let nouns = ["instance", "instances"];
    report.contents =
        vec![Count { key: "instances", nouns, value: totals.instances, shows_zero: true }];
    let (nouns, value) = (["rule not evaluated", "rules not evaluated"], totals.not_evaluated);
    report.outcomes = vec![Count { key: "not_evaluated", nouns, value, shows_zero: false }];
    reporter.finish(report)
}

/// Each file once, as reached from the path given.
pub(super) fn files_in(paths: &[PathBuf]) -> anyhow::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for given in paths {
        let metadata =
            given.metadata().with_context(|| format!("cannot read {}", given.display()))?;
        let path = absolute(given)?;
        if metadata.is_dir() {
            let found = exchange_files_in(&Project::containing(&path)?, &path).into_iter();
            files.extend(found.map(|file| (given.join(relative_to(&file, &path)), file)));
        } else {
            files.push((given.clone(), path));
        }
    }
    files.sort_by(|a, b| (&a.1, &a.0).cmp(&(&b.1, &b.0)));
    files.dedup_by(|a, b| a.1 == b.1);
    Ok(files.into_iter().map(|(given, _)| given).collect())
}

fn validate_file(
    path: &Path,
    schemas: &mut Schemas<'_>,
    progress: &Progress,
    report: &mut Report,
    totals: &mut Totals,
) -> anyhow::Result<()> {
    progress.stage("Reading");
    let (exchange, ()) = rayon::join(|| read_exchange(path), || schemas.preload(path));
    let exchange = Arc::new(exchange.with_context(|| format!("cannot read {}", path.display()))?);
    report.files.push(absolute(path)?.into());
    totals.instances += exchange.len();
    // Such a file is wrong whatever its schema.
    if exchange.is_empty() && exchange.schemas().is_empty() && !exchange.findings().is_empty() {
        let config = Project::containing(&absolute(path)?)?.config;
        let mut findings = Findings::new(path, &exchange, None)?;
        report
            .findings
            .extend(exchange.findings().iter().filter_map(|it| findings.convert(it, &config)));
        return Ok(());
    }
    progress.stage("Loading the schema");
    let loaded = schemas.of(path, exchange.schemas())?;
    let compiled = loaded.compile_for(&exchange);
    progress.stage("Checking records");
    let population = Population::new(compiled.model.clone(), exchange.clone());
    progress.measured_stage("Running rules");
    let advance = |done, all| progress.reach(done, all);
    let options = ValidationOptions { progress: Some(&advance), ..ValidationOptions::default() };
    let found = validate(&population, options).map(|it| it.findings).unwrap_or_default();
    rayon::spawn(move || drop(population));
    totals.not_evaluated += found.iter().filter(|it| it.code == DataCode::NotEvaluated).count();
    if !found.is_empty() {
        let mut findings = Findings::new(path, &exchange, Some((&loaded.db, &compiled)))?;
        report
            .findings
            .extend(found.into_iter().filter_map(|it| findings.convert(&it, &loaded.config)));
    }
    rayon::spawn(move || drop(compiled));
    Ok(())
}
