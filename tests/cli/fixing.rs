//! `--fix`, `--unsafe-fixes` and `--diff`.

use super::*;

const MISSPELT: &str =
    "SCHEMA a;\nENTITY pump;\n  inlet : pomp; -- café\nEND_ENTITY;\nEND_SCHEMA;\n";

#[test]
fn a_guess_needs_its_flag_and_a_second_run_changes_nothing() {
    let workspace = Workspace::new(&[("a.exp", MISSPELT)]);
    assert_refused(&workspace.run(&["check", "--unsafe-fixes"]), "--fix");
    assert_eq!(findings(&check(&workspace, &["--fix"])), ["a.exp:3:11 unresolved-name"]);
    assert_eq!(workspace.read("a.exp"), MISSPELT);
    for fixed in [1, 0] {
        let run = check(&workspace, &["--fix", "--unsafe-fixes"]);
        assert_clean(&run, 1);
        assert_eq!(run.json()["summary"]["fixed"], fixed);
        assert_eq!(workspace.read("a.exp"), MISSPELT.replace("pomp", "pump"));
    }
}

#[test]
fn a_diff_is_shown_and_nothing_is_written() {
    let workspace = Workspace::new(&[("src/a.exp", MISSPELT)]);
    let run = workspace.run(&["check", "--diff", "--unsafe-fixes"]);
    assert_eq!((run.status, &*run.stderr), (1, "would fix 1 finding in 1 file\n"));
    assert_eq!(
        run.stdout,
        "--- a/src/a.exp\n+++ b/src/a.exp\n@@ -1,5 +1,5 @@\n SCHEMA a;\n ENTITY pump;\n\
         -  inlet : pomp; -- café\n+  inlet : pump; -- café\n END_ENTITY;\n END_SCHEMA;\n"
    );
    assert_eq!(workspace.run(&["check", "--fix", "--diff", "--unsafe-fixes"]), run);
    assert_eq!(workspace.read("src/a.exp"), MISSPELT);
    assert_eq!(workspace.run(&["check", "--diff"]).status, 0);
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let text = MISSPELT.replace("pomp", "part").replace('\n', "\r\n");
    let mended = text.replace("a;\r\n", "a;\r\nUSE FROM base (part);\r\n");
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let latin = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    for encode in [utf16, latin] {
        let workspace = Workspace::new(&[("base.exp", BASE)]);
        workspace.write("a.exp", encode(&text));
        assert_clean(&check(&workspace, &["--fix", "--unsafe-fixes"]), 2);
        assert_eq!(std::fs::read(workspace.path("a.exp")).unwrap(), encode(&mended));
    }
}

#[test]
fn only_the_paths_given_change_and_no_library() {
    let other = MISSPELT.replace("a;", "b;");
    let workspace = Workspace::new(&[
        ("express-lsp.toml", "libraries = ['vendor']"),
        ("a.exp", MISSPELT),
        ("b.exp", &other),
        ("vendor/a.exp", MISSPELT),
    ]);
    assert_clean(&check(&workspace, &["--fix", "--unsafe-fixes", "a.exp"]), 1);
    assert_eq!(workspace.read("b.exp"), other);
    assert_clean(&check(&workspace, &["--fix", "--unsafe-fixes"]), 2);
    check(&workspace, &["--fix", "--unsafe-fixes", "vendor/a.exp"]);
    assert_eq!(workspace.read("vendor/a.exp"), MISSPELT);
}

#[test]
fn a_code_that_is_off_is_not_fixed() {
    let config = "[severity]\nunresolved-name = 'off'";
    let workspace = Workspace::new(&[("a.exp", MISSPELT), ("express-lsp.toml", config)]);
    assert_clean(&check(&workspace, &["--fix", "--unsafe-fixes"]), 1);
    assert_eq!(workspace.read("a.exp"), MISSPELT);
}
