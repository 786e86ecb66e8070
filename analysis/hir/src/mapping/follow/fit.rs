//! Whether a step leads from one station to another.

use express_syntax::path::OperatorKind::{self, *};
use smallvec::SmallVec;

use super::station::MAX_KNOWN;
use super::{Pending, Station};
use crate::mapping::Scope;
use crate::types::Overlap;
use crate::{Item, Ty};

/// A step from one station to another, and how well it holds.
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct Attempt<'db> {
    pub from: Station<'db>,
    pub operator: Option<Pending>,
    pub to: Station<'db>,
    pub fit: StepFit,
}

impl Attempt<'_> {
    /// The operator that is written, or else the one that should be.
    pub fn meant(&self) -> Option<OperatorKind> {
        match self.fit {
            StepFit::Needs(kind) | StepFit::Reversed(kind) => Some(kind),
            _ => self.operator.map(|it| it.kind),
        }
    }
}

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum StepFit {
    Holds,
    /// Readable, but the step is written with this operator.
    Needs(OperatorKind),
    /// It would hold with this operator, which points the other way.
    Reversed(OperatorKind),
    Fails,
}

impl StepFit {
    pub fn rank(self) -> u8 {
        match self {
            StepFit::Holds => 0,
            StepFit::Needs(_) => 1,
            StepFit::Reversed(_) => 2,
            StepFit::Fails => 3,
        }
    }

    fn first_of<const N: usize>(tests: [(&dyn Fn() -> bool, StepFit); N]) -> StepFit {
        tests.into_iter().find(|(test, _)| test()).map_or(StepFit::Fails, |(_, fit)| fit)
    }
}

impl<'db> Scope<'db> {
    pub fn fit(
        self,
        from: &Station<'db>,
        operator: Option<OperatorKind>,
        to: &Station<'db>,
    ) -> StepFit {
        use StepFit::{Holds, Needs, Reversed};
        let target = to.item;
        let is_held = || self.station_holds(from, target);
        let any = |test: &dyn Fn(Item<'db>) -> bool| self.subjects(from).into_iter().any(test);
        let is_below = || any(&|it| it != target && self.specialises(it, target));
        let is_above = || any(&|it| it != target && self.specialises(target, it));
        let is_base = || any(&|it| self.extends(target, it));
        let is_extension = || any(&|it| self.extends(it, target));
        let is_member = || self.has_member(from.item, target);
        let is_choice = || is_member() || any(&|it| self.has_member(target, it));
        let is_referred = || any(&|it| self.station_holds(to, it));
        let is_value = from.value.is_some();
        let is_attribute_left = || from.member().is_some() && !self.specialises(target, from.item);
        match operator {
            None => StepFit::first_of([
                (&|| self.continues(from, target), Holds),
                (&|| is_value && is_held(), Needs(RefersTo)),
                (&|| !from.is_entered && is_member(), Needs(Equals)),
                (&|| self.earlier(from, target, SubtypeOf).is_some(), Needs(SubtypeOf)),
                (&|| self.earlier(from, target, SupertypeOf).is_some(), Needs(SupertypeOf)),
            ]),
            Some(RefersTo) => StepFit::first_of([
                (&is_held, Holds),
                (&|| !is_value && is_referred(), Reversed(ReferredBy)),
                (&|| !is_value && is_member(), Needs(Equals)),
            ]),
            Some(ReferredBy) => StepFit::first_of([
                (&|| is_value && is_held(), Reversed(RefersTo)),
                (&is_referred, Holds),
            ]),
            Some(SubtypeOf) => StepFit::first_of([
                (&is_below, Holds),
                (&is_above, Reversed(SupertypeOf)),
                (&is_choice, Needs(Equals)),
            ]),
            Some(SupertypeOf) => StepFit::first_of([
                (&|| is_attribute_left() && is_held(), Needs(RefersTo)),
                (&is_above, Holds),
                (&is_below, Reversed(SubtypeOf)),
                (&is_choice, Needs(Equals)),
            ]),
            Some(ExtendedBy) => {
                StepFit::first_of([(&is_base, Holds), (&is_extension, Reversed(Extends))])
            }
            Some(Extends) => {
                StepFit::first_of([(&is_extension, Holds), (&is_base, Reversed(ExtendedBy))])
            }
            Some(_) if is_value => StepFit::first_of([
                (&|| to.member().is_some() && self.are_comparable(from, to), Holds),
                (&|| from.value_item().is_some_and(|it| self.is_proper_member(it, target)), Holds),
                (&is_held, if operator == Some(Equals) { Needs(RefersTo) } else { Holds }),
            ]),
            Some(_) if from.is_entered && operator == Some(Equals) => StepFit::first_of([(
                &|| is_choice() && (self.was(from, target) || self.has_member(target, from.item)),
                Holds,
            )]),
            Some(_) => StepFit::first_of([
                (&|| from.item == target || is_choice(), Holds),
                (&|| self.station_holds(to, from.item), Needs(ReferredBy)),
                (&is_above, Needs(SupertypeOf)),
                (&is_below, Needs(SubtypeOf)),
            ]),
        }
    }

    /// Where the path is after a step that holds.
    pub fn arrive(
        self,
        from: &Station<'db>,
        operator: Option<OperatorKind>,
        mut to: Station<'db>,
    ) -> Station<'db> {
        match operator {
            Some(RefersTo) => to.known.extend(from.value_item().filter(|&it| it != to.item)),
            Some(ReferredBy) => to.value = None,
            Some(NotEquals | Compares) => return from.owner(),
            Some(Equals) if from.is_entered && to.value.is_none() && self.was(from, to.item) => {
                let mut select = Station { is_entered: false, step: to.step, ..from.clone() };
                select.known.truncate(MAX_KNOWN);
                select.known.push(to.item);
                return select;
            }
            Some(Equals) if from.value.is_some() => {}
            _ => {
                to.is_entered = operator.is_none()
                    && match from.item == to.item {
                        true => from.is_entered,
                        false => self.is_entering(from, to.item),
                    };
                to.remember(from);
            }
        }
        to
    }

