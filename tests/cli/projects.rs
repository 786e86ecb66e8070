//! Which files are read, and which are reported on.

use super::*;
use crate::support::run_in;

#[test]
fn files_are_named_as_reached_from_the_path_given() {
    let workspace = Workspace::new(&[("src/a.exp", &faulty("a")), ("other/notes.txt", "")]);
    let named = |args: &[&str]| files_with_findings(&check(&workspace, args));
    assert_eq!(named(&[]), ["src/a.exp"]);
    assert_eq!(named(&["."]), ["src/a.exp"]);
    assert_eq!(named(&["src/"]), ["src/a.exp"]);
    assert_eq!(named(&["other/../src"]), ["other/../src/a.exp"]);
    assert_eq!(named(&["src", "src/a.exp", "."]), ["src/a.exp"]);
    let absolute = workspace.path("src/a.exp").display().to_string();
    assert_eq!(
        check(&workspace, &[&absolute]).json()["diagnostics"][0]["file"],
        absolute.replace('\\', "/")
    );
}

#[test]
fn a_file_is_checked_in_its_configured_project() {
    let workspace = Workspace::new(&[
        ("express-lsp.toml", ""),
        ("a/user.exp", USER),
        ("b/base.exp", BASE),
        ("b/other.exp", &faulty("other")),
    ]);
    assert_clean(&check(&workspace, &["a/user.exp"]), 1);
    assert_clean(&run_in(&workspace.path("a"), &["check", "--format", "json"]), 1);
}

#[test]
fn a_file_is_checked_in_the_step_tree_around_it() {
    let workspace = Workspace::new(&[
        ("modules/pump/mim.exp", &USER.replace("SCHEMA user", "SCHEMA pump_mim")),
        ("resources/base/base.exp", BASE),
        ("resources/user.exp", &USER.replace("SCHEMA user", "SCHEMA resource")),
        ("resources/other.exp", &faulty("other")),
    ]);
    for path in ["modules/pump/mim.exp", "modules/pump", "modules", "resources/user.exp"] {
        assert_clean(&check(&workspace, &[path]), 1);
    }
}

#[test]
fn any_other_file_sees_only_the_paths_named_with_it() {
    let workspace = Workspace::new(&[("user.exp", USER), ("lib/base.exp", BASE)]);
    assert_eq!(files_with_findings(&check(&workspace, &["user.exp"])), ["user.exp"]);
    assert_clean(&check(&workspace, &["user.exp", "lib/base.exp"]), 2);
    assert_clean(&check(&workspace, &["user.exp", "lib"]), 2);
}

#[test]
fn each_project_keeps_its_own_schemas_and_settings() {
    let workspace = Workspace::new(&[
        ("one/express-lsp.toml", "[severity]\nunresolved-name = 'off'"),
        ("one/a.exp", &faulty("a")),
        ("one/base.exp", BASE),
        ("two/express-lsp.toml", ""),
        ("two/a.exp", &faulty("a")),
        ("two/user.exp", USER),
    ]);
    for args in [&["one", "two"][..], &["two", "one"], &[], &[".", "two/a.exp"]] {
        let run = check(&workspace, args);
        assert_eq!(files_with_findings(&run), ["two/a.exp", "two/user.exp"], "{args:?}");
        assert_eq!(run.json()["summary"]["files"], 4);
    }
}

#[test]
fn a_library_gives_names_and_is_never_reported_on() {
    let workspace = Workspace::new(&[
        ("own/user.exp", USER),
        ("lib/base.exp", BASE),
        ("lib/other.exp", &faulty("other")),
    ]);
    assert_clean(&check(&workspace, &["own", "--library", "lib"]), 1);
    assert_clean(&check(&workspace, &["own", "--library", "lib/base.exp"]), 1);
    assert_clean(&check(&workspace, &["--library", "lib"]), 1);
    assert_clean(&check(&workspace, &["own", "--library", "."]), 1);
    workspace.write("own/express-lsp.toml", "libraries = ['../lib']");
    assert_clean(&check(&workspace, &["own"]), 1);
}

