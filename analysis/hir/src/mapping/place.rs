//! Where a walk is, and whether a step leads from one place to another.

use express_syntax::TextRange;
use express_syntax::path::OperatorKind::{self, *};
use smallvec::SmallVec;

use super::scope::Scope;
use crate::types::Overlap;
use crate::{Db, Item, Member, Ty};

/// How many of a value's earlier names a walk remembers.
const MAX_KNOWN: usize = 12;

#[derive(Clone, Debug)]
pub(super) struct Place<'db> {
    pub(super) item: Item<'db>,
    /// Set at `e.a` and at `t[i]`, until an operator follows it.
    pub(super) value: Option<Value<'db>>,
    /// What else the same instance has been called since the walk reached it, oldest first.
    pub(super) known: SmallVec<[Item<'db>; 4]>,
    /// Whether `item` is a select that the walk has just entered from one of its members.
    pub(super) is_entered: bool,
    /// Of the term, in the text of the path.
    pub(super) range: TextRange,
}

#[derive(Clone, Debug)]
pub(super) struct Value<'db> {
    pub(super) member: Option<Member<'db>>,
    /// After the indexes.
    pub(super) ty: Ty<'db>,
}

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Holds,
    /// Readable, but the step is written with this operator.
    Needs(OperatorKind),
    /// It would hold with this operator, which points the other way.
    Reversed(OperatorKind),
    Fails,
}

impl Verdict {
    pub(super) fn rank(self) -> u8 {
        match self {
            Verdict::Holds => 0,
            Verdict::Needs(_) => 1,
            Verdict::Reversed(_) => 2,
            Verdict::Fails => 3,
        }
    }

    fn first_of<const N: usize>(tests: [(&dyn Fn() -> bool, Verdict); N]) -> Verdict {
        tests.into_iter().find(|(test, _)| test()).map_or(Verdict::Fails, |(_, verdict)| verdict)
    }
}

impl<'db> Place<'db> {
    pub(super) fn new(item: Item<'db>, range: TextRange) -> Place<'db> {
        Place { item, value: None, known: SmallVec::new(), is_entered: false, range }
    }

    pub(super) fn member(&self) -> Option<Member<'db>> {
        self.value.as_ref()?.member
    }

    /// The named type of the value, under any aggregates.
    pub(super) fn value_item(&self) -> Option<Item<'db>> {
        self.value.as_ref()?.ty.innermost().item()
    }

    pub(super) fn ty(&self, db: &'db dyn Db) -> Ty<'db> {
        self.value.as_ref().map_or_else(|| Ty::named(db, self.item), |value| value.ty.clone())
    }

    pub(super) fn owner(&self) -> Place<'db> {
        Place { value: None, ..self.clone() }
    }

    /// Notes that this is the instance that was at `earlier`.
    fn remember(&mut self, earlier: &Place<'db>) {
        let names = earlier.known.iter().copied().chain([earlier.item]);
        self.known = names.filter(|&it| it != self.item).collect();
        self.known.drain(..self.known.len().saturating_sub(MAX_KNOWN));
    }
}

