//! The closing lines of the formats that people read.

use std::cmp::Reverse;
use std::io::{self, Write};

use express_analysis::Severity;

use super::Output;
use crate::cli::report::baseline::Entry;
use crate::cli::report::{Count, Facts, Report};
use crate::cli::terminal::{counted, printable};

pub(super) fn write(output: &Output<'_>, out: &mut dyn Write) -> io::Result<()> {
    let Output { report, comparison, .. } = *output;
    comparison.iter().flat_map(|it| &it.stale).try_for_each(|entry| write_stale(entry, out))?;
    write_statistics(report, out)?;
    let mut found = vec![
        counted(report.count(Severity::Error), "error"),
        counted(report.count(Severity::Warning), "warning"),
    ];
    let hint_advice = if output.shows_hints { "" } else { " (see --show-hints)" };
    for (severity, noun, advice) in
        [(Severity::Info, "info message", ""), (Severity::Hint, "hint", hint_advice)]
    {
        let count = Some(report.count(severity)).filter(|&count| count > 0);
        found.extend(count.map(|count| counted(count, noun) + advice));
    }
    found.extend(listed(&report.outcomes));
    let (files, contents) = (counted(report.files.len(), "file"), listed(&report.contents));
    write!(out, "Checked {files} ({}): {}", contents.join(", "), found.join(", "))?;
    let fixable =
        report.findings.iter().filter(|it| it.fixes.iter().any(|fix| fix.is_safe)).count();
    // After `--fix`, those that are left would add a finding.
    if fixable > 0 && report.outcomes.is_empty() {
        write!(out, "; {fixable} with a safe fix (see --fix)")?;
    }
    if let Some(comparison) = comparison {
        if comparison.hidden > 0 {
            write!(out, "; {} in the baseline", counted(comparison.hidden, "finding"))?;
        }
        let (count, is_pruned) = (comparison.stale_count(), comparison.is_pruned);
        let entries = if count == 1 { "entry" } else { "entries" };
        let fate = if is_pruned { "pruned" } else { "(see --prune-baseline)" };
        if count > 0 {
            write!(out, "; {count} stale {entries} {fate}")?;
        }
    }
    writeln!(out, ".")
}

fn listed(counts: &[Count]) -> Vec<String> {
    let shown = counts.iter().filter(|count| count.value > 0 || count.shows_zero);
    shown.map(|it| format!("{} {}", it.value, it.nouns[usize::from(it.value != 1)])).collect()
}

fn write_stale(entry: &Entry, out: &mut dyn Write) -> io::Result<()> {
    let Facts { within, member, at, about } = &entry.facts;
    let mut line = format!("stale in the baseline: {}: {}", entry.file, entry.code);
    for (before, fact) in [(" in", within), (",", member), (" at", at), (" about", about)] {
        if !fact.is_empty() {
            line += &format!("{before} `{fact}`");
        }
    }
    if entry.count > 1 {
        line += &format!(" ({} times)", entry.count);
    }
    writeln!(out, "{}", printable(&line))
}

fn write_statistics(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let Some(figures) = &report.figures else { return Ok(()) };
    let mut counts: Vec<(&str, usize)> = report.counts_by_code().into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    for (code, count) in counts {
        writeln!(out, "{count:>7}  {code}")?;
    }
    figures.iter().try_for_each(|figure| writeln!(out, "{}", figure.line))
}
