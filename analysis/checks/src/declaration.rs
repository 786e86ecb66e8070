//! Runs the checks of one top-level declaration.

use express_hir::body::{Expr, ExprForm, Meaning};
use express_hir::{Db, Item};

use crate::context::Context;
use crate::diagnostics::Finding;
use crate::schemas::unused_import::{foreign_items, has_lists_to_check};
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

/// How many declarations go to a core together. A frozen database runs each check on all of them
/// before the next begins, since the checks' code overflows the instruction cache.
pub const BATCH: usize = 16;

pub(crate) fn checked<'db>(db: &'db dyn Db, item: Item<'db>) -> &'db CheckedDeclaration<'db> {
    match item.fixed_position(db) {
        Some(position) => {
            let first = item.schema(db).items(db)[position - position % BATCH];
            &checked_from(db, first)[position % BATCH]
        }
        None => &checked_from(db, item)[0],
    }
}

/// The results for a run of a schema's declarations that begins with a batch.
pub fn all_checked<'db>(
    db: &'db dyn Db,
    items: &[Item<'db>],
) -> impl Iterator<Item = &'db CheckedDeclaration<'db>> {
    let is_frozen = items.first().is_some_and(|it| it.fixed_position(db).is_some());
    items
        .iter()
        .step_by(if is_frozen { BATCH } else { 1 })
        .flat_map(move |&it| checked_from(db, it))
}

#[salsa::tracked(returns(deref))]
fn checked_from<'db>(db: &'db dyn Db, first: Item<'db>) -> Vec<CheckedDeclaration<'db>> {
    let rest = first.fixed_position(db).map(|position| &first.schema(db).items(db)[position..]);
    let items = rest.map_or(std::slice::from_ref(&first), |it| &it[..it.len().min(BATCH)]);
    Meaning::visit_all(db, items, |meanings| {
        let mut contexts: Vec<_> = meanings.iter().map(|&it| Context::new(db, it)).collect();
        // Anything else in a declaration with a syntax error could be a consequence of it.
        let mut sound: Vec<_> = contexts.iter_mut().filter(|it| !it.node().is_damaged()).collect();
        let topics =
            [names::CHECKS, declarations::CHECKS, bodies::CHECKS, values::CHECKS, rules::CHECKS];
        for check in topics.into_iter().flatten() {
            sound.iter_mut().for_each(|context| check(context));
        }
        let has_lists = has_lists_to_check(db, first.schema(db));
        contexts.into_iter().map(|context| conclude(context, has_lists)).collect()
    })
}

fn conclude<'db>(context: Context<'_, 'db>, has_lists: bool) -> CheckedDeclaration<'db> {
    let (db, meaning) = (context.db, context.meaning());
    let (mut accesses, mut resolved_accesses) = (0, 0);
    for (id, expr) in meaning.body.exprs_of(ExprForm::Attribute) {
        if let Expr::Attribute { name: Some(_), .. } = expr {
            accesses += 1;
            resolved_accesses += u32::from(!meaning.inference.members(id).is_empty());
        }
    }
    let findings = context.into_findings();
    let foreign_items = if has_lists { foreign_items(db, meaning) } else { Vec::new() };
    CheckedDeclaration { findings, foreign_items, accesses, resolved_accesses }
}
