//! Findings with source snippets, in the manner of rustc.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use express_analysis::Severity;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Output;
use crate::cli::report::{Finding, Site};
use crate::cli::terminal::printable;

/// Findings rendered at a time: a reader that has seen enough need not wait for the rest.
const BATCH: usize = 1024;
const MOST_FIXES: usize = 3;
const MOST_REPEATS: usize = 5;

pub(super) fn write(output: &Output<'_>, out: &mut dyn Write) -> io::Result<()> {
    let renderer = if output.colour { Renderer::styled() } else { Renderer::plain() };
    let is_shown = |finding: &&Finding| output.shows_hints || finding.severity != Severity::Hint;
    let shown = with_repeats(output.report.findings.iter().filter(is_shown));
    for batch in shown.chunks(BATCH) {
        let rendered: Vec<String> = batch
            .par_iter()
            .map(|(first, repeats)| renderer.render(&groups(first, repeats)))
            .collect();
        rendered.iter().try_for_each(|text| writeln!(out, "{text}\n"))?;
    }
    Ok(())
}

/// Each finding that is printed in full, with the later ones of its group.
fn with_repeats<'a>(
    all: impl Iterator<Item = &'a Finding>,
) -> Vec<(&'a Finding, Vec<&'a Finding>)> {
    let mut shown: Vec<(&Finding, Vec<&Finding>)> = Vec::new();
    let mut firsts = FxHashMap::default();
    for finding in all {
        let key = finding.group.as_ref().map(|group| (&finding.site.file, finding.code, group));
        match key.map(|key| *firsts.entry(key).or_insert(shown.len())) {
            Some(first) if first < shown.len() => shown[first].1.push(finding),
            _ => shown.push((finding, Vec::new())),
        }
    }
    shown
}

fn listed(repeats: &[&Finding]) -> String {
    let place = |it: &&Finding| match it.culprit.instance {
        Some(instance) => format!("#{instance} (line {})", it.site.start.line),
        None => format!("line {}", it.site.start.line),
    };
    let places: Vec<_> = repeats.iter().take(MOST_REPEATS).map(place).collect();
    let rest = if repeats.len() > MOST_REPEATS { ", … (see --show-repeats)" } else { "" };
    format!("{} more like it: {}{rest}", repeats.len(), places.join(", "))
}

fn groups<'a>(finding: &'a Finding, repeats: &[&Finding]) -> Vec<Group<'a>> {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(printable(&finding.message)).id(finding.code.name());
    let fixes = finding.fixes.iter().take(MOST_FIXES);
    let reasons: Vec<_> = finding.reason_lines().map(|it| printable(&it).into_owned()).collect();
    let reasons = (!reasons.is_empty()).then(|| reasons.join("\n"));
    let main = title
        .elements(snippet(&finding.site, AnnotationKind::Primary))
        .elements(reasons.map(|text| Level::NOTE.with_name("because").message(text)))
        .elements((!repeats.is_empty()).then(|| Level::NOTE.message(listed(repeats))))
        .elements(fixes.map(|fix| Level::HELP.message(printable(&fix.title))));
    let notes = finding.related.iter().map(|(site, message)| {
        Level::NOTE
            .secondary_title(printable(message))
            .elements(snippet(site, AnnotationKind::Context))
    });
    std::iter::once(main).chain(notes).collect()
}

fn snippet(site: &Site, kind: AnnotationKind) -> Vec<Element<'_>> {
    let (file, line) = (printable(&site.file), site.start.line as usize);
    let origin = Origin::path(file.clone()).line(line).char_column(site.start.column as usize);
    let Some(excerpt) = &site.excerpt else { return vec![origin.into()] };
    let marked = kind.span(excerpt.marked.clone());
    let source = Snippet::source(&excerpt.text).line_start(line).annotation(marked);
    if excerpt.starts_mid_line {
        // The snippet would count the column from the cut.
        vec![origin.into(), source.into()]
    } else {
        vec![source.path(file).into()]
    }
}
