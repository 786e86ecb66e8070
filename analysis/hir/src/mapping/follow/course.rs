//! What a path does to an instance: its steps with every operator joined to both of its sides.
//!
//! Restated names, line breaks, the side on which a condition is written and the spelling of a
//! loose step leave no trace but in `step`.

use express_syntax::path::{GroupKind, OperatorKind, TemplateKind};

use super::Trail;
use super::trail::Reading;
use crate::mapping::{Comparison, Group, Index, Notation, Step, StepId};
use crate::{Item, Member, Name, Symbol};

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct Move<'db> {
    pub kind: MoveKind<'db>,
    /// The step that it comes from.
    pub step: StepId,
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub enum MoveKind<'db> {
    /// Keeps what is of this entity or type.
    Keep(Item<'db>),
    /// Keeps what this ARM entity maps to.
    Mapped(TemplateKind, Item<'db>),
    /// Goes to the value. An aggregate that has too few indexes stands for its members.
    Forward(Access<'db>),
    /// Goes to each `item` that has the present value there.
    Backward(Access<'db>),
    /// Keeps that for which the comparison is true.
    Test(Access<'db>, Comparison, Operand<'db>),
    /// Keeps that from which the moves reach something.
    Having(Vec<Move<'db>>),
    /// Keeps that from which they reach nothing.
    Lacking(Vec<Move<'db>>),
    /// The union of what the branches reach.
    AnyOf(Vec<Vec<Move<'db>>>),
    /// The same, but only from where every branch reaches something.
    AllOf(Vec<Vec<Move<'db>>>),
    /// What is there, and what the moves reach when done any number of times.
    Repeat(Vec<Move<'db>>),
    /// A step that could not be read.
    Unknown,
}

/// `item.member[i]`. With no member it is the present value, which is an `item`.
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct Access<'db> {
    pub item: Item<'db>,
    pub member: Option<Member<'db>>,
    pub indexes: Vec<Index>,
}

/// The right side of a comparison.
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub enum Operand<'db> {
    Text(String),
    Number(f64),
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    /// An enumeration item, with the declaration that lists it.
    Item(Item<'db>, Name),
    Constant(Item<'db>),
    /// Another attribute.
    Value(Access<'db>),
}

impl<'db> Operand<'db> {
    pub(in crate::mapping) fn symbol(&self) -> Option<Symbol<'db>> {
        match *self {
            Operand::Item(owner, name) => Some(Symbol::EnumerationItem(owner, name)),
            Operand::Constant(item) => Some(Symbol::Item(item)),
            _ => None,
        }
    }
}

pub(super) fn of<'db>(notation: &Notation<'db>, trail: &Trail<'db>) -> Vec<Move<'db>> {
    Plotter { notation, readings: &trail.readings, deferred: Vec::new() }.closed(&notation.top)
}

struct Plotter<'a, 'db> {
    notation: &'a Notation<'db>,
    readings: &'a [Reading<'db>],
    /// Conditions on the target of a `<-` that has not come yet.
    deferred: Vec<Move<'db>>,
}

impl<'a, 'db> Plotter<'a, 'db> {
    fn reading(&self, step: StepId) -> &'a Reading<'db> {
        &self.readings[step.0 as usize]
    }

    /// The whole path, or the inside of a condition.
    fn closed(&mut self, steps: &[StepId]) -> Vec<Move<'db>> {
        let outer = std::mem::take(&mut self.deferred);
        let mut moves = Vec::new();
        self.sequence(steps, &mut moves);
        let unplaced = std::mem::replace(&mut self.deferred, outer);
        moves.extend(unplaced.iter().map(|it| Move { kind: MoveKind::Unknown, step: it.step }));
        moves
    }

    fn sequence(&mut self, mut steps: &[StepId], moves: &mut Vec<Move<'db>>) {
        let mut is_backwards = false;
        while let Some(&step) = steps.first() {
            let (reading, mut taken) = (self.reading(step), 1);
            let mut add = |kind| moves.push(Move { kind, step });
            match &self.notation[step] {
                Step::Operator(kind, _) => is_backwards = *kind == OperatorKind::ReferredBy,
                Step::Simple(_) => {}
                _ if !reading.compared.is_empty() => {
                    add(self.tests(step).unwrap_or(MoveKind::Unknown))
                }
                Step::Term(_) => self.name(step, moves),
                Step::Template(kind, term) => {
                    add(term
                        .found
                        .item()
                        .map_or(MoveKind::Unknown, |it| MoveKind::Mapped(*kind, it)));
                }
                Step::Group(group) if group.is_condition() => {
                    self.condition(step, group, is_backwards, moves)
                }
                Step::Group(group) if group.kind == GroupKind::Supertype => {
                    self.sequence(&group.steps, moves)
                }
                Step::Group(group) => {
                    taken = reading.branches.max(1);
                    self.branches(group.kind, steps.split_at(taken), moves);
                }
                Step::Literal(_) | Step::Keyword(_) | Step::Error => add(MoveKind::Unknown),
            }
            is_backwards &= !matches!(self.notation[step], Step::Term(_));
            steps = &steps[taken..];
        }
    }

    fn access(&self, step: StepId) -> Option<Access<'db>> {
        let term = self.notation.term(step)?;
        Some(Access {
            item: term.found.item()?,
            member: term.member,
            indexes: term.indexes.clone(),
        })
    }

    fn name(&mut self, step: StepId, moves: &mut Vec<Move<'db>>) {
        let Some(access) = self.access(step) else {
            return moves.push(Move { kind: MoveKind::Unknown, step });
        };
        let (reading, keep) = (self.reading(step), MoveKind::Keep(access.item));
        if reading.by == Some(OperatorKind::ReferredBy) {
            moves.push(Move { kind: MoveKind::Backward(access), step });
            return moves.append(&mut self.deferred);
        }
        if moves.last().is_none_or(|last| last.kind != keep) {
            moves.push(Move { kind: keep, step });
        }
        if reading.is_followed {
            moves.push(Move { kind: MoveKind::Forward(access), step });
        }
    }

    /// The comparison of the value at `step` with each of its left sides.
    fn tests(&self, step: StepId) -> Option<MoveKind<'db>> {
        let reading = self.reading(step);
        let test = |&(left, operator): &(StepId, StepId)| {
            let Step::Operator(_, Some(comparison)) = self.notation[operator] else { return None };
            let (left, right) = (self.access(left)?, self.access(step));
            Some(match (&reading.value, right) {
                (Some(value), _) => MoveKind::Test(left, comparison, value.clone()),
                (None, Some(right)) if right.member.is_some() => {
                    MoveKind::Test(left, comparison, Operand::Value(right))
                }
                // `e.a != t` and `select != t`
                (None, right) => {
                    let to_value = left.member.map(|_| MoveKind::Forward(left));
                    let kinds = to_value.into_iter().chain([MoveKind::Keep(right?.item)]);
                    MoveKind::Lacking(kinds.map(|kind| Move { kind, step }).collect())
                }
            })
        };
        match &reading.compared[..] {
            [only] => test(only),
            all => {
                let branches = all.iter().map(|it| Some(vec![Move { kind: test(it)?, step }]));
                branches.collect::<Option<_>>().map(MoveKind::AnyOf)
            }
        }
    }

    fn condition(
        &mut self,
        step: StepId,
        group: &Group,
        is_backwards: bool,
        moves: &mut Vec<Move<'db>>,
    ) {
        let inside = self.closed(&group.steps);
        let kind = match group.kind {
            GroupKind::Negated => MoveKind::Lacking(inside),
            GroupKind::Tree => MoveKind::Repeat(inside),
            _ => MoveKind::Having(inside),
        };
        let condition = Move { kind, step };
        let is_condition =
            |it: &Move<'db>| matches!(it.kind, MoveKind::Having(_) | MoveKind::Lacking(_));
        let mut recent = moves.iter().enumerate().rev().take(super::MAX_WIDTH);
        let last = recent.find(|(_, it)| !is_condition(it));
        match (self.reading(step).is_of_target, last) {
            (true, _) if is_backwards => self.deferred.push(condition),
            (false, Some((at, Move { kind: MoveKind::Forward(_), .. }))) => {
                moves.insert(at, condition)
            }
            _ => moves.push(condition),
        }
    }

    fn branches(
        &mut self,
        kind: GroupKind,
        (groups, rest): (&[StepId], &[StepId]),
        moves: &mut Vec<Move<'db>>,
    ) {
        let step = groups[0];
        let mut deferred = std::mem::take(&mut self.deferred);
        deferred.truncate(super::MAX_WIDTH);
        let mut branches = Vec::new();
        for group in groups.iter().filter_map(|&it| self.notation.group(it)) {
            let mut branch = Vec::new();
            self.deferred.clone_from(&deferred);
            self.sequence(&group.steps, &mut branch);
            branches.push(branch);
        }
        // Required branches are conditions if the path goes on from before them.
        let next = self.notation.first_leaf(rest).into_iter().chain(rest.get(1).copied());
        let from = next.filter_map(|it| self.reading(it).from).next();
        let goes_back = kind != GroupKind::Alternative && from.is_some_and(|it| it < step);
        let kind = match kind {
            GroupKind::Required => MoveKind::AllOf(branches),
            _ => MoveKind::AnyOf(branches),
        };
        let kind = if goes_back { MoveKind::Having(vec![Move { kind, step }]) } else { kind };
        moves.push(Move { kind, step });
    }
}
