//! Folders, documents and libraries that are reached through symbolic links.

use std::fs;
use std::os::unix::fs::symlink;

use serde_json::json;

use super::change::{apply, rename};
use super::client::Client;
use super::fixtures::{BASE, USER};
use crate::support::Workspace;

fn linked(files: &[(&str, &str)], links: &[(&str, &str)], folders: &[&str]) -> (Workspace, Client) {
    let workspace = Workspace::new(files);
    for (link, target) in links {
        symlink(workspace.path(target), workspace.path(link)).unwrap();
    }
    let folder = |name: &&str| json!({"uri": format!("file://{}", workspace.path(name).display()), "name": name});
    let folders: Vec<_> = folders.iter().map(folder).collect();
    let mut client = Client::with(workspace.root(), json!({"workspaceFolders": folders}));
    client.await_state("ready");
    (workspace, client)
}

#[test]
fn a_document_is_in_its_project_under_either_name() {
    let files = [("real/base.exp", BASE), ("real/user.exp", USER)];
    for (folder, other) in [("link", "real"), ("real", "link")] {
        let (_workspace, mut client) = linked(&files, &[("link", "real")], &[folder]);
        let (base, user) = (format!("{other}/base.exp"), format!("{folder}/user.exp"));
        client.open(&base);
        client.replace(&base, "thing", "other");
        client.await_findings(&[&format!("{user}: unresolved-name")]);
        client.replace(&base, "other", "thing");
        let edit = rename(&mut client, &base, "$0thing", "object").unwrap();
        assert_eq!(apply(&mut client, &edit), [base, user]);
        client.await_findings(&[]);
    }
}

#[test]
fn a_link_to_a_part_of_a_project_leads_to_the_whole() {
    let files = [
        ("real/express-lsp.toml", ""),
        ("real/base.exp", BASE),
        ("real/part/user.exp", USER),
        ("real/part/broken.exp", "SCHEMA broken; USE FROM nowhere; END_SCHEMA;"),
    ];
    let (_workspace, mut client) = linked(&files, &[("link", "real/part")], &["link"]);
    assert_eq!(client.findings(), ["link/broken.exp: unresolved-schema"]);
    let edit = rename(&mut client, "link/user.exp", "$0thing", "object").unwrap();
    assert_eq!(apply(&mut client, &edit), ["real/base.exp", "link/user.exp"]);
}

#[test]
fn a_file_that_two_projects_name_differently_is_edited_once() {
    let files = [
        ("a/base.exp", BASE),
        ("b/user.exp", USER),
        ("b/express-lsp.toml", "libraries = ['../link']"),
    ];
    let (_workspace, mut client) = linked(&files, &[("link", "a")], &["a", "b"]);
    let edit = rename(&mut client, "a/base.exp", "$0thing", "object").unwrap();
    assert_eq!(apply(&mut client, &edit), ["a/base.exp", "b/user.exp"]);
    client.await_findings(&[]);
}

#[test]
fn of_two_open_names_the_last_edited_counts() {
    let files = [("real/base.exp", BASE), ("real/user.exp", USER)];
    let (_workspace, mut client) = linked(&files, &[("link", "real")], &["real"]);
    client.open("real/base.exp");
    client.open_with("link/base.exp", &BASE.replace("thing", "other"));
    client.until("the error", |it| it.findings() == ["real/user.exp: unresolved-name"]);
    client.close("link/base.exp");
    client.await_findings(&[]);
}

#[test]
fn a_change_behind_a_link_is_seen() {
    let files = [("in/user.exp", USER), ("out/base.exp", BASE)];
    for link in [("in/base.exp", "out/base.exp"), ("in/more", "out")] {
        let (workspace, mut client) = linked(&files, &[link], &["in"]);
        workspace.write("out/base.exp", BASE.replace("thing", "other"));
        client.await_findings(&["in/user.exp: unresolved-name"]);
        fs::remove_dir_all(workspace.path("out")).unwrap();
        client.until("the loss", |it| {
            it.findings().contains(&"in/user.exp: unresolved-schema".into())
        });
        workspace.write("out/base.exp", BASE);
        client.await_findings(&[]);
    }
}
