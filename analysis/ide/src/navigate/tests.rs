use expect_test::expect;
use express_analysis::{Database, File, Location};
use express_syntax::TextSize;

use super::*;
use crate::fixture::Fixture;

const PLANT: &str = r#"
//- base.exp library
SCHEMA base;
TYPE label = STRING; END_TYPE;
TYPE item = EXTENSIBLE SELECT (part); END_TYPE;
TYPE state = EXTENSIBLE ENUMERATION OF (idle); END_TYPE;
ENTITY part; id : label; END_ENTITY;
ENTITY tool; id : INTEGER; uses : SET OF part; END_ENTITY;
FUNCTION weight(p : part) : REAL; RETURN (limit); END_FUNCTION;
FUNCTION limit : REAL; RETURN (1.0); END_FUNCTION;
END_SCHEMA;
(*"base.part" See <<express:base.tool,tool>>. *)
//- pump/mim.exp
SCHEMA pump_mim;
USE FROM base (item, state, part, tool AS gear);
REFERENCE FROM base;
TYPE pump_item = EXTENSIBLE SELECT BASED_ON item WITH (gear); END_TYPE;
TYPE last_item = SELECT BASED_ON pump_item WITH (pump); END_TYPE;
TYPE either = SELECT (part, gear); END_TYPE;
ENTITY pump SUBTYPE OF (part);
  SELF\part.id RENAMED code : label;
  mode : state;
  tools : LIST OF SET OF gear;
  other : either;
WHERE
  wr1 : weight(SELF) > weight(part('x'));
  wr2 : SIZEOF(USEDIN(SELF, 'BASE.TOOL.USES')) > 0;
  wr3 : EXISTS(other.id) AND (mode = idle) AND EXISTS(tools[1]);
END_ENTITY;
ENTITY big_pump SUBTYPE OF (pump); END_ENTITY;
FUNCTION total(all : SET OF part) : REAL;
  FUNCTION inner(p : part) : REAL; RETURN (weight(p)); END_FUNCTION;
  LOCAL sum : REAL := 0.0; END_LOCAL;
  REPEAT i := 1 TO SIZEOF(all); sum := sum + inner(all[i]); END_REPEAT;
  RETURN (sum);
END_FUNCTION;
END_SCHEMA;
//- pump/arm.exp
SCHEMA pump_arm;
ENTITY Pump; serial : STRING; END_ENTITY;
ENTITY Big_pump SUBTYPE OF (Pump); END_ENTITY;
END_SCHEMA;
//- pump/module.xml
<module name="pump"><mapping_table>
<ae entity="Pump"><aimelt>pump</aimelt>
<aa attribute="serial"><aimelt>PATH</aimelt>
<refpath>pump &lt;= part &lt;- gear.uses[i]</refpath></aa></ae>
</mapping_table></module>"#;

fn plant(marked: &str) -> Fixture {
    Fixture::new(&PLANT.replacen(&marked.replace("$0", ""), marked, 1))
}

/// For each cursor, a line with it and then the places that `find` gives.
fn places(cursors: &[&str], find: impl Fn(&Database, File, TextSize) -> Vec<Location>) -> String {
    let show = |marked: &&str| {
        let fixture = plant(marked);
        let (file, offset) = fixture.cursor();
        let found = find(&fixture.db, file, offset).into_iter();
        format!("{marked}\n")
            + &found.map(|it| format!("  {}\n", fixture.show(it))).collect::<String>()
    };
    cursors.iter().map(show).collect()
}

fn jumps(cursors: &[&str], find: fn(&Database, File, TextSize) -> Option<Jump>) -> String {
    places(cursors, |db, file, offset| {
        find(db, file, offset)
            .into_iter()
            .flat_map(|it| it.destinations)
            .map(|it| it.name)
            .collect()
    })
}

