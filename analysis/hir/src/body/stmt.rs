//! The statements of clause 13.

use super::{Body, ExprId, StmtId, VariableId};

pub type Block = Vec<StmtId>;

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum Stmt {
    Alias {
        variable: Option<VariableId>,
        target: ExprId,
        body: Block,
    },
    Assign {
        target: ExprId,
        value: ExprId,
    },
    /// Holds a [`super::Expr::Call`].
    Call(ExprId),
    Case {
        selector: ExprId,
        arms: Vec<CaseArm>,
    },
    Compound(Block),
    Escape,
    If {
        condition: ExprId,
        then: Block,
        otherwise: Block,
    },
    Null,
    Repeat(Box<Repeat>),
    Return(Option<ExprId>),
    Skip,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct CaseArm {
    pub labels: Vec<ExprId>,
    pub is_otherwise: bool,
    pub statement: Option<StmtId>,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Repeat {
    pub increment: Option<Increment>,
    pub while_condition: Option<ExprId>,
    pub until_condition: Option<ExprId>,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub struct Increment {
    pub variable: Option<VariableId>,
    pub from: ExprId,
    pub to: ExprId,
    pub by: Option<ExprId>,
}

impl Body<'_> {
    /// The statements directly inside `statement`, in the order of the text.
    pub fn inner_statements(&self, statement: StmtId) -> impl Iterator<Item = StmtId> {
        let (first, second, arms): (&[StmtId], &[StmtId], &[CaseArm]) = match &self[statement] {
            Stmt::Alias { body, .. } | Stmt::Compound(body) => (body, &[], &[]),
            Stmt::If { then, otherwise, .. } => (then, otherwise, &[]),
            Stmt::Repeat(repeat) => (&repeat.body, &[], &[]),
            Stmt::Case { arms, .. } => (&[], &[], arms),
            _ => (&[], &[], &[]),
        };
        first.iter().chain(second).copied().chain(arms.iter().filter_map(|arm| arm.statement))
    }

    /// The statements of `block` at any depth, each after those inside it.
    pub fn statements_within(&self, block: &[StmtId]) -> impl Iterator<Item = StmtId> {
        let innermost = |&outer: &StmtId| self.inner_statements(outer).next();
        let first = std::iter::successors(block.first().copied(), innermost).last();
        let span = first.zip(block.last()).map(|(first, last)| first.index()..last.index() + 1);
        span.unwrap_or_default().map(StmtId::at)
    }
}
