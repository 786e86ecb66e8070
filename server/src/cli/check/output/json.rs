//! The JSON format, whose field names scripts rely on.

use std::collections::BTreeMap;
use std::io::{self, Write};

use express_analysis::Severity;
use serde::Serialize;

use crate::cli::check::report::{Finding, Place, Report};
use crate::cli::terminal::printable;

#[derive(Serialize)]
struct Document<'a> {
    diagnostics: Vec<Diagnostic<'a>>,
    summary: Summary,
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
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    #[serde(flatten)]
    location: Location<'a>,
    text: &'a str,
}

#[derive(Serialize)]
struct Summary {
    files: usize,
    schemas: usize,
    reference_paths: usize,
    errors: usize,
    warnings: usize,
    baselined: usize,
}

#[derive(Serialize)]
pub(super) struct Statistics {
    codes: BTreeMap<&'static str, usize>,
    attribute_accesses: usize,
    resolved_attribute_accesses: usize,
}

pub(super) fn write(report: &Report, with_statistics: bool, out: &mut dyn Write) -> io::Result<()> {
    let summary = Summary {
        files: report.totals.files,
        schemas: report.totals.schemas,
        reference_paths: report.totals.reference_paths,
        errors: report.count(Severity::Error),
        warnings: report.count(Severity::Warning),
        baselined: report.baselined,
    };
    let diagnostics = report.findings.iter().map(diagnostic).collect();
    let statistics = with_statistics.then(|| statistics(report));
    write_value(&Document { diagnostics, summary, statistics }, out)
}

pub(super) fn statistics(report: &Report) -> Statistics {
    Statistics {
        codes: report.counts_by_code(),
        attribute_accesses: report.totals.attribute_accesses,
        resolved_attribute_accesses: report.totals.resolved_accesses,
    }
}

/// Also escapes the control characters that JSON allows but a terminal would obey.
pub(super) fn write_value(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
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
        edits: fix.edits.iter().map(|(at, text)| Edit { location: location(at), text }).collect(),
    });
    Diagnostic {
        location: location(&finding.place),
        severity: finding.severity.name(),
        code: finding.code.name(),
        message: &finding.message,
        related: related.map(|(at, message)| Related { location: location(at), message }).collect(),
        fixes: fixes.collect(),
    }
}

fn location(Place { file, start, end, .. }: &Place) -> Location<'_> {
    Location {
        file,
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
    }
}
