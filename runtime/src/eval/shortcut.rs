//! The commonest expressions and statements, without copying a value or making an aggregate.
//! Each gives `None` or false where the general way is needed, and the plain model takes none.

use std::sync::Arc;

use super::{Evaluated, Evaluator};
use crate::exchange::Parameter;
use crate::model::{Access, BuiltIn, CollectionKind, Expr, Operator, Type};
use crate::{Logical, Value};

impl<'a> Evaluator<'a> {
    /// A literal, a variable, or an element of one by an index that is at hand too.
    #[inline(always)]
    pub(super) fn at_hand<'s>(&'s self, expr: &'s Expr) -> Option<&'s Value> {
        let plain = |expr: &'s Expr| match expr {
            Expr::Variable(variable) => Some(&self.stack[self.base + *variable as usize]),
            Expr::Literal(value) => Some(value),
            _ => None,
        };
        match expr {
            Expr::Index(operands) if self.takes_shortcuts => {
                let (all, &Value::Integer(index, _)) = (plain(&operands[0])?, plain(&operands[1])?)
                else {
                    return None;
                };
                let all = all.as_collection()?;
                Some(&all.items()[all.position(index)?])
            }
            _ => plain(expr),
        }
    }

    /// An integer that is at hand, or the size of an aggregate that need not be made.
    #[inline]
    pub(super) fn quick_integer(&self, expr: &Expr) -> Option<i64> {
        match expr {
            Expr::BuiltIn(function @ (BuiltIn::SizeOf | BuiltIn::HiIndex), of)
                if self.takes_shortcuts =>
            {
                let (kind, size) = self.quick_size(of.first()?)?;
                (*function == BuiltIn::SizeOf || kind != CollectionKind::Array)
                    .then_some(size as i64)
            }
            _ => match self.at_hand(expr)? {
                Value::Integer(value, _) => Some(*value),
                _ => None,
            },
        }
    }

    fn quick_size(&self, expr: &Expr) -> Option<(CollectionKind, usize)> {
        let Expr::Attribute(of, name) = expr else {
            return self.at_hand(expr)?.as_collection().map(|all| (all.kind, all.items().len()));
        };
        let (population, instance) = (self.population, self.at_hand(of)?.as_instance()?);
        let shape = population.shape(instance)?;
        let Access::Slot(slot) = shape.access(*name)? else { return None };
        let ty = &self.model.attributes[shape.slots[slot as usize].attribute()].ty;
        match (population.exchange().parameters(instance).get(slot as usize), ty) {
            (Parameter::List(all), Type::Aggregate(declared))
                if !population.is_slot_doubtful(instance, slot)
                    && !self.has_computed_bounds(ty) =>
            {
                Some((declared.kind, all.len()))
            }
            _ => None,
        }
    }

    #[inline]
    pub(super) fn quick_comparison(
        &self,
        operator: Operator,
        [a, b]: &[Expr; 2],
    ) -> Option<Logical> {
        let holds: fn(&i64, &i64) -> bool = match operator {
            _ if !self.takes_shortcuts => return None,
            Operator::Equal => i64::eq,
            Operator::NotEqual => i64::ne,
            Operator::Less => i64::lt,
            Operator::LessOrEqual => i64::le,
            Operator::Greater => i64::gt,
            Operator::GreaterOrEqual => i64::ge,
            _ => return None,
        };
        Some(holds(&self.quick_integer(a)?, &self.quick_integer(b)?).into())
    }

    /// Adds the instance `added` to the aggregate in a variable whose type has no bounds.
    #[inline]
    pub(super) fn quick_append(
        &mut self,
        variable: u32,
        ty: &Type,
        added: &Expr,
    ) -> Evaluated<bool> {
        let (Some(&Value::Instance(added)), Type::Aggregate(declared)) = (self.at_hand(added), ty)
        else {
            return Ok(false);
        };
        let Value::Aggregate(all, None) = self.variable(variable) else { return Ok(false) };
        let is_plain =
            declared.bounds.is_none() && all.kind == declared.kind && all.bounds == (None, None);
        let Some(all) = Arc::get_mut(all).filter(|_| is_plain) else { return Ok(false) };
        all.add(Value::Instance(added));
        let size = all.items().len();
        self.check_size(size).map(|()| true)
    }

    /// One shared value for each kind: most queries and most uses of USEDIN find nothing.
    #[inline]
    pub(super) fn collection(&self, kind: CollectionKind, items: Vec<Value>) -> Value {
        match items.is_empty() {
            true => Value::Aggregate(self.empty[kind as usize].clone(), None),
            false => crate::Collection::new(kind, items).into(),
        }
    }
}
