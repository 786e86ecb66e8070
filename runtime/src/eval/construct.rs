//! Entity constructors and `||`. What they make is not in the population.

use std::sync::Arc;

use super::{Evaluated, Evaluator, Stop};
use crate::Value;
use crate::model::{EntityId, Expr, Shape};
use crate::value::Constructed;

impl<'a> Evaluator<'a> {
    fn blank(&mut self, entities: &[EntityId]) -> Constructed {
        let shape: Arc<Shape> = self.shapes.get(entities).cloned().unwrap_or_else(|| {
            let shape = self.population.constructed_shape(entities);
            self.shapes.insert(entities.to_vec(), shape.clone());
            shape
        });
        self.serial += 1;
        let values = vec![Value::Indeterminate; shape.slots.len()];
        Constructed { serial: self.serial, shape, values }
    }

    /// The arguments are the entity's own attributes, or all that it has.
    #[inline(never)]
    pub(super) fn construct(&mut self, entity: EntityId, arguments: &'a [Expr]) -> Evaluated {
        let mut made = self.blank(&[entity]);
        // Its own come last.
        let first = made.values.len().checked_sub(arguments.len()).ok_or(Stop::FaultySchema)?;
        for (index, argument) in arguments.iter().enumerate() {
            let value = self.value(argument)?;
            self.nest(&value, 1)?;
            made.values[first + index] = value;
        }
        let shape = made.shape.clone();
        for (index, slot) in shape.slots.iter().enumerate().skip(first) {
            // A bound may depend on the other attributes.
            let is_aggregate = made.values[index].as_collection().is_some();
            let ty = &self.model.attributes[slot.attribute()].ty;
            let needs_owner = is_aggregate && self.has_computed_bounds(ty);
            let owner = needs_owner.then(|| Value::Constructed(made.clone().into()));
            self.conform_for(&mut made.values[index], ty, &owner.unwrap_or_default())?;
        }
        Ok(Value::Constructed(made.into()))
    }

    #[inline(never)]
    pub(super) fn combine(&mut self, left: &'a Expr, right: &'a Expr) -> Evaluated {
        let mut operand = |expr: &'a Expr| match (self.value(expr)?, expr) {
            (value, Expr::Group(_, entity)) => self.partial(&value, Some(*entity)),
            (value @ Value::Constructed(_), _) => Ok(value),
            (value, _) => self.partial(&value, None),
        };
        let (Value::Constructed(a), Value::Constructed(b)) = (operand(left)?, operand(right)?)
        else {
            return Ok(Value::Indeterminate);
        };
        let mut made = self.blank(&[&a.shape.entities[..], &b.shape.entities].concat());
        self.charge(made.shape.entities.len())?;
        for part in [a, b] {
            for (slot, value) in part.shape.slots.iter().zip(&part.values) {
                if let Some(index) = made.shape.slot_of(slot.original).filter(|_| value.exists()) {
                    made.values[index] = value.clone();
                }
            }
        }
        Ok(Value::Constructed(made.into()))
    }

    /// A constructed copy of `of`, with the attributes that `only` declares, or with all.
    pub(super) fn partial(&mut self, of: &Value, only: Option<EntityId>) -> Evaluated {
        let Some(shape) = self.population.shape_of(of) else { return Ok(Value::Indeterminate) };
        let mut made = self.blank(only.as_ref().map_or(&shape.entities, std::slice::from_ref));
        for (index, slot) in shape.slots.iter().enumerate() {
            let owner = self.model.attributes[slot.original].owner;
            let own =
                made.shape.slot_of(slot.original).filter(|_| only.is_none_or(|it| it == owner));
            if let Some(own) = own {
                made.values[own] = self.slot(of, index as u32)?;
            }
        }
        Ok(Value::Constructed(made.into()))
    }
}
