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

#[inline]
pub fn fit<'db>(db: &'db dyn Db, viewer: Schema<'db>, a: &Ty<'db>, b: &Ty<'db>) -> Fit {
    match (a, b) {
        (Ty::Simple(a), Ty::Simple(b)) if a == b => Fit::Yes,
        (_, Ty::Unknown) | (Ty::Entity(_), Ty::GenericEntity(_)) => Fit::Yes,
        _ => Fitter { db, viewer }.types(a, b, 0),
    }
}

/// Why no value has both of two types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Misfit {
    Disjoint,
    AggregateKind,
    Exclusive,
    /// Another schema could make them fit by extending a select.
    WithoutExtension,
}

pub fn misfit<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    a: &Ty<'db>,
    b: &Ty<'db>,
) -> Option<Misfit> {
    Some(match fit(db, viewer, a, b) {
        Fit::Yes => return None,
        Fit::OtherAggregateKind => Misfit::AggregateKind,
        _ if could_fit_by_extension(db, viewer, a, b) => Misfit::WithoutExtension,
        Fit::Exclusive => Misfit::Exclusive,
        Fit::No => Misfit::Disjoint,
    })
}

pub fn could_fit_by_extension<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    a: &Ty<'db>,
    b: &Ty<'db>,
) -> bool {
    let (mut a, mut b) = (a.possible(db, viewer), b.possible(db, viewer));
    if let Some((x, y)) = a.element().zip(b.element()) {
        (a, b) = (x.possible(db, viewer), y.possible(db, viewer));
    }
    a.is_extensible && (b.may_be_entity() || b.is_extensible)
        || b.is_extensible && a.may_be_entity()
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
        let (a, b) = (a.resolved(self.db), b.resolved(self.db));
        match (a, b) {
            (Ty::Unknown | Ty::Indeterminate | Ty::Generic(_), _)
            | (_, Ty::Unknown | Ty::Indeterminate | Ty::Generic(_)) => return Fit::Yes,
            (Ty::Aggregate(a), Ty::Aggregate(b)) => return self.aggregates(a, b, depth),
            (Ty::Simple(a), Ty::Simple(b)) => {
                return if a.overlaps(*b) { Fit::Yes } else { Fit::No };
            }
            (Ty::Entity(a), Ty::Entity(b)) if a.is_a(self.db, *b) => return Fit::Yes,
            _ => {}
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
        if few.is_empty() {
            return Fit::No;
        }
        if few.iter().any(|it| many.admits(self.db, it))
            || few.iter().any(|it| many.has_kind_of(self.db, it))
        {
            return Fit::Yes;
        }
        best(few.iter().flat_map(|a| {
            many.iter().map(move |b| match a.overlap(self.db, self.viewer, b) {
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
