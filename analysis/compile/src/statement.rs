use express_hir::BuiltIn;
use express_hir::body::{self as hir, Callee, ExprId, StmtId};
use express_runtime::Value;
use express_runtime::model::{Expr, Repeat, Stmt, with_stack};

use crate::frame::Frame;

impl Frame<'_, '_, '_> {
    pub(crate) fn block(&mut self, statements: &[StmtId]) -> Vec<Stmt> {
        let mut block = Vec::with_capacity(statements.len());
        with_stack(|| statements.iter().for_each(|&it| self.statement(it, &mut block)));
        block
    }

    fn statement(&mut self, statement: StmtId, block: &mut Vec<Stmt>) {
        let compiled = match &self.meaning.body[statement] {
            hir::Stmt::Null => return,
            hir::Stmt::Compound(inner) => return block.extend(self.block(inner)),
            hir::Stmt::Alias { variable, target, body } => {
                Stmt::Alias(self.slot(*variable), self.expression(*target), self.block(body))
            }
            hir::Stmt::Assign { target, value } => {
                Stmt::Assign(self.expression(*target), self.expression(*value))
            }
            hir::Stmt::Call(call) => self.procedure_call(*call).unwrap_or(Stmt::Faulty),
            hir::Stmt::Case { selector, arms } => {
                let (mut actions, mut otherwise) = (Vec::new(), Vec::new());
                for arm in arms {
                    let action = self.block(arm.statement.as_slice());
                    match arm.is_otherwise {
                        true => otherwise = action,
                        false => actions.push((self.list(&arm.labels), action)),
                    }
                }
                Stmt::Case(self.expression(*selector), actions, otherwise)
            }
            hir::Stmt::If { condition, then, otherwise } => {
                Stmt::If(self.expression(*condition), self.block(then), self.block(otherwise))
            }
            hir::Stmt::Repeat(repeat) => Stmt::Repeat(Box::new(Repeat {
                counter: repeat.increment.map(|it| {
                    let step =
                        it.by.map_or(Expr::Literal(Value::integer(1)), |by| self.expression(by));
                    (
                        self.slot(it.variable),
                        [self.expression(it.from), self.expression(it.to), step],
                    )
                }),
                while_true: repeat.while_condition.map(|it| self.expression(it)),
                until: repeat.until_condition.map(|it| self.expression(it)),
                body: self.block(&repeat.body),
            })),
            hir::Stmt::Return(value) => Stmt::Return(value.map(|it| self.expression(it))),
            hir::Stmt::Escape => Stmt::Escape,
            hir::Stmt::Skip => Stmt::Skip,
        };
        block.push(compiled);
    }

    fn procedure_call(&mut self, call: ExprId) -> Option<Stmt> {
        let body = self.meaning.body;
        let hir::Expr::Call { callee, arguments, .. } = body[call] else { return None };
        match (callee, &body[arguments]) {
            (Callee::BuiltIn(BuiltIn::Insert), &[list, item, at]) => {
                Some(Stmt::Insert(self.several([list, item, at])))
            }
            (Callee::BuiltIn(BuiltIn::Remove), &[list, at]) => {
                Some(Stmt::Remove(self.several([list, at])))
            }
            _ => match self.expression(call) {
                Expr::Call(procedure, arguments) => Some(Stmt::Call(procedure, arguments)),
                _ => None,
            },
        }
    }
}
