//! Rewrites code so that it gives the same values sooner.

use std::mem::take;

use super::*;
use crate::value::{Collection, Value};

/// The most variables that a remembered value may depend on.
pub(crate) const MAX_KEY_PARTS: usize = 3;

struct Optimiser<'a> {
    model: &'a Model,
    is_nested: Table<AlgorithmId, bool>,
    remembered: u32,
}

pub(super) fn optimise(model: &mut Model) {
    let is_nested = model.algorithms.map(|algorithm| algorithm.is_nested);
    let mut algorithms = take(&mut model.declarations.algorithms);
    for (index, function) in algorithms.rows_mut().iter_mut().enumerate() {
        let id = AlgorithmId::new(index);
        model.visited[id] = visited::mark(id, function, &is_nested);
    }
    let mut rules = take(&mut model.declarations.rules);
    let mut derived = Vec::new();
    for (index, attribute) in model.declarations.attributes.rows_mut().iter_mut().enumerate() {
        if let AttributeKind::Derived(formula) = &mut attribute.kind {
            derived.push((AttributeId::new(index), take(formula)));
        }
    }
    let mut optimiser = Optimiser { model, is_nested, remembered: 0 };
    algorithms.rows_mut().iter_mut().for_each(|algorithm| optimiser.block(&mut algorithm.body));
    derived.iter_mut().for_each(|(_, formula)| optimiser.expression(&mut formula.value));
    for rule in rules.rows_mut() {
        if let RuleTest::Where(Formula { value, .. }) | RuleTest::Global(value) = &mut rule.test {
            optimiser.expression(value);
        }
    }
    for (id, formula) in derived {
        model.declarations.attributes[id].kind = AttributeKind::Derived(formula);
    }
    (model.declarations.algorithms, model.declarations.rules) = (algorithms, rules);
    model.is_optimised = true;
}

/// What an expression's value depends on, besides the population.
#[derive(Default)]
struct Inputs {
    variables: Vec<u32>,
    has_outer_variables: bool,
}

impl Optimiser<'_> {
    fn block(&mut self, block: &mut [Stmt]) {
        for statement in block {
            match statement {
                Stmt::Assign(target, value) => {
                    self.expression(value);
                    if let Expr::Variable(variable) = *target
                        && let Some(added) = self.take_added(variable, value)
                    {
                        *statement = Stmt::Append(variable, added);
                    }
                }
                Stmt::If(condition, then, otherwise) => {
                    self.expression(condition);
                    self.block(then);
                    self.block(otherwise);
                }
                Stmt::Case(selector, actions, otherwise) => {
                    self.expression(selector);
                    for (labels, action) in actions {
                        labels.iter_mut().for_each(|label| self.expression(label));
                        self.block(action);
                    }
                    self.block(otherwise);
                }
                Stmt::Repeat(repeat) => {
                    let Repeat { counter, while_true, until, body } = &mut **repeat;
                    let bounds = counter.iter_mut().flat_map(|(_, bounds)| bounds);
                    bounds.chain(while_true).chain(until).for_each(|it| self.expression(it));
                    self.block(body);
                }
                Stmt::Alias(_, _, body) => self.block(body),
                Stmt::Return(Some(value)) => self.expression(value),
                _ => {}
            }
        }
    }

    /// `a` and `b`, out of `variable + a + b`.
    fn take_added(&self, variable: u32, value: &mut Expr) -> Option<Vec<Expr>> {
        let first = visited::first_term(value);
        let is_sum = !std::ptr::eq(first, value);
        let starts_with_it = matches!(first, Expr::Variable(first) if *first == variable);
        if !is_sum || !starts_with_it || self.inputs(value).has_outer_variables {
            return None;
        }
        let (mut added, mut sum) = (Vec::new(), std::mem::replace(value, Expr::Faulty));
        while let Expr::Binary(Operator::Add, operands) = sum {
            let [left, right] = *operands;
            added.push(right);
            sum = left;
        }
        added.reverse();
        Some(added)
    }

    fn expression(&mut self, expr: &mut Expr) {
        with_stack(|| expr.for_each_operand_mut(|operand| self.expression(operand)));
        if let Some(better) = self.rewritten(expr) {
            *expr = better;
        }
    }

    fn rewritten(&mut self, expr: &mut Expr) -> Option<Expr> {
        let moved = |expr: &mut Expr| Box::new(std::mem::replace(expr, Expr::Faulty));
        match expr {
            Expr::Binary(operator, operands) => match (operator, &mut **operands) {
                (Operator::Add, [Expr::Literal(left), Expr::Literal(right)]) => {
                    Some(Expr::Literal(Value::string(&[left.as_str()?, right.as_str()?].concat())))
                }
                (
                    Operator::In,
                    [Expr::Literal(Value::String(name, _)), Expr::BuiltIn(BuiltIn::TypeOf, of)],
                ) if name.contains('.') && of.len() == 1 => {
                    let is_upper_case = !name.bytes().any(|byte| byte.is_ascii_lowercase());
                    let named = self.model.find_qualified(name).filter(|_| is_upper_case);
                    Some(Expr::IsA(moved(&mut of[0]), named, name.clone()))
                }
                _ => None,
            },
            Expr::BuiltIn(BuiltIn::UsedIn, arguments) => match arguments.as_mut_slice() {
                [used, Expr::Literal(Value::String(role, _))] => {
                    Some(Expr::UsedIn(moved(used), self.model.role(role), role.clone()))
                }
                _ => None,
            },
            Expr::Initialiser(elements) => {
                let literal = |element: &(Expr, Option<Expr>)| match element {
                    (Expr::Literal(value), None) if value.as_collection().is_none() => {
                        Some(value.clone())
                    }
                    _ => None,
                };
                let items = elements.iter().map(literal).collect::<Option<_>>()?;
                Some(Expr::Literal(Collection::new(CollectionKind::Any, items).into()))
            }
            Expr::Query(..) => {
                let Inputs { variables, has_outer_variables } = self.inputs(expr);
                self.remembered += 1;
                (variables.len() <= MAX_KEY_PARTS && !has_outer_variables)
                    .then(|| Expr::Remembered(self.remembered, variables, moved(expr)))
            }
            _ => None,
        }
    }

    fn inputs(&self, expr: &Expr) -> Inputs {
        let (mut inputs, mut bound, mut pending) = (Inputs::default(), Vec::new(), vec![expr]);
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::Variable(variable) => inputs.variables.push(*variable),
                Expr::Query(variable, _) => bound.push(*variable),
                Expr::Outer(..) => inputs.has_outer_variables = true,
                Expr::Call(called, _) => inputs.has_outer_variables |= self.is_nested[*called],
                _ => {}
            }
            expr.for_each_operand(|operand| pending.push(operand));
        }
        inputs.variables.sort_unstable();
        inputs.variables.dedup();
        inputs.variables.retain(|variable| !bound.contains(variable));
        inputs
    }
}

/// Runs `work` where there is room for some dozens of levels of recursion.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, work)
}
