//! The output formats. Text from a schema must never break out of any of them.

mod github;
mod json;
mod sarif;
mod summary;
mod text;

use std::io::{self, Write};

use clap::ValueEnum;

pub(crate) use self::json::write_value as write_json;
use super::Report;
use super::baseline::Comparison;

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

pub(super) struct Output<'a> {
    pub(super) report: &'a Report,
    pub(super) comparison: Option<&'a Comparison>,
    pub(super) colour: bool,
    pub(super) shows_hints: bool,
}

impl Output<'_> {
    pub(super) fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Json => return json::write(self, out),
            Format::Sarif => return sarif::write(self.report, out),
            Format::Text => text::write(self, out)?,
            Format::Github => github::write(self.report, out)?,
        }
        summary::write(self, out)
    }
}
