//! Two entities that the MIM cannot tell apart.

use rustc_hash::FxHashMap;
use express_hir::Item;
use express_hir::mapping::EntryKind;

use super::kinship::MAX_COMPARED;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;
use crate::mappings::support::shape::PathShape;

declare_codes! {
    SAME_MAPPING = "mapping-same-entity", Hint,
    "Two unrelated ARM entities have the same mapping.",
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
    let mut earlier: FxHashMap<_, Vec<(Item<'db>, PathShape<'db>)>> = FxHashMap::default();
    cx.on_entries(|cx, entry| {
        let (db, mim) = (cx.db, cx.mim?);
        let entity = entry.subject.entity.filter(|_| entry.kind == EntryKind::Entity)?;
        if entry.paths().any(|it| cx.blamed.contains(&it.notation.id)) {
            return None;
        }
        // Relatives may share a mapping, and differ in the attributes that they have.
        let is_unrelated =
            |other: Item<'db>| !entity.lineage(db).iter().any(|&it| other.is_a(db, it));
        let mut twin = None;
        for row in &entry.rows {
            let Some([element]) = entry.element_of(row).map(|it| &it.names[..]) else { continue };
            let Some(shape) = PathShape::of(mim, entry, row, &[element.item]) else { continue };
            let others = earlier.entry(element.symbol()).or_default();
            let mut recent = others.iter().take(MAX_COMPARED);
            twin = twin.or(recent.find(|it| it.1 == shape && is_unrelated(it.0)).map(|it| it.0));
            others.push((entity, shape));
        }
        let message = format!(
            "`{}` is mapped exactly as the unrelated `{}` is, so the MIM cannot tell them apart",
            entry.name,
            cx.name(twin?)
        );
        let finding = Finding::new(SAME_MAPPING, cx.syntax(entry).heading().range, message);
        Some(finding.with_declaration(db, entity).with_declaration(db, twin?))
    });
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
            mapping-same-entity `Site`: `Site` is mapped exactly as the unrelated `Pump` is, so the MIM cannot tell them apart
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
