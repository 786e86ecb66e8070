//! A client may send values that this version of the protocol does not know, and lsp-types would
//! refuse the whole message for one. So what the server does not read is taken out first.

use lsp_types::Url;
use serde_json::{Value, json};

pub(super) fn mend(method: &str, params: &mut Value) {
    if !params.is_object() {
        return;
    }
    remove(params, "", &["workDoneToken", "partialResultToken"]);
    match method {
        "initialize" => {
            remove(params, "", &["trace", "clientInfo", "locale", "processId"]);
            // `Features` reads them as they came.
            params["capabilities"] = json!({"experimental": params["capabilities"].take()});
            if !is_uri(&params["rootUri"]) {
                params["rootUri"] = Value::Null;
            }
            keep_those_with_uri(params, "/workspaceFolders");
        }
        "workspace/didChangeWorkspaceFolders" => {
            keep_those_with_uri(params, "/event/added");
            keep_those_with_uri(params, "/event/removed");
        }
        "workspace/didChangeWatchedFiles" => keep_those_with_uri(params, "/changes"),
        "workspace/didChangeConfiguration" => {
            *params = json!({"settings": params["settings"].take()})
        }
        "textDocument/signatureHelp" => remove(params, "", &["context"]),
        "textDocument/codeAction" => {
            params["context"] = json!({"diagnostics": [], "only": params["context"].get("only")});
        }
        "textDocument/formatting" | "textDocument/rangeFormatting" => {
            params["options"] = json!({"tabSize": 2, "insertSpaces": true});
        }
        "completionItem/resolve" => remove(params, "", &["documentation"]),
        _ => remove(params, "/item", &["tags"]),
    }
}

fn remove(params: &mut Value, pointer: &str, keys: &[&str]) {
    if let Some(Value::Object(fields)) = params.pointer_mut(pointer) {
        fields.retain(|key, _| !keys.contains(&key.as_str()));
    }
}

fn is_uri(value: &Value) -> bool {
    value.as_str().is_some_and(|text| Url::parse(text).is_ok())
}

fn keep_those_with_uri(params: &mut Value, pointer: &str) {
    if let Some(Value::Array(items)) = params.pointer_mut(pointer) {
        items.retain(|item| is_uri(&item["uri"]));
    }
}
