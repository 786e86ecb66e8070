//! A choice that the select does not offer.

use express_syntax::path::OperatorKind;

use crate::diagnostics::{Finding, SelectExtension, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    NOT_A_MEMBER = "path-not-a-member", Error,
    "A select does not have the member that the path chooses.",
    "Nested selects count, and so does every extension that the module's MIM sees.",
    path!("pump <- link.target\n    located = link");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    use OperatorKind::{Compares, Equals, NotEquals};
    cx.on_faults(|cx, placed| {
        let (db, mim, attempt) = (cx.db, cx.mim?, super::attempts::failed(placed)?);
        let is_choice = matches!(attempt.operator?.kind, Equals | NotEquals | Compares)
            && attempt.from.value.is_none();
        if !is_choice || super::broken::start_of_gap(mim, attempt).is_some() {
            return None;
        }
        let (left, right) = (attempt.from.item, attempt.to.item);
        let (outer, member) = if left.is_entity(db) { (right, left) } else { (left, right) };
        let Some(select) = mim.select(outer) else {
            let message = format!(
                "{}, not a select that could have `{}` as a member",
                cx.described(&attempt.from),
                cx.name(right)
            );
            return Some(
                Finding::new(NOT_A_MEMBER, placed.range, message).with_station(db, &attempt.from),
            );
        };
        let message = format!(
            "`{}` is not a member of `{}`; {}",
            cx.name(member),
            cx.name(outer),
            cx.members_of(mim, select)
        );
        let extension = SelectExtension { schema: mim.schema, select, member, name: None };
        Some(
            Finding::new(NOT_A_MEMBER, placed.range, message)
                .with_declaration(db, outer)
                .extend(Some(extension)),
        )
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_message_lists_the_members() {
        paths(
            &[
                "located = site site.name",
                "link located = link located <- note.subject",
                "asset = site",
            ],
            expect![[r#"
            path-not-a-member `site`: `site` is not a member of `located`; the select has `asset` and `route`
            path-not-a-member `link`: `link` is not a member of `located`; the select has `asset` and `route`
            path-not-a-member `site`: `asset` is an entity, not a select that could have `site` as a member
        "#]],
        );
    }

    #[test]
    fn the_fix_adds_to_the_modules_own_extension() {
        paths(
            &["survey_item *> pump_item pump_item = route", "survey_item = tank"],
            expect![[r#"
            path-not-a-member `route`: `route` is not a member of `pump_item`; the select has `pump`
              Guess Add `route` to `pump_item`: TYPE pump_item = SELECT BASED_ON survey_item WITH (pump, route); END_TYPE;
            path-not-a-member `tank`: `tank` is not a member of `survey_item`; the select has `pump`
              Guess Add `tank` to `pump_item`: USE FROM plant (machine, vessel, sealed, route, link, note, located, stop_list, state, tank); TYPE pump_item = SELECT BASED_ON survey_item WITH (pump, tank); END_TYPE;
        "#]],
        );
    }

    #[test]
    fn through_a_template() {
        entries(
            &[&extension("Pump", "surveyed", "survey_item = /MAPPING_OF(Site)/")],
            expect![[r#"
            path-not-a-member `/MAPPING_OF(Site)/`: `site` is not a member of `survey_item`; the select has `pump`
              Guess Add `site` to `pump_item`: TYPE pump_item = SELECT BASED_ON survey_item WITH (pump, site); END_TYPE; (still faulty)
        "#]],
        );
    }

    #[test]
    fn the_fix_writes_an_extension_where_there_is_none() {
        let (mut db, file) = with_mapping(XML, &xml_path("survey_item = route"));
        set(
            &mut db,
            "pump/mim.exp",
            "SCHEMA Pump_mim;\r\n\r\nUSE FROM Survey_mim; -- all\r\n\r\nEND_SCHEMA;\r\n",
        );
        let found = faults(&db, file);
        apply(&mut db, &found[0].fixes[0]);
        assert_eq!(faults(&db, file), []);
        let mim = db.file("pump/mim.exp".as_ref()).unwrap();
        assert_eq!(db.diagnostics(mim), []);
        expect![[r#"
            SCHEMA Pump_mim;¶
            ¶
            USE FROM Survey_mim; -- all¶
            USE FROM plant (route);¶
            ¶
            TYPE pump_survey_item = EXTENSIBLE GENERIC_ENTITY SELECT BASED_ON survey_item WITH¶
              (route);¶
            END_TYPE;¶
            ¶
            END_SCHEMA;¶
        "#]]
        .assert_eq(&mim.text(&db).replace("\r\n", "¶\n"));
    }
}
