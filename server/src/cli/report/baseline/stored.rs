//! The file of a baseline.

use std::path::Path;

use anyhow::{Context, bail};
use serde::{Deserialize, Serialize};

use crate::cli::report::Facts;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Version {
    One = 1,
    Two = 2,
}

pub(super) struct Stored {
    pub(super) version: Version,
    pub(super) entries: Vec<Entry>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) file: String,
    pub(crate) code: String,
    /// In version 1, as [`super::version_1`] describes.
    #[serde(flatten)]
    pub(crate) facts: Facts,
    pub(crate) count: usize,
}

/// Every field, in the order of the release that wrote version 1 and still reads it.
#[derive(Serialize)]
struct EntryOfVersion1<'a> {
    file: &'a str,
    within: &'a str,
    code: &'a str,
    at: &'a str,
    about: &'a str,
    count: usize,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
struct Listed {
    findings: Vec<Entry>,
}

impl Stored {
    pub(super) fn parse(text: &str, path: &Path) -> anyhow::Result<Stored> {
        let path = path.display();
        let not_a_baseline = || format!("{path} is not a baseline");
        let Versioned { version } = serde_json::from_str(text).with_context(not_a_baseline)?;
        let version = match version {
            1 => Version::One,
            2 => Version::Two,
            _ => bail!("{path}: this express-lsp reads baselines of version 1 or 2, not {version}"),
        };
        let Listed { findings } = serde_json::from_str(text).with_context(not_a_baseline)?;
        Ok(Stored { version, entries: findings })
    }

    /// One entry to a line, for diffs and merges.
    pub(super) fn text(&self) -> serde_json::Result<String> {
        let mut text = format!("{{\n  \"version\": {},\n  \"findings\": [", self.version as u32);
        for (index, entry) in self.entries.iter().enumerate() {
            let Entry { file, code, facts: Facts { within, at, about, .. }, count } = entry;
            let old = EntryOfVersion1 { file, within, code, at, about, count: *count };
            text += if index == 0 { "\n    " } else { ",\n    " };
            text += &match self.version {
                Version::One => serde_json::to_string(&old)?,
                Version::Two => serde_json::to_string(entry)?,
            };
        }
        Ok(text + "\n  ]\n}\n")
    }
}
