//! Why an expression has its value: the operands that decide it, down through calls, queries and
//! derived attributes. It evaluates the parts again, so a rule that holds pays nothing for it.

use super::{Evaluated, Evaluator};
use crate::model::{
    Access, AlgorithmId, AttributeKind, BuiltIn, Expr, Formula, Operator, Printer, Stmt,
};
use crate::{Instance, Logical, Reason, Value};

const MAX_LINES: usize = 16;
const MAX_DEPTH: usize = 7;
/// Members of a query that are explained, and conditions that are shown before a RETURN.
const EXAMPLES: usize = 2;

/// An expression in a function, with the variables as they were when it was reached.
#[derive(Clone)]
struct Moment<'a> {
    expr: &'a Expr,
    variables: Vec<Value>,
    /// Of an assignment: the variable.
    assigned: Option<u32>,
}

/// What is noted while a function runs again.
pub(super) struct Watch<'a> {
    /// The length of the list of calls in that run.
    level: usize,
    /// The last few conditions that were tested.
    conditions: Vec<Moment<'a>>,
    /// For each variable, the conditions before its last assignment, and then that.
    assignments: Vec<Vec<Moment<'a>>>,
    /// The same for the RETURN.
    decisive: Vec<Moment<'a>>,
}

impl<'a> Evaluator<'a> {
    /// The values that lead to that of `formula`, when SELF is `this`.
    pub fn explain(&mut self, formula: &'a Formula, this: Value) -> Vec<Reason> {
        self.start(false);
        let names = formula.variables.iter().map(|name| &**name);
        self.within(formula, this, |evaluator| {
            Explainer::new(evaluator, names).whole(&formula.value)
        })
    }

    #[cold]
    pub(super) fn observe(&mut self, statement: &'a Stmt) -> Evaluated<()> {
        let Some(watch) = self.watch.as_mut().filter(|it| it.level == self.calls.len()) else {
            return Ok(());
        };
        let variables = &self.stack[self.base..];
        let moment = |expr, assigned| Moment { expr, variables: variables.to_vec(), assigned };
        let after_conditions = |last| [watch.conditions.clone(), vec![last]].concat();
        match statement {
            Stmt::If(condition, ..) | Stmt::Case(condition, ..) => {
                watch.conditions.retain(|earlier| !std::ptr::eq(earlier.expr, condition));
                watch.conditions.drain(..watch.conditions.len().saturating_sub(EXAMPLES - 1));
                watch.conditions.push(moment(condition, None));
            }
            Stmt::Assign(Expr::Variable(variable), value) => {
                let moments = after_conditions(moment(value, Some(*variable)));
                watch.assignments[*variable as usize] = moments;
            }
            Stmt::Append(variable, _) => watch.assignments[*variable as usize].clear(),
            Stmt::Return(Some(value)) => {
                let assigned = match value {
                    Expr::Variable(variable) => watch.assignments[*variable as usize].clone(),
                    _ => Vec::new(),
                };
                let is_assigned = !assigned.is_empty();
                watch.decisive =
                    if is_assigned { assigned } else { after_conditions(moment(value, None)) };
            }
            _ => {}
        }
        self.charge(variables.len())
    }
}

pub(crate) struct Explainer<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    printer: Printer<'a>,
    reasons: Vec<Reason>,
}

impl<'e, 'a> Explainer<'e, 'a> {
    /// Among the variables that the evaluator has now.
    pub(crate) fn new(
        evaluator: &'e mut Evaluator<'a>,
        names: impl Iterator<Item = &'a str>,
    ) -> Self {
        let printer = Printer { model: evaluator.model, variables: names.collect() };
        Explainer { evaluator, printer, reasons: Vec::new() }
    }

    pub(crate) fn whole(&mut self, expr: &'a Expr) -> Vec<Reason> {
        self.explain(expr, 0, true).ok();
        std::mem::take(&mut self.reasons)
    }

    /// Why the condition of a query holds for `member`, or does not. `None` if that is doubtful.
    pub(crate) fn member(&mut self, query: &'a Expr, member: Instance) -> Option<Vec<Reason>> {
        let Expr::Query(variable, operands) = query.plain() else { return Some(Vec::new()) };
        self.evaluator.renew_budget(false);
        let (doubts, member) = (self.evaluator.doubts, Value::Instance(member));
        self.evaluator.holds_for(*variable, &member, &operands[1]).ok();
        if self.evaluator.doubts > doubts {
            return None;
        }
        self.example(*variable, &member, &operands[1], 0).ok();
        Some(std::mem::take(&mut self.reasons))
    }

