//! The statements of clause 13.

use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode, Expr, Stmt};
use rustc_hash::FxHashSet;

use super::narrowing::Subject;
use super::strings::typeof_argument;
use super::{LocalKind, Walker};
use crate::diagnostics::codes;
use crate::{ItemKind, Name, Simple, Ty};

/// Whether control can reach what follows a statement.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flow {
    Continues,
    Returns,
}

impl<'db> Walker<'db> {
    pub(super) fn block(&mut self, statements: impl Iterator<Item = Stmt<'db>>) -> Flow {
        statements.map(|statement| self.statement(statement)).max().unwrap_or(Flow::Continues)
    }

    fn statement(&mut self, statement: Stmt<'db>) -> Flow {
        match statement {
            Stmt::Alias(alias) => return self.alias(alias),
            Stmt::Case(case) => return self.case(case),
            Stmt::Compound(compound) => return self.block(compound.body()),
            Stmt::If(choice) => return self.if_statement(choice),
            Stmt::Repeat(repeat) => return self.repeat(repeat),
            Stmt::Return(exit) => return self.return_statement(exit),
            Stmt::Assign(assignment) => self.assignment(assignment),
            Stmt::Call(call) => self.call_statement(call),
            Stmt::Escape(_) | Stmt::Skip(_) if self.open_loops == 0 => {
                let keyword = if matches!(statement, Stmt::Skip(_)) { "SKIP" } else { "ESCAPE" };
                let message = format!("{keyword} is allowed only inside a REPEAT");
                self.fault(codes::MISPLACED_STATEMENT, statement.range(), message);
            }
            Stmt::Escape(_) | Stmt::Skip(_) | Stmt::Null(_) => {}
        }
        Flow::Continues
    }

    fn assignment(&mut self, assignment: ast::AssignStmt<'db>) {
        let Some(target) = assignment.target() else { return };
        let expected = self.changed(target, &Ty::Unknown);
        self.expect(assignment.value(), &expected, "the assigned value");
        if let Expr::Name(name) = target
            && let Some(index) = name.name().and_then(|name| self.variable(Name::of(name)))
        {
            self.note_stored_types(index, assignment.value());
        }
    }

    pub(super) fn note_stored_types(&mut self, variable: usize, value: Option<Expr<'db>>) {
        self.variables[variable].holds_types_of =
            value.and_then(typeof_argument).and_then(Subject::of);
    }

    fn alias(&mut self, alias: ast::AliasStmt<'db>) -> Flow {
        let ty = self.maybe(alias.target());
        let depth = self.variables.len();
        if let Some(name) = alias.name() {
            let constancy = alias.target().and_then(|target| self.constancy(target));
            self.declare(name, LocalKind::Alias, ty, after(alias.target(), alias.range()));
            self.variables[depth].constancy = constancy.and(Some("an alias for a fixed value"));
        }
        let flow = self.block(alias.body());
        self.variables.truncate(depth);
        flow
    }

    fn if_statement(&mut self, choice: ast::IfStmt<'db>) -> Flow {
        let condition = choice.condition();
        self.expect_logical(condition, "the condition of an IF");
        let mark = self.assume(condition, true);
        let then = self.block(choice.body());
        self.forget(mark);
        self.assume(condition, false);
        let otherwise = self.block(choice.else_branch().into_iter().flat_map(|it| it.body()));
        self.forget(mark);
        then.min(otherwise)
    }

    fn case(&mut self, case: ast::CaseStmt<'db>) -> Flow {
        let selector = self.maybe(case.selector());
        let mut seen = FxHashSet::default();
        let mut flow = Flow::Returns;
        for arm in case.arms() {
            for label in arm.labels() {
                self.expect(Some(label), &selector, "a label of this CASE");
                if Subject::of(label).is_some_and(|subject| !seen.insert(subject)) {
                    let message = "an earlier label has this value, so this one is never reached";
                    self.fault(codes::DUPLICATE_CASE_LABEL, label.range(), message);
                }
            }
            flow = flow.min(self.block(arm.statement().into_iter()));
        }
        let values = match selector.resolved(self.db) {
            Ty::Simple(Simple::Boolean) => Some(2),
            Ty::Simple(Simple::Logical) => Some(3),
            ty => {
                ty.enumeration(self.db).map(|it| it.enumeration_items(self.db, self.schema).len())
            }
        };
        let is_exhaustive =
            case.arms().any(|arm| arm.is_otherwise()) || values.is_some_and(|it| seen.len() >= it);
        if is_exhaustive { flow } else { Flow::Continues }
    }

    fn repeat(&mut self, repeat: ast::RepeatStmt<'db>) -> Flow {
        let depth = self.variables.len();
        if let Some(control) = repeat.increment() {
            let mut ty = Ty::INTEGER;
            for bound in control.bounds() {
                let found = self.expect_number(Some(bound), "a bound of a REPEAT");
                if matches!(found.resolved(self.db).simple(), Some(Simple::Real | Simple::Number)) {
                    ty = Ty::NUMBER;
                }
            }
            if let Some(name) = control.variable() {
                self.declare(name, LocalKind::Loop, ty, after(Some(control), repeat.range()));
            }
        }
        for condition in repeat.conditions() {
            self.expect_logical(Some(condition), "the condition of a REPEAT");
        }
        self.open_loops += 1;
        self.block(repeat.body());
        self.open_loops -= 1;
        self.variables.truncate(depth);
        // A loop with no control ends only through ESCAPE or RETURN.
        let is_endless = repeat.increment().is_none()
            && repeat.conditions().next().is_none()
            && !repeat
                .node()
                .descendants()
                .any(|it| it.kind() == express_syntax::express::Kind::EscapeKw);
        if is_endless { Flow::Returns } else { Flow::Continues }
    }

    fn return_statement(&mut self, exit: ast::ReturnStmt<'db>) -> Flow {
        let db = self.db;
        let fault = match (self.scope.kind(db), exit.value()) {
            (ItemKind::Function, Some(_)) | (ItemKind::Procedure, None) => None,
            (ItemKind::Function, None) => Some("a RETURN in a function needs a value"),
            (ItemKind::Procedure, Some(_)) => Some("a procedure returns no value"),
            _ => Some("RETURN is allowed only in a function or a procedure"),
        };
        if let Some(message) = fault {
            self.fault(codes::INVALID_RETURN, exit.range(), message);
        }
        let result = self.scope.algorithm(db).map_or(&Ty::Unknown, |it| &it.result);
        self.expect(exit.value(), result, "the result");
        Flow::Returns
    }
}

/// The part of `whole` that follows `head`.
fn after<'a>(head: Option<impl AstNode<'a>>, whole: TextRange) -> TextRange {
    TextRange::new(head.map_or(whole.start(), |head| head.range().end()), whole.end())
}
