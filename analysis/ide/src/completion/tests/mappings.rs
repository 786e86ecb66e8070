//! Headings and reference paths.

use super::*;

fn module(name: &str, mapping: &str) -> String {
    format!(
        "//- m/{name}\n{mapping}
        //- m/arm.exp
        SCHEMA m_arm; ENTITY Pump; rate : REAL; END_ENTITY; ENTITY Note; END_ENTITY; END_SCHEMA;
        //- m/mim.exp
        SCHEMA m_mim; USE FROM parts; END_SCHEMA;
        //- parts.exp\n{PARTS}"
    )
}

fn xml(entries: &str) -> String {
    module(
        "module.xml",
        &format!("<module name=\"m\"><mapping_table>{entries}</mapping_table></module>"),
    )
}

fn path(path: &str) -> String {
    xml(&format!("<ae entity=\"Pump\"><aimelt>pump</aimelt><refpath>{path}</refpath></ae>"))
}

#[test]
fn a_path_is_offered_the_steps_that_hold() {
    assert_eq!(labels(&path("pump &lt;= $0")), "part");
    assert_eq!(labels(&path("pump &lt;= part part.$0")), "id, shade");
    assert_eq!(labels(&path("pump &lt;= part part &lt;- $0")), "tag.items[i]");
    assert_eq!(labels(&path("tagged = pe$0")), "person");
}

#[test]
fn an_operator_is_written_as_the_file_needs_it() {
    let operator = item(&path("pump $0"), "<=");
    assert_eq!((operator.kind, operator.text.as_str()), (CompletionKind::Operator, "&lt;="));
    let yaml = "ae:\n- entity: Pump\n  aimelt: pump\n  refpath:\n    content: |-\n      pump $0";
    assert_eq!(item(&module("mapping.yaml", yaml), "<=").text, "<=");
}

#[test]
fn headings_take_the_names_of_the_arm() {
    assert_eq!(labels(&xml("<ae entity=\"Pump\"/><ae entity=\"$0\"/>")), "Note, Pump");
    assert_eq!(
        labels(&module("mapping.yaml", "ae:\n- entity: Pump\n  aa:\n  - attribute: $0")),
        "rate"
    );
    assert_eq!(labels(&module("mapping.yaml", "ae:\n- entity: <<express:m_arm.$0")), "Pump, Note");
}

#[test]
fn a_space_opens_the_list_only_after_an_operator() {
    let count = |text: &str| complete(&Fixture::new(&path(text)), Trigger::Character).items.len();
    assert_eq!((count("pump &lt;= $0"), count("pump $0"), count("pump.$0")), (1, 0, 3));
}

#[test]
fn a_begun_operator_is_replaced_whole() {
    for begun in ["<", "<=", "&", "&lt", "&lt;"] {
        let fixture = accepted(&path(&format!("pump {begun}$0")), "<=");
        let text = fixture.cursor().0.text(&fixture.db);
        assert!(text.contains("<refpath>pump &lt;=</refpath>"), "{text}");
    }
    assert_eq!(labels(&path("part =$0")), "=>");
    let count = |text: &str| complete(&Fixture::new(&path(text)), Trigger::Character).items.len();
    assert_eq!((count("pump <$0"), count("pump<$0"), count("pump\n  <$0")), (2, 0, 0));
}

#[test]
fn an_aggregate_is_offered_its_index() {
    assert_eq!(labels(&path("tag.items$0")), "items, items[i]");
    assert!(labels(&path("tag.items $0")).starts_with("[i], "));
    assert_eq!(labels(&path("tag.items[$0]")), "i");
    let count = |text: &str| complete(&Fixture::new(&path(text)), Trigger::Character).items.len();
    assert_eq!((count("tag.items[$0]"), count("tag [$0]")), (1, 0));
}

#[test]
fn a_value_right_after_its_key_brings_the_space() {
    let yaml = module("mapping.yaml", "ae:\n- entity: Pump\n  aimelt:$0\n");
    assert_eq!(item(&yaml, "pump").text, " pump");
    assert_eq!(complete(&Fixture::new(&yaml), Trigger::Character).items.len(), 0);
}

#[test]
fn path_is_offered_under_a_heading_that_is_wrong() {
    let entry = "<ae entity=\"Pump\"><aa attribute=\"x\"><aimelt>PATH$0</aimelt></aa></ae>";
    assert_eq!(labels(&xml(entry)), "PATH");
}
