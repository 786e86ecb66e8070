//! Diagnostics as one types, pushed and pulled.

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::{BASE, USER, full_capabilities, library};
use crate::support::Workspace;

const BROKEN_USER: &str = "user.exp: unresolved-name";

fn pair() -> Workspace {
    Workspace::new(&[("base.exp", BASE), ("user.exp", USER)])
}

#[test]
fn the_test_library_is_clean() {
    let workspace = library();
    assert_eq!(Client::start(workspace.root()).findings(), [] as [&str; 0]);
}

#[test]
fn typing_in_a_file_updates_those_that_import_it() {
    let workspace = pair();
    let mut client = Client::start(workspace.root());
    client.open("base.exp");
    client.await_findings(&[]);
    client.replace("base.exp", "thing", "things");
    client.await_findings(&[BROKEN_USER]);
    let found = &client.diagnostics("user.exp")[0];
    assert_eq!(client.slice("user.exp", &found["range"]), "thing");
    assert_eq!((&found["severity"], &found["source"]), (&json!(1), &json!("express-lsp")));
    assert_eq!(client.published["user.exp"]["version"], Value::Null);

    client.open("user.exp");
    client.await_findings(&[BROKEN_USER]);
    client.replace("base.exp", "things", "thing");
    client.await_findings(&[]);
    assert_eq!(client.published["base.exp"]["version"], 3);
}

#[test]
fn an_edit_in_a_remark_reaches_other_files_in_the_end() {
    let workspace = Workspace::new(&[("a.exp", BASE), ("b.exp", BASE)]);
    let mut client = Client::start(workspace.root());
    let line = |client: &Client| {
        client.diagnostics("b.exp")[0]["relatedInformation"][0]["location"]["range"]["start"]["line"].clone()
    };
    client.open_with("a.exp", &format!("(* note *)\n{BASE}"));
    client.until("the first move", |it| line(it) == 1);
    client.replace("a.exp", "note", "a\nnote");
    client.until("the second move", |it| line(it) == 2);
}

#[test]
fn closing_without_saving_goes_back_to_the_disk() {
    let workspace = pair();
    let mut client = Client::start(workspace.root());
    client.open_with("base.exp", &BASE.replace("thing", "other"));
    client.await_findings(&[BROKEN_USER]);
    client.close("base.exp");
    client.await_findings(&[]);
}

#[test]
fn columns_count_in_the_agreed_unit() {
    let text = "\u{FEFF}(* é𝔸 *) SCHEMA a; ENTITY e; x : nothing; END_ENTITY; END_SCHEMA;";
    let before = text.split("nothing").next().unwrap();
    for (encoding, column) in [("utf-8", before.len()), ("utf-16", before.encode_utf16().count())] {
        let workspace = Workspace::new(&[]);
        let capabilities = json!({"general": {"positionEncodings": ["utf-32", encoding]}});
        let mut client = Client::with(workspace.root(), json!({"capabilities": capabilities}));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.open_with("a.exp", text);
        client.await_findings(&["a.exp: unresolved-name"]);
        let range = client.diagnostics("a.exp")[0]["range"].clone();
        assert_eq!(range["start"], json!({"line": 0, "character": column}));
        client.change("a.exp", json!([{"range": range, "text": "REAL"}]));
        client.await_findings(&[]);
    }
}

#[test]
fn a_client_that_pulls_is_not_also_pushed_to() {
    let workspace =
        Workspace::new(&[("base.exp", &BASE.replace("thing", "x")), ("user.exp", USER)]);
    let mut capabilities = full_capabilities();
    capabilities["textDocument"]["diagnostic"] = json!({});
    let mut client = Client::with(workspace.root(), json!({"capabilities": capabilities}));
    assert_eq!(client.capabilities["diagnosticProvider"]["interFileDependencies"], true);
    client.await_findings(&[BROKEN_USER]);
    client.open("user.exp");
    client.open("base.exp");

    let report = client.about("diagnostic", "user.exp");
    assert_eq!(report["items"][0]["code"], "unresolved-name");
    client.until("the pushed copy to go", |client| client.findings().is_empty());
    let mut again = client.document("user.exp");
    again["previousResultId"] = report["resultId"].clone();
    assert_eq!(client.request("textDocument/diagnostic", again.clone())["kind"], "unchanged");

    client.log.clear();
    client.replace("base.exp", "ENTITY x", "ENTITY thing");
    client.until("a refresh", |it| !it.received("workspace/diagnostic/refresh").is_empty());
    assert_eq!(client.request("textDocument/diagnostic", again)["items"], json!([]));

    client.close("base.exp");
    client.close("user.exp");
    client.await_findings(&[BROKEN_USER]);
}

#[test]
fn related_places_go_only_to_clients_that_show_them() {
    let text = "SCHEMA a;\nENTITY e;\nEND_ENTITY;\nENTITY e;\nEND_ENTITY;\nEND_SCHEMA;";
    let workspace = Workspace::new(&[("a.exp", text)]);
    let client = Client::start(workspace.root());
    let related = &client.diagnostics("a.exp")[0]["relatedInformation"][0]["location"];
    assert_eq!(related["range"]["start"]["line"], 1);

    let mut plain = Client::with(workspace.root(), json!({"capabilities": {}}));
    plain.until("diagnostics", |client| !client.findings().is_empty());
    assert_eq!(plain.diagnostics("a.exp")[0].get("relatedInformation"), None);
}
