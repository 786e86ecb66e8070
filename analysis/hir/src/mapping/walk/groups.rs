//! Constraints, alternatives and required branches.

use express_syntax::path::{Group, GroupKind, OperatorKind, Step, Term};

use super::{Head, MAX_WIDTH, Walk};
use crate::mapping::place::{Place, Value, Verdict};
use crate::{Item, Name};

/// How many constraints may stand between an operator and its target before the walk stops
/// looking for the target.
const MAX_LOOKAHEAD: usize = 16;

fn is_constraint(kind: GroupKind) -> bool {
    matches!(kind, GroupKind::Constraint | GroupKind::Negated | GroupKind::Tree)
}

/// The first step that is not a group, at any depth.
pub(super) fn first_step(mut steps: &[Step]) -> Option<&Step> {
    loop {
        match steps.first()? {
            Step::Group(group) => steps = &group.steps,
            step => return Some(step),
        }
    }
}

fn first_term(steps: &[Step]) -> Option<&Term> {
    if let Step::Term(term) = first_step(steps)? { Some(term) } else { None }
}

/// One head for each operator, which may be at any of the places that had it.
fn merge(heads: Vec<Head<'_>>) -> Vec<Head<'_>> {
    let mut merged: Vec<Head<'_>> = Vec::new();
    for head in heads {
        let Some(same) = merged.iter_mut().find(|it| it.kind() == head.kind()) else {
            merged.push(head);
            continue;
        };
        let is_known = !same.places.is_empty() && !head.places.is_empty();
        same.is_opening |= head.is_opening;
        for place in head.places {
            let is_same = |it: &Place<'_>| it.range == place.range && it.item == place.item;
            if !same.places.iter().any(is_same) {
                same.places.push(place);
            }
        }
        same.stand_ins.extend(head.stand_ins);
        same.stand_ins.truncate(MAX_WIDTH);
        if !is_known || same.places.len() > MAX_WIDTH {
            same.places.clear();
        }
    }
    merged
}

impl<'db> Walk<'_, 'db> {
    /// Walks the group that `steps` begins with and any that belong with it. Says how many.
    pub(super) fn groups(
        &mut self,
        steps: &[Step],
        heads: Vec<Head<'db>>,
    ) -> (Vec<Head<'db>>, usize) {
        let Some((Step::Group(first), rest)) = steps.split_first() else { return (heads, 1) };
        match first.kind {
            kind if is_constraint(kind) => (self.constraint(first, rest, heads), 1),
            GroupKind::Supertype => (self.sequence(&first.steps, heads), 1),
            kind => self.branches(kind, steps, merge(heads)),
        }
    }

    fn branches(
        &mut self,
        kind: GroupKind,
        steps: &[Step],
        start: Vec<Head<'db>>,
    ) -> (Vec<Head<'db>>, usize) {
        let mut ends: Vec<Head<'db>> = Vec::new();
        let mut taken = 0;
        let mut ends_on_condition = false;
        while let Some(Step::Group(group)) = steps.get(taken)
            && group.kind == kind
            && (taken == 0 || !self.follows(&steps[taken..], &start, &ends))
        {
            for label in &group.labels {
                let name = label.text().trim_matches(['#', ':', ',', ' ']).to_owned();
                self.trail.labels.push((name, label.text_range()));
            }
            ends.extend(self.sequence(&group.steps, start.clone()));
            ends_on_condition |= self.trail.ends_on_condition;
            if ends.len() > MAX_WIDTH {
                ends = merge(ends);
            }
            taken += 1;
        }
        self.trail.ends_on_condition = ends_on_condition;
        if kind != GroupKind::Alternative && ends.iter().all(|head| head.operator.is_none()) {
            // Required branches are often conditions, after which the path goes on from before.
            let is_place = |head: &Head<'db>| head.operator.is_none() && !head.places.is_empty();
            ends.extend(start.into_iter().filter(is_place));
            ends = merge(ends);
        }
        (ends, taken)
    }

    /// Whether a branch goes on from the ends of those before it, rather than standing beside them.
    fn follows(&self, steps: &[Step], start: &[Head<'db>], ends: &[Head<'db>]) -> bool {
        let Some(first) = self.peek(steps) else { return false };
        let leads_there = |head: &Head<'db>| {
            let found = head.best(self.terms.mim, std::slice::from_ref(&first));
            found.map(|it| matches!(it.verdict, Verdict::Holds | Verdict::Reversed(_)))
        };
        let mut after = steps.iter().take(MAX_LOOKAHEAD);
        let has_target = after.any(|step| match step {
            Step::Group(group) => matches!(group.steps.last(), Some(Step::Operator(_))),
            _ => true,
        });
        let is_needed = !has_target && ends.iter().all(|head| head.operator.is_some());
        (is_needed || start.iter().all(|head| leads_there(head) == Some(false)))
            && ends.iter().any(|head| leads_there(head) == Some(true))
    }

    /// The place that the first name of `steps` stands for, without a word about its faults.
    fn peek(&self, steps: &[Step]) -> Option<Place<'db>> {
        let (mim, term) = (self.terms.mim, first_term(steps)?);
        let mut place = Place::new(mim.find(term.name.text()).item()?, term.range);
        if let Some(name) = &term.attribute {
            let member = place.item.member(mim.db, Name::new(name.text()))?;
            let ty = member.ty(mim.db).clone();
            place.value = Some(Value { member: Some(member), ty });
        }
        Some(place)
    }

    fn constraint(
        &mut self,
        group: &Group,
        rest: &[Step],
        mut heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        let mim = self.terms.mim;
        let inside = self.constraint_start(rest, &heads);
        let (earlier, references) = (self.trail.starts.len(), self.references);
        self.depth += 1;
        let ends = self.sequence(&group.steps, vec![inside]);
        self.depth -= 1;
        self.trail.ends_on_condition = true;
        let ends = self.settle(ends);
        let named = self.trail.starts.iter().skip(earlier).take(MAX_WIDTH);
        let named: Vec<_> = named.cloned().collect();
        if !heads.iter().any(|head| head.is_opening && head.operator.is_none()) {
            self.trail.starts.truncate(earlier);
        }

        for head in &mut heads {
            if head.operator.is_some() {
                let direct = Head { stand_ins: Vec::new(), ..head.clone() };
                let fits = |place: &&Place<'db>| {
                    let found = direct.best(mim, std::slice::from_ref(place));
                    found.is_none_or(|it| it.verdict == Verdict::Holds)
                };
                head.stand_ins.extend(named.iter().filter(fits).map(Place::owner));
                head.stand_ins.truncate(MAX_WIDTH);
                // A fault in the constraint may hide that it is the target.
                head.is_opening |= named.is_empty();
            } else if head.is_start() {
                *head = Head::at(named.iter().map(Place::owner).collect());
            } else if head.best(mim, &named).is_some_and(|it| it.verdict == Verdict::Fails) {
                // The gap has been reported, and what follows may go on from either side of it.
                *head = Head::default();
            } else if group.kind != GroupKind::Negated && self.references == references {
                self.learn(head, &named, &ends);
            }
        }
        if group.kind == GroupKind::Tree && heads.iter().all(|head| head.operator.is_none()) {
            heads.extend(ends);
            heads = merge(heads);
        }
        heads
    }

    /// After `a {a => b}` the walk is still at `a`, but knows that it is also a `b`.
    fn learn(&self, head: &mut Head<'db>, named: &[Place<'db>], ends: &[Head<'db>]) {
        let ends = ends.iter().flat_map(|it| &it.places);
        for end in ends.filter(|end| named.iter().any(|it| end.known.contains(&it.item))) {
            for place in head.places.iter_mut().filter(|it| it.known.len() < MAX_WIDTH) {
                if place.item.is_entity(self.terms.mim.db) && !place.known.contains(&end.item) {
                    place.known.insert(0, end.item);
                }
            }
        }
    }

    /// A constraint starts where the walk is. After an operator it may describe either side.
    fn constraint_start(&self, rest: &[Step], heads: &[Head<'db>]) -> Head<'db> {
        let mut places: Vec<Place<'db>> = Vec::new();
        let mut is_known = true;
        for head in heads {
            is_known &= !head.places.is_empty();
            for place in &head.places {
                places.push(place.clone());
                let sides = place.value_item().into_iter().flat_map(|it| self.and_members(it));
                places.extend(sides.map(|item| Place::new(item, place.range)));
            }
        }
        if heads.iter().any(|head| head.operator.is_some()) {
            let is_target =
                |step: &Step| !matches!(step, Step::Group(it) if is_constraint(it.kind));
            let next = rest.iter().take(MAX_LOOKAHEAD).position(is_target).map(|at| &rest[at..]);
            match next {
                Some(steps @ [Step::Group(_), ..]) => {
                    let count = steps.iter().take(MAX_WIDTH);
                    for at in 0..count.take_while(|it| matches!(it, Step::Group(_))).count() {
                        places.extend(self.peek(&steps[at..]).as_ref().map(Place::owner));
                    }
                }
                Some(steps @ [Step::Term(_) | Step::Template(_), ..]) => match self.peek(steps) {
                    Some(target) => places.push(target.owner()),
                    None => is_known = false,
                },
                _ => {
                    let is_open =
                        |it| matches!(it, OperatorKind::ReferredBy | OperatorKind::Equals);
                    is_known &= !heads.iter().filter_map(Head::kind).any(is_open);
                }
            }
        }
        Head { is_opening: true, ..Head::at(if is_known { places } else { Vec::new() }) }
    }

    fn and_members(&self, item: Item<'db>) -> Vec<Item<'db>> {
        let mim = self.terms.mim;
        let members = mim.select(item).map(|select| &select.domain(mim.db, mim.schema).entities);
        std::iter::once(item).chain(members.into_iter().flatten().copied()).collect()
    }
}
