//! Starting, ending, and surviving whatever a client sends.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::{BASE, MIM, library};
use super::wire::Wire;
use crate::support::Workspace;

fn started() -> (Workspace, Client) {
    let workspace = library();
    let client = Client::start(workspace.root());
    (workspace, client)
}

#[test]
fn exit_ends_the_server_while_its_input_is_open() {
    let (_workspace, mut client) = started();
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    let late = client.try_request("textDocument/foldingRange", client.document(MIM));
    assert_eq!(late.unwrap_err()["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.wire.exit_status(), 0);
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let (_workspace, mut client) = started();
    client.notify("exit", Value::Null);
    assert_eq!(client.wire.exit_status(), 1);
}

#[test]
fn a_script_that_does_not_wait_gets_its_answers() {
    let mut wire = Wire::start();
    wire.send([
        json!({"id": 0, "method": "workspace/symbol", "params": {"query": ""}}),
        json!({"id": 1, "method": "initialize", "params": {"capabilities": {}}}),
        json!({"method": "initialized"}),
        json!({"id": 2, "method": "workspace/symbol", "params": {"query": ""}}),
        json!({"id": 3, "method": "shutdown"}),
        json!({"method": "exit"}),
    ]);
    let mut responses: Vec<Value> = std::iter::from_fn(|| wire.receive()).collect();
    responses.sort_by_key(|response| response["id"].as_u64());
    assert_eq!(responses[0]["error"]["code"], -32002, "not yet initialised");
    assert_eq!(responses[1]["result"]["serverInfo"]["name"], "express-lsp");
    assert_eq!(responses[2]["result"], json!([]));
    assert_eq!((responses.len(), wire.exit_status()), (4, 0));
}

#[test]
fn the_server_ends_with_its_input() {
    let (_workspace, mut client) = started();
    client.wire.close_input();
    assert_eq!(client.wire.exit_status(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn the_server_ends_with_the_process_of_its_client() {
    let workspace = library();
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let mut client = Client::with(workspace.root(), json!({"processId": editor.id()}));
    client.await_state("ready");
    editor.wait().unwrap();
    assert_eq!(client.wire.exit_status(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn the_server_ends_with_the_process_named_on_its_command_line() {
    let workspace = library();
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let wire = Wire::with_arguments(&[], &[&format!("--clientProcessId={}", editor.id())]);
    let mut client = Client::over(wire, workspace.root(), json!({}));
    client.await_state("ready");
    editor.wait().unwrap();
    assert_eq!(client.wire.exit_status(), 1);
}

#[test]
fn malformed_messages_are_answered_and_survived() {
    let (_workspace, mut client) = started();
    let cases: [(&[u8], Value, i32); 8] = [
        (b"{not json", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"\xff\xfe", Value::Null, -32700),
        (b"[1, 2]", Value::Null, -32600),
        (br#"{"id": 71, "method": "workspace/symbol"}"#, json!(71), -32600),
        (br#"{"jsonrpc": "2.0", "id": "a", "method": "no/such"}"#, json!("a"), -32601),
        (br#"{"jsonrpc": "2.0", "id": 72, "method": "$/unknown"}"#, json!(72), -32601),
        (br#"{"jsonrpc":"2.0","id":73,"method":"workspace/symbol","params":7}"#, json!(73), -32602),
    ];
    for (body, id, code) in cases {
        client.wire.write(b"stray text\r\nContent-Length: many\r\n\r\n");
        client.wire.write(&Wire::frame(body));
        let response = client.next_response();
        assert_eq!((&response["id"], &response["error"]["code"]), (&id, &json!(code)));
    }
    client.notify("textDocument/didChange", json!({"textDocument": 1}));
    client.notify("textDocument/didClose", client.document("never-opened.exp"));
    assert_eq!(client.about("documentSymbol", "never-opened.exp"), Value::Null);
    assert_eq!(client.about("documentSymbol", MIM)[0]["name"], "pump_mim");
}

#[test]
fn edits_outside_the_text_are_put_right() {
    let workspace = Workspace::new(&[("base.exp", BASE)]);
    let mut client = Client::start(workspace.root());
    client.open("base.exp");
    let at = |line: u32, character: u32| json!({"line": line, "character": character});
    let changes = json!([
        {"range": {"start": at(90, 5), "end": at(u32::MAX, u32::MAX)}, "text": "SCHEMA b; END_SCHEMA;"},
        {"range": {"start": at(0, 999), "end": at(0, 7)}, "text": "a;"},
    ]);
    client.change("base.exp", changes);
    let symbols = client.about("documentSymbol", "base.exp");
    assert_eq!((&symbols[0]["name"], &symbols[1]["name"]), (&json!("a"), &json!("b")));
    client.await_findings(&[]);
}

#[test]
fn text_that_is_not_unicode_does_not_lose_the_document() {
    let workspace = Workspace::new(&[]);
    let mut client = Client::start(workspace.root());
    let item =
        json!({"uri": client.uri("a.exp"), "languageId": "express", "version": 1, "text": "@"});
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": item}});
    let message = message.to_string();
    let (before, after) = message.rsplit_once('@').unwrap();
    let text: &[u8] = b"(* \\ud800 \xe9 *) SCHEMA a; END_SCHEMA;";
    client.wire.write(&Wire::frame(&[before.as_bytes(), text, after.as_bytes()].concat()));
    let symbols = client.about("documentSymbol", "a.exp");
    assert_eq!(symbols[0]["range"]["start"]["character"], 10);
}

#[test]
fn a_cancelled_request_is_answered_as_such() {
    let entities: String = (0..20_000).map(|n| format!("ENTITY e{n}; END_ENTITY;\n")).collect();
    let workspace = Workspace::new(&[("a.exp", &format!("SCHEMA a;\n{entities}END_SCHEMA;"))]);
    let mut client = Client::with(workspace.root(), json!({}));
    client.wire.send([
        json!({"id": "slow", "method": "workspace/symbol", "params": {"query": "e"}}),
        json!({"method": "$/cancelRequest", "params": {"id": "slow"}}),
    ]);
    assert_eq!(client.next_response()["error"]["code"], -32800);
    assert_eq!(client.request("workspace/symbol", json!({"query": "e19999"}))[0]["name"], "e19999");
}

#[test]
fn loading_is_shown_as_progress_and_status() {
    let (_workspace, mut client) = started();
    let kinds = |client: &Client| -> Vec<Value> {
        client.received("$/progress").iter().map(|it| it["value"]["kind"].clone()).collect()
    };
    client.until("the end of the progress", |client| kinds(client).contains(&json!("end")));
    let token = &client.received("window/workDoneProgress/create")[0]["token"];
    assert!(client.received("$/progress").iter().all(|progress| progress["token"] == *token));
    assert_eq!(kinds(&client)[..2], ["begin", "report"]);
    let expected = [json!({"state": "loading", "files": 0}), json!({"state": "ready", "files": 5})];
    assert_eq!(client.received("express-lsp/status"), expected.each_ref());
}

#[test]
fn a_client_without_capabilities_gets_only_diagnostics() {
    let workspace = Workspace::new(&[("a.exp", "SCHEMA a"), ("base.exp", BASE)]);
    let root = Client::with(workspace.root(), json!({})).uri("");
    let overrides = json!({"capabilities": {}, "workspaceFolders": null, "rootUri": root});
    let mut client = Client::with(workspace.root(), overrides);
    client.open("base.exp");
    client.until("diagnostics", |it| it.is_current() && !it.diagnostics("a.exp").is_empty());
    client.request("shutdown", Value::Null);
    assert_eq!(client.log, [] as [Value; 0]);
    assert_eq!(client.capabilities["diagnosticProvider"], Value::Null);
    assert_eq!(client.capabilities["positionEncoding"], "utf-16");
}
