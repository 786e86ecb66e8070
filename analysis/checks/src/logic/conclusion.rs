//! The questions that checks ask.

use express_hir::body::ExprId;
use express_hir::{Attribute, Item, Ty};

use super::circuit::Signal;
use super::conditions::Outcomes;
use super::grounds::Ground;
use super::premises::{MAX_EXPRESSIONS, Premise};
use super::quantities::{Makeup, Quantity};
use super::search::Solver;
use super::triage::is_plainly_open;
use super::{Reasoner, Standpoint};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Never {
    True,
    False,
    /// It is always UNKNOWN.
    Either,
}

/// A condition, or an operand of its AND, OR or XOR, that lacks an outcome.
pub(crate) struct Conclusion<'db> {
    pub(crate) expr: ExprId,
    pub(crate) never: Never,
    /// Those that are needed. Empty if the expression says so by itself.
    pub(crate) grounds: Vec<Ground<'db>>,
    /// It is never FALSE, and is TRUE for some values that its grounds forbid.
    pub(crate) is_weaker: bool,
}

impl<'db> Reasoner<'_, 'db> {
    /// The outermost conclusion.
    pub(crate) fn judge(
        &mut self,
        standpoint: Standpoint<'db>,
        condition: ExprId,
    ) -> Option<Conclusion<'db>> {
        let body = self.home.body;
        self.is_about_rule = standpoint.rule.is_some_and(|it| body[it].condition == condition);
        let is_open = match standpoint.trusts_declarations {
            true => self.is_open_count(self.home, condition),
            false => is_plainly_open(body, condition),
        };
        if is_open || body.within(condition).nth(MAX_EXPRESSIONS).is_some() {
            return None;
        }
        self.begin(standpoint);
        let whole = self.outcomes(self.home, condition);
        self.parts.push((condition, whole));
        if standpoint.trusts_declarations {
            self.gather();
        }
        if !self.is_entangled
            && self.parts.iter().all(|it| it.1.yes != Signal::OFF && it.1.no != Signal::OFF)
        {
            return None;
        }
        self.complete();
        let Reasoner { db, viewer, circuit, quantities, premises, parts, scratch, .. } = self;
        let mut solver = Solver::new(*db, *viewer, circuit, quantities.len(), scratch);
        let mut conclusions = parts
            .iter()
            .rev()
            .filter_map(|&(expr, outcomes)| conclude(&mut solver, expr, outcomes, premises));
        // A part often makes sure of what is declared, before it goes on.
        let conclusion = conclusions.find(|it| {
            it.expr == condition || !it.grounds.iter().any(|it| it.is_structural(*db))
        })?;
        // A clash among the premises is reported where it arises.
        solver.renew_steps();
        solver.allows(premises.iter().map(|it| it.signal)).then_some(conclusion)
    }

    /// Lets later questions use that a QUERY finds nothing.
    pub(crate) fn note_empty(&mut self, query: ExprId, ground: Ground<'db>) {
        self.empty_queries.insert(query, ground);
    }

    /// The facts by which no value of `ty` equals `value`.
    pub(crate) fn refuse_value(&mut self, ty: &Ty<'db>, value: ExprId) -> Option<Vec<Ground<'db>>> {
        self.begin(Standpoint::of(self.top));
        self.own_type = ty.clone();
        self.assume_value(None, Quantity::OWN, ty, value)?;
        self.explore(Quantity::OWN);
        self.clash()
    }

    /// The facts by which these attributes of `entity` can have no values, its own rules aside.
    pub(crate) fn refuse_entity(
        &mut self,
        entity: Item<'db>,
        attributes: &[Attribute<'db>],
    ) -> Option<Vec<Ground<'db>>> {
        self.begin(Standpoint::of(entity));
        for &attribute in attributes {
            let quantity = self.quantities.of(Makeup::Attribute(Quantity::OWN, attribute));
            self.test(quantity);
            if let Ty::Aggregate(_) = attribute.ty(self.db).resolved(self.db) {
                let size = self.quantities.of(Makeup::Size(quantity));
                self.test(size);
            }
        }
        self.gather();
        self.clash()
    }

    fn clash(&mut self) -> Option<Vec<Ground<'db>>> {
        self.imported.first()?;
        self.complete();
        let mut solver = Solver::new(
            self.db,
            self.viewer,
            &self.circuit,
            self.quantities.len(),
            &mut self.scratch,
        );
        refute(&mut solver, Signal::ON, &self.premises)
    }
}

fn conclude<'db>(
    solver: &mut Solver<'_, 'db>,
    expr: ExprId,
    outcomes: Outcomes,
    premises: &[Premise<'db>],
) -> Option<Conclusion<'db>> {
    let [if_true, if_false] = [outcomes.yes, outcomes.no]
        .map(|goal| if solver.has_seen(goal) { None } else { refute(solver, goal, premises) });
    let (never, grounds) = match (if_true, if_false) {
        (None, None) => return None,
        (Some(grounds), None) => (Never::True, grounds),
        (None, Some(grounds)) => (Never::False, grounds),
        (Some(a), Some(b)) => (Never::Either, if a.len() > b.len() { a } else { b }),
    };
    let given = premises.iter().filter(|it| it.ground.is_none()).map(|it| it.signal);
    let mut stated =
        premises.iter().filter(|it| it.ground.as_ref().is_some_and(|it| grounds.contains(it)));
    let is_weaker = never == Never::False
        && stated
            .any(|it| solver.allows([outcomes.yes, !it.signal].into_iter().chain(given.clone())));
    Some(Conclusion { expr, never, grounds, is_weaker })
}

/// If the premises rule out `goal`, the grounds of those that are needed for it.
fn refute<'db>(
    solver: &mut Solver<'_, 'db>,
    goal: Signal,
    premises: &[Premise<'db>],
) -> Option<Vec<Ground<'db>>> {
    let signals = premises.iter().map(|it| it.signal);
    if solver.allows(std::iter::once(goal).chain(signals)) {
        return None;
    }
    let mut obstacles = std::mem::take(&mut solver.obstacles);
    let mut needed: Vec<_> = premises.iter().collect();
    for index in (0..needed.len()).rev().filter(|&index| premises[index].ground.is_some()) {
        let premise = needed.remove(index);
        solver.renew_steps();
        if solver.allows(std::iter::once(goal).chain(needed.iter().map(|it| it.signal))) {
            needed.insert(index, premise);
        } else {
            obstacles = std::mem::take(&mut solver.obstacles);
        }
    }
    let mut grounds = Vec::new();
    for ground in needed.into_iter().filter_map(|it| it.ground.clone()).chain(obstacles) {
        if !grounds.contains(&ground) {
            grounds.push(ground);
        }
    }
    Some(grounds)
}
