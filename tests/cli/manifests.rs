//! `schemas.yml`.

use super::*;

const MANIFEST: &str = "path: ../store\nschemas:\n  base:\n  user:\n    path: pumps/user.txt\n";

fn with_manifest(manifest: &str) -> Workspace {
    Workspace::new(&[
        ("doc/schemas.yml", manifest),
        ("store/base.exp", BASE),
        ("store/pumps/user.txt", USER),
        ("store/unlisted.exp", &faulty("unlisted")),
    ])
}

#[test]
fn a_manifest_as_path_stands_for_the_files_it_lists() {
    let workspace = with_manifest(MANIFEST);
    assert_clean(&check(&workspace, &["doc/schemas.yml"]), 2);
    workspace.write("doc/renamed.yaml", MANIFEST);
    assert_clean(&check(&workspace, &["doc/renamed.yaml"]), 2);
    workspace.write("store/pumps/user.txt", faulty("user"));
    assert_eq!(
        files_with_findings(&check(&workspace, &["doc/schemas.yml"])),
        ["store/pumps/user.txt"]
    );
    assert_eq!(files_with_findings(&check(&workspace, &["doc"])), ["store/pumps/user.txt"]);
}

#[test]
fn a_manifest_can_be_a_library() {
    let workspace = with_manifest("schemas: {base: {path: ../store/base.exp}}");
    workspace.write("own/user.exp", USER);
    assert_clean(&check(&workspace, &["own", "--library", "doc/schemas.yml"]), 1);
}

#[test]
fn a_missing_file_is_reported_at_its_entry_and_the_rest_is_checked() {
    let workspace = with_manifest(&format!("{MANIFEST}  absent: {{}}\n  unlisted:\n"));
    assert_eq!(
        findings(&check(&workspace, &["doc/schemas.yml"])),
        ["doc/schemas.yml:6:1 invalid-manifest", "store/unlisted.exp:3:10 unresolved-name"]
    );
}

#[test]
fn a_malformed_manifest_gets_one_finding() {
    let run = check(&with_manifest("schemas:\n  base: {path: base.exp\n"), &["doc/schemas.yml"]);
    assert_eq!(files_with_findings(&run), ["doc/schemas.yml"]);
    assert!(run.stdout.contains("not valid YAML"));
}

#[test]
fn the_schemas_file_of_another_tool_is_left_alone() {
    let workspace = Workspace::new(&[
        ("api/schemas.yml", "schemas:\n  Pet:\n    type: object\n"),
        ("base.exp", BASE),
    ]);
    assert_clean(&check(&workspace, &[]), 1);
}

#[test]
fn null_is_read_as_yaml_reads_it() {
    for null in ["~", "null", "Null", "NULL", "!!null ''"] {
        let manifest = format!(
            "path: {null}\nschemas:\n  {null}: {null}\n  base: {null}\n  user:\n    path: {null}\n"
        );
        let files = [("schemas.yml", &*manifest), ("base.exp", BASE), ("user.exp", USER)];
        assert_clean(&check(&Workspace::new(&files), &["schemas.yml"]), 2);
    }
    let quoted = [("schemas.yml", "schemas: {base: {path: 'null'}}"), ("null", BASE)];
    assert_clean(&check(&Workspace::new(&quoted), &["schemas.yml"]), 1);
}
