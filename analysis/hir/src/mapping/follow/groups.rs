//! Conditions, alternatives and required branches.

use express_syntax::path::{GroupKind, OperatorKind};

use super::steps::Follower;
use super::{Head, MAX_WIDTH, Station, StepFit};
use crate::Item;
use crate::mapping::{Group, Step, StepId};

/// How many conditions may stand between an operator and its target before the path stops
/// looking for the target.
const MAX_LOOKAHEAD: usize = 16;

/// One head for each operator, which may be at any of the stations that had it.
fn merge(heads: Vec<Head<'_>>) -> Vec<Head<'_>> {
    let mut merged: Vec<Head<'_>> = Vec::new();
    for head in heads {
        let Some(same) = merged.iter_mut().find(|it| it.kind() == head.kind()) else {
            merged.push(head);
            continue;
        };
        let is_known = !same.stations.is_empty() && !head.stations.is_empty();
        same.is_opening |= head.is_opening;
        for station in head.stations {
            let is_same = |it: &Station<'_>| it.step == station.step && it.item == station.item;
            if !same.stations.iter().any(is_same) {
                same.stations.push(station);
            }
        }
        same.stand_ins.extend(head.stand_ins);
        same.stand_ins.truncate(MAX_WIDTH);
        if !is_known || same.stations.len() > MAX_WIDTH {
            same.stations.clear();
        }
    }
    merged
}

impl<'db> Follower<'_, 'db> {
    /// Followers the group that `steps` begins with and any that belong with it. Says how many.
    pub(super) fn groups(
        &mut self,
        steps: &[StepId],
        heads: Vec<Head<'db>>,
    ) -> (Vec<Head<'db>>, usize) {
        let Some(first) = self.notation.group(steps[0]) else { return (heads, 1) };
        match first.kind {
            _ if first.is_condition() => (self.condition(steps[0], first, &steps[1..], heads), 1),
            GroupKind::Supertype => (self.sequence(&first.steps, heads), 1),
            kind => self.branches(kind, steps, merge(heads)),
        }
    }

    fn branches(
        &mut self,
        kind: GroupKind,
        steps: &[StepId],
        start: Vec<Head<'db>>,
    ) -> (Vec<Head<'db>>, usize) {
        let mut ends: Vec<Head<'db>> = Vec::new();
        let mut taken = 0;
        let mut ends_on_condition = false;
        while let Some(group) = steps.get(taken).and_then(|&it| self.notation.group(it))
            && group.kind == kind
            && (taken == 0 || !self.follows(&steps[taken..], &start, &ends))
        {
            ends.extend(self.sequence(&group.steps, start.clone()));
            ends_on_condition |= self.trail.ends_on_condition;
            if ends.len() > MAX_WIDTH {
                ends = merge(ends);
            }
            taken += 1;
        }
        self.trail.ends_on_condition = ends_on_condition;
        self.trail.reading(steps[0]).branches = taken;
        if kind != GroupKind::Alternative && ends.iter().all(|head| head.operator.is_none()) {
            // Required branches are often conditions, after which the path goes on from before.
            let is_station =
                |head: &Head<'db>| head.operator.is_none() && !head.stations.is_empty();
            ends.extend(start.into_iter().filter(is_station));
            ends = merge(ends);
        }
        (ends, taken)
    }

    /// Whether a branch goes on from the ends of those before it, rather than standing beside them.
    fn follows(&self, steps: &[StepId], start: &[Head<'db>], ends: &[Head<'db>]) -> bool {
        let Some(first) = self.peek(steps) else { return false };
        let leads_there = |head: &Head<'db>| {
            let found = head.best(self.mim, std::slice::from_ref(&first));
            found.map(|it| matches!(it.fit, StepFit::Holds | StepFit::Reversed(_)))
        };
        let mut after = steps.iter().take(MAX_LOOKAHEAD);
        let has_target = after.any(|&step| match self.notation.group(step) {
            Some(group) => group
                .steps
                .last()
                .is_some_and(|&it| matches!(self.notation[it], Step::Operator(..))),
            None => true,
        });
        let is_needed = !has_target && ends.iter().all(|head| head.operator.is_some());
        (is_needed || start.iter().all(|head| leads_there(head) == Some(false)))
            && ends.iter().any(|head| leads_there(head) == Some(true))
    }

    /// The station that the first name of `steps` stands for, without a word about its faults.
    fn peek(&self, steps: &[StepId]) -> Option<Station<'db>> {
        let step = self.notation.first_leaf(steps)?;
        let term =
            self.notation.term(step).filter(|it| it.attribute.is_some() == it.member.is_some())?;
        Some(Station { step, ..Station::of(self.mim.db, term.found.item()?, term.member) })
    }

    fn condition(
        &mut self,
        step: StepId,
        group: &Group,
        rest: &[StepId],
        mut heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        let mim = self.mim;
        let inside = self.condition_start(rest, &heads);
        let (earlier, references) = (self.trail.starts.len(), self.references);
        self.depth += 1;
        let ends = self.sequence(&group.steps, vec![inside]);
        self.depth -= 1;
        self.trail.ends_on_condition = true;
        let ends = self.finish(ends);
        let named = self.trail.starts.iter().skip(earlier).take(MAX_WIDTH);
        let named: Vec<_> = named.cloned().collect();
        if !heads.iter().any(|head| head.is_opening && head.operator.is_none()) {
            self.trail.starts.truncate(earlier);
        }
        self.trail.reading(step).is_of_target = self.is_of_target(&heads, named.first());

        for head in &mut heads {
            if head.operator.is_some() {
                let direct = Head { stand_ins: Vec::new(), ..head.clone() };
                let fits = |station: &&Station<'db>| {
                    let found = direct.best(mim, std::slice::from_ref(station));
                    found.is_none_or(|it| it.fit == StepFit::Holds)
                };
                head.stand_ins.extend(named.iter().filter(fits).map(Station::owner));
                head.stand_ins.truncate(MAX_WIDTH);
                // A fault in the condition may hide that it is the target.
                head.is_opening |= named.is_empty();
            } else if head.is_start() {
                *head = Head::at(named.iter().map(Station::owner).collect());
            } else if head.best(mim, &named).is_some_and(|it| it.fit == StepFit::Fails) {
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

    /// Whether a condition that begins with `first` describes the far end of a reference.
    fn is_of_target(&self, heads: &[Head<'db>], first: Option<&Station<'db>>) -> bool {
        let describes = |head: &Head<'db>, from: &Station<'db>| match (head.kind(), first) {
            (Some(OperatorKind::RefersTo), None) => true,
            (Some(OperatorKind::RefersTo), Some(first)) => self.mim.station_holds(from, first.item),
            (_, first) => first.is_some_and(|it| !self.mim.continues(from, it.item)),
        };
        heads.iter().any(|head| head.stations.iter().any(|from| describes(head, from)))
    }

    /// After `a {a => b}` the path is still at `a`, but knows that it is also a `b`.
    fn learn(&self, head: &mut Head<'db>, named: &[Station<'db>], ends: &[Head<'db>]) {
        let ends = ends.iter().flat_map(|it| &it.stations);
        for end in ends.filter(|end| named.iter().any(|it| end.known.contains(&it.item))) {
            for station in head.stations.iter_mut().filter(|it| it.known.len() < MAX_WIDTH) {
                if station.item.is_entity(self.mim.db) && !station.known.contains(&end.item) {
                    station.known.insert(0, end.item);
                }
            }
        }
    }

    /// A condition starts where the path is. After an operator it may describe either side.
    fn condition_start(&self, rest: &[StepId], heads: &[Head<'db>]) -> Head<'db> {
        let mut stations: Vec<Station<'db>> = Vec::new();
        let mut is_known = true;
        for head in heads {
            is_known &= !head.stations.is_empty();
            for station in &head.stations {
                stations.push(station.clone());
                let sides = station.value_item().into_iter().flat_map(|it| self.and_members(it));
                stations.extend(sides.map(|item| Station::new(item, station.step)));
            }
        }
        if heads.iter().any(|head| head.operator.is_some()) {
            let notation = self.notation;
            let is_target = |&step: &StepId| !notation.group(step).is_some_and(Group::is_condition);
            let next = rest.iter().take(MAX_LOOKAHEAD).position(is_target).map(|at| &rest[at..]);
            match next.map(|steps| (&notation[steps[0]], steps)) {
                Some((Step::Group(_), steps)) => {
                    let count = steps.iter().take(MAX_WIDTH);
                    for at in 0..count.take_while(|&&it| notation.group(it).is_some()).count() {
                        stations.extend(self.peek(&steps[at..]).as_ref().map(Station::owner));
                    }
                }
                Some((Step::Term(_) | Step::Template(..), steps)) => match self.peek(steps) {
                    Some(target) => stations.push(target.owner()),
                    None => is_known = false,
                },
                _ => {
                    let is_open =
                        |it| matches!(it, OperatorKind::ReferredBy | OperatorKind::Equals);
                    is_known &= !heads.iter().filter_map(Head::kind).any(is_open);
                }
            }
        }
        Head { is_opening: true, ..Head::at(if is_known { stations } else { Vec::new() }) }
    }

    fn and_members(&self, item: Item<'db>) -> Vec<Item<'db>> {
        let mim = self.mim;
        let members = mim.select(item).map(|select| &select.domain(mim.db, mim.schema).entities);
        std::iter::once(item).chain(members.into_iter().flatten().copied()).collect()
    }
}
