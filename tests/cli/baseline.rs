//! `--write-baseline` and `--baseline`.

use super::*;
use crate::support::run_in;

const PUMP: &str = "ENTITY pump;\n  size : nowhere;\nEND_ENTITY;\n";
const VALVE: &str = "ENTITY valve;\n  size : nowhere;\nEND_ENTITY;\n";

fn schema(declarations: &[&str]) -> String {
    format!("SCHEMA a;\n{}END_SCHEMA;\n", declarations.concat())
}

fn with_baseline(declarations: &[&str]) -> Workspace {
    let workspace = Workspace::new(&[("src/a.exp", &schema(declarations))]);
    assert_clean(&check(&workspace, &["--write-baseline", "known.json"]), 1);
    workspace
}

fn new_findings(workspace: &Workspace, text: &str) -> Vec<String> {
    workspace.write("src/a.exp", text);
    let run = check(workspace, &["--baseline", "known.json"]);
    assert_eq!(run.status, i32::from(!findings(&run).is_empty()));
    findings(&run)
}

#[test]
fn the_stored_format_is_versioned_and_has_no_positions() {
    expect_test::expect![[r#"
        {
          "version": 1,
          "findings": [
            {"file":"src/a.exp","within":"a.pump","code":"unresolved-name","at":"nowhere","about":"nowhere","count":1},
            {"file":"src/a.exp","within":"a.valve","code":"unresolved-name","at":"nowhere","about":"nowhere","count":1}
          ]
        }
    "#]].assert_eq(&with_baseline(&[VALVE, PUMP]).read("known.json"));
}

#[test]
fn known_findings_stay_hidden_when_lines_move_or_are_reformatted() {
    let workspace = with_baseline(&[PUMP, VALVE]);
    let moved = schema(&["\n-- A remark.\n", VALVE, "\n", PUMP]);
    for text in [moved.replace('\n', "\r\n"), schema(&[PUMP, VALVE]).replace('\n', " "), moved] {
        assert_eq!(new_findings(&workspace, &text), [""; 0]);
    }
    assert_eq!(check(&workspace, &["--baseline", "known.json"]).json()["summary"]["baselined"], 2);
}

#[test]
fn the_same_mistake_made_again_is_new() {
    let workspace = with_baseline(&[PUMP]);
    let new = |declarations: &[&str]| new_findings(&workspace, &schema(declarations));
    assert_eq!(new(&[VALVE, PUMP]), ["src/a.exp:3:10 unresolved-name"]);
    assert_eq!(new(&[VALVE]), ["src/a.exp:3:10 unresolved-name"]);
    assert_eq!(new(&[&PUMP.replace("nowhere", "elsewhere")]), ["src/a.exp:3:10 unresolved-name"]);
    let twice = PUMP.replace("END_ENTITY", "  mass : nowhere;\nEND_ENTITY");
    assert_eq!(new(&[&twice]), ["src/a.exp:4:10 unresolved-name"]);
}

#[test]
fn a_baseline_works_from_any_folder_and_in_another_checkout() {
    let known = with_baseline(&[PUMP]).read("known.json");
    let copy = Workspace::new(&[("src/a.exp", &schema(&[PUMP])), ("known.json", &known)]);
    let args = ["check", "--format", "json", "a.exp", "--baseline", "../known.json"];
    assert_clean(&run_in(&copy.path("src"), &args), 1);
    assert_clean(&check(&copy, &[copy.root().to_str().unwrap(), "--baseline", "known.json"]), 1);
}

#[test]
fn a_baseline_that_cannot_be_used_stops_the_check() {
    let workspace = with_baseline(&[PUMP]);
    workspace.write("newer.json", r#"{"version": 2, "entries": {}}"#);
    let with = |file: &str| check(&workspace, &["--baseline", file]);
    assert_refused(&with("absent.json"), "absent.json");
    assert_refused(&with("src/a.exp"), "src/a.exp is not a baseline");
    assert_refused(&with("newer.json"), "version 1, not 2");
    assert_refused(&check(&workspace, &["--write-baseline", "absent/known.json"]), "cannot write");
}

#[test]
fn writing_a_baseline_never_overwrites_another_kind_of_file() {
    let workspace = with_baseline(&[PUMP]);
    assert_refused(&check(&workspace, &["--write-baseline", "src/a.exp"]), "is not a baseline");
    assert_eq!(workspace.read("src/a.exp"), schema(&[PUMP]));
    assert_clean(&check(&workspace, &["--write-baseline", "known.json"]), 1);
}
