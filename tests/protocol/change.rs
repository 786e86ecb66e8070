//! Rename and quick fixes.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};

use super::client::{Client, bytes_of};
use super::fixtures::{MAPPING, MIM, PARTS, TAG_MIM, library};
use crate::support::{Workspace, shared};

/// Makes the edits in an open document.
pub(super) fn apply_edits(client: &mut Client, name: &str, edits: &[Value]) {
    let text = client.text(name);
    let mut edits: Vec<_> = edits.iter().map(|it| (bytes_of(&text, &it["range"]), it)).collect();
    edits.sort_by_key(|(bytes, _)| bytes.start);
    for (bytes, edit) in edits.into_iter().rev() {
        client.splice(name, bytes, edit["newText"].as_str().unwrap());
    }
}

/// Opens each file and edits it. Returns their names.
pub(super) fn apply(client: &mut Client, edit: &Value) -> Vec<String> {
    let mut names = Vec::new();
    for change in edit["documentChanges"].as_array().unwrap() {
        let name = client.name(&change["textDocument"]["uri"]);
        let version = client.documents.get(&name).map(|(version, _)| *version);
        assert_eq!(change["textDocument"]["version"], json!(version));
        if version.is_none() {
            client.open(&name);
        }
        apply_edits(client, &name, change["edits"].as_array().unwrap());
        names.push(name);
    }
    names
}

pub(super) fn rename(
    client: &mut Client,
    name: &str,
    marked: &str,
    new: &str,
) -> Result<Value, Value> {
    let mut params = client.document(name);
    params["position"] = client.position(name, marked);
    params["newName"] = json!(new);
    client.try_request("textDocument/rename", params)
}

fn actions(client: &mut Client, name: &str, marked: &str, context: Value) -> Vec<Value> {
    let (mut params, at) = (client.document(name), client.position(name, marked));
    params["range"] = json!({"start": at, "end": at});
    params["context"] = context;
    client.request("textDocument/codeAction", params).as_array().unwrap().clone()
}

#[test]
fn a_rename_reaches_open_and_closed_files() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    assert_eq!(client.capabilities["renameProvider"], json!({"prepareProvider": true}));
    client.open(MIM);
    client.replace(MIM, "SET OF part", "(* 𝄞 *) SET OF PART");
    let prepared = client.at("prepareRename", MIM, "OF PA$0RT");
    assert_eq!(client.slice(MIM, &prepared["range"]), "PART");
    assert_eq!(prepared["placeholder"], "part");

    let edit = rename(&mut client, MIM, "OF PA$0RT", "piece").unwrap();
    assert_eq!(apply(&mut client, &edit), [MIM, MAPPING, TAG_MIM, PARTS]);
    assert!(client.text(MIM).contains("(* 𝄞 *) SET OF piece;"));
    assert!(client.text(MAPPING).contains("pump &lt;= piece\n          piece.id"));
    client.await_findings(&[]);
}

#[test]
fn a_refusal_gives_its_reason() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let error = rename(&mut client, MIM, "ENTITY $0pump", "where").unwrap_err();
    assert_eq!(error, json!({"code": -32803, "message": "`where` is a reserved word."}));
    let error = rename(&mut client, MIM, "ENTITY $0pump", "tag").unwrap_err();
    assert!(error["message"].as_str().unwrap().contains("the entity `tag` (tag/mim.exp:9)"));
    assert_eq!(client.at("prepareRename", MIM, "ENT$0ITY"), Value::Null);
}

#[test]
fn a_plain_client_gets_plain_edits() {
    let workspace = library();
    let mut client = Client::with(workspace.root(), json!({"capabilities": {}}));
    assert_eq!(client.capabilities["renameProvider"], true);
    assert_eq!(client.capabilities["codeActionProvider"], Value::Null);
    let edit = rename(&mut client, TAG_MIM, "$0items", "tagged").unwrap();
    assert_eq!(edit["documentChanges"], Value::Null);
    assert_eq!(edit["changes"][client.uri(MIM)][0]["newText"], "TAGGED");
}

