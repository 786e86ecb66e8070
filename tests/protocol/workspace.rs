//! Which files the server sees: folders, projects, libraries, settings and the disk.

use std::fs;

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::{BASE, MIM, TAG_MIM, USER, full_capabilities, library};
use crate::support::Workspace;

const NO_BASE: &str = "user.exp: unresolved-schema";
const NO_THING: &str = "user.exp: unresolved-name";

#[test]
fn the_server_watches_the_disk_for_a_client_that_does_not() {
    let workspace = Workspace::new(&[("user.exp", USER)]);
    let mut client = Client::start(workspace.root());
    assert_eq!(client.findings(), [NO_BASE]);
    workspace.write("new folder/é/BASE.EXP", BASE);
    client.await_findings(&[]);
    workspace.write("new folder/é/BASE.EXP", BASE.replace("thing", "thong"));
    client.await_findings(&[NO_THING]);
    fs::remove_dir_all(workspace.path("new folder")).unwrap();
    client.await_findings(&[NO_BASE]);
    fs::remove_file(workspace.path("user.exp")).unwrap();
    client.await_findings(&[]);
}

#[test]
fn a_client_that_watches_is_asked_to_and_believed() {
    let workspace = Workspace::new(&[("user.exp", USER)]);
    let mut capabilities = full_capabilities();
    capabilities["workspace"]["didChangeWatchedFiles"] = json!({"dynamicRegistration": true});
    let mut client = Client::with(workspace.root(), json!({"capabilities": capabilities}));
    client.await_findings(&[NO_BASE]);
    client.until("a registration", |it| !it.received("client/registerCapability").is_empty());
    let registration = &client.received("client/registerCapability")[0]["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");

    let report = |client: &mut Client, name: &str, kind: u8| {
        let changes = json!([{"uri": client.uri(name), "type": kind}]);
        client.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    };
    workspace.write("lib/base.exp", BASE);
    report(&mut client, "lib/base.exp", 1);
    client.await_findings(&[]);
    fs::remove_dir_all(workspace.path("lib")).unwrap();
    report(&mut client, "lib", 3);
    client.await_findings(&[NO_BASE]);
}

#[test]
fn an_open_document_outlives_its_file() {
    let workspace = Workspace::new(&[("base.exp", BASE), ("user.exp", USER)]);
    let mut client = Client::start(workspace.root());
    client.open("base.exp");
    client.await_findings(&[]);
    fs::remove_file(workspace.path("base.exp")).unwrap();
    workspace.write("data.exp", [0_u8, 1, 2, 0, 0, 0]);
    client.await_findings(&["data.exp: not-text"]);
    client.close("base.exp");
    client.await_findings(&["data.exp: not-text", NO_BASE]);
}

#[test]
fn a_new_file_counts_before_it_is_saved() {
    let workspace = Workspace::new(&[("user.exp", USER)]);
    let mut client = Client::start(workspace.root());
    client.open_with("base.exp", BASE);
    client.await_findings(&[]);
    client.close("base.exp");
    client.await_findings(&[NO_BASE]);
}

#[test]
fn untitled_and_excluded_documents_see_the_project_unseen() {
    let copy = BASE.replace("thing", "relic");
    let config = "exclude = ['old']";
    let files = [("base.exp", BASE), ("user.exp", USER), ("old/base.exp", &copy)];
    let workspace = Workspace::new(&[&files[..], &[("express-lsp.toml", config)]].concat());
    let mut client = Client::start(workspace.root());
    client.open("old/base.exp");
    client.open("user.exp");
    client.open_with("untitled:Untitled-1", &USER.replace("user", "draft"));
    client.await_findings(&[]);
    client.replace("untitled:Untitled-1", "thing", "relic");
    client.await_findings(&["untitled:Untitled-1: unresolved-name"]);
    client.close("untitled:Untitled-1");
    client.await_findings(&[]);
}

