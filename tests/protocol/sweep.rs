//! Every request, at random places in real files under random edits. None may fail, and each range
//! in an answer must exist.

use std::path::{Path, PathBuf};

use fastrand::Rng;
use serde_json::{Value, json};

use super::client::{Client, position_of};
use super::edits::{random_edit, random_offset, seeds};
use super::understand::patched;
use crate::support::{Workspace, repository, shared};

const REFUSED: i64 = -32803;
const CONTENT_MODIFIED: i64 = -32801;

/// Each takes what it needs from one set of parameters.
const METHODS: &[&str] = &[
    "codeAction",
    "codeLens",
    "completion",
    "declaration",
    "definition",
    "diagnostic",
    "documentHighlight",
    "documentSymbol",
    "foldingRange",
    "formatting",
    "hover",
    "implementation",
    "inlayHint",
    "prepareCallHierarchy",
    "prepareRename",
    "prepareTypeHierarchy",
    "rangeFormatting",
    "references",
    "rename",
    "selectionRange",
    "semanticTokens/range",
    "signatureHelp",
    "typeDefinition",
];

struct Sweep {
    client: Client,
    rng: Rng,
    /// Says how to repeat a failure.
    label: String,
    requests: usize,
    /// The methods that have given something other than nothing.
    answered: std::collections::BTreeSet<String>,
}

impl Sweep {
    fn file(&mut self, name: &str, rounds: usize) {
        // The test client knows no lone CR.
        let text = self.client.text(name).replace("\r\n", "\n").replace('\r', "\n");
        self.client.open_with(name, &text);
        let mut tokens = self.client.about("semanticTokens/full", name);
        for _ in 0..rounds {
            let mut offset = random_offset(&mut self.rng, &self.client.text(name));
            // Half the time the cursor is where the user has just typed.
            if self.rng.bool() {
                offset = self.edit(name);
            }
            self.ask_everything(name, offset);
            tokens = self.check_tokens(name, &tokens);
        }
        self.client.close(name);
    }

    fn edit(&mut self, name: &str) -> usize {
        let (range, new) = random_edit(&mut self.rng, &self.client.text(name));
        self.client.splice(name, range.clone(), &new);
        range.start + new.len()
    }

    fn ask_everything(&mut self, name: &str, offset: usize) {
        let (text, uri) = (self.client.text(name), self.client.uri(name));
        let position = position_of(&text, offset);
        let other = position_of(&text, random_offset(&mut self.rng, &text));
        let params = json!({
            "textDocument": {"uri": uri}, "position": position, "positions": [position, other],
            "range": {"start": position, "end": other}, "newName": "swept",
            "options": {"tabSize": 2, "insertSpaces": true},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false},
        });
        let mut pending: Vec<(String, Value)> =
            METHODS.iter().map(|it| (format!("textDocument/{it}"), params.clone())).collect();
        pending.push((
            "workspace/symbol".into(),
            json!({"query": text[offset..].chars().take(6).collect::<String>()}),
        ));
        if self.rng.u8(..8) == 0 {
            for command in
                self.client.capabilities["executeCommandProvider"]["commands"].as_array().unwrap()
            {
                let params =
                    json!({"command": command, "arguments": [{"uri": uri, "position": position}]});
                pending.push(("workspace/executeCommand".into(), params));
            }
        }
        let widths: Vec<usize> = text.split('\n').map(|it| it.encode_utf16().count()).collect();
        let is_interrupted = self.rng.u8(..6) == 0;
        while !pending.is_empty() {
            let asked = std::mem::take(&mut pending);
            let ids: Vec<u64> =
                asked.iter().map(|(it, params)| self.client.post(it, params.clone())).collect();
            if is_interrupted {
                self.edit(name);
            }
            for _ in &ids {
                let response = self.client.next_response();
                let (method, _) = &asked[ids.iter().position(|id| response["id"] == *id).unwrap()];
                let context = format!("{}: {method} in {name} at {position}", self.label);
                self.requests += 1;
                match response["error"]["code"].as_i64() {
                    None | Some(REFUSED) => {}
                    Some(CONTENT_MODIFIED) if is_interrupted => {}
                    Some(_) => panic!("{context}: {response}"),
                }
                let result = &response["result"];
                if !is_interrupted {
                    check_places(result, &uri, &widths, &context);
                }
                if !result.is_null() && *result != json!([]) {
                    self.answered.insert(method.clone());
                }
                pending.extend(follow_ups(method, result));
            }
        }
    }

    fn check_tokens(&mut self, name: &str, previous: &Value) -> Value {
        let mut params = self.client.document(name);
        params["previousResultId"] = previous["resultId"].clone();
        let delta = self.client.request("textDocument/semanticTokens/full/delta", params);
        let tokens = self.client.about("semanticTokens/full", name);
        assert!(patched(previous, &delta) == tokens["data"], "{}: tokens of {name}", self.label);
        tokens
    }
}

