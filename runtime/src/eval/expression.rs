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
        match expr {
            Expr::Variable(variable) => Ok(self.variable(*variable).clone()),
            Expr::Literal(value) => Ok(value.clone()),
            _ => self.nested(|this| this.compound(expr)),
        }
    }

    #[inline]
    pub(crate) fn truth(&mut self, expr: &'a Expr) -> Evaluated<Logical> {
        Ok(self.value(expr)?.truth())
    }

    fn compound(&mut self, expr: &'a Expr) -> Evaluated {
        match expr {
            Expr::Faulty => Err(Stop::FaultySchema),
            Expr::Variable(_) | Expr::Literal(_) => self.value_or_probe(expr),
            Expr::Outer(owner, variable) => Ok(self.stack[self.outer(*owner, *variable)?].clone()),
            Expr::Constant(constant) => self.constant(*constant),
            Expr::Extent(entity) => {
                self.doubts += u64::from(self.population.is_extent_doubtful(*entity));
                Ok(self.population.extent_value(*entity).clone())
            }
            Expr::Attribute(of, name) => {
                let of = self.value_or_probe(of)?;
                self.attribute_of(&of, *name)
            }
            Expr::Group(of, entity) => {
                let of = self.value_or_probe(of)?;
                self.group(of, *entity)
            }
            Expr::Index(operands) => {
                let (of, index) = (self.value(&operands[0])?, self.value(&operands[1])?);
                self.element(&of, &index)
            }
            Expr::Slice(operands) => self.slice_of(operands),
            Expr::Not(operand) => Ok((!self.truth(operand)?).into()),
            Expr::Negate(operand) => arithmetic::negate(&self.value(operand)?),
            Expr::Binary(operator, operands) => self.binary(*operator, &operands[0], &operands[1]),
            Expr::Interval(operands, strict) => self.interval(operands, *strict),
            Expr::Initialiser(elements) => self.initialiser(elements),
            Expr::Query(variable, operands) => self.query(*variable, &operands[0], &operands[1]),
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::BuiltIn(function, arguments) => self.built_in(*function, arguments),
            Expr::Construct(entity, arguments) => self.construct(*entity, arguments),
            Expr::Convert(defined, operand) => {
                let mut value = self.value(operand)?.with_type(None);
                if let Definition::Other(ty) = self.model.definition(*defined) {
                    self.conform(&mut value, ty)?;
                }
                self.give_type(&mut value, *defined);
                Ok(value)
            }
            Expr::IsA(of, named, _) => {
                let of = self.value(of)?;
                Ok(named.is_some_and(|named| self.population.is_a(&of, named)).into())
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

    fn binary(&mut self, operator: Operator, left: &'a Expr, right: &'a Expr) -> Evaluated {
        match operator {
            Operator::And => return self.decided_by(Logical::False, left, right).map(Value::from),
            Operator::Or => return self.decided_by(Logical::True, left, right).map(Value::from),
            Operator::Combine => return self.combine(left, right),
            _ => {}
        }
        let (mut a, mut b) = (self.value_or_probe(left)?, self.value_or_probe(right)?);
        if matches!(a, Value::Probe(_)) || matches!(b, Value::Probe(_)) {
            if matches!(left, Expr::Group(..)) && matches!(right, Expr::Group(..)) {
                return Err(Stop::Opaque);
            }
            return self.probe_operator(operator, &a, &b);
        }
        if let (Expr::Group(_, one), Expr::Group(_, other)) = (left, right)
            && matches!(operator, Operator::Equal | Operator::NotEqual)
        {
            (a, b) = (self.partial(&a, Some(*one))?, self.partial(&b, Some(*other))?);
        }
        self.operate(operator, a, b)
    }

    pub(super) fn operate(&mut self, operator: Operator, a: Value, b: Value) -> Evaluated {
        let truth = match operator {
            Operator::Xor => match (a.truth(), b.truth()) {
                (Logical::Unknown, _) | (_, Logical::Unknown) => Logical::Unknown,
                (a, b) => (a != b).into(),
            },
            Operator::Equal => self.equal(&a, &b)?,
            Operator::NotEqual => !self.equal(&a, &b)?,
            Operator::Same => self.same(&a, &b)?,
            Operator::NotSame => !self.same(&a, &b)?,
            Operator::Less | Operator::LessOrEqual => {
                self.precedes(&a, &b, operator == Operator::Less)?
            }
            Operator::Greater | Operator::GreaterOrEqual => {
                self.precedes(&b, &a, operator == Operator::Greater)?
            }
            Operator::In => self.is_in(&a, &b)?,
            Operator::Like => match (a.as_str(), b.as_str()) {
                (Some(text), Some(pattern)) => {
                    self.charge(text.len().saturating_mul(pattern.len()) / 8)?;
                    super::like::like(text, pattern).into()
                }
                _ => Logical::Unknown,
            },
            _ if a.as_collection().is_some() || b.as_collection().is_some() => {
                return self.aggregate_operator(operator, a, b);
            }
            _ => return self.simple_operator(operator, &a, &b),
        };
        Ok(truth.into())
    }

    fn simple_operator(&mut self, operator: Operator, a: &Value, b: &Value) -> Evaluated {
        match (operator, a, b) {
            (Operator::Add, Value::String(left, _), Value::String(right, _))
            | (Operator::Add, Value::Binary(left, _), Value::Binary(right, _)) => {
                self.check_size(left.len() + right.len())?;
                self.charge((left.len() + right.len()) / 16)?;
                let joined = [&**left, &**right].concat().into();
                let is_string = a.as_str().is_some();
                Ok(if is_string {
                    Value::String(joined, None)
                } else {
                    Value::Binary(joined, None)
                })
            }
            _ => arithmetic::apply(operator, a, b),
        }
    }

    /// AND, which FALSE decides, or OR, which TRUE decides. The side that decides is all that
    /// counts: a fault or a doubt on the other does not, whichever is written first.
    fn decided_by(&mut self, decisive: Logical, a: &'a Expr, b: &'a Expr) -> Evaluated<Logical> {
        let before = self.doubts;
        let left = self.truth(a);
        let after_left = self.doubts;
        match left {
            Ok(truth) if truth == decisive && after_left == before => return left,
            Err(stop) if stop.is_limit() => return left,
            _ => {}
        }
        let right = self.truth(b);
        if right == Ok(decisive) {
            self.doubts = before + (self.doubts - after_left);
            return right;
        }
        match (left, right) {
            (_, Err(stop)) if stop.is_limit() || stop == Stop::Opaque => Err(stop),
            (Ok(truth), _) if truth == decisive => left,
            (Err(stop), _) | (_, Err(stop)) => Err(stop),
            (Ok(left), Ok(right)) => Ok(if left == right { left } else { Logical::Unknown }),
        }
    }

    #[inline(never)]
    fn interval(&mut self, operands: &'a [Expr; 3], strict: [bool; 2]) -> Evaluated {
        let [low, item, high] = self.three(operands)?;
        if !(low.exists() && item.exists() && high.exists()) {
            return Ok(Logical::Unknown.into());
        }
        let above = self.precedes(&low, &item, strict[0])?;
        Ok(above.min(self.precedes(&item, &high, strict[1])?).into())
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