#[test]
fn a_quick_fix_mends_its_finding() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MIM);
    client.replace(MIM, "| is_heavy", "| is_haevy");
    client.until("the error", |it| it.is_current() && !it.diagnostics(MIM).is_empty());
    let only = |kind: &str| json!({"diagnostics": [], "only": [kind]});
    assert_eq!(actions(&mut client, MIM, "is_ha$0evy", only("refactor")), [] as [Value; 0]);
    let fix = &actions(&mut client, MIM, "is_ha$0evy", only("quickfix"))[0];
    assert_eq!((&fix["kind"], &fix["isPreferred"]), (&json!("quickfix"), &json!(true)));
    assert!(client.diagnostics(MIM).contains(&fix["diagnostics"][0]));
    apply(&mut client, &fix["edit"]);
    assert_eq!(client.text(MIM), workspace.read(MIM));
}

#[test]
fn all_safe_fixes_are_one_action_for_those_who_ask() {
    let workspace = library();
    let sound = workspace.read(MAPPING).replace("pump &lt;= part", "pump &lt;= prat");
    let entry = "    <ae entity=\"Pump\">\n      <aimelt>pump</aimelt>\n    </ae>\n";
    let entries = |count| format!("<mapping_table>\n{}", entry.repeat(count));
    let sound =
        sound.replace("<ae entity=\"Pump\">\n      <aimelt>pump</aimelt>", "<ae entity=\"Pump\">");
    workspace.write(MAPPING, sound.replace("<mapping_table>\n", &entries(3)));
    let mut client = Client::start(workspace.root());
    let unasked = actions(&mut client, MAPPING, "<$0module", json!({"diagnostics": []}));
    assert!(unasked.iter().all(|it| it["kind"] == "quickfix"));
    let context = json!({"diagnostics": [], "only": ["source.fixAll"]});
    let found = actions(&mut client, MAPPING, "<$0module", context);
    apply(&mut client, &found[0]["edit"]);
    assert_eq!(client.text(MAPPING), sound.replace("<mapping_table>\n", &entries(1)), "no guess");
}

fn files_in(root: &Path, folder: &Path, files: &mut BTreeMap<String, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files_in(root, &path, files);
        } else {
            let name = path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
            files.insert(name, String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into());
        }
    }
}

/// Each finding of `check`, without its columns, and with `old` for `new` in its message.
fn findings(workspace: &Workspace, old: &str, new: &str) -> Vec<String> {
    let report = workspace.run(&["check", "--format", "json"]).json();
    let line = |it: &Value| {
        let line = format!("{}:{} {} {}", it["file"], it["line"], it["code"], it["message"]);
        line.to_lowercase().replace(new, old)
    };
    report["diagnostics"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn renaming_in_the_corpus_keeps_the_findings_and_can_be_undone() {
    let Some(shared) = shared() else { return };
    let (corpus, mut files) = (shared.join("corpus/ap239-modules"), BTreeMap::new());
    files_in(&corpus, &corpus, &mut files);
    let workspace = Workspace::new(&[]);
    files.iter().for_each(|(name, text)| workspace.write(name, text));
    let before = findings(&workspace, "", "");
    assert!(!before.is_empty());

    // The file, the text around the declaration, and the name.
    let cases = [
        (
            "modules/classification_assignment/mim.exp",
            "TYPE classification_item ",
            "classification_item",
        ),
        ("resources/10303-041e3TC2.exp", "ENTITY action;", "action"),
        ("modules/multi_linguism/mim.exp", "items :", "items"),
    ];
    let mut client = Client::start(workspace.root());
    for (name, context, old) in cases {
        let new = format!("{old}_anew");
        let mut step = |from: &str, to: &str| {
            let edit =
                rename(&mut client, name, &context.replace(old, &format!("$0{from}")), to).unwrap();
            let changed = apply(&mut client, &edit);
            changed.iter().for_each(|name| workspace.write(name, client.text(name)));
            changed
        };
        let changed = step(old, &new);
        assert!(changed.iter().any(|it| it.ends_with(".xml")), "{changed:?}");
        assert!(!changed.iter().any(|it| it.ends_with("arm.exp")), "{changed:?}");
        assert_eq!(findings(&workspace, old, &new), before, "after renaming {old}");
        assert_eq!(step(&new, old), changed);
        for (name, text) in &files {
            assert!(workspace.read(name).eq_ignore_ascii_case(text), "{name} after {old}");
        }
    }
}
