//! Choosing fixes that can be applied together, and applying them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use express_analysis::Code;
use express_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::findings::{Found, Replacement};
use super::scratch::Scratch;

pub(super) type Texts = BTreeMap<PathBuf, String>;

/// One fix of one finding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Candidate<'f> {
    pub(super) finding: usize,
    edits: &'f [Replacement],
}

impl Candidate<'_> {
    pub(super) fn touches(&self, files: &FxHashSet<PathBuf>) -> bool {
        self.edits.iter().any(|edit| files.contains(&*edit.path))
    }
}

/// The first fix of each finding that is not `refused`, unless it collides with an earlier one.
/// Several findings may have the same fix.
pub(super) fn choose<'f>(
    findings: impl Iterator<Item = (usize, &'f Found)>,
    refused: &FxHashSet<Candidate<'f>>,
) -> Vec<Candidate<'f>> {
    let mut chosen: Vec<Candidate<'f>> = Vec::new();
    let mut fixes: FxHashSet<&[Replacement]> = FxHashSet::default();
    let mut taken: FxHashMap<&Path, BTreeMap<TextSize, (TextSize, Code)>> = FxHashMap::default();
    for (finding, found) in findings {
        let mut candidates = found.fixes.iter().map(|edits| Candidate { finding, edits });
        let Some(candidate) = candidates.find(|it| !refused.contains(it)) else { continue };
        let collides = |edit: &Replacement| {
            let before = taken.get(&*edit.path).and_then(|it| it.range(..=edit.range.end()).last());
            before.is_some_and(|(&start, &(end, code))| {
                // Insertions of one kind, such as imports, can share a place.
                let is_alike = start == end && edit.range.is_empty() && code == found.code;
                end >= edit.range.start() && !is_alike
            })
        };
        if fixes.contains(candidate.edits) || !candidate.edits.iter().any(collides) {
            for Replacement { path, range, .. } in candidate.edits {
                let (end, _) = taken
                    .entry(path)
                    .or_default()
                    .entry(range.start())
                    .or_insert((range.end(), found.code));
                *end = range.end().max(*end);
            }
            fixes.insert(candidate.edits);
            chosen.push(candidate);
        }
    }
    chosen
}

pub(super) fn apply(scratch: &Scratch<'_>, texts: &Texts, chosen: &[Candidate<'_>]) -> Texts {
    let mut seen: FxHashSet<&[Replacement]> = FxHashSet::default();
    let mut by_file: BTreeMap<&Path, Vec<&Replacement>> = BTreeMap::new();
    for edit in chosen.iter().filter(|it| seen.insert(it.edits)).flat_map(|it| it.edits) {
        by_file.entry(&edit.path).or_default().push(edit);
    }
    let mut result = texts.clone();
    for (path, mut edits) in by_file {
        edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        let old = scratch.text(texts, path);
        let (mut new, mut done) = (String::with_capacity(old.len()), TextSize::new(0));
        for edit in edits {
            let start = edit.range.start().max(done);
            new += &old[TextRange::new(done, start)];
            new += &with_line_ends_as_at(&edit.text, old, start.into());
            done = edit.range.end().max(done);
        }
        result.insert(path.to_owned(), new + &old[done.into()..]);
    }
    result
}

/// `new` with the line end of the line at `offset`, or of the line before if that is the last.
fn with_line_ends_as_at(new: &str, text: &str, offset: usize) -> String {
    const ENDS: [char; 2] = ['\r', '\n'];
    if !new.contains(ENDS) {
        return new.to_owned();
    }
    let at = text[offset..].find(ENDS).map(|it| it + offset).or(text[..offset].rfind(ENDS));
    let line_end = match at.map(|at| text.split_at(at)) {
        Some((_, rest)) if rest.starts_with("\r\n") => "\r\n",
        Some((_, rest)) if rest.starts_with('\r') => "\r",
        Some((before, _)) if before.ends_with('\r') => "\r\n",
        _ => "\n",
    };
    new.replace("\r\n", "\n").replace(ENDS, line_end)
}
