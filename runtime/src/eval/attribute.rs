//! Explicit, derived and inverse attributes, and the users of an instance.

use super::join::PathStep;
use super::memo::Subject;
use super::{Evaluated, Evaluator, Stop};
use crate::exchange::Parameter;
use crate::model::{
    Access, AttributeId, AttributeKind, AttributeName, CollectionKind, EntityId, Role, Type,
};
use crate::{Instance, Value};

/// A list longer than this is kept once it has been read.
const LONG_LIST: usize = 8;

impl<'a> Evaluator<'a> {
    /// An explicit, derived or inverse attribute, by any declaration of it. `?` if `of` lacks it.
    pub fn attribute(&mut self, of: Instance, attribute: AttributeId) -> Result<Value, Stop> {
        let declared = &self.model.attributes[attribute];
        if !self.population.is_instance_of(of, self.model.attributes[declared.original].owner) {
            return Ok(Value::Indeterminate);
        }
        self.start(false);
        let name = AttributeName { name: declared.name, original: Some(declared.original) };
        self.attribute_of(&Value::Instance(of), name)
    }

    pub(super) fn attribute_of(&mut self, of: &Value, name: AttributeName) -> Evaluated {
        if let Value::Probe(path) = of {
            return self.extend_probe(*path, PathStep::Attribute(name));
        }
        match self.population.shape_of(of).and_then(|shape| shape.access(name)) {
            Some(Access::Slot(slot)) => self.slot(of, slot),
            Some(Access::Computed(attribute)) => {
                let key = self.key(Subject::Attribute(attribute), [of]);
                self.remembered(key, |this| this.computed(of, attribute))
            }
            Some(Access::Missing) => {
                self.doubts += 1;
                Ok(Value::Indeterminate)
            }
            None => Ok(Value::Indeterminate),
        }
    }

    pub(super) fn group(&mut self, of: Value, entity: EntityId) -> Evaluated {
        if let Value::Probe(path) = of {
            return self.extend_probe(path, PathStep::Group(entity));
        }
        let has_it = self.population.shape_of(&of).is_some_and(|shape| shape.has(entity));
        Ok(if has_it { of } else { Value::Indeterminate })
    }

    pub(crate) fn slot(&mut self, of: &Value, slot: u32) -> Evaluated {
        let population = self.population;
        let instance = match of {
            Value::Instance(instance) => *instance,
            _ => return Ok(of.contents().get(slot as usize).cloned().unwrap_or_default()),
        };
        let Some(shape) = population.shape(instance) else { return Ok(Value::Indeterminate) };
        self.doubts += u64::from(population.is_slot_doubtful(instance, slot));
        let attribute = shape.slots[slot as usize].attribute();
        let ty = &self.model.attributes[attribute].ty;
        let parameter = population.exchange().parameters(instance).get(slot as usize);
        if let Parameter::Reference(used) = parameter {
            return Ok(population
                .shape(used)
                .map_or(Value::Indeterminate, |_| Value::Instance(used)));
        }
        let (Parameter::List(elements) | Parameter::Typed(_, elements)) = parameter else {
            return Ok(population.read(parameter, ty, &mut |name| self.constant_named(name)));
        };
        let is_long = elements.len() > LONG_LIST
            || matches!(elements.get(0), Parameter::List(inner) if inner.len() > LONG_LIST);
        let key = is_long.then(|| self.key(Subject::Attribute(attribute), [of])).flatten();
        self.remembered(key, |this| {
            let mut value = population.read(parameter, ty, &mut |name| this.constant_named(name));
            this.nest(&value, 0)?;
            // While its own bounds are computed, the attribute is read as it is written.
            if this.has_computed_bounds(ty) && !this.bounding.contains(&(instance, slot)) {
                this.bounding.push((instance, slot));
                let conformed = this.conform_for(&mut value, ty, of);
                this.bounding.pop();
                conformed?;
            }
            Ok(value)
        })
    }

