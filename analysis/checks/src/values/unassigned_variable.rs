//! A local variable that is read where nothing can have given it a value.

use express_hir::body::{
    BinaryOperator, Body, Callee, Expr, ExprId, Literal, Repeat, Stmt, StmtId, VariableId,
};
use express_hir::{AggregateKind, BuiltIn, Item, Symbol, Ty};
use express_syntax::TextRange;

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    UNASSIGNED_VARIABLE = "unassigned-variable", Warning,
    "A local variable is read before it is given a value.",
    "It starts as `?`, not as zero or as an empty aggregate, and whatever is computed from `?` is \
     `?`. A variable that gets a value on some path to the place is not reported.",
    "SCHEMA s;\nFUNCTION total(l : LIST OF REAL) : REAL;\n  LOCAL\n    sum : REAL;\n  END_LOCAL;\n  \
     REPEAT i := 1 TO SIZEOF(l);\n    sum := sum + l[i];\n  END_REPEAT;\n  RETURN (sum);\n\
     END_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    for (declaration, algorithm) in cx.algorithms() {
        let mut unset: Vec<_> =
            algorithm.locals.iter().flat_map(|it| &it.variables).copied().collect();
        if unset.is_empty() {
            continue;
        }
        // An inner algorithm may be called at any time.
        for (_, inner) in cx.algorithms().filter(|it| it.0.item != declaration.item) {
            let given = given_in(cx, &inner.statements);
            unset.retain(|it| !given.contains(it));
        }
        let mut flow = Flow { cx, unset, later: Vec::new(), early: Vec::new() };
        for group in &algorithm.locals {
            if let Some(value) = group.initial {
                flow.read(value);
                flow.unset.retain(|it| !group.variables.contains(it));
            }
        }
        flow.block(&algorithm.statements);
        declaration.rules.iter().for_each(|&rule| flow.read(body[rule].condition));
        for (expr, variable) in flow.early {
            let group = algorithm
                .locals
                .iter()
                .find(|it| it.variables == [variable] && it.initial.is_none());
            let message =
                format!("`{}` has no value yet, so this is `?`", body.variable_ident(variable));
            let mut finding = Finding::new(UNASSIGNED_VARIABLE, cx.map.bare_expr(expr), message)
                .declared(Symbol::Local(cx.top, cx.map.name(body[variable].name)));
            if let Some((written, start)) =
                group.and_then(|it| it.written).zip(empty_value(cx, variable))
            {
                let end = TextRange::empty(cx.map.written_type(written).end());
                finding = finding.fix(
                    Safety::Guess,
                    format!("Start it as `{start}`"),
                    end,
                    format!(" := {start}"),
                );
            }
            cx.report(finding);
        }
    }
}

fn empty_value(cx: &Context<'_, '_>, variable: VariableId) -> Option<&'static str> {
    match cx.body[variable].declared.resolved(cx.db) {
        Ty::Aggregate(it) if it.kind != AggregateKind::Array => Some("[]"),
        &Ty::INTEGER => Some("0"),
        &Ty::REAL | &Ty::NUMBER => Some("0.0"),
        &Ty::STRING => Some("''"),
        _ => None,
    }
}

/// The variable that `target` is, or is a part of.
fn root(body: &Body<'_>, target: ExprId) -> Option<VariableId> {
    let Expr::Variable(variable) = body[body.without_qualifiers(target)] else { return None };
    body[variable].aliased.map_or(Some(variable), |it| root(body, it))
}

/// The arguments that a call of a procedure may give a value.
fn outputs<'db>(cx: &Context<'_, 'db>, call: ExprId) -> Vec<ExprId> {
    let Expr::Call { callee, arguments, .. } = cx.body[call] else { return Vec::new() };
    let is_var = |item: Item<'db>, index: usize| {
        item.algorithm(cx.db).and_then(|it| it.parameters.get(index)).is_none_or(|it| it.is_var)
    };
    let is_output = |index| match callee {
        Callee::Algorithm(item) => is_var(item, index),
        Callee::BuiltIn(_) => false,
        _ => true,
    };
    cx.body[arguments].iter().enumerate().filter(|it| is_output(it.0)).map(|it| *it.1).collect()
}

/// The variables that `block` may give a value which is not computed from their own.
fn given_in(cx: &Context<'_, '_>, block: &[StmtId]) -> Vec<VariableId> {
    let body = cx.body;
    let mut given = Vec::new();
    for statement in body.statements_within(block) {
        match body[statement] {
            Stmt::Assign { target, value } => {
                let is_operand = |variable| matches!(body[value], Expr::Binary(a, _, b) if [a, b].iter().any(|&it| body[it] == Expr::Variable(variable)));
                given.extend(root(body, target).filter(|&it| !is_operand(it)));
            }
            Stmt::Call(call) => {
                given.extend(outputs(cx, call).into_iter().filter_map(|it| root(body, it)))
            }
            _ => {}
        }
    }
    given
}

struct Flow<'c, 'a, 'db> {
    cx: &'c Context<'a, 'db>,
    /// Those that are `?` on every path to here.
    unset: Vec<VariableId>,
    /// What the loops around here give values. Behind a condition, this may be a later round.
    later: Vec<VariableId>,
    early: Vec<(ExprId, VariableId)>,
}

