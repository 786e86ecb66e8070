//! Union, difference, intersection and membership, all by identity.

use std::sync::Arc;

use super::{Evaluated, Evaluator};
use crate::model::{CollectionKind, Operator};
use crate::value::Identity;
use crate::{Collection, Logical, Value};

impl Evaluator<'_> {
    /// At least one operand is an aggregate.
    pub(super) fn aggregate_operator(
        &mut self,
        operator: Operator,
        a: Value,
        b: Value,
    ) -> Evaluated {
        if !a.exists() || !b.exists() {
            return Ok(Value::Indeterminate);
        } else if operator == Operator::Add {
            return self.union(a, b);
        }
        match (operator, a.as_collection(), b.as_collection()) {
            (Operator::Multiply, Some(a), Some(b)) => self.intersection(a, b),
            (Operator::Subtract, Some(a), Some(removed)) if !is_element_of(removed, a) => {
                self.difference(a, removed)
            }
            (Operator::Subtract, Some(a), _) => {
                self.difference(a, &Collection::new(a.kind, vec![b.clone()]))
            }
            _ => Ok(Value::Indeterminate),
        }
    }

    /// In place, if nothing else holds the aggregate.
    fn union(&mut self, a: Value, b: Value) -> Evaluated {
        let (mut target, added, is_in_front) = match (a, b) {
            (Value::Aggregate(target, _), added) => (target, added, false),
            (added, Value::Aggregate(target, _)) => (target, added, true),
            _ => return Ok(Value::Indeterminate),
        };
        if is_in_front || Arc::strong_count(&target) > 1 {
            self.charge(target.items().len() / 2)?;
        }
        let collection = Arc::make_mut(&mut target);
        collection.bounds = (None, None);
        match added.as_collection() {
            Some(added) if !is_element_of(added, collection) => {
                if collection.kind == CollectionKind::Any && added.kind != CollectionKind::Array {
                    collection.become_kind(added.kind);
                }
                added.items().iter().try_for_each(|item| self.nest(item, 1))?;
                self.charge(added.items().len())?;
                added.items().iter().for_each(|item| collection.add(item.clone()));
            }
            _ => {
                self.nest(&added, 1)?;
                if is_in_front && !collection.kind.is_unordered() {
                    collection.items_mut().insert(0, added);
                } else {
                    collection.add(added);
                }
            }
        }
        self.check_size(target.items().len())?;
        Ok(Value::Aggregate(target, None))
    }

    fn intersection(&mut self, a: &Collection, b: &Collection) -> Evaluated {
        let kind = intersection_kind(a.kind, b.kind);
        if kind == CollectionKind::Set || a.items().len().min(b.items().len()) <= 1 {
            let (few, many) = if a.items().len() <= b.items().len() { (a, b) } else { (b, a) };
            self.charge(few.items().len())?;
            let mut common = Collection::new(kind, Vec::new());
            let found = few.items().iter().filter(|item| item.exists() && many.contains(item));
            found.for_each(|item| common.add(item.clone()));
            return Ok(common.into());
        }
        self.charge(a.items().len() + b.items().len())?;
        Ok(Collection::new(kind, paired(a, b, true)).into())
    }

    fn difference(&mut self, a: &Collection, removed: &Collection) -> Evaluated {
        self.charge(a.items().len() + removed.items().len())?;
        let items = match a.kind {
            CollectionKind::Set => {
                a.items().iter().filter(|it| !removed.contains(it)).cloned().collect()
            }
            _ => paired(a, removed, false),
        };
        Ok(Collection::new(a.kind, items).into())
    }

    pub(super) fn is_in(&mut self, item: &Value, aggregate: &Value) -> Evaluated<Logical> {
        let Some(collection) = aggregate.as_collection().filter(|_| item.exists()) else {
            return Ok(Logical::Unknown);
        };
        self.nest(item, 0)?;
        Ok(if collection.contains(item) {
            Logical::True
        } else if collection.has_gaps() {
            Logical::Unknown
        } else {
            Logical::False
        })
    }
}

pub(super) fn intersection_kind(a: CollectionKind, b: CollectionKind) -> CollectionKind {
    if a == CollectionKind::Set || b == CollectionKind::Set {
        CollectionKind::Set
    } else {
        CollectionKind::Bag
    }
}

/// The elements of `a` that pair off with one of `b`, or else those that do not.
fn paired(a: &Collection, b: &Collection, wanted: bool) -> Vec<Value> {
    let mut left = b.counts();
    let mut pairs = |item: &Value| {
        let count = left.get_mut(&Identity(item.clone())).filter(|count| **count > 0);
        count.map(|count| *count -= 1).is_some()
    };
    a.items().iter().filter(|item| pairs(item) == wanted).cloned().collect()
}

/// Whether `operand` is one element for an aggregate of aggregates, rather than many.
fn is_element_of(operand: &Collection, aggregate: &Collection) -> bool {
    fn levels(collection: &Collection) -> usize {
        1 + collection.items().first().and_then(Value::as_collection).map_or(0, levels)
    }
    !operand.items().is_empty() && levels(operand) < levels(aggregate)
}
