//! From the parts of a body back to the text.

use express_syntax::TextRange;

use super::{Body, ExprId, NameId, RuleId, StmtId, Target, TypeId, VariableId};
use crate::{Attribute, Item, Symbol};

/// Ranges count from the start of the top-level declaration.
#[derive(Debug, Default, PartialEq)]
pub struct SourceMap {
    pub(super) exprs: Vec<TextRange>,
    /// In the order of the expressions, and for each from the inside out.
    pub(super) parentheses: Vec<(ExprId, TextRange)>,
    pub(super) statements: Vec<TextRange>,
    pub(super) names: Vec<TextRange>,
    pub(super) types: Vec<TextRange>,
    pub(super) rules: Vec<TextRange>,
    pub(super) visible: Vec<TextRange>,
}

impl SourceMap {
    /// With any parentheses around it.
    pub fn expr(&self, expr: ExprId) -> TextRange {
        let end = self.parentheses.partition_point(|it| it.0 <= expr);
        let outermost = self.parentheses[..end].last().filter(|it| it.0 == expr);
        outermost.map_or(self.bare_expr(expr), |it| it.1)
    }

    pub fn bare_expr(&self, expr: ExprId) -> TextRange {
        self.exprs[expr.index()]
    }

    /// Each expression with its range, and again for each pair of parentheses around it.
    pub fn expr_ranges(&self) -> impl Iterator<Item = (ExprId, TextRange)> {
        let bare = self.exprs.iter().enumerate().map(|(index, range)| (ExprId::at(index), *range));
        bare.filter(|it| !it.1.is_empty()).chain(self.parentheses.iter().copied())
    }

    /// The expression with just this range, with or without its parentheses.
    pub fn expr_at(&self, range: TextRange) -> Option<ExprId> {
        let by_end = || {
            // Operands come first, so the ends ascend, but for the holes and the order of a header.
            let from = self.exprs.partition_point(|it| it.end() < range.end());
            let mut same_end = self.exprs[from..].iter().take_while(|it| it.end() == range.end());
            Some(ExprId::at(from + same_end.position(|it| *it == range)?))
        };
        by_end().or_else(|| Some(self.expr_ranges().find(|it| it.1 == range)?.0))
    }

    pub fn statement(&self, statement: StmtId) -> TextRange {
        self.statements[statement.index()]
    }

    pub fn name(&self, name: NameId) -> TextRange {
        self.names[name.index()]
    }

    pub fn written_type(&self, ty: TypeId) -> TextRange {
        self.types[ty.index()]
    }

    /// From its label to its `;`.
    pub fn rule(&self, rule: RuleId) -> TextRange {
        self.rules[rule.index()]
    }

    /// Where a variable can be named.
    pub fn visible(&self, variable: VariableId) -> TextRange {
        self.visible[variable.index()]
    }

    /// What a name in the body of `top` refers to.
    pub fn symbol<'db>(&self, top: Item<'db>, body: &Body<'db>, id: NameId) -> Option<Symbol<'db>> {
        let name = body[id].ident.name;
        Some(match body[id].target {
            Target::None => return None,
            Target::Item(item) | Target::Misused(item) => Symbol::Item(item),
            Target::Attribute(entity) => Symbol::Attribute(Attribute { entity, name }),
            Target::EnumerationItem(owner) => Symbol::EnumerationItem(owner, name),
            Target::Label(owner) => Symbol::Label(owner, name),
            Target::Variable(variable) => Symbol::Local(top, self.name(body[variable].name)),
            Target::BuiltIn(built_in) => Symbol::BuiltIn(built_in),
        })
    }
}
