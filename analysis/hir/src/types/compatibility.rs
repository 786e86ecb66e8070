//! Type compatibility (12.11) and assignment compatibility (13.3.2).
//!
//! Both depend on the actual value in the end, so two types fit if they can have a value in common.

use super::{Aggregate, AggregateKind, Overlap, Possible, Ty};
use crate::{Db, Item, Schema};

/// Aggregates of selects can hold themselves. Past this depth they are taken to fit.
const MAX_DEPTH: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// The elements fit, but one is a LIST and the other a SET, or the like.
    OtherAggregateKind,
    /// Entities in one subtype graph, which a ONEOF keeps apart.
    Exclusive,
    Yes,
}

pub fn fit<'db>(db: &'db dyn Db, viewer: Schema<'db>, a: &Ty<'db>, b: &Ty<'db>) -> Fit {
    Fitter { db, viewer }.types(a, b, 0)
}

struct Fitter<'db> {
    db: &'db dyn Db,
    viewer: Schema<'db>,
}

fn best(fits: impl Iterator<Item = Fit>) -> Fit {
    let mut best = Fit::No;
    for fit in fits {
        best = best.max(fit);
        if best == Fit::Yes {
            break;
        }
    }
    best
}

impl<'db> Fitter<'db> {
    fn types(&self, a: &Ty<'db>, b: &Ty<'db>, depth: usize) -> Fit {
        if a == b || depth > MAX_DEPTH {
            return Fit::Yes;
        }
        if let (Ty::Simple(a), Ty::Simple(b)) = (a, b) {
            return if a.overlaps(*b) { Fit::Yes } else { Fit::No };
        }
        let (a, b) = (a.possible(self.db, self.viewer), b.possible(self.db, self.viewer));
        if a.anything
            || b.anything
            || a.any_entity && b.may_be_entity()
            || b.any_entity && a.may_be_entity()
        {
            return Fit::Yes;
        }
        let pairs = a.values.iter().flat_map(|a| b.values.iter().map(move |b| (a, b)));
        match best(pairs.map(|(a, b)| self.values(a, b, depth))) {
            Fit::Yes => Fit::Yes,
            values => values.max(self.entities(&a, &b)),
        }
    }

    fn entities(&self, a: &Possible<'db>, b: &Possible<'db>) -> Fit {
        let (a, b) = (&a.entities, &b.entities);
        let (few, many) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let descends = |from: &[Item<'db>], to: &[Item<'db>]| {
            from.iter().any(|entity| entity.lineage(self.db).iter().any(|it| to.contains(it)))
        };
        if few.is_empty() {
            return Fit::No;
        }
        if descends(few, many) || descends(many, few) {
            return Fit::Yes;
        }
        best(few.iter().flat_map(|a| {
            many.iter().map(|&b| match a.overlap(self.db, self.viewer, b) {
                Overlap::Unrelated => Fit::No,
                Overlap::Exclusive => Fit::Exclusive,
                Overlap::Complex | Overlap::Declared => Fit::Yes,
            })
        }))
    }

    fn values(&self, a: &Ty<'db>, b: &Ty<'db>, depth: usize) -> Fit {
        let fits = match (a, b) {
            (Ty::Aggregate(a), Ty::Aggregate(b)) => return self.aggregates(a, b, depth),
            (Ty::Defined(a), Ty::Defined(b)) => {
                let (a, b) = (a.and_bases(self.db), b.and_bases(self.db));
                let is_broken =
                    |it: &Item<'db>| it.enumeration(self.db).is_none_or(|e| !e.is_complete);
                a.iter().any(|base| b.contains(base)) || a.iter().chain(&b).any(is_broken)
            }
            _ => a.simple().zip(b.simple()).is_some_and(|(a, b)| a.overlaps(b)),
        };
        if fits { Fit::Yes } else { Fit::No }
    }

    fn aggregates(&self, a: &Aggregate<'db>, b: &Aggregate<'db>, depth: usize) -> Fit {
        use AggregateKind::{Any, Bag, Set};
        let kinds = match (a.kind, b.kind) {
            (Any(_), _) | (_, Any(_)) | (Bag | Set, Bag | Set) => Fit::Yes,
            (a, b) if a == b => Fit::Yes,
            _ => Fit::OtherAggregateKind,
        };
        kinds.min(self.types(&a.element, &b.element, depth + 1))
    }
}
