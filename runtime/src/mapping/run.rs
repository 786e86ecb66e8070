//! Carries values along a route.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::access::{Holders, HoldersKey, flatten, open};
use super::{Action, ArmId, Op, OpId, Plan, RouteId};
use crate::model::{Named, Table, with_stack};
use crate::value::Identity;
use crate::{Evaluator, Instance, Population, Stop, Value, limits};

/// What lies beyond an instance with more users than this is remembered: many paths pass a hub.
const HUB: usize = 16;

/// What the ops that were come to did, over all the times that they ran.
#[derive(Default)]
pub struct Trace {
    pub left: FxHashMap<OpId, Vec<Value>>,
    /// The values that a test found in its attribute.
    pub compared: FxHashMap<OpId, Vec<Value>>,
}

pub struct Mapper<'a> {
    pub(super) plan: &'a Plan,
    pub(super) population: &'a Population,
    pub(super) evaluator: Evaluator<'a>,
    pub(super) holders: FxHashMap<HoldersKey, Rc<Holders>>,
    pub(super) members: Table<ArmId, Membership>,
    /// Whether an entity's mapping has asked for its own instances.
    pub(super) is_circular: bool,
    /// For each route, the instances for which it has given something.
    pub(super) fruitful: Table<RouteId, Vec<Instance>>,
    /// The steps that each route has taken, and why it has been given up.
    pub(super) accounts: Table<RouteId, (u64, Option<Stop>)>,
    /// The account of the route that is running.
    pub(super) steps: u64,
    pub(super) stop: Option<Stop>,
    budget: u64,
    beyond_hubs: FxHashMap<(OpId, Instance), Vec<Value>>,
    /// Whether a condition holds for a hub, by its first op.
    conditions: FxHashMap<(OpId, Instance), bool>,
    pub(super) trace: Option<Trace>,
}

#[derive(Clone, Default)]
pub(super) struct Membership {
    pub(super) instances: Rc<FixedBitSet>,
    pub(super) is_begun: bool,
    pub(super) is_done: bool,
}

/// Keeps the first of each.
pub(super) fn drop_repeats(values: &mut Vec<Value>) {
    if values.len() > 1 {
        let mut seen = FxHashSet::default();
        values.retain(|it| seen.insert(Identity(it.clone())));
    }
}

/// Adds those of `more` that `values` did not have. Repeats within `more` stay: they are a list's.
pub(super) fn unite(values: &mut Vec<Value>, mut more: Vec<Value>) {
    if !values.is_empty() && !more.is_empty() {
        let known: FxHashSet<_> = values.iter().cloned().map(Identity).collect();
        more.retain(|it| !known.contains(&Identity(it.clone())));
    }
    values.append(&mut more);
}

fn is_any_of(population: &Population, value: &Value, named: &[Named]) -> bool {
    named.iter().any(|&it| population.is_a(value, it))
}

