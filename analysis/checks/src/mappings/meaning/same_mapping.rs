//! Two entities that the MIM cannot tell apart.

use express_hir::Item;
use express_hir::mapping::MappingEntry;
use rustc_hash::{FxHashMap, FxHashSet};

use super::kinship::MAX_COMPARED;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;
use crate::mappings::support::shape::PathShape;

declare_codes! {
    SAME_MAPPING = "mapping-same-entity", Hint,
    "Two ARM entities have the same mapping, and do not inherit it.",
    "Every instance of the one is read back as the other too, unless what refers to it tells them \
     apart. A condition in the path of each would.",
    "-- file: pump/arm.exp
SCHEMA Pump_arm;
ENTITY Pump; END_ENTITY;
ENTITY Valve; END_ENTITY;
END_SCHEMA;
-- file: pump/mim.exp
SCHEMA Pump_mim;
ENTITY asset; END_ENTITY;
END_SCHEMA;
-- file: pump/mapping.yaml
ae:
- entity: Pump
  aimelt: asset
- entity: Valve
  aimelt: asset
";
}

pub(super) fn check<'db>(cx: &mut MappingContext<'db>) {
    let Some(mim) = cx.mim else { return };
    let db = cx.db;
    let shapes = |entry: &'db MappingEntry<'db>| {
        entry.rows.iter().filter_map(move |row| {
            let [element] = entry.element_of(row)?.names[..] else { return None };
            Some((element.symbol(), PathShape::of(mim, entry, row, &[element.item])?))
        })
    };
    let mut by_element: FxHashMap<_, Vec<(&MappingEntry<'db>, Item<'db>, PathShape<'db>)>> =
        FxHashMap::default();
    for entry in
        cx.mapping.entities().filter(|it| !it.paths().any(|it| cx.blamed.contains(&it.notation.id)))
    {
        let Some(entity) = entry.subject.entity else { continue };
        shapes(entry).for_each(|(element, shape)| {
            by_element.entry(element).or_default().push((entry, entity, shape))
        });
    }
    let mut reported = FxHashSet::default();
    for mapped in by_element.values().map(|all| &all[..all.len().min(MAX_COMPARED)]) {
        for (entry, entity, shape) in mapped {
            let same: Vec<_> = mapped.iter().filter(|it| it.2 == *shape).collect();
            // Subtypes may keep the mapping of a supertype, and differ in their attributes.
            let is_inherited = |other: Item<'db>| {
                let mut common = entity.lineage(db).iter().filter(|&&it| other.is_a(db, it));
                common.any(|&it| {
                    it.schema(db) != entity.schema(db) && entry.paths().next().is_none()
                        || same.iter().any(|same| same.1 == it)
                })
            };
            let twin = same.iter().find(|it| it.0.id < entry.id && !is_inherited(it.1));
            reported.extend(twin.map(|it| (entry.id, it.0.id)));
        }
    }
    let mut reported: Vec<_> = reported.into_iter().collect();
    reported.sort_unstable();
    reported.dedup_by_key(|it| it.0);
    for (entry, twin) in reported.into_iter().map(|it| (&cx.mapping[it.0], &cx.mapping[it.1])) {
        let message = format!(
            "`{}` is mapped exactly as `{}` is, so the MIM cannot tell them apart",
            entry.name, twin.name
        );
        let finding = Finding::new(SAME_MAPPING, cx.syntax(entry).heading().range, message);
        let entities = entry.subject.entity.into_iter().chain(twin.subject.entity);
        cx.findings.push(entities.fold(finding, |finding, it| finding.with_declaration(db, it)));
    }
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_second_is_reported() {
        entries(
            &[&format!(
                r#"{PUMP}<ae entity="Site" original_module="survey"><aimelt>pump</aimelt></ae>"#
            )],
            expect![[r#"
                mapping-same-entity `Site`: `Site` is mapped exactly as `Pump` is, so the MIM cannot tell them apart
            "#]],
        );
    }

    #[test]
    fn relatives_and_conditions_are_no_twins() {
        accepted_entries(&[
            &bilge("<aimelt>pump</aimelt>"),
            &format!(
                r#"{PUMP}<ae entity="Site" original_module="survey"><aimelt>pump</aimelt><refpath>pump.tag = 'a'</refpath></ae>"#
            ),
        ]);
    }
}
