//! Jumps, references, hierarchies and lenses.

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::{ARM, BASE, MAPPING, MIM, PARTS, TAG_MIM, USER, library};
use crate::support::Workspace;

fn jump(client: &mut Client, method: &str, name: &str, marked: &str) -> Vec<String> {
    let found = client.at(method, name, marked);
    client.places(&found)
}

fn references(client: &mut Client, name: &str, marked: &str, declaration: bool) -> Vec<String> {
    let mut params = client.place(name, marked);
    params["context"] = json!({"includeDeclaration": declaration});
    let found = client.request("textDocument/references", params);
    client.places(&found)
}

#[test]
fn an_edit_reaches_other_modules_and_jumps_follow_it() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(TAG_MIM);
    client.await_findings(&[]);
    client.replace(TAG_MIM, "TYPE tag_item", "TYPE tagged_item");
    client.replace(TAG_MIM, "OF tag_item", "OF tagged_item");
    client.await_findings(&[&format!("{MIM}: unresolved-name")]);
    assert_eq!(client.at("definition", MIM, "BASED_ON $0tag_item"), Value::Null);

    client.open(MIM);
    client.replace(MIM, "ON tag_item", "ON tagged_item");
    client.replace(TAG_MIM, "TYPE ", "-- é𝔸\n(* 𝔸 *) TYPE ");
    client.await_findings(&[]);
    let base = jump(&mut client, "definition", MIM, "BASED_ON tagged$0_item");
    assert_eq!(base, [format!("{TAG_MIM}:7 tagged_item")]);

    client.open(MAPPING);
    assert_eq!(
        jump(&mut client, "definition", MAPPING, "&lt;= $0part"),
        [format!("{PARTS}:6 part")]
    );
    assert_eq!(jump(&mut client, "definition", MAPPING, " part.$0id<"), [format!("{PARTS}:7 id")]);
}

#[test]
fn links_go_only_to_clients_that_take_them() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let link = client.at("definition", MIM, "OF (pa$0rt)")[0].take();
    assert_eq!(client.slice(MIM, &link["originSelectionRange"]), "part");
    assert!(client.slice(PARTS, &link["targetRange"]).ends_with("END_ENTITY;"));

    let mut plain = Client::with(workspace.root(), json!({"capabilities": {}}));
    let location = json!({"uri": link["targetUri"], "range": link["targetSelectionRange"]});
    assert_eq!(plain.at("definition", MIM, "OF (pa$0rt)"), json!([location]));
}

#[test]
fn declaration_type_definition_and_implementation() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    for (method, name, marked, expected) in [
        ("declaration", MIM, "$0is_heavy(s", format!("{MIM}:6 is_heavy")),
        ("typeDefinition", MIM, "is_heavy($0s", format!("{PARTS}:6 part")),
        ("implementation", PARTS, "ENTITY $0part", format!("{MIM}:12 pump")),
        ("implementation", TAG_MIM, "TYPE $0tag_item", format!("{MIM}:8 pump_tag_item")),
        ("implementation", ARM, "$0id :", format!("{MAPPING}:5 id")),
        ("definition", MAPPING, "attribute=\"$0id", format!("{ARM}:4 id")),
    ] {
        assert_eq!(jump(&mut client, method, name, marked), [expected], "{method}");
    }
}

#[test]
fn references_and_highlights() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let found = references(&mut client, TAG_MIM, "$0items", true);
    assert_eq!(found, [format!("{MIM}:17 ITEMS"), format!("{TAG_MIM}:10 items")]);
    let found = references(&mut client, PARTS, "$0id :", false);
    assert_eq!(found, [6, 8].map(|line| format!("{MAPPING}:{line} id")));

    let found = client.at("documentHighlight", MIM, "$0spares :");
    assert_eq!((&found[0]["kind"], &found[1]["kind"]), (&json!(1), &json!(2)));
    assert_eq!(client.slice(MIM, &found[1]["range"]), "spares");
}

#[test]
fn references_come_from_every_project_that_shares_a_library() {
    let config = "libraries = [\"../shared\"]\n";
    let workspace = Workspace::new(&[
        ("shared/base.exp", BASE),
        ("a/express-lsp.toml", config),
        ("a/user.exp", USER),
        ("b/express-lsp.toml", config),
        ("b/user.exp", USER),
    ]);
    let folder = |name: &str| json!({"uri": lsp_types::Url::from_file_path(workspace.path(name)).unwrap(), "name": name});
    let mut client =
        Client::with(workspace.root(), json!({"workspaceFolders": [folder("a"), folder("b")]}));
    let found = references(&mut client, "shared/base.exp", "$0thing", true);
    assert_eq!(found, ["a/user.exp:4 thing", "b/user.exp:4 thing", "shared/base.exp:2 thing"]);

    // A hierarchy stays in the project where it began.
    client.open("b/user.exp");
    client.replace("b/user.exp", "box;", "box SUBTYPE OF (thing);");
    let item = client.at("prepareTypeHierarchy", "b/user.exp", "$0thing")[0].take();
    let below = client.request("typeHierarchy/subtypes", json!({"item": item}));
    assert_eq!(client.places(&below), ["b/user.exp:3 box"]);
}

#[test]
fn hierarchies_survive_edits_between_their_steps() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let function = client.at("prepareCallHierarchy", MIM, "$0is_heavy(s")[0].take();
    let entity = client.at("prepareTypeHierarchy", MIM, "ENTITY $0pump")[0].take();
    assert_eq!(client.at("prepareTypeHierarchy", MIM, "$0is_heavy(s"), Value::Null);
    client.open(MIM);
    client.replace(MIM, "TYPE ", &format!("{}TYPE ", "\n".repeat(20)));

    let above = client.request("typeHierarchy/supertypes", json!({"item": entity}));
    assert_eq!(client.places(&above), [format!("{PARTS}:6 part")]);
    let incoming =
        client.request("callHierarchy/incomingCalls", json!({"item": function}))[0].take();
    assert_eq!(client.places(&json!([incoming["from"]])), [format!("{MIM}:32 pump")]);
    assert_eq!(client.slice(MIM, &incoming["fromRanges"][0]), "is_heavy");
    let outgoing = client.request("callHierarchy/outgoingCalls", json!({"item": incoming["from"]}));
    assert_eq!(
        (&outgoing[0]["to"], &outgoing[0]["fromRanges"]),
        (&function, &incoming["fromRanges"])
    );

    client.replace(MIM, "ENTITY pump", "ENTITY gone");
    assert_eq!(client.request("typeHierarchy/supertypes", json!({"item": entity})), Value::Null);
}

#[test]
fn lenses_carry_their_places() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    for (name, title, place) in [
        (PARTS, "1 subtype", format!("{MIM}:12 pump")),
        (TAG_MIM, "1 extension", format!("{MIM}:8 pump_tag_item")),
        (ARM, "1 mapping", format!("{MAPPING}:3 Pump")),
        (MAPPING, "pump_arm.Pump", format!("{ARM}:3 Pump")),
    ] {
        let lens = client.about("codeLens", name)[0].take();
        let (command, arguments) = (&lens["command"], &lens["command"]["arguments"]);
        assert_eq!([&command["title"], &command["command"]], [title, "express-lsp.showLocations"]);
        assert_eq!(
            (client.name(&arguments[0]), &arguments[1]),
            (name.into(), &lens["range"]["start"])
        );
        assert_eq!(client.places(&arguments[2]), [place]);
    }
}
