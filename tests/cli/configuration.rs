//! `express-lsp.toml`.

use super::*;

fn configured(config: &str) -> Workspace {
    Workspace::new(&[("express-lsp.toml", config), ("a.exp", &faulty("a"))])
}

#[test]
fn a_level_holds_for_the_codes_that_were_split_from_its_own() {
    let text =
        "SCHEMA a; ENTITY e; WHERE wr1 : 'ABSENT.E' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    let workspace = Workspace::new(&[("a.exp", text)]);
    let config = "[severity]\nstring-wrong-schema = 'off'\n";
    workspace.write("express-lsp.toml", config);
    assert_clean(&check(&workspace, &[]), 1);
    workspace.write("express-lsp.toml", format!("{config}string-unknown-schema = 'error'"));
    assert_eq!(check(&workspace, &[]).status, 1);
}

#[test]
fn the_level_of_a_code_decides_severity_and_exit_status() {
    for (level, status, denying) in
        [("error", 1, 1), ("warning", 0, 1), ("info", 0, 0), ("hint", 0, 0)]
    {
        let workspace =
            configured(&format!("version = 1\n[severity]\nunresolved-name = '{level}'"));
        let run = check(&workspace, &[]);
        assert_eq!(run.json()["diagnostics"][0]["severity"], level);
        assert_eq!(run.status, status, "{level}");
        assert_eq!(check(&workspace, &["--deny-warnings"]).status, denying, "{level}");
    }
    assert_clean(&check(&configured("[severity]\nunresolved-name = 'off'"), &[]), 1);
}

#[test]
fn a_mistake_is_named_with_its_place() {
    let mistakes = [
        ("libraries = [", "express-lsp.toml:1:14: "),
        ("\nlibrary = []", "express-lsp.toml:2:1: unknown field `library`"),
        ("libraries = 'lib'", "express-lsp.toml:1:13: invalid type"),
        ("libraries = ['absent']", "absent does not exist"),
        ("exclude = ['{a']", "express-lsp.toml:1:12: "),
        ("version = 2\nnew = 1", "1:11: this express-lsp reads version 1, not 2"),
        ("[severity]\nunresolved-name = 'fatal'", "2:19: unknown variant `fatal`"),
        (
            "[severity]\nunresolved_name = 'off'",
            "2:1: there is no code `unresolved_name`; did you mean `unresolved-name`?",
        ),
        (
            "[severity]\ninternal-error = 'off'",
            "2:1: the level of `internal-error` cannot be changed",
        ),
        ("version =\u{a0}1", "the line has a no-break space (U+00A0)"),
        ("exclude = [“old”]", "the line has a curly quote (U+201C)"),
        ("[format]\nwidth = 3", "2:9: `width` must be from 20 to 1000"),
    ];
    for (config, cause) in mistakes {
        assert_refused(&check(&configured(config), &[]), cause);
    }
}

#[test]
fn the_file_may_be_saved_by_a_windows_editor() {
    let config = "\u{feff}[severity]\r\nunresolved-name = \"off\"\r\n";
    assert_clean(&check(&configured(config), &[]), 1);
}
