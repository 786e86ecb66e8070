//! Calls, and what a value becomes when it is given a declared type.

use std::sync::Arc;

use super::memo::Subject;
use super::statement::Flow;
use super::{Evaluated, Evaluator, Stop};
use crate::model::{AggregateType, AlgorithmId, CollectionKind, Expr, Limit, Named, Type, TypeId};
use crate::{Collection, Value};

impl<'a> Evaluator<'a> {
    /// Leaves the arguments on the stack, and gives where they start.
    pub(super) fn push_arguments(&mut self, arguments: &'a [Expr]) -> Evaluated<usize> {
        let base = self.stack.len();
        for argument in arguments {
            let value = self.value_or_probe(argument).inspect_err(|_| self.stack.truncate(base))?;
            self.stack.push(value);
        }
        Ok(base)
    }

    #[inline(never)]
    pub(super) fn call(&mut self, id: AlgorithmId, arguments: &'a [Expr]) -> Evaluated {
        let base = self.push_arguments(arguments)?;
        if let Some(parameter) = self.model.visited[id] {
            let result = self.visit(id, parameter, base);
            self.stack.truncate(base);
            return result;
        }
        let is_pure = !self.model.algorithms[id].is_nested;
        let key = is_pure.then(|| self.key(Subject::Function(id), &self.stack[base..])).flatten();
        let result = self.remembered(key, |this| this.invoke(id, base));
        self.stack.truncate(base);
        result
    }

    /// Runs an algorithm whose arguments start at `base`, and leaves its variables there.
    pub(super) fn invoke(&mut self, id: AlgorithmId, base: usize) -> Evaluated {
        let outer = self.base;
        let result = self.enter(id, base);
        if result.is_err() {
            self.stopped_in.get_or_insert(id);
        }
        self.calls.pop();
        self.base = outer;
        result
    }

    /// As [`Evaluator::invoke`], but stays among the algorithm's variables.
    pub(crate) fn enter(&mut self, id: AlgorithmId, base: usize) -> Evaluated {
        let algorithm = &self.model.algorithms[id];
        self.calls.push((id, base));
        if self.stack.len() != base + algorithm.parameter_count {
            return Err(Stop::FaultySchema);
        }
        self.stack.resize(base + algorithm.variables.len(), Value::Indeterminate);
        self.base = base;
        for (index, parameter) in
            algorithm.variables[..algorithm.parameter_count].iter().enumerate()
        {
            if !matches!(self.stack[base + index], Value::Instance(_)) {
                // A copy stays in place, since a bound may depend on the parameter itself.
                let mut value = self.stack[base + index].clone();
                self.conform(&mut value, &parameter.ty)?;
                self.stack[base + index] = value;
            }
        }
        let mut result = match self.block(&algorithm.body)? {
            Flow::Return(value) => value,
            _ => Value::Indeterminate,
        };
        self.conform(&mut result, &algorithm.result)?;
        Ok(result)
    }

    pub(super) fn call_procedure(
        &mut self,
        id: AlgorithmId,
        arguments: &'a [Expr],
    ) -> Evaluated<()> {
        let base = self.push_arguments(arguments)?;
        let result = self.invoke(id, base);
        let variables = self.stack.split_off(base);
        result?;
        let parameters = self.model.algorithms[id].variables.iter().zip(variables);
        for ((parameter, value), argument) in parameters.zip(arguments) {
            if parameter.is_var {
                self.assign(argument, value)?;
            }
        }
        Ok(())
    }

    /// Where a variable of an enclosing algorithm is on the stack.
    pub(super) fn outer(&self, owner: AlgorithmId, variable: u32) -> Evaluated<usize> {
        let call = self.calls.iter().rev().find(|(id, _)| *id == owner);
        call.map(|(_, base)| base + variable as usize).ok_or(Stop::FaultySchema)
    }

    #[inline]
    pub(super) fn conform(&mut self, value: &mut Value, ty: &'a Type) -> Evaluated<()> {
        self.conform_for(value, ty, &Value::Indeterminate)
    }

