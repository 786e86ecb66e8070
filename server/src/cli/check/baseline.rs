//! Known findings, so that an old library fails only on new ones.
//!
//! An entry holds no position and no wording, so it outlives moved lines, reformatting and most
//! changes to messages.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};

use super::report::{Finding, Report};
use crate::project::{self, FileKind, absolute, relative_to, with_slashes};

const VERSION: u32 = 1;

pub(super) struct Baseline {
    /// Where the baseline's file is: the start of the paths in it.
    folder: PathBuf,
    counts: BTreeMap<Identity, usize>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Identity {
    file: String,
    within: String,
    code: String,
    /// The first word of the marked text.
    at: String,
    /// The first name that the message quotes: several findings may share a place and a code.
    about: String,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    identity: Identity,
    count: usize,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
struct Stored {
    findings: Vec<Entry>,
}

impl Baseline {
    pub(super) fn read(path: &Path) -> anyhow::Result<Baseline> {
        let text = project::read(path).context("cannot use the baseline")?.text;
        let not_a_baseline = || format!("{} is not a baseline", path.display());
        let Versioned { version } = serde_json::from_str(&text).with_context(not_a_baseline)?;
        ensure!(
            version == VERSION,
            "{}: this express-lsp reads baselines of version {VERSION}, not {version}",
            path.display()
        );
        let stored: Stored = serde_json::from_str(&text).with_context(not_a_baseline)?;
        let mut baseline = Baseline::empty(path)?;
        for Entry { identity, count } in stored.findings {
            let total = baseline.counts.entry(identity).or_default();
            *total = total.saturating_add(count);
        }
        Ok(baseline)
    }

    /// Records every finding of the report in the file `path`.
    pub(super) fn write(path: &Path, report: &Report) -> anyhow::Result<Baseline> {
        // `--write-baseline *.exp` is an easy slip.
        ensure!(FileKind::of(path).is_none(), "{} is not a baseline", path.display());
        let mut baseline = Baseline::empty(path)?;
        for finding in report.findings.iter().filter(|finding| !finding.is_internal_error()) {
            *baseline.counts.entry(baseline.identity(finding)).or_default() += 1;
        }
        // One entry to a line, for diffs and merges.
        let mut text = format!("{{\n  \"version\": {VERSION},\n  \"findings\": [");
        for (index, (identity, &count)) in baseline.counts.iter().enumerate() {
            text += if index == 0 { "\n    " } else { ",\n    " };
            text += &serde_json::to_string(&Entry { identity: identity.clone(), count })?;
        }
        text += "\n  ]\n}\n";
        project::replace(path, text.as_bytes())
            .with_context(|| format!("cannot write the baseline {}", path.display()))?;
        Ok(baseline)
    }

    /// Takes the known findings out of a sorted report. Of equal findings, the last are new.
    pub(super) fn hide_known(mut self, report: &mut Report) {
        let before = report.findings.len();
        report.findings.retain(|finding| match self.counts.get_mut(&self.identity(finding)) {
            Some(left) if *left > 0 && !finding.is_internal_error() => {
                *left -= 1;
                false
            }
            _ => true,
        });
        report.baselined = before - report.findings.len();
    }

    fn empty(path: &Path) -> anyhow::Result<Baseline> {
        let mut folder = absolute(path)?;
        folder.pop();
        Ok(Baseline { folder, counts: BTreeMap::new() })
    }

    fn identity(&self, finding: &Finding) -> Identity {
        let excerpt = finding.place.excerpt.as_ref();
        let marked = excerpt.map_or("", |excerpt| &excerpt.text[excerpt.marked.clone()]);
        let mut words = marked.split(|c: char| !c.is_alphanumeric() && c != '_');
        Identity {
            file: with_slashes(&self.way_to(&finding.place.path)),
            within: finding.within.clone(),
            code: finding.code.name().to_owned(),
            at: words.find(|word| !word.is_empty()).unwrap_or_default().to_lowercase(),
            about: finding.message.split('`').nth(1).unwrap_or_default().to_lowercase(),
        }
    }

    fn way_to(&self, file: &Path) -> PathBuf {
        if !file.starts_with(&self.folder)
            && let (Ok(file), Ok(folder)) = (file.canonicalize(), self.folder.canonicalize())
        {
            // One of the two may have been named through a link.
            return relative_to(&file, &folder);
        }
        relative_to(file, &self.folder)
    }
}
