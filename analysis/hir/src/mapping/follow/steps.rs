//! The steps of a path, one after another.

use express_syntax::path::{OperatorKind, TemplateKind};
use rustc_hash::FxHashSet;

use super::{Head, MAX_WIDTH, Pending, Station, Terms, Trail, course};
use crate::mapping::{
    Joint, MappingFault, Notation, Scope, Step, StepId, StepPart, Subject, Term, elements_of,
};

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
    pub(super) has_referred: bool,
    /// How many references it has followed anywhere.
    pub(super) references: usize,
    /// The operators for which another has been proposed.
    pub(super) corrected: FxHashSet<StepId>,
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
}
