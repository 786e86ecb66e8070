//! A list that names one item twice.

use express_hir::Item;
use express_hir::body::{Content, NameId, TypeBody};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::context::Context;
use crate::diagnostics::declare_codes;
use crate::names::duplicate_declaration::repeats;

declare_codes! {
    DUPLICATE_MEMBER = "duplicate-member", Info,
    "A list names the same item twice.",
    "The second adds nothing, and may stand where another was meant.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\n\
     TYPE part = SELECT (pump, pump);\nEND_TYPE;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for declaration in &cx.body.declarations {
        let (list, operands): (&[NameId], &[Vec<NameId>]) = match &declaration.content {
            Content::Entity(entity) => (&entity.supertypes, &entity.subtypes),
            Content::Constraint(it) => (&it.total_over, &it.operands),
            Content::Algorithm(algorithm) => (&algorithm.populations, &[]),
            Content::Type(TypeBody::Select { members, .. }) => (members, &[]),
            Content::Type(TypeBody::Enumeration { base: Some(_), items }) => {
                listed_by_a_base(cx, declaration.item, items);
                continue;
            }
            _ => continue,
        };
        listed_once(cx, list);
        operands.iter().for_each(|names| listed_once(cx, names));
    }
}

fn listed_once(cx: &mut Context<'_, '_>, names: &[NameId]) {
    if names.len() < 2 {
        return;
    }
    let mut seen = FxHashSet::with_capacity_and_hasher(names.len(), FxBuildHasher);
    for &name in names {
        if cx.body.item(name).is_some_and(|item| !seen.insert(item)) {
            let message = format!("`{}` is listed twice", cx.text(name));
            cx.fault(DUPLICATE_MEMBER, cx.map.name(name), message);
        }
    }
}

fn listed_by_a_base<'db>(cx: &mut Context<'_, 'db>, enumeration: Item<'db>, items: &[NameId]) {
    let (db, repeated) = (cx.db, repeats(cx, items.iter().copied()));
    let bases = enumeration.and_bases(db).split_off(1);
    for &name in items.iter().filter(|it| repeated.binary_search(it).is_err()) {
        let text = cx.text(name);
        if let Some(base) = bases.iter().find(|base| base.lists_item(db, text.name)) {
            let message = format!("`{}` already lists `{text}`", base.ident(db));
            cx.fault(DUPLICATE_MEMBER, cx.map.name(name), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn in_every_kind_of_list() {
        check_in_plant(
            "ENTITY e SUBTYPE OF (part, part); END_ENTITY; --! duplicate-member
             RULE r FOR (pump, pump); WHERE SIZEOF(pump) > 0; END_RULE; --! duplicate-member
             TYPE a = EXTENSIBLE ENUMERATION OF (x); END_TYPE;
             TYPE b = ENUMERATION BASED_ON a WITH (x, y); END_TYPE; --! duplicate-member
             SUBTYPE_CONSTRAINT c FOR part; ONEOF (pump, spare) ANDOR ONEOF (valve, spare);
             END_SUBTYPE_CONSTRAINT;",
        );
    }
}
