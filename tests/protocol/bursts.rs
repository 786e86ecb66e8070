//! Many messages at once, as after a rename or from a fast typist.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use super::client::Client;
use super::edits::seeds;
use super::fixtures::{ARM, MAPPING, MIM, PARTS, TAG_MIM, library};

const METHODS: [&str; 8] = [
    "hover",
    "completion",
    "references",
    "diagnostic",
    "semanticTokens/full",
    "documentSymbol",
    "codeLens",
    "prepareRename",
];

fn change(client: &Client, name: &str, version: usize, at: &Value, text: &str) -> Value {
    let changes = json!([{"range": {"start": at, "end": at}, "text": text}]);
    let document = json!({"uri": client.uri(name), "version": version});
    let params = json!({"textDocument": document, "contentChanges": changes});
    json!({"method": "textDocument/didChange", "params": params})
}

/// Sends everything in one write, and returns the response to each request.
fn burst(client: &mut Client, messages: Vec<Value>) -> BTreeMap<u64, Value> {
    let asked: Vec<u64> = messages.iter().filter_map(|it| it["id"].as_u64()).collect();
    client.wire.send(messages);
    let responses = asked.iter().map(|_| client.next_response());
    let responses: BTreeMap<u64, Value> =
        responses.map(|it| (it["id"].as_u64().unwrap(), it)).collect();
    assert!(responses.keys().eq(&asked), "each is answered once");
    responses
}

#[test]
fn every_request_of_a_burst_gets_its_answer() {
    let names = [PARTS, TAG_MIM, ARM, MIM, MAPPING];
    for seed in 0..seeds(3) {
        let (mut rng, workspace) = (Rng::with_seed(seed), library());
        let mut client = Client::start(workspace.root());
        names.iter().for_each(|name| client.open(name));
        let message = |id: usize| {
            let name = rng.choice(names).unwrap();
            let at = json!({"line": rng.u32(..15), "character": rng.u32(..20)});
            match rng.u8(..20) {
                0..8 => change(&client, name, id, &at, rng.choice([" ", "x", ";"]).unwrap()),
                8 => json!({"method": "$/cancelRequest", "params": {"id": id - rng.usize(1..50)}}),
                9 => {
                    let changes = json!([{"uri": client.uri("new.exp"), "type": 1}]);
                    json!({"method": "workspace/didChangeWatchedFiles", "params": {"changes": changes}})
                }
                _ => {
                    let mut params = client.document(name);
                    params["position"] = at;
                    params["context"] = json!({"includeDeclaration": true, "triggerKind": 1});
                    let method = format!("textDocument/{}", rng.choice(METHODS).unwrap());
                    json!({"id": id, "method": method, "params": params})
                }
            }
        };
        let messages = (100..900).map(message).collect();
        for response in burst(&mut client, messages).values() {
            let code = response["error"]["code"].as_i64();
            assert!(
                matches!(code, None | Some(-32800 | -32801 | -32803)),
                "seed {seed}: {response}"
            );
        }
        assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    }
}

#[test]
fn many_files_that_change_at_once_each_get_their_answers() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let mut messages = Vec::new();
    for n in 0..40 {
        let name = format!("s{n}.exp");
        client.open_with(&name, &format!("SCHEMA s{n}; ENTITY e; END_ENTITY; END_SCHEMA;"));
        messages.push(change(&client, &name, 2, &json!({"line": 0, "character": 0}), " "));
        for method in ["textDocument/diagnostic", "textDocument/semanticTokens/full"] {
            let id = 100 + messages.len();
            messages.push(json!({"id": id, "method": method, "params": client.document(&name)}));
        }
    }
    assert_eq!(burst(&mut client, messages).len(), 80);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
}

#[test]
fn a_completion_that_the_next_key_overtakes_gives_its_list() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MIM);
    let mut at = client.position(MIM, "SET OF part;$0");
    let mut messages = Vec::new();
    for (id, key) in (100..).zip(" yy : pump_tag_ite".chars()) {
        messages.push(change(&client, MIM, id, &at, &key.to_string()));
        at["character"] = (at["character"].as_u64().unwrap() + 1).into();
        let params = json!({"textDocument": {"uri": client.uri(MIM)}, "position": at});
        messages.push(json!({"id": id, "method": "textDocument/completion", "params": params}));
    }
    for response in burst(&mut client, messages).values().skip(" yy : ".len()) {
        let items = response["result"]["items"].as_array().unwrap_or_else(|| panic!("{response}"));
        assert!(items.iter().any(|it| it["label"] == "pump_tag_item"), "{response}");
    }
}
