//! `express-lsp check`.

mod analyse;
mod facts;
mod totals;

use std::path::PathBuf;
use std::process::ExitCode;

use self::analyse::Analysis;
use super::progress::Progress;
use super::report::{self, Reporter};
use super::targets::Targets;

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 no errors, 1 errors found, 2 the check could not be done.")]
pub(super) struct Args {
    /// Files, folders or schemas.yml manifests to report on [default: the current folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A folder, file or manifest that is read for names and never reported on; may repeat
    #[arg(long = "library", value_name = "DIR")]
    libraries: Vec<PathBuf>,
    /// Skip a PATH that is excluded or in a library, as if it had not been named
    #[arg(long)]
    force_exclude: bool,
    #[command(flatten)]
    report: report::Args,
    /// Also print counts per code, and the share of attribute accesses resolved
    #[arg(long)]
    statistics: bool,
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let mut targets = Targets::new(&args.paths)?;
    if args.force_exclude {
        targets.drop_excluded(&args.libraries)?;
    }
    let reporter = Reporter::new(&args.report)?;
    let report = Progress::during(|progress| {
        progress.stage("Finding files");
        let jobs = targets.jobs(&args.libraries)?;
        let needs_facts = reporter.needs_facts();
        Analysis { targets: &targets, progress, needs_facts }.report(&jobs, args.statistics)
    })?;
    reporter.finish(report)
}