    pub(super) fn has_computed_bounds(&self, ty: &Type) -> bool {
        let Type::Aggregate(declared) = self.model.underlying(ty) else { return false };
        declared.bounds.as_ref().is_some_and(|(low, high)| low.is_computed() || high.is_computed())
            || matches!(declared.element, Type::Aggregate(_))
                && self.has_computed_bounds(&declared.element)
    }

    fn constant_named(&mut self, name: &str) -> Value {
        let mut constants = self.model.constants.iter();
        let found = constants.find(|(_, constant)| constant.name.eq_ignore_ascii_case(name));
        found.and_then(|(id, _)| self.constant(id).ok()).unwrap_or_default()
    }

    fn computed(&mut self, of: &Value, id: AttributeId) -> Evaluated {
        let attribute = &self.model.attributes[id];
        let mut value = match &attribute.kind {
            AttributeKind::Derived(formula) => self.formula(formula, of.clone())?,
            AttributeKind::Inverse { .. } => {
                let users = self.inverse_users(of, id)?;
                match &attribute.ty {
                    Type::Aggregate(declared) => self.collection(declared.kind, users),
                    _ => {
                        // Any other number is reported as a fault of the inverse.
                        self.doubts += u64::from(users.len() != 1 && of.as_instance().is_some());
                        users.into_iter().next().unwrap_or_default()
                    }
                }
            }
            _ => return Err(Stop::FaultySchema),
        };
        self.conform_for(&mut value, &attribute.ty, of)?;
        Ok(value)
    }

    /// A BAG has a user once for each time that it refers to `of`.
    pub(crate) fn inverse_users(&mut self, of: &Value, id: AttributeId) -> Evaluated<Vec<Value>> {
        let (population, inverse) = (self.population, &self.model.attributes[id]);
        let AttributeKind::Inverse { entity, attribute } = inverse.kind else {
            return Err(Stop::FaultySchema);
        };
        let users = self.users(of, Role::Attribute(entity, attribute))?;
        if !matches!(&inverse.ty, Type::Aggregate(it) if it.kind == CollectionKind::Bag) {
            return Ok(users);
        }
        let mut repeated = Vec::new();
        for user in users.iter().filter_map(Value::as_instance) {
            let slot = population.shape(user).and_then(|shape| shape.slot_of(attribute));
            let parameter = population.exchange().parameters(user).get(slot.unwrap_or(usize::MAX));
            parameter.for_each_reference(&mut |used| {
                self.steps += 1;
                repeated.extend((of.as_instance() == Some(used)).then_some(Value::Instance(user)));
            });
        }
        Ok(repeated)
    }

    pub(super) fn used_in(&mut self, used: &Value, role: Role) -> Evaluated {
        if !used.exists() {
            return Ok(Value::Indeterminate);
        }
        let bag = |this: &mut Self| {
            this.users(used, role).map(|users| this.collection(CollectionKind::Bag, users))
        };
        let is_popular = used.as_instance().is_some_and(|it| self.population.usages(it).len() > 64);
        let key = is_popular.then(|| self.key(Subject::Users(role), [used])).flatten();
        self.remembered(key, bag)
    }

    fn users(&mut self, used: &Value, role: Role) -> Evaluated<Vec<Value>> {
        let population = self.population;
        let Some(used) = used.as_instance() else { return Ok(Vec::new()) };
        let usages = population.usages(used);
        self.charge(usages.len())?;
        self.doubts += u64::from(population.exchange().lacks_records());
        let mut users = Vec::new();
        for usage in usages {
            let plays_it = match (usage.attribute(), role) {
                (None, _) => {
                    self.doubts += 1;
                    false
                }
                (Some(actual), Role::Attribute(entity, wanted)) => {
                    actual == wanted && population.is_instance_of(usage.user, entity)
                }
                _ => role == Role::Any,
            };
            users.extend(plays_it.then_some(Value::Instance(usage.user)));
        }
        Ok(users)
    }
}
