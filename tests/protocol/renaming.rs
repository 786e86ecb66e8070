//! A rename changes the name everywhere, and nothing else.

use serde_json::{Value, json};

use super::change::{apply, rename};
use super::client::Client;
use super::fixtures::{BASE, MAPPING, PARTS, USER, library};
use crate::support::Workspace;

fn with_user(bytes: &[u8]) -> (Workspace, Client) {
    let workspace = Workspace::new(&[("base.exp", BASE)]);
    workspace.write("user.exp", bytes);
    let client = Client::start(workspace.root());
    (workspace, client)
}

fn rename_thing(client: &mut Client) -> Result<Value, Value> {
    rename(client, "base.exp", "$0thing", "object")
}

#[test]
fn a_closed_file_that_an_editor_would_damage_is_named() {
    let user = USER.as_bytes();
    let cases = [
        ([user, b"(* \xb5 *)"].concat(), "is in windows-1252"),
        ([user, &b"(* a *)\n".repeat(100_000), b"(* \xb5 *)"].concat(), "is in windows-1252"),
        ([user, b"(* \xc3\xa9 \xb5 *)"].concat(), "has bytes that are not UTF-8"),
        (USER.encode_utf16().flat_map(u16::to_le_bytes).collect(), "is in UTF-16LE"),
        ([user, b"\r\n"].concat(), "has mixed line ends"),
        (USER.replace('\n', "\r").into(), "has lines that end in CR alone"),
    ];
    for (bytes, reason) in cases {
        let (_workspace, mut client) = with_user(&bytes);
        let error = rename_thing(&mut client).unwrap_err();
        let (file, why) = error["message"].as_str().unwrap().split_once(' ').unwrap();
        assert!(file.ends_with("user.exp") && why.starts_with(reason), "{error}");
        assert_eq!(error["data"]["files"][0]["uri"], client.uri("user.exp"));
    }
}

#[test]
fn a_closed_mapping_in_a_declared_encoding_is_named() {
    let workspace = library();
    let declaration = b"<?xml version='1.0' encoding='ISO-8859-1'?><!-- \xa9 -->";
    let text = workspace.read(MAPPING);
    let module = &text[text.find("<module").unwrap()..];
    workspace.write(MAPPING, [declaration, module.as_bytes()].concat());
    let mut client = Client::start(workspace.root());
    let error = rename(&mut client, PARTS, "ENTITY $0part", "piece").unwrap_err();
    assert_eq!(error["data"]["files"][0]["uri"], client.uri(MAPPING), "{error}");
}

#[test]
fn what_an_editor_keeps_is_renamed() {
    let marked = format!("\u{FEFF}{USER}(* µ *)");
    let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.into_bytes(), wide, USER.replace('\n', "\r\n").into()] {
        let (_workspace, mut client) = with_user(&bytes);
        let edit = rename_thing(&mut client).unwrap();
        assert_eq!(edit["documentChanges"].as_array().unwrap().len(), 2);
    }
}

#[test]
fn a_legacy_file_is_renamed_once_it_is_open_in_its_encoding() {
    let (_workspace, mut client) = with_user(&[USER.as_bytes(), b"(* \xb5 *)"].concat());
    client.open_with("user.exp", &format!("{USER}(* \u{FFFD} *)"));
    assert_eq!(
        rename_thing(&mut client).unwrap_err()["data"]["files"][0]["encoding"],
        "windows-1252"
    );
    client.replace("user.exp", "\u{FFFD}", "µ");
    let edit = rename_thing(&mut client).unwrap();
    assert_eq!(apply(&mut client, &edit), ["base.exp", "user.exp"]);
}

#[test]
fn a_stray_byte_does_not_move_the_columns() {
    let text = USER.replace("item :", "(* ééé *) item :");
    let (_workspace, mut client) = with_user(&[text.as_bytes(), b"(* \xb5 *)"].concat());
    let mut params = client.place("base.exp", "$0thing");
    params["context"] = json!({"includeDeclaration": false});
    let found = client.request("textDocument/references", params);
    assert_eq!(client.places(&found), ["user.exp:4 thing"]);
}

fn two_projects() -> (Workspace, Client) {
    let workspace = Workspace::new(&[
        ("a/express-lsp.toml", ""),
        ("a/base.exp", BASE),
        ("b/express-lsp.toml", "libraries = ['../a']"),
        ("b/user.exp", USER),
    ]);
    let client = Client::start(workspace.root());
    (workspace, client)
}

#[test]
fn a_rename_reaches_the_projects_that_use_this_one_as_a_library() {
    for from in ["a/base.exp", "b/user.exp"] {
        let (_workspace, mut client) = two_projects();
        assert_eq!(client.at("prepareRename", from, "$0thing")["placeholder"], "thing");
        let edit = rename(&mut client, from, "$0thing", "object").unwrap();
        assert_eq!(apply(&mut client, &edit), ["a/base.exp", "b/user.exp"]);
        assert_eq!(client.text("a/base.exp"), BASE.replace("thing", "object"));
        client.await_findings(&[]);
    }
}

#[test]
fn a_clash_in_another_project_stops_a_rename() {
    let (_workspace, mut client) = two_projects();
    let error = rename(&mut client, "a/base.exp", "$0thing", "box").unwrap_err();
    assert!(error["message"].to_string().contains("b/user.exp:3"), "{error}");
}

#[test]
fn a_link_in_a_module_follows_the_name() {
    let workspace = library();
    let link =
        |name| format!("<express_ref linkend=\"parts_schema:ir_express:parts_schema.{name}.id\"/>");
    let text = workspace
        .read(MAPPING)
        .replace("  <mapping_table>", &format!("<p>{}</p><mapping_table>", link("part")));
    workspace.write(MAPPING, text);
    let mut client = Client::start(workspace.root());
    let edit = rename(&mut client, PARTS, "ENTITY $0part", "piece").unwrap();
    apply(&mut client, &edit);
    assert!(client.text(MAPPING).contains(&link("piece")), "{}", client.text(MAPPING));
    client.await_findings(&[]);
}

#[test]
fn the_remark_that_closes_a_declaration_follows_its_name() {
    let text = "SCHEMA parts;\nENTITY part;\nEND_ENTITY; (* end of PART *)\n\
                ENTITY tool;\nEND_ENTITY; -- a tool is no part\nEND_SCHEMA; -- parts\n";
    let workspace = Workspace::new(&[("a.exp", text)]);
    let mut client = Client::start(workspace.root());
    for (old, new) in [("$0parts;", "stock"), ("$0part;", "item"), ("$0tool;", "aid")] {
        let edit = rename(&mut client, "a.exp", old, new).unwrap();
        apply(&mut client, &edit);
    }
    let expected = "SCHEMA stock;\nENTITY item;\nEND_ENTITY; (* end of ITEM *)\n\
                    ENTITY aid;\nEND_ENTITY; -- a tool is no part\nEND_SCHEMA; -- stock\n";
    assert_eq!(client.text("a.exp"), expected);
}
