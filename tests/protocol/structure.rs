//! Symbols, folding and selection ranges.

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::{MAPPING, MIM, PARTS, library};

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[key]).collect()
}

#[test]
fn document_symbols_are_nested_or_flat() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let items = client.about("documentSymbol", PARTS)[0]["children"].take();
    assert_eq!(each(&items, "name"), ["label", "part", "is_heavy"]);
    assert_eq!(each(&items, "kind"), [23, 5, 12]);
    assert_eq!(client.slice(PARTS, &items[1]["children"][1]["selectionRange"]), "mass");
    assert_eq!(client.about("documentSymbol", MAPPING)[0]["children"][0]["name"], "id");

    let mut plain = Client::with(workspace.root(), json!({"capabilities": {}}));
    let flat = plain.about("documentSymbol", PARTS);
    assert_eq!(each(&flat, "name"), ["parts_schema", "label", "part", "id", "mass", "is_heavy"]);
    assert_eq!((&flat[1]["kind"], &flat[3]["containerName"]), (&json!(5), &json!("part")));
}

#[test]
fn workspace_symbols_are_found_by_their_initials() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let found = client.request("workspace/symbol", json!({"query": "pti"}));
    assert_eq!(found[0]["containerName"], "pump_mim");
    assert_eq!(client.name(&found[0]["location"]["uri"]), MIM);
    assert_eq!(client.slice(MIM, &found[0]["location"]["range"]), "pump_tag_item");
}

#[test]
fn folds_keep_to_the_limit_of_the_client() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let folds = client.about("foldingRange", MIM);
    assert_eq!(each(&folds, "startLine"), [0, 2, 4, 7, 11, 14]);
    assert_eq!(folds[1], json!({"startLine": 2, "endLine": 5, "kind": "imports"}));

    let capabilities = json!({"textDocument": {"foldingRange": {"rangeLimit": 2}}});
    let mut limited = Client::with(workspace.root(), json!({"capabilities": capabilities}));
    assert_eq!(each(&limited.about("foldingRange", MIM), "startLine"), [0, 11]);
}

#[test]
fn a_selection_grows_outwards() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let mut params = client.document(PARTS);
    params["positions"] = json!([client.position(PARTS, "subject.ma$0ss")]);
    let found = client.request("textDocument/selectionRange", params);
    let chain = std::iter::successors(found.get(0), |inner| inner.get("parent"));
    let texts: Vec<String> = chain.take(3).map(|it| client.slice(PARTS, &it["range"])).collect();
    assert_eq!(texts, ["mass", "subject.mass", "subject.mass > limit"]);
}

#[test]
fn the_best_symbol_comes_first() {
    let text = "SCHEMA s;
        ENTITY activity_relationship; name : STRING; END_ENTITY;
        ENTITY action; name : STRING; END_ENTITY;
        ENTITY pre_defined_text_font; END_ENTITY;
        ENTITY partial_derivative_function; END_ENTITY;
        ENTITY product_definition_formation; END_ENTITY;
        ENTITY version SUBTYPE OF (product_definition_formation); END_ENTITY;
        END_SCHEMA;";
    let workspace = crate::support::Workspace::new(&[("s.exp", text)]);
    let mut client = Client::start(workspace.root());
    let mut first = |query| client.request("workspace/symbol", json!({"query": query}))[0].take();
    assert_eq!(first("action.name")["containerName"], "s.action");
    assert_eq!(first("pdf")["name"], "product_definition_formation");
}
