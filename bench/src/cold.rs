//! Whole runs of a checker: wall time and peak memory.

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, ensure};
use serde_json::Value;
use wait4::Wait4;

use crate::samples::Samples;

pub(crate) struct Cold {
    pub(crate) name: &'static str,
    pub(crate) milliseconds: Samples,
    pub(crate) megabytes: Samples,
    /// What was checked and found, to show that the runs did their work.
    pub(crate) outcome: String,
    command: Command,
}

impl Cold {
    /// The run that learns the outcome also warms the file cache.
    pub(crate) fn ours(name: &'static str, binary: &Path, input: &Path) -> anyhow::Result<Cold> {
        let counts = ["files", "reference_paths", "errors", "warnings"];
        Cold::counting(name, binary, &["check".as_ref(), input.as_ref()], counts)
    }

    /// `counts` are the fields of the JSON summary that show the outcome.
    pub(crate) fn counting(
        name: &'static str,
        binary: &Path,
        arguments: &[&OsStr],
        counts: [&str; 4],
    ) -> anyhow::Result<Cold> {
        let check = || {
            let mut command = Command::new(binary);
            command.args(arguments);
            command
        };
        // Through a file: the system counts this process's own peak into that of its children.
        let report = tempfile::NamedTempFile::new()?;
        let status = check().args(["--format", "json"]).stdout(report.reopen()?).status();
        let status = status.with_context(|| format!("cannot run {}", binary.display()))?;
        ensure!(matches!(status.code(), Some(0 | 1)), "{name}: {status}");
        let Summarised { summary } = serde_json::from_reader(std::io::BufReader::new(report))?;
        let counts = counts.map(|key| format!("{} {}", summary[key], key.replace('_', " ")));
        Ok(Cold::new(name, check(), counts.join(", ")))
    }

    pub(crate) fn peer(name: &'static str, binary: &Path, input: &Path) -> anyhow::Result<Cold> {
        let mut command = Command::new(binary);
        let output = command.arg(input).output();
        let status = output.with_context(|| format!("cannot run {}", binary.display()))?.status;
        Ok(Cold::new(name, command, status.to_string()))
    }

    pub(crate) fn on_one_core(mut self) -> Cold {
        self.command.env("RAYON_NUM_THREADS", "1");
        self
    }

    pub(crate) fn new(name: &'static str, mut command: Command, outcome: String) -> Cold {
        command.stdout(Stdio::null()).stderr(Stdio::null());
        Cold {
            name,
            command,
            outcome,
            milliseconds: Samples::default(),
            megabytes: Samples::default(),
        }
    }

    pub(crate) fn sample(&mut self) -> anyhow::Result<()> {
        let start = Instant::now();
        let usage = self.command.spawn()?.wait4()?;
        self.milliseconds.push_milliseconds_since(start);
        ensure!(matches!(usage.status.code(), Some(0 | 1)), "{}: {}", self.name, usage.status);
        self.megabytes.push(usage.rusage.maxrss as f64 / 1e6);
        Ok(())
    }
}

#[derive(serde::Deserialize)]
struct Summarised {
    summary: Value,
}
