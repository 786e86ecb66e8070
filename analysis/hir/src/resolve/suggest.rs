//! What a misspelt name was meant to be.

use crate::Ident;

/// Longer names are not typed by hand, and comparing them would take long.
const LONGEST_NAME: usize = 200;

/// The candidate that `written` is most likely a misspelling of.
pub fn closest(written: &str, candidates: impl IntoIterator<Item = Ident>) -> Option<Ident> {
    if written.len() > LONGEST_NAME {
        return None;
    }
    let written = written.to_ascii_lowercase();
    let letters = Letters::of(&written);
    let allowed = letters.allowed_edits();
    let distance = |candidate: Ident| {
        let name = candidate.name.as_str();
        let is_near =
            name.len().abs_diff(written.len()) <= allowed && letters.are_near(&Letters::of(name));
        let distance = is_near.then(|| strsim::osa_distance(&written, name))?;
        (1..=allowed).contains(&distance).then_some((distance, name, candidate))
    };
    let best = candidates.into_iter().filter_map(distance).min_by_key(|found| (found.0, found.1));
    best.map(|(_, _, candidate)| candidate)
}

/// How often a word has each letter, which rules out most candidates cheaply.
#[derive(PartialEq, salsa::SalsaValue)]
pub(super) struct Letters {
    pub(super) total: usize,
    counts: [u8; 32],
}

impl Letters {
    pub(super) fn of(word: &str) -> Letters {
        let mut counts = [0_u8; 32];
        for byte in word.bytes() {
            let count = &mut counts[usize::from(byte % 32)];
            *count = count.saturating_add(1);
        }
        Letters { total: word.len(), counts }
    }

    /// Names in one library are much alike, so a wider net catches mostly wrong ones.
    pub(super) fn allowed_edits(&self) -> usize {
        (self.total / 3).min(2) + usize::from(self.total >= 28)
    }

    /// An edit changes at most two counts.
    pub(super) fn are_near(&self, other: &Letters) -> bool {
        let moved = self.counts.iter().zip(other.counts).map(|(a, b)| u32::from(a.abs_diff(b)));
        self.total.abs_diff(other.total) <= self.allowed_edits()
            && moved.sum::<u32>() as usize <= 2 * self.allowed_edits()
    }
}
