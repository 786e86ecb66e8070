//! Follows a reference path through the MIM.
//!
//! The walk carries heads: one for each alternative that has led here, each with the places it may
//! be at and the operator that still waits for its target.

mod explain;
mod groups;
mod values;

use express_syntax::mapping::Text;
use express_syntax::path::{Operator, OperatorKind, Path, Step, Template, Term};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::place::{Place, Verdict};
use super::report::Report;
use super::scope::Scope;
use super::summary;
use super::terms::{Subject, Terms};
use crate::diagnostics::codes::mapping as codes;
use crate::{Item, Severity};

/// Past this many heads, or places in a head, the walk no longer says where it is.
const MAX_WIDTH: usize = 48;

#[derive(Clone, Debug, Default)]
pub(super) struct Head<'db> {
    /// The walk is at one of these. Empty if it could be anywhere: at the start, or after a fault.
    pub(super) places: Vec<Place<'db>>,
    pub(super) operator: Option<Operator>,
    /// What a constraint after the operator has named that could be its target.
    stand_ins: Vec<Place<'db>>,
    /// Whether the next name is the first of the path or of a constraint.
    is_opening: bool,
}

impl<'db> Head<'db> {
    pub(super) fn at(mut places: Vec<Place<'db>>) -> Head<'db> {
        if places.len() > MAX_WIDTH {
            places.clear();
        }
        Head { places, ..Head::default() }
    }

    pub(super) fn is_start(&self) -> bool {
        self.is_opening && self.places.is_empty() && self.operator.is_none()
    }

    pub(super) fn kind(&self) -> Option<OperatorKind> {
        self.operator.map(|operator| operator.kind)
    }

    /// The best way to one of `targets`. `None` if either side is unknown.
    pub(super) fn best<'a>(
        &'a self,
        mim: Scope<'db>,
        targets: &'a [Place<'db>],
    ) -> Option<Move<'a, 'db>> {
        let direct = self.places.iter().map(|from| (from, self.operator));
        let mut best: Option<Move<'a, 'db>> = None;
        for (from, operator) in direct.chain(self.stand_ins.iter().map(|from| (from, None))) {
            for to in targets {
                let verdict = mim.verdict(from, operator.map(|it| it.kind), to);
                let found = Move { from, operator, to, verdict };
                if verdict == Verdict::Holds {
                    return Some(found);
                } else if best.is_none_or(|best| verdict.rank() < best.verdict.rank()) {
                    best = Some(found);
                }
            }
        }
        best
    }
}

#[derive(Clone, Copy)]
pub(super) struct Move<'a, 'db> {
    from: &'a Place<'db>,
    operator: Option<Operator>,
    to: &'a Place<'db>,
    pub(super) verdict: Verdict,
}

/// What a walk has seen. Ranges are in the text of the path.
#[derive(Default)]
pub(super) struct Trail<'db> {
    /// The first name of each alternative.
    pub(super) starts: Vec<Place<'db>>,
    /// Where each alternative ends.
    pub(super) ends: Vec<Head<'db>>,
    /// Every name, those in constraints included.
    pub(super) visited: Vec<Place<'db>>,
    /// What the path reaches by a reference, outside constraints.
    pub(super) reached: Vec<Item<'db>>,
    /// Whether the path closes with a condition, and so may have passed its end before.
    pub(super) ends_on_condition: bool,
    /// The ARM entities that its templates name.
    pub(super) templates: Vec<Item<'db>>,
    /// The `#1:` labels, without their punctuation.
    pub(super) labels: Vec<(String, TextRange)>,
    /// False after an error, or where a name stands for something unknown.
    pub(super) is_sound: bool,
    /// The heads before the term at the probe.
    pub(super) probed: Vec<Head<'db>>,
}

pub(super) struct Walk<'a, 'db> {
    terms: Terms<'a, 'db>,
    trail: Trail<'db>,
    probe: Option<TextSize>,
    /// How many constraints are open.
    depth: usize,
    /// Whether the path has followed a reference, outside constraints.
    has_referred: bool,
    /// How many references it has followed anywhere.
    references: usize,
    /// The operators for which another has been proposed.
    corrected: FxHashSet<TextRange>,
    /// The first step that makes no sense wherever the walk is.
    nonsense: Option<(TextRange, String)>,
}

