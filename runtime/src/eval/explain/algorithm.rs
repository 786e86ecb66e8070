//! Why a function gives its result: it runs again, and the statements that decide are noted.

use super::Explainer;
use crate::eval::{Evaluated, Evaluator};
use crate::model::{AlgorithmId, Expr, Stmt};
use crate::{Reason, Value};

/// How many of the conditions before a statement are shown.
const CONDITIONS: usize = 2;

/// An expression in an algorithm, with the variables as they were when it was reached.
#[derive(Clone)]
struct Moment<'a> {
    expr: &'a Expr,
    variables: Vec<Value>,
    /// Of an assignment: the variable.
    assigned: Option<u32>,
}

pub(in crate::eval) struct Watch<'a> {
    /// The length of the list of calls in the run that is watched.
    level: usize,
    /// The last few conditions that were tested.
    conditions: Vec<Moment<'a>>,
    /// For each variable, what explains its last assignment.
    assignments: Vec<Vec<Moment<'a>>>,
    /// What explains the RETURN.
    decisive: Vec<Moment<'a>>,
}

impl<'a> Watch<'a> {
    /// A literal says nothing itself, so the conditions that led to it come first.
    fn with_conditions(&self, moment: Moment<'a>) -> Vec<Moment<'a>> {
        let conditions = self.conditions.iter().filter(|_| matches!(moment.expr, Expr::Literal(_)));
        conditions.cloned().chain([moment.clone()]).collect()
    }

    /// The last assignments to the variables that are `expr` or its operands.
    fn origins(&self, expr: &Expr) -> Vec<Moment<'a>> {
        let mut near = vec![expr];
        expr.for_each_operand(|operand| near.push(operand));
        let variables = near.into_iter().filter_map(|expr| match expr {
            Expr::Variable(variable) => self.assignments.get(*variable as usize),
            _ => None,
        });
        variables.flatten().cloned().collect()
    }
}

impl<'a> Evaluator<'a> {
    #[cold]
    pub(in crate::eval) fn observe(&mut self, statement: &'a Stmt) -> Evaluated<()> {
        let Some(watch) = self.watch.as_mut().filter(|it| it.level == self.calls.len()) else {
            return Ok(());
        };
        let variables = &self.stack[self.base..];
        let moment = |expr, assigned| Moment { expr, variables: variables.to_vec(), assigned };
        match statement {
            Stmt::If(condition, ..) | Stmt::Case(condition, ..) => {
                watch.conditions.retain(|earlier| !std::ptr::eq(earlier.expr, condition));
                watch.conditions.drain(..watch.conditions.len().saturating_sub(CONDITIONS - 1));
                watch.conditions.push(moment(condition, None));
            }
            Stmt::Assign(Expr::Variable(variable), value) => {
                let moments = watch.with_conditions(moment(value, Some(*variable)));
                watch.assignments[*variable as usize] = moments;
            }
            Stmt::Append(variable, _) => watch.assignments[*variable as usize].clear(),
            Stmt::Return(Some(value)) => {
                let origins = watch.origins(value);
                let is_told = matches!(value, Expr::Variable(_)) && !origins.is_empty();
                let own =
                    if is_told { Vec::new() } else { watch.with_conditions(moment(value, None)) };
                watch.decisive = [own, origins].concat();
            }
            _ => {}
        }
        self.charge(variables.len())
    }

    /// Runs an algorithm whose arguments start at `base`, and then forgets its variables.
    fn watched(&mut self, id: AlgorithmId, base: usize) -> Evaluated<Option<Watch<'a>>> {
        self.watch = Some(Watch {
            level: self.calls.len() + 1,
            conditions: Vec::new(),
            assignments: vec![Vec::new(); self.model.algorithms[id].variables.len()],
            decisive: Vec::new(),
        });
        let result = self.invoke(id, base);
        self.stack.truncate(base);
        let watch = self.watch.take();
        result.map(|_| watch)
    }
}

impl<'a> Explainer<'_, 'a> {
    /// A WHERE rule of a global rule, and the statements that gave its variables their values.
    pub(crate) fn global(&mut self, id: AlgorithmId, test: &'a Expr) -> Vec<Reason> {
        self.evaluator.renew_budget(false);
        self.explain(test, 0, true).ok();
        if !self.evaluator.model.algorithms[id].body.is_empty()
            && let Ok(Some(watch)) = self.evaluator.watched(id, self.evaluator.stack.len())
        {
            self.moments(id, watch.origins(test), 0).ok();
        }
        std::mem::take(&mut self.reasons)
    }

    pub(super) fn call(
        &mut self,
        id: AlgorithmId,
        arguments: &'a [Expr],
        depth: usize,
    ) -> Evaluated<()> {
        let function = &self.evaluator.model.algorithms[id];
        if matches!(function.body[..], [Stmt::Return(Some(Expr::Literal(_)))]) {
            return Ok(());
        }
        let base = self.evaluator.push_arguments(arguments)?;
        let given = function.variables.iter().zip(&self.evaluator.stack[base..]);
        let given: Vec<_> =
            given.map(|(it, value)| format!("`{}` = {}", it.name, self.show(value))).collect();
        let with =
            if given.is_empty() { String::new() } else { format!(", with {}", given.join(", ")) };
        match self.evaluator.watched(id, base)? {
            Some(watch) if self.say(depth, format!("in `{}`{with}:", function.name)) => {
                self.moments(id, watch.decisive, depth + 1)
            }
            _ => Ok(()),
        }
    }

    fn moments(
        &mut self,
        id: AlgorithmId,
        moments: Vec<Moment<'a>>,
        depth: usize,
    ) -> Evaluated<()> {
        let declared = &self.evaluator.model.algorithms[id].variables;
        moments.into_iter().try_for_each(|Moment { expr, variables, assigned }| {
            let names = declared.iter().map(|variable| &*variable.name).collect();
            self.evaluator.calls.push((id, self.evaluator.stack.len()));
            let explained = self.among(names, variables, |this| {
                let value = this.printer.print(expr);
                let text = match (assigned.map(|it| &declared[it as usize].name), expr) {
                    (Some(name), _) => format!("`{name}` was last given `{value}`"),
                    (None, Expr::Literal(_)) => format!("so it returns {value}"),
                    (None, _) => return this.explain(expr, depth, false),
                };
                this.say(depth, text);
                this.explain(expr, depth + 1, false)
            });
            self.evaluator.calls.pop();
            explained
        })
    }
}
