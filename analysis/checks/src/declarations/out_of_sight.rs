//! A fault that an extension of a select would mend, if the schema saw it.

use express_hir::types::added_anywhere;
use express_hir::{Item, Ty};
use express_syntax::TextRange;

use crate::bodies::type_mismatch::NOT_IN_SELECT;
use crate::context::Context;
use crate::diagnostics::{Code, Finding};

/// A finding with `code`, or a milder one if `select` admits `ty` with unseen extensions.
pub(super) fn finding_unless_extended<'db>(
    cx: &Context<'_, 'db>,
    (ty, select): (&Ty<'db>, &Ty<'db>),
    code: Code,
    range: TextRange,
    message: String,
) -> Finding<'db> {
    let (db, seen) = (cx.db, cx.possible(select).entities);
    let held = cx.possible(ty).entities;
    let outsiders: Vec<_> = held.iter().filter(|&entity| !seen.admits(db, entity)).collect();
    let added = select.item().map(|it| added_anywhere(db, cx.schema, it)).unwrap_or_default();
    let is_added = |entity: &Item<'db>| added.iter().any(|&it| entity.is_a(db, it));
    if outsiders.is_empty() || !outsiders.iter().all(is_added) {
        return Finding::new(code, range, message);
    }
    let message = message + "; only an extension that this schema does not see adds it";
    Finding::new(NOT_IN_SELECT, range, message)
}
