//! Formatting of documents and ranges.

use serde_json::{Value, json};

use super::client::{Client, bytes_of};
use super::fixtures::{MAPPING, library};
use crate::support::Workspace;

const UNTIDY: &str = "schema s;\r\nentity a; (* é𝔸 *) x:real; end_entity;\r\nentity b;y:a;end_entity;\r\nend_schema;\r\n";

fn formatted(client: &mut Client, name: &str, range: Option<Value>) -> Option<String> {
    let mut params = client.document(name);
    params["options"] = json!({"tabSize": 8, "insertSpaces": false});
    let method = if range.is_some() { "rangeFormatting" } else { "formatting" };
    params["range"] = range.unwrap_or_default();
    let edits = client.request(&format!("textDocument/{method}"), params);
    let (old, mut new) = (client.text(name), client.text(name));
    for edit in edits.as_array()?.iter().rev() {
        new.replace_range(bytes_of(&old, &edit["range"]), edit["newText"].as_str().unwrap());
    }
    Some(new)
}

#[test]
fn a_document_gets_the_layout_of_its_project() {
    let config = "[format]\nindent = 3\n";
    let workspace = Workspace::new(&[("express-lsp.toml", config), ("s.exp", UNTIDY)]);
    let mut client = Client::start(workspace.root());
    let text = formatted(&mut client, "s.exp", None).unwrap();
    assert!(text.contains("\r\nENTITY b;\r\n   y : a;\r\nEND_ENTITY;\r\n"), "{text}");
    assert!(text.contains("(* é𝔸 *)") && text.contains("x : REAL;"), "{text}");
    client.open_with("s.exp", &text);
    assert_eq!(formatted(&mut client, "s.exp", None), Some(text));
}

#[test]
fn a_range_leaves_the_rest_alone() {
    let workspace = Workspace::new(&[("s.exp", UNTIDY)]);
    let mut client = Client::start(workspace.root());
    let [start, end] = ["$0entity b", "y:a;$0"].map(|it| client.position("s.exp", it));
    let text = formatted(&mut client, "s.exp", Some(json!({"start": start, "end": end}))).unwrap();
    assert!(text.contains("x:real;") && text.contains("\r\n  y : a;\r\n"), "{text}");
}

#[test]
fn broken_schemas_and_mappings_are_left_as_they_are() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open_with("s.exp", &UNTIDY.replace("y:a", "y:"));
    assert_eq!(formatted(&mut client, "s.exp", None), None);
    client.until("the reason", |it| !it.received("window/showMessage").is_empty());
    let message = client.received("window/showMessage")[0]["message"].to_string();
    assert!(message.contains("s.exp was not formatted: line 3 has a syntax error"), "{message}");
    assert_eq!(formatted(&mut client, MAPPING, None), None);
}

#[test]
fn the_edits_of_a_large_file_are_no_larger_than_the_file() {
    let entity = |n| format!("entity e{n};x:real;y:optional string;end_entity;\n");
    let text = format!("schema s;\n{}end_schema;", (0..300).map(entity).collect::<String>());
    let workspace = Workspace::new(&[("s.exp", &text)]);
    let mut client = Client::start(workspace.root());
    let mut params = client.document("s.exp");
    params["options"] = json!({"tabSize": 2, "insertSpaces": true});
    let edits = client.request("textDocument/formatting", params);
    assert!(edits.to_string().len() < 2 * text.len() && edits.as_array().unwrap().len() > 1);
    let in_editor = formatted(&mut client, "s.exp", None).unwrap();
    workspace.run(&["fmt", "s.exp"]);
    assert_eq!(in_editor, workspace.read("s.exp"));
}
