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
          "version": 2,
          "findings": [
            {"file":"src/a.exp","code":"unresolved-name","within":"a.pump","member":"size","at":"nowhere","count":1},
            {"file":"src/a.exp","code":"unresolved-name","within":"a.valve","member":"size","at":"nowhere","count":1}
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
    workspace.write("newer.json", r#"{"version": 3, "entries": {}}"#);
    let with = |file: &str| check(&workspace, &["--baseline", file]);
    assert_refused(&with("absent.json"), "absent.json");
    assert_refused(&with("src/a.exp"), "src/a.exp is not a baseline");
    assert_refused(&with("newer.json"), "version 1 or 2, not 3");
    assert_refused(&check(&workspace, &["--write-baseline", "absent/known.json"]), "cannot write");
}

#[test]
fn writing_a_baseline_never_overwrites_another_kind_of_file() {
    let workspace = with_baseline(&[PUMP]);
    assert_refused(&check(&workspace, &["--write-baseline", "src/a.exp"]), "is not a baseline");
    assert_eq!(workspace.read("src/a.exp"), schema(&[PUMP]));
    workspace.write("express-lsp.toml", "");
    assert_refused(&check(&workspace, &["--write-baseline", "express-lsp.toml"]), "not a baseline");
    assert_clean(&check(&workspace, &["--write-baseline", "known.json"]), 1);
}

#[test]
fn a_mended_finding_hides_none_in_another_part_of_its_declaration() {
    // The first `@` is mended and the second is not, where it was the reverse.
    for (template, right, wrong) in [
        ("ENTITY e; n : REAL; WHERE wr1 : @ > 0; wr2 : @ < 9; END_ENTITY;", "n", "nowhere"),
        ("ENTITY e; n : REAL; WHERE n > @; n < 2 * @; END_ENTITY;", "n", "nowhere"),
        ("ENTITY e; n : REAL; UNIQUE ur1 : @; ur2 : @; END_ENTITY;", "n", "nowhere"),
        ("ENTITY e; a : @; b : @; END_ENTITY;", "REAL", "nowhere"),
        ("FUNCTION f(n : REAL) : REAL; n := @; RETURN (@); END_FUNCTION;", "n", "nowhere"),
        ("ENTITY e; WHERE wr1 : ['B.@', 'B.Z@'] <= TYPEOF(SELF); END_ENTITY;", "X", "Y"),
    ] {
        let filled =
            |first: &str, second: &str| template.replacen('@', first, 1).replace('@', second);
        let workspace = with_baseline(&[&filled(wrong, right)]);
        workspace.write("src/a.exp", schema(&[&filled(right, wrong)]));
        let summary = &check(&workspace, &["--baseline", "known.json"]).json()["summary"];
        assert!(summary["baselined"] == 0 && summary["stale"] != 0, "{template}: {summary}");
    }
}

#[test]
fn findings_at_one_place_are_told_apart_by_the_symbol_meant() {
    let workspace = module("modules/m/module.xml", &table("part"));
    let arm =
        |name: &str| ARM.replace("END_SCHEMA", &format!("ENTITY {name}; END_ENTITY; END_SCHEMA"));
    workspace.write("modules/m/arm.exp", arm("Valve"));
    check(&workspace, &["--write-baseline", "known.json"]);
    assert_clean(&check(&workspace, &["--baseline", "known.json"]), 3);
    workspace.write("modules/m/arm.exp", arm("Tank"));
    let run = check(&workspace, &["--baseline", "known.json"]);
    assert_eq!(files_with_findings(&run), ["modules/m/module.xml"]);
    assert_eq!(run.json()["stale"][0]["about"], "valve");
}

#[test]
fn each_repeat_of_a_mistake_that_is_reported_once_has_its_own_entry() {
    let [e, f, g] = ["E", "F", "G"].map(|name| {
        format!(
            "ENTITY {name}; WHERE wr1 : 'OLD.{name}2' IN TYPEOF(SELF); END_ENTITY; \
             ENTITY {name}2 SUBTYPE OF ({name}); END_ENTITY;\n"
        )
    });
    let workspace = with_baseline(&[&e, &f]);
    let new = |declarations: &[&str]| {
        workspace.write("src/a.exp", schema(declarations));
        let run = check(&workspace, &["--baseline", "known.json"]);
        (findings(&run), run.json()["summary"]["stale"].as_u64().unwrap())
    };
    assert_eq!(new(&[&e, &f, &g]), (vec!["src/a.exp:4:24 string-unknown-schema".into()], 0));
    assert_eq!(new(&[&e.replace("OLD", "A"), &f]), (vec![], 1));
    let renamed = [e, f].map(|it| it.replace("OLD", "GONE"));
    assert_eq!(new(&[&renamed.concat()]), (vec!["src/a.exp:2:24 string-unknown-schema".into()], 2));
}

#[test]
fn stale_entries_are_listed_and_pruned_and_nothing_new_is_recorded() {
    let workspace = with_baseline(&[PUMP, VALVE]);
    let before = workspace.read("known.json");
    workspace.write("src/a.exp", schema(&[PUMP, &VALVE.replace("valve", "tank")]));
    let run = workspace.run(&["check", "--baseline", "known.json"]);
    let end = "stale in the baseline: src/a.exp: unresolved-name in `a.valve`, `size` at `nowhere`\n\
               Checked 1 file (1 schema): 1 error, 0 warnings; 1 finding in the baseline; \
               1 stale entry (see --prune-baseline).\n";
    assert!(run.stdout.ends_with(end), "{}", run.stdout);
    assert_eq!(workspace.read("known.json"), before);

    let run = workspace.run(&["check", "--baseline", "known.json", "--prune-baseline"]);
    assert!(run.status == 1 && run.stdout.ends_with("1 stale entry pruned.\n"), "{run:?}");
    assert_eq!(workspace.read("known.json"), with_baseline(&[PUMP]).read("known.json"));
}

#[test]
fn only_what_was_checked_or_deleted_can_be_stale() {
    let workspace = Workspace::new(&[("a.exp", &faulty("a")), ("b.exp", &faulty("b"))]);
    check(&workspace, &["--write-baseline", "known.json"]);
    let stale = |path: &str| {
        check(&workspace, &[path, "--baseline", "known.json"]).json()["summary"]["stale"].clone()
    };
    assert_eq!(stale("a.exp"), 0);
    workspace.write("b.exp", faulty("b").replace("size :", "size"));
    assert_eq!(stale("."), 0, "a syntax error hides the finding, which is not mended");
    std::fs::remove_file(workspace.path("b.exp")).unwrap();
    assert_eq!(stale("."), 1);
}
