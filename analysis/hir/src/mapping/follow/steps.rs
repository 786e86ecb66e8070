//! Names and operators, one after another.

use express_syntax::path::{OperatorKind, TemplateKind};
use rustc_hash::FxHashSet;

use super::{Attempt, Head, MAX_WIDTH, Pending, Station, StepFit, Terms, Trail, course};
use crate::Ty;
use crate::mapping::{
    Joint, MappingFault, Notation, Scope, Step, StepId, StepPart, Subject, Term, elements_of,
};
use crate::types::MAX_CHAIN;

pub(super) struct Follower<'a, 'db> {
    pub(super) mim: Scope<'db>,
    pub(super) notation: &'a Notation<'db>,
    pub(super) terms: Terms<'a, 'db>,
    pub(super) trail: Trail<'db>,
    probe: Option<StepId>,
    probed: Vec<Head<'db>>,
    /// How many conditions are open.
    pub(super) depth: usize,
    /// Whether the path has followed a reference, outside conditions.
    has_referred: bool,
    /// How many references it has followed anywhere.
    pub(super) references: usize,
    /// The operators for which another has been proposed.
    corrected: FxHashSet<StepId>,
    /// The first step that makes no sense wherever the path is.
    nonsense: Option<(StepId, MappingFault<'db>)>,
}

impl<'a, 'db> Follower<'a, 'db> {
    pub(super) fn new(
        mim: Scope<'db>,
        subject: Subject<'db>,
        notation: &'a Notation<'db>,
        probe: Option<StepId>,
    ) -> Self {
        let readings = vec![Default::default(); notation.steps().len()];
        Follower {
            mim,
            notation,
            terms: Terms::new(mim, subject, notation),
            trail: Trail { is_sound: !notation.is_malformed, readings, ..Trail::default() },
            probe,
            probed: Vec::new(),
            depth: 0,
            has_referred: false,
            references: 0,
            corrected: FxHashSet::default(),
            nonsense: None,
        }
    }

    /// `joint` is where the path that this one extends ends, if it extends one.
    pub(super) fn run(mut self, joint: Option<Joint<'db>>) -> (Trail<'db>, Vec<Head<'db>>) {
        let notation = self.notation;
        let mut head = Head { is_opening: true, ..Head::default() };
        let first = notation.first_leaf(&notation.top);
        match (first.filter(|&it| matches!(notation[it], Step::Operator(..))), &joint) {
            (Some(first), Some(joint)) => {
                head = Head::at(joint.ends.iter().map(|&it| Station::new(it, first)).collect());
            }
            (Some(first), None) => self.reject(first, MappingFault::NoLeftSide),
            _ => {}
        }
        let heads = self.sequence(&notation.top, vec![head]);
        self.trail.ends = self.finish(heads);

        let mut trail = self.trail;
        let nonsense = self.nonsense.map(|(step, fault)| vec![(step, StepPart::Whole, fault)]);
        trail.faults = nonsense.unwrap_or(self.terms.faults);
        trail.is_sound &= trail.faults.iter().all(|(.., fault)| fault.is_readable());
        trail.course = course::of(notation, &trail);
        (Trail { joint, ..trail }, self.probed)
    }

    pub(super) fn sequence(
        &mut self,
        mut steps: &[StepId],
        mut heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        let notation = self.notation;
        while let Some((&step, rest)) = steps.split_first() {
            let mut taken = 1;
            self.trail.ends_on_condition = false;
            if self.probe == Some(step) {
                self.probed = heads.clone();
            }
            heads = match &notation[step] {
                Step::Term(term) => self.term(step, term, rest, heads),
                Step::Simple(simple) => self.simple(step, *simple, heads),
                Step::Template(kind, term) => self.template(step, *kind, term, heads),
                Step::Operator(kind, _) => self.operator(Pending { kind: *kind, step }, heads),
                Step::Literal(literal) => self.literal(step, literal, heads),
                Step::Group(_) => {
                    let after;
                    (after, taken) = self.groups(steps, heads);
                    after
                }
                // The `.` of an enumeration item that is being typed.
                Step::Error if self.probe.is_some() && self.probe == rest.first().copied() => heads,
                Step::Keyword(_) | Step::Error => self.lost(),
            };
            if !matches!(notation[step], Step::Operator(..)) {
                let stations = heads.iter().flat_map(|head| &head.stations).take(MAX_WIDTH);
                self.trail.reading(steps[taken - 1]).after = stations.cloned().collect();
            }
            steps = &steps[taken..];
        }
        heads
    }