impl<'db> Scope<'db> {
    pub(super) fn verdict(
        self,
        from: &Place<'db>,
        operator: Option<OperatorKind>,
        to: &Place<'db>,
    ) -> Verdict {
        use Verdict::{Holds, Needs, Reversed};
        let target = to.item;
        let is_held = || self.place_holds(from, target);
        let any = |test: &dyn Fn(Item<'db>) -> bool| self.subjects(from).into_iter().any(test);
        let is_below = || any(&|it| it != target && self.specialises(it, target));
        let is_above = || any(&|it| it != target && self.specialises(target, it));
        let is_base = || any(&|it| self.extends(target, it));
        let is_extension = || any(&|it| self.extends(it, target));
        let is_member = || self.has_member(from.item, target);
        let is_choice = || is_member() || any(&|it| self.has_member(target, it));
        let is_referred = || any(&|it| self.place_holds(to, it));
        let is_value = from.value.is_some();
        let is_attribute_left = || from.member().is_some() && !self.specialises(target, from.item);
        match operator {
            None => Verdict::first_of([
                (&|| self.continues(from, target), Holds),
                (&|| is_value && is_held(), Needs(RefersTo)),
                (&|| !from.is_entered && is_member(), Needs(Equals)),
                (&|| self.earlier(from, target, SubtypeOf).is_some(), Needs(SubtypeOf)),
                (&|| self.earlier(from, target, SupertypeOf).is_some(), Needs(SupertypeOf)),
            ]),
            Some(RefersTo) => Verdict::first_of([
                (&is_held, Holds),
                (&|| !is_value && is_referred(), Reversed(ReferredBy)),
                (&|| !is_value && is_member(), Needs(Equals)),
            ]),
            Some(ReferredBy) => Verdict::first_of([
                (&|| is_value && is_held(), Reversed(RefersTo)),
                (&is_referred, Holds),
            ]),
            Some(SubtypeOf) => Verdict::first_of([
                (&is_below, Holds),
                (&is_above, Reversed(SupertypeOf)),
                (&is_choice, Needs(Equals)),
            ]),
            Some(SupertypeOf) => Verdict::first_of([
                (&|| is_attribute_left() && is_held(), Needs(RefersTo)),
                (&is_above, Holds),
                (&is_below, Reversed(SubtypeOf)),
                (&is_choice, Needs(Equals)),
            ]),
            Some(ExtendedBy) => {
                Verdict::first_of([(&is_base, Holds), (&is_extension, Reversed(Extends))])
            }
            Some(Extends) => {
                Verdict::first_of([(&is_extension, Holds), (&is_base, Reversed(ExtendedBy))])
            }
            Some(_) if is_value => Verdict::first_of([
                (&|| to.member().is_some() && self.are_comparable(from, to), Holds),
                (&|| from.value_item().is_some_and(|it| self.is_proper_member(it, target)), Holds),
                (&is_held, if operator == Some(Equals) { Needs(RefersTo) } else { Holds }),
            ]),
            Some(_) if from.is_entered && operator == Some(Equals) => Verdict::first_of([(
                &|| is_choice() && (self.was(from, target) || self.has_member(target, from.item)),
                Holds,
            )]),
            Some(_) => Verdict::first_of([
                (&|| from.item == target || is_choice(), Holds),
                (&|| self.place_holds(to, from.item), Needs(ReferredBy)),
                (&is_above, Needs(SupertypeOf)),
                (&is_below, Needs(SubtypeOf)),
            ]),
        }
    }

    /// Where the walk is after a step that holds.
    pub(super) fn arrive(
        self,
        from: &Place<'db>,
        operator: Option<OperatorKind>,
        mut to: Place<'db>,
    ) -> Place<'db> {
        match operator {
            Some(RefersTo) => to.known.extend(from.value_item().filter(|&it| it != to.item)),
            Some(ReferredBy) => to.value = None,
            Some(NotEquals | Compares) => return from.owner(),
            Some(Equals) if from.is_entered && to.value.is_none() && self.was(from, to.item) => {
                let mut select = Place { is_entered: false, range: to.range, ..from.clone() };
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

    fn is_entering(self, from: &Place<'db>, select: Item<'db>) -> bool {
        from.item.is_entity(self.db) && self.select(select).is_some()
    }

    /// Whether `item`, with no operator before it, names the instance that the walk is at.
    pub(super) fn continues(self, from: &Place<'db>, item: Item<'db>) -> bool {
        self.subjects(&from.owner()).into_iter().any(|it| self.are_related(it, item))
            || from.known.contains(&item)
            || self.subjects(&from.owner()).into_iter().any(|it| self.has_member(item, it))
            || self.extends(item, from.item)
            || self.extends(from.item, item)
    }

    /// An earlier name of the instance, from which `<=` or `=>` would lead to `item`.
    pub(super) fn earlier(
        self,
        from: &Place<'db>,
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

    /// Whether `item` names what the walk was at before it entered a select.
    fn was(self, select: &Place<'db>, item: Item<'db>) -> bool {
        let mut before = select.owner();
        let Some(last) = before.known.pop() else { return true };
        before.item = last;
        self.continues(&before, item) || self.earlier(&before, item, SubtypeOf).is_some()
    }

    /// What an operator may take as its left side.
    fn subjects(self, place: &Place<'db>) -> SmallVec<[Item<'db>; 3]> {
        let mut subjects = SmallVec::from_iter([place.item]);
        subjects.extend(place.value_item());
        if !place.item.is_entity(self.db) {
            subjects.extend(place.known.iter().rev().copied().find(|it| it.is_entity(self.db)));
        }
        subjects
    }

    pub(super) fn has_member(self, select: Item<'db>, item: Item<'db>) -> bool {
        !select.is_entity(self.db) && self.admits(select, item)
    }

    fn is_proper_member(self, select: Item<'db>, item: Item<'db>) -> bool {
        select != item && self.select(select).is_some() && self.admits(select, item)
    }

    /// Whether the attribute or the aggregate type at `place` can hold an `item`.
    pub(super) fn place_holds(self, place: &Place<'db>, item: Item<'db>) -> bool {
        match &place.value {
            Some(value) => self.holds(&value.ty, item),
            None => {
                let ty = Ty::named(self.db, place.item);
                matches!(ty.resolved(self.db), Ty::Aggregate(_)) && self.holds(&ty, item)
            }
        }
    }

    fn are_comparable(self, a: &Place<'db>, b: &Place<'db>) -> bool {
        let entity = |place: &Place<'db>| place.value_item().filter(|it| it.is_entity(self.db));
        entity(a).is_none_or(|it| self.place_holds(b, it))
            && entity(b).is_none_or(|it| self.place_holds(a, it))
    }
}
