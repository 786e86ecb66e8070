//! `doc` on a whole library, against `check`.

use std::process::Command;

use anyhow::ensure;

use crate::cold::Cold;
use crate::table::{self, Base};
use crate::{LIBRARY, Subject};

pub(crate) fn run(args: &Subject) -> anyhow::Result<()> {
    let (folder, library) = (tempfile::tempdir()?, args.shared.join(LIBRARY));
    let site = folder.path().join("site");
    let mut command = Command::new(&args.binary);
    command.arg("doc").arg("--root").arg(&library).arg("-o").arg(&site);
    let output = command.output()?;
    let told = String::from_utf8_lossy(&output.stderr);
    let outcome = told.lines().last().unwrap_or_default();
    ensure!(site.join("index.html").is_file(), "no site was written: {outcome}");
    let outcome = outcome.split(" to ").next().unwrap_or_default().to_owned();
    let mut runs = [
        Cold::ours("Check ap210-modules", &args.binary, &library)?,
        Cold::new("Write its documents", command, outcome),
    ];
    for _ in 0..args.rounds {
        std::fs::remove_dir_all(&site)?;
        runs.iter_mut().try_for_each(Cold::sample)?;
    }
    table::print_runs(&runs);
    table::print_comparison_heading();
    let [check, written] = &runs;
    let time = written.milliseconds.median();
    Base::time(check.name, check).compare("Write the documents: time", time, (20.0, 10.0));
    Ok(())
}