#[test]
fn a_file_without_a_folder_is_checked_in_its_own_project() {
    let workspace = library();
    workspace.write("modules/broken/arm.exp", "SCHEMA");
    let mut client = Client::with(workspace.root(), json!({"workspaceFolders": null}));
    client.open(MIM);
    client.await_findings(&[]);
    workspace.write(TAG_MIM, workspace.read(TAG_MIM).replace("tag_item", "tagged"));
    client.await_findings(&["modules/pump/mim.exp: unresolved-name"]);
    client.close(MIM);
    client.await_findings(&[]);
}

#[test]
fn a_file_in_no_project_stands_alone() {
    let workspace =
        Workspace::new(&[("in/base.exp", BASE), ("base.exp", BASE), ("user.exp", USER)]);
    let mut client = Client::with(workspace.root(), json!({"workspaceFolders": []}));
    let event = json!({"added": [client.folder("in")], "removed": []});
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": event}));
    client.open("user.exp");
    client.await_findings(&[NO_BASE]);
}

#[test]
fn folders_and_nested_projects_do_not_see_each_other() {
    let workspace = Workspace::new(&[
        ("a/base.exp", BASE),
        ("a/user.exp", USER),
        ("a/inner/express-lsp.toml", ""),
        ("a/inner/user.exp", USER),
        ("b/user.exp", USER),
    ]);
    let mut client = Client::with(workspace.root(), json!({"workspaceFolders": []}));
    let change = |client: &mut Client, added: &[&str], removed: &[&str]| {
        let folders = |names: &[&str]| Value::from_iter(names.iter().map(|it| client.folder(it)));
        let event = json!({"added": folders(added), "removed": folders(removed)});
        client.notify("workspace/didChangeWorkspaceFolders", json!({"event": event}));
    };
    change(&mut client, &["a", "b"], &[]);
    client.await_findings(&[&format!("a/inner/{NO_BASE}"), &format!("b/{NO_BASE}")]);
    change(&mut client, &[], &["a"]);
    client.await_findings(&[&format!("b/{NO_BASE}")]);
}

#[test]
fn the_configuration_file_is_read_live() {
    let outside = Workspace::new(&[("base.exp", &format!("{BASE} garbage"))]);
    let workspace = Workspace::new(&[("user.exp", USER)]);
    let mut client = Client::start(workspace.root());
    workspace.write("express-lsp.toml", "[severity]\nunresolved-schema = 'warning'");
    client.until("a warning", |it| it.diagnostics("user.exp")[0]["severity"] == 2);

    workspace.write("express-lsp.toml", "\nlibrarys = []");
    client.await_state("error");
    assert!(client.status()["message"].as_str().unwrap().contains("librarys"));
    assert_eq!(client.received("window/showMessage").len(), 1);
    assert_eq!(client.diagnostics("express-lsp.toml")[0]["range"]["start"]["line"], 1);

    workspace.write("express-lsp.toml", format!("libraries = [{:?}]", outside.root()));
    client.await_findings(&[]);
    client.await_state("ready");
    outside.write("base.exp", BASE.replace("thing", "other"));
    client.await_findings(&[NO_THING]);
}

#[test]
fn settings_come_at_the_start_or_are_sent_or_fetched() {
    let workspace = Workspace::new(&[("user.exp", USER), (".lib/base.exp", &format!("{BASE} ?"))]);
    let options = json!({"libraries": [".lib"], "severity": []});
    let mut client = Client::with(workspace.root(), json!({"initializationOptions": options}));
    client.open(".lib/base.exp");
    client.await_state("ready");
    client.await_findings(&[]);
    client.close(".lib/base.exp");

    let method = "workspace/didChangeConfiguration";
    client.notify(method, json!({"settings": {"express-lsp": {}}}));
    client.await_findings(&[NO_BASE]);

    client.settings =
        json!({"libraries": ["gone"], "severity": {"unresolved-schema": "off", "x": 1}});
    client.notify(method, json!({"settings": null}));
    client.await_findings(&[]);
    client.await_state("error");
    let message = client.status()["message"].as_str().unwrap();
    assert!(
        message.contains("gone does not exist") && message.contains("no code `x`"),
        "{message}"
    );
}