    /// Gives `value` the kind, bounds and defined type of `ty`, which an attribute of `owner` has.
    #[inline]
    pub(super) fn conform_for(
        &mut self,
        value: &mut Value,
        ty: &'a Type,
        owner: &Value,
    ) -> Evaluated<()> {
        let is_conformed = match (&*value, ty) {
            (Value::Aggregate(all, _), Type::Aggregate(declared)) => {
                let is_flat = matches!(declared.element, Type::Entity(_) | Type::Any);
                all.kind == declared.kind && declared.bounds.is_none() && is_flat
            }
            _ => value.is_entity() || !value.exists(),
        };
        if is_conformed { Ok(()) } else { self.convert(value, ty, owner) }
    }

    fn convert(&mut self, value: &mut Value, ty: &'a Type, owner: &Value) -> Evaluated<()> {
        match (self.model.underlying(ty), &mut *value) {
            (Type::Any | Type::AnyEntity | Type::Entity(_), _) => return Ok(()),
            (Type::Defined(defined), _) if self.model.is_select(*defined) => return Ok(()),
            (_, Value::Probe(_)) => return Err(Stop::Opaque),
            (Type::Real, Value::Integer(whole, defined)) => {
                *value = Value::Real(*whole as f64, *defined)
            }
            (Type::Aggregate(declared), Value::Aggregate(collection, _)) => {
                self.nested(|this| this.conform_aggregate(collection, declared, owner))?;
            }
            _ => {}
        }
        if let Type::Defined(defined) = ty {
            self.give_type(value, *defined);
        }
        Ok(())
    }

    /// A value keeps a type that is more special.
    pub(super) fn give_type(&self, value: &mut Value, defined: TypeId) {
        let is_special = |own| own == defined || self.model.specialises(own, Named::Type(defined));
        if !value.defined_type().is_some_and(is_special) {
            *value = std::mem::take(value).with_type(Some(defined));
        }
    }

    fn conform_aggregate(
        &mut self,
        collection: &mut Arc<Collection>,
        declared: &'a AggregateType,
        owner: &Value,
    ) -> Evaluated<()> {
        let kind =
            if declared.kind == CollectionKind::Any { collection.kind } else { declared.kind };
        let bounds = match &declared.bounds {
            Some((low, high)) => (self.limit(low, owner)?, self.limit(high, owner)?),
            None if kind == collection.kind => collection.bounds,
            None => (None, None),
        };
        // `[0:?]` says nothing, and is not worth a copy.
        let is_open = bounds == (Some(0), None) && kind != CollectionKind::Array;
        let bounds = if is_open { (None, None) } else { bounds };
        let is_nested = matches!(self.model.underlying(&declared.element), Type::Aggregate(_));
        let is_new = kind != collection.kind;
        if !is_new && bounds == collection.bounds && !is_nested {
            return Ok(());
        }
        if collection.items().is_empty() && bounds == (None, None) {
            *collection = self.empty[kind as usize].clone();
            return Ok(());
        }
        if is_new || is_nested || Arc::strong_count(collection) > 1 {
            self.charge(collection.items().len())?;
        }
        let collection = Arc::make_mut(collection);
        if is_nested || is_new && matches!(declared.element, Type::Defined(_) | Type::Real) {
            let mut items = collection.items_mut().iter_mut();
            items.try_for_each(|item| self.conform_for(item, &declared.element, owner))?;
        }
        // Only an ARRAY has room for `?`.
        if is_new && kind != CollectionKind::Array && collection.has_gaps() {
            collection.items_mut().retain(Value::exists);
        }
        collection.become_kind(kind);
        collection.bounds = bounds;
        Ok(())
    }

    pub(crate) fn limit(&mut self, limit: &'a Limit, owner: &Value) -> Evaluated<Option<i64>> {
        Ok(match limit {
            Limit::Fixed(value) => Some(*value),
            Limit::Open => None,
            Limit::Local(expr) => self.value(expr)?.as_integer(),
            Limit::Own(formula) => self.formula(formula, owner.clone())?.as_integer(),
        })
    }
}