impl<'a, 'db> Walk<'a, 'db> {
    pub(super) fn new(
        mim: Scope<'db>,
        subject: Subject<'db>,
        text: &'a Text,
        report: &'a mut Report<'db>,
    ) -> Self {
        let terms = Terms::new(mim, subject, text, report);
        let trail = Trail { is_sound: true, ..Trail::default() };
        Walk {
            terms,
            trail,
            probe: None,
            depth: 0,
            has_referred: false,
            references: 0,
            corrected: FxHashSet::default(),
            nonsense: None,
        }
    }

    pub(super) fn probing(self, offset: TextSize) -> Self {
        Walk { probe: Some(offset), ..self }
    }

    /// `base` is where the path that this one extends ends, if it extends one.
    pub(super) fn run(mut self, base: Option<&[Item<'db>]>) -> Trail<'db> {
        let path = Path::parse(self.terms.text.as_str());
        let steps = path.steps();
        let before = self.terms.report.findings.len();
        let mut head = Head { is_opening: true, ..Head::default() };
        match (groups::first_step(&steps), base) {
            (Some(Step::Operator(first)), Some(base)) => {
                head = Head::at(base.iter().map(|&it| Place::new(it, first.range)).collect());
            }
            (Some(Step::Operator(first)), None) => {
                let symbol = &self.terms.text.as_str()[first.range];
                self.reject(first.range, format!("expected a name before `{symbol}`"));
            }
            _ => {}
        }
        let heads = self.sequence(&steps, vec![head]);
        self.trail.ends = self.settle(heads);

        let error = path.error().map(|error| (error.range, error.message.clone()));
        if let Some((range, message)) = error.or(self.nonsense) {
            let finding = self.terms.finding(codes::PATH_SYNTAX, range, message);
            self.terms.report.findings.truncate(before);
            self.terms.report.add(finding);
        }
        let mut found = self.terms.report.findings[before..].iter();
        self.trail.is_sound &= found.all(|it| it.code.severity() != Severity::Error);
        self.trail
    }

    fn sequence(&mut self, mut steps: &[Step], mut heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        while let Some((step, rest)) = steps.split_first() {
            let mut taken = 1;
            self.trail.ends_on_condition = false;
            heads = match step {
                Step::Term(term) => self.term(term, rest, heads),
                Step::Template(template) => self.template(template, heads),
                Step::Operator(operator) => self.operator(*operator, heads),
                Step::Literal(literal) => self.literal(literal, heads),
                Step::Group(_) => {
                    let after;
                    (after, taken) = self.groups(steps, heads);
                    after
                }
                // The `.` of an enumeration item that is being typed.
                Step::Error(range) if self.probe == Some(range.end()) => heads,
                Step::Keyword(..) | Step::Error(_) => self.lost(),
            };
            steps = &steps[taken..];
        }
        heads
    }

    fn probe(&mut self, range: TextRange, heads: &[Head<'db>]) {
        if self.probe.is_some_and(|at| range.contains(at)) {
            self.trail.probed = heads.to_vec();
        }
    }

    fn lost(&mut self) -> Vec<Head<'db>> {
        self.trail.is_sound = false;
        vec![Head::default()]
    }

    fn reject(&mut self, range: TextRange, message: String) {
        self.nonsense.get_or_insert((range, message));
    }

    fn operator(&mut self, operator: Operator, heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        let waiting = |head: Head<'db>| Head { operator: Some(operator), ..Head::at(head.places) };
        self.settle(heads).into_iter().map(waiting).collect()
    }

    /// Ends every step that is under way.
    fn settle(&mut self, heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        let settle = |head: Head<'db>| match head.operator {
            None => head,
            Some(operator) => {
                if head.stand_ins.is_empty() && !head.is_opening {
                    let symbol = &self.terms.text.as_str()[operator.range];
                    self.reject(operator.range, format!("`{symbol}` leads nowhere"));
                }
                Head::at(head.stand_ins)
            }
        };
        heads.into_iter().map(settle).collect()
    }

    fn term(&mut self, term: &Term, rest: &[Step], heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        self.probe(term.range, &heads);
        if self.is_bare_value(term, &heads) {
            return self.bare_value(term, heads);
        }
        let Some(place) = self.terms.place(term) else { return self.lost() };
        if term.attribute.is_some() && place.value.is_none() {
            return self.qualified_item(place, heads);
        }
        // In `select = member`, a walk that is at the member leaves it to `=` to judge the select.
        if let [Step::Operator(next), Step::Term(member), ..] = rest
            && next.kind == OperatorKind::Equals
            && let Some(entered) = self.enter(&place, member, &heads)
        {
            self.note(std::slice::from_ref(&entered), &heads);
            return vec![Head::at(vec![entered])];
        }
        self.advance(&[place], heads)
    }

    fn enter(&self, select: &Place<'db>, member: &Term, heads: &[Head<'db>]) -> Option<Place<'db>> {
        let mim = self.terms.mim;
        if select.value.is_some() || heads.iter().any(|head| head.operator.is_some()) {
            return None;
        }
        mim.select(select.item)?;
        let member = mim.find(member.name.text()).item()?;
        let mut places = heads.iter().flat_map(|head| &head.places);
        if places.clone().any(|from| from.item == select.item) {
            return None;
        }
        let from = places.find(|from| mim.continues(from, member))?;
        Some(Place { is_entered: true, ..mim.arrive(from, None, select.clone()) })
    }

    fn template(&mut self, template: &Template, mut heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        let Scope { db, file, .. } = self.terms.mim;
        let entity = self.terms.template(template);
        self.trail.templates.extend(entity);
        let items = entity.and_then(|entity| summary::elements_of(db, file, entity));
        let Some(items) = items.filter(|items| items.len() <= MAX_WIDTH) else {
            return self.lost();
        };
        let places: Vec<_> = items.iter().map(|&it| Place::new(it, template.range)).collect();
        // A list of templates after a select stands for its members, with or without `=`.
        let is_select =
            |it: &Place<'db>| self.terms.mim.select(it.item).is_some() && !it.is_entered;
        for head in heads.iter_mut().filter(|it| it.places.iter().any(is_select)) {
            head.operator
                .get_or_insert(Operator { kind: OperatorKind::Equals, range: template.range });
        }
        self.advance(&places, heads)
    }

    fn note(&mut self, targets: &[Place<'db>], heads: &[Head<'db>]) {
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
    fn advance(&mut self, targets: &[Place<'db>], mut heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        let mim = self.terms.mim;
        self.note(targets, &heads);
        let is_waiting = heads.iter().any(|head| head.operator.is_some());
        heads.retain(|head| head.operator.is_some() == is_waiting);
        let moves: Vec<_> = heads.iter().map(|head| head.best(mim, targets)).collect();
        let rank = |it: &Option<Move<'_, 'db>>| it.map_or(0, |it| it.verdict.rank());
        // Every operator must hold, but one alternative is enough for the path to go on.
        let deciding = match is_waiting {
            true => moves.iter().max_by_key(|it| rank(it)),
            false => moves.iter().min_by_key(|it| rank(it)),
        };
        if let Some(Some(step)) = deciding
            && step.verdict != Verdict::Holds
        {
            self.explain(*step);
            if step.verdict == Verdict::Fails {
                return self.lost();
            }
        } else if let Some(step) = moves.iter().flatten().find(|it| it.verdict == Verdict::Fails) {
            self.explain_dead_end(*step);
        }

        let mut places: Vec<Place<'db>> = Vec::new();
        for step in moves.iter().flatten().filter(|it| it.verdict != Verdict::Fails) {
            let kind = match step.verdict {
                Verdict::Needs(kind) | Verdict::Reversed(kind) => Some(kind),
                _ => step.operator.map(|it| it.kind),
            };
            if places.is_empty() && step.verdict == Verdict::Holds {
                self.missing_index(*step);
            }
            let place = mim.arrive(step.from, kind, step.to.clone());
            if !places.iter().any(|it| it.item == place.item && it.known == place.known) {
                places.push(place);
            }
        }
        if let (Some(place), [_], Some(noted)) =
            (places.first(), targets, self.trail.visited.last_mut())
        {
            noted.known.clone_from(&place.known);
        }
        if places.is_empty() || targets.len() > 1 {
            let is_backwards = heads.iter().any(|it| it.kind() == Some(OperatorKind::ReferredBy));
            places.extend(
                targets.iter().map(|to| if is_backwards { to.owner() } else { to.clone() }),
            );
        }
        vec![Head::at(places)]
    }
}