    fn is_entering(self, from: &Station<'db>, select: Item<'db>) -> bool {
        from.item.is_entity(self.db) && self.select(select).is_some()
    }

    /// Whether `item`, with no operator before it, names the instance that the path is at.
    pub fn continues(self, from: &Station<'db>, item: Item<'db>) -> bool {
        self.subjects(&from.owner()).into_iter().any(|it| self.are_related(it, item))
            || from.known.contains(&item)
            || self.subjects(&from.owner()).into_iter().any(|it| self.has_member(item, it))
            || self.extends(item, from.item)
            || self.extends(from.item, item)
    }

    /// An earlier name of the instance, from which `<=` or `=>` would lead to `item`.
    pub fn earlier(
        self,
        from: &Station<'db>,
        item: Item<'db>,
        operator: OperatorKind,
    ) -> Option<Item<'db>> {
        let db = self.db;
        let is_possible = || self.overlap(from.item, item) >= Overlap::Complex;
        let mut entities = from.known.iter().rev().copied().filter(|it| it.is_entity(db));
        entities.find(|&it| match operator {
            SubtypeOf => it.is_a(db, item),
            _ => item.is_a(db, it) && is_possible(),
        })
    }

    /// Whether `item` names what the path was at before it entered a select.
    fn was(self, select: &Station<'db>, item: Item<'db>) -> bool {
        let mut before = select.owner();
        let Some(last) = before.known.pop() else { return true };
        before.item = last;
        self.continues(&before, item) || self.earlier(&before, item, SubtypeOf).is_some()
    }

    /// What an operator may take as its left side.
    fn subjects(self, station: &Station<'db>) -> SmallVec<[Item<'db>; 3]> {
        let mut subjects = SmallVec::from_iter([station.item]);
        subjects.extend(station.value_item());
        if !station.item.is_entity(self.db) {
            subjects.extend(station.known.iter().rev().copied().find(|it| it.is_entity(self.db)));
        }
        subjects
    }

    pub fn has_member(self, select: Item<'db>, item: Item<'db>) -> bool {
        !select.is_entity(self.db) && self.admits(select, item)
    }

    fn is_proper_member(self, select: Item<'db>, item: Item<'db>) -> bool {
        select != item && self.select(select).is_some() && self.admits(select, item)
    }

    /// Whether the attribute or the aggregate type at `station` can hold an `item`.
    pub fn station_holds(self, station: &Station<'db>, item: Item<'db>) -> bool {
        match &station.value {
            Some(value) => self.holds(&value.ty, item),
            None => {
                let ty = Ty::named(self.db, station.item);
                matches!(ty.resolved(self.db), Ty::Aggregate(_)) && self.holds(&ty, item)
            }
        }
    }

    fn are_comparable(self, a: &Station<'db>, b: &Station<'db>) -> bool {
        let entity =
            |station: &Station<'db>| station.value_item().filter(|it| it.is_entity(self.db));
        entity(a).is_none_or(|it| self.station_holds(b, it))
            && entity(b).is_none_or(|it| self.station_holds(a, it))
    }
}
