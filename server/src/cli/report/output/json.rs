//! The JSON format, whose field names scripts rely on.

use std::collections::BTreeMap;
use std::io::{self, Write};

use express_analysis::Severity;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::Output;
use crate::cli::report::baseline::Entry;
use crate::cli::report::{Culprit, Finding, Reason, Report, Site};
use crate::cli::terminal::printable;

#[derive(Serialize)]
struct Document<'a> {
    diagnostics: Vec<Diagnostic<'a>>,
    #[serde(serialize_with = "in_order")]
    summary: Vec<(&'static str, usize)>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    stale: &'a [Entry],
    #[serde(skip_serializing_if = "Option::is_none")]
    statistics: Option<Statistics>,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    #[serde(flatten)]
    location: Location<'a>,
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    #[serde(flatten)]
    culprit: &'a Culprit,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    reasons: &'a [Reason],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<Related<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixes: Vec<Fix<'a>>,
}

#[derive(Serialize)]
struct Location<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

#[derive(Serialize)]
struct Related<'a> {
    #[serde(flatten)]
    location: Location<'a>,
    message: &'a str,
}

#[derive(Serialize)]
struct Fix<'a> {
    title: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    safe: bool,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    #[serde(flatten)]
    location: Location<'a>,
    text: &'a str,
}

#[derive(Serialize)]
pub(super) struct Statistics {
    codes: BTreeMap<&'static str, usize>,
    #[serde(flatten)]
    figures: BTreeMap<&'static str, Value>,
}

pub(super) fn write(output: &Output<'_>, out: &mut dyn Write) -> io::Result<()> {
    let Output { report, comparison, .. } = *output;
    let mut summary = vec![("files", report.files.len())];
    summary.extend(report.contents.iter().map(|count| (count.key, count.value)));
    summary.push(("errors", report.count(Severity::Error)));
    summary.push(("warnings", report.count(Severity::Warning)));
    summary.extend(report.outcomes.iter().map(|count| (count.key, count.value)));
    summary.push(("baselined", comparison.map_or(0, |it| it.hidden)));
    summary.extend(comparison.map(|it| ("stale", it.stale_count())));
    let diagnostics = report.findings.iter().map(diagnostic).collect();
    let stale = comparison.map_or(&[][..], |it| &it.stale);
    write_value(&Document { diagnostics, summary, stale, statistics: statistics(report) }, out)
}

fn in_order<S: Serializer>(fields: &[(&str, usize)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(fields.iter().copied())
}

pub(super) fn statistics(report: &Report) -> Option<Statistics> {
    let figures = report.figures.as_ref()?.iter().flat_map(|figure| figure.fields.clone());
    Some(Statistics { codes: report.counts_by_code(), figures: figures.collect() })
}

/// Also escapes the control characters that JSON allows but a terminal would obey.
pub(crate) fn write_value(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let text = serde_json::to_string_pretty(value)?;
    for line in text.lines() {
        let shown = printable(line);
        if shown == line {
            out.write_all(line.as_bytes())?;
        } else {
            line.chars().zip(shown.chars()).try_for_each(|(c, shown)| match c == shown {
                true => write!(out, "{c}"),
                false => write!(out, "\\u{:04x}", u32::from(c)),
            })?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

fn diagnostic(finding: &Finding) -> Diagnostic<'_> {
    let related = finding.related.iter();
    let fixes = finding.fixes.iter().map(|fix| Fix {
        title: &fix.title,
        safe: fix.is_safe,
        edits: fix.edits.iter().map(|(at, text)| Edit { location: location(at), text }).collect(),
    });
    Diagnostic {
        location: location(&finding.site),
        severity: finding.severity.name(),
        code: finding.code.name(),
        message: &finding.message,
        culprit: &finding.culprit,
        reasons: &finding.reasons,
        related: related.map(|(at, message)| Related { location: location(at), message }).collect(),
        fixes: fixes.collect(),
    }
}

fn location(Site { file, start, end, .. }: &Site) -> Location<'_> {
    Location {
        file,
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
    }
}
