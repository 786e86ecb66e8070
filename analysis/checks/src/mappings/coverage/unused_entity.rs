//! An entity of the MIM that the mapping never comes to.

use express_hir::mapping::{MappingFault, PlacedFault, Side, items_named, table};
use rustc_hash::FxHashSet;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    UNUSED_ENTITY = "mapping-unused-entity", Hint,
    "The MIM declares an entity that no entry names.",
    "A MIM declares an entity so that something of the ARM can be mapped onto it. A supertype of a \
     named entity counts as named. Nothing is said while the ARM has an entity with no entry.",
    module!("ae:
- entity: Pump
  aimelt: pump
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let (Some(arm), Some(mim), Some(table)) = (cx.arm, cx.mim, table(cx.db, cx.file)) else {
        return;
    };
    let db = cx.db;
    // A missing entry, or a name at fault, may be where it belongs.
    let mapped: FxHashSet<_> = cx.mapping.entities().filter_map(|it| it.subject.entity).collect();
    let is_unfinished =
        arm.schema.items(db).iter().any(|it| it.is_entity(db) && !mapped.contains(it));
    let hides_a_name = |it: &PlacedFault<'_>| {
        matches!(it.fault, MappingFault::UnknownName { side: Side::Mim, .. } | MappingFault::Syntax)
    };
    if is_unfinished
        || express_hir::is_derived(db, mim.schema.file(db))
        || cx.faults.iter().any(hides_a_name)
    {
        return;
    }
    let named: FxHashSet<_> =
        items_named(db, cx.file).iter().flat_map(|it| it.lineage(db)).collect();
    for entity in mim.schema.items(db).iter().filter(|it| it.is_entity(db) && !named.contains(it)) {
        let message = format!(
            "`{}` declares `{}`, but no entry names it",
            mim.schema.ident(db),
            entity.ident(db)
        );
        cx.findings
            .push(Finding::new(UNUSED_ENTITY, table.head, message).with_declaration(db, *entity));
    }
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn only_once_every_entity_has_its_entry() {
        let unused = |entries: &str| {
            let (db, file) = with_mapping(XML, &xml(entries));
            let mut found = db.diagnostics(file);
            found.retain(|it| it.code == super::UNUSED_ENTITY);
            describe(&db, file, &found)
        };
        let entries = bilge("<aimelt>machine</aimelt>");
        assert_eq!(unused(&entries) + &unused(&PUMP.replace(">pump", ">vessel")), "");
        expect![[r#"
            mapping-unused-entity `mapping_table`: `Pump_mim` declares `pump`, but no entry names it
        "#]]
        .assert_eq(&unused(&entries.replace(">pump", ">vessel")));
    }
}
