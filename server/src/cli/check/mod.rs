//! `express-lsp check`.

mod analyse;
mod baseline;
mod excerpt;
mod outline;
mod output;
mod progress;
mod report;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use express_analysis::Severity;

use self::analyse::Analysis;
use self::baseline::Baseline;
use self::output::{Format, Output};
use self::progress::Progress;
use self::report::Report;
use super::targets::Targets;
use super::{EXIT_FAILURE, terminal};

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 no errors, 1 errors found, 2 the check could not be done.")]
pub(super) struct Args {
    /// Files, folders or schemas.yml manifests to report on [default: the current folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A folder, file or manifest that is read for names and never reported on; may repeat
    #[arg(long = "library", value_name = "DIR")]
    libraries: Vec<PathBuf>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Exit with status 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Report only the findings that are not in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record all findings in this file, for --baseline
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
    /// Also print counts per code, and the share of attribute accesses resolved
    #[arg(long)]
    statistics: bool,
    /// When to colour the text format
    #[arg(long, value_enum, value_name = "WHEN", default_value_t = When::Auto)]
    color: When,
}

#[derive(Clone, Copy, ValueEnum)]
enum When {
    Auto,
    Always,
    Never,
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let targets = Targets::new(&args.paths)?;
    let known = args.baseline.as_deref().map(Baseline::read).transpose()?;
    let for_baseline = known.is_some() || args.write_baseline.is_some();
    let mut report = Progress::during(|progress| {
        progress.stage("Finding files");
        let jobs = targets.jobs(&args.libraries)?;
        Analysis { targets: &targets, progress, for_baseline }.report(&jobs)
    })?;
    let written = args.write_baseline.as_deref().map(|path| Baseline::write(path, &report));
    if let Some(baseline) = known.or(written.transpose()?) {
        baseline.hide_known(&mut report);
    }
    let colour = match args.color {
        When::Auto => AutoStream::choice(&io::stdout()) != ColorChoice::Never,
        When::Always => true,
        When::Never => false,
    };
    let output = Output { format: args.format, colour, statistics: args.statistics };
    terminal::to_stdout(|out| output.write(&report, out))?;
    Ok(status(&report, args.deny_warnings))
}

fn status(report: &Report, deny_warnings: bool) -> ExitCode {
    let has = |severity| report.count(severity) > 0;
    if report.has_internal_error() {
        ExitCode::from(EXIT_FAILURE)
    } else if has(Severity::Error) || (deny_warnings && has(Severity::Warning)) {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    }
}
