//! `original_module` and `inherited_from_module`.

use express_hir::mapping::{FaultSite, Found, HeadingPart, MappingFault, module_name};
use express_hir::{Lookup, Name};

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    WRONG_MODULE = "mapping-wrong-module", Error,
    "The module that an entry names does not have its entity.",
    "`original_module` and `inherited_from_module` name the module whose ARM declares the entity.",
    module!("ae:
- entity: Pump
  original_module: valve
");

    INDIRECT_MODULE = "mapping-indirect-module", Warning,
    "The module that an entry names only passes its entity on.",
    "That module USEs the entity from another, whose mapping is the one that this entry extends.",
    module!("ae:
- entity: Pump
  original_module: plant
-- file: plant/arm.exp
SCHEMA Plant_arm;
USE FROM Pump_arm;
END_SCHEMA;
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let MappingFault::WrongModule { module, found } = placed.fault else { return None };
        let (db, item) = (cx.db, found.item()?);
        let (name, home) = (item.ident(db), module_name(db, item.schema(db)));
        let named = cx.file.find_schema(db, Name::new(&format!("{module}_arm")));
        let mut message = match named {
            Some(_) => format!("the module `{module}` does not declare `{name}`"),
            None => format!("there is no module `{module}`"),
        };
        if let Found::Seen(_) = found {
            message += &format!("; `{name}` comes from `{home}`");
            let is_passed_on = named.is_some_and(|it| it.export(db, name.name) != Lookup::Missing);
            let (code, safety) = if is_passed_on {
                (INDIRECT_MODULE, Safety::Safe)
            } else {
                (WRONG_MODULE, Safety::Guess)
            };
            let finding = Finding::new(code, placed.range, message).with_declaration(db, item);
            return Some(finding.fix(safety, format!("Change to `{home}`"), placed.range, home));
        }
        let meant = cx.intended.subject(&cx.mapping[placed.entry?]).entity;
        let meant = meant.filter(|_| placed.site == FaultSite::Heading(HeadingPart::Subject));
        if meant.is_none() {
            let arm = cx.arm?.schema.ident(db);
            message += &format!(", and `{arm}` does not interface `{name}` from `{home}`");
        }
        let finding = Finding::new(WRONG_MODULE, placed.range, message)
            .with_declaration(db, meant.unwrap_or(item));
        Some(finding.offer(placed, meant.map(|it| it.ident(db))))
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_declaring_module_is_offered() {
        entries(
            &[
                r#"<ae entity="Survey" original_module="survy"/>"#,
                r#"<ae entity="Survey" original_module="pump"/>"#,
                r#"<sc constraint="pump_kinds" entity="Pump" original_module="survey"/>"#,
            ],
            expect![[r#"
            mapping-wrong-module `survy`: there is no module `survy`; `Survey` comes from `survey`
              Guess Change to `survey`: <ae entity="Survey" original_module="survey"/>
            mapping-indirect-module `pump`: the module `pump` does not declare `Survey`; `Survey` comes from `survey`
              Safe Change to `survey`: <ae entity="Survey" original_module="survey"/>
            mapping-wrong-module `survey`: the module `survey` does not declare `Pump`; `Pump` comes from `pump`
              Guess Change to `pump`: <sc constraint="pump_kinds" entity="Pump" original_module="pump"/>
        "#]],
        );
    }

    #[test]
    fn the_module_and_the_attributes_tell_which_entity_is_meant() {
        let entries = extension("Pump", "surveyed", "survey_item = pump")
            .replace(r#""Survey""#, r#""Audit""#);
        let (mut db, file) = with_mapping(XML, &xml(&entries));
        set(&mut db, "audit/arm.exp", "SCHEMA Audit_arm; ENTITY Audit; END_ENTITY; END_SCHEMA;");
        expect![[r#"
            mapping-wrong-module `Audit`: the module `survey` does not declare `Audit`; did you mean `Survey`?
              Guess Change to `Survey`: <ae entity="Survey" original_module="survey">
        "#]].assert_eq(&only_finding(&mut db, file));
    }
}