    fn say(&mut self, depth: usize, text: String) -> bool {
        let siblings = self.reasons.iter().rev().take_while(|reason| reason.depth >= depth);
        let is_new = !siblings.into_iter().any(|it| it.depth == depth && it.text == text);
        let has_room = self.reasons.len() < MAX_LINES && depth <= MAX_DEPTH;
        if is_new && has_room {
            self.reasons.push(Reason { depth, text });
        }
        is_new && has_room
    }

    fn show(&self, value: &Value) -> String {
        let population = self.evaluator.population;
        let shown = population.show_briefly(value);
        match value.as_instance().and_then(|instance| population.shape(instance)) {
            Some(shape) => format!("{shown} ({})", shape.name(population.model())),
            None => shown,
        }
    }

    fn state(&mut self, expr: &Expr, value: &Value, depth: usize) -> bool {
        let (text, value) = (self.printer.print(expr), self.show(value));
        text != value && self.say(depth, format!("`{text}` is {value}"))
    }

    /// `is_implied` if the line above already says what the value is.
    fn explain(&mut self, expr: &'a Expr, depth: usize, is_implied: bool) -> Evaluated<()> {
        let expr = expr.plain();
        if self.reasons.len() >= MAX_LINES || depth > MAX_DEPTH || matches!(expr, Expr::Literal(_))
        {
            return Ok(());
        }
        let value = self.evaluator.value(expr)?;
        match expr {
            Expr::Binary(operator @ (Operator::And | Operator::Or), _) => {
                return self.connective(expr, *operator, value.truth(), depth);
            }
            Expr::Not(operand) => return self.operands([&**operand], depth),
            Expr::Initialiser(_) | Expr::Construct(..) => return Ok(()),
            _ => {}
        }
        let is_comparison = matches!(expr, Expr::Binary(..) | Expr::Interval(..));
        let is_silent = is_implied && is_comparison;
        if !is_silent && !self.state(expr, &value, depth) {
            return Ok(());
        }
        let below = depth + usize::from(!is_silent);
        match expr {
            Expr::Attribute(of, name) => {
                let of_value = self.evaluator.value(of)?;
                let access =
                    self.evaluator.population.shape_of(&of_value).and_then(|it| it.access(*name));
                let model = self.evaluator.model;
                if !matches!(ungrouped(of), Expr::Variable(_)) {
                    self.state(ungrouped(of), &of_value, below);
                }
                if let Some(Access::Computed(attribute)) = access
                    && let AttributeKind::Derived(formula) = &model.attributes[attribute].kind
                {
                    self.derived(formula, of_value, below)?;
                }
                Ok(())
            }
            Expr::BuiltIn(BuiltIn::SizeOf, arguments) => match arguments.first().map(Expr::plain) {
                Some(query @ Expr::Query(..)) => self.query(query, below),
                _ => self.operands(arguments, below),
            },
            Expr::BuiltIn(BuiltIn::Exists, _) if value.truth() == Logical::False => Ok(()),
            Expr::Query(..) => self.query(expr, below),
            Expr::Call(function, arguments) => self.call(*function, arguments, below),
            _ => {
                let mut operands = Vec::new();
                expr.for_each_operand(|operand| operands.push(operand));
                self.operands(operands, below)
            }
        }
    }

    fn operands(&mut self, all: impl IntoIterator<Item = &'a Expr>, depth: usize) -> Evaluated<()> {
        all.into_iter().try_for_each(|operand| {
            // The instance's entities say more than the many names of TYPEOF.
            let operand = match operand {
                Expr::BuiltIn(BuiltIn::TypeOf, of) if of.len() == 1 => &of[0],
                other => other,
            };
            crate::model::with_stack(|| self.explain(operand, depth, false))
        })
    }

