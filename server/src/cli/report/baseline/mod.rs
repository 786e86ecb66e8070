//! Known findings, so that an old library fails only on new ones.

mod pairing;
mod stored;
mod version_1;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use express_analysis::Severity;
use rustc_hash::{FxHashMap, FxHashSet};

use self::pairing::Pairing;
pub(super) use self::stored::Entry;
use self::stored::{Stored, Version};
use super::{Facts, Finding, Report};
use crate::project::{self, Destination, FileKind, absolute, relative_to, with_slashes};

/// Errors with these codes keep other findings of their file from being made.
const BLINDING_CODES: [&str; 8] = [
    "syntax-",
    "limit-exceeded",
    "mapping-malformed",
    "data-syntax",
    "unresolved-schema",
    "mapping-without-schema",
    "internal-error",
    "not-express",
];

pub(super) struct Baseline {
    path: PathBuf,
    /// Where the paths in it start.
    folder: PathBuf,
    stored: Stored,
}

/// What a baseline made of a report.
pub(super) struct Comparison {
    pub(super) hidden: usize,
    /// Each with the number of its findings that are gone.
    pub(super) stale: Vec<Entry>,
    pub(super) is_pruned: bool,
}

impl Comparison {
    pub(super) fn stale_count(&self) -> usize {
        self.stale.iter().fold(0, |sum, entry| sum.saturating_add(entry.count))
    }
}

impl Baseline {
    pub(super) fn read(path: &Path) -> anyhow::Result<Baseline> {
        let text = project::read(path).context("cannot use the baseline")?.text;
        Baseline::at(path, Stored::parse(&text, path)?)
    }

    /// Records every finding of the report in the file `path`.
    pub(super) fn write(path: &Path, report: &Report) -> anyhow::Result<Baseline> {
        // `--write-baseline *.exp` is an easy slip.
        let is_source = Destination::new(path).is_source(report.files.iter().map(|it| &**it));
        ensure!(!is_source && FileKind::of(path).is_none(), "{} is not a baseline", path.display());
        let mut baseline = Baseline::at(path, Stored { version: Version::Two, entries: vec![] })?;
        let mut counts: BTreeMap<(String, &Facts, &str), usize> = BTreeMap::new();
        let findings: Vec<&Finding> =
            report.findings.iter().flat_map(Finding::occurrences).collect();
        for (finding, file) in findings.iter().zip(baseline.files_of(&findings)) {
            if !finding.is_internal_error() {
                *counts.entry((file, &finding.facts, finding.code.name())).or_default() += 1;
            }
        }
        baseline.stored.entries.extend(counts.into_iter().map(|((file, facts, code), count)| {
            Entry { file, code: code.to_owned(), facts: facts.clone(), count }
        }));
        baseline.save()?;
        Ok(baseline)
    }

    /// Takes the known findings out of a sorted report. Of equal findings, the last are new.
    pub(super) fn apply(mut self, report: &mut Report, prune: bool) -> anyhow::Result<Comparison> {
        let findings: Vec<&Finding> =
            report.findings.iter().flat_map(Finding::occurrences).collect();
        let files: Vec<String> = self.files_of(&findings);
        let mut pairing = Pairing::new(&self.stored.entries, &findings, &files);
        match self.stored.version {
            Version::One => version_1::pair(&mut pairing),
            Version::Two => pair_by_facts(&mut pairing),
        }
        let (is_known, unused) = pairing.finish();
        let hidden = is_known.iter().filter(|is_known| **is_known).count();
        remove_known(report, &is_known);

        let checked: FxHashSet<String> = self.fully_checked(report);
        let mut stale = Vec::new();
        for (entry, unused) in self.stored.entries.iter_mut().zip(unused) {
            let is_gone = || matches!(self.folder.join(&entry.file).try_exists(), Ok(false));
            if unused > 0 && (checked.contains(&entry.file) || is_gone()) {
                stale.push(Entry { count: unused, ..entry.clone() });
                entry.count -= unused;
            }
        }
        if prune && !stale.is_empty() {
            self.stored.entries.retain(|entry| entry.count > 0);
            self.save()?;
        }
        Ok(Comparison { hidden, stale, is_pruned: prune })
    }

    /// The files in which a finding that was not made has been mended.
    fn fully_checked(&self, report: &Report) -> FxHashSet<String> {
        let blinds = |finding: &&Finding| {
            finding.code.severity() == Severity::Error
                && BLINDING_CODES.iter().any(|it| finding.code.name().starts_with(it))
        };
        let blind: FxHashSet<&Path> =
            report.findings.iter().filter(blinds).map(|it| &*it.site.path).collect();
        let checked = report.files.iter().filter(|path| !blind.contains(&***path));
        checked.map(|path| self.way_to(path)).collect()
    }

    fn at(path: &Path, stored: Stored) -> anyhow::Result<Baseline> {
        // What comes from a pipe or goes to one is kept in the current folder, for all we know.
        let is_stream = Destination::new(path).is_stream();
        let folder = absolute(if is_stream { Path::new("baseline") } else { path })?;
        let folder = folder.parent().unwrap_or(&folder).to_owned();
        Ok(Baseline { path: path.to_owned(), folder, stored })
    }

    fn save(&self) -> anyhow::Result<()> {
        Destination::new(&self.path)
            .write(self.stored.text()?.as_bytes())
            .with_context(|| format!("cannot write the baseline {}", self.path.display()))
    }

    fn files_of(&self, findings: &[&Finding]) -> Vec<String> {
        let mut ways: FxHashMap<&Path, String> = FxHashMap::default();
        let paths = findings.iter().map(|finding| &*finding.site.path);
        paths.map(|path| ways.entry(path).or_insert_with(|| self.way_to(path)).clone()).collect()
    }

    fn way_to(&self, file: &Path) -> String {
        if !file.starts_with(&self.folder)
            && let (Ok(file), Ok(folder)) = (file.canonicalize(), self.folder.canonicalize())
        {
            // One of the two may have been named through a link.
            return with_slashes(&relative_to(&file, &folder));
        }
        with_slashes(&relative_to(file, &self.folder))
    }
}

/// `is_known` has a value for each occurrence. Of a finding that is known in part, the rest stays.
fn remove_known(report: &mut Report, mut is_known: &[bool]) {
    for finding in std::mem::take(&mut report.findings) {
        let own = is_known.split_off(..finding.occurrences().len()).unwrap_or_default();
        if own.contains(&true) {
            let parts = finding.parts.into_iter().zip(own);
            report.findings.extend(parts.filter(|(_, is_known)| !**is_known).map(|it| it.0));
        } else {
            report.findings.push(finding);
        }
    }
    report.sort();
}

fn pair_by_facts(pairing: &mut Pairing<'_>) {
    pairing.by(|it| Some((&*it.code, &it.facts)), |it| [(it.code.name(), &it.facts)]);
    // A later release may point to a related place where this one did not, or the reverse.
    fn key<'a>(code: &'a str, facts: &'a Facts, has_about: bool) -> (&'a str, [&'a str; 2], bool) {
        (code, [&facts.member, &facts.at], has_about)
    }
    pairing.by(
        |it| Some(key(&it.code, &it.facts, !it.facts.about.is_empty())),
        |it| [key(it.code.name(), &it.facts, it.facts.about.is_empty())],
    );
}
