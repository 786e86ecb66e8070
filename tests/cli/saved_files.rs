//! Files as people save them: the same findings at the same places, or a message with the cause.

use super::*;

const SCHEMA: &str =
    "SCHEMA a; -- café\nENTITY pump;\n(* é *) size : nowhere;\nEND_ENTITY;\nEND_SCHEMA;\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Enough of Windows-1252 and ISO-8859-1 for these texts.
fn latin(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("UTF-8", text.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("Latin", latin(text)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("mixed line ends", text.replacen('\n', "\r", 1).replacen('\n', "\r\n", 1).into()),
        ("no last line end", text.trim_end().into()),
        ("Ctrl-Z", format!("{text}\x1a").into()),
    ]
}

#[test]
fn every_saved_form_of_a_schema_gives_the_same_output() {
    let workspace = Workspace::new(&[("a.exp", SCHEMA)]);
    assert_eq!(findings(&check(&workspace, &[])), ["a.exp:3:16 unresolved-name"]);
    let clean = workspace.run(&["check"]);
    for (form, bytes) in saved_forms(SCHEMA) {
        workspace.write("a.exp", bytes);
        assert_eq!(workspace.run(&["check"]), clean, "{form}");
    }
}

#[test]
fn every_saved_form_of_a_mapping_gives_the_same_output() {
    let xml = "<?xml version='1.0' encoding='ISO-8859-1'?>\n<module name='m'><!-- café -->\n\
        <mapping_table><ae entity='Pump'><aimelt>part</aimelt><refpath>\n\
        part -- é\n<!-- é -->part &lt;= nowhere\n</refpath></ae></mapping_table></module>\n";
    let yaml = "ae: # café\n- entity: Pump\n  aimelt: part\n  refpath:\n    content: |\n      \
        part -- é\n      part <= nowhere\n";
    for (file, text, place) in [("module.xml", xml, ":5:22 "), ("mapping.yaml", yaml, ":7:15 ")] {
        let file = format!("modules/m/{file}");
        let workspace = module(&file, text);
        let found = findings(&check(&workspace, &[]));
        assert!(found.len() == 1 && found[0].starts_with(&format!("{file}{place}")), "{found:?}");
        let clean = workspace.run(&["check"]);
        for (form, bytes) in saved_forms(text) {
            workspace.write(&file, bytes);
            assert_eq!(workspace.run(&["check"]), clean, "{file}: {form}");
        }
    }
}

#[test]
fn a_character_from_a_pdf_is_named_and_hides_no_other_finding() {
    let slips = [
        ("ENTITY pump", "ENTITY\u{a0}pump", "no-break space"),
        ("a; --", "a; –", "en dash"),
        ("SCHEMA a;", "SCHEMA a ‘v1’;", "curly quote"),
        ("pump", "рump", "Cyrillic letter"),
    ];
    for (plain, copied, cause) in slips {
        let run = check(&Workspace::new(&[("a.exp", &SCHEMA.replacen(plain, copied, 1))]), &[]);
        let found = findings(&run);
        assert!(found[0].ends_with(" syntax-character"), "{found:?}");
        assert_eq!(found[1..], ["a.exp:3:16 unresolved-name"], "{cause}");
        let first = &run.json()["diagnostics"][0];
        assert!(first["message"].as_str().unwrap().contains(cause), "{first}");
        assert!(first["fixes"][0]["edits"][0]["text"].as_str().unwrap().is_ascii());
    }
}

#[test]
fn text_copied_from_a_standard_is_checked_and_says_so_once() {
    let text = format!("4.1 The pump's schema *) {SCHEMA}(*\nNOTE It ends here.");
    let run = check(&Workspace::new(&[("a.exp", &text)]), &[]);
    assert_eq!(findings(&run), ["a.exp:3:16 unresolved-name"]);
    assert_eq!(run.stdout.matches("interleaved-prose").count(), 1);
}

#[test]
fn an_expect_script_or_an_empty_file_gets_one_message() {
    let script = "spawn make\nexpect {\n  \"it's done\" { send \"$x\\r\" }\n}\n".repeat(50);
    let workspace = Workspace::new(&[("a.exp", &script), ("b.exp", "")]);
    assert_eq!(
        findings(&check(&workspace, &[])),
        ["a.exp:1:1 not-express", "b.exp:1:1 not-express"]
    );
}

#[test]
fn odd_paths_and_upper_case_extensions_are_found() {
    let path = "Mes schémas (2004)/部品 #1, 50%/PUMP.EXP";
    let workspace = Workspace::new(&[(path, &faulty("a"))]);
    assert_eq!(files_with_findings(&check(&workspace, &[])), [path]);
    assert_eq!(files_with_findings(&check(&workspace, &[path])), [path]);
}

#[test]
fn a_module_may_be_named_in_upper_case() {
    let workspace = Workspace::new(&[
        ("MODULES/M/ARM.EXP", ARM),
        ("MODULES/M/MIM.EXP", MIM),
        ("MODULES/M/MODULE.XML", &table("part => nowhere")),
    ]);
    for path in [".", "MODULES/M/MODULE.XML"] {
        let run = check(&workspace, &[path]);
        assert_eq!(files_with_findings(&run), ["MODULES/M/MODULE.XML"]);
        assert!(run.stdout.contains("`nowhere`"), "{}", run.stdout);
    }
}

#[test]
fn a_file_that_cannot_be_text_gets_one_message_and_the_rest_is_checked() {
    let workspace = Workspace::new(&[("z.exp", &faulty("z"))]);
    workspace.write("a.exp", b"\x4c\x01\x02\0\0\0\0\0.edata\0\0\xff\x90");
    workspace.write("b.exp", b"\xff\xfeS\0C");
    std::fs::File::create(workspace.path("c.exp")).unwrap().set_len((64 << 20) + 1).unwrap();
    let run = check(&workspace, &[]);
    assert_eq!(
        findings(&run),
        [
            "a.exp:1:1 not-text",
            "b.exp:1:1 not-text",
            "c.exp:1:1 file-too-large",
            "z.exp:3:10 unresolved-name"
        ]
    );
    assert_eq!(run.status, 1);
}

#[cfg(unix)]
mod links {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn each_loop_gets_one_message_and_the_rest_is_checked() {
        let loops: [&[(&str, &str)]; 4] = [
            &[("a/up", "..")],
            &[("a/self.exp", "self.exp")],
            &[("a/one", "two"), ("a/two", "one")],
            &[("a/to_b", "../b"), ("b/to_a", "../a")],
        ];
        for links in loops {
            let workspace = Workspace::new(&[("a/base.exp", BASE), ("b/z.exp", &faulty("z"))]);
            links.iter().for_each(|(link, target)| symlink(target, workspace.path(link)).unwrap());
            let found = findings(&check(&workspace, &[]));
            assert!(found[0].ends_with(" symlink-loop"), "{found:?}");
            assert_eq!(found[1..], ["b/z.exp:3:10 unresolved-name"]);
        }
    }

    #[test]
    fn links_are_followed_and_each_file_is_read_once() {
        let workspace = Workspace::new(&[("own/z/user.exp", USER), ("outside/base.exp", BASE)]);
        let links =
            [("own/out", "../outside"), ("own/b.exp", "../outside/base.exp"), ("own/a", "z")];
        links.iter().for_each(|(link, target)| symlink(target, workspace.path(link)).unwrap());
        assert_clean(&check(&workspace, &["own"]), 2);
    }

    #[test]
    fn projects_may_link_to_each_other() {
        let workspace = Workspace::new(&[
            ("a/express-lsp.toml", ""),
            ("a/base.exp", BASE),
            ("b/express-lsp.toml", ""),
            ("b/base.exp", BASE),
        ]);
        symlink("../b", workspace.path("a/b")).unwrap();
        symlink("../a", workspace.path("b/a")).unwrap();
        assert_clean(&check(&workspace, &["a"]), 2);
        assert_clean(&check(&workspace, &[]), 2);
    }

    #[test]
    fn what_cannot_be_opened_gets_one_message() {
        let workspace = Workspace::new(&[("base.exp", BASE)]);
        symlink("absent", workspace.path("gone.exp")).unwrap();
        symlink("absent", workspace.path("gone.txt")).unwrap();
        let _socket = std::os::unix::net::UnixListener::bind(workspace.path("socket.exp")).unwrap();
        assert_eq!(
            findings(&check(&workspace, &[])),
            ["gone.exp:1:1 unreadable-file", "socket.exp:1:1 unreadable-file"]
        );
    }
}
