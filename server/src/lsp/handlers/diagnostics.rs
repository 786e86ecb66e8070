//! Diagnostics, pushed or pulled, at the severity that the configuration gives them.

use std::hash::BuildHasher;
use std::path::Path;

use express_analysis::{self as analysis, Code, Db, File, Location as Place, Origin, Severity};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    DocumentDiagnosticReport, FullDocumentDiagnosticReport, NumberOrString, Position, Range,
    RelatedFullDocumentDiagnosticReport, RelatedUnchangedDocumentDiagnosticReport,
    UnchangedDocumentDiagnosticReport,
};
use rustc_hash::FxBuildHasher;

use crate::lsp::snapshot::Snapshot;
use crate::project::{Config, Problem};

const SOURCE: &str = "express-lsp";

pub(in crate::lsp) fn of(snapshot: &Snapshot, path: &Path) -> Vec<Diagnostic> {
    snapshot.file(path).map(|file| of_file(snapshot, file)).unwrap_or_default()
}

pub(in crate::lsp) fn of_file(snapshot: &Snapshot, file: File) -> Vec<Diagnostic> {
    if file.origin(&snapshot.db) == Origin::Library {
        return Vec::new();
    }
    let found = snapshot.db.diagnostics(file);
    // A query that waited for a cancelled one reports that as a failure.
    snapshot.db.unwind_if_revision_cancelled();
    found.iter().filter_map(|it| convert(snapshot, file, it)).collect()
}

/// `None` if the code is switched off.
pub(super) fn convert(
    snapshot: &Snapshot,
    file: File,
    found: &analysis::Diagnostic,
) -> Option<Diagnostic> {
    let range = snapshot.range(file, found.range);
    let mut diagnostic = plain(found.code, range, &found.message, &snapshot.config)?;
    if snapshot.features.related_information && !found.related.is_empty() {
        let related = found.related.iter().filter_map(|related| {
            let location = snapshot.location(Place { file: related.file, range: related.range })?;
            Some(DiagnosticRelatedInformation { location, message: related.message.to_string() })
        });
        diagnostic.related_information = Some(related.collect());
    }
    if snapshot.features.diagnostic_tags && found.code.name().starts_with("unused-") {
        diagnostic.tags = Some(vec![DiagnosticTag::UNNECESSARY]);
    }
    Some(diagnostic)
}

pub(in crate::lsp) fn plain(
    code: Code,
    range: Range,
    message: &str,
    config: &Config,
) -> Option<Diagnostic> {
    let severity = match config.severity_of(code)? {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Info => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    let code = Some(NumberOrString::String(code.name().to_owned()));
    Some(Diagnostic { code, ..uncoded(severity, range, message) })
}

pub(in crate::lsp) fn uncoded(
    severity: DiagnosticSeverity,
    range: Range,
    message: &str,
) -> Diagnostic {
    let (severity, source) = (Some(severity), Some(SOURCE.to_owned()));
    Diagnostic { range, severity, source, message: message.to_owned(), ..Diagnostic::default() }
}

pub(in crate::lsp) fn of_problem(problem: &Problem, config: &Config) -> Option<Diagnostic> {
    let start = Position::new(problem.line, 0);
    plain(problem.code(), Range::new(start, start), &problem.message, config)
}

/// `fault` reads `path:line:column: what is wrong`, or has no place.
pub(in crate::lsp) fn of_config_fault(fault: &str, path: &Path) -> Diagnostic {
    let placed = || {
        let mut parts = fault.strip_prefix(&format!("{}:", path.display()))?.splitn(3, ':');
        let mut number = || parts.next()?.parse::<u32>().ok()?.checked_sub(1);
        Some((Position::new(number()?, number()?), parts.next()?.trim_start()))
    };
    let (start, message) = placed().unwrap_or((Position::default(), fault));
    uncoded(DiagnosticSeverity::ERROR, Range::new(start, start), message)
}

pub(in crate::lsp) fn report(
    items: Vec<Diagnostic>,
    previous: Option<&str>,
) -> DocumentDiagnosticReport {
    let json = serde_json::to_string(&items).unwrap_or_default();
    let result_id = format!("{:x}", FxBuildHasher.hash_one(json));
    if previous == Some(&result_id) {
        return DocumentDiagnosticReport::Unchanged(RelatedUnchangedDocumentDiagnosticReport {
            related_documents: None,
            unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport { result_id },
        });
    }
    let result_id = Some(result_id);
    DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id, items },
    })
}
