//! The output formats. Text from a schema must never break out of any of them.

mod github;
mod json;
mod sarif;
mod summary;
mod text;

use std::io::{self, Write};

use clap::ValueEnum;

use super::report::Report;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// Source snippets, for people
    Text,
    /// For scripts
    Json,
    /// SARIF 2.1.0, for code scanning services
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

pub(super) struct Output {
    pub(super) format: Format,
    pub(super) colour: bool,
    pub(super) statistics: bool,
}

impl Output {
    pub(super) fn write(&self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Json => return json::write(report, self.statistics, out),
            Format::Sarif => return sarif::write(report, self.statistics, out),
            Format::Text => text::write(report, self.colour, out)?,
            Format::Github => github::write(report, out)?,
        }
        if self.statistics {
            summary::write_statistics(report, out)?;
        }
        summary::write(report, out)
    }
}
