use expect_test::expect;

use super::*;

const PUMP: &str = r#"<ae entity="Pump"><aimelt>pump</aimelt></ae>"#;

fn attribute(headings: &str, content: &str) -> String {
    format!(r#"<ae entity="Pump"><aimelt>pump</aimelt><aa {headings}>{content}</aa></ae>"#)
}

fn place(content: &str) -> String {
    attribute(r#"attribute="place" assertion_to="Site""#, content)
}

fn extension(target: &str, select: &str, path: &str) -> String {
    format!(
        r#"{PUMP}<ae entity="Survey" original_module="survey">
           <aa attribute="items" assertion_to="{target}">
           <refpath_extend extended_select="{select}">{path}</refpath_extend></aa></ae>"#
    )
}

fn bilge(content: &str) -> String {
    format!(r#"{PUMP}<ae entity="Bilge_pump">{content}</ae>"#)
}

#[test]
fn entries_that_agree_with_both_schemas() {
    let (mut db, file) = with_mapping(XML, "");
    for entries in [
        place("<aimelt>PATH</aimelt><refpath>asset.home -> site</refpath>"),
        place("<aimelt>asset.home</aimelt><refpath>pump.home</refpath>"),
        place("<refpath>pump.home -> site site.assets[i] -> asset.tag = 'a'</refpath>"),
        extension("Pump", "surveyed", "survey_item *> pump_item pump_item = pump"),
        extension("Pump", "surveyed", "*> pump_item = pump"),
        extension("Pump", "surveyed", "survey.items[i] -> pump"),
        extension("*", "surveyed", "survey_item *> pump_item (/MAPPING_OF(Pump)/)"),
        bilge("<aimelt>/SUPERTYPE(Pump)/</aimelt><rules>pump_has_tag</rules>"),
        bilge(
            r#"<aimelt>pump</aimelt><aa attribute="SELF\Pump.tag"><aimelt>asset.tag</aimelt></aa>"#,
        ),
        bilge(
            r#"<alt_map id="1"><aimelt>pump</aimelt></alt_map>
               <aa attribute="tag" inherited_from_entity="Pump" inherited_from_module="pump">
               <alt_map alt_map.inc="1"><aimelt>pump.tag</aimelt></alt_map></aa>"#,
        ),
        r#"<ae entity="Pump"><aimelt>(/SUBTYPE(Bilge_pump)/) [machine] [sealed]</aimelt></ae>"#
            .into(),
        r#"<sc constraint="pump_kinds" entity="Pump"><rules>pump_has_tag</rules></sc>"#.into(),
    ] {
        set(&mut db, XML, &xml(&entries));
        assert_eq!(describe(&db, file, &faults(&db, file)), "", "{entries}");
    }
}

#[test]
fn each_disagreement_gets_one_message() {
    let (mut db, file) = with_mapping(XML, "");
    let mut report = String::new();
    for entries in [
        r#"<ae entity="Pumps"><aimelt>pump</aimelt><aa attribute="tag"><aimelt>pump.tag</aimelt></aa></ae>"#.into(),
        r#"<ae entity="Survey" original_module="survy"/>"#.into(),
        r#"<ae entity="Survey" original_module="pump"/>"#.into(),
        r#"<ae entity="Pump"><aimelt>site</aimelt><refpath>pump.tag = 'a'</refpath></ae>"#.into(),
        r#"<ae entity="Pump"><aimelt>vessel</aimelt><refpath>pump &lt;= asset</refpath></ae>"#.into(),
        r#"<ae entity="Pump"><aimelt>vessel</aimelt><refpath>pump &lt;- link.first link.name = 'a'</refpath></ae>"#.into(),
        r#"<ae entity="Pump"><aimelt>/SUPERTYPE(Bilge_pump)/</aimelt></ae>"#.into(),
        r#"<ae entity="Pump"><aimelt>pump</aimelt><rules>pump_has_tags</rules></ae>"#.into(),
        r#"<ae entity="Pump"><aimelt>ISO 10303-41</aimelt></ae>"#.into(),
        r#"<ae entity="Pump"><aimelt>pump</aimelt></aa></ae><ae entity="Nothing"/>"#.into(),
        attribute(r#"attribute="name""#, "<aimelt>pump.tag</aimelt>"),
        attribute(r#"attribute="SELF\Site.tag""#, "<aimelt>pump.tag</aimelt>"),
        attribute(r#"attribute="place" assertion_to="Pump""#, "<aimelt>pump.home</aimelt>"),
        attribute(r#"attribute="tag""#, "<aimelt>asset.tag</aimelt><refpath>pump.seal</refpath>"),
        attribute(r#"attribute="tag""#, "<aimelt>site.name</aimelt>"),
        place("<aimelt>PATH</aimelt>"),
        place("<aimelt>IDENTICAL MAPPING</aimelt>"),
        place("<refpath>route.way -> site</refpath>"),
        place("<refpath>pump &lt;- link.first</refpath>"),
        place(r#"<alt_map alt_map.inc="1"><aimelt>pump.home</aimelt></alt_map>"#),
        place("<alt>#1: at home</alt><refpath>#2: (pump.home)</refpath>"),
        extension("Pump", "Site", "survey_item = pump"),
        extension("Pump", "surveyed", "link.first -> pump"),
        extension("Pump", "surveyed", "*> located = pump"),
        extension("Pump", "surveyed", "survey_item = /MAPPING_OF(Site)/"),
        r#"<sc constraint="pump_kind" entity="Pump"/>"#.into(),
        r#"<sc constraint="pump_kinds" entity="Site"/>"#.into(),
    ] {
        let entries: String = entries;
        set(&mut db, XML, &xml(&entries));
        let found = faults(&db, file);
        assert_eq!(found.len(), 1, "{entries}: {found:#?}");
        report += &describe(&db, file, &found);
    }
    expect![[r#"
        mapping-unknown-name `Pumps`: `Pump_arm` has no entity or type `Pumps`; did you mean `Pump`?
        mapping-wrong-module `survy`: there is no module `survy`; `Survey` comes from `survey`
        mapping-indirect-module `pump`: the module `pump` does not declare `Survey`; `Survey` comes from `survey`
        mapping-element-mismatch `site`: the MIM element is `site`, but the path starts at `pump` and never gets there
        mapping-element-mismatch `vessel`: the MIM element is `vessel`, but the path starts at `pump` and never gets there
        mapping-element-mismatch `vessel`: the MIM element is `vessel`, but the path starts at `pump` and never gets there
        mapping-not-related `Bilge_pump`: `Bilge_pump` is not a supertype of `Pump` but a subtype
        mapping-unknown-rule `pump_has_tags`: `Pump_mim` has no rule or subtype constraint `pump_has_tags`; did you mean `pump_has_tag`?
        path-syntax `10303`: expected an entity, an attribute or `PATH`
        mapping-malformed `aa`: expected `</ae>`, found `</aa>`
        mapping-unknown-attribute `name`: `Pump` has no attribute `name`; it has `tag` and `place`
        mapping-not-related `Site`: `Pump` is not a subtype of `Site`
        mapping-wrong-assertion `Pump`: `place` has the type `Site` and cannot hold `Pump`
        mapping-element-mismatch `pump.seal`: the path ends at `pump.seal`, but the MIM element is `asset.tag`
        path-wrong-start `site.name`: `Pump` maps to `pump`, and no path leads from there to `site.name`
        mapping-empty-entry `place`: `place` is mapped by a `PATH`, but has no reference path
        path-wrong-end `IDENTICAL MAPPING`: `Pump` maps to `pump` and `Site` to `site`, which are never one instance
        path-wrong-start `route.way`: the path starts at `route`, but `Pump` maps to `pump`
        path-wrong-end `link.first`: the path ends at `link`, but `Site` maps to `site`
        mapping-unknown-case `1`: neither this entry nor its entity declares a case `1`
        mapping-unknown-case `#2:`: neither this entry nor its entity declares a case `2`
        mapping-wrong-assertion `Site`: `items` has the type `SET OF surveyed` and cannot hold `Site`; the select has `Pump`
        path-wrong-start `link.first`: this starts at `link`, but the path that it extends ends at `survey_item`
        mapping-not-related `located`: `located` is not BASED_ON `survey_item`, or on any other type
        path-not-a-member `/MAPPING_OF(Site)/`: `site` is not a member of `survey_item`; the select has `pump`
        mapping-unknown-rule `pump_kind`: `Pump_arm` has no rule or subtype constraint `pump_kind`; did you mean `pump_kinds`?
        mapping-wrong-assertion `Site`: `pump_kinds` is a constraint for `Pump`
    "#]].assert_eq(&report);
}

#[test]
fn checks_that_need_an_absent_mapping_are_silent() {
    let entries = extension("Pump", "surveyed", "link.first -> pump")
        + &place("<refpath>pump &lt;- link.first</refpath>");
    let (mut db, file) = with_mapping(XML, &xml(&entries));
    assert_eq!(faults(&db, file).len(), 2);
    db.apply(vec![Change::Remove { path: "survey/mapping.yaml".into() }]);
    assert_eq!(faults(&db, file), []);
}

#[test]
fn a_file_that_is_no_mapping_is_left_alone() {
    for (name, text) in [(XML, "<module><a></module>"), (YAML, "jobs: [build")] {
        let (db, file) = with_mapping(name, text);
        assert_eq!(db.diagnostics(file), []);
    }
}

#[test]
fn what_cannot_be_seen_is_named() {
    for (text, message) in [
        (" \n", "the file is empty"),
        ("ae:\n- entity:\u{a0}Pump\n  aimelt: pump\n", "a no-break space (U+00A0)"),
    ] {
        let (db, file) = with_mapping(YAML, text);
        let [found] = &db.diagnostics(file)[..] else { panic!("{text}") };
        assert!(found.message.contains(message), "{found:?}");
    }
}

#[test]
fn a_mapping_away_from_its_schemas_finds_them_by_name() {
    let yaml = "ae:\n- entity: <<express:Pump_arm.Pump>>\n  aimelt: pumps\n".to_owned();
    for (name, text) in [("docs/module.xml", xml_path("pumps")), ("docs/mapping.yaml", yaml)] {
        let (db, file) = with_mapping(name, &text);
        let codes: Vec<_> = faults(&db, file).iter().map(|it| it.code.name()).collect();
        assert_eq!(codes, ["mapping-unknown-name"]);
    }
}

#[test]
fn what_the_arm_declares_needs_an_entry() {
    let (mut db, file) = with_mapping(XML, &xml(PUMP));
    expect![[r#"
        mapping-missing-entry `mapping_table`: `pump_surveyed` adds `Pump` to what `Survey.items` can hold, but no entry maps that
        mapping-missing-entry `mapping_table`: the ARM entity `Bilge_pump` has no mapping entry
        mapping-missing-entry `Pump`: the ARM attribute `Pump.place` has no mapping entry
        mapping-missing-entry `Pump`: the ARM attribute `Pump.tag` has no mapping entry
    "#]].assert_eq(&describe(&db, file, &db.diagnostics(file)));
    let is_member_missing =
        |db: &Database| db.diagnostics(file).iter().any(|it| it.message.contains("adds"));
    for (target, path, is_missing) in [
        ("Pump", "survey_item = pump", false),
        ("*", "survey_item = (/MAPPING_OF(Pump)/)", false),
        ("*", "survey_item *> pump_item", true),
    ] {
        set(&mut db, XML, &xml(&extension(target, "surveyed", path)));
        assert_eq!(is_member_missing(&db), is_missing, "{path}");
    }
}

#[test]
fn the_fixes_write_every_missing_entry() {
    let start = "<module>\n  <mapping_table>\n    <ae entity=\"Pump\">\n      <aimelt>pump</aimelt>\n    </ae>\n  </mapping_table>\n</module>\n";
    let mut written = String::new();
    for (name, text) in [(XML, start), (YAML, "ae:\n- entity: Pump\n  aimelt: pump\nsc: []\n")] {
        let (mut db, file) = with_mapping(name, text);
        for _ in 0..2 {
            let fixes = db.diagnostics(file).into_iter().flat_map(|it| it.fixes);
            let all = fixes.into_iter().find(|it| it.title.starts_with("Add all")).unwrap();
            apply(&mut db, &all);
        }
        assert!(db.diagnostics(file).iter().all(|it| it.code.name() == "mapping-empty-entry"));
        written += file.text(&db);
    }
    expect![[r#"
        <module>
          <mapping_table>
            <ae entity="Pump">
              <aimelt>pump</aimelt>
              <aa attribute="tag">
                <aimelt></aimelt>
              </aa>
              <aa attribute="place" assertion_to="Site">
                <aimelt>PATH</aimelt>
                <refpath></refpath>
              </aa>
            </ae>
            <ae entity="Survey" original_module="survey">
              <aa attribute="items" assertion_to="Pump">
                <aimelt>PATH</aimelt>
                <refpath></refpath>
              </aa>
            </ae>
            <ae entity="Bilge_pump">
              <aimelt></aimelt>
            </ae>
          </mapping_table>
        </module>
        ae:
        - entity: Pump
          aimelt: pump
          aa:
          - attribute: tag
            aimelt:
          - attribute: place
            assertion_to: Site
            aimelt: PATH
            refpath:
              content:
        - entity: Survey
          original_module: survey
          aa:
          - attribute: items
            assertion_to: Pump
            aimelt: PATH
            refpath:
              content:
        - entity: Bilge_pump
          aimelt:
        sc: []
    "#]]
    .assert_eq(&written);
}

#[test]
fn a_path_that_ends_on_an_excluded_sibling_has_not_arrived() {
    let report = |end: &str| {
        fixture::report(&fixture::database(&format!(
            "-- file: m/arm.exp
SCHEMA m_arm; ENTITY Skid; main : Pump; END_ENTITY; ENTITY Pump; END_ENTITY; END_SCHEMA;
-- file: m/mim.exp
SCHEMA m_mim; ENTITY skid; main : part; END_ENTITY;
ENTITY part SUPERTYPE OF (ONEOF (pump, valve)); END_ENTITY;
ENTITY pump SUBTYPE OF (part); END_ENTITY; ENTITY valve SUBTYPE OF (part); END_ENTITY; END_SCHEMA;
-- file: m/mapping.yaml
ae:
- {{entity: Pump, aimelt: pump}}
- entity: Skid
  aimelt: skid
  aa:
  - {{attribute: main, assertion_to: Pump, aimelt: PATH, refpath: skid.main -> part => {end}}}
"
        )))
    };
    assert_eq!(report("pump"), "");
    assert_eq!(
        report("valve"),
        "path-wrong-end `valve`: the path ends at `valve`, but `Pump` maps to `pump`\n"
    );
}
