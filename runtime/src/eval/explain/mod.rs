//! Why an expression has its value: the operands that decide it, down through calls, queries and
//! derived attributes. It evaluates the parts again, so a rule that holds pays nothing for it.

mod algorithm;

pub(super) use self::algorithm::Watch;
use super::{Evaluated, Evaluator};
use crate::model::{Access, AttributeKind, BuiltIn, Expr, Formula, Operator, Printer};
use crate::{Instance, Logical, Reason, Value};

const MAX_LINES: usize = 16;
const MAX_DEPTH: usize = 7;
/// Members of a query that are explained.
const EXAMPLES: usize = 2;

impl<'a> Evaluator<'a> {
    /// The values that lead to that of `formula`, when SELF is `this`.
    pub fn explain(&mut self, formula: &'a Formula, this: Value) -> Vec<Reason> {
        self.start(false);
        let names = formula.variables.iter().map(|name| &**name);
        self.within(formula, this, |evaluator| {
            Explainer::new(evaluator, names).whole(&formula.value)
        })
    }
}

pub(crate) struct Explainer<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    printer: Printer<'a>,
    reasons: Vec<Reason>,
    /// What follows from the next value that is stated.
    consequence: Option<String>,
}

impl<'e, 'a> Explainer<'e, 'a> {
    /// Among the variables that the evaluator has now.
    pub(crate) fn new(
        evaluator: &'e mut Evaluator<'a>,
        names: impl Iterator<Item = &'a str>,
    ) -> Self {
        let printer = Printer { model: evaluator.model, variables: names.collect() };
        Explainer { evaluator, printer, reasons: Vec::new(), consequence: None }
    }

    fn whole(&mut self, expr: &'a Expr) -> Vec<Reason> {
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
        let consequence = self.consequence.take().unwrap_or_default();
        text != value && self.say(depth, format!("`{text}` is {value}{consequence}"))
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
            // One line serves for a value and for its comparison with a literal.
            Expr::Binary(operator, sides)
                if !is_implied
                    && matches!(value, Value::Logical(..))
                    && is_stated(&sides[0])
                    && matches!(sides[1], Expr::Literal(_)) =>
            {
                let (literal, value) = (self.printer.print(&sides[1]), self.show(&value));
                self.consequence =
                    Some(format!(", so `{} {literal}` is {value}", operator.spelling()));
                let explained = self.explain(&sides[0], depth, false);
                self.consequence = None;
                return explained;
            }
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
                    let whole = self.evaluator.value(ungrouped(of))?;
                    self.state(ungrouped(of), &whole, below);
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
}

/// Whether the explanation of `expr` starts with its value.
fn is_stated(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Attribute(..)
            | Expr::Variable(_)
            | Expr::Call(..)
            | Expr::BuiltIn(..)
            | Expr::Index(_)
    )
}

fn ungrouped(expr: &Expr) -> &Expr {
    if let Expr::Group(of, _) = expr { of } else { expr }
}
