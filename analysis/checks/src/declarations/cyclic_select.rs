//! A select that is a member of itself.

use express_hir::body::TypeBody;
use express_hir::types::MAX_CHAIN;
use express_hir::{Db, Item};
use rustc_hash::FxHashSet;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    CYCLIC_SELECT = "cyclic-select", Warning,
    "A select is a member of itself.",
    "The cycle adds no value to the select, and many compilers refuse it.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\n\
     TYPE part = SELECT (pump, kit);\nEND_TYPE;\nTYPE kit = SELECT (part);\nEND_TYPE;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (declaration, ty) in cx.types() {
        let TypeBody::Select { members, .. } = ty else { continue };
        for &name in members {
            if cx.body.item(name).is_some_and(|it| lists(cx.db, it, declaration.item)) {
                let message =
                    format!("through `{}`, this select is a member of itself", cx.text(name));
                cx.fault(CYCLIC_SELECT, cx.map.name(name), message);
            }
        }
    }
}

/// Whether the lists that start at `member` lead to `select`.
fn lists<'db>(db: &'db dyn Db, member: Item<'db>, select: Item<'db>) -> bool {
    if member.is_entity(db) {
        return false;
    }
    let mut pending = vec![member];
    let mut seen = FxHashSet::default();
    while let Some(item) = pending.pop().filter(|_| seen.len() < MAX_CHAIN) {
        if item == select {
            return true;
        }
        let members = item.select(db).into_iter().flat_map(|select| &select.members);
        pending.extend(members.filter(|it| !it.is_entity(db) && seen.insert(**it)));
    }
    false
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn only_the_selects_in_the_cycle_are_reported() {
        check_in_plant(
            "TYPE a = SELECT (pump, b); END_TYPE; --! cyclic-select
             TYPE b = SELECT (valve, a); END_TYPE; --! cyclic-select
             TYPE c = SELECT (a, subject); END_TYPE;",
        );
    }
}
