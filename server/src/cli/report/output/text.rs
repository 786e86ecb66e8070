//! Findings with source snippets, in the manner of rustc.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use express_analysis::Severity;
use rayon::prelude::*;

use super::Output;
use crate::cli::report::{Finding, Site};
use crate::cli::terminal::printable;

/// Findings rendered at a time: a reader that has seen enough need not wait for the rest.
const BATCH: usize = 1024;
const MOST_FIXES: usize = 3;

pub(super) fn write(output: &Output<'_>, out: &mut dyn Write) -> io::Result<()> {
    let renderer = if output.colour { Renderer::styled() } else { Renderer::plain() };
    let is_shown = |finding: &&Finding| output.shows_hints || finding.severity != Severity::Hint;
    let shown: Vec<&Finding> = output.report.findings.iter().filter(is_shown).collect();
    for batch in shown.chunks(BATCH) {
        let rendered: Vec<String> =
            batch.par_iter().map(|finding| renderer.render(&groups(finding))).collect();
        rendered.iter().try_for_each(|text| writeln!(out, "{text}\n"))?;
    }
    Ok(())
}

fn groups(finding: &Finding) -> Vec<Group<'_>> {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(printable(&finding.message)).id(finding.code.name());
    let fixes = finding.fixes.iter().take(MOST_FIXES);
    let main = title
        .elements(snippet(&finding.site, AnnotationKind::Primary))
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
