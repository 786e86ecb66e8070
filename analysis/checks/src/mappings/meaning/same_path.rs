//! Two attributes that the MIM cannot tell apart.

use express_hir::mapping::{EntryKind, MappingEntry};
use express_hir::{AttributeKind, Member};
use rustc_hash::FxHashMap;

use super::kinship::{MAX_COMPARED, mapped_to};
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;
use crate::mappings::support::shape::PathShape;

declare_codes! {
    SAME_PATH = "mapping-same-path", Warning,
    "Two attributes of one entity have the same mapping.",
    "Whatever is written for one is read back for both. Paths count as the same when they take the \
     same attributes under the same conditions, however they are written.",
    "-- file: pump/arm.exp
SCHEMA Pump_arm;
ENTITY Pump; tag, name : STRING; END_ENTITY;
END_SCHEMA;
-- file: pump/mim.exp
SCHEMA Pump_mim;
ENTITY pump; tag : STRING; END_ENTITY;
END_SCHEMA;
-- file: pump/mapping.yaml
ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    aimelt: pump.tag
  - attribute: name
    aimelt: pump.tag
";
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_entries(
        |cx, entry| if entry.kind == EntryKind::Entity { twins(cx, entry) } else { Vec::new() },
    );
}

fn twins<'db>(cx: &MappingContext<'db>, owner: &MappingEntry<'db>) -> Vec<Finding<'db>> {
    let (db, Some(mim)) = (cx.db, cx.mim) else { return Vec::new() };
    let start = mapped_to(mim, owner.subject.entity).filter(|it| it.len() == 1).unwrap_or_default();
    // Values are kept only if they meet the mapping of the target, so that tells paths apart too.
    let mut earlier: FxHashMap<_, Vec<(Member<'db>, PathShape<'db>)>> = FxHashMap::default();
    let mut found = Vec::new();
    for entry in cx.mapping.attributes_of(owner.id) {
        let is_explicit = |it: &Member<'db>| {
            it.refined.signature(db).is_some_and(|it| it.kind == AttributeKind::Explicit)
        };
        let Some(member) = entry.subject.attribute.filter(is_explicit) else { continue };
        if entry.assertion.is_some() != entry.subject.target.is_some()
            || entry.paths().any(|it| cx.blamed.contains(&it.notation.id))
        {
            continue;
        }
        let target =
            entry.subject.target.or(member.ty(db).innermost().item().filter(|it| it.is_entity(db)));
        let mut twin = None;
        for row in &entry.rows {
            let Some(shape) = PathShape::of(mim, entry, row, start) else { continue };
            let others = earlier.entry((target, row.included)).or_default();
            let mut recent = others.iter().rev().take(MAX_COMPARED);
            twin = twin.or(recent
                .find(|it| it.0.original != member.original && it.1 == shape)
                .map(|it| it.0));
            others.push((member, shape));
        }
        found.extend(twin.map(|twin| {
            let (name, other) = (entry.name, twin.declared.ident(db));
            let message = format!(
                "`{name}` is mapped exactly as `{other}` is, so the MIM cannot tell them apart; one needs another attribute or a condition"
            );
            Finding::new(SAME_PATH, cx.syntax(entry).heading().range, message)
                .with_attribute(db, Some(member))
                .with_attribute(db, Some(twin))
        }));
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    fn reported(first: &str, second: &str) -> usize {
        let second = format!(r#"{first}</aa><aa attribute="name">{second}"#)
            .replace("<=", "&lt;=")
            .replace("<-", "&lt;-");
        let (mut db, file) = with_mapping(XML, &xml(&attribute(r#"attribute="tag""#, &second)));
        let arm =
            db.file("pump/arm.exp".as_ref()).unwrap().text(&db).replace("tag :", "tag, name :");
        set(&mut db, "pump/arm.exp", &arm);
        let found = faults(&db, file);
        assert!(found.iter().all(|it| it.code == super::SAME_PATH), "{found:#?}");
        found.len()
    }

    #[test]
    fn how_a_path_is_written_makes_no_difference() {
        let path = |text: &str| format!("<refpath>{text}</refpath>");
        let linked = path(
            "pump <- link.first {link.name = 'a'} link.second -> {asset.spare = TRUE} {asset.mass = 1} asset.tag",
        );
        assert_eq!(
            reported("<aimelt>pump.tag</aimelt>", &path("pump <= machine <= asset asset.tag")),
            1
        );
        assert_eq!(
            reported(
                &linked,
                &path(
                    "pump <= asset <- {link link.name = 'a'} link.first link link.second -> asset {asset.mass = 1.0} {asset.spare = .T.} asset.tag"
                )
            ),
            1
        );
        assert_eq!(reported(&linked, &linked.replace("'a'", "'b'")), 0);
        assert_eq!(
            reported(&linked, &linked.replace("asset.tag", "asset => vessel vessel.tag")),
            0
        );
        assert_eq!(reported("<aimelt>pump.tag</aimelt>", "<aimelt>pump.seal</aimelt>"), 0);
    }
}
