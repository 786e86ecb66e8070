//! Changing a variable, or a part of one.

use std::mem::take;
use std::sync::Arc;

use super::expression::character_range;
use super::statement::Flow;
use super::{Evaluated, Evaluator, Stop};
use crate::model::{Access, AttributeName, CollectionKind, Expr, Operator, Stmt, Type};
use crate::{Collection, Value};

/// A qualifier in the target of an assignment.
enum Qualifier {
    Attribute(AttributeName),
    /// The first and last index, which differ only in a string or binary.
    Index(Value, Value),
}

impl<'a> Evaluator<'a> {
    /// The variable is copied in, and copied back if the body assigns to it.
    #[inline(never)]
    pub(super) fn alias(
        &mut self,
        variable: u32,
        target: &'a Expr,
        body: &'a [Stmt],
    ) -> Evaluated<Flow> {
        let place = self.place(target).ok();
        let before = self.value(target)?;
        *self.variable(variable) = before.clone();
        let flow = self.block(body)?;
        let after = take(self.variable(variable));
        let is_unchanged = match (&before, &after) {
            (Value::Aggregate(a, _), Value::Aggregate(b, _)) => Arc::ptr_eq(a, b),
            (Value::Constructed(a), Value::Constructed(b)) => Arc::ptr_eq(a, b),
            _ => before.is_same(&after),
        };
        if let Some((at, ty, qualifiers)) = place.filter(|_| !is_unchanged) {
            self.store(at, ty, &qualifiers, after)?;
        }
        Ok(flow)
    }

    /// INSERT after a position, or REMOVE at one.
    #[inline(never)]
    pub(super) fn edit_list(
        &mut self,
        list: &'a Expr,
        item: Option<&'a Expr>,
        at: &'a Expr,
    ) -> Evaluated<()> {
        let item = item.map(|item| self.value(item)).transpose()?;
        let at = self.value(at)?.as_integer();
        let (Value::Aggregate(mut collection, defined), Some(at)) = (self.value(list)?, at) else {
            return self.assign(list, Value::Indeterminate);
        };
        // Letting go of the old value saves a copy.
        self.assign(list, Value::Indeterminate)?;
        let is_shared = Arc::strong_count(&collection) > 1;
        let items = Arc::make_mut(&mut collection).items_mut();
        let at = usize::try_from(at).ok().filter(|&at| at <= items.len());
        let at = at.ok_or(Stop::NoSuchElement)?;
        self.charge(if is_shared { items.len() } else { (items.len() - at) / 16 })?;
        match item {
            Some(item) => {
                self.nest(&item, 1)?;
                self.check_size(items.len() + 1)?;
                items.insert(at, item);
            }
            None => drop(items.remove(at.checked_sub(1).ok_or(Stop::NoSuchElement)?)),
        }
        self.assign(list, Value::Aggregate(collection, defined))
    }

