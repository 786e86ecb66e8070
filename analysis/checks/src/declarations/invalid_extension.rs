//! A BASED_ON that breaks the terms of its base.

use express_hir::body::{NameId, TypeBody};
use express_hir::{Item, Symbol, Ty, Underlying};

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    INVALID_EXTENSION = "invalid-extension", Error,
    "A BASED_ON breaks the terms of its base.",
    "The base must be EXTENSIBLE, and a select for a select or an enumeration for an enumeration. \
     A GENERIC_ENTITY select and its extensions hold only entities.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY valve;\nEND_ENTITY;\n\
     TYPE part = SELECT (pump);\nEND_TYPE;\n\
     TYPE any_part = SELECT BASED_ON part WITH (valve);\nEND_TYPE;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (declaration, ty) in cx.types() {
        match ty {
            TypeBody::Enumeration { base, .. } => {
                base.iter().for_each(|&it| check_base(cx, it, false))
            }
            TypeBody::Select { base, members } => {
                base.iter().for_each(|&it| check_base(cx, it, true));
                only_entities(cx, declaration.item, members);
            }
            TypeBody::Other(_) => {}
        }
    }
}

fn check_base(cx: &mut Context<'_, '_>, name: NameId, is_select: bool) {
    let Some(base) = cx.body.item(name) else { return };
    let (text, kind) = (cx.text(name), if is_select { "a select" } else { "an enumeration" });
    let message = match (base.underlying(cx.db), is_select) {
        (Some(Underlying::Select(it)), true) if it.is_extensible || !it.is_complete => return,
        (Some(Underlying::Enumeration(it)), false) if it.is_extensible || !it.is_complete => return,
        (Some(Underlying::Other(Ty::Unknown)), _) => return,
        (Some(Underlying::Select(_)), true) | (Some(Underlying::Enumeration(_)), false) => {
            format!("`{text}` is not EXTENSIBLE, so nothing can be BASED_ON it")
        }
        _ => format!("{kind} can be BASED_ON only {kind}, which `{text}` is not"),
    };
    cx.report(
        Finding::new(INVALID_EXTENSION, cx.map.name(name), message).declared(Symbol::Item(base)),
    );
}

fn only_entities<'db>(cx: &mut Context<'_, 'db>, select: Item<'db>, members: &[NameId]) {
    let db = cx.db;
    let is_generic = |it: &Item<'db>| it.select(db).is_some_and(|it| it.is_generic_entity);
    let Some(generic) = select.and_bases(db).into_iter().find(is_generic) else { return };
    for &name in members {
        let Some(member) = cx.body.item(name).filter(|it| !it.is_entity(db)) else { continue };
        if !cx.possible(&Ty::Defined(member)).values.is_empty() {
            let message = format!(
                "`{}` is a GENERIC_ENTITY select, so `{}` must be an entity or a select of entities",
                generic.ident(db),
                cx.text(name)
            );
            cx.fault(INVALID_EXTENSION, cx.map.name(name), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn extensions() {
        check_in_plant(
            "TYPE any = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
             TYPE mixed = SELECT (pump, label); END_TYPE;
             TYPE a = EXTENSIBLE SELECT BASED_ON any WITH (subject); END_TYPE;
             TYPE b = SELECT BASED_ON a WITH (mixed); END_TYPE; --! invalid-extension
             TYPE c = EXTENSIBLE GENERIC_ENTITY SELECT (finish); END_TYPE; --! invalid-extension
             TYPE d = ENUMERATION BASED_ON finish WITH (satin); END_TYPE; --! invalid-extension
             TYPE e = SELECT BASED_ON label WITH (pump); END_TYPE; --! invalid-extension
             TYPE f = SELECT BASED_ON pump WITH (valve); END_TYPE; --! wrong-kind
             TYPE g = ENUMERATION; END_TYPE; --! empty-type",
        );
    }
}
