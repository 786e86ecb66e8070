//! The options that say what becomes of a report, and their effect.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use express_analysis::Severity;

use super::Report;
use super::baseline::{Baseline, Comparison};
use super::output::{Format, Output};
use crate::cli::{EXIT_FAILURE, terminal};

#[derive(clap::Args)]
#[group(id = "report")]
pub(crate) struct Args {
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Exit with status 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Print hints in full; the text format otherwise only counts them
    #[arg(long)]
    show_hints: bool,
    /// Report only the findings that are not in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record all findings in this file, for --baseline
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
    /// Remove from the baseline what is no longer found, and record nothing new
    #[arg(long, requires = "baseline", conflicts_with = "write_baseline")]
    prune_baseline: bool,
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

pub(crate) struct Reporter<'a> {
    args: &'a Args,
    known: Option<Baseline>,
}

impl<'a> Reporter<'a> {
    /// Call it before the work, which a bad baseline would waste.
    pub(crate) fn new(args: &'a Args) -> anyhow::Result<Reporter<'a>> {
        Ok(Reporter { args, known: args.baseline.as_deref().map(Baseline::read).transpose()? })
    }

    /// Whether anything will read the findings' [`Facts`](super::Facts).
    pub(crate) fn needs_facts(&self) -> bool {
        self.known.is_some()
            || self.args.write_baseline.is_some()
            || self.args.format == Format::Sarif
    }

    /// Whether anything will read the source around a finding of this severity.
    pub(crate) fn needs_excerpt(&self, severity: Severity) -> bool {
        let is_shown = self.args.show_hints || severity != Severity::Hint;
        self.known.is_some() || self.args.format == Format::Text && is_shown
    }

    /// Sorts the findings, applies and writes baselines, prints, and gives the exit status.
    pub(crate) fn finish(self, mut report: Report) -> anyhow::Result<ExitCode> {
        let args = self.args;
        report.sort();
        let written = args.write_baseline.as_deref().map(|path| Baseline::write(path, &report));
        let mut comparison: Option<Comparison> = None;
        if let Some(baseline) = self.known.or(written.transpose()?) {
            comparison = Some(baseline.apply(&mut report, args.prune_baseline)?);
        }
        let colour = match args.color {
            When::Auto => AutoStream::choice(&io::stdout()) != ColorChoice::Never,
            When::Always => true,
            When::Never => false,
        };
        let output = Output {
            report: &report,
            comparison: comparison.as_ref(),
            colour,
            shows_hints: args.show_hints || args.format != Format::Text,
        };
        terminal::to_stdout(|out| output.write(args.format, out))?;
        let has = |severity| report.count(severity) > 0;
        Ok(if report.has_internal_error() {
            ExitCode::from(EXIT_FAILURE)
        } else if has(Severity::Error) || (args.deny_warnings && has(Severity::Warning)) {
            ExitCode::FAILURE
        } else {
            ExitCode::SUCCESS
        })
    }
}
