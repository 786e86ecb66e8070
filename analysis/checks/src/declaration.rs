//! Runs the checks of one top-level declaration.

use express_hir::body::{Expr, Meaning};
use express_hir::{Db, Item};

use crate::context::Context;
use crate::diagnostics::Finding;
use crate::schemas::unused_import::foreign_items;
use crate::{bodies, declarations, names, rules, values};

#[derive(PartialEq, salsa::SalsaValue)]
pub struct CheckedDeclaration<'db> {
    /// With ranges that count from the start of the declaration.
    pub(crate) findings: Vec<Finding<'db>>,
    pub(crate) foreign_items: Vec<Item<'db>>,
    /// Each `.name` after a value.
    pub accesses: u32,
    pub resolved_accesses: u32,
}

#[salsa::tracked]
pub fn checked<'db>(db: &'db dyn Db, item: Item<'db>) -> CheckedDeclaration<'db> {
    Meaning::visit(db, item, |meaning| {
        let mut context = Context::new(db, meaning);
        // Anything else in a declaration with a syntax error could be a consequence of it.
        if !item.node(db).is_damaged() {
            names::run_checks(&mut context);
            declarations::run_checks(&mut context);
            bodies::run_checks(&mut context);
            values::run_checks(&mut context);
            rules::run_checks(&mut context);
        }
        let (mut accesses, mut resolved_accesses) = (0, 0);
        for (id, expr) in meaning.body.exprs() {
            if let Expr::Attribute { name: Some(_), .. } = expr {
                accesses += 1;
                resolved_accesses += u32::from(!meaning.inference.members(id).is_empty());
            }
        }
        let (findings, foreign_items) = (context.into_findings(), foreign_items(db, meaning));
        CheckedDeclaration { findings, foreign_items, accesses, resolved_accesses }
    })
}