    pub(super) fn lost(&mut self) -> Vec<Head<'db>> {
        self.trail.is_sound = false;
        vec![Head::default()]
    }

    pub(super) fn reject(&mut self, step: StepId, fault: MappingFault<'db>) {
        self.nonsense.get_or_insert((step, fault));
    }

    pub(super) fn fault(&mut self, step: StepId, fault: MappingFault<'db>) {
        self.terms.faults.push((step, StepPart::Whole, fault));
    }

    fn operator(&mut self, operator: Pending, heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        let heads = self.settle(heads);
        if operator.kind == OperatorKind::RefersTo {
            for station in heads.iter().flat_map(|head| &head.stations) {
                self.trail.reading(station.step).is_followed = true;
            }
        }
        let waiting =
            |head: Head<'db>| Head { operator: Some(operator), ..Head::at(head.stations) };
        heads.into_iter().map(waiting).collect()
    }

    /// Ends every step that is under way.
    fn settle(&mut self, heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        let settle = |head: Head<'db>| match head.operator {
            None => head,
            Some(operator) => {
                if head.stand_ins.is_empty() && !head.is_opening {
                    self.reject(operator.step, MappingFault::NoRightSide);
                }
                Head::at(head.stand_ins)
            }
        };
        heads.into_iter().map(settle).collect()
    }

    /// Ends the path or a condition. An attribute that stands last stands for its value.
    pub(super) fn finish(&mut self, heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        let heads = self.settle(heads);
        for station in heads.iter().flat_map(|head| &head.stations).filter(|it| it.value.is_some())
        {
            self.trail.reading(station.step).is_followed = true;
        }
        heads
    }

    fn term(
        &mut self,
        step: StepId,
        term: &Term<'db>,
        rest: &[StepId],
        heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        if self.is_bare_value(term, &heads) {
            return self.bare_value(step, term.name, heads);
        }
        let Some(station) = self.terms.station(step, term) else { return self.lost() };
        if let Some(name) = term.attribute.filter(|_| station.value.is_none()) {
            return self.qualified_item(station, name, heads);
        }
        // In `select = member`, a path that is at the member leaves it to `=` to judge the select.
        if let [next, member, ..] = *rest
            && matches!(self.notation[next], Step::Operator(OperatorKind::Equals, _))
            && let Some(member) = self.notation.term(member)
            && let Some(entered) = self.enter(&station, member, &heads)
        {
            self.note(std::slice::from_ref(&entered), &heads);
            return vec![Head::at(vec![entered])];
        }
        self.advance(&[station], heads)
    }

    fn enter(
        &self,
        select: &Station<'db>,
        member: &Term<'db>,
        heads: &[Head<'db>],
    ) -> Option<Station<'db>> {
        let mim = self.mim;
        if select.value.is_some() || heads.iter().any(|head| head.operator.is_some()) {
            return None;
        }
        mim.select(select.item)?;
        let member = member.found.item()?;
        let mut stations = heads.iter().flat_map(|head| &head.stations);
        if stations.clone().any(|from| from.item == select.item) {
            return None;
        }
        let from = stations.find(|from| mim.continues(from, member))?;
        Some(Station { is_entered: true, ..mim.arrive(from, None, select.clone()) })
    }

    fn template(
        &mut self,
        step: StepId,
        kind: TemplateKind,
        term: &Term<'db>,
        mut heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        let Scope { db, file, .. } = self.mim;
        let entity = self.terms.template(step, kind, term);
        self.trail.templates.extend(entity);
        let items = entity.and_then(|entity| elements_of(db, file, entity));
        let Some(items) = items.filter(|items| items.len() <= MAX_WIDTH) else {
            return self.lost();
        };
        let stations: Vec<_> = items.iter().map(|&it| Station::new(it, step)).collect();
        // A list of templates after a select stands for its members, with or without `=`.
        let is_select = |it: &Station<'db>| self.mim.select(it.item).is_some() && !it.is_entered;
        for head in heads.iter_mut().filter(|it| it.stations.iter().any(is_select)) {
            head.operator.get_or_insert(Pending { kind: OperatorKind::Equals, step });
        }
        self.advance(&stations, heads)
    }

    fn note(&mut self, targets: &[Station<'db>], heads: &[Head<'db>]) {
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
