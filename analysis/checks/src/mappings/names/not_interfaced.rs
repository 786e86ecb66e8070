//! A name that the workspace has and the module does not.

use express_hir::mapping::MappingFault;
use rustc_hash::FxHashSet;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    NOT_INTERFACED = "mapping-not-interfaced", Warning,
    "A mapping uses a name that its schema does not interface.",
    "The name is declared in the workspace, so the mapping can be followed, but the module's long \
     form would lack it. The fix adds the USE FROM. Supertypes and attribute types come \
     implicitly; subtypes and the members of a select do not.",
    module!("ae:
- entity: Pump
  aimelt: valve
-- file: plant.exp
SCHEMA plant;
ENTITY valve; END_ENTITY;
END_SCHEMA;
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    // One USE FROM mends every mention of an item, so only the first is reported.
    let mut reported = FxHashSet::default();
    cx.on_faults(|cx, placed| {
        let db = cx.db;
        let (side, item) = match placed.fault {
            MappingFault::NotInterfaced { side, item, .. } if reported.insert(item) => (side, item),
            MappingFault::DistantRule { side, rule } => (side, rule),
            _ => return None,
        };
        let scope = cx.scope(side)?;
        let (schema, name, home) =
            (scope.schema.ident(db), item.ident(db), item.schema(db).ident(db));
        let is_circular = scope.is_downstream(item.schema(db));
        let mut message = match item.kind(db).is_named_type() {
            true => format!("`{schema}` does not interface `{name}` from `{home}`"),
            false => format!("`{name}` is in `{home}`, which `{schema}` does not interface"),
        };
        if is_circular {
            message += "; that module builds on this one, so a USE FROM would close a circle";
        }
        let finding =
            Finding::new(NOT_INTERFACED, placed.range, message).with_declaration(db, item);
        // It changes the long form, and the name may be the wrong one.
        Some(match item.kind(db).is_named_type() && !is_circular {
            true => finding.import(Safety::Guess, scope.schema, item),
            false => finding,
        })
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_fix_adds_the_name() {
        paths(
            &["asset => tank tank.tag"],
            expect![[r#"
            mapping-not-interfaced `tank`: `Pump_mim` does not interface `tank` from `plant`
              Guess Add `tank` to USE FROM plant: USE FROM plant (machine, vessel, sealed, route, link, note, located, stop_list, state, tank);
        "#]],
        );
    }

    #[test]
    fn the_module_that_has_the_name_is_offered_before_the_resource() {
        let (mut db, file) = with_mapping(XML, &xml_path("asset => tank"));
        set(&mut db, "tank/mim.exp", "SCHEMA Tank_mim; USE FROM plant (tank); END_SCHEMA;");
        set(
            &mut db,
            "farm/mim.exp",
            "SCHEMA Farm_mim; USE FROM Pump_mim; USE FROM plant (tank); END_SCHEMA;",
        );
        expect![[r#"
            mapping-not-interfaced `tank`: `Pump_mim` does not interface `tank` from `plant`
              Guess Add `USE FROM Tank_mim;`: USE FROM Tank_mim; TYPE pump_item = SELECT BASED_ON survey_item WITH (pump); END_TYPE;
              Guess Add `tank` to USE FROM plant: USE FROM plant (machine, vessel, sealed, route, link, note, located, stop_list, state, tank);
        "#]].assert_eq(&only_finding(&mut db, file));
    }

    #[test]
    fn no_fix_closes_a_circle() {
        let (mut db, file) = with_mapping(XML, &xml_path("pump => jet"));
        set(
            &mut db,
            "jet/mim.exp",
            "SCHEMA Jet_mim; USE FROM Pump_mim; ENTITY jet SUBTYPE OF (pump); END_ENTITY; END_SCHEMA;",
        );
        expect![[r#"
            mapping-not-interfaced `jet`: `Pump_mim` does not interface `jet` from `Jet_mim`; that module builds on this one, so a USE FROM would close a circle
        "#]].assert_eq(&only_finding(&mut db, file));
    }
}