    /// Of a chain of AND or of OR: the terms that have the value of the whole.
    fn connective(
        &mut self,
        chain: &'a Expr,
        operator: Operator,
        truth: Logical,
        depth: usize,
    ) -> Evaluated<()> {
        let mut pending = vec![chain];
        while let Some(term) = pending.pop() {
            match term {
                Expr::Binary(inner, operands) if *inner == operator => {
                    pending.extend(operands.iter().rev())
                }
                _ if self.evaluator.truth(term) == Ok(truth) => self.operands([term], depth)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn derived(&mut self, formula: &'a Formula, this: Value, depth: usize) -> Evaluated<()> {
        let names = formula.variables.iter().map(|name| &**name).collect();
        let mut variables = vec![Value::Indeterminate; formula.variables.len().max(1)];
        variables[0] = this;
        self.among(names, variables, |this| this.explain(&formula.value, depth, false))
    }

    fn among(
        &mut self,
        names: Vec<&'a str>,
        variables: Vec<Value>,
        work: impl FnOnce(&mut Self) -> Evaluated<()>,
    ) -> Evaluated<()> {
        let (base, outer) = (self.evaluator.stack.len(), self.evaluator.base);
        self.evaluator.stack.extend(variables);
        self.evaluator.base = base;
        let outer_names = std::mem::replace(&mut self.printer.variables, names);
        let result = work(self);
        self.printer.variables = outer_names;
        self.evaluator.base = outer;
        self.evaluator.stack.truncate(base);
        result
    }

    /// Some members that it keeps or, if there are none, one that it does not.
    fn query(&mut self, query: &'a Expr, depth: usize) -> Evaluated<()> {
        let Expr::Query(variable, operands) = query else { return Ok(()) };
        let kept = self.evaluator.value(query)?;
        let mut examples: Vec<_> =
            kept.contents().iter().filter(|it| it.exists()).take(EXAMPLES).cloned().collect();
        if examples.is_empty() {
            let source = self.evaluator.value(&operands[0])?;
            self.state(&operands[0], &source, depth);
            examples.extend(source.contents().first().cloned());
        }
        examples.iter().try_for_each(|member| self.example(*variable, member, &operands[1], depth))
    }

    fn example(
        &mut self,
        variable: u32,
        member: &Value,
        test: &'a Expr,
        depth: usize,
    ) -> Evaluated<()> {
        *self.evaluator.variable(variable) = member.clone();
        if self.say(
            depth,
            format!("with `{}` = {}:", self.printer.variable(variable), self.show(member)),
        ) {
            self.explain(test, depth + 1, false)?;
        }
        Ok(())
    }

    fn call(&mut self, id: AlgorithmId, arguments: &'a [Expr], depth: usize) -> Evaluated<()> {
        let evaluator = &mut *self.evaluator;
        let function = &evaluator.model.algorithms[id];
        let base = evaluator.push_arguments(arguments)?;
        let given = evaluator.stack[base..].to_vec();
        evaluator.watch = Some(Watch {
            level: evaluator.calls.len() + 1,
            conditions: Vec::new(),
            assignments: vec![Vec::new(); function.variables.len()],
            decisive: Vec::new(),
        });
        let result = evaluator.invoke(id, base);
        evaluator.stack.truncate(base);
        let moments = evaluator.watch.take().map(|watch| watch.decisive).unwrap_or_default();
        result?;
        let given = function.variables.iter().zip(&given);
        let given: Vec<_> =
            given.map(|(it, value)| format!("`{}` = {}", it.name, self.show(value))).collect();
        let with =
            if given.is_empty() { String::new() } else { format!(", with {}", given.join(", ")) };
        if !self.say(depth, format!("in `{}`{with}:", function.name)) {
            return Ok(());
        }
        for Moment { expr, variables, assigned } in moments {
            let names = function.variables.iter().map(|variable| &*variable.name).collect();
            self.evaluator.calls.push((id, self.evaluator.stack.len()));
            let explained = self.among(names, variables, |this| {
                if let Expr::Literal(_) = expr {
                    let value = this.printer.print(expr);
                    let name = assigned.map(|variable| this.printer.variable(variable));
                    let text = name.map_or(format!("so it returns {value}"), |name| {
                        format!("so `{name}` becomes {value}")
                    });
                    this.say(depth + 1, text);
                }
                this.explain(expr, depth + 1, false)
            });
            self.evaluator.calls.pop();
            explained?;
        }
        Ok(())
    }
}

fn ungrouped(expr: &Expr) -> &Expr {
    if let Expr::Group(of, _) = expr { of } else { expr }
}