impl<'a> Mapper<'a> {
    pub fn new(plan: &'a Plan, population: &'a Population) -> Mapper<'a> {
        let values = population.exchange().value_count() as u64;
        let mut mapper = Mapper {
            plan,
            population,
            evaluator: Evaluator::new(population),
            holders: FxHashMap::default(),
            members: plan.entities.map(|_| Membership::default()),
            is_circular: false,
            fruitful: plan.routes.map(|_| Vec::new()),
            accounts: plan.routes.map(|_| (0, None)),
            steps: 0,
            stop: None,
            budget: limits::STEPS + limits::STEPS_PER_VALUE * values,
            beyond_hubs: FxHashMap::default(),
            conditions: FxHashMap::default(),
            trace: None,
        };
        while mapper.find_members() {
            mapper.beyond_hubs.clear();
            mapper.conditions.clear();
        }
        mapper
    }

    /// Runs a route again from each of `starts`, and notes what each step leaves.
    pub fn trace(&mut self, route: RouteId, starts: &[Instance]) -> Trace {
        self.trace = Some(Trace::default());
        let account = std::mem::take(&mut self.accounts[route]);
        starts.iter().for_each(|&it| drop(self.follow(route, it)));
        self.accounts[route] = account;
        let mut trace = self.trace.take().unwrap_or_default();
        trace.left.values_mut().chain(trace.compared.values_mut()).for_each(drop_repeats);
        trace
    }

    /// What a route gives for one instance.
    pub(super) fn follow(&mut self, id: RouteId, start: Instance) -> Vec<Value> {
        let route = &self.plan.routes[id];
        let outer = (self.steps, self.stop);
        (self.steps, self.stop) = self.accounts[id];
        let mut values = self.run_from(&route.ops, &Value::Instance(start));
        flatten(&mut values);
        let has_arrived = !values.is_empty();
        values = self.run(route.assertion.as_slice(), values);
        self.accounts[id] = (self.steps, self.stop);
        (self.steps, self.stop) = outer;
        if self.trace.is_none() && (!values.is_empty() || has_arrived && route.is_extended) {
            self.fruitful[id].push(start);
        }
        values
    }

    pub(super) fn is_spent(&mut self) -> bool {
        if self.steps > self.budget {
            self.stop = Some(Stop::Steps(self.budget));
        }
        self.steps > self.budget
    }

    fn run_from(&mut self, ops: &[Op], from: &Value) -> Vec<Value> {
        self.after_filters(ops, from).map_or_else(Vec::new, |it| self.run(it, vec![from.clone()]))
    }

    /// The ops that are left after the first ones that only keep or drop an instance, or `None` if
    /// one drops it. Most runs end there, and so need no list of values.
    fn after_filters<'o>(&mut self, mut ops: &'o [Op], from: &Value) -> Option<&'o [Op]> {
        while let [op, rest @ ..] = ops
            && matches!(from, Value::Instance(_))
            && self.trace.is_none()
            && self.steps < self.budget
            && let Some(is_kept) = self.keeps(op, from)
        {
            self.steps += 1;
            ops = is_kept.then_some(rest)?;
        }
        Some(ops)
    }

    /// Whether a filter lets a value pass. `None` for any other op.
    fn keeps(&mut self, op: &Op, value: &Value) -> Option<bool> {
        Some(match &op.action {
            Action::Keep(_, named) => is_any_of(self.population, value, named),
            Action::Test(left, relation, right) => {
                self.test(op.id, value, (left, *relation, right))
            }
            Action::Having(inside) => self.reaches(inside, value),
            Action::Lacking(inside) => !self.reaches(inside, value),
            _ => return None,
        })
    }

    pub(super) fn run(&mut self, ops: &[Op], mut values: Vec<Value>) -> Vec<Value> {
        let mut beyond = Vec::new();
        for (at, op) in ops.iter().enumerate() {
            self.steps += values.len() as u64;
            if values.is_empty() || self.is_spent() {
                values.clear();
                break;
            }
            if self.trace.is_none() && at + 1 < ops.len() {
                self.pass_hubs(&ops[at..], &mut values, &mut beyond);
            }
            values = self.apply(op, values);
            if let Some(trace) = &mut self.trace {
                trace.left.entry(op.id).or_default().extend_from_slice(&values);
            }
        }
        if !beyond.is_empty() {
            values.append(&mut beyond);
            drop_repeats(&mut values);
        }
        values
    }

    /// Takes the hubs out of `values`, and adds what `ops` reach from them to `beyond`.
    fn pass_hubs(&mut self, ops: &[Op], values: &mut Vec<Value>, beyond: &mut Vec<Value>) {
        if !matches!(ops[0].action, Action::Backward(_)) {
            return;
        }
        let population = self.population;
        let is_hub =
            |it: &mut Value| it.as_instance().is_some_and(|it| population.usages(it).len() > HUB);
        for hub in values.extract_if(.., is_hub).filter_map(|it| it.as_instance()) {
            let key = (ops[0].id, hub);
            if !self.beyond_hubs.contains_key(&key) {
                let users = self.apply(&ops[0], vec![Value::Instance(hub)]);
                let reached = with_stack(|| self.run(&ops[1..], users));
                self.beyond_hubs.insert(key, reached);
            }
            self.steps += self.beyond_hubs[&key].len() as u64;
            beyond.extend_from_slice(&self.beyond_hubs[&key]);
        }
    }

    fn reaches(&mut self, ops: &[Op], from: &Value) -> bool {
        let remembered = from.as_instance().zip(ops.first()).filter(|_| self.trace.is_none());
        let hub = remembered.filter(|it| self.population.usages(it.0).len() > HUB);
        let key = hub.map(|(instance, first)| (first.id, instance));
        if let Some(known) = key.and_then(|it| self.conditions.get(&it)) {
            return *known;
        }
        let holds = self
            .after_filters(ops, from)
            .is_some_and(|rest| rest.is_empty() || !self.run(rest, vec![from.clone()]).is_empty());
        self.conditions.extend(key.map(|it| (it, holds)));
        holds
    }

    fn apply(&mut self, op: &Op, mut values: Vec<Value>) -> Vec<Value> {
        let population = self.population;
        match &op.action {
            Action::Keep(_, named) => {
                let is_named = |value: &Value| is_any_of(population, value, named);
                open(&mut values, &is_named);
                values.retain(is_named);
            }
            Action::Meet(_, entities) => {
                flatten(&mut values);
                let mut meets = |it| entities.iter().any(|&entity| self.is_member(entity, it));
                values.retain(|value| value.as_instance().is_none_or(&mut meets));
            }
            Action::Test(..) | Action::Having(_) | Action::Lacking(_) => {
                values.retain(|it| self.keeps(op, it) == Some(true));
            }
            Action::Repeat(inside) => return self.repeat(inside, values),
            Action::Forward(reach) => {
                return self.spread(&values, |this, it, out| this.forward(reach, it, out));
            }
            Action::Backward(reach) => {
                return self.spread(&values, |this, it, out| this.backward(reach, it, out));
            }
            Action::AnyOf(branches) | Action::AllOf(branches) => {
                let needs_all = matches!(op.action, Action::AllOf(_));
                return self.spread(&values, |this, it, out| {
                    out.append(&mut this.branches(branches, needs_all, it));
                });
            }
        }
        values
    }

    /// What `step` gives for each value. Ways that meet count once; a list keeps its own repeats.
    fn spread(
        &mut self,
        values: &[Value],
        mut step: impl FnMut(&mut Self, &Value, &mut Vec<Value>),
    ) -> Vec<Value> {
        let (mut out, mut owners) = (Vec::new(), FxHashMap::default());
        if let [only] = values {
            step(self, only, &mut out);
            return out;
        }
        let (mut reached, mut sources) = (Vec::new(), FxHashMap::default());
        for value in values {
            // A value that the list before had twice leads on twice.
            let count = sources.len();
            let source = *sources.entry(Identity(value.clone())).or_insert(count);
            step(self, value, &mut reached);
            self.steps += reached.len() as u64;
            if self.is_spent() {
                return Vec::new();
            }
            let is_own =
                |it: &Value| *owners.entry(Identity(it.clone())).or_insert(source) == source;
            out.extend(reached.drain(..).filter(is_own));
        }
        out
    }

    fn branches(&mut self, branches: &[Vec<Op>], needs_all: bool, from: &Value) -> Vec<Value> {
        let mut united = Vec::new();
        for branch in branches {
            let reached = self.run_from(branch, from);
            if needs_all && reached.is_empty() {
                return reached;
            }
            unite(&mut united, reached);
        }
        united
    }

    fn repeat(&mut self, inside: &[Op], mut fresh: Vec<Value>) -> Vec<Value> {
        let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
        while !fresh.is_empty() {
            fresh.retain(|it| seen.insert(Identity(it.clone())));
            all.extend_from_slice(&fresh);
            fresh = self.run(inside, fresh);
        }
        all
    }
}
