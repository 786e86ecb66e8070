//! The instances of each ARM entity, and the values of their attributes.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::access::flatten;
use super::run::{drop_repeats, unite};
use super::{Action, ArmAttribute, ArmId, Mapper, Multiplicity, Op, RouteId};
use crate::model::{Named, Table, with_stack};
use crate::value::Identity;
use crate::{Instance, Stop, Value};

#[derive(Debug)]
pub struct ArmObject {
    pub entity: ArmId,
    pub instance: Instance,
    /// It is known only by having a value for one of the attributes.
    pub is_inferred: bool,
    /// One list for each attribute of the entity.
    pub values: Vec<Vec<Value>>,
}

/// A sign that the mapping or the file is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Irregularity {
    /// Places in [`Mapped::objects`] and among the entity's attributes.
    pub object: usize,
    pub attribute: usize,
    /// How many values it has: none though it is mandatory, or several though it is single.
    pub count: usize,
}

#[derive(Debug)]
pub struct Mapped {
    /// In the order of the file, then of the plan.
    pub objects: Vec<ArmObject>,
    pub irregularities: Vec<Irregularity>,
    /// For each route, the instances for which it gave something, in the order of the file.
    pub fruitful: Table<RouteId, Vec<Instance>>,
    /// The routes that could not be run to the end for some instance.
    pub stopped: Vec<(RouteId, Stop)>,
}

