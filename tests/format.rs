//! `express-lsp fmt`.

use std::fs;
use std::path::Path;

use express_syntax::express::{Kind, Parse, is_reserved};

use crate::round_trip::{read_schema, schema_files};
use crate::support::{Workspace, run_in, shared};

const UNTIDY: &str = "schema s; entity e; a:real; end_entity; end_schema;\n";
const TIDY: &str = "SCHEMA s;\n\nENTITY e;\n  a : REAL;\nEND_ENTITY;\n\nEND_SCHEMA;\n";

#[test]
fn check_lists_what_would_change_and_changes_nothing() {
    let workspace = Workspace::new(&[("a.exp", UNTIDY), ("b.exp", TIDY), ("module.xml", "<a/>")]);
    let run = workspace.run(&["fmt", "--check"]);
    assert_eq!((run.status, &*run.stdout), (1, "a.exp\n"));
    assert_eq!(run.stderr, "1 of 2 files would change\n");
    assert_eq!(workspace.read("a.exp"), UNTIDY);

    let run = workspace.run(&["fmt"]);
    assert_eq!((run.status, &*run.stdout), (0, "a.exp\n"));
    assert_eq!(workspace.read("a.exp"), TIDY);
    assert_eq!(workspace.read("module.xml"), "<a/>");
    assert_eq!(workspace.run(&["fmt", "--check"]).status, 0);
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone_and_the_others_are_done() {
    let broken = "schema s;\nentity e; a real; end_entity; end_schema;";
    let workspace = Workspace::new(&[("a.exp", broken), ("b.exp", UNTIDY)]);
    let run = workspace.run(&["fmt"]);
    assert_eq!(run.status, 1);
    assert!(run.stderr.starts_with("error: a.exp:2:13: not formatted: expected `:`"), "{run:?}");
    assert_eq!((&*workspace.read("a.exp"), &*workspace.read("b.exp")), (broken, TIDY));
}

#[test]
fn an_expect_script_is_skipped() {
    let run = Workspace::new(&[("a.exp", "spawn make\nexpect eof\n")]).run(&["fmt", "--check"]);
    assert!(run.status == 0 && run.stderr.starts_with("warning: a.exp: not EXPRESS"), "{run:?}");
}

#[test]
fn each_project_has_its_own_settings_and_libraries_are_not_touched() {
    let workspace = Workspace::new(&[
        ("express-lsp.toml", "libraries = ['library']\nexclude = ['old']\n[format]\nindent = 4"),
        ("a.exp", UNTIDY),
        ("other.exp", UNTIDY),
        ("library/a.exp", UNTIDY),
        ("old/a.exp", UNTIDY),
        ("inner/express-lsp.toml", ""),
        ("inner/a.exp", UNTIDY),
    ]);
    assert_eq!(workspace.run(&["fmt", "a.exp"]).stdout, "a.exp\n");
    assert_eq!(workspace.run(&["fmt"]).stdout, "inner/a.exp\nother.exp\n");
    assert_eq!(workspace.read("a.exp"), TIDY.replace("  ", "    "));
    assert_eq!(workspace.read("inner/a.exp"), TIDY);
    assert_eq!(workspace.read("library/a.exp"), UNTIDY);
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    type Encode<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let encodings: [Encode<'_>; 3] =
        [&utf16, &|text| format!("\u{feff}{text}").into_bytes(), &|text| {
            encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
        }];
    for encode in encodings {
        let saved = |text: &str| encode(&format!("-- café\n{text}").replace('\n', "\r\n"));
        let workspace = Workspace::new(&[]);
        workspace.write("a.exp", saved(UNTIDY));
        assert_eq!(workspace.run(&["fmt"]).status, 0);
        assert_eq!(fs::read(workspace.path("a.exp")).unwrap(), saved(TIDY));
    }
}

#[test]
fn what_cannot_be_done_is_status_two() {
    let workspace = Workspace::new(&[("empty/notes.txt", ""), ("locked.exp", UNTIDY)]);
    let mut permissions = fs::metadata(workspace.path("locked.exp")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(workspace.path("locked.exp"), permissions).unwrap();
    for (path, cause) in
        [("missing.exp", "missing.exp"), ("empty", "no EXPRESS files"), ("locked.exp", "read-only")]
    {
        let run = workspace.run(&["fmt", path]);
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    }
    assert_eq!(workspace.read("locked.exp"), UNTIDY);
}

fn tokens_and_remarks(path: &Path) -> Vec<String> {
    let parse = Parse::new(&read_schema(path).0);
    let tokens = parse.root().tokens().filter(|token| token.kind() != Kind::Whitespace);
    let fold = |text: &str| if is_reserved(text) { text.to_uppercase() } else { text.to_owned() };
    tokens.map(|token| fold(token.text())).collect()
}

/// What `check` finds, without the positions.
fn findings(folder: &Path, path: &str) -> Vec<String> {
    let report = run_in(folder, &["check", "--format", "json", path]).json();
    let describe = |it: &serde_json::Value| {
        format!("{} {} {}", it["file"], it["code"], it["message"]).to_lowercase()
    };
    report["diagnostics"].as_array().unwrap().iter().map(describe).collect()
}

/// Formats a copy of some folders of the corpus.
fn survives_formatting(is_chosen: impl Fn(&str) -> bool, files_with_errors: usize) {
    let Some(shared) = shared() else { return };
    let corpus = shared.join("corpus");
    let copy = Workspace::new(&[]);
    let mut folders: Vec<String> = Vec::new();
    for entry in ignore::WalkBuilder::new(&corpus).standard_filters(false).build() {
        let path = entry.unwrap().into_path();
        let relative = path.strip_prefix(&corpus).unwrap().to_str().unwrap();
        let folder = relative.split(std::path::is_separator).next().unwrap();
        if path.is_file() && is_chosen(folder) {
            copy.write(relative, fs::read(&path).unwrap());
        } else if relative == folder && !folder.is_empty() && is_chosen(folder) {
            folders.push(folder.to_owned());
        }
    }
    let all_findings = || folders.iter().map(|it| findings(copy.root(), it)).collect::<Vec<_>>();
    let before = all_findings();
    let first = copy.run(&["fmt"]);
    assert!(!first.stdout.is_empty());
    assert_eq!(first.stderr.matches("error:").count(), files_with_errors, "{}", first.stderr);
    for path in schema_files(copy.root()) {
        let original = corpus.join(path.strip_prefix(copy.root()).unwrap());
        assert!(tokens_and_remarks(&path) == tokens_and_remarks(&original), "{}", path.display());
    }
    assert_eq!(all_findings(), before);
    assert_eq!(copy.run(&["fmt", "--check"]).stdout, "");
}

#[test]
fn the_module_corpus_keeps_its_tokens_remarks_and_findings() {
    survives_formatting(|folder| folder != "long-forms", 1);
}

#[test]
fn the_long_forms_keep_their_tokens_remarks_and_findings() {
    survives_formatting(|folder| folder == "long-forms", 0);
}
