//! The step from where the path is to its next name.

use express_syntax::path::OperatorKind;

use super::steps::Follower;
use super::{Attempt, Head, Station, StepFit};
use crate::Ty;
use crate::mapping::{MappingFault, Scope, StepId};
use crate::types::MAX_CHAIN;

impl<'db> Follower<'_, 'db> {
    pub(super) fn note(&mut self, targets: &[Station<'db>], heads: &[Head<'db>]) {
        if heads.iter().any(|head| head.is_opening) {
            self.trail.starts.extend_from_slice(targets);
        }
        self.trail.visited.extend_from_slice(targets);
        let refers = |it| matches!(it, Some(OperatorKind::RefersTo | OperatorKind::ReferredBy));
        let refers = heads.iter().any(|head| refers(head.kind()));
        self.references += usize::from(refers);
        if self.depth == 0 {
            self.has_referred |= refers;
            self.trail
                .reached
                .extend(targets.iter().map(|it| it.item).filter(|_| self.has_referred));
        }
    }

    /// Moves to a name, which stands for one of `targets`.
    pub(super) fn advance(
        &mut self,
        targets: &[Station<'db>],
        mut heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        let mim = self.mim;
        self.note(targets, &heads);
        let is_waiting = heads.iter().any(|head| head.operator.is_some());
        heads.retain(|head| head.operator.is_some() == is_waiting);
        let attempts: Vec<_> = heads.iter().map(|head| head.best(mim, targets)).collect();
        let rank = |it: &&Option<Attempt<'db>>| it.as_ref().map_or(0, |it| it.fit.rank());
        // Every operator must hold, but one alternative is enough for the path to go on.
        let deciding = match is_waiting {
            true => attempts.iter().max_by_key(rank),
            false => attempts.iter().min_by_key(rank),
        };
        if let Some(Some(attempt)) = deciding
            && attempt.fit != StepFit::Holds
        {
            self.misstep(attempt);
            if attempt.fit == StepFit::Fails {
                return self.lost();
            }
        } else if let Some(end) = attempts.iter().flatten().find(|it| it.fit == StepFit::Fails) {
            self.fault(end.from.step, MappingFault::DeadEnd(Box::new(end.clone())));
        }

        let mut stations: Vec<Station<'db>> = Vec::new();
        if let Some(target) = targets.first() {
            self.trail.reading(target.step).by = heads.iter().find_map(Head::kind);
        }
        for attempt in attempts.iter().flatten().filter(|it| it.fit != StepFit::Fails) {
            if stations.is_empty() && attempt.fit == StepFit::Holds {
                self.missing_indexes(attempt);
            }
            self.record(attempt);
            let station = mim.arrive(&attempt.from, attempt.meant(), attempt.to.clone());
            if !stations.iter().any(|it| it.item == station.item && it.known == station.known) {
                stations.push(station);
            }
        }
        if let (Some(station), [_], Some(noted)) =
            (stations.first(), targets, self.trail.visited.last_mut())
        {
            noted.known.clone_from(&station.known);
        }
        if stations.is_empty() || targets.len() > 1 {
            let is_backwards = heads.iter().any(|it| it.kind() == Some(OperatorKind::ReferredBy));
            stations.extend(
                targets.iter().map(|to| if is_backwards { to.owner() } else { to.clone() }),
            );
        }
        vec![Head::at(stations)]
    }

    fn record(&mut self, attempt: &Attempt<'db>) {
        use OperatorKind::*;
        let (mim, Attempt { from, to, .. }) = (self.mim, attempt);
        let is_compared = match attempt.meant() {
            Some(Equals) => from.value.is_some() && to.member().is_some(),
            meant => matches!(meant, Some(NotEquals | Compares)),
        };
        let is_followed = match attempt.meant() {
            Some(RefersTo) => true,
            _ if from.value.is_none() || is_compared => false,
            None => false,
            Some(Equals) => true,
            Some(ReferredBy) => !mim.station_holds(to, from.item),
            Some(_) => !mim.are_related(from.item, to.item),
        };
        self.trail.reading(from.step).is_followed |= is_followed;
        let reading = self.trail.reading(to.step);
        (reading.from, reading.by) = (Some(from.step), attempt.meant());
        reading
            .compared
            .extend(attempt.operator.filter(|_| is_compared).map(|it| (from.step, it.step)));
    }

    fn misstep(&mut self, attempt: &Attempt<'db>) {
        let to = attempt.to.step;
        let step = match attempt.operator {
            _ if attempt.fit == StepFit::Fails => {
                // A name that is wrong where it stands is not worth interfacing.
                let is_import = |it: &mut (StepId, _, MappingFault<'db>)| {
                    it.0 == to && matches!(it.2, MappingFault::NotInterfaced { .. })
                };
                self.terms.faults.pop_if(is_import);
                to
            }
            // An operator before a group is tried with each branch.
            Some(operator) if !self.corrected.insert(operator.step) => return,
            Some(operator) => operator.step,
            None => to,
        };
        self.fault(step, MappingFault::Step(Box::new(attempt.clone())));
    }

    fn missing_indexes(&mut self, attempt: &Attempt<'db>) {
        if let Some((holder, count @ 1..)) = attempt.missing_indexes(self.mim) {
            let fault = MappingFault::MissingIndexes { holder: Box::new(holder.clone()), count };
            self.fault(holder.step, fault);
        }
    }
}

impl<'db> Attempt<'db> {
    /// The side of a reference that holds the other, and how many indexes it lacks.
    pub fn missing_indexes(&self, mim: Scope<'db>) -> Option<(&Station<'db>, usize)> {
        let (holder, held) = match self.meant()? {
            OperatorKind::RefersTo => (&self.from, &self.to),
            OperatorKind::ReferredBy => (&self.to, &self.from),
            _ => return None,
        };
        Some((holder, mim.indexes_to(&holder.ty(mim.db), held.item)))
    }
}

impl<'db> Scope<'db> {
    /// How many indexes lead from a value of `ty` to an `item` in it.
    pub fn indexes_to(self, mut ty: &Ty<'db>, item: crate::Item<'db>) -> usize {
        let mut indexes = 0;
        while let Ty::Aggregate(aggregate) = ty.resolved(self.db)
            && ty.item().is_none_or(|it| !self.are_related(it, item))
            && indexes < MAX_CHAIN
        {
            (ty, indexes) = (&aggregate.element, indexes + 1);
        }
        indexes
    }
}
