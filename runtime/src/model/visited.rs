//! Finds a parameter that only keeps a recursion from going round in circles.
//!
//! Published functions pass down the set of what they have visited, so no two calls have the same
//! arguments, and a walk takes as long as the graph has paths. Such a set is only added to, passed
//! on, and asked whether it has something. The evaluator notes what it is asked about: for any set
//! that has none of that, the result is the same.

use super::*;

struct Uses<'a> {
    function: AlgorithmId,
    parameter: usize,
    /// The parameter, and the locals that are made from it.
    sets: &'a [u32],
    recurses: bool,
    is_nested: &'a Table<AlgorithmId, bool>,
}

/// Turns each `x IN set` into [`Expr::Visited`], if the function has such a parameter.
pub(super) fn mark(
    id: AlgorithmId,
    function: &mut Algorithm,
    is_nested: &Table<AlgorithmId, bool>,
) -> Option<usize> {
    let mut types = function.variables.iter().map(|it| &it.ty).chain([&function.result]);
    if function.is_nested || types.any(has_local_limit) {
        return None;
    }
    let is_set = |variable: u32| {
        matches!(&function.variables[variable as usize].ty, Type::Aggregate(it)
            if it.kind == CollectionKind::Set && matches!(it.element, Type::Entity(_) | Type::Defined(_)))
    };
    let (parameter, sets) = (0..function.parameter_count).find_map(|parameter| {
        let mut sets = Some(vec![parameter as u32]).filter(|_| is_set(parameter as u32))?;
        for_each_statement(&function.body, &mut |statement| {
            if let Stmt::Assign(Expr::Variable(target), value) = statement
                && matches!(first_term(value), Expr::Variable(it) if sets.contains(it))
            {
                sets.push(*target);
            }
        });
        let mut uses = Uses { function: id, parameter, sets: &sets, recurses: false, is_nested };
        let mut is_fit = sets.iter().all(|&it| is_set(it));
        for_each_statement(&function.body, &mut |it| is_fit = is_fit && uses.allows(it));
        (is_fit && uses.recurses).then_some((parameter, sets))
    })?;
    rewrite(&mut function.body, &sets);
    Some(parameter)
}

fn has_local_limit(ty: &Type) -> bool {
    let Type::Aggregate(it) = ty else { return false };
    it.bounds.as_ref().is_some_and(|(low, high)| low.is_computed() || high.is_computed())
        || has_local_limit(&it.element)
}

/// The `a` of `a + b + c`.
pub(super) fn first_term(mut sum: &Expr) -> &Expr {
    while let Expr::Binary(Operator::Add, operands) = sum {
        sum = &operands[0];
    }
    sum
}

fn for_each_statement(block: &[Stmt], visit: &mut dyn FnMut(&Stmt)) {
    for statement in block {
        visit(statement);
        match statement {
            Stmt::If(_, then, otherwise) => {
                [then, otherwise].iter().for_each(|it| for_each_statement(it, visit))
            }
            Stmt::Repeat(repeat) => for_each_statement(&repeat.body, visit),
            _ => {}
        }
    }
}

impl Uses<'_> {
    fn is_set(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Variable(it) if self.sets.contains(it))
    }

    /// Other kinds of statement are rare in such functions.
    fn allows(&mut self, statement: &Stmt) -> bool {
        match statement {
            Stmt::Assign(target, value) if self.is_set(target) => self.grows(value),
            Stmt::Assign(target, value) => self.is_blind(target) && self.is_blind(value),
            Stmt::If(value, ..) | Stmt::Return(Some(value)) => self.is_blind(value),
            Stmt::Repeat(repeat) => {
                let bounds = repeat.counter.iter().flat_map(|(_, bounds)| bounds);
                bounds.chain(&repeat.while_true).chain(&repeat.until).all(|it| self.is_blind(it))
            }
            Stmt::Escape | Stmt::Skip => true,
            _ => false,
        }
    }

    /// Whether it is one of the sets with something added, or has nothing to do with them.
    fn grows(&mut self, mut sum: &Expr) -> bool {
        while let Expr::Binary(Operator::Add, operands) = sum {
            if !self.is_blind(&operands[1]) {
                return false;
            }
            sum = &operands[0];
        }
        self.is_set(sum) || self.is_blind(sum)
    }

    /// Whether it learns nothing of the sets but by IN.
    fn is_blind(&mut self, expr: &Expr) -> bool {
        with_stack(|| match expr {
            Expr::Variable(_) => !self.is_set(expr),
            Expr::Binary(Operator::In, operands) if self.is_set(&operands[1]) => {
                self.is_blind(&operands[0])
            }
            Expr::Call(called, arguments) if *called == self.function => {
                self.recurses = true;
                let mut arguments = arguments.iter().enumerate();
                arguments.all(
                    |(at, it)| {
                        if at == self.parameter { self.grows(it) } else { self.is_blind(it) }
                    },
                )
            }
            // An inner function could look into the sets.
            Expr::Call(called, _) if self.is_nested[*called] => false,
            // A query may be remembered, and would then not tell what it asked.
            Expr::Query(..) => !self.is_mentioned(expr),
            _ => {
                let mut is_blind = true;
                expr.for_each_operand(|operand| is_blind = is_blind && self.is_blind(operand));
                is_blind
            }
        })
    }

    fn is_mentioned(&self, expr: &Expr) -> bool {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            if self.is_set(expr) || matches!(expr, Expr::Call(called, _) if self.is_nested[*called])
            {
                return true;
            }
            expr.for_each_operand(|operand| pending.push(operand));
        }
        false
    }
}

fn rewrite(block: &mut [Stmt], sets: &[u32]) {
    for statement in block {
        match statement {
            Stmt::Assign(target, value) => {
                [target, value].into_iter().for_each(|it| rewrite_in(it, sets))
            }
            Stmt::Return(Some(value)) => rewrite_in(value, sets),
            Stmt::If(condition, then, otherwise) => {
                rewrite_in(condition, sets);
                [then, otherwise].into_iter().for_each(|it| rewrite(it, sets));
            }
            Stmt::Repeat(repeat) => {
                let Repeat { counter, while_true, until, body } = &mut **repeat;
                let bounds = counter.iter_mut().flat_map(|(_, bounds)| bounds);
                bounds.chain(while_true).chain(until).for_each(|it| rewrite_in(it, sets));
                rewrite(body, sets);
            }
            _ => {}
        }
    }
}

fn rewrite_in(expr: &mut Expr, sets: &[u32]) {
    with_stack(|| expr.for_each_operand_mut(|operand| rewrite_in(operand, sets)));
    if let Expr::Binary(Operator::In, operands) = expr
        && matches!(operands[1], Expr::Variable(it) if sets.contains(&it))
    {
        *expr = Expr::Visited(std::mem::replace(operands, Box::new([Expr::Faulty, Expr::Faulty])));
    }
}
