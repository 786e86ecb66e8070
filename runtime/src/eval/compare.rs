//! Value comparison, which goes into instances, and ordering.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Evaluated, Evaluator};
use crate::model::{AttributeKind, Definition};
use crate::{Collection, Instance, Logical, Value};

/// Pairs being compared are taken to be equal, which ends the comparison of cycles.
type Compared = FxHashMap<(Instance, Instance), Logical>;

impl Evaluator<'_> {
    pub(super) fn same(&mut self, a: &Value, b: &Value) -> Evaluated<Logical> {
        self.nest(a, 0)?;
        let is_whole = |value: &Value| {
            value.exists() && !value.as_collection().is_some_and(Collection::has_gaps)
        };
        Ok(if is_whole(a) && is_whole(b) { a.is_same(b).into() } else { Logical::Unknown })
    }

    #[inline]
    pub(super) fn equal(&mut self, a: &Value, b: &Value) -> Evaluated<Logical> {
        match (a, b) {
            (Value::Indeterminate, _) | (_, Value::Indeterminate) => Ok(Logical::Unknown),
            (Value::Instance(_) | Value::Constructed(_) | Value::Aggregate(..), _) => {
                self.equal_in_depth(a, b, &mut Compared::default())
            }
            _ => Ok(a.is_same(b).into()),
        }
    }

    fn equal_in_depth(&mut self, a: &Value, b: &Value, seen: &mut Compared) -> Evaluated<Logical> {
        self.nested(|this| match (a, b) {
            // An optional value that both leave out is no difference.
            (Value::Indeterminate, Value::Indeterminate) => Ok(Logical::True),
            (Value::Indeterminate, _) | (_, Value::Indeterminate) => Ok(Logical::Unknown),
            (Value::Aggregate(a, _), Value::Aggregate(b, _)) => this.equal_aggregates(a, b, seen),
            (Value::Instance(x), Value::Instance(y)) => {
                if let Some(known) = seen.get(&(*x, *y)).or((x == y).then_some(&Logical::True)) {
                    return Ok(*known);
                }
                seen.insert((*x, *y), Logical::True);
                let result = this.equal_entities(a, b, seen)?;
                seen.insert((*x, *y), result);
                Ok(result)
            }
            _ if a.is_entity() && b.is_entity() => this.equal_entities(a, b, seen),
            _ => Ok(a.is_same(b).into()),
        })
    }

    fn equal_entities(&mut self, a: &Value, b: &Value, seen: &mut Compared) -> Evaluated<Logical> {
        let population = self.population;
        let (Some(one), Some(other)) = (population.shape_of(a), population.shape_of(b)) else {
            return Ok(Logical::Unknown);
        };
        if !one.has_same_entities(other) {
            return Ok(Logical::False);
        }
        let mut result = Logical::True;
        for (index, slot) in one.slots.iter().enumerate().filter(|(_, slot)| !slot.is_derived) {
            let Some(counterpart) = other.slot_of(slot.original) else { continue };
            let (x, y) = (self.slot(a, index as u32)?, self.slot(b, counterpart as u32)?);
            result = result.min(self.equal_in_depth(&x, &y, seen)?);
            if result == Logical::False {
                break;
            }
        }
        Ok(result)
    }

    fn equal_aggregates(
        &mut self,
        a: &Collection,
        b: &Collection,
        seen: &mut Compared,
    ) -> Evaluated<Logical> {
        if a.items().len() != b.items().len() {
            return Ok(Logical::False);
        }
        let mut result = Logical::True;
        if !a.kind.is_unordered() && !b.kind.is_unordered() {
            for (x, y) in a.items().iter().zip(b.items()) {
                result = result.min(self.equal_in_depth(x, y, seen)?);
                if result == Logical::False {
                    break;
                }
            }
            return Ok(result);
        }
        self.charge(a.items().len())?;
        if a.is_within(b) {
            return Ok(Logical::True);
        }
        let mut unpaired: Vec<&Value> = b.items().iter().collect();
        for x in a.items() {
            let mut best = (Logical::False, 0);
            for (index, y) in unpaired.iter().enumerate() {
                best = best.max((self.equal_in_depth(x, y, seen)?, index));
                if best.0 == Logical::True {
                    break;
                }
            }
            result = result.min(best.0);
            if result == Logical::False {
                break;
            }
            unpaired.swap_remove(best.1);
        }
        Ok(result)
    }

    /// Where two values have different fingerprints, `=` is FALSE. `None` if a part of it is `?`.
    pub(super) fn fingerprint(&mut self, value: &Value, levels: u32) -> Evaluated<Option<u64>> {
        self.charge(1)?;
        let mut sum = 0u64;
        let mut add = |part: Option<u64>, place: usize| {
            part.map(|part| sum = sum.wrapping_add(FxBuildHasher.hash_one((part, place)))).is_some()
        };
        match value {
            Value::Indeterminate => return Ok(None),
            Value::Aggregate(collection, _) => {
                for item in collection.items() {
                    if !add(self.fingerprint(item, levels)?, 0) {
                        return Ok(None);
                    }
                }
            }
            Value::Instance(_) | Value::Constructed(_) => {
                let slots = self.population.shape_of(value).filter(|_| levels > 0);
                for (index, slot) in slots.iter().flat_map(|shape| &shape.slots).enumerate() {
                    let kind = &self.model.attributes[slot.original].kind;
                    if !slot.is_derived
                        && matches!(kind, AttributeKind::Explicit { is_optional: false })
                    {
                        let part = self.slot(value, index as u32)?;
                        let place = crate::model::TableId::index(slot.original);
                        if !add(self.fingerprint(&part, levels - 1)?, place) {
                            return Ok(None);
                        }
                    }
                }
            }
            _ => return Ok(Some(value.identity_hash())),
        }
        Ok(Some(sum))
    }

    /// `<` if `is_strict`, or else `<=`, which on aggregates means a subset.
    pub(super) fn precedes(&mut self, a: &Value, b: &Value, is_strict: bool) -> Evaluated<Logical> {
        let order = match (a, b) {
            (Value::Integer(a, _), Value::Integer(b, _)) => Some(a.cmp(b)),
            (Value::String(a, _), Value::String(b, _)) => Some(a.cmp(b)),
            (Value::Binary(a, _), Value::Binary(b, _)) => Some(a.cmp(b)),
            (Value::Logical(a, _), Value::Logical(b, _)) => Some(a.cmp(b)),
            (Value::Item(a, one), Value::Item(b, other)) => {
                [one, other].into_iter().flatten().find_map(|&defined| {
                    let Definition::Enumeration(items) = self.model.definition(defined) else {
                        return None;
                    };
                    let position = |item| items.iter().position(|it| it == item);
                    Some(position(a)?.cmp(&position(b)?))
                })
            }
            (Value::Aggregate(a, _), Value::Aggregate(b, _)) if !is_strict => {
                self.charge(a.items().len() + b.items().len())?;
                return Ok(a.is_within(b).into());
            }
            _ => a.as_real().zip(b.as_real()).and_then(|(a, b)| a.partial_cmp(&b)),
        };
        let holds = |order| order == Ordering::Less || order == Ordering::Equal && !is_strict;
        Ok(order.map_or(Logical::Unknown, |order| holds(order).into()))
    }

    pub(super) fn value_in(&mut self, items: &[Value], value: &Value) -> Evaluated<Logical> {
        let mut found = Logical::False;
        for item in items {
            self.charge(1)?;
            found = found.max(self.equal(item, value)?);
            if found == Logical::True {
                break;
            }
        }
        Ok(found)
    }

    pub(super) fn value_unique(&mut self, items: &[Value]) -> Evaluated<Logical> {
        let mut alike: FxHashMap<u64, Vec<Value>> = FxHashMap::default();
        let (mut partial, mut repeated) = (Vec::new(), Logical::False);
        for (index, item) in items.iter().enumerate() {
            let print = if self.model.is_optimised() { self.fingerprint(item, 2)? } else { None };
            let found = match print {
                Some(print) => {
                    let alike = alike.entry(print).or_default();
                    let found = self.value_in(alike, item)?.max(self.value_in(&partial, item)?);
                    alike.push(item.clone());
                    found
                }
                None => {
                    partial.push(item.clone());
                    self.value_in(&items[..index], item)?
                }
            };
            repeated = repeated.max(found);
            if repeated == Logical::True {
                break;
            }
        }
        Ok(!repeated)
    }
}
