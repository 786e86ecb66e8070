//! `x\name` where `x.name` is meant.

use express_hir::body::{Expr, NameId};
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};

use crate::context::Context;
use crate::diagnostics::{Code, Finding, Safety};

/// The finding for a group qualifier that cannot stand, if its operand has such an attribute.
pub(crate) fn meant_as_attribute<'db>(
    cx: &Context<'_, 'db>,
    code: Code,
    name: NameId,
) -> Option<Finding<'db>> {
    let (range, text) = (cx.map.name(name), cx.text(name));
    let group: ast::GroupExpr<'db> = cx.syntax(range)?;
    let Expr::Group { operand, name: Some(named) } = cx.body[cx.map.expr_at(group.range())?] else {
        return None;
    };
    let holders = cx.possible(cx.ty(operand)).entities;
    holders.iter().find(|it| named == name && it.member(cx.db, text.name).is_some())?;
    let message = format!("`{text}` is an attribute, so `.` goes before it: `\\` takes an entity");
    let backslash = group.node().token(Kind::Backslash)?.range();
    Some(Finding::new(code, range, message).fix(
        Safety::Guess,
        "Change `\\` to `.`",
        backslash,
        ".",
    ))
}
