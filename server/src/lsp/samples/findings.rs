//! The findings of a run as diagnostics.

use express_analysis::Code;
use express_ide::exchange::text_range;
use express_runtime::DataFinding;
use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Range};

use super::Sample;
use super::program::Run;
use crate::data::code_of;
use crate::lsp::features::Features;
use crate::lsp::handlers::diagnostics::{plain, uncoded};
use crate::project::Config;

/// One fault of an exporter can be in every record, and editors slow down or drop the rest.
const MOST_FINDINGS: usize = 1000;
const MOST_REASONS: usize = 12;

pub(super) fn diagnostics(run: &Run, sample: &Sample, features: &Features) -> Vec<Diagnostic> {
    let lines = sample.document.lines();
    let convert = |finding: &DataFinding| {
        let range = lines.range(text_range(&finding.range));
        let mut diagnostic = plain(code_of(finding.code), range, &explained(finding), &run.config)?;
        let rule = finding.rule.and_then(|rule| run.sites[rule].location.clone());
        let related = rule.map(|location| DiagnosticRelatedInformation {
            location,
            message: "the rule".to_owned(),
        });
        diagnostic.related_information =
            related.filter(|_| features.related_information).map(|it| vec![it]);
        Some(diagnostic)
    };
    let all = run.validation.as_ref().map_or(run.exchange.findings(), |it| &it.findings);
    let mut wanted = all.iter().filter(|it| run.config.severity_of(code_of(it.code)).is_some());
    let mut found: Vec<Diagnostic> =
        wanted.by_ref().take(MOST_FINDINGS).filter_map(convert).collect();
    let header = lines.range(text_range(&run.exchange.schema_range()));
    let left_out = wanted.count();
    if left_out > 0 {
        let message = format!(
            "{left_out} more findings are not shown; `express-lsp validate` lists them all"
        );
        found.push(uncoded(DiagnosticSeverity::INFORMATION, header, &message));
    }
    if let Err(why) = &run.validation {
        found.push(uncoded(DiagnosticSeverity::WARNING, header, why));
    }
    found
}

pub(super) fn failure(message: &str) -> Option<Diagnostic> {
    plain(Code::INTERNAL_ERROR, Range::default(), message, &Config::default())
}

/// The message, and under it the values that made the rule FALSE.
fn explained(finding: &DataFinding) -> String {
    let mut message = finding.message.clone();
    for reason in finding.reasons.iter().take(MOST_REASONS) {
        message += &format!("\n{}{}", "  ".repeat(reason.depth), reason.text);
    }
    if finding.reasons.len() > MOST_REASONS {
        message += "\n…";
    }
    message
}
