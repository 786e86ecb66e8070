//! Changes on disk that no plain watch of the workspace folder would report.

use std::fs;

use serde_json::json;

use super::client::Client;
use super::fixtures::{BASE, USER, full_capabilities};
use crate::support::Workspace;

const NO_BASE: &str = "user.exp: unresolved-schema";
const NO_THING: &str = "user.exp: unresolved-name";

fn has(client: &Client, finding: &str) -> bool {
    client.findings().iter().any(|it| it == finding)
}

#[test]
fn a_library_is_followed_as_it_comes_and_goes() {
    let config = ("in/express-lsp.toml", "libraries = ['../lib']");
    for (files, settings) in [(&[config][..], json!([])), (&[], json!(["../lib"]))] {
        let workspace = Workspace::new(&[files, &[("in/user.exp", USER)]].concat());
        let options = json!({"initializationOptions": {"libraries": settings}});
        let mut client = Client::with(&workspace.path("in"), options);
        for _ in 0..2 {
            client.await_state("error");
            client.until("the gap", |it| has(it, NO_BASE));
            workspace.write("lib/base.exp", BASE);
            client.await_findings(&[]);
            client.await_state("ready");
            workspace.write("lib/base.exp", BASE.replace("thing", "other"));
            client.await_findings(&[NO_THING]);
            fs::remove_dir_all(workspace.path("lib")).unwrap();
        }
    }
}

#[test]
fn a_root_that_is_made_again_is_watched_again() {
    let workspace = Workspace::new(&[("in/user.exp", USER)]);
    let mut client = Client::start(&workspace.path("in"));
    fs::remove_dir_all(workspace.path("in")).unwrap();
    client.await_findings(&[]);
    workspace.write("in/user.exp", USER);
    client.await_findings(&[NO_BASE]);
    workspace.write("in/base.exp", BASE);
    client.await_findings(&[]);
}

#[test]
fn a_file_that_a_manifest_lists_outside_the_root_is_watched() {
    let manifest = "schemas:\n  base:\n    path: ../out/base.exp\n";
    let workspace = Workspace::new(&[("in/user.exp", USER), ("in/schemas.yml", manifest)]);
    let mut client = Client::start(&workspace.path("in"));
    assert!(has(&client, NO_BASE));
    workspace.write("out/base.exp", BASE);
    client.await_findings(&[]);
    workspace.write("out/base.exp", BASE.replace("thing", "other"));
    client.await_findings(&[NO_THING]);
}

#[test]
fn the_server_watches_if_the_client_refuses_to() {
    let workspace = Workspace::new(&[("user.exp", USER)]);
    let mut capabilities = full_capabilities();
    capabilities["workspace"]["didChangeWatchedFiles"] = json!({"dynamicRegistration": true});
    let mut client = Client::with(workspace.root(), json!({"capabilities": capabilities}));
    client.refuses_registrations = true;
    client.await_findings(&[NO_BASE]);
    workspace.write("base.exp", BASE);
    client.await_findings(&[]);
}

#[test]
fn a_configuration_that_is_saved_at_each_key_pops_up_once() {
    let workspace = Workspace::new(&[("base.exp", BASE)]);
    let mut client = Client::start(workspace.root());
    for text in ["exc", "exclude = [", "exclude = []", "exclude = []\nli"] {
        let before = client.status().clone();
        workspace.write("express-lsp.toml", text);
        let state = if text.ends_with(']') { "ready" } else { "error" };
        client.until(text, |it| *it.status() != before && it.status()["state"] == state);
    }
    assert_eq!(client.received("window/showMessage").len(), 1);
}
