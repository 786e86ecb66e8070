//! One attribute, followed forwards or backwards, or compared.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Comparand, Mapper, OpId, Pick, Reach, Relation};
use crate::model::{AttributeId, EntityId};
use crate::value::Identity;
use crate::{Instance, Value};

/// Who has each value in one attribute. Unlike the population's reverse index, it covers derived
/// attributes, places in a list, and values that are no instances.
pub(super) type Holders = FxHashMap<Identity, Vec<Instance>>;
pub(super) type HoldersKey = (EntityId, AttributeId, Vec<Pick>);

/// An aggregate stands for its members, unless it has a type by which a later step may name it.
fn pick(value: Value, picks: &[Pick], out: &mut Vec<Value>) {
    let Value::Aggregate(collection, defined) = &value else {
        return out.extend(value.exists().then_some(value));
    };
    let rest = picks.get(1..).unwrap_or_default();
    match picks.first() {
        None if defined.is_some() => out.push(value),
        Some(&Pick::At(index)) if !collection.kind().is_unordered() => {
            let member = collection.position(index).and_then(|at| collection.items().get(at));
            member.into_iter().for_each(|it| pick(it.clone(), rest, out));
        }
        _ => collection.items().iter().for_each(|it| pick(it.clone(), rest, out)),
    }
}

/// Replaces each aggregate by its members, at any depth, unless it is one to keep.
pub(super) fn open(values: &mut Vec<Value>, keeps: &impl Fn(&Value) -> bool) {
    let is_closed = |it: &Value| it.as_collection().is_some() && !keeps(it);
    while values.iter().any(is_closed) {
        for value in std::mem::take(values) {
            match is_closed(&value) {
                true => values.extend(value.contents().iter().filter(|it| it.exists()).cloned()),
                false => values.push(value),
            }
        }
    }
}

pub(super) fn flatten(values: &mut Vec<Value>) {
    open(values, &|_| false);
}

/// `value`, and the members of it at any depth.
fn and_members(value: &Value, visit: &mut impl FnMut(&Value)) {
    visit(value);
    value.as_collection().iter().flat_map(|it| it.items()).for_each(|it| and_members(it, visit));
}

fn order(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::String(a, _), Value::String(b, _)) => Some(a.cmp(b)),
        (Value::Logical(a, _), Value::Logical(b, _)) => Some(a.cmp(b)),
        _ => a.as_real()?.partial_cmp(&b.as_real()?),
    }
}

impl Mapper<'_> {
    fn attribute(&mut self, of: Instance, attribute: AttributeId) -> Value {
        let value = self.evaluator.attribute(of, attribute);
        value.unwrap_or_else(|stop| {
            self.stop.get_or_insert(stop);
            Value::Indeterminate
        })
    }

    pub(super) fn forward(&mut self, reach: &Reach, from: &Value, out: &mut Vec<Value>) {
        let value = match (reach.attribute_name, from.as_instance().zip(reach.attribute)) {
            (None, _) => from.clone(),
            (_, Some((instance, attribute))) => self.attribute(instance, attribute),
            (_, None) => return,
        };
        pick(value, &reach.picks, out);
    }

    pub(super) fn backward(&mut self, reach: &Reach, to: &Value, out: &mut Vec<Value>) {
        let Some((entity, attribute)) = reach.entity().zip(reach.attribute) else {
            return self.aggregates_holding(reach, to, out);
        };
        let key = (entity, attribute, reach.picks.clone());
        let holders = match self.holders.get(&key) {
            Some(known) => known.clone(),
            None => {
                let found = Rc::new(self.index(reach, entity));
                self.holders.entry(key).or_insert(found).clone()
            }
        };
        let found = holders.get(&Identity(to.clone()));
        out.extend(found.into_iter().flatten().map(|&it| Value::Instance(it)));
    }

    fn index(&mut self, reach: &Reach, entity: EntityId) -> Holders {
        let (mut holders, mut held) = (Holders::default(), Vec::new());
        for holder in self.population.extent(entity) {
            self.forward(reach, &Value::Instance(holder), &mut held);
            for value in held.drain(..) {
                and_members(&value, &mut |it| {
                    let known = holders.entry(Identity(it.clone())).or_default();
                    known.extend((known.last() != Some(&holder)).then_some(holder));
                });
            }
        }
        holders
    }

    /// `member <- aggregate_type[i]`: the values of that type, in any record, that hold it.
    fn aggregates_holding(&mut self, reach: &Reach, member: &Value, out: &mut Vec<Value>) {
        let population = self.population;
        let ty = reach.owner.filter(|_| reach.attribute_name.is_none());
        let Some((ty, instance)) = ty.zip(member.as_instance()) else { return };
        for usage in population.usages(instance) {
            let Some(attribute) = usage.attribute() else { continue };
            and_members(&self.attribute(usage.user, attribute), &mut |it| {
                self.steps += 1;
                if it.as_collection().is_some() && population.is_a(it, ty) {
                    let mut held = Vec::new();
                    pick(it.clone(), &reach.picks, &mut held);
                    flatten(&mut held);
                    out.extend(held.iter().any(|it| it.is_same(member)).then(|| it.clone()));
                }
            });
        }
    }

    /// Whether some value on the left stands so to some value on the right. `?` stands to none.
    pub(super) fn test(
        &mut self,
        op: OpId,
        of: &Value,
        (left, relation, right): (&Reach, Relation, &Comparand),
    ) -> bool {
        let (mut lefts, mut found) = (Vec::new(), Vec::new());
        self.forward(left, of, &mut lefts);
        flatten(&mut lefts);
        if let Some(trace) = &mut self.trace {
            trace.compared.entry(op).or_default().extend_from_slice(&lefts);
        }
        match right {
            Comparand::Literal(..) => {}
            Comparand::Item(name) => match self.population.model().words.find(name) {
                Some(word) => found.push(Value::Item(word, None)),
                None => return relation == Relation::NotEqual && !lefts.is_empty(),
            },
            Comparand::Constant(_, id) => {
                found.extend(id.and_then(|it| self.evaluator.constant(it).ok()))
            }
            Comparand::Attribute(other) => self.forward(other, of, &mut found),
        }
        flatten(&mut found);
        let rights =
            if let Comparand::Literal(_, it) = right { std::slice::from_ref(it) } else { &found };
        self.steps += (lefts.len() * rights.len()) as u64;
        let holds = |a: &Value, b: &Value| match relation {
            Relation::Equal => a.is_same(b),
            Relation::NotEqual => !a.is_same(b),
            Relation::Less => order(a, b).is_some_and(Ordering::is_lt),
            Relation::AtMost => order(a, b).is_some_and(Ordering::is_le),
            Relation::Greater => order(a, b).is_some_and(Ordering::is_gt),
            Relation::AtLeast => order(a, b).is_some_and(Ordering::is_ge),
        };
        !self.is_spent() && lefts.iter().any(|a| rights.iter().any(|b| holds(a, b)))
    }
}
