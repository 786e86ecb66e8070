//! What each output format says.

use expect_test::expect;
use serde_json::json;

use super::*;

const MISSPELT: &str =
    "SCHEMA a;\nENTITY pump;\n  (* 𝔸 *) inlet : pomp;\nEND_ENTITY;\nEND_SCHEMA;\n";
const TWICE: &str =
    "SCHEMA b;\nENTITY part;\nEND_ENTITY;\nENTITY part;\nEND_ENTITY;\nEND_SCHEMA;\n";

fn output(args: &[&str]) -> Run {
    let workspace = Workspace::new(&[("my schemas/a.exp", MISSPELT), ("b.exp", TWICE)]);
    let run = workspace.run(&[&["check"], args].concat());
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    run
}

#[test]
fn text_shows_the_source() {
    expect![[r#"
        error[duplicate-declaration]: `part` is already an entity in this schema
         --> b.exp:4:8
          |
        4 | ENTITY part;
          |        ^^^^
          |
        note: first declared here
         --> b.exp:2:8
          |
        2 | ENTITY part;
          |        ----

        error[unresolved-name]: `pomp` is not declared here; did you mean `pump`?
         --> my schemas/a.exp:3:19
          |
        3 |   (* 𝔸 *) inlet : pomp;
          |                   ^^^^
          |
          = help: Change to `pump`

        Checked 2 files (2 schemas): 2 errors, 0 warnings.
    "#]]
    .assert_eq(&output(&[]).stdout);
}

#[test]
fn text_is_coloured_only_when_asked_or_on_a_terminal() {
    assert!(output(&["--color", "always"]).stdout.contains("\x1b["));
    assert!(!output(&[]).stdout.contains('\x1b'));
}

#[test]
fn json_counts_columns_in_characters_from_one() {
    expect![[r#"
        {
          "diagnostics": [
            {
              "file": "b.exp",
              "line": 4,
              "column": 8,
              "end_line": 4,
              "end_column": 12,
              "severity": "error",
              "code": "duplicate-declaration",
              "message": "`part` is already an entity in this schema",
              "related": [
                {
                  "file": "b.exp",
                  "line": 2,
                  "column": 8,
                  "end_line": 2,
                  "end_column": 12,
                  "message": "first declared here"
                }
              ]
            },
            {
              "file": "my schemas/a.exp",
              "line": 3,
              "column": 19,
              "end_line": 3,
              "end_column": 23,
              "severity": "error",
              "code": "unresolved-name",
              "message": "`pomp` is not declared here; did you mean `pump`?",
              "fixes": [
                {
                  "title": "Change to `pump`",
                  "edits": [
                    {
                      "file": "my schemas/a.exp",
                      "line": 3,
                      "column": 19,
                      "end_line": 3,
                      "end_column": 23,
                      "text": "pump"
                    }
                  ]
                }
              ]
            }
          ],
          "summary": {
            "files": 2,
            "schemas": 2,
            "reference_paths": 0,
            "errors": 2,
            "warnings": 0,
            "baselined": 0
          }
        }
    "#]]
    .assert_eq(&output(&["--format", "json"]).stdout);
}

#[test]
fn github_gets_one_command_for_each_finding() {
    expect![[r#"
        ::error file=b.exp,line=4,col=8,endColumn=12,endLine=4,title=duplicate-declaration::`part` is already an entity in this schema%0Ab.exp:2: first declared here
        ::error file=my schemas/a.exp,line=3,col=19,endColumn=23,endLine=3,title=unresolved-name::`pomp` is not declared here; did you mean `pump`?
        Checked 2 files (2 schemas): 2 errors, 0 warnings.
    "#]].assert_eq(&output(&["--format", "github"]).stdout);
}

#[test]
fn sarif_has_rules_uris_regions_and_fixes() {
    let log = output(&["--format", "sarif"]).json();
    assert_eq!(log["version"], "2.1.0");
    let run = &log["runs"][0];
    assert_eq!(run["columnKind"], "unicodeCodePoints");
    for result in run["results"].as_array().unwrap() {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
    }
    let region = json!({"startLine": 3, "startColumn": 19, "endLine": 3, "endColumn": 23});
    let misspelt = &run["results"][1];
    assert_eq!(
        misspelt["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "my%20schemas/a.exp"}, "region": region})
    );
    assert_eq!(
        misspelt["fixes"][0]["artifactChanges"][0]["replacements"],
        json!([{"deletedRegion": region, "insertedContent": {"text": "pump"}}])
    );
    assert_eq!(
        run["results"][0]["relatedLocations"][0]["physicalLocation"]["region"]["startLine"],
        2
    );
}

#[test]
fn a_clean_run_is_still_a_whole_document() {
    let workspace = Workspace::new(&[("base.exp", BASE)]);
    let sarif = workspace.run(&["check", "--format", "sarif"]).json();
    assert_eq!(sarif["runs"][0]["results"], json!([]));
    assert_eq!(check(&workspace, &[]).json()["diagnostics"], json!([]));
    assert_eq!(
        workspace.run(&["check"]).stdout,
        "Checked 1 file (1 schema): 0 errors, 0 warnings.\n"
    );
}

#[test]
fn statistics_count_codes_and_attribute_accesses() {
    let text = "SCHEMA a; ENTITY e; x : e; WHERE wr1 : x.x :<>: x.nothing; END_ENTITY; END_SCHEMA;";
    let workspace = Workspace::new(&[("a.exp", text), ("b.exp", &faulty("b"))]);
    let statistics = &check(&workspace, &["--statistics"]).json()["statistics"];
    assert_eq!(statistics["attribute_accesses"], 2);
    assert_eq!(statistics["resolved_attribute_accesses"], 1);
    let text = workspace.run(&["check", "--statistics"]).stdout;
    assert!(
        text.contains("      1  unresolved-name\n") && text.contains("1 of 2 (50.00%)"),
        "{text}"
    );
}

#[test]
fn sarif_doubles_braces() {
    let workspace =
        Workspace::new(&[("a.exp", "SCHEMA a; ENTITY e; x : {; END_ENTITY; END_SCHEMA;\n}")]);
    let log = workspace.run(&["check", "--format", "sarif"]).json();
    let results = log["runs"][0]["results"].as_array().unwrap();
    let last = results.last().unwrap();
    assert_eq!(last["message"]["text"], "expected `SCHEMA`, found `}}`");
}

#[test]
fn sarif_fingerprints_differ_between_findings_and_outlive_moved_lines() {
    let fingerprints = |text: &str| -> Vec<String> {
        let log = Workspace::new(&[("a.exp", text)]).run(&["check", "--format", "sarif"]).json();
        let results = log["runs"][0]["results"].as_array().unwrap().iter();
        results.map(|it| it["partialFingerprints"]["facts/v1"].as_str().unwrap().into()).collect()
    };
    let text =
        "SCHEMA a; ENTITY e; n : REAL; WHERE wr1 : n > x + x; wr2 : n < x; END_ENTITY; END_SCHEMA;";
    let found = fingerprints(text);
    assert_eq!(found.iter().collect::<std::collections::BTreeSet<_>>().len(), 3);
    assert_eq!(fingerprints(&text.replace(' ', "\n")), found);
}

#[test]
fn the_example_workflow_may_upload_sarif_from_a_private_repository() {
    let example = crate::support::repository().join(".github/examples/check-schemas.yml");
    let text = std::fs::read_to_string(example).unwrap();
    let block = text.lines().skip_while(|line| *line != "permissions:").skip(1);
    let granted: Vec<_> = block.map_while(|line| line.strip_prefix("  ")).collect();
    for needed in ["actions: read", "contents: read", "security-events: write"] {
        assert!(granted.contains(&needed), "no `{needed}` in {granted:?}");
    }
}

#[test]
fn text_counts_hints_and_shows_them_on_request() {
    let config = "[severity]\nunresolved-name = 'hint'";
    let workspace = Workspace::new(&[("a.exp", &faulty("a")), ("express-lsp.toml", config)]);
    assert_eq!(
        workspace.run(&["check"]).stdout,
        "Checked 1 file (1 schema): 0 errors, 0 warnings, 1 hint (see --show-hints).\n"
    );
    let shown = workspace.run(&["check", "--show-hints"]).stdout;
    assert!(shown.starts_with("hint[unresolved-name]") && shown.ends_with(" 1 hint.\n"), "{shown}");
    assert_eq!(check(&workspace, &[]).json()["diagnostics"][0]["severity"], "hint");
}
