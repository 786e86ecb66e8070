//! `express-lsp test`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, ensure};
use express_analysis::{Database, Origin};
use express_compile::Compiled;
use express_runtime::{Population, RuleTally, Validation, ValidationOptions, validate};

use super::findings::Findings;
use super::schemas::{self, Schemas};
use super::validate::files_in;
use crate::cli::progress::Progress;
use crate::cli::subject::{shown, warn};
use crate::cli::terminal::{self, counted, printable};
use crate::data::{Expectations, Mismatch, read_exchange};
use crate::project::{ColumnUnit, LineTable, with_slashes};

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 all passed, 1 a sample failed, 2 the tests could not be run."
)]
pub(crate) struct Args {
    /// Samples, or folders of them [default: the current folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// List the rules that the samples have not both met and broken
    #[arg(long)]
    coverage: bool,
    #[command(flatten)]
    schemas: schemas::Args,
}

#[derive(Default)]
struct TestRun {
    text: String,
    passed: usize,
    failed: usize,
    /// By the file, offset and name of each rule.
    tallies: BTreeMap<(PathBuf, u32, String), RuleTally>,
    lines: BTreeMap<PathBuf, LineTable>,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let here = [PathBuf::from(".")];
    let files = files_in(if args.paths.is_empty() { &here } else { &args.paths })?;
    let (mut schemas, mut run) = (Schemas::new(&args.schemas), TestRun::default());
    Progress::during(|progress| {
        progress.counted_stage("Testing", files.len());
        files
            .iter()
            .try_for_each(|file| run.sample(file, &mut schemas, args).map(|()| progress.advance()))
    })?;
    ensure!(
        run.passed + run.failed > 0,
        "no samples: a sample is an exchange file with a comment such as `/* expect: valid */` in its header"
    );
    if args.coverage {
        run.list_uncovered()?;
    }
    writeln!(
        run.text,
        "{}: {} passed, {} failed",
        counted(run.passed + run.failed, "sample"),
        run.passed,
        run.failed
    )?;
    terminal::to_stdout(|out| out.write_all(run.text.as_bytes()))?;
    Ok(if run.failed > 0 { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

impl TestRun {
    fn sample(
        &mut self,
        path: &Path,
        schemas: &mut Schemas<'_>,
        args: &Args,
    ) -> anyhow::Result<()> {
        let name = with_slashes(path.strip_prefix(".").unwrap_or(path));
        let exchange =
            Arc::new(read_exchange(path).with_context(|| format!("cannot read {name}"))?);
        let Some(expectations) = Expectations::of(&exchange) else {
            if args.paths.iter().any(|given| given == path) {
                warn(&format!("{name} has no `/* expect: … */` comment, so it is not run"));
            }
            return Ok(());
        };
        let loaded = schemas.of(path, exchange.schemas())?;
        let compiled =
            if args.coverage { loaded.compile_whole() } else { loaded.compile_for(&exchange) };
        let population = Population::new(compiled.model.clone(), exchange.clone());
        let validation =
            validate(&population, ValidationOptions::default()).context("cancelled")?;
        let mismatches = expectations.mismatches(&validation.findings, &compiled.model);
        let has_failed = mismatches.iter().any(Mismatch::is_failure);
        *if has_failed { &mut self.failed } else { &mut self.passed } += 1;
        writeln!(self.text, "{} {}", if has_failed { "FAIL" } else { "ok  " }, printable(&name))?;
        let findings = Findings::new(path, &exchange, None)?;
        for mismatch in &mismatches {
            let (range, text, reasons) = match mismatch {
                Mismatch::Missing(name, comment) => {
                    (comment, format!("expected {name}, which was not found"), &[][..])
                }
                Mismatch::Unexpected(it) => {
                    let level = if mismatch.is_failure() { "unexpected" } else { "warning:" };
                    (
                        &it.range,
                        format!("{level} {}: {}", it.code.as_str(), it.message),
                        &it.reasons[..],
                    )
                }
            };
            let line = findings.site(range).start.line;
            writeln!(self.text, "  {}", printable(&format!("{name}:{line}: {text}")))?;
            for reason in reasons {
                writeln!(
                    self.text,
                    "{}{}",
                    "  ".repeat(reason.depth + 2),
                    printable(&reason.text)
                )?;
            }
        }
        if args.coverage {
            self.count(&loaded.db, &compiled, loaded.schema().file(&loaded.db), &validation);
        }
        Ok(())
    }

    /// The rules of libraries are left out, unless the schema itself is in one.
    fn count(
        &mut self,
        db: &Database,
        compiled: &Compiled,
        own: express_analysis::File,
        run: &Validation,
    ) {
        for (id, source) in compiled.sources.iter() {
            if source.file.origin(db) == Origin::Workspace || source.file == own {
                let path = source.file.path(db).to_owned();
                self.lines
                    .entry(path.clone())
                    .or_insert_with(|| LineTable::new(source.file.text(db)));
                let key =
                    (path, source.range.start().into(), compiled.model.rules[id].name.clone());
                self.tallies
                    .entry(key)
                    .or_default()
                    .add(run.tallies.get(&id).copied().unwrap_or_default());
            }
        }
    }

    fn list_uncovered(&mut self) -> std::fmt::Result {
        let mut covered = 0;
        self.text.push('\n');
        for ((path, offset, rule), tally) in &self.tallies {
            let lack = match (tally.met > 0, tally.broken > 0) {
                (true, true) => {
                    covered += 1;
                    continue;
                }
                (true, false) => "never broken",
                (false, true) => "never met",
                (false, false) => "never met or broken",
            };
            let line = self.lines[path].position((*offset).into(), ColumnUnit::Utf8).line + 1;
            writeln!(self.text, "{}:{line}: {rule} is {lack}", printable(&shown(path)))?;
        }
        writeln!(
            self.text,
            "{covered} of {} both met and broken",
            counted(self.tallies.len(), "rule")
        )
    }
}