    pub(super) fn declared_type(&self, variable: u32) -> &'a Type {
        let algorithms = &self.model.algorithms;
        self.calls
            .last()
            .map_or(&Type::Any, |(id, _)| &algorithms[*id].variables[variable as usize].ty)
    }

    pub(super) fn append(&mut self, variable: u32, added: &'a [Expr]) -> Evaluated<()> {
        if let [added] = added
            && self.quick_append(variable, self.declared_type(variable), added)?
        {
            return Ok(());
        }
        let first = self.push_arguments(added)?;
        let mut sum = Ok(take(self.variable(variable)));
        for at in first..self.stack.len() {
            sum = match (sum, take(&mut self.stack[at])) {
                (Ok(Value::Probe(_)), _) | (_, Value::Probe(_)) => Err(Stop::Opaque),
                (sum, operand) => sum.and_then(|sum| self.operate(Operator::Add, sum, operand)),
            };
        }
        self.stack.truncate(first);
        self.store(self.base + variable as usize, self.declared_type(variable), &[], sum?)
    }

    pub(super) fn assign(&mut self, target: &'a Expr, value: Value) -> Evaluated<()> {
        let (at, ty, qualifiers) = self.place(target)?;
        self.store(at, ty, &qualifiers, value)
    }

    /// The variable's place on the stack, its type, and what leads from it to the target.
    fn place(&mut self, target: &'a Expr) -> Evaluated<(usize, &'a Type, Vec<Qualifier>)> {
        let (mut expr, mut qualifiers) = (target, Vec::new());
        let (at, ty) = loop {
            expr = match expr {
                Expr::Variable(it) => break (self.base + *it as usize, self.declared_type(*it)),
                Expr::Outer(owner, it) => {
                    let ty = &self.model.algorithms[*owner].variables[*it as usize].ty;
                    break (self.outer(*owner, *it)?, ty);
                }
                Expr::Group(of, _) => of,
                Expr::Attribute(of, name) => {
                    qualifiers.push(Qualifier::Attribute(*name));
                    of
                }
                Expr::Index(operands) => {
                    let index = self.value(&operands[1])?;
                    qualifiers.push(Qualifier::Index(index.clone(), index));
                    &operands[0]
                }
                Expr::Slice(operands) => {
                    let (first, last) = (self.value(&operands[1])?, self.value(&operands[2])?);
                    qualifiers.push(Qualifier::Index(first, last));
                    &operands[0]
                }
                _ => return Err(Stop::FaultySchema),
            };
        };
        qualifiers.reverse();
        Ok((at, ty, qualifiers))
    }

    fn store(
        &mut self,
        at: usize,
        ty: &'a Type,
        path: &[Qualifier],
        value: Value,
    ) -> Evaluated<()> {
        if !path.is_empty() {
            self.nest(&value, path.len())?;
        }
        let mut whole = take(&mut self.stack[at]);
        let stored = self.update(&mut whole, ty, path, value, &Value::Indeterminate);
        self.stack[at] = whole;
        stored
    }

    /// `owner` is the instance that `target` is within, if its type has bounds that need it.
    fn update(
        &mut self,
        target: &mut Value,
        ty: &'a Type,
        path: &[Qualifier],
        mut value: Value,
        owner: &Value,
    ) -> Evaluated<()> {
        let Some((qualifier, rest)) = path.split_first() else {
            self.conform_for(&mut value, ty, owner)?;
            *target = value;
            return Ok(());
        };
        let declared =
            if let Type::Aggregate(it) = self.model.underlying(ty) { Some(it) } else { None };
        match (&mut *target, qualifier) {
            (Value::Probe(_), _) => Err(Stop::Opaque),
            // The population never changes: the variable gets a copy.
            (Value::Instance(_), Qualifier::Attribute(_)) => {
                *target = self.partial(target, None)?;
                self.update(target, ty, path, value, owner)
            }
            (Value::Constructed(made), Qualifier::Attribute(name)) => {
                let Some(Access::Slot(slot)) = made.shape.access(*name) else { return Ok(()) };
                let ty = &self.model.attributes[made.shape.slots[slot as usize].attribute()].ty;
                let owner = self.has_computed_bounds(ty).then(|| Value::Constructed(made.clone()));
                let inner = &mut Arc::make_mut(made).values[slot as usize];
                self.update(inner, ty, rest, value, &owner.unwrap_or_default())
            }
            // An aggregate that was never given a value is filled element by element.
            (Value::Indeterminate, Qualifier::Index(..)) if declared.is_some() => {
                *target = Collection::new(CollectionKind::Any, Vec::new()).into();
                self.conform_for(target, ty, owner)?;
                self.update(target, ty, path, value, owner)
            }
            (Value::Aggregate(collection, _), Qualifier::Index(index, _)) => {
                let Some(index) = index.as_integer() else { return Ok(()) };
                if Arc::strong_count(collection) > 1 {
                    self.charge(collection.items().len() / 2)?;
                }
                let collection = Arc::make_mut(collection);
                let position = self.make_room(collection, index)?;
                let element = declared.map_or(&Type::Any, |declared| &declared.element);
                self.update(&mut collection.items_mut()[position], element, rest, value, owner)
            }
            (Value::String(text, _) | Value::Binary(text, _), Qualifier::Index(first, last)) => {
                let range = character_range(text, first, last).ok_or(Stop::NoSuchElement)?;
                let (Value::String(new, _) | Value::Binary(new, _)) = value else {
                    *target = Value::Indeterminate;
                    return Ok(());
                };
                self.check_size(text.len() + new.len())?;
                *text = [&text[..range.start], &new, &text[range.end..]].concat().into();
                self.charge(text.len() / 16)
            }
            _ => Ok(()),
        }
    }

    /// An ARRAY has every element within its bounds, and another aggregate can grow by one.
    fn make_room(&mut self, collection: &mut Collection, index: i64) -> Evaluated<usize> {
        let size = collection.items().len();
        if collection.position(index).is_none() {
            let wanted = match (collection.kind, collection.bounds) {
                (CollectionKind::Array, (Some(low), Some(high))) => {
                    usize::try_from(high.saturating_sub(low)).map_or(0, |span| span + 1)
                }
                _ => size + 1,
            };
            self.check_size(wanted)?;
            self.charge(wanted.saturating_sub(size))?;
            collection.items_mut().resize(wanted.max(size), Value::Indeterminate);
        }
        collection.position(index).ok_or(Stop::NoSuchElement)
    }
}