/// The requests that carry part of an answer back.
fn follow_ups(method: &str, result: &Value) -> Vec<(String, Value)> {
    let (item, methods) = match method.trim_start_matches("textDocument/") {
        "prepareCallHierarchy" => {
            (&result[0], ["callHierarchy/incomingCalls", "callHierarchy/outgoingCalls"])
        }
        "prepareTypeHierarchy" => {
            (&result[0], ["typeHierarchy/supertypes", "typeHierarchy/subtypes"])
        }
        "completion" => {
            let first = result.get("items").unwrap_or(result).get(0);
            return Vec::from_iter(first.map(|it| ("completionItem/resolve".into(), it.clone())));
        }
        _ => return Vec::new(),
    };
    methods
        .iter()
        .filter(|_| !item.is_null())
        .map(|&it| (it.into(), json!({"item": item})))
        .collect()
}

/// Fails on an internal error, or on a position that the document at `uri` does not have.
fn check_places(value: &Value, uri: &str, widths: &[usize], context: &str) {
    let owners = ["/uri", "/targetUri", "/textDocument/uri", "/from/uri"];
    let is_elsewhere = owners.iter().filter_map(|it| value.pointer(it)).any(|it| it != uri);
    assert_ne!(value["code"], "internal-error", "{context}: {value}");
    match value {
        Value::Array(items) => items.iter().for_each(|it| check_places(it, uri, widths, context)),
        // Outgoing calls have ranges in a file that they do not name.
        Value::Object(fields) if is_elsewhere || fields.contains_key("to") => {}
        Value::Object(fields) => {
            let place = |it: &Value| {
                Some((it["line"].as_u64()? as usize, it["character"].as_u64()? as usize))
            };
            if let Some((line, column)) = place(value) {
                assert!(
                    widths.get(line).is_some_and(|&width| column <= width),
                    "{context}: {value}"
                );
            }
            assert!(place(&value["start"]) <= place(&value["end"]), "{context}: {value}");
            fields.values().for_each(|it| check_places(it, uri, widths, context));
        }
        _ => {}
    }
}

fn sweep(root: &Path, libraries: &[PathBuf], seed: u64, files: usize, rounds: usize) -> Sweep {
    let client = Client::with(root, json!({"initializationOptions": {"libraries": libraries}}));
    let label = format!("{}, seed {seed}", root.display());
    let mut sweep =
        Sweep { client, rng: Rng::with_seed(seed), label, requests: 0, answered: [].into() };
    let paths = ignore::WalkBuilder::new(root).parents(false).sort_by_file_path(Ord::cmp).build();
    let names = paths.map(|it| {
        it.unwrap().path().strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/")
    });
    let (schemas, mut mappings): (Vec<String>, Vec<String>) =
        names.partition(|it| it.ends_with(".exp"));
    mappings.retain(|it| it.ends_with("module.xml") || it.ends_with("mapping.yaml"));
    for turn in 0..files {
        let pool = if turn % 3 == 1 && !mappings.is_empty() { &mappings } else { &schemas };
        let name = sweep.rng.choice(pool).unwrap();
        sweep.file(name, rounds);
    }
    let Sweep { client, label, requests, .. } = &sweep;
    let faults = client.findings().into_iter().filter(|it| it.ends_with("internal-error"));
    assert_eq!(Vec::from_iter(faults), [""; 0], "{label}");
    let mut messages = client.received("window/showMessage");
    messages.retain(|it| !it["message"].as_str().unwrap().contains("was not formatted"));
    assert_eq!(messages, [&Value::Null; 0], "{label}");
    println!("{label}: {requests} requests");
    sweep
}

#[test]
fn no_request_fails_in_the_examples() {
    let root = repository().join("examples");
    let answered = (0..seeds(3)).flat_map(|seed| sweep(&root, &[], seed, 12, 12).answered);
    let answered: Vec<String> = answered.collect();
    let silent = METHODS.iter().filter(|it| !answered.contains(&format!("textDocument/{it}")));
    assert_eq!(Vec::from_iter(silent), [&""; 0], "the sweep has not exercised these");
}

#[test]
fn no_request_fails_in_the_corpus() {
    let Some(corpus) = shared().map(|it| it.join("corpus")) else { return };
    let library = [corpus.join("ap239-modules")];
    for seed in 0..seeds(1) {
        sweep(&corpus.join("ap239-modules"), &[], seed, 6, 6);
        sweep(&corpus.join("ap210-modules"), &[], seed, 3, 4);
        sweep(&corpus.join("ap210-mapping"), &[], seed, 2, 2);
        sweep(&corpus.join("annotated"), &[], seed, 2, 4);
        sweep(&corpus.join("published-modules"), &library, seed, 3, 6);
        sweep(&corpus.join("yaml-mappings"), &library, seed, 3, 6);
        let long_forms = ["ap203_aim_lf.exp", "ifc4.exp", "ap239_mim_lf.exp", "ap242_mim_lf.exp"];
        let name = long_forms[seed as usize % long_forms.len()];
        let alone = Workspace::new(&[]);
        alone.write(name, std::fs::read(corpus.join("long-forms").join(name)).unwrap());
        sweep(alone.root(), &[], seed, 1, 4);
    }
}
