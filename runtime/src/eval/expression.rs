use super::memo::Subject;
use super::{Evaluated, Evaluator, Stop, arithmetic};
use crate::model::{CollectionKind, ConstantId, Definition, Expr, Operator};
use crate::{Collection, Logical, Value};

impl<'a> Evaluator<'a> {
    #[inline]
    pub(crate) fn value(&mut self, expr: &'a Expr) -> Evaluated {
        match self.value_or_probe(expr)? {
            Value::Probe(_) => Err(Stop::Opaque),
            value => Ok(value),
        }
    }

    /// For the few operations that know what to do with a join's probe.
    #[inline]
    pub(super) fn value_or_probe(&mut self, expr: &'a Expr) -> Evaluated {
        match self.at_hand(expr) {
            Some(&Value::Instance(instance)) => Ok(Value::Instance(instance)),
            Some(value) => Ok(value.clone()),
            None => self.computed_value(expr),
        }
    }

    #[inline(never)]
    fn computed_value(&mut self, expr: &'a Expr) -> Evaluated {
        self.nested(|this| this.compound(expr))
    }

    pub(crate) fn truth(&mut self, expr: &'a Expr) -> Evaluated<Logical> {
        match expr {
            Expr::Not(operand) => self.nested(|this| Ok(!this.truth(operand)?)),
            Expr::Binary(operator @ (Operator::And | Operator::Or), operands) => {
                let decisive = (*operator == Operator::Or).into();
                self.nested(|this| this.decided_by(decisive, &operands[0], &operands[1]))
            }
            Expr::Binary(operator, operands) => match self.quick_comparison(*operator, operands) {
                Some(truth) => Ok(truth),
                None => Ok(self.value(expr)?.truth()),
            },
            Expr::IsA(of, named, _) => {
                let population = self.population;
                let is_a =
                    |value: &Value| named.is_some_and(|it| population.is_a(value, it)).into();
                match self.at_hand(of) {
                    Some(value @ Value::Instance(_)) => Ok(is_a(value)),
                    _ => Ok(is_a(&self.value(of)?)),
                }
            }
            Expr::Visited(operands) => self.nested(|this| this.is_visited(operands)),
            _ => Ok(self.value(expr)?.truth()),
        }
    }

    #[inline(always)]
    fn compound(&mut self, expr: &'a Expr) -> Evaluated {
        match expr {
            Expr::Faulty => Err(Stop::FaultySchema),
            Expr::Variable(_) | Expr::Literal(_) => self.value_or_probe(expr),
            Expr::Outer(owner, variable) => Ok(self.stack[self.outer(*owner, *variable)?].clone()),
            Expr::Constant(constant) => self.constant(*constant),
            Expr::Extent(entity) => {
                self.doubts += u64::from(self.population.is_extent_doubtful(*entity));
                Ok(self.extent(*entity))
            }
            Expr::Attribute(of, name) => match self.at_hand(of) {
                Some(&Value::Instance(of)) => self.attribute_of(&Value::Instance(of), *name),
                _ => self.value_or_probe(of).and_then(|of| self.attribute_of(&of, *name)),
            },
            Expr::Group(of, entity) => {
                let of = self.value_or_probe(of)?;
                self.group(of, *entity)
            }
            Expr::Index(operands) => {
                let (of, index) = (self.value(&operands[0])?, self.value(&operands[1])?);
                self.element(&of, &index)
            }
            Expr::Slice(operands) => self.slice_of(operands),
            Expr::Not(_)
            | Expr::IsA(..)
            | Expr::Visited(_)
            | Expr::Binary(Operator::And | Operator::Or, _) => self.truth(expr).map(Value::from),
            Expr::Negate(operand) => arithmetic::negate(&self.value(operand)?),
            Expr::Binary(operator, operands) => self.binary(*operator, &operands[0], &operands[1]),
            Expr::Interval(operands, strict) => self.interval(operands, *strict),
            Expr::Initialiser(elements) => self.initialiser(elements),
            Expr::Query(variable, operands) => self.query(*variable, &operands[0], &operands[1]),
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::BuiltIn(function, arguments) => match self.quick_integer(expr) {
                Some(size) => Ok(Value::integer(size)),
                None => self.built_in(*function, arguments),
            },
            Expr::Construct(entity, arguments) => self.construct(*entity, arguments),
            Expr::Convert(defined, operand) => {
                let mut value = self.value(operand)?.with_type(None);
                if let Definition::Other(ty) = self.model.definition(*defined) {
                    self.conform(&mut value, ty)?;
                }
                self.give_type(&mut value, *defined);
                Ok(value)
            }
            Expr::UsedIn(used, role, _) => {
                let used = self.value(used)?;
                self.used_in(&used, *role)
            }
            Expr::Remembered(number, variables, inner) => {
                let inputs = variables.iter().map(|&it| &self.stack[self.base + it as usize]);
                let key = self.key(Subject::Expression(*number), inputs);
                self.remembered(key, |this| this.value(inner))
            }
        }
    }

