//! The expression after SUPERTYPE OF, or in a subtype constraint (9.2.5).

use express_syntax::express::{Token, ast};

use crate::Item;

/// Without its parentheses.
#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum SupertypeExpr<'db> {
    Subtype(Item<'db>),
    OneOf(Vec<SupertypeExpr<'db>>),
    And(Vec<SupertypeExpr<'db>>),
    AndOr(Vec<SupertypeExpr<'db>>),
}

impl<'db> SupertypeExpr<'db> {
    /// A name for which `subtype` gives nothing is left out.
    pub(super) fn lower<'a>(
        syntax: ast::SupertypeExpr<'a>,
        subtype: &mut impl FnMut(Token<'a>) -> Option<Item<'db>>,
    ) -> Option<SupertypeExpr<'db>> {
        let join = match syntax {
            ast::SupertypeExpr::Name(name) => return subtype(name.name()?).map(Self::Subtype),
            ast::SupertypeExpr::Paren(_) => return Self::lower(syntax.operands().next()?, subtype),
            ast::SupertypeExpr::OneOf(_) => Self::OneOf,
            ast::SupertypeExpr::And(_) => Self::And,
            ast::SupertypeExpr::AndOr(_) => Self::AndOr,
        };
        Some(join(syntax.operands().filter_map(|it| Self::lower(it, subtype)).collect()))
    }

    pub fn operands(&self) -> &[SupertypeExpr<'db>] {
        match self {
            Self::Subtype(_) => &[],
            Self::OneOf(operands) | Self::And(operands) | Self::AndOr(operands) => operands,
        }
    }

    pub fn subtype(&self) -> Option<Item<'db>> {
        if let Self::Subtype(subtype) = self { Some(*subtype) } else { None }
    }

    /// This expression and those inside it, in the order of the text.
    pub fn parts(&self) -> impl Iterator<Item = &SupertypeExpr<'db>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.operands().iter().rev());
            Some(next)
        })
    }

    /// The subtypes that it names at any depth.
    pub fn subtypes(&self) -> impl Iterator<Item = Item<'db>> {
        self.parts().filter_map(Self::subtype)
    }
}
