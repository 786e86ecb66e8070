//! What a check found, as plain data that every output format reads.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use express_analysis::{Code, Severity, Statistics};

use super::excerpt::Excerpt;
use crate::project::LineColumn;

#[derive(Default)]
pub(super) struct Report {
    pub(super) findings: Vec<Finding>,
    pub(super) totals: Totals,
    /// How many findings a baseline hid.
    pub(super) baselined: usize,
}

/// Counts over the files that were reported on.
#[derive(Default)]
pub(super) struct Totals {
    pub(super) files: usize,
    pub(super) schemas: usize,
    pub(super) reference_paths: usize,
    pub(super) attribute_accesses: usize,
    pub(super) resolved_accesses: usize,
}

impl Totals {
    pub(super) fn add_file(&mut self, file: Statistics) {
        self.files += 1;
        self.schemas += file.schemas;
        self.reference_paths += file.reference_paths;
        self.attribute_accesses += file.attribute_accesses;
        self.resolved_accesses += file.resolved_accesses;
    }
}

pub(super) struct Finding {
    pub(super) place: Place,
    pub(super) severity: Severity,
    pub(super) code: Code,
    pub(super) message: String,
    pub(super) related: Vec<(Place, String)>,
    pub(super) fixes: Vec<Fix>,
    /// The declaration or mapping entry around the place, in lower case. Only a baseline asks.
    pub(super) within: String,
}

pub(super) struct Fix {
    pub(super) title: String,
    /// Each place with its new text.
    pub(super) edits: Vec<(Place, String)>,
}

pub(super) struct Place {
    pub(super) path: Arc<Path>,
    /// The path as reached from the `PATH` given.
    pub(super) file: Arc<str>,
    /// Counted from 1, in characters.
    pub(super) start: LineColumn,
    pub(super) end: LineColumn,
    /// None for a file that has no text.
    pub(super) excerpt: Option<Excerpt>,
}

impl Report {
    pub(super) fn sort(&mut self) {
        fn key(it: &Finding) -> (&str, LineColumn, LineColumn, &str, &str) {
            (&it.place.file, it.place.start, it.place.end, it.code.name(), &it.message)
        }
        self.findings.sort_by(|a, b| key(a).cmp(&key(b)));
    }

    pub(super) fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    pub(super) fn counts_by_code(&self) -> BTreeMap<&'static str, usize> {
        let mut counts = BTreeMap::new();
        for finding in &self.findings {
            *counts.entry(finding.code.name()).or_default() += 1;
        }
        counts
    }

    pub(super) fn has_internal_error(&self) -> bool {
        self.findings.iter().any(Finding::is_internal_error)
    }
}

impl Finding {
    pub(super) fn is_internal_error(&self) -> bool {
        self.code == Code::INTERNAL_ERROR
    }
}
