//! Specialisation (9.2.7): what the type of a redeclared attribute may be.

use super::{Aggregate, AggregateKind, Bound, Domain, MAX_CHAIN, Simple, Ty, Underlying};
use crate::{Db, Item, Schema};

/// Aggregates of selects can hold themselves. Past this depth they are taken to specialise.
const MAX_DEPTH: usize = 8;

/// Why `new` is neither `old` nor a specialisation of it.
#[derive(Debug, PartialEq)]
pub enum Widening<'db> {
    Unrelated(Ty<'db>, Ty<'db>),
    NotAMember(Ty<'db>, Ty<'db>),
    NotASubtype(Ty<'db>, Ty<'db>),
    Kind(AggregateKind, AggregateKind),
    OptionalElements,
    RepeatedElements,
    Bounds { new: (Bound, Bound), old: (Bound, Bound) },
}

pub fn specialises<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    new: &Ty<'db>,
    old: &Ty<'db>,
) -> Result<(), Widening<'db>> {
    Comparer { db, viewer }.types(new, old, 0)
}

struct Comparer<'db> {
    db: &'db dyn Db,
    viewer: Schema<'db>,
}

fn ensure<'db>(holds: bool, reason: impl FnOnce() -> Widening<'db>) -> Result<(), Widening<'db>> {
    if holds { Ok(()) } else { Err(reason()) }
}

impl<'db> Comparer<'db> {
    fn types(&self, new: &Ty<'db>, old: &Ty<'db>, depth: usize) -> Result<(), Widening<'db>> {
        let db = self.db;
        let is_unknown = |ty: &Ty<'db>| matches!(ty.resolved(db), Ty::Unknown);
        if depth > MAX_DEPTH || is_unknown(new) || is_unknown(old) || self.is_defined_as(new, old) {
            return Ok(());
        }
        let unrelated = || Widening::Unrelated(new.clone(), old.clone());
        if let Some(select) = new.select(db) {
            return self.select(select, old, depth);
        }
        if let Some(select) = old.select(db) {
            return ensure(self.is_member(new, select.domain(db, self.viewer), depth), || {
                Widening::NotAMember(new.clone(), old.clone())
            });
        }
        match (new.resolved(db), old.resolved(db)) {
            (_, Ty::Generic(_)) | (Ty::Entity(_) | Ty::GenericEntity(_), Ty::GenericEntity(_)) => {
                Ok(())
            }
            (Ty::Entity(a), Ty::Entity(b)) => {
                ensure(a.is_a(db, *b) || !a.has_complete_lineage(db), || {
                    Widening::NotASubtype(Ty::Entity(*a), Ty::Entity(*b))
                })
            }
            (Ty::Defined(a), Ty::Defined(b)) => ensure(a.and_bases(db).contains(b), unrelated),
            (Ty::Aggregate(a), Ty::Aggregate(b)) => self.aggregates(a, b, depth),
            // A length is no mass, although both are numbers.
            _ if matches!((new, old), (Ty::Defined(_), Ty::Defined(_))) => Err(unrelated()),
            (a, b) => ensure(narrows_simple_type(a, b), unrelated),
        }
    }

    /// Whether following `TYPE new = …;` leads to `old`.
    fn is_defined_as(&self, new: &Ty<'db>, old: &Ty<'db>) -> bool {
        let next = |ty: &&Ty<'db>| match ty.item()?.underlying(self.db)? {
            Underlying::Other(next) => Some(next),
            _ => None,
        };
        std::iter::successors(Some(new), next).take(MAX_CHAIN).any(|ty| ty == old)
    }

    fn select(&self, new: Item<'db>, old: &Ty<'db>, depth: usize) -> Result<(), Widening<'db>> {
        let db = self.db;
        if let Some(old) = old.select(db)
            && (new.and_bases(db).contains(&old)
                || old.domain(db, self.viewer).selects.contains(&new))
        {
            return Ok(());
        }
        let domain = new.domain(db, self.viewer);
        let mut members = domain.entities.iter().chain(&domain.types);
        members.try_for_each(|&member| self.types(&Ty::named(db, member), old, depth + 1))
    }

    fn is_member(&self, new: &Ty<'db>, domain: &Domain<'db>, depth: usize) -> bool {
        let db = self.db;
        domain.is_incomplete
            || domain.is_open_to_types
            || match new {
                Ty::Entity(entity) => {
                    domain.is_open
                        || !entity.has_complete_lineage(db)
                        || entity.lineage(db).iter().any(|it| domain.positions.contains_key(it))
                }
                _ => domain
                    .types
                    .iter()
                    .any(|&it| self.types(new, &Ty::Defined(it), depth + 1).is_ok()),
            }
    }

    fn aggregates(
        &self,
        new: &Aggregate<'db>,
        old: &Aggregate<'db>,
        depth: usize,
    ) -> Result<(), Widening<'db>> {
        use AggregateKind::{Any, Array, Bag, Set};
        let is_kind_kept =
            new.kind == old.kind || matches!((new.kind, old.kind), (_, Any(_)) | (Set, Bag));
        ensure(is_kind_kept, || Widening::Kind(new.kind, old.kind))?;
        ensure(old.is_optional || !new.is_optional, || Widening::OptionalElements)?;
        ensure(new.is_unique || !old.is_unique, || Widening::RepeatedElements)?;
        if let Some((old_lower, old_upper)) = old.bounds {
            let unstated = if new.kind == Array { Bound::Computed } else { Bound::Value(0) };
            let (lower, upper) = new.bounds.unwrap_or((unstated, Bound::Indeterminate));
            let is_within = if new.kind == Array {
                !differ(lower, old_lower) && !differ(upper, old_upper)
            } else {
                !exceeds(old_lower, lower) && !exceeds(upper, old_upper)
            };
            ensure(is_within, || Widening::Bounds {
                new: (lower, upper),
                old: (old_lower, old_upper),
            })?;
        }
        self.types(&new.element, &old.element, depth + 1)
    }
}

fn exceeds(a: Bound, b: Bound) -> bool {
    match (a, b) {
        (Bound::Value(a), Bound::Value(b)) => a > b,
        (Bound::Indeterminate, Bound::Value(_)) => true,
        _ => false,
    }
}

fn differ(a: Bound, b: Bound) -> bool {
    matches!((a, b), (Bound::Value(a), Bound::Value(b)) if a != b)
}

fn narrows_simple_type(new: &Ty<'_>, old: &Ty<'_>) -> bool {
    use Simple::{Boolean, Integer, Logical, Number, Real};
    let Some(kinds) = new.simple().zip(old.simple()) else { return false };
    let is_kind_kept = kinds.0 == kinds.1
        || matches!(kinds, (Integer, Real | Number) | (Real, Number) | (Boolean, Logical));
    is_kind_kept
        && match (new, old) {
            // The precision of a real is advice to implementations, not a constraint.
            (_, Ty::Simple(_) | Ty::Sized(Real, ..)) => true,
            (Ty::Sized(_, new, is_fixed), Ty::Sized(_, old, true)) => {
                *is_fixed && !differ(*new, *old)
            }
            (Ty::Sized(_, new, _), Ty::Sized(_, old, false)) => !exceeds(*new, *old),
            _ => false,
        }
}