    #[inline(never)]
    pub(crate) fn constant(&mut self, id: ConstantId) -> Evaluated {
        if let Some(value) = self.constants.get(&id) {
            return Ok(value.clone());
        }
        let constant = &self.model.constants[id];
        let mut value = self.formula(&constant.value, Value::Indeterminate)?;
        self.conform(&mut value, &constant.ty)?;
        self.constants.insert(id, value.clone());
        Ok(value)
    }

    pub(super) fn three(&mut self, [a, b, c]: &'a [Expr; 3]) -> Evaluated<[Value; 3]> {
        Ok([self.value(a)?, self.value(b)?, self.value(c)?])
    }

    #[inline(never)]
    fn initialiser(&mut self, elements: &'a [(Expr, Option<Expr>)]) -> Evaluated {
        let mut items = Vec::with_capacity(elements.len());
        for (element, repeat) in elements {
            let value = self.value(element)?;
            let count = match repeat {
                None => 1,
                Some(repeat) => match self.value(repeat)?.as_integer() {
                    Some(count) => usize::try_from(count).map_err(|_| Stop::Domain("a repeat"))?,
                    None => return Ok(Value::Indeterminate),
                },
            };
            let before = self.steps;
            self.nest(&value, 1)?;
            self.check_size(items.len().saturating_add(count))?;
            self.charge(count.saturating_mul(1 + (self.steps - before) as usize))?;
            items.resize(items.len() + count, value);
        }
        Ok(Collection::new(CollectionKind::Any, items).into())
    }

    pub(super) fn element(&mut self, of: &Value, index: &Value) -> Evaluated {
        let Some(collection) = of.as_collection() else { return self.slice(of, index, index) };
        let position = index.as_integer().and_then(|index| collection.position(index));
        Ok(position.map(|position| collection.items()[position].clone()).unwrap_or_default())
    }

    #[inline(never)]
    fn slice_of(&mut self, operands: &'a [Expr; 3]) -> Evaluated {
        let [of, first, last] = self.three(operands)?;
        self.slice(&of, &first, &last)
    }

    fn slice(&mut self, of: &Value, first: &Value, last: &Value) -> Evaluated {
        let (Value::String(text, _) | Value::Binary(text, _)) = of else {
            return Ok(Value::Indeterminate);
        };
        self.charge(text.len() / 16)?;
        let part = character_range(text, first, last).map(|range| text[range].into());
        Ok(match (part, of) {
            (None, _) => Value::Indeterminate,
            (Some(part), Value::String(..)) => Value::String(part, None),
            (Some(part), _) => Value::Binary(part, None),
        })
    }
}

/// The bytes of the characters from `first` to `last`, which count from one.
pub(super) fn character_range(
    text: &str,
    first: &Value,
    last: &Value,
) -> Option<std::ops::Range<usize>> {
    let position = |index: &Value| usize::try_from(index.as_integer()?).ok()?.checked_sub(1);
    let (first, last) = (position(first)?, position(last)?);
    let mut starts = text.char_indices().map(|(at, _)| at).chain([text.len()]);
    Some(starts.nth(first)?..starts.nth(last.checked_sub(first)?)?)
}
