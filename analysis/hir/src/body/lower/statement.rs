//! Statements.

use express_syntax::TextRange;
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};

use super::Lowering;
use crate::Ty;
use crate::body::{Block, CaseArm, Increment, LocalKind, Repeat, Stmt, StmtId, Wanted};

impl<'db> Lowering<'db> {
    pub(super) fn block(&mut self, statements: impl Iterator<Item = ast::Stmt<'db>>) -> Block {
        statements.map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, syntax: ast::Stmt<'db>) -> StmtId {
        let depth = self.visible.len();
        let statement = match syntax {
            ast::Stmt::Alias(alias) => self.alias(alias),
            ast::Stmt::Assign(assignment) => Stmt::Assign {
                target: self.changed(assignment.target()),
                value: self.expr(assignment.value()),
            },
            ast::Stmt::Call(call) => self.call_statement(call),
            ast::Stmt::Case(case) => Stmt::Case {
                selector: self.expr(case.selector()),
                arms: case.arms().map(|arm| self.case_arm(arm)).collect(),
            },
            ast::Stmt::Compound(compound) => Stmt::Compound(self.block(compound.body())),
            ast::Stmt::Escape(_) => Stmt::Escape,
            ast::Stmt::If(choice) => Stmt::If {
                condition: self.expr(choice.condition()),
                then: self.block(choice.body()),
                otherwise: self.block(choice.else_branch().into_iter().flat_map(|it| it.body())),
            },
            ast::Stmt::Null(_) => Stmt::Null,
            ast::Stmt::Repeat(repeat) => Stmt::Repeat(Box::new(self.repeat(repeat))),
            ast::Stmt::Return(exit) => Stmt::Return(self.optional(exit.value())),
            ast::Stmt::Skip(_) => Stmt::Skip,
        };
        self.visible.truncate(depth);
        self.map.statements.push(syntax.range());
        self.body.statements.push(statement);
        StmtId::at(self.body.statements.len() - 1)
    }

    fn alias(&mut self, syntax: ast::AliasStmt<'db>) -> Stmt {
        let target = self.expr(syntax.target());
        let visible = after(syntax.target(), syntax.range());
        let variable = syntax.name().map(|name| {
            let variable = self.declare(name, LocalKind::Alias, Ty::Unknown, visible);
            self.body.variables[variable.index()].aliased = Some(target);
            variable
        });
        Stmt::Alias { variable, target, body: self.block(syntax.body()) }
    }

    fn call_statement(&mut self, syntax: ast::CallStmt<'db>) -> Stmt {
        let Some(name) = syntax.procedure() else { return Stmt::Null };
        let list = syntax.node().children().next();
        let range = list.map_or(name.range(), |list| name.range().cover(list.range()));
        let call = self.call(name, Wanted::Procedure, syntax.arguments(), list.is_some());
        Stmt::Call(self.push_expr(range, call))
    }

    fn case_arm(&mut self, syntax: ast::CaseArm<'db>) -> CaseArm {
        CaseArm {
            labels: syntax.labels().map(|label| self.expr(Some(label))).collect(),
            is_otherwise: syntax.is_otherwise(),
            statement: syntax.statement().map(|statement| self.statement(statement)),
        }
    }

    fn repeat(&mut self, syntax: ast::RepeatStmt<'db>) -> Repeat {
        let increment = syntax.increment().map(|control| {
            let mut bounds = control.bounds();
            let (from, to) = (self.expr(bounds.next()), self.expr(bounds.next()));
            let by = self.optional(bounds.next());
            let visible = after(Some(control), syntax.range());
            let variable = control.variable();
            let variable =
                variable.map(|it| self.declare(it, LocalKind::Loop, Ty::Unknown, visible));
            Increment { variable, from, to, by }
        });
        let [while_condition, until_condition] =
            [Kind::WhileControl, Kind::UntilControl].map(|kind| {
                let control = syntax.node().children().find(|it| it.kind() == kind)?;
                self.optional(control.children().find_map(ast::Expr::cast))
            });
        Repeat { increment, while_condition, until_condition, body: self.block(syntax.body()) }
    }
}

/// The part of `whole` that follows `head`.
fn after<'a>(head: Option<impl AstNode<'a>>, whole: TextRange) -> TextRange {
    TextRange::new(head.map_or(whole.start(), |head| head.range().end()), whole.end())
}
