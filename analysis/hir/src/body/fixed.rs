//! What an assignment or a VAR parameter cannot change.

use super::{Body, Callee, Expr, ExprId, LocalKind, Target};
use crate::{Db, ItemKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixed {
    /// An expression that is no name at all.
    Value,
    LoopVariable,
    /// An alias for something fixed.
    Alias,
    Population,
    EnumerationItem,
    Item(ItemKind),
}

impl<'db> Body<'db> {
    /// What stands at the root of `target`, if that cannot change.
    pub fn fixed(&self, db: &'db dyn Db, target: ExprId) -> Option<Fixed> {
        Some(match self[self.without_qualifiers(target)] {
            Expr::Variable(variable) if self[variable].kind == LocalKind::Loop => {
                Fixed::LoopVariable
            }
            Expr::Variable(variable) => {
                self.fixed(db, self[variable].aliased?).filter(|&it| it != Fixed::Value)?;
                Fixed::Alias
            }
            Expr::Unresolved(name) => match self[name].target {
                Target::Misused(item) => Fixed::Item(item.kind(db)),
                Target::EnumerationItem(_) => Fixed::EnumerationItem,
                _ => return None,
            },
            Expr::OwnAttribute(_) | Expr::Missing => return None,
            Expr::Constant(_) | Expr::BuiltInConstant(_) => Fixed::Item(ItemKind::Constant),
            Expr::Population(_) => Fixed::Population,
            Expr::EnumerationItem { .. } => Fixed::EnumerationItem,
            Expr::Call { callee: Callee::Algorithm(item), has_parentheses: false, .. } => {
                Fixed::Item(item.kind(db))
            }
            _ => Fixed::Value,
        })
    }
}
