//! Exchange files, and the results of rules on them.

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::full_capabilities;
use crate::support::Workspace;

const SCHEMA: &str = "SCHEMA works;
ENTITY part;
  id : STRING;
END_ENTITY;
ENTITY pump
  SUBTYPE OF (part);
  flow : REAL;
  spare : OPTIONAL part;
WHERE
  wr1 : flow > 0;
END_ENTITY;
END_SCHEMA;
";

fn exchange(records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('WORKS'));\nENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

const RECORDS: &str = "#1=PUMP('é𝔸',2.,#2);\n#2=PUMP('b',-1.,$); /* expect: pump.wr1 */";
const BROKEN: &str = "a.stp: data-rule";

fn started(overrides: Value) -> (Workspace, Client) {
    let workspace = Workspace::new(&[("works.exp", SCHEMA), ("a.stp", &exchange(RECORDS))]);
    let mut client = Client::with(workspace.root(), overrides);
    client.await_state("ready");
    (workspace, client)
}

#[test]
fn findings_follow_the_file_and_its_schema() {
    let (workspace, mut client) = started(json!({}));
    assert!(client.findings().is_empty(), "a closed exchange file is not validated");
    client.open("a.stp");
    client.await_findings(&[BROKEN]);
    let found = client.diagnostics("a.stp")[0].clone();
    assert_eq!(client.slice("a.stp", &found["range"]), "#2");
    assert!(found["message"].to_string().contains("-1"), "it says why: {found}");
    let rule = json!([found["relatedInformation"][0]["location"]]);
    assert!(client.places(&rule)[0].starts_with("works.exp:10"));

    client.replace("a.stp", "-1.", "'x'");
    client.await_findings(&["a.stp: data-type"]);
    client.replace("a.stp", "'x'", "1.");
    client.await_findings(&[]);
    workspace.write("works.exp", SCHEMA.replace("> 0", "> 1"));
    client.await_findings(&[BROKEN]);
    client.open("works.exp");
    client.replace("works.exp", "> 1", "> 5");
    client.await_findings(&[BROKEN, BROKEN]);
    client.close("a.stp");
    client.await_findings(&[]);
}

#[test]
fn a_client_may_pull_the_findings() {
    let mut capabilities = full_capabilities();
    capabilities["textDocument"]["diagnostic"] = json!({});
    let (_workspace, mut client) = started(json!({"capabilities": capabilities}));
    client.open("a.stp");
    assert_eq!(client.about("diagnostic", "a.stp")["items"][0]["code"], "data-rule");
    client.replace("a.stp", "-1.", "1.");
    assert_eq!(client.about("diagnostic", "a.stp")["items"], json!([]));
    assert!(client.findings().is_empty());
}

#[test]
fn instances_and_names_lead_somewhere() {
    let (_workspace, mut client) = started(json!({}));
    client.open("a.stp");
    let mut jump = |method: &str, marked: &str| {
        let found = client.at(method, "a.stp", marked);
        client.places(&found)
    };
    assert_eq!(jump("definition", ",#$02)"), ["a.stp:9 #2"]);
    assert_eq!(jump("typeDefinition", ",#$02)"), ["works.exp:5 pump"]);
    assert_eq!(jump("definition", "PU$0MP"), ["works.exp:5 pump"]);
    assert_eq!(jump("definition", "'$0b'"), ["works.exp:3 id"]);
    let mut params = client.place("a.stp", "#$02=");
    params["context"] = json!({"includeDeclaration": false});
    let found = client.request("textDocument/references", params.clone());
    assert_eq!(client.places(&found), ["a.stp:8 #2"]);

    let hover = client.at("hover", "a.stp", ",#$02)");
    assert!(hover["contents"]["value"].to_string().contains("flow  = -1."), "{hover}");
    params["range"] =
        json!({"start": {"line": 7, "character": 0}, "end": {"line": 8, "character": 0}});
    let hints = client.request("textDocument/inlayHint", params);
    let labels: Vec<&Value> = hints.as_array().unwrap().iter().map(|it| &it["label"]).collect();
    assert_eq!(labels, ["id:", "flow:", "spare:"]);
    assert_eq!(hints[1]["position"], client.position("a.stp", "$02.,"));
}

#[test]
fn a_script_for_systemtap_is_left_alone() {
    let (_workspace, mut client) = started(json!({}));
    client.open_with("probe.stp", "probe begin { exit() } #1");
    client.await_findings(&[]);
    assert_eq!(client.at("hover", "probe.stp", "#$01"), Value::Null);
}

#[test]
fn a_file_in_no_project_gets_its_schema_from_the_settings() {
    let workspace = Workspace::new(&[("lib/works.exp", SCHEMA), ("a.stp", &exchange(RECORDS))]);
    let mut client = Client::with(workspace.root(), json!({"workspaceFolders": []}));
    client.open("a.stp");
    client.await_findings(&["a.stp: -"]);
    assert!(client.diagnostics("a.stp")[0]["message"].to_string().to_lowercase().contains("works"));
    let settings = json!({"libraries": [workspace.path("lib")]});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    client.await_findings(&[BROKEN]);
}

#[test]
fn a_lens_on_a_rule_follows_the_samples() {
    let (workspace, mut client) = started(json!({}));
    let await_lens = |client: &mut Client, title: &str| loop {
        client.log.clear();
        let lenses = client.about("codeLens", "works.exp");
        let mut lenses = lenses.as_array().unwrap().iter();
        if let Some(lens) = lenses.find(|it| it["command"]["title"] == title) {
            break lens.clone();
        }
        client.until(title, |it| !it.received("workspace/codeLens/refresh").is_empty());
    };
    let lens = await_lens(&mut client, "1 met, 1 broken in 1 sample");
    assert_eq!(lens["range"]["start"], client.position("works.exp", "$0wr1"));
    assert_eq!(client.places(&lens["command"]["arguments"][2]), ["a.stp:9 #2"]);
    workspace.write("no_sample.stp", exchange("#1=PUMP('a',1.,$);"));
    workspace.write("more/b.stp", exchange(RECORDS));
    await_lens(&mut client, "2 met, 2 broken in 2 samples");
    client.open("works.exp");
    client.replace("works.exp", "> 0", "> -5");
    await_lens(&mut client, "4 met in 2 samples");
    workspace.write("express-lsp.toml", "exclude = ['more']");
    await_lens(&mut client, "2 met in 1 sample");
}

#[test]
fn a_flood_of_findings_is_cut_and_says_so() {
    let records: String = (1..=1200).map(|n| format!("#{n}=PUMP('a',0.,$);\n")).collect();
    let (_workspace, mut client) = started(json!({}));
    client.open_with("a.stp", &exchange(&records));
    client.until("the findings", Client::is_current);
    let last = client.diagnostics("a.stp").last().unwrap();
    assert!(last["message"].as_str().unwrap().starts_with("200 more findings"), "{last}");
}