impl Mapper<'_> {
    /// One round over every entity. True if mappings that refer to each other need another.
    pub(super) fn find_members(&mut self) -> bool {
        let count = |this: &Self| {
            this.members.iter().map(|it| it.1.instances.count_ones(..)).sum::<usize>()
        };
        let before = count(self);
        self.is_circular = false;
        for membership in self.members.rows_mut() {
            (membership.is_begun, membership.is_done) = (false, false);
        }
        self.plan.entities.iter().for_each(|(id, _)| self.settle(id));
        self.is_circular && count(self) > before
    }

    fn settle(&mut self, entity: ArmId) {
        if std::mem::replace(&mut self.members[entity].is_begun, true) {
            self.is_circular |= !self.members[entity].is_done;
            return;
        }
        let mut instances = FixedBitSet::clone(&self.members[entity].instances);
        for &route in &self.plan.entities[entity].routes {
            for candidate in with_stack(|| self.candidates(&self.plan.routes[route].ops)) {
                if !with_stack(|| self.follow(route, candidate)).is_empty() {
                    instances.grow_and_insert(candidate.index());
                }
            }
        }
        self.members[entity].instances = Rc::new(instances);
        self.members[entity].is_done = true;
    }

    pub fn is_member(&mut self, entity: ArmId, instance: Instance) -> bool {
        self.settle(entity);
        self.members[entity].instances.contains(instance.index())
    }

    fn members_of(&mut self, entity: ArmId) -> Vec<Instance> {
        self.settle(entity);
        self.members[entity].instances.ones().map(|it| Instance(it as u32)).collect()
    }

    /// Every instance that can get past the first of `ops`, and perhaps more.
    fn candidates(&mut self, ops: &[Op]) -> Vec<Instance> {
        let population = self.population;
        let mut all = Vec::new();
        match ops.first().map(|it| &it.action) {
            Some(Action::Keep(_, named)) => {
                for &it in named {
                    match it {
                        Named::Entity(entity) => all.extend(population.extent(entity)),
                        Named::Type(_) => {
                            let instances = population.exchange().instances();
                            all.extend(
                                instances.filter(|&i| population.is_a(&Value::Instance(i), it)),
                            );
                        }
                    }
                }
            }
            Some(Action::Meet(_, entities)) => {
                entities.iter().for_each(|&it| all.extend(self.members_of(it)));
            }
            Some(first @ (Action::Having(_) | Action::AnyOf(_) | Action::AllOf(_))) => {
                first.inner().iter().for_each(|it| all.extend(self.candidates(it)));
            }
            _ => all.extend(population.exchange().instances()),
        }
        all.sort();
        all.dedup();
        all
    }

    /// The instances that a route is run from.
    pub fn starts(&mut self, route: RouteId) -> Vec<Instance> {
        let (plan, mut all) = (self.plan, Vec::new());
        for (id, entity) in plan.entities.iter() {
            let mut supplies = entity.attributes.iter().flat_map(|it| &it.supplies);
            let is_supplied = supplies.any(|it| it.route == route);
            if entity.routes.contains(&route) || is_supplied && entity.is_inferred {
                all.extend(self.candidates(&plan.routes[route].ops));
            } else if is_supplied {
                all.extend(self.members_of(id));
            }
        }
        all.sort();
        all.dedup();
        all
    }

    pub fn map(&mut self) -> Mapped {
        let (plan, mut objects) = (self.plan, Vec::new());
        for (id, entity) in plan.entities.iter().filter(|it| it.1.is_listed) {
            let mut instances = self.members_of(id);
            let supplies = entity.attributes.iter().flat_map(|it| &it.supplies);
            for supply in supplies.filter(|_| entity.is_inferred) {
                instances.extend(self.candidates(&plan.routes[supply.route].ops));
            }
            instances.sort();
            instances.dedup();
            objects.extend(instances.into_iter().filter_map(|it| self.object(id, it)));
        }
        objects.sort_by_key(|it| it.instance);
        let mut fruitful = self.fruitful.clone();
        for instances in fruitful.rows_mut() {
            instances.sort();
            instances.dedup();
        }
        let stopped = self.accounts.iter().filter_map(|(id, it)| Some((id, it.1?))).collect();
        Mapped { irregularities: self.irregularities(&objects), objects, fruitful, stopped }
    }

    /// `None` if the instance is not one of the entity.
    pub fn object(&mut self, id: ArmId, instance: Instance) -> Option<ArmObject> {
        let (entity, is_inferred) = (&self.plan.entities[id], !self.is_member(id, instance));
        if is_inferred && !entity.is_inferred {
            return None;
        }
        let values: Vec<_> = entity.attributes.iter().map(|it| self.values(it, instance)).collect();
        let is_one = !is_inferred || values.iter().any(|it| !it.is_empty());
        is_one.then_some(ArmObject { entity: id, instance, is_inferred, values })
    }

    fn values(&mut self, attribute: &ArmAttribute, of: Instance) -> Vec<Value> {
        let (mut values, mut givers) = (Vec::new(), Vec::new());
        for supply in &attribute.supplies {
            if supply.only_for.is_none_or(|it| self.is_member(it, of)) {
                let reached = self.follow(supply.route, of);
                givers.extend((!reached.is_empty()).then_some(supply.route));
                unite(&mut values, reached);
            }
        }
        match (attribute.multiplicity, &givers[..]) {
            (Multiplicity::Sequence, [first, _, ..]) => self.restore_order(*first, of, &mut values),
            (Multiplicity::Sequence, _) => {}
            _ => drop_repeats(&mut values),
        }
        values
    }

    /// One list's members may come by several entries, one for each type. Its own order is that
    /// after the last attribute of any of them.
    fn restore_order(&mut self, route: RouteId, of: Instance, values: &mut Vec<Value>) {
        let ops = &self.plan.routes[route].ops;
        let Some(last) = ops.iter().rposition(|it| matches!(it.action, Action::Forward(_))) else {
            return;
        };
        self.steps = 0;
        let mut listed = self.run(&ops[..=last], vec![Value::Instance(of)]);
        flatten(&mut listed);
        let kept: FxHashSet<_> = values.iter().cloned().map(Identity).collect();
        listed.retain(|it| kept.contains(&Identity(it.clone())));
        unite(&mut listed, std::mem::take(values));
        *values = listed;
    }

    fn irregularities(&self, objects: &[ArmObject]) -> Vec<Irregularity> {
        let mut found = Vec::new();
        for (object, it) in objects.iter().enumerate() {
            let attributes = self.plan.entities[it.entity].attributes.iter().zip(&it.values);
            for (attribute, (planned, values)) in attributes.enumerate() {
                let is_whole =
                    planned.supplies.iter().all(|it| self.accounts[it.route].1.is_none());
                let count = values.len();
                if count == 0 && planned.is_required && is_whole && !it.is_inferred
                    || count > 1 && planned.multiplicity == Multiplicity::One
                {
                    found.push(Irregularity { object, attribute, count });
                }
            }
        }
        found
    }
}
