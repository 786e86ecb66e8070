//! What `check` or `validate` found, as plain data that baselines and every output format read.

mod baseline;
mod excerpt;
mod milestones;
mod output;
mod reporter;
mod site;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use express_analysis::{Code, Severity};
use serde::{Deserialize, Serialize};

pub(super) use self::output::write_json;
pub(super) use self::reporter::{Args, Reporter};
pub(super) use self::site::{Site, Sites};
use crate::project::LineColumn;

#[derive(Default)]
pub(crate) struct Report {
    pub(crate) findings: Vec<Finding>,
    /// The files that were reported on.
    pub(crate) files: Vec<Arc<Path>>,
    /// What those files hold: schemas, reference paths, instances.
    pub(crate) contents: Vec<Count>,
    /// What the summary says after the errors and warnings.
    pub(crate) outcomes: Vec<Count>,
    /// Present if the user asked. The count of each code is added to them.
    pub(crate) figures: Option<Vec<Figure>>,
}

pub(crate) struct Count {
    /// Its field in the JSON summary.
    pub(crate) key: &'static str,
    /// For one, and for any other number.
    pub(crate) nouns: [&'static str; 2],
    pub(crate) value: usize,
    /// Whether the text summary says so when there are none.
    pub(crate) shows_zero: bool,
}

/// One line of `--statistics`, and its fields in JSON and SARIF.
pub(crate) struct Figure {
    pub(crate) line: String,
    pub(crate) fields: Vec<(&'static str, serde_json::Value)>,
}

pub(crate) struct Finding {
    pub(crate) site: Site,
    pub(crate) severity: Severity,
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) related: Vec<(Site, String)>,
    pub(crate) fixes: Vec<Fix>,
    /// Needed only if [`Reporter::needs_facts`].
    pub(crate) facts: Facts,
    /// Likewise. If this stands for a mistake that a file repeats, one finding for each place.
    pub(crate) parts: Vec<Finding>,
    pub(crate) culprit: Culprit,
    /// The values that made a rule FALSE.
    pub(crate) reasons: Vec<Reason>,
    /// Of the findings of one file and code that share it, the text format prints the first in full.
    pub(crate) group: Option<String>,
}

/// A line of an explanation. It explains the nearest line above it that is less deep.
#[derive(Serialize)]
pub(crate) struct Reason {
    pub(crate) depth: usize,
    pub(crate) text: String,
}

/// What tells a finding from the others of its code and file: in lower case, and free of positions
/// and of the wording of messages.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Facts {
    /// The declaration, mapping entry or instance.
    pub(crate) within: String,
    /// The part of that: an attribute, a rule, a statement, an alternative.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) member: String,
    /// The names that are marked.
    pub(crate) at: String,
    /// The other symbol that is meant, such as the entity that has no entry.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) about: String,
}

/// What is at fault in an exchange file. Each part is a field in JSON.
#[derive(Default, Serialize)]
pub(crate) struct Culprit {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) instance: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) attribute: Option<String>,
}

pub(crate) struct Fix {
    pub(crate) title: String,
    pub(crate) is_safe: bool,
    /// Each site with its new text.
    pub(crate) edits: Vec<(Site, String)>,
}

impl Report {
    fn sort(&mut self) {
        fn key(it: &Finding) -> (&str, LineColumn, LineColumn, &str, &str) {
            (&it.site.file, it.site.start, it.site.end, it.code.name(), &it.message)
        }
        self.findings.sort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    fn counts_by_code(&self) -> BTreeMap<&'static str, usize> {
        let mut counts = BTreeMap::new();
        for finding in &self.findings {
            *counts.entry(finding.code.name()).or_default() += 1;
        }
        counts
    }

    fn has_internal_error(&self) -> bool {
        self.findings.iter().any(Finding::is_internal_error)
    }
}

impl Finding {
    pub(crate) fn new(site: Site, severity: Severity, code: Code, message: String) -> Finding {
        let (related, fixes, facts, parts, culprit, reasons, group) = Default::default();
        Finding {
            site,
            severity,
            code,
            message,
            related,
            fixes,
            facts,
            parts,
            culprit,
            reasons,
            group,
        }
    }

    /// What a baseline has an entry for. One entry for all repeats would hide the next.
    fn occurrences(&self) -> &[Finding] {
        if self.parts.is_empty() { std::slice::from_ref(self) } else { &self.parts }
    }

    /// The reasons, each indented on a line of its own.
    fn reason_lines(&self) -> impl Iterator<Item = String> {
        self.reasons.iter().map(|it| format!("{}{}", "  ".repeat(it.depth), it.text))
    }

    /// For the formats that have one text for a finding.
    fn message_with_reasons(&self) -> String {
        self.reason_lines().fold(self.message.clone(), |text, line| text + "\n" + &line)
    }

    pub(crate) fn is_internal_error(&self) -> bool {
        self.code == Code::INTERNAL_ERROR
    }
}

/// The names and numbers in a text.
pub(crate) fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}
