//! What an assignment or a VAR parameter changes.

use express_syntax::express::Token;
use express_syntax::express::ast::{AstNode, Expr};

use super::Walker;
use crate::diagnostics::codes;
use crate::types::owners_of;
use crate::{BuiltIn, ItemKind, Name, Role, Ty};

fn without_qualifiers(target: Expr<'_>) -> Expr<'_> {
    let inner = |expr: &_| match *expr {
        Expr::Attribute(it) => it.operand(),
        Expr::Group(it) => it.operand(),
        Expr::Index(it) => it.operand(),
        _ => None,
    };
    std::iter::successors(Some(target), inner).last().unwrap_or(target)
}

impl<'db> Walker<'db> {
    /// Infers `target`, which must be a variable that can change.
    pub(super) fn changed(&mut self, target: Expr<'db>, expected: &Ty<'db>) -> Ty<'db> {
        let before = self.output.verdict.findings.len();
        let ty = self.expect_compatible(Some(target), expected, "this argument", Role::Write);
        let root = without_qualifiers(target);
        let message = match (root, self.constancy(target)) {
            (Expr::Name(name), Some(what)) => {
                format!("`{}` is {what}, so it cannot be changed", name.node())
            }
            (Expr::Name(_), None) => return ty,
            _ => "a variable is needed here".to_owned(),
        };
        self.output.verdict.findings.truncate(before);
        self.fault(codes::NOT_ASSIGNABLE, root.range(), message);
        Ty::Unknown
    }

    /// What the name at the root of `target` is, if that cannot change.
    pub(super) fn constancy(&self, target: Expr<'db>) -> Option<&'static str> {
        let Expr::Name(name) = without_qualifiers(target) else { return None };
        let token = name.name()?;
        match self.variable(Name::of(token)) {
            Some(index) => self.variables[index].constancy,
            None => self.constancy_of_item(token),
        }
    }

    fn constancy_of_item(&self, token: Token<'_>) -> Option<&'static str> {
        let (db, name) = (self.db, Name::of(token));
        if let Some(item) = self.scope.lookup(db, name).item() {
            return Some(match self.populations().contains(&item) {
                true => "a population",
                false => item.kind(db).with_article(),
            });
        }
        if BuiltIn::named(token.text()).is_some_and(|it| it.kind() == ItemKind::Constant) {
            return Some("a constant");
        }
        let mut owners = owners_of(db, name).iter();
        owners
            .any(|&it| !it.is_entity(db) && self.sees_items_of(it))
            .then_some("an enumeration item")
    }
}
