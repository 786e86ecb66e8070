//! One mistake that is made many times in a file is one diagnostic.

use std::collections::hash_map::Entry;

use express_hir::File;
use rustc_hash::FxHashMap;

use super::{RatedDiagnostic, Related};

/// Folds each diagnostic into the first with its code and its key, if it has a key.
pub(crate) fn merge_repeats(file: File, diagnostics: &mut Vec<RatedDiagnostic>) {
    if diagnostics.iter().all(|it| it.once_for.is_none()) {
        return;
    }
    diagnostics.sort_by_key(|it| it.diagnostic.range.start());
    let mut groups: Vec<(RatedDiagnostic, Vec<RatedDiagnostic>)> = Vec::new();
    let mut places: FxHashMap<_, usize> = FxHashMap::default();
    for rated in diagnostics.drain(..) {
        match rated.once_for.map(|key| places.entry((rated.diagnostic.code, key))) {
            Some(Entry::Occupied(place)) => groups[*place.get()].1.push(rated),
            entry => {
                entry.map(|it| it.or_insert(groups.len()));
                groups.push((rated, Vec::new()));
            }
        }
    }
    diagnostics.extend(groups.into_iter().map(|(first, repeats)| merged(file, first, repeats)));
}

fn merged(
    file: File,
    mut first: RatedDiagnostic,
    repeats: Vec<RatedDiagnostic>,
) -> RatedDiagnostic {
    if repeats.is_empty() {
        return first;
    }
    first.parts = std::iter::once(&first).chain(&repeats).cloned().collect();
    let diagnostic = &mut first.diagnostic;
    diagnostic.message += &format!(" ({} more like it in this file)", repeats.len());
    for repeat in repeats.into_iter().map(|it| it.diagnostic) {
        diagnostic.related.push(Related {
            file,
            range: repeat.range,
            message: "here too".to_owned(),
        });
        if let Some((fix, further)) =
            diagnostic.fixes.first_mut().zip(repeat.fixes.into_iter().next())
        {
            fix.edits.extend(further.edits);
        }
    }
    if let Some(fix) = diagnostic.fixes.first_mut().filter(|fix| fix.edits.len() > 1) {
        fix.title += &format!(", and mend the other {}", fix.edits.len() - 1);
    }
    first
}
