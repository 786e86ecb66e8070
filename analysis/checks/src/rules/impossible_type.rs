//! A type whose values could be made only of itself.

use express_hir::types::MAX_CHAIN;
use express_hir::{AggregateKind, Bound, Db, Item, Ty, Underlying};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    IMPOSSIBLE_TYPE = "impossible-type", Warning,
    "A type holds nothing but itself.",
    "Its elements lead back to it, and never to a simple value or an entity. If they are mandatory \
     it has no finite value, and otherwise only nests of empty aggregates. A tree needs a select \
     with a leaf.",
    "SCHEMA s;\nTYPE nest = LIST [1:?] OF nest;\nEND_TYPE;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (declaration, _) in cx.types() {
        if let Some(Underlying::Other(Ty::Aggregate(_))) = declaration.item.underlying(cx.db)
            && let Some(may_be_empty) = endless(cx.db, declaration.item)
            && let Some(name) = declaration.name
        {
            let text = cx.text(name);
            let message = match may_be_empty {
                true => format!("`{text}` holds only itself, so it never holds a value"),
                false => format!("nothing can be `{text}`: each value must hold another"),
            };
            cx.fault(IMPOSSIBLE_TYPE, cx.map.name(name), message);
        }
    }
}

/// If the elements of `ty` lead back to it and to no leaf: whether an aggregate on the way may be empty.
fn endless<'db>(db: &'db dyn Db, ty: Item<'db>) -> Option<bool> {
    let (mut reached, mut next) = (vec![ty], 0);
    let (mut is_cyclic, mut may_be_empty) = (false, false);
    while let Some(&item) = reached.get(next) {
        next += 1;
        let element;
        let inner = match item.underlying(db)? {
            Underlying::Select(it) if it.is_complete && !it.is_extensible && it.base.is_none() => {
                &it.members[..]
            }
            Underlying::Other(other) => {
                let mut level = other;
                while let Ty::Aggregate(it) = level {
                    let is_filled = it.kind == AggregateKind::Array
                        || matches!(it.bounds, Some((Bound::Value(1..), _)));
                    may_be_empty |= it.is_optional || !is_filled;
                    level = &it.element;
                }
                element = [level.item()?];
                &element[..]
            }
            _ => return None,
        };
        for &inner in inner {
            is_cyclic |= inner == ty;
            if inner.is_entity(db) || reached.len() > MAX_CHAIN {
                return None;
            } else if !reached.contains(&inner) {
                reached.push(inner);
            }
        }
    }
    is_cyclic.then_some(may_be_empty)
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_recursive_type_needs_a_leaf() {
        check_in_plant(
            "TYPE nest = LIST [1:?] OF nest; END_TYPE; --! impossible-type
             TYPE hollow = LIST OF SET OF hollow; END_TYPE; --! impossible-type
             TYPE nests = SET OF nest; END_TYPE;
             TYPE ring = ARRAY [0:1] OF link; END_TYPE; --! impossible-type
             TYPE link = SELECT (ring); END_TYPE;
             TYPE tree = LIST [1:?] OF branch; END_TYPE; TYPE branch = SELECT (tree, label); END_TYPE;",
        );
    }
}
