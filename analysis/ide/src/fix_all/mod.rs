//! Applies fixes until none is left, and keeps only those that add no finding.
//!
//! Each round applies as many fixes as do not overlap to a copy of the workspace, and checks it
//! again. If that shows a new finding, halves of the batch are tried until the fixes to blame are
//! found. The last round changes nothing, and so does a second run, which would repeat it.

mod batch;
mod findings;
mod scratch;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use express_analysis::{Code, Database, File, Options, Origin, Safety};
use rustc_hash::FxHashSet;

use self::batch::{Candidate, Texts};
use self::findings::Found;
use self::scratch::Scratch;

/// How often the workspace is checked again, at most.
const MAX_CHECKS: usize = 1000;
/// How long a chain may be of findings that a fix brings to light, each with a fix of its own.
const MAX_FOLLOW_UPS: usize = 16;

pub struct FixRequest<'a> {
    /// Those of the database.
    pub options: Options,
    /// The files whose findings are mended, and the only ones that change. Never a library's.
    pub files: &'a [File],
    pub is_on: &'a (dyn Fn(Code) -> bool + Sync),
    /// Whether to apply fixes that guess, where a finding has no safe one.
    pub guesses: bool,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Fixed {
    /// The new text of each file that changes.
    pub texts: BTreeMap<PathBuf, String>,
    /// How many fewer findings there are.
    pub mended: usize,
    /// It stopped at the limit, and another run may mend more.
    pub is_cut_short: bool,
}

/// Leaves `db` as it is. Without a fix to try, it costs no more than the files' diagnostics.
pub fn fix_all(db: &Database, request: &FixRequest<'_>) -> Fixed {
    let own = request.files.iter().filter(|file| file.origin(db) == Origin::Workspace);
    let own: Vec<File> = own.copied().collect();
    let policy = Policy { request, editable: own.iter().map(|file| file.path(db)).collect() };
    if findings::of(db, &own, &policy).iter().all(|found| found.fixes.is_empty()) {
        return Fixed::default();
    }
    let mut fixer = Fixer { scratch: Scratch::copy_of(db, &request.options), policy, checks: 0 };
    let mut state = State { found: fixer.check(&Texts::new()), texts: Texts::new() };
    let before = state.found.len();
    while let Some(next) = fixer.round(&state) {
        state = next;
    }
    state.texts.retain(|path, text| db.file(path).is_some_and(|file| file.text(db) != text));
    let mended = before - state.found.len();
    Fixed { texts: state.texts, mended, is_cut_short: fixer.checks >= MAX_CHECKS }
}

struct Policy<'a> {
    request: &'a FixRequest<'a>,
    editable: FxHashSet<&'a Path>,
}

impl Policy<'_> {
    fn allows(&self, safety: Safety) -> bool {
        safety == Safety::Safe || self.request.guesses
    }
}

/// The files that differ from the database's, and the findings of the workspace then.
struct State {
    texts: Texts,
    found: Vec<Found>,
}

struct Fixer<'a> {
    scratch: Scratch<'a>,
    policy: Policy<'a>,
    checks: usize,
}

impl Fixer<'_> {
    fn check(&mut self, texts: &Texts) -> Vec<Found> {
        self.checks += 1;
        let db = self.scratch.with(texts);
        let own = db.files().iter().filter(|file| file.origin(db) == Origin::Workspace);
        findings::of(db, &own.copied().collect::<Vec<File>>(), &self.policy)
    }

    /// A state with fewer findings, if any fix leads to one.
    fn round(&mut self, state: &State) -> Option<State> {
        // A fix that is refused makes way for those that it overlaps, and for its finding's next.
        let mut refused: FxHashSet<Candidate<'_>> = FxHashSet::default();
        while self.checks < MAX_CHECKS {
            let chosen = batch::choose(state.found.iter().enumerate(), &refused);
            if chosen.is_empty() {
                break;
            }
            if let Some(next) = self.keep_harmless(state, chosen.clone()) {
                return Some(next);
            }
            refused.extend(chosen);
        }
        None
    }

    fn keep_harmless(&mut self, state: &State, chosen: Vec<Candidate<'_>>) -> Option<State> {
        let (mut kept, mut best) = (Vec::new(), None);
        let mut groups = vec![chosen];
        while let Some(mut group) = groups.pop().filter(|_| self.checks < MAX_CHECKS) {
            let together: Vec<Candidate<'_>> = [&kept[..], &group].concat();
            match self.attempt(state, &together) {
                Ok(next) => (kept, best) = (together, Some(next)),
                Err(_) if group.len() == 1 => {}
                Err(harmed) => {
                    let (near, far): (Vec<_>, Vec<_>) =
                        group.iter().partition(|it| it.touches(&harmed));
                    if near.is_empty() || far.is_empty() {
                        groups.push(group.split_off(group.len() / 2));
                        groups.push(group);
                    } else {
                        groups.extend([near, far]);
                    }
                }
            }
        }
        best
    }

    /// Fails with the files that have a new finding, or still one that was to be mended.
    fn attempt(
        &mut self,
        state: &State,
        chosen: &[Candidate<'_>],
    ) -> Result<State, FxHashSet<PathBuf>> {
        let targets: FxHashSet<usize> = chosen.iter().map(|it| it.finding).collect();
        let others = state.found.iter().enumerate().filter(|(index, _)| !targets.contains(index));
        let others: Vec<&Found> = others.map(|(_, found)| found).collect();
        let mut texts = batch::apply(&self.scratch, &state.texts, chosen);
        let mut follow_ups = 0;
        loop {
            let found = self.check(&texts);
            let added: Vec<(usize, &Found)> = findings::added(&others, &found);
            if added.is_empty() {
                return Ok(State { texts, found });
            }
            if follow_ups == MAX_FOLLOW_UPS || added.iter().any(|(_, it)| it.fixes.is_empty()) {
                return Err(added.iter().map(|(_, it)| it.path.to_path_buf()).collect());
            }
            follow_ups += 1;
            let next = batch::choose(added.into_iter(), &FxHashSet::default());
            texts = batch::apply(&self.scratch, &texts, &next);
        }
    }
}
