//! A declaration's body, map and inference together.

use super::{Body, SourceMap, body_with_map, lower};
use crate::infer::{Inference, infer, inference_of};
use crate::input::Workspace;
use crate::{Db, Item};

#[derive(Clone, Copy)]
pub struct Meaning<'a, 'db> {
    /// The top-level declaration, from whose start the ranges count.
    pub top: Item<'db>,
    pub body: &'a Body<'db>,
    pub map: &'a SourceMap,
    pub inference: &'a Inference<'db>,
}

impl<'db> Meaning<'db, 'db> {
    /// Of the top-level declaration around `item`.
    pub fn of(db: &'db dyn Db, item: Item<'db>) -> Meaning<'db, 'db> {
        let top = item.top(db);
        let (body, map) = body_with_map(db, top);
        Meaning { top, body, map, inference: inference_of(db, top) }
    }

    /// For a pass over every declaration. A frozen database keeps nothing for it, since the bodies
    /// of a long form would take as much memory again as its tree.
    pub fn visit<T>(
        db: &'db dyn Db,
        top: Item<'db>,
        read: impl FnOnce(Meaning<'_, 'db>) -> T,
    ) -> T {
        if !Workspace::get(db).is_frozen(db) {
            return read(Meaning::of(db, top));
        }
        let (body, map) = lower(db, top);
        read(Meaning { top, body: &body, map: &map, inference: &infer(db, top, &body) })
    }
}
