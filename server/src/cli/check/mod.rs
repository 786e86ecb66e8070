//! `express-lsp check`.

mod analyse;
mod facts;
mod fix;
mod totals;

use std::path::PathBuf;
use std::process::ExitCode;

use self::analyse::Analysis;
use self::fix::Repairs;
use super::progress::Progress;
use super::report::{self, Count, Reporter};
use super::targets::Targets;
use super::terminal::{self, counted};

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 no errors, 1 errors found, 2 the check could not be done.")]
#[command(group = clap::ArgGroup::new("fixing").multiple(true))]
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
    /// Apply the safe fixes until none is left, then report what remains
    #[arg(long, group = "fixing")]
    fix: bool,
    /// With --fix or --diff: also apply guesses, such as spellings
    #[arg(long, requires = "fixing")]
    unsafe_fixes: bool,
    /// Change nothing; print what --fix would change, and exit with status 1 if anything
    #[arg(long, group = "fixing", conflicts_with_all = ["write_baseline", "prune_baseline"])]
    diff: bool,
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
    if let Some(file) = args.paths.iter().find(|path| crate::data::is_exchange_file(path)) {
        let file = file.display();
        anyhow::bail!(
            "{file} is an exchange file, not a schema; run `express-lsp validate {file}`"
        );
    }
    let reporter = Reporter::new(&args.report)?;
    let jobs = Progress::during(|progress| {
        progress.stage("Finding files");
        targets.jobs(&args.libraries)
    })?;
    let mut fixed: Option<Count> = None;
    if args.fix || args.diff {
        let mut exclusions = targets.exclusions(&args.libraries)?;
        let repairs = Progress::during(|progress| {
            progress.stage("Fixing");
            Repairs::find(&jobs, &mut exclusions, args.unsafe_fixes)
        });
        if args.diff {
            return show(&repairs, &targets);
        }
        repairs.write(&targets)?;
        let (nouns, value) = (["finding fixed", "findings fixed"], repairs.mended);
        fixed = Some(Count { key: "fixed", nouns, value, shows_zero: true });
    }
    let mut report = Progress::during(|progress| {
        Analysis { targets: &targets, progress, reporter: &reporter }.report(&jobs, args.statistics)
    })?;
    report.outcomes.extend(fixed);
    reporter.finish(report)
}

fn show(repairs: &Repairs, targets: &Targets) -> anyhow::Result<ExitCode> {
    terminal::to_stdout(|out| repairs.write_diff(targets, out))?;
    let (findings, files) = (counted(repairs.mended, "finding"), repairs.file_count());
    terminal::tell(&format!("would fix {findings} in {}", counted(files, "file")));
    Ok(if files > 0 { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