#[test]
fn definitions_from_code_strings_remarks_and_mappings() {
    let cursors = [
        "USE FROM ba$0se",
        "(item$0, state",
        "AS $0gear",
        "WITH (ge$0ar)",
        "BASED_ON $0item",
        "SELF\\part.i$0d",
        "other.$0id",
        "= id$0le",
        "weight(SE$0LF)",
        "inner(all[$0i])",
        "BASE.TO$0OL",
        "TOOL.US$0ES",
        "\"base.pa$0rt\"",
        "express:base.to$0ol",
        "entity=\"Pu$0mp\"",
        "<aimelt>pu$0mp",
        "gear.us$0es",
        "SIZ$0EOF(all)",
        "REP$0EAT",
    ];
    expect![[r#"
        USE FROM ba$0se
          base.exp: SCHEMA «base»;
        (item$0, state
          base.exp: TYPE «item» = EXTENSIBLE SELECT (part); END_TYPE;
        AS $0gear
          base.exp: ENTITY «tool»; id : INTEGER; uses : SET OF part; END_ENTITY;
        WITH (ge$0ar)
          base.exp: ENTITY «tool»; id : INTEGER; uses : SET OF part; END_ENTITY;
        BASED_ON $0item
          base.exp: TYPE «item» = EXTENSIBLE SELECT (part); END_TYPE;
        SELF\part.i$0d
          base.exp: ENTITY part; «id» : label; END_ENTITY;
        other.$0id
          base.exp: ENTITY part; «id» : label; END_ENTITY;
          base.exp: ENTITY tool; «id» : INTEGER; uses : SET OF part; END_ENTITY;
        = id$0le
          base.exp: TYPE state = EXTENSIBLE ENUMERATION OF («idle»); END_TYPE;
        weight(SE$0LF)
          pump/mim.exp: ENTITY «pump» SUBTYPE OF (part);
        inner(all[$0i])
          pump/mim.exp: REPEAT «i» := 1 TO SIZEOF(all); sum := sum + inner(all[i]); END_REPEAT;
        BASE.TO$0OL
          base.exp: ENTITY «tool»; id : INTEGER; uses : SET OF part; END_ENTITY;
        TOOL.US$0ES
          base.exp: ENTITY tool; id : INTEGER; «uses» : SET OF part; END_ENTITY;
        "base.pa$0rt"
          base.exp: ENTITY «part»; id : label; END_ENTITY;
        express:base.to$0ol
          base.exp: ENTITY «tool»; id : INTEGER; uses : SET OF part; END_ENTITY;
        entity="Pu$0mp"
          pump/arm.exp: ENTITY «Pump»; serial : STRING; END_ENTITY;
        <aimelt>pu$0mp
          pump/mim.exp: ENTITY «pump» SUBTYPE OF (part);
        gear.us$0es
          base.exp: ENTITY tool; id : INTEGER; «uses» : SET OF part; END_ENTITY;
        SIZ$0EOF(all)
        REP$0EAT
    "#]]
    .assert_eq(&jumps(&cursors, definition));
}

#[test]
fn a_half_typed_declaration_does_not_hide_its_names() {
    let fixture = Fixture::new(
        "SCHEMA s; ENTITY a; x : REAL; END_ENTITY;
        ENTITY b; y : a; z : ; WHERE wr1 : f(y.$0x + ",
    );
    let (file, offset) = fixture.cursor();
    let found = definition(&fixture.db, file, offset).unwrap().destinations[0].name;
    assert!(fixture.show(found).contains("ENTITY a; «x»"));
}

#[test]
fn a_declaration_is_where_the_name_enters_the_schema() {
    let cursors = ["mode : $0state", "WITH ($0gear)", "$0weight(SELF)", "WITH ($0pump)"];
    expect![[r#"
        mode : $0state
          pump/mim.exp: USE FROM base (item, «state», part, tool AS gear);
        WITH ($0gear)
          pump/mim.exp: USE FROM base (item, state, part, tool AS «gear»);
        $0weight(SELF)
          pump/mim.exp: REFERENCE FROM «base»;
        WITH ($0pump)
          pump/mim.exp: ENTITY «pump» SUBTYPE OF (part);
    "#]]
    .assert_eq(&jumps(&cursors, declaration));
}

#[test]
fn type_definitions_look_under_aggregates() {
    let cursors = [
        "($0mode = idle",
        "$0tools[1]",
        "all[i$0]",
        "inner(all$0[",
        "other.$0id",
        "(SE$0LF) >",
        "($0sum)",
    ];
    expect![[r#"
        ($0mode = idle
          base.exp: TYPE «state» = EXTENSIBLE ENUMERATION OF (idle); END_TYPE;
        $0tools[1]
          base.exp: ENTITY «tool»; id : INTEGER; uses : SET OF part; END_ENTITY;
        all[i$0]
        inner(all$0[
          base.exp: ENTITY «part»; id : label; END_ENTITY;
        other.$0id
          base.exp: TYPE «label» = STRING; END_TYPE;
        (SE$0LF) >
          pump/mim.exp: ENTITY «pump» SUBTYPE OF (part);
        ($0sum)
    "#]]
    .assert_eq(&jumps(&cursors, type_definition));
}

#[test]
fn implementations_are_subtypes_extensions_redeclarations_and_mappings() {
    let cursors =
        ["ENTITY $0part", "TYPE $0item", "part; $0id", "ENTITY $0Pump", "$0serial :", "$0big_pump"];
    expect![[r#"
        ENTITY $0part
          pump/mim.exp: ENTITY «pump» SUBTYPE OF (part);
          pump/mim.exp: ENTITY «big_pump» SUBTYPE OF (pump); END_ENTITY;
        TYPE $0item
          pump/mim.exp: TYPE «pump_item» = EXTENSIBLE SELECT BASED_ON item WITH (gear); END_TYPE;
          pump/mim.exp: TYPE «last_item» = SELECT BASED_ON pump_item WITH (pump); END_TYPE;
        part; $0id
          pump/mim.exp: SELF\part.id RENAMED «code» : label;
        ENTITY $0Pump
          pump/module.xml: <ae entity="«Pump»"><aimelt>pump</aimelt>
          pump/arm.exp: ENTITY «Big_pump» SUBTYPE OF (Pump); END_ENTITY;
        $0serial :
          pump/module.xml: <aa attribute="«serial»"><aimelt>PATH</aimelt>
        $0big_pump
    "#]]
    .assert_eq(&jumps(&cursors, implementations));
}

#[test]
fn references_reach_aliases_strings_links_and_paths() {
    let found =
        places(&["ENTITY $0tool", "ENTITY $0Pump"], |db, file, at| references(db, file, at, true));
    expect![[r#"
        ENTITY $0tool
          base.exp: ENTITY «tool»; id : INTEGER; uses : SET OF part; END_ENTITY;
          base.exp: (*"base.part" See <<express:base.«tool»,tool>>. *)
          pump/mim.exp: USE FROM base (item, state, part, «tool» AS gear);
          pump/mim.exp: TYPE pump_item = EXTENSIBLE SELECT BASED_ON item WITH («gear»); END_TYPE;
          pump/mim.exp: TYPE either = SELECT (part, «gear»); END_TYPE;
          pump/mim.exp: tools : LIST OF SET OF «gear»;
          pump/mim.exp: wr2 : SIZEOF(USEDIN(SELF, 'BASE.«TOOL».USES')) > 0;
          pump/module.xml: <refpath>pump &lt;= part &lt;- «gear».uses[i]</refpath></aa></ae>
        ENTITY $0Pump
          pump/arm.exp: ENTITY «Pump»; serial : STRING; END_ENTITY;
          pump/arm.exp: ENTITY Big_pump SUBTYPE OF («Pump»); END_ENTITY;
          pump/module.xml: <ae entity="«Pump»"><aimelt>pump</aimelt>
    "#]]
    .assert_eq(&found);
    expect![[r#"
        $0uses :
          pump/mim.exp: wr2 : SIZEOF(USEDIN(SELF, 'BASE.TOOL.«USES»')) > 0;
          pump/module.xml: <refpath>pump &lt;= part &lt;- gear.«uses»[i]</refpath></aa></ae>
    "#]]
    .assert_eq(&places(&["$0uses :"], |db, file, at| references(db, file, at, false)));
}

#[test]
fn highlights_tell_writes_from_reads() {
    let fixture = plant("RETURN ($0sum)");
    let (file, offset) = fixture.cursor();
    let roles: Vec<_> = highlights(&fixture.db, file, offset).into_iter().map(|it| it.1).collect();
    assert_eq!(format!("{roles:?}"), "[Declaration, Write, Read, Read]");
}

#[test]
fn lenses_lead_down_the_hierarchy_and_across_the_mapping() {
    let fixture = Fixture::new(PLANT);
    let mut shown = String::new();
    for file in ["base.exp", "pump/arm.exp", "pump/module.xml"].map(|it| fixture.file(it)) {
        for lens in lenses(&fixture.db, file) {
            let name = &file.text(&fixture.db)[lens.range];
            shown += &format!("{name} [{}] {}", lens.title, fixture.show_all(lens.places));
        }
    }
    expect![[r#"
        item [1 extension] pump/mim.exp: TYPE «pump_item» = EXTENSIBLE SELECT BASED_ON item WITH (gear); END_TYPE;
        part [1 subtype] pump/mim.exp: ENTITY «pump» SUBTYPE OF (part);
        Pump [1 subtype] pump/arm.exp: ENTITY «Big_pump» SUBTYPE OF (Pump); END_ENTITY;
        Pump [1 mapping] pump/module.xml: <ae entity="«Pump»"><aimelt>pump</aimelt>
        serial [1 mapping] pump/module.xml: <aa attribute="«serial»"><aimelt>PATH</aimelt>
        Pump [pump_arm.Pump] pump/arm.exp: ENTITY «Pump»; serial : STRING; END_ENTITY;
        serial [pump_arm.Pump.serial] pump/arm.exp: ENTITY Pump; «serial» : STRING; END_ENTITY;
    "#]].assert_eq(&shown);
}

fn node(fixture: &Fixture) -> Hierarchy<'_> {
    let (file, offset) = fixture.cursor();
    Hierarchy::at(&fixture.db, file, offset).unwrap()
}

fn keys(nodes: Vec<Hierarchy<'_>>) -> Vec<String> {
    nodes.into_iter().map(|it| it.entry().unwrap().key).collect()
}

fn calls(calls: Vec<Call<'_>>) -> Vec<String> {
    calls
        .iter()
        .map(|it| format!("{} x{}", it.other.entry().unwrap().key, it.ranges.len()))
        .collect()
}

#[test]
fn the_type_hierarchy_follows_subtypes_and_bases() {
    let entity = plant("ENTITY $0pump");
    assert_eq!(keys(node(&entity).supertypes()), ["base.part"]);
    assert_eq!(keys(node(&entity).subtypes()), ["pump_mim.big_pump"]);
    let select = plant("TYPE $0pump_item");
    assert_eq!(keys(node(&select).supertypes()), ["base.item"]);
    assert_eq!(keys(node(&select).subtypes()), ["pump_mim.last_item"]);
    assert!(!node(&plant("FUNCTION $0weight")).is_type());
}

#[test]
fn calls_belong_to_the_innermost_declaration() {
    let weight = plant("FUNCTION $0weight");
    assert_eq!(calls(node(&weight).callers()), ["pump_mim.pump x2", "pump_mim.total.inner x1"]);
    assert_eq!(calls(node(&weight).callees()), ["base.limit x1"]);
    assert_eq!(calls(node(&plant("FUNCTION $0total")).callees()), ["pump_mim.total.inner x1"]);
    assert_eq!(calls(node(&plant("ENTITY $0part")).callers()), ["pump_mim.pump x1"]);
}

#[test]
fn a_node_is_found_again_by_its_key() {
    let fixture = Fixture::new(PLANT);
    let find = |key| Hierarchy::find(&fixture.db, fixture.file("pump/mim.exp"), key, 0.into());
    assert_eq!(find("pump_mim.total.inner").unwrap().entry().unwrap().name, "inner");
    assert!(find("pump_mim.inner").is_none() && find("").is_none());
}
