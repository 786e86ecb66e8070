//! A declaration that depends on itself.

use express_hir::body::{Content, is_defined_by_itself};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    CYCLIC_DECLARATION = "cyclic-declaration", Error,
    "A declaration depends on itself.",
    "No entity is its own supertype, no type its own underlying type or base, and no constant its \
     own value. Each cycle of entities or types is reported once.",
    "SCHEMA s;\nTYPE span = reach;\nEND_TYPE;\nTYPE reach = span;\nEND_TYPE;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let db = cx.db;
    for declaration in &cx.body.declarations {
        let (item, Some(name)) = (declaration.item, declaration.name) else { continue };
        let fault = match &declaration.content {
            Content::Entity(entity) if !entity.supertypes.is_empty() && item.heads_cycle(db) => {
                "is a supertype of itself"
            }
            Content::Type(_) if item.defined_by(db).is_some() && item.heads_cycle(db) => {
                "is defined in terms of itself"
            }
            Content::Constant { .. } if is_defined_by_itself(db, item) => {
                "is defined in terms of itself"
            }
            _ => continue,
        };
        cx.fault(CYCLIC_DECLARATION, cx.map.name(name), format!("`{}` {fault}", cx.text(name)));
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn each_cycle_is_one_error() {
        check(
            "SCHEMA s;
             CONSTANT c : INTEGER := c + 1; END_CONSTANT; --! cyclic-declaration
             ENTITY a SUBTYPE OF (b); x : REAL; END_ENTITY; --! cyclic-declaration
             ENTITY b SUBTYPE OF (a); WHERE x > y; END_ENTITY;
             TYPE t = t; WHERE SELF > 0; END_TYPE; --! cyclic-declaration
             TYPE u = EXTENSIBLE SELECT BASED_ON v; END_TYPE; --! cyclic-declaration
             TYPE v = EXTENSIBLE SELECT BASED_ON u; END_TYPE;
             TYPE tree = LIST OF node; END_TYPE; TYPE node = SELECT (tree, a); END_TYPE;
             END_SCHEMA;",
        );
    }
}
