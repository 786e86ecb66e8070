//! What a misspelt name was meant to be.

use crate::{Db, Ident, ItemKind, Name, Schema};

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
struct Letters {
    total: usize,
    counts: [u8; 32],
}

impl Letters {
    fn of(word: &str) -> Letters {
        let mut counts = [0_u8; 32];
        for byte in word.bytes() {
            let count = &mut counts[usize::from(byte % 32)];
            *count = count.saturating_add(1);
        }
        Letters { total: word.len(), counts }
    }

    /// Names in one library are much alike, so a wider net catches mostly wrong ones.
    fn allowed_edits(&self) -> usize {
        (self.total / 3).min(2) + usize::from(self.total >= 28)
    }

    /// An edit changes at most two counts.
    fn are_near(&self, other: &Letters) -> bool {
        let moved = self.counts.iter().zip(other.counts).map(|(a, b)| u32::from(a.abs_diff(b)));
        self.total.abs_diff(other.total) <= self.allowed_edits()
            && moved.sum::<u32>() as usize <= 2 * self.allowed_edits()
    }
}

#[salsa::tracked(returns(deref))]
fn visible_names<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<(Letters, Ident, ItemKind)> {
    let items = schema.visible_items(db).into_iter();
    items.map(|(ident, item)| (Letters::of(ident.name.as_str()), ident, item.kind(db))).collect()
}

/// The names at the top level among which [`closest`] would choose for `written`. A query, because
/// one lost declaration leaves hundreds of uses of its name.
#[salsa::tracked(returns(deref))]
pub fn names_like<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    written: Name,
) -> Vec<(Ident, ItemKind)> {
    let letters = Letters::of(written.as_str());
    let near = visible_names(db, schema).iter().filter(|(other, ..)| letters.are_near(other));
    near.map(|&(_, ident, kind)| (ident, kind)).collect()
}
