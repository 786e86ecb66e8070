//! The closing lines of the formats that people read.

use std::cmp::Reverse;
use std::io::{self, Write};

use express_analysis::Severity;

use crate::cli::check::report::Report;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let totals = &report.totals;
    let mut checked = vec![counted(totals.schemas, "schema")];
    if totals.reference_paths > 0 {
        checked.push(counted(totals.reference_paths, "reference path"));
    }
    let mut found = vec![
        counted(report.count(Severity::Error), "error"),
        counted(report.count(Severity::Warning), "warning"),
    ];
    for (severity, noun) in [(Severity::Info, "info message"), (Severity::Hint, "hint")] {
        found.extend(Some(report.count(severity)).filter(|&n| n > 0).map(|n| counted(n, noun)));
    }
    let files = counted(totals.files, "file");
    write!(out, "Checked {files} ({}): {}", checked.join(", "), found.join(", "))?;
    if report.baselined > 0 {
        write!(out, "; {} in the baseline", counted(report.baselined, "finding"))?;
    }
    writeln!(out, ".")
}

pub(super) fn write_statistics(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut counts: Vec<(&str, usize)> = report.counts_by_code().into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    for (code, count) in counts {
        writeln!(out, "{count:>7}  {code}")?;
    }
    let (resolved, all) = (report.totals.resolved_accesses, report.totals.attribute_accesses);
    write!(out, "Attribute accesses resolved: {resolved} of {all}")?;
    // Rounded down, so that 100.00% means all.
    if let Some(share) = (resolved as u64 * 10_000).checked_div(all as u64) {
        write!(out, " ({}.{:02}%)", share / 100, share % 100)?;
    }
    writeln!(out)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
