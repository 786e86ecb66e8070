//! Completion.

use serde_json::{Value, json};

use super::client::{Client, position_of};
use super::fixtures::{MAPPING, MIM, library};
use crate::support::shared;

fn labels(list: &Value) -> Vec<&str> {
    list["items"].as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap()).collect()
}

fn item<'a>(list: &'a Value, label: &str) -> &'a Value {
    let found = list["items"].as_array().unwrap().iter().find(|it| it["label"] == label);
    found.unwrap_or_else(|| panic!("no {label} in {:?}", labels(list)))
}

fn accept(client: &mut Client, name: &str, item: &Value) {
    let mut edits = item["additionalTextEdits"].as_array().cloned().unwrap_or_default();
    edits.push(item["textEdit"].clone());
    super::change::apply_edits(client, name, &edits);
}

#[test]
fn attributes_follow_a_typed_dot() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    assert!(client.capabilities["completionProvider"]["triggerCharacters"][0] == ".");
    client.open(MIM);
    client.replace(MIM, "is_heavy(s, 50.0))) = 0;", "(* 𝄞 *) s.");
    let mut params = client.document(MIM);
    params["position"] = client.position(MIM, "*) s.$0");
    params["context"] = json!({"triggerKind": 2, "triggerCharacter": "."});
    let list = client.request("textDocument/completion", params.clone());
    assert_eq!(labels(&list)[..2], ["id", "mass"]);
    let mass = item(&list, "mass");
    assert_eq!((&mass["kind"], &mass["detail"]), (&json!(5), &json!("OPTIONAL REAL")));
    assert_eq!(mass["labelDetails"]["description"], "part");
    assert_eq!(mass["textEdit"]["range"]["start"], params["position"]);
}

#[test]
fn an_accepted_name_brings_its_import() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MIM);
    client.replace(MIM, "  spares :", "  model : lab;\n  spares :");
    let list = client.at("completion", MIM, "model : lab$0");
    accept(&mut client, MIM, item(&list, "label"));
    assert!(client.text(MIM).contains("USE FROM parts_schema (label);"));
    assert!(client.text(MIM).contains("model : label;"));
    client.await_findings(&[]);
}

#[test]
fn documentation_comes_on_request() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let list = client.at("completion", MIM, "SET OF pa$0rt");
    let part = item(&list, "part");
    assert_eq!(part["documentation"], Value::Null);
    let resolved = client.request("completionItem/resolve", part.clone());
    assert_eq!(resolved["textEdit"], part["textEdit"]);
    assert_eq!(resolved["documentation"]["kind"], "markdown");
    assert!(resolved["documentation"]["value"].as_str().unwrap().contains("is known by its"));

    let mut stale = part.clone();
    stale["data"]["offset"] = json!(1_000_000);
    assert_eq!(client.request("completionItem/resolve", stale.clone()), stale);
    let foreign = json!({"label": "x", "data": 7});
    assert_eq!(client.request("completionItem/resolve", foreign.clone()), foreign);
}

#[test]
fn snippets_go_only_to_a_client_that_takes_them() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let list = client.at("completion", MIM, "END_TYPE;\n$0\n");
    assert_eq!(item(&list, "ENTITY")["insertTextFormat"], 2);
    assert!(labels(&list).contains(&"ENTITY … SUBTYPE OF"));

    let mut plain = Client::with(workspace.root(), json!({"capabilities": {}}));
    let list = plain.at("completion", MIM, "END_TYPE;\n$0\n");
    assert_eq!(item(&list, "ENTITY")["textEdit"]["newText"], "ENTITY");
    assert!(!labels(&list).contains(&"ENTITY … SUBTYPE OF"));
    let list = plain.at("completion", MIM, "= $00;");
    assert_eq!(item(&list, "is_heavy")["textEdit"]["newText"], "is_heavy");
    for item in list["items"].as_array().unwrap() {
        assert!(item["insertTextFormat"].is_null() && item["labelDetails"].is_null(), "{item}");
        assert!(item["kind"].as_u64().unwrap() <= 18, "{item}");
    }
}

#[test]
fn a_reference_path_is_offered_its_valid_steps() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MAPPING);
    client.replace(MAPPING, "&lt;= part\n", "&lt;= \n");
    let list = client.at("completion", MAPPING, "&lt;= $0\n");
    assert_eq!(labels(&list), ["part"]);
    accept(&mut client, MAPPING, item(&list, "part"));
    assert_eq!(client.text(MAPPING), workspace.read(MAPPING));
}

#[test]
fn what_a_published_module_says_could_have_been_completed() {
    let Some(shared) = shared() else { return };
    let mut client = Client::start(&shared.join("corpus/ap239-modules"));
    for name in ["modules/multi_linguism/mim.exp", "modules/date_time_assignment/module.xml"] {
        let (text, mut count) = (client.text(name), 0);
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        for word in words.filter(|word| word.len() > 2) {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            let mut params = client.document(name);
            params["position"] = position_of(&text, start + 2);
            let found = client.request("textDocument/definition", params.clone());
            let declared = &found[0]["targetSelectionRange"]["start"];
            if declared.is_null() || *declared == position_of(&text, start) {
                continue;
            }
            let list = client.request("textDocument/completion", params);
            let mut parts = labels(&list).into_iter().flat_map(|it| it.split(['.', '[']));
            assert!(parts.any(|it| it.eq_ignore_ascii_case(word)), "{word} at {start} in {name}");
            count += 1;
        }
        assert!(count >= 10, "only {count} names in {name}");
    }
}

/// An editor takes the first item on Enter, unless that would change nothing.
#[test]
fn enter_leaves_the_words_that_end_published_lines_alone() {
    let Some(shared) = shared() else { return };
    let mut client = Client::start(&shared.join("corpus/ap239-modules"));
    let (mut count, mut changed) = (0, Vec::new());
    for name in [
        "modules/multi_linguism/mim.exp",
        "modules/multi_linguism/module.xml",
        "modules/date_time_assignment/module.xml",
    ] {
        let text = client.text(name);
        for line in text.lines().map(str::trim_end) {
            let word = line.rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
            let Some(word) = word.filter(|word| !word.is_empty()) else { continue };
            let mut params = client.document(name);
            params["position"] =
                position_of(&text, line.as_ptr().addr() - text.as_ptr().addr() + line.len());
            let list = client.request("textDocument/completion", params);
            let first = list["items"][0]["textEdit"]["newText"].as_str();
            count += usize::from(first.is_some());
            if let Some(first) = first.filter(|first| !first.eq_ignore_ascii_case(word)) {
                changed.push(format!("{name}: {line} gives {first}"));
            }
        }
    }
    assert_eq!(changed, [""; 0]);
    assert!(count >= 20, "only {count} lines end with a list");
}
