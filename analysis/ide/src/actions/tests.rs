use super::{Action, actions};
use crate::fixture::Fixture;

const PARTS: &str = "
    //- parts.exp
    SCHEMA parts;
    ENTITY part; END_ENTITY;
    ENTITY pump SUBTYPE OF (part); END_ENTITY;
    FUNCTION twice(x : REAL) : REAL; RETURN (2.0 * x); END_FUNCTION;
    END_SCHEMA;";

fn offered(fixture: &Fixture) -> Vec<Action> {
    let (file, range) = fixture.selection();
    actions(&fixture.db, file, range, |code| code.on_by_default())
}

/// A `*` marks the preferred ones.
fn titles(text: &str) -> Vec<String> {
    let title = |it: Action| it.fix.title + if it.is_preferred { "*" } else { "" };
    offered(&Fixture::new(&format!("{text}{PARTS}"))).into_iter().map(title).collect()
}

/// The file after the first action with this in its title, which must leave no finding.
fn fixed(text: &str, title: &str, path: &str) -> String {
    let mut fixture = Fixture::new(&format!("{text}{PARTS}"));
    let action = offered(&fixture).into_iter().find(|it| it.fix.title.contains(title));
    fixture.edit(action.unwrap_or_else(|| panic!("{:?}", titles(text))).fix.edits);
    assert_eq!(fixture.findings(), "");
    fixture.text(path).to_owned()
}

fn schema(interfaces: &str, body: &str) -> String {
    format!("SCHEMA s;\n{interfaces}ENTITY e;\n{body}\nEND_ENTITY;\nEND_SCHEMA;")
}

#[test]
fn an_interface_is_added_or_extended() {
    let main = |text: String| fixed(&text, "FROM", "main.exp");
    assert!(main(schema("", "a : $0pump;")).contains("\nUSE FROM parts (pump);\n"));
    let listed = schema("USE FROM parts (part);\n", "a : part;\nb : $0pump;");
    assert!(main(listed).contains("\nUSE FROM parts (part, pump);\n"));
    let call = schema("", "DERIVE a : REAL := $0twice(1.0);");
    assert!(main(call).contains("\nREFERENCE FROM parts (twice);\n"));
}

#[test]
fn a_spelling_is_corrected() {
    let text = schema("USE FROM parts;\n", "a : pu$0pm;");
    assert_eq!(titles(&text), ["Change to `pump`*"]);
    assert!(fixed(&text, "Change", "main.exp").contains("a : pump;"));
}

#[test]
fn an_unused_item_is_removed() {
    let text = schema("REFERENCE FROM parts (part, $0twice);\n", "a : part;");
    assert!(fixed(&text, "Remove", "main.exp").contains("\nREFERENCE FROM parts (part);\n"));
}

#[test]
fn the_cursor_reaches_its_line_and_a_selection_its_extent() {
    let text = |body: &str| schema("USE FROM parts;\n", body);
    assert_eq!(
        titles(&text("a : pupm; b : prat$0;\nc : pmup;")),
        ["Change to `part`*", "Change to `pump`*"]
    );
    assert_eq!(
        titles(&text("a : pupm; $0b : prat;\nc : pmup$0;")),
        ["Change to `part`*", "Change to `pump`*"]
    );
    assert_eq!(titles(&text("a : pupm;\n$0b : part;")), [""; 0]);
}

#[test]
fn a_fix_that_findings_share_is_offered_once() {
    let fixture = Fixture::new(&format!("{}{PARTS}", schema("", "$0a : pump; b : pump;")));
    let found = offered(&fixture);
    assert_eq!((found.len(), found[0].mends.len()), (1, 2));
}

#[test]
fn a_code_that_is_off_and_a_library_have_no_fixes() {
    let text = schema("USE FROM parts;\n", "a : pu$0pm;");
    let fixture = Fixture::new(&format!("{text}{PARTS}"));
    let (file, range) = fixture.selection();
    assert!(actions(&fixture.db, file, range, |_| false).is_empty());
    assert_eq!(titles(&format!("//- main.exp library\n{text}")), [""; 0]);
}

#[test]
fn a_warning_is_silenced_by_a_remark_above_its_line() {
    let text = schema("  REFERENCE FROM parts ($0twice);\n", "").replace('\n', "\r\n");
    let remark = ";\r\n  -- express-lsp: ignore unused-reference\r\n  REFERENCE";
    assert!(fixed(&text, "Ignore", "main.exp").contains(remark));
}

#[test]
fn a_second_code_joins_the_remark() {
    let text = schema("-- express-lsp: ignore naming-style\nREFERENCE FROM parts ($0twice);\n", "");
    assert!(
        fixed(&text, "Ignore", "main.exp").contains("naming-style, unused-reference\nREFERENCE")
    );
}

fn module(interfaces: &str, entries: &str) -> String {
    format!(
        "//- m/arm.exp\nSCHEMA m_arm; ENTITY Pump; END_ENTITY; END_SCHEMA;
        //- m/mim.exp\nSCHEMA m_mim;\n{interfaces}END_SCHEMA;
        //- m/module.xml\n<module name=\"m\">\n{entries}\n</module>"
    )
}

#[test]
fn a_mapping_adds_an_interface_to_its_mim() {
    let table = "<mapping_table><ae entity=\"Pump\"><aimelt>$0pump</aimelt></ae></mapping_table>";
    assert!(fixed(&module("", table), "USE FROM", "m/mim.exp").contains("USE FROM parts (pump);"));
}

#[test]
fn a_mapping_gets_its_missing_entries() {
    let mut fixture = Fixture::new(&module("", "<mapping_$0table>\n</mapping_table>"));
    assert_eq!(fixture.findings(), "m/module.xml: mapping-missing-entry\n");
    fixture.edit(offered(&fixture).remove(0).fix.edits);
    assert!(fixture.text("m/module.xml").contains("<ae entity=\"Pump\">"));
    assert!(!fixture.findings().contains("mapping-missing-entry"));
}
