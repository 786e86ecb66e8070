use super::{Evaluated, Evaluator, Stop, arithmetic};
use crate::model::{Expr, Operator, Repeat, Stmt};
use crate::{Logical, Value};

pub(super) enum Flow {
    Next,
    Escape,
    Skip,
    Return(Value),
}

impl<'a> Evaluator<'a> {
    pub(super) fn block(&mut self, block: &'a [Stmt]) -> Evaluated<Flow> {
        for statement in block {
            match self.nested(|this| this.statement(statement))? {
                Flow::Next => {}
                flow => return Ok(flow),
            }
        }
        Ok(Flow::Next)
    }

    fn statement(&mut self, statement: &'a Stmt) -> Evaluated<Flow> {
        if self.watch.is_some() {
            self.observe(statement)?;
        }
        match statement {
            Stmt::Faulty => return Err(Stop::FaultySchema),
            Stmt::Assign(Expr::Variable(variable), value) => {
                let mut value = self.value(value)?;
                self.conform(&mut value, self.declared_type(*variable))?;
                *self.variable(*variable) = value;
            }
            Stmt::Assign(target, value) => {
                let value = self.value(value)?;
                self.assign(target, value)?;
            }
            Stmt::Append(variable, added) => self.append(*variable, added)?,
            Stmt::If(condition, then, otherwise) => {
                let holds = self.truth(condition)? == Logical::True;
                return self.block(if holds { then } else { otherwise });
            }
            Stmt::Case(selector, actions, otherwise) => {
                let selector = self.value(selector)?;
                for (labels, action) in actions.iter().filter(|_| selector.exists()) {
                    for label in labels {
                        let label = self.value(label)?;
                        if self.equal(&selector, &label)? == Logical::True {
                            return self.block(action);
                        }
                    }
                }
                return self.block(otherwise);
            }
            Stmt::Repeat(repeat) => return self.repeat(repeat),
            Stmt::Alias(variable, target, body) => return self.alias(*variable, target, body),
            Stmt::Call(procedure, arguments) => self.call_procedure(*procedure, arguments)?,
            Stmt::Insert(operands) => {
                self.edit_list(&operands[0], Some(&operands[1]), &operands[2])?
            }
            Stmt::Remove(operands) => self.edit_list(&operands[0], None, &operands[1])?,
            Stmt::Return(Some(value)) => return self.value(value).map(Flow::Return),
            Stmt::Return(None) => return Ok(Flow::Return(Value::Indeterminate)),
            Stmt::Escape => return Ok(Flow::Escape),
            Stmt::Skip => return Ok(Flow::Skip),
        }
        Ok(Flow::Next)
    }

    fn repeat(&mut self, repeat: &'a Repeat) -> Evaluated<Flow> {
        let (mut counter, mut whole) = (None, None);
        if let Some((variable, bounds)) = &repeat.counter {
            match bounds.each_ref().map(|it| self.quick_integer(it)) {
                [Some(first), Some(last), Some(1)] if self.takes_shortcuts => {
                    whole = Some((*variable, first..=last))
                }
                _ => counter = Some((*variable, self.three(bounds)?)),
            }
        }
        loop {
            self.charge(1)?;
            if let Some((variable, range)) = &mut whole {
                let Some(next) = range.next() else { break };
                *self.variable(*variable) = Value::integer(next);
            }
            if let Some((variable, [next, last, step])) = &mut counter {
                let is_due = match step.as_real() {
                    None => Logical::False,
                    Some(0.0) => return Err(Stop::Domain("the step of a REPEAT")),
                    Some(step) if step > 0.0 => self.precedes(next, last, false)?,
                    Some(_) => self.precedes(last, next, false)?,
                };
                if is_due != Logical::True {
                    break;
                }
                let after = arithmetic::apply(Operator::Add, next, step).unwrap_or_default();
                *self.variable(*variable) = std::mem::replace(next, after);
            }
            if let Some(condition) = &repeat.while_true
                && self.truth(condition)? != Logical::True
            {
                break;
            }
            match self.block(&repeat.body)? {
                Flow::Next | Flow::Skip => {}
                Flow::Escape => break,
                flow => return Ok(flow),
            }
            if let Some(condition) = &repeat.until
                && self.truth(condition)? == Logical::True
            {
                break;
            }
        }
        Ok(Flow::Next)
    }
}
