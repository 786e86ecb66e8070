//! A declaration's body, map and inference together.

use std::sync::Arc;

use super::{Body, SourceMap, lower};
use crate::infer::{Inference, infer};
use crate::{Db, Item, input};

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
        let Lowered { body, map, inference } = lowered(db, top);
        Meaning { top, body, map, inference }
    }

    /// For a pass over every declaration. A frozen database keeps nothing for it, since the bodies
    /// of a long form would take as much memory again as its tree.
    pub fn visit<T>(
        db: &'db dyn Db,
        top: Item<'db>,
        read: impl FnOnce(Meaning<'_, 'db>) -> T,
    ) -> T {
        Meaning::visit_all(db, &[top], |meanings| read(meanings[0]))
    }

    /// The same for several at once, stage by stage, which keeps each stage's code in the cache.
    pub fn visit_all<T>(
        db: &'db dyn Db,
        tops: &[Item<'db>],
        read: impl FnOnce(&[Meaning<'_, 'db>]) -> T,
    ) -> T {
        let is_frozen = input::is_frozen(db);
        // The constants inside an algorithm need its body too.
        let is_passing = |top: Item<'db>| is_frozen && top.nested(db).is_empty();
        let bodies: Vec<_> =
            tops.iter().map(|&top| is_passing(top).then(|| lower(db, top))).collect();
        let infer = |(&top, lowered): (_, &Option<(Body<'db>, _)>)| {
            Some(infer(db, top, &lowered.as_ref()?.0))
        };
        let inferences: Vec<_> = tops.iter().zip(&bodies).map(infer).collect();
        let parts = tops.iter().zip(bodies.iter().zip(&inferences));
        let meanings = parts.map(|(&top, parts)| match parts {
            (Some((body, map)), Some(inference)) => Meaning { top, body, map, inference },
            _ => Meaning::of(db, top),
        });
        read(&meanings.collect::<Vec<_>>())
    }
}

/// One query for all three, since after a wide edit salsa confirms each query of each declaration.
#[derive(PartialEq, salsa::SalsaValue)]
struct Lowered<'db> {
    body: Arc<Body<'db>>,
    map: SourceMap,
    inference: Arc<Inference<'db>>,
}

#[salsa::tracked]
fn lowered<'db>(db: &'db dyn Db, top: Item<'db>) -> Lowered<'db> {
    let (mut body, mut map) = lower(db, top);
    body.exprs.shrink_to_fit();
    body.names.shrink_to_fit();
    body.lists.shrink_to_fit();
    body.text.shrink_to_fit();
    map.parentheses.shrink_to_fit();
    map.exprs.shrink_to_fit();
    map.names.shrink_to_fit();
    Lowered { inference: Arc::new(infer(db, top, &body)), body: Arc::new(body), map }
}

/// With the next query, the firewall between a declaration's layout and those who read its meaning.
#[salsa::tracked]
fn shared_body<'db>(db: &'db dyn Db, top: Item<'db>) -> Arc<Body<'db>> {
    lowered(db, top).body.clone()
}

#[salsa::tracked]
pub(crate) fn shared_inference<'db>(db: &'db dyn Db, top: Item<'db>) -> Arc<Inference<'db>> {
    lowered(db, top).inference.clone()
}

/// The body that holds `item`, which is that of the top-level declaration around it.
pub fn body_of<'db>(db: &'db dyn Db, item: Item<'db>) -> &'db Body<'db> {
    shared_body(db, item.top(db))
}

/// The body that holds `item` and its map, whose ranges count from the start of the top-level
/// declaration. A query that reads it reruns on any edit there.
pub fn body_with_map<'db>(db: &'db dyn Db, item: Item<'db>) -> (&'db Body<'db>, &'db SourceMap) {
    let lowered = lowered(db, item.top(db));
    (&lowered.body, &lowered.map)
}
