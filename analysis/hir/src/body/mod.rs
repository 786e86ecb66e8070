//! A declaration, lowered once: arenas of expressions and statements with every name resolved.
//!
//! A body has no positions, so it is equal however it is laid out. A [`SourceMap`] leads back to
//! the text. Types, and the attributes that depend on them, are in [`crate::infer`].

mod constants;
mod declaration;
mod expr;
mod fixed;
mod fold;
mod forms;
mod ids;
mod lower;
mod meaning;
mod names;
mod source_map;
mod stmt;
mod subject;
#[cfg(test)]
mod tests;

pub use self::constants::is_defined_by_itself;
pub use self::declaration::{
    AlgorithmBody, AttributeDeclaration, AttributeName, ConstraintBody, Content, Declaration,
    DomainRule, EntityBody, Inverted, LocalGroup, Redeclared, TypeBody, UniqueRuleBody,
    WrittenType,
};
pub use self::expr::{BinaryOperator, Callee, Element, Expr, Literal, UnaryOperator};
pub use self::fixed::Fixed;
pub use self::fold::{FoldedString, Piece};
use self::forms::ByForm;
pub use self::forms::ExprForm;
pub use self::ids::{ExprId, ExprList, NameId, RuleId, StmtId, TextId, TypeId, VariableId};
use self::lower::lower;
pub(crate) use self::meaning::shared_inference;
pub use self::meaning::{Meaning, body_of, body_with_map};
pub use self::names::{LocalKind, Mention, NameFault, Target, Variable, Wanted};
pub use self::source_map::SourceMap;
pub use self::stmt::{Block, CaseArm, Increment, Repeat, Stmt};
pub use self::subject::{Subject, Subjects};
use crate::Item;

/// A top-level declaration with those inside it, which can see its variables.
#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Body<'db> {
    /// Each after the declarations inside it, so the top-level one is last.
    pub declarations: Vec<Declaration<'db>>,
    /// The names that mean nothing, the wrong kind of thing, or several things.
    pub faults: Vec<NameFault<'db>>,
    /// What assignments and VAR parameters change.
    pub changed: Vec<ExprId>,
    /// Operands come before the expressions that hold them.
    exprs: Vec<Expr<'db>>,
    by_form: ByForm,
    statements: Vec<Stmt>,
    names: Vec<Mention<'db>>,
    variables: Vec<Variable<'db>>,
    types: Vec<WrittenType>,
    rules: Vec<DomainRule>,
    lists: Vec<ExprId>,
    text: String,
}

impl<'db> Body<'db> {
    /// The top-level item's declaration, or that of one inside it.
    pub fn declaration(&self, item: Item<'db>) -> Option<&Declaration<'db>> {
        self.declarations.iter().rfind(|it| it.item == item)
    }

    /// The item that a name means, unless it is of a kind that cannot stand there.
    pub fn item(&self, name: NameId) -> Option<Item<'db>> {
        if let Target::Item(item) = self[name].target { Some(item) } else { None }
    }
}
