//! Follows a reference path through the MIM, and keeps what that infers.
//!
//! It carries heads: one for each alternative that has led here, each with the stations that it
//! may be at and the operator that still waits for its target.

mod advance;
mod course;
mod fit;
mod groups;
mod station;
mod steps;
mod terms;
mod trail;
mod values;

use rustc_hash::FxHashMap;

pub use self::course::{Access, Move, MoveKind, Operand};
pub use self::fit::{Attempt, StepFit};
pub use self::station::{Head, Pending, Station, StationValue};
use self::steps::Follower;
pub(super) use self::terms::Terms;
pub use self::trail::Trail;
use super::{Joint, NotationId, RefPath, Scope, Side, StepId, Subject, mapping};
use crate::{Db, File};

/// Past this many heads, or stations in a head, the path no longer says where it is.
const MAX_WIDTH: usize = 48;

/// What following one of the paths of `file` infers.
pub fn trail<'db>(db: &'db dyn Db, file: File, path: &RefPath<'db>) -> &'db Trail<'db> {
    &trails(db, file, path.extension.is_some())[&path.notation.id]
}

/// Extensions are apart, because they ask for the other paths of any file, even their own.
#[salsa::tracked]
fn trails<'db>(
    db: &'db dyn Db,
    file: File,
    of_extensions: bool,
) -> FxHashMap<NotationId, Trail<'db>> {
    let mim = Scope::new(db, file, Side::Mim);
    let mut trails = FxHashMap::default();
    for entry in &mapping(db, file).entries {
        for path in entry.paths().filter(|it| it.extension.is_some() == of_extensions) {
            let trail = mim.map(|mim| follow(mim, entry.subject, path));
            trails.insert(path.notation.id, trail.unwrap_or_default());
        }
    }
    trails
}

/// Follows a path that need not be in any file, such as one with a name changed.
pub fn follow<'db>(mim: Scope<'db>, subject: Subject<'db>, path: &RefPath<'db>) -> Trail<'db> {
    probe(mim, subject, path, None).0
}

/// Also gives the heads before the step `at`.
pub(super) fn probe<'db>(
    mim: Scope<'db>,
    subject: Subject<'db>,
    path: &RefPath<'db>,
    at: Option<StepId>,
) -> (Trail<'db>, Vec<Head<'db>>) {
    let joint = path.extension.map(|it| Joint::find(mim, subject, it).unwrap_or_default());
    Follower::new(mim, subject, &path.notation, at).run(joint)
}
