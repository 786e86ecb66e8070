//! An item of an ARM enumeration that its mapping leaves out.

use express_hir::mapping::{MappingEntry, Operand, Station};
use express_hir::{Ident, Ty};
use rustc_hash::FxHashSet;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, listed};

declare_codes! {
    UNMAPPED_ITEM = "mapping-unmapped-item", Hint,
    "An item of an ARM enumeration has no value in the MIM.",
    "Where a mapping gives some items a value of their own name, or maps the attribute onto a MIM \
     enumeration that has some of them, the rest are expected too. A value may be worded otherwise, \
     so this is advice.",
    "-- file: pump/arm.exp
SCHEMA Pump_arm;
TYPE state = ENUMERATION OF (idle, running, worn_out); END_TYPE;
ENTITY Pump; mode : state; END_ENTITY;
END_SCHEMA;
-- file: pump/mim.exp
SCHEMA Pump_mim;
ENTITY pump; mode : STRING; END_ENTITY;
END_SCHEMA;
-- file: pump/mapping.yaml
ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: mode
    refpath: (pump.mode = 'idle') (pump.mode = 'worn out')
";
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_entries(|cx, entry| {
        let (db, arm, attribute) = (cx.db, cx.arm?, entry.subject.attribute?);
        let ty =
            entry.subject.target.map_or_else(|| attribute.ty(db).clone(), |it| Ty::named(db, it));
        let enumeration = ty.innermost().enumeration(db)?;
        let values = values(cx, entry)?;
        let is_mapped = |item: &Ident| {
            let item = letters(item.as_str());
            values.contains(&item) || values.iter().any(|value| value.contains(&item))
        };
        // The module that extends an enumeration maps what it adds.
        let items = enumeration.enumeration_items(db, arm.schema).into_iter();
        let items =
            items.filter(|it| entry.original_module.is_none() || it.1.schema(db) == arm.schema);
        let (mapped, missing): (Vec<_>, Vec<_>) = items.map(|it| it.0).partition(is_mapped);
        // With a value to spare, the item may be mapped in other words.
        if mapped.is_empty() || missing.is_empty() || values.len() >= mapped.len() + missing.len() {
            return None;
        }
        let message =
            format!("nothing maps {} of `{}`", listed(missing, "or"), cx.name(enumeration));
        Some(
            Finding::new(UNMAPPED_ITEM, cx.syntax(entry).heading().range, message)
                .with_declaration(db, enumeration),
        )
    });
}

fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// What the entry's paths compare with, or else the items of the MIM enumeration that it maps onto.
fn values<'db>(
    cx: &MappingContext<'db>,
    entry: &'db MappingEntry<'db>,
) -> Option<FxHashSet<String>> {
    let (db, mim, paths) = (cx.db, cx.mim?, cx.paths_of(entry));
    let mut values = FxHashSet::default();
    for at in &paths {
        let steps = Some(at.path.notation.steps()).filter(|_| at.trail.is_sound)?;
        values.extend(steps.filter_map(|(step, _)| match at.trail.value(step)? {
            Operand::Text(text) => Some(letters(text)),
            Operand::Item(_, name) => Some(letters(name.as_str())),
            _ => None,
        }));
    }
    let ends = paths.iter().flat_map(|it| it.trail.end_stations()).filter_map(Station::member);
    let ends = ends.chain(entry.elements().flat_map(|it| &it.names).filter_map(|it| it.member));
    if values.is_empty() {
        let enumerations = ends.filter_map(|it| it.ty(db).innermost().enumeration(db));
        values.extend(
            enumerations
                .flat_map(|it| it.enumeration_items(db, mim.schema))
                .map(|it| letters(it.0.as_str())),
        );
    }
    Some(values)
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn by_strings_or_by_an_enumeration_of_the_mim() {
        let mut report = String::new();
        for content in [
            "<refpath>(pump.tag = 'idle') (pump.tag = 'worn out')</refpath>",
            "<aimelt>pump.mode</aimelt>",
            "<refpath>(pump.tag = 'idle') (pump.tag = 'worn out') (pump.tag = 'on') (pump.tag = 'off')</refpath>",
            "<aimelt>pump.tag</aimelt>",
        ] {
            let (mut db, file) =
                with_mapping(XML, &xml(&attribute(r#"attribute="mode""#, content)));
            let arm = "SCHEMA Pump_arm; TYPE mode = ENUMERATION OF (idle, running, worn_out, lost); END_TYPE;
                ENTITY Pump; mode : mode; END_ENTITY; END_SCHEMA;";
            set(&mut db, "pump/arm.exp", arm);
            report += &describe(&db, file, &faults(&db, file));
        }
        expect![[r#"
            mapping-unmapped-item `mode`: nothing maps `running` or `lost` of `mode`
            mapping-unmapped-item `mode`: nothing maps `worn_out` or `lost` of `mode`
        "#]]
        .assert_eq(&report);
    }
}
