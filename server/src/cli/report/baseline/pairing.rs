//! Gives each finding an entry of the same file and declaration, in rounds from strict to lenient.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Entry;
use crate::cli::report::Finding;

pub(super) struct Pairing<'a> {
    entries: &'a [Entry],
    findings: &'a [&'a Finding],
    /// The file of each finding, as an entry would name it.
    files: &'a [String],
    is_known: Vec<bool>,
    /// How many more findings each entry can take.
    unused: Vec<usize>,
}

impl<'a> Pairing<'a> {
    pub(super) fn new(
        entries: &'a [Entry],
        findings: &'a [&'a Finding],
        files: &'a [String],
    ) -> Self {
        let unused = entries.iter().map(|entry| entry.count).collect();
        Pairing { entries, findings, files, is_known: vec![false; findings.len()], unused }
    }

    /// One round: a finding takes an entry that has any of its keys.
    pub(super) fn by<Key: Hash + Eq, Keys: IntoIterator<Item = Key>>(
        &mut self,
        key_of: impl Fn(&'a Entry) -> Option<Key>,
        keys_of: impl Fn(&'a Finding) -> Keys,
    ) {
        let mut open: FxHashMap<(&str, &str, Key), Vec<usize>> = FxHashMap::default();
        for (index, entry) in self.entries.iter().enumerate().rev() {
            if let Some(key) = (self.unused[index] > 0).then(|| key_of(entry)).flatten() {
                open.entry((&entry.file, &entry.facts.within, key)).or_default().push(index);
            }
        }
        for ((finding, file), is_known) in
            self.findings.iter().zip(self.files).zip(&mut self.is_known)
        {
            if *is_known || finding.is_internal_error() {
                continue;
            }
            *is_known = keys_of(finding).into_iter().any(|key| {
                let Some(entries) = open.get_mut(&(file, &finding.facts.within, key)) else {
                    return false;
                };
                let Some(&index) = entries.last() else { return false };
                self.unused[index] -= 1;
                entries.pop_if(|_| self.unused[index] == 0);
                true
            });
        }
    }

    /// For each finding whether it has an entry, and for each entry how many findings it lacks.
    pub(super) fn finish(self) -> (Vec<bool>, Vec<usize>) {
        (self.is_known, self.unused)
    }
}
