//! An attribute mapped onto a value of another kind.

use express_hir::mapping::{MappingEntry, Scope, Station, elements_of};
use express_hir::{Item, Simple, Ty};

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    WRONG_KIND = "mapping-wrong-kind", Warning,
    "An ARM attribute is mapped onto a MIM attribute that holds another kind of value.",
    "A string, a number or a logical value cannot be kept in an attribute that only holds \
     instances, nor an instance in one that only holds such values. Text cannot be kept in a number \
     or a logical value. Any simple value can be kept as text.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    aimelt: pump.parts
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_paths(|cx, at| {
        let mut ends =
            at.trail.ends.iter().filter(|_| !at.trail.ends_on_condition).map(|head| &head.stations);
        let (end, message) = ends.find_map(|stations| {
            let mut all: Vec<_> = stations
                .iter()
                .map(|it| Some((it, mismatch(cx, at.entry, it)?)))
                .collect::<Option<_>>()?;
            all.pop()
        })?;
        Some(
            Finding::new(WRONG_KIND, at.source.in_file(end.step), message).with_station(cx.db, end),
        )
    });
    cx.on_entries(|cx, entry| {
        let elements = entry.elements().filter(|it| {
            entry.paths().next().is_none() && !it.is_partial && !cx.blamed.contains(&it.notation.id)
        });
        let found = elements.filter_map(|element| {
            let [name] = element.names[..] else { return None };
            let end = Station::of(cx.db, name.item, name.member);
            let range = cx.source[element.notation.id].in_file(name.step);
            Some(
                Finding::new(WRONG_KIND, range, mismatch(cx, entry, &end)?)
                    .with_station(cx.db, &end),
            )
        });
        found.collect::<Vec<_>>()
    });
}

#[derive(Clone, Copy, PartialEq)]
enum ValueKind {
    Instance,
    Text,
    Number,
    Logical,
    Listed,
}

/// `None` if it may be anything.
fn kinds<'db>(scope: Scope<'db>, ty: &Ty<'db>) -> Option<Vec<ValueKind>> {
    let db = scope.db;
    let (mut found, mut pending) = (Vec::new(), vec![ty.clone()]);
    for _ in 0..express_hir::types::MAX_CHAIN {
        let Some(ty) = pending.pop() else { return Some(found) };
        match ty.resolved(db) {
            Ty::Aggregate(aggregate) => pending.push(aggregate.element.clone()),
            Ty::Entity(_) | Ty::GenericEntity(_) => found.push(ValueKind::Instance),
            &Ty::Defined(select) if select.select(db).is_some() => {
                let domain =
                    Some(select.domain(db, scope.schema)).filter(|it| !it.is_incomplete)?;
                found.extend(
                    (domain.is_extensible || !domain.entities.is_empty())
                        .then_some(ValueKind::Instance),
                );
                pending.extend(domain.types.iter().map(|&it| Ty::Defined(it)));
            }
            Ty::Defined(_) => found.push(ValueKind::Listed),
            ty => found.push(match ty.simple()? {
                Simple::String | Simple::Binary => ValueKind::Text,
                Simple::Boolean | Simple::Logical => ValueKind::Logical,
                Simple::Integer | Simple::Real | Simple::Number => ValueKind::Number,
            }),
        }
    }
    None
}

fn mismatch<'db>(
    cx: &MappingContext<'db>,
    entry: &MappingEntry<'db>,
    end: &Station<'db>,
) -> Option<String> {
    use ValueKind::*;
    let (db, attribute) = (cx.db, entry.subject.attribute?);
    let wanted =
        entry.subject.target.map_or_else(|| attribute.ty(db).clone(), |it| Ty::named(db, it));
    // To end at an entity may say that something exists, or name a measure. It gives no text,
    // unless the MIM element says that all of it is meant, as with an address.
    let is_text = wanted.innermost().resolved(db).simple() == Some(Simple::String);
    let is_stated = entry.elements().any(|it| !it.names.is_empty());
    if end.member().is_none() && (!is_text || is_stated) {
        return None;
    }
    let held = kinds(cx.mim?, &end.ty(db))?;
    let can_keep = |wanted: &ValueKind| {
        held.iter().any(|held| match (wanted, held) {
            (Instance, _) | (_, Instance) => wanted == held,
            (Text, held) => matches!(held, Text | Listed),
            (Number, held) => *held != Logical,
            (Logical | Listed, _) => true,
        })
    };
    // An ARM entity may stand for a mere value, unless it is known to map to other entities.
    let is_value = |it: Item<'db>| {
        let is_other = |it: &Item<'db>| *it != end.item && it.is_entity(db);
        let members =
            cx.arm.zip(it.select(db)).map(|(arm, _)| &it.domain(db, arm.schema).entities[..]);
        let mut entities =
            members.unwrap_or(std::slice::from_ref(&it)).iter().filter(|it| it.is_entity(db));
        entities.any(|&it| elements_of(db, cx.file, it).is_none_or(|all| !all.iter().all(is_other)))
    };
    let kinds = kinds(cx.arm?, &wanted).filter(|it| !it.is_empty() && !held.is_empty())?;
    if kinds.iter().any(can_keep) || wanted.innermost().item().is_some_and(is_value) {
        return None;
    }
    let (name, wanted) = (attribute.declared.ident(db), cx.type_name(&wanted));
    Some(format!("{}, which cannot keep the `{wanted}` of `{name}`", cx.described(end)))
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn text_an_instance_and_a_number() {
        entries(
            &[
                &attribute(r#"attribute="tag""#, "<aimelt>asset.home</aimelt>"),
                &attribute(r#"attribute="tag""#, "<refpath>pump.mass</refpath>"),
                &attribute(
                    r#"attribute="tag""#,
                    "<aimelt>PATH</aimelt><refpath>pump.home -> site</refpath>",
                ),
            ],
            expect![[r#"
                mapping-wrong-kind `asset.home`: `asset.home` has the type `site`, which cannot keep the `STRING` of `tag`
                mapping-wrong-kind `pump.mass`: `pump.mass` has the type `REAL`, which cannot keep the `STRING` of `tag`
                mapping-wrong-kind `site`: `site` is an entity, which cannot keep the `STRING` of `tag`
            "#]],
        );
    }

    #[test]
    fn text_may_be_an_item() {
        accepted_entries(&[&attribute(r#"attribute="tag""#, "<aimelt>asset.mode</aimelt>")]);
    }
}
