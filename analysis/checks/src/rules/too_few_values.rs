//! An aggregate that needs more distinct elements than their type has values.

use express_hir::{Aggregate, AggregateKind, Bound, Db, Simple, Ty, Underlying};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    TOO_FEW_VALUES = "too-few-values", Warning,
    "A SET needs more elements than their type has values.",
    "The elements of a SET, or of a LIST OF UNIQUE, all differ. BOOLEAN has two values, LOGICAL \
     three, and an enumeration that is not extensible has its items.",
    "SCHEMA s;\nENTITY panel;\n  switches : SET [4:4] OF BOOLEAN;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check<'db>(cx: &mut Context<'_, 'db>) {
    for (_, entity) in cx.entities() {
        for attribute in &entity.attributes {
            if let Some((message, written)) = shortage(cx, &attribute.ty).zip(attribute.written) {
                cx.fault(TOO_FEW_VALUES, cx.map.written_type(written), message);
            }
        }
    }
    for (declaration, _) in cx.types() {
        if let Some(Underlying::Other(ty)) = declaration.item.underlying(cx.db)
            && let Some((message, name)) = shortage(cx, ty).zip(declaration.name)
        {
            cx.fault(TOO_FEW_VALUES, cx.map.name(name), message);
        }
    }
}

fn shortage<'db>(cx: &Context<'_, 'db>, ty: &Ty<'db>) -> Option<String> {
    let Ty::Aggregate(aggregate) = ty else { return None };
    let Aggregate { kind, bounds, is_unique, ref element, .. } = **aggregate;
    let Some((Bound::Value(needed @ 2..), _)) = bounds else { return shortage(cx, element) };
    let are_distinct = kind == AggregateKind::Set || kind == AggregateKind::List && is_unique;
    match value_count(cx.db, element).filter(|&count| are_distinct && count < needed as usize) {
        Some(count) => Some(format!(
            "this needs {needed} distinct elements, but {} has only {count}; a LIST or a BAG may repeat them",
            cx.show(element)
        )),
        None => shortage(cx, element),
    }
}

fn value_count<'db>(db: &'db dyn Db, ty: &Ty<'db>) -> Option<usize> {
    match ty.resolved(db) {
        Ty::Simple(Simple::Boolean) => Some(2),
        Ty::Simple(Simple::Logical) => Some(3),
        other => (other.item()?.enumeration(db))
            .filter(|it| it.is_complete && !it.is_extensible && it.base.is_none())
            .map(|it| it.members.len()),
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn distinct_elements_need_as_many_values() {
        check_in_plant(
            "TYPE finishes = LIST OF SET [3:?] OF finish; END_TYPE; --! too-few-values
             TYPE open = EXTENSIBLE ENUMERATION OF (one); END_TYPE;
             ENTITY e;
               a : LIST [4:4] OF UNIQUE LOGICAL; --! too-few-values
               b : SET [2:9] OF BOOLEAN;
               c : LIST [9:9] OF BOOLEAN;
               d : SET [3:3] OF open;
             END_ENTITY;",
        );
    }
}
