//! The documents that the server derives from a schema.

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::{MAPPING, MIM, PARTS, library};

fn execute(client: &mut Client, command: &str, argument: Value) -> Result<Value, String> {
    let params = json!({"command": format!("express-lsp.{command}"), "arguments": [argument]});
    let result = client.try_request("workspace/executeCommand", params);
    result.map_err(|error| error["message"].as_str().unwrap().to_owned())
}

#[test]
fn a_diagram_shows_unsaved_text_and_links_to_declarations() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MIM);
    client.replace(MIM, "WHERE", "  impeller : STRING;\nWHERE");
    let uri = client.uri(MIM);
    let drawn = execute(&mut client, "diagram", json!({"uri": uri, "level": "entity"})).unwrap();
    assert_eq!((&drawn["schema"], &drawn["warnings"]), (&json!("pump_mim"), &json!([])));
    assert!(drawn["svg"].as_str().unwrap().contains("impeller"));
    assert!(client.places(&drawn["links"]).contains(&format!("{PARTS}:6 part")));

    let drawn = execute(&mut client, "diagram", json!({"uri": uri, "level": "schema"})).unwrap();
    let svg = drawn["svg"].as_str().unwrap();
    assert!(svg.contains("tag_mim") && !svg.contains("impeller"));
}

#[test]
fn a_long_form_has_unsaved_text_or_names_the_error_that_prevents_it() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let argument = json!({"uri": client.uri(MIM)});
    client.open(PARTS);
    client.replace(PARTS, "  mass :", "  colour : label;\n  mass :");
    let derived = execute(&mut client, "longForm", argument.clone()).unwrap();
    assert_eq!(derived["name"], "pump_mim_LF");
    assert!(derived["text"].as_str().unwrap().contains("colour : label;"), "{derived}");

    client.replace(PARTS, "colour : label", "colour : ");
    let refusal = execute(&mut client, "longForm", argument).unwrap_err();
    assert!(refusal.contains("parts_schema/parts_schema.exp:8: syntax error"), "{refusal}");
}

#[test]
fn the_position_picks_one_of_several_schemas() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let name = "untitled:two";
    client.open_with(name, "-- two\nSCHEMA first; END_SCHEMA;\nSCHEMA second; END_SCHEMA;\n");
    for (marked, schema) in [("-- $0two", "first"), ("sec$0ond", "second")] {
        let argument = json!({"uri": name, "position": client.position(name, marked)});
        assert_eq!(execute(&mut client, "diagram", argument).unwrap()["schema"], schema);
    }
}

#[test]
fn a_command_that_cannot_be_done_says_why() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let (mim, mapping, absent) = (client.uri(MIM), client.uri(MAPPING), client.uri("absent.exp"));
    for (command, argument, reason) in [
        ("diagram", json!({"uri": mim, "around": "pomp"}), "did you mean `pump`?"),
        ("diagram", json!({"uri": mim, "level": "page"}), "expected `schema` or `entity`"),
        ("diagram", json!({"uri": mapping}), "holds no schema"),
        ("diagram", json!({"uri": absent}), "holds no schema"),
        ("diagram", json!({}), "missing field `uri`"),
        ("dance", json!({"uri": mim}), "there is no command"),
    ] {
        let message = execute(&mut client, command, argument).unwrap_err();
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn a_diagram_has_the_entity_at_the_position_in_focus() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    for (marked, name) in [("  spa$0res :", "pump"), ("SET OF pa$0rt", "part")] {
        let (uri, position) = (client.uri(MIM), client.position(MIM, marked));
        let argument = json!({"uri": uri, "position": position, "aroundPosition": true});
        let drawn = execute(&mut client, "diagram", argument).unwrap();
        assert_eq!(drawn["around"], name);
        let link = drawn["links"].as_array().unwrap().iter().find(|it| it["id"] == drawn["focus"]);
        assert!(client.places(&json!([link]))[0].ends_with(&format!(" {name}")));
    }
}

#[test]
fn a_long_form_comes_with_the_places_of_its_faults() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let params =
        json!({"command": "express-lsp.longForm", "arguments": [{"uri": client.uri(MIM)}]});
    client.open(MIM);
    client.replace(MIM, "is_heavy(s, 50.0)", "is_heavy(s)");
    let derived = client.request("workspace/executeCommand", params.clone());
    let line = derived["errors"][0]["range"]["start"]["line"].as_u64().unwrap();
    let line = derived["text"].as_str().unwrap().lines().nth(line.try_into().unwrap()).unwrap();
    assert!(line.contains("is_heavy(s)"), "{line}");

    client.replace(MIM, "SET OF part", "SET OF");
    let refusal = client.try_request("workspace/executeCommand", params).unwrap_err();
    let places = client.places(&refusal["data"]["notes"]);
    assert!(places.len() == 1 && places[0].starts_with(MIM), "{places:?}");
}

#[test]
fn a_document_has_unsaved_text_and_leads_back_to_its_sources() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MIM);
    client.replace(MIM, "WHERE", "  impeller : STRING; --\"impeller\" what _turns_.\nWHERE");
    let argument = json!({"uri": client.uri(MAPPING)});
    let shown = execute(&mut client, "document", argument).unwrap();
    assert!(shown["html"].as_str().unwrap().contains("what <em>turns</em>."), "{shown}");
    let source = |id: &str| shown["sources"].as_array().unwrap().iter().find(|it| it["id"] == id);
    assert_eq!(source("pump_mim.pump").unwrap()["uri"], json!(client.uri(MIM)));
    assert_eq!(source("clause-5.1.1").unwrap()["uri"], json!(client.uri(MAPPING)));

    let others = shown["others"].as_array().unwrap();
    let other = others.iter().find(|it| it["address"] == "../schemas/parts_schema.html").unwrap();
    assert_eq!(execute(&mut client, "document", other.clone()).unwrap()["title"], "parts_schema");
}

#[test]
fn a_document_is_written_as_by_the_command() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let argument = json!({"uri": client.uri(MIM), "output": client.uri("site")});
    let written = execute(&mut client, "document", argument.clone()).unwrap();
    assert_eq!(written["uri"], json!(client.uri("site/modules/pump.html")));
    assert!(workspace.read("site/schemas/parts_schema.html").contains("id=\"parts_schema.part\""));

    workspace.write("site/index.html", "mine");
    assert!(execute(&mut client, "document", argument).unwrap_err().contains("index.html"));
    assert_eq!(workspace.read("site/index.html"), "mine");
}