#[test]
fn a_workspace_schema_shadows_a_library_schema() {
    let old = BASE.replace("part", "piece");
    let workspace =
        Workspace::new(&[("own/user.exp", USER), ("own/base.exp", BASE), ("lib/base.exp", &old)]);
    assert_clean(&check(&workspace, &["own", "--library", "lib"]), 2);
}

#[test]
fn ignored_excluded_and_hidden_files_are_checked_only_when_named() {
    let workspace = Workspace::new(&[
        ("express-lsp.toml", "exclude = ['*_lf.exp', './old']"),
        (".gitignore", "build/\n"),
        ("base.exp", BASE),
        ("build/a.exp", &faulty("a")),
        ("deep/b_lf.exp", &faulty("b")),
        ("old/c.exp", &faulty("c")),
        (".cache/d.exp", &faulty("d")),
    ]);
    assert_clean(&check(&workspace, &[]), 1);
    assert_eq!(
        files_with_findings(&check(&workspace, &["build", "deep/b_lf.exp", "old"])),
        ["build/a.exp", "deep/b_lf.exp", "old/c.exp"]
    );
}

#[test]
fn a_gitignore_above_the_folder_counts_only_in_a_repository() {
    let workspace = Workspace::new(&[
        (".gitignore", "draft.exp\n"),
        ("src/base.exp", BASE),
        ("src/draft.exp", &faulty("draft")),
    ]);
    assert_eq!(files_with_findings(&check(&workspace, &["src"])), ["src/draft.exp"]);
    workspace.write(".git/HEAD", "");
    assert_clean(&check(&workspace, &["src"]), 1);
}

#[test]
fn a_check_that_cannot_be_done_exits_with_2() {
    let workspace = Workspace::new(&[("src/base.exp", BASE), ("empty/notes.txt", "")]);
    assert_refused(&check(&workspace, &["src", "absent"]), "cannot read absent");
    assert_refused(&check(&workspace, &["empty"]), "nothing to check");
    assert_refused(&check(&workspace, &["empty", "--library", "src"]), "nothing to check");
    assert_refused(&check(&workspace, &["--library", "absent"]), "library absent does not exist");
    assert_refused(&check(&workspace, &["--frobnicate"]), "--frobnicate");
}

#[test]
fn schemas_are_found_by_their_declared_names_however_many_share_a_file() {
    let workspace = Workspace::new(&[("anything.exp", &format!("{USER}{BASE}"))]);
    let run = check(&workspace, &[]);
    assert_clean(&run, 1);
    assert_eq!(run.json()["summary"]["schemas"], 2);
}

#[test]
fn an_import_takes_its_own_file_then_the_nearest_schema_and_never_a_concatenation() {
    let other = BASE.replace("part", "piece");
    let other_user = USER.replace("part", "piece");
    let workspace = Workspace::new(&[
        ("new/pump/user.exp", USER),
        ("new/pump/mim_concatenated.exp", &format!("{other_user}{other}")),
        ("new/base/base.exp", BASE),
        ("old/user.exp", &other_user),
        ("old/base.exp", &other),
    ]);
    assert_clean(&check(&workspace, &[]), 5);
}

#[test]
fn a_tie_between_two_schemas_is_reported_with_both_places() {
    let workspace =
        Workspace::new(&[("user.exp", USER), ("a/base.exp", BASE), ("b/base.exp", BASE)]);
    let run = check(&workspace, &[]);
    assert_eq!(files_with_findings(&run), ["user.exp"]);
    let finding = run.json()["diagnostics"][0].to_string();
    assert!(finding.contains("a/base.exp") && finding.contains("b/base.exp"), "{finding}");
}

#[test]
fn the_version_is_printed() {
    let run = Workspace::new(&[]).run(&["--version"]);
    assert_eq!(
        (run.status, run.stdout),
        (0, format!("express-lsp {}\n", env!("CARGO_PKG_VERSION")))
    );
}
