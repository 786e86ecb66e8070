//! `express-lsp fmt`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::ensure;
use express_analysis::{Change, Code, Database, Origin};
use express_syntax::express::Parse;
use express_syntax::express::format::{self, Options};
use rayon::prelude::*;

use super::targets::Targets;
use super::{EXIT_FAILURE, terminal};
use crate::project::{self, ColumnUnit, FileKind, LineColumn, LineTable};

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 done, 1 a file has syntax errors or (with --check) would \
                        change, 2 a file could not be read or written.")]
pub(super) struct Args {
    /// Files, folders or schemas.yml manifests to format [default: the current folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that would change
    #[arg(long)]
    check: bool,
    /// Skip a PATH that is excluded or in a library, as if it had not been named
    #[arg(long)]
    force_exclude: bool,
}

enum Outcome {
    Unchanged,
    Changed,
    NotExpress,
    SyntaxError(LineColumn, String),
    Failed(String),
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let mut targets = Targets::new(&args.paths)?;
    if args.force_exclude {
        targets.drop_excluded(&[])?;
    }
    let jobs = targets.jobs(&[])?;
    let mut files: BTreeMap<PathBuf, Options> = BTreeMap::new();
    let mut outcomes: BTreeMap<PathBuf, Outcome> = BTreeMap::new();
    for job in &jobs {
        let options =
            Options { indent: job.project.config.indent, width: job.project.config.width };
        let schemas = job.scan.files.iter().filter(|file| {
            !file.in_library
                && job.wants(&file.path)
                && FileKind::of(&file.path) != Some(FileKind::Mapping)
        });
        files.extend(schemas.map(|file| (file.path.clone(), options)));
        let problems = job.scan.problems.iter().filter(|problem| job.wants(&problem.path));
        outcomes.extend(problems.map(|it| (it.path.clone(), Outcome::Failed(it.message.clone()))));
    }
    ensure!(
        jobs.is_empty() || !files.is_empty() || !outcomes.is_empty(),
        "found no EXPRESS files to format"
    );
    outcomes.par_extend(files.into_par_iter().map(|(path, options)| {
        let outcome = format_file(&path, options, args.check);
        (path, outcome)
    }));
    report(&outcomes, &targets, args.check)
}

fn format_file(path: &Path, options: Options, check: bool) -> Outcome {
    let file = match project::read(path) {
        Ok(file) => file,
        Err(problem) => return Outcome::Failed(problem.message),
    };
    let parse = Parse::new(&file.text);
    let text = match format::formatted(&file.text, &parse, options) {
        Ok(text) if text == file.text => return Outcome::Unchanged,
        Ok(_) if check => return Outcome::Changed,
        Ok(text) => text,
        Err(_) if is_other_language(&file.text) => return Outcome::NotExpress,
        Err(error) => {
            let lines = LineTable::new(&file.text);
            let position = lines.position(error.range.start(), ColumnUnit::Characters);
            return Outcome::SyntaxError(position, error.message.clone());
        }
    };
    match project::rewrite(path, &file, &text) {
        Ok(()) => Outcome::Changed,
        Err(error) => Outcome::Failed(format!("cannot be written: {error}")),
    }
}

/// Whether `check` takes the text for a Tcl Expect script, which shares the extension `.exp`.
fn is_other_language(text: &str) -> bool {
    let mut db = Database::default();
    let path = PathBuf::from("file.exp");
    db.apply(vec![Change::Set { path, text: text.to_owned(), origin: Origin::Workspace }]);
    let not_express: Option<Code> = Code::from_name("not-express");
    db.files().iter().flat_map(|&file| db.diagnostics(file)).any(|it| Some(it.code) == not_express)
}

/// The changed files go to standard output, one to a line, and everything else to standard error.
fn report(
    outcomes: &BTreeMap<PathBuf, Outcome>,
    targets: &Targets,
    check: bool,
) -> anyhow::Result<ExitCode> {
    let (mut changed, mut notes) = (Vec::new(), Vec::new());
    let mut status = 0;
    for (path, outcome) in outcomes {
        let shown = targets.shown(path);
        match outcome {
            Outcome::Unchanged => {}
            Outcome::Changed => {
                status = status.max(u8::from(check));
                changed.push(shown);
            }
            Outcome::NotExpress => notes.push(format!("warning: {shown}: not EXPRESS; skipped")),
            Outcome::SyntaxError(at, message) => {
                status = status.max(1);
                let (line, column) = (at.line + 1, at.column + 1);
                notes.push(format!("error: {shown}:{line}:{column}: not formatted: {message}"));
            }
            Outcome::Failed(message) => {
                status = EXIT_FAILURE;
                notes.push(format!("error: {shown}: {message}"));
            }
        }
    }
    terminal::to_stdout(|out| {
        changed.iter().try_for_each(|path| writeln!(out, "{}", terminal::printable(path)))
    })?;
    let verb = if check { "would change" } else { "changed" };
    let noun = if outcomes.len() == 1 { "file" } else { "files" };
    notes.push(format!("{} of {} {noun} {verb}", changed.len(), outcomes.len()));
    notes.iter().for_each(|note| terminal::tell(note));
    Ok(ExitCode::from(status))
}
