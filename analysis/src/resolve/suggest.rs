use crate::{Db, Ident, ItemKind, Schema};

/// Longer names are not typed by hand, and comparing them would take long.
const LONGEST_NAME: usize = 200;

/// The candidate that `written` is most likely a misspelling of.
pub fn closest(written: &str, candidates: impl IntoIterator<Item = Ident>) -> Option<Ident> {
    if written.len() > LONGEST_NAME {
        return None;
    }
    let written = written.to_ascii_lowercase();
    // Names in one library are much alike, so a wider net catches mostly wrong ones.
    let allowed = (written.len() / 3).min(2) + usize::from(written.len() >= 28);
    let letters = letter_counts(&written);
    let distance = |candidate: Ident| {
        let name = candidate.name.as_str();
        if name.len().abs_diff(written.len()) > allowed {
            return None;
        }
        // An edit changes at most two counts, which rules out most candidates cheaply.
        let counts = letter_counts(name);
        let moved: usize =
            letters.iter().zip(counts).map(|(a, b)| usize::from(a.abs_diff(b))).sum();
        let distance = (moved <= 2 * allowed).then(|| strsim::osa_distance(&written, name))?;
        (1..=allowed).contains(&distance).then_some((distance, name, candidate))
    };
    let best = candidates.into_iter().filter_map(distance).min_by_key(|found| (found.0, found.1));
    best.map(|(_, _, candidate)| candidate)
}

fn letter_counts(word: &str) -> [u8; 32] {
    let mut counts = [0_u8; 32];
    for byte in word.bytes() {
        let count = &mut counts[usize::from(byte % 32)];
        *count = count.saturating_add(1);
    }
    counts
}

/// What a misspelt name at the top level may have been meant to be.
#[salsa::tracked(returns(deref))]
pub(crate) fn visible_names<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<(Ident, ItemKind)> {
    schema.visible_items(db).into_iter().map(|(ident, item)| (ident, item.kind(db))).collect()
}
