use expect_test::expect;

use super::*;
use crate::mapping::{entries, entries_for, entries_onto, entry_at, occurrences, tokens};

const TABLE: &str = "\
ae:
- entity: <<express:Pump_arm.Pump,Pump>>
  aimelt: pump
  rules: pump_has_tag
  aa:
  - attribute: tag
    aimelt: asset.tag
    refpath: |
      <<express:plant.machine,machine>> <= asset -- any
      {asset.mode = .idle.}
- entity: Survey
  original_module: survey
  aa:
  - attribute: items
    assertion_to: Pump
    aimelt: PATH
    refpath: survey.items[i] -> /MAPPING_OF(Pump)/
";

#[test]
fn each_name_leads_to_its_declaration() {
    let (db, file) = with_mapping(YAML, TABLE);
    let mut report = String::new();
    for it in occurrences(&db, file) {
        let place = it.symbol.location(&db).unwrap();
        assert_eq!(place.file.text(&db)[place.range], TABLE[it.range]);
        report += &format!("{} {}\n", &TABLE[it.range], place.file.path(&db).display());
    }
    expect![[r#"
        Pump_arm pump/arm.exp
        Pump pump/arm.exp
        Pump pump/arm.exp
        pump pump/mim.exp
        pump_has_tag pump/mim.exp
        tag pump/arm.exp
        asset plant.exp
        tag plant.exp
        plant plant.exp
        machine plant.exp
        machine plant.exp
        asset plant.exp
        asset plant.exp
        mode plant.exp
        idle plant.exp
        Survey survey/arm.exp
        items survey/arm.exp
        Pump pump/arm.exp
        survey survey/mim.exp
        items survey/mim.exp
        Pump pump/arm.exp
    "#]]
    .assert_eq(&report);
}

#[test]
fn entries_are_found_from_the_arm_from_the_mim_and_from_a_place() {
    let (db, file) = with_mapping(YAML, TABLE);
    let [pump, tag, _, items] = &entries(&db, file)[..] else { panic!() };
    assert_eq!(pump.variants[0].rules, ["pump_has_tag"]);
    assert_eq!(tag.variants[0].element.as_deref(), Some("asset.tag"));
    assert_eq!(entries_for(&db, tag.subject), std::slice::from_ref(tag));
    assert_eq!(entries_onto(&db, pump.elements[0]), std::slice::from_ref(pump));
    assert_eq!(entry_at(&db, file, tag.range.end()).as_ref(), Some(tag));
    let paths = entries_for(&db, items.subject).into_iter().map(|it| it.variants[0].path.clone());
    let paths: Vec<_> = paths.flatten().collect();
    assert_eq!(paths, ["survey.items[i] -> survey_item", "survey.items[i] -> /MAPPING_OF(Pump)/"]);
}

#[test]
fn tokens_lie_on_the_escaped_text() {
    let text = xml_path("#1: (a <= b.c[i] {d = 'e'} -- f\n /SUBTYPE(G)/ 2 .T.)");
    let (db, file) = with_mapping(XML, &text);
    let all = tokens(&db, file).into_iter().map(|it| format!("{:?}:{} ", it.kind, &text[it.range]));
    expect!["Label:#1: Bracket:( Name:a Operator:&lt;= Name:b Name:c Index:[i] Bracket:{ Name:d Operator:= String:'e' Bracket:} Comment:-- f Bracket:/ Keyword:SUBTYPE Bracket:( Name:G Bracket:) Bracket:/ Number:2 Value:.T. Bracket:)"].assert_eq(all.collect::<String>().trim_end());
}

#[test]
fn each_part_of_a_link_outside_the_table_is_an_occurrence() {
    let text = r#"<module><purpose><express_ref linkend="pump:arm:Pump_arm.Pump.tag">tag</express_ref>
        <express_ref linkend="plant:ir_express:plant.state.idle"/><express_ref linkend="pump:mim:Pump_mim"/>
        </purpose></module>"#;
    let (db, file) = with_mapping(XML, text);
    let names = file.occurrences(&db).into_iter().map(|it| {
        let place = it.symbol.location(&db).unwrap();
        assert_eq!(place.file.text(&db)[place.range], text[it.range]);
        &text[it.range]
    });
    assert_eq!(
        names.collect::<Vec<_>>().join(" "),
        "Pump_arm Pump tag tag plant plant state idle Pump_mim"
    );
}
