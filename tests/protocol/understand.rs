//! Hover, signature help, semantic tokens and inlay hints.

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::{ARM, MAPPING, MIM, library};

#[test]
fn hover_is_markdown_or_plain_text() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let hover = client.at("hover", MIM, "OF (pa$0rt)");
    assert_eq!(hover["contents"]["kind"], "markdown");
    assert_eq!(client.slice(MIM, &hover["range"]), "part");
    let text = hover["contents"]["value"].as_str().unwrap();
    for expected in [
        "```express\nENTITY part;\n  id : label;",
        "`USE FROM tag_mim` → `USE FROM parts_schema`",
        "A **part** is known by its `label`.",
    ] {
        assert!(text.contains(expected), "{text}");
    }

    let mut plain = Client::with(workspace.root(), json!({"capabilities": {}}));
    let contents = plain.at("hover", ARM, "$0id :")["contents"].take();
    assert_eq!(contents["kind"], "plaintext");
    assert!(
        contents["value"].as_str().unwrap().ends_with("Maps to part.id\n\npump <= part\npart.id")
    );
}

#[test]
fn signature_help_marks_parameters_as_the_client_can() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MIM);
    client.replace(MIM, "50.0))) = 0;", "");
    let help = client.at("signatureHelp", MIM, "is_heavy(s, $0");
    let signature = &help["signatures"][0];
    assert_eq!(signature["label"], "is_heavy(subject : part, limit : REAL) : LOGICAL");
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(signature["parameters"][1]["label"], json!([25, 37]));

    let mut plain = Client::with(workspace.root(), json!({"capabilities": {}}));
    let signature = plain.at("signatureHelp", MIM, "SIZEOF($0")["signatures"][0].take();
    assert_eq!(signature["parameters"][0]["label"], "v : AGGREGATE OF GENERIC");
    assert_eq!(signature["documentation"], "How many elements v has.");
}

#[test]
fn inlay_hints_stand_at_their_names() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    let mut params = client.document(MIM);
    params["range"] =
        json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
    let hints = client.request("textDocument/inlayHint", params);
    let found = hints
        .as_array()
        .unwrap()
        .iter()
        .map(|it| (it["label"].as_str().unwrap(), it["position"].clone()));
    let expected = [(": part", "(s$0 <*"), ("subject:", "($0s, 50"), ("limit:", "$050.0")];
    assert_eq!(
        Vec::from_iter(found),
        expected.map(|(label, at)| (label, client.position(MIM, at)))
    );
}

/// `text type` for each token.
fn decoded(client: &Client, name: &str, data: &Value) -> Vec<String> {
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let numbers: Vec<usize> = serde_json::from_value(data.clone()).unwrap();
    let (mut line, mut column) = (0, 0);
    let decode = |token: &[usize]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let [start, end] =
            [column, column + token[2]].map(|it| json!({"line": line, "character": it}));
        let text = client.slice(name, &json!({"start": start, "end": end}));
        format!("{text} {}", types[token[3]].as_str().unwrap())
    };
    numbers.chunks(5).map(decode).collect()
}

pub(super) fn patched(tokens: &Value, delta: &Value) -> Value {
    let mut data = tokens["data"].as_array().unwrap().clone();
    for edit in delta["edits"].as_array().unwrap().iter().rev() {
        let [start, count] =
            ["start", "deleteCount"].map(|key| edit[key].as_u64().unwrap() as usize);
        data.splice(start..start + count, edit["data"].as_array().unwrap().clone());
    }
    data.into()
}

#[test]
fn tokens_in_a_path_are_split_at_line_ends() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MAPPING);
    client.replace(MAPPING, "part.id</refpath>", "part.id = 'é𝔸\r\nb' -- why</refpath>");
    let mut params = client.document(MAPPING);
    let [start, end] = ["$0<refpath>", "</refpath>$0"].map(|it| client.position(MAPPING, it));
    params["range"] = json!({"start": start, "end": end});
    let tokens = client.request("textDocument/semanticTokens/range", params);
    let expected = [
        "pump class",
        "&lt;= operator",
        "part class",
        "part class",
        "id property",
        "= operator",
        "'é𝔸 string",
        "b' string",
        "-- why comment",
    ];
    assert_eq!(decoded(&client, MAPPING, &tokens["data"]), expected);
}

#[test]
fn after_an_edit_only_the_changed_tokens_are_sent() {
    let workspace = library();
    let mut client = Client::start(workspace.root());
    client.open(MIM);
    let before = client.about("semanticTokens/full", MIM);
    assert_eq!(
        decoded(&client, MIM, &before["data"])[..2],
        ["pump_mim namespace", "tag_mim namespace"]
    );
    client.replace(MIM, "WHERE", "  owner : tag;\nWHERE");
    let mut params = client.document(MIM);
    params["previousResultId"] = before["resultId"].clone();
    let delta = client.request("textDocument/semanticTokens/full/delta", params.clone());
    assert_eq!(delta["edits"][0]["data"].as_array().unwrap().len(), 2 * 5);

    // That id is no longer the last, so everything is sent.
    let after = client.request("textDocument/semanticTokens/full/delta", params);
    assert_eq!(patched(&before, &delta), after["data"]);
}
