//! What the protocol lets a client send, and what it obliges the server to send.

use serde_json::{Value, json};

use super::client::Client;
use super::fixtures::{BASE, MIM, USER, full_capabilities, library};
use crate::support::Workspace;

#[test]
fn unknown_values_are_tolerated() {
    let workspace = library();
    let mut capabilities = full_capabilities();
    let text = &mut capabilities["textDocument"];
    text["foldingRange"] = json!({"foldingRangeKind": {"valueSet": ["custom"]}});
    text["hover"]["contentFormat"] = json!(["html", "markdown"]);
    capabilities["workspace"]["workspaceEdit"]["failureHandling"] = json!("later");
    let overrides = json!({"capabilities": capabilities, "trace": "compact"});
    let mut client = Client::with(workspace.root(), overrides);
    assert_eq!(client.at("hover", MIM, "$0is_heavy(s")["contents"]["kind"], "markdown");

    let html = json!({"kind": "html", "value": ""});
    let mut params = client.place(MIM, "is_heavy($0s");
    let active = json!({"signatures": [{"label": "f", "documentation": html}]});
    params["context"] =
        json!({"triggerKind": 9, "isRetrigger": true, "activeSignatureHelp": active});
    assert_eq!(client.request("textDocument/signatureHelp", params.clone())["activeParameter"], 0);

    params["range"] = json!({"start": params["position"], "end": params["position"]});
    let foreign =
        json!({"range": params["range"], "message": "", "codeDescription": {"href": "?"}});
    params["context"] = json!({"diagnostics": [foreign]});
    assert_eq!(client.request("textDocument/codeAction", params.clone()), json!([]));
    params["options"] = json!({"tabSize": 2, "insertSpaces": true, "rulers": [80], "ratio": 0.5});
    assert!(client.request("textDocument/formatting", params).is_array());
    let item = json!({"label": "a", "documentation": html});
    assert_eq!(client.request("completionItem/resolve", item)["label"], "a");
}

#[test]
fn settings_are_registered_for_and_null_means_the_defaults() {
    let workspace = Workspace::new(&[("user.exp", USER)]);
    let mut capabilities = full_capabilities();
    capabilities["workspace"]["didChangeConfiguration"] = json!({"dynamicRegistration": true});
    let options = json!({"severity": {"unresolved-schema": "off"}});
    let overrides = json!({"capabilities": capabilities, "initializationOptions": options});
    let mut client = Client::with(workspace.root(), overrides);
    client.await_state("ready");
    client.until("a registration", |it| !it.received("client/registerCapability").is_empty());
    let method = "workspace/didChangeConfiguration";
    assert_eq!(
        client.received("client/registerCapability")[0]["registrations"][0]["method"],
        method
    );
    assert!(client.findings().is_empty());
    client.notify(method, json!({"settings": Value::Null}));
    client.await_findings(&["user.exp: unresolved-schema"]);
}

#[test]
fn a_setting_of_the_wrong_type_is_explained_and_can_be_mended() {
    let workspace = Workspace::new(&[("in/user.exp", USER), ("lib/base.exp", BASE)]);
    let options = json!({"initializationOptions": {"libraries": "../lib"}});
    let mut client = Client::with(&workspace.path("in"), options);
    client.await_state("error");
    let expected = "setting express-lsp.libraries: expected a list of paths";
    assert_eq!(client.received("window/showMessage")[0]["message"], expected);
    let settings = json!({"express-lsp": {"libraries": ["${workspaceFolder}/../lib"]}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    client.await_findings(&[]);
    client.await_state("ready");
}

#[test]
#[cfg(unix)]
fn a_uri_holds_only_what_rfc_3986_allows() {
    let workspace = Workspace::new(&[("[a|b] ^%/base.exp", BASE), ("user.exp", USER)]);
    let mut client = Client::start(workspace.root());
    let found = client.at("definition", "user.exp", "$0thing");
    let uri = found[0]["targetUri"].as_str().unwrap();
    assert!(uri.ends_with("/%5Ba%7Cb%5D%20%5E%25/base.exp"), "{uri}");
}
