//! `check --fix` and `check --diff`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::ensure;
use express_analysis::{Database, File};
use similar::TextDiff;

use crate::cli::targets::{Job, Targets};
use crate::cli::terminal::{self, printable};
use crate::ide::fix_all::{FixRequest, fix_all};
use crate::project::{self, Exclusions};

/// What the fixes make of the files that were asked for.
#[derive(Default)]
pub(super) struct Repairs {
    /// The old and the new text.
    files: BTreeMap<PathBuf, (String, String)>,
    pub(super) mended: usize,
}

impl Repairs {
    pub(super) fn find(jobs: &[Job], exclusions: &mut Exclusions, guesses: bool) -> Repairs {
        let mut repairs = Repairs::default();
        for job in jobs {
            let config = &job.project.config;
            let db: Database = job.project.load(&job.scan).db;
            db.prime();
            // Projects can overlap.
            let is_new = |path: &Path| job.wants(path) && !repairs.files.contains_key(path);
            let mut is_wanted = |path: &Path| is_new(path) && !exclusions.hold_as_library(path);
            let files: Vec<File> =
                db.files().iter().copied().filter(|file| is_wanted(file.path(&db))).collect();
            let is_on = |code| config.severity_of(code).is_some();
            let request =
                FixRequest { options: config.options(), files: &files, is_on: &is_on, guesses };
            let fixed = fix_all(&db, &request);
            if fixed.is_cut_short {
                terminal::tell("warning: fixing stopped at its limit; run it again for the rest");
            }
            repairs.mended += fixed.mended;
            for (path, new) in fixed.texts {
                let old = db.file(&path).map_or("", |file| file.text(&db)).to_owned();
                repairs.files.insert(path, (old, new));
            }
        }
        repairs
    }

    pub(super) fn file_count(&self) -> usize {
        self.files.len()
    }

    /// A fix may span files, so none is written unless all seem writable.
    pub(super) fn write(&self, targets: &Targets) -> anyhow::Result<()> {
        let mut ready = Vec::new();
        for (path, (old, new)) in &self.files {
            let (shown, file) = (targets.shown(path), project::read(path)?);
            ensure!(file.text == *old, "{shown} has changed meanwhile; nothing was fixed");
            let is_read_only = path.metadata()?.permissions().readonly();
            ensure!(!is_read_only, "{shown} is read-only; nothing was fixed");
            if let Err(error) = file.encoding.encode(new) {
                anyhow::bail!("{shown}: {error}; nothing was fixed");
            }
            ready.push((shown, path, file, new));
        }
        ready.into_iter().try_for_each(|(shown, path, file, new)| {
            project::rewrite(path, &file, new)
                .map_err(|it| it.context(format!("cannot write {shown}")))
        })
    }

    /// As a patch for `git apply` or `patch -p1`.
    pub(super) fn write_diff(&self, targets: &Targets, out: &mut dyn Write) -> io::Result<()> {
        let is_for_a_person = io::stdout().is_terminal();
        for (path, (old, new)) in &self.files {
            let shown = printable(&targets.shown(path)).trim_start_matches('/').to_owned();
            let lines = TextDiff::from_lines(old, new);
            let mut diff = lines.unified_diff();
            let diff = diff.header(&format!("a/{shown}"), &format!("b/{shown}")).to_string();
            if is_for_a_person {
                diff.lines().try_for_each(|line| writeln!(out, "{}", printable(line)))?;
            } else {
                out.write_all(diff.as_bytes())?;
            }
        }
        Ok(())
    }
}
