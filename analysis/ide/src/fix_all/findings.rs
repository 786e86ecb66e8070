//! Findings apart from their database, so that those before and after an edit can be compared.

use std::hash::Hash;
use std::path::Path;
use std::sync::Arc;

use express_analysis::{Code, Database, File, RatedDiagnostic, Safety};
use express_syntax::TextRange;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Policy;

/// How many bytes of the marked text are compared.
const MOST_MARKED: usize = 80;

pub(super) struct Found {
    pub(super) path: Arc<Path>,
    pub(super) code: Code,
    message: String,
    marked: String,
    /// Those that may be applied, the safe ones first.
    pub(super) fixes: Vec<Vec<Replacement>>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Replacement {
    pub(super) path: Arc<Path>,
    pub(super) range: TextRange,
    pub(super) text: String,
}

pub(super) fn of(db: &Database, files: &[File], policy: &Policy<'_>) -> Vec<Found> {
    let in_file = |db: &mut Database, &file: &File| -> Vec<Found> {
        let mut rated = db.rated_diagnostics(file);
        rated.retain(|it| (policy.request.is_on)(it.diagnostic.code));
        rated.into_iter().map(|it| found(db, file, it, policy)).collect()
    };
    files.par_iter().map_with(db.clone(), in_file).flatten_iter().collect()
}

fn found(db: &Database, file: File, rated: RatedDiagnostic, policy: &Policy<'_>) -> Found {
    let is_editable = |file: File| policy.editable.contains(file.path(db));
    let mut fixes: Vec<_> = rated.fixes().filter(|(_, safety)| policy.allows(*safety)).collect();
    fixes.retain(|(fix, _)| {
        is_editable(file)
            && !fix.edits.is_empty()
            && fix.edits.iter().all(|it| is_editable(it.file))
    });
    fixes.sort_by_key(|(_, safety)| *safety != Safety::Safe);
    let fixes = fixes.into_iter().map(|(fix, _)| {
        let edits = fix.edits.iter().map(|edit| Replacement {
            path: edit.file.path(db).into(),
            range: edit.range,
            text: edit.text.clone(),
        });
        edits.collect()
    });
    let marked = &file.text(db)[rated.diagnostic.range];
    Found {
        fixes: fixes.collect(),
        path: file.path(db).into(),
        code: rated.diagnostic.code,
        marked: marked[..marked.floor_char_boundary(MOST_MARKED)].to_owned(),
        message: rated.diagnostic.message,
    }
}

/// Those of `now` that none of `before` accounts for, with their indexes. An edit beside a finding
/// can change its message or its marked text, and it is the same finding while one of them stays.
pub(super) fn added<'f>(before: &[&Found], now: &'f [Found]) -> Vec<(usize, &'f Found)> {
    let (mut before, mut added) = (before.to_vec(), now.iter().enumerate().collect());
    cancel(&mut before, &mut added, |it| (&*it.message, &*it.marked));
    cancel(&mut before, &mut added, |it| &*it.message);
    cancel(&mut before, &mut added, |it| &*it.marked);
    added.into_iter().map(|(index, _)| (index, &now[index])).collect()
}

/// Takes pairs with the same file, code and key out of both lists.
fn cancel<'f, Key: Hash + Eq>(
    before: &mut Vec<&'f Found>,
    now: &mut Vec<(usize, &'f Found)>,
    key: impl Fn(&'f Found) -> Key,
) {
    let key = |found: &'f Found| (&*found.path, found.code, key(found));
    let mut unpaired: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (index, found) in before.iter().enumerate() {
        unpaired.entry(key(found)).or_default().push(index);
    }
    now.retain(|(_, found)| unpaired.get_mut(&key(found)).and_then(Vec::pop).is_none());
    let mut left: Vec<usize> = unpaired.into_values().flatten().collect();
    left.sort_unstable();
    *before = left.into_iter().map(|index| before[index]).collect();
}