impl Flow<'_, '_, '_> {
    fn read(&mut self, expr: ExprId) {
        let body = self.cx.body;
        match body[expr] {
            _ if self.unset.is_empty() => {}
            Expr::Variable(variable) if self.unset.contains(&variable) => {
                if !self.early.iter().any(|it| it.1 == variable) {
                    self.early.push((expr, variable));
                }
            }
            // These are there to be given `?`.
            Expr::Call { callee: Callee::BuiltIn(BuiltIn::Exists | BuiltIn::Nvl), .. } => {}
            _ => body.for_each_operand(expr, |operand| self.read(operand)),
        }
    }

    fn give(&mut self, target: ExprId) {
        let (body, mut part) = (self.cx.body, target);
        while let Expr::Attribute { operand, .. }
        | Expr::Group { operand, .. }
        | Expr::Index { operand, .. } = body[part]
        {
            if let Expr::Index { first, .. } = body[part] {
                self.read(first);
            }
            part = operand;
        }
        let variable = root(body, target);
        self.unset.retain(|&it| Some(it) != variable);
    }

    fn block(&mut self, block: &[StmtId]) {
        block.iter().for_each(|&statement| self.statement(statement));
    }

    /// Runs each block from the present state. What none of those that go on has set stays unset.
    fn branches<'b>(&mut self, blocks: impl Iterator<Item = &'b [StmtId]>) {
        self.unset.retain(|it| !self.later.contains(it));
        let before = self.unset.clone();
        let mut after = before.clone();
        for block in blocks {
            self.unset.clone_from(&before);
            self.block(block);
            if !block.last().is_some_and(|&it| matches!(self.cx.body[it], Stmt::Return(_))) {
                after.retain(|it| self.unset.contains(it));
            }
        }
        self.unset = after;
    }

    fn statement(&mut self, statement: StmtId) {
        let body = self.cx.body;
        match &body[statement] {
            _ if self.unset.is_empty() => {}
            Stmt::Alias { body, .. } | Stmt::Compound(body) => self.block(body),
            &Stmt::Assign { target, value } => {
                self.read(value);
                if body.literal(value) != Some(Literal::Indeterminate) {
                    self.give(target);
                }
            }
            &Stmt::Call(call) => {
                outputs(self.cx, call).into_iter().for_each(|it| self.give(it));
                self.read(call);
            }
            Stmt::Case { selector, arms } => {
                self.read(*selector);
                self.branches(arms.iter().map(|arm| arm.statement.as_slice()));
            }
            Stmt::If { condition, then, otherwise } => {
                // `first OR (x > last)` reads `last` in earnest only in a later round.
                if matches!(
                    body[*condition],
                    Expr::Binary(_, BinaryOperator::And | BinaryOperator::Or, _)
                ) {
                    self.unset.retain(|it| !self.later.contains(it));
                }
                self.read(*condition);
                self.branches([&then[..], otherwise].into_iter());
            }
            Stmt::Repeat(repeat) => self.repeat(repeat),
            &Stmt::Return(Some(value)) => {
                // Returning a variable that is set on other paths is a way to return `?`.
                let is_set_elsewhere =
                    |it| body.changed.iter().any(|&target| root(body, target) == Some(it));
                if !matches!(body[value], Expr::Variable(it) if self.unset.contains(&it) && is_set_elsewhere(it))
                {
                    self.read(value);
                }
            }
            Stmt::Return(None) | Stmt::Escape | Stmt::Skip | Stmt::Null => {}
        }
    }

    fn repeat(&mut self, repeat: &Repeat) {
        let bounds =
            repeat.increment.into_iter().flat_map(|it| [Some(it.from), Some(it.to), it.by]);
        bounds.flatten().chain(repeat.while_condition).for_each(|it| self.read(it));
        // It may not run at all in the first round of a loop around it.
        self.unset.retain(|it| !self.later.contains(it));
        let given = given_in(self.cx, &repeat.body);
        let outer = std::mem::replace(&mut self.later, given);
        self.block(&repeat.body);
        repeat.until_condition.into_iter().for_each(|it| self.read(it));
        self.later = outer;
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_in_plant, fixed_in_plant};

    #[test]
    fn a_read_with_no_assignment_on_any_path_to_it() {
        check_in_plant(
            "PROCEDURE fill(VAR x : REAL); x := 1; END_PROCEDURE;
             FUNCTION f(n : INTEGER) : REAL; LOCAL
                 early : REAL := late + 1; --! unassigned-variable
                 late : REAL := 2; a, b, c, d, last, best, next : REAL; l : LIST OF REAL;
               END_LOCAL;
               IF n > 0 THEN a := 1; ELSE b := a; END_IF; --! unassigned-variable
               IF n > 1 THEN c := 1; RETURN (c); END_IF;
               early := b + c; --! unassigned-variable
               fill(d);
               INSERT(l, d, 0); --! unassigned-variable
               REPEAT i := 1 TO n;
                 early := next; --! unassigned-variable
                 IF i > 1 THEN early := last; END_IF;
                 last := NVL(best, 0); best := i; next := i;
               END_REPEAT;
               RETURN (early + last); END_FUNCTION;",
        );
    }

    #[test]
    fn the_fix_starts_an_aggregate_empty() {
        fixed_in_plant(
            "FUNCTION f(n : INTEGER) : SET OF INTEGER; LOCAL s : SET OF INTEGER$; END_LOCAL;
               REPEAT i := 1 TO n; IF ODD(i) THEN s := s + i; END_IF; END_REPEAT; RETURN (s); END_FUNCTION;",
            "",
            " := []",
        );
    }
}
