//! An editor in miniature. Files are named by their path in the workspace, and places by a piece
//! of text with `$0` in it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::Url;
use serde_json::{Value, json};

use super::fixtures::full_capabilities;
use super::wire::Wire;

pub(super) struct Client {
    pub(super) wire: Wire,
    root: PathBuf,
    last_id: u64,
    /// The server's.
    pub(super) capabilities: Value,
    /// The answer to `workspace/configuration`.
    pub(super) settings: Value,
    /// Answers `client/registerCapability` with an error.
    pub(super) refuses_registrations: bool,
    /// The server's requests and notifications, but for diagnostics.
    pub(super) log: Vec<Value>,
    /// The parameters of the last `publishDiagnostics` for each file.
    pub(super) published: BTreeMap<String, Value>,
    /// The version and text of each open document.
    pub(super) documents: BTreeMap<String, (i64, String)>,
}

impl Client {
    /// With every capability and `root` as its folder, once the workspace has been checked.
    pub(super) fn start(root: &Path) -> Client {
        let mut client = Client::with(root, json!({}));
        client.await_state("ready");
        client
    }

    /// `overrides` replace fields of the usual `initialize` parameters.
    pub(super) fn with(root: &Path, overrides: Value) -> Client {
        Client::over(Wire::start(), root, overrides)
    }

    pub(super) fn over(wire: Wire, root: &Path, overrides: Value) -> Client {
        let mut client = Client {
            wire,
            root: root.to_owned(),
            last_id: 0,
            capabilities: Value::Null,
            settings: Value::Null,
            refuses_registrations: false,
            log: Vec::new(),
            published: BTreeMap::new(),
            documents: BTreeMap::new(),
        };
        let mut params =
            json!({"capabilities": full_capabilities(), "workspaceFolders": [client.folder("")]});
        params.as_object_mut().unwrap().extend(overrides.as_object().unwrap().clone());
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub(super) fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.to_owned();
        }
        Url::from_file_path(self.root.join(name)).unwrap().into()
    }

    pub(super) fn name(&self, uri: &Value) -> String {
        let uri = uri.as_str().unwrap_or_else(|| panic!("{uri} is no URI"));
        let path = Url::parse(uri).unwrap().to_file_path().unwrap_or_else(|()| uri.into());
        path.strip_prefix(&self.root).unwrap_or(&path).to_str().unwrap().replace('\\', "/")
    }

    pub(super) fn folder(&self, name: &str) -> Value {
        json!({"uri": self.uri(name), "name": name})
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.wire.send([json!({"method": method, "params": params})]);
    }

    /// Returns the id, without waiting for the response.
    pub(super) fn post(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.wire.send([json!({"id": self.last_id, "method": method, "params": params})]);
        self.last_id
    }

    pub(super) fn next_response(&mut self) -> Value {
        loop {
            if let Some(response) = self.pump("a response") {
                return response;
            }
        }
    }

    pub(super) fn try_request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.post(method, params);
        let mut response = self.next_response();
        assert_eq!(response["id"], id);
        response.get_mut("result").map(Value::take).ok_or_else(|| response["error"].take())
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap_or_else(|error| panic!("{method}: {error}"))
    }

    /// A `textDocument/` request about a whole file.
    pub(super) fn about(&mut self, method: &str, name: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.document(name))
    }

    pub(super) fn document(&self, name: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}})
    }

    pub(super) fn position(&self, name: &str, marked: &str) -> Value {
        let text = self.text(name);
        let found = text.find(&marked.replace("$0", "")).unwrap_or_else(|| panic!("no {marked}"));
        position_of(&text, found + marked.find("$0").expect("a cursor"))
    }

    /// The parameters of a request about a place.
    pub(super) fn place(&self, name: &str, marked: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}, "position": self.position(name, marked)})
    }

    /// A `textDocument/` request about a place.
    pub(super) fn at(&mut self, method: &str, name: &str, marked: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.place(name, marked))
    }

    /// `file:line text` for each location or link, with lines counted from 1.
    pub(super) fn places(&self, found: &Value) -> Vec<String> {
        let show = |it: &Value| {
            let name = self.name(it.get("targetUri").unwrap_or(&it["uri"]));
            let ranges = ["targetSelectionRange", "selectionRange", "range"];
            let range = ranges.iter().find_map(|key| it.get(key)).unwrap();
            let line = range["start"]["line"].as_u64().unwrap() + 1;
            format!("{name}:{line} {}", self.slice(&name, range))
        };
        found.as_array().unwrap_or_else(|| panic!("{found} is no list")).iter().map(show).collect()
    }

    /// Handles one message, and returns it if it is a response.
    fn pump(&mut self, awaited: &str) -> Option<Value> {
        let Some(mut message) = self.wire.receive() else {
            panic!("no sign of {awaited}; diagnostics: {:#?}", self.findings());
        };
        let Some(method) = message["method"].as_str() else { return Some(message) };
        if method == "textDocument/publishDiagnostics" {
            self.published.insert(self.name(&message["params"]["uri"]), message["params"].take());
            return None;
        }
        if let Some(id) = message.get("id") {
            let is_configuration = method == "workspace/configuration";
            let result = if is_configuration { json!([self.settings]) } else { Value::Null };
            self.wire.send([match method {
                "client/registerCapability" if self.refuses_registrations => {
                    json!({"id": id, "error": {"code": -32601, "message": "no"}})
                }
                _ => json!({"id": id, "result": result}),
            }]);
        }
        self.log.push(message);
        None
    }

    pub(super) fn until(&mut self, awaited: &str, is_so: impl Fn(&Client) -> bool) {
        while !is_so(self) {
            assert_eq!(self.pump(awaited), None, "an unexpected response");
        }
    }

    /// The parameters of the messages with this method.
    pub(super) fn received(&self, method: &str) -> Vec<&Value> {
        self.log.iter().filter(|it| it["method"] == method).map(|it| &it["params"]).collect()
    }

    pub(super) fn status(&self) -> &Value {
        self.received("express-lsp/status").pop().unwrap_or(&Value::Null)
    }

    pub(super) fn await_state(&mut self, state: &str) {
        self.until(state, |client| client.status()["state"] == state);
    }

    pub(super) fn diagnostics(&self, name: &str) -> &[Value] {
        self.published.get(name).map_or(&[], |params| params["diagnostics"].as_array().unwrap())
    }

    /// `file: code` for all that an editor would now show.
    pub(super) fn findings(&self) -> Vec<String> {
        let of = |name| self.diagnostics(name).iter().map(move |it| (name, it["code"].as_str()));
        let all = self.published.keys().map(String::as_str).flat_map(of);
        all.map(|(name, code)| format!("{name}: {}", code.unwrap_or("-"))).collect()
    }

    /// Whether the last version of each open document has had its diagnostics.
    pub(super) fn is_current(&self) -> bool {
        self.documents.iter().all(|(name, (version, _))| {
            self.published.get(name).is_some_and(|params| params["version"] == *version)
        })
    }

    pub(super) fn await_findings(&mut self, expected: &[&str]) {
        self.until(&format!("{expected:?}"), |it| it.is_current() && it.findings() == expected);
    }

    pub(super) fn text(&self, name: &str) -> String {
        let on_disk =
            || String::from_utf8_lossy(&std::fs::read(self.root.join(name)).unwrap()).into();
        self.documents.get(name).map_or_else(on_disk, |(_, text)| text.clone())
    }

    pub(super) fn open(&mut self, name: &str) {
        self.open_with(name, &self.text(name));
    }

    pub(super) fn open_with(&mut self, name: &str, text: &str) {
        let languages = [("xml", "xml"), ("yaml", "yaml"), ("stp", "step")];
        let language =
            languages.iter().find(|it| name.ends_with(it.0)).map_or("express", |it| it.1);
        let item =
            json!({"uri": self.uri(name), "languageId": language, "version": 1, "text": text});
        self.documents.insert(name.to_owned(), (1, text.to_owned()));
        self.published.entry(name.to_owned()).and_modify(|params| params["version"] = Value::Null);
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub(super) fn close(&mut self, name: &str) {
        self.documents.remove(name);
        self.notify("textDocument/didClose", self.document(name));
    }

    /// Types `new` over the first `old`.
    pub(super) fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.text(name).find(old).unwrap_or_else(|| panic!("no {old} in {name}"));
        self.splice(name, start..start + old.len(), new);
    }

    pub(super) fn splice(&mut self, name: &str, bytes: std::ops::Range<usize>, new: &str) {
        let text = &mut self.documents.get_mut(name).unwrap().1;
        let range =
            json!({"start": position_of(text, bytes.start), "end": position_of(text, bytes.end)});
        text.replace_range(bytes, new);
        self.change(name, json!([{"range": range, "text": new}]));
    }

    /// Sends changes without making them to the client's own copy.
    pub(super) fn change(&mut self, name: &str, changes: Value) {
        let uri = self.uri(name);
        let version = &mut self.documents.get_mut(name).unwrap().0;
        *version += 1;
        let params =
            json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    /// The text that a range covers.
    pub(super) fn slice(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[bytes_of(&text, range)].to_owned()
    }
}

/// In UTF-16, for text without a lone CR.
pub(super) fn position_of(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({"line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count()})
}

/// `None` if the text has no such place.
pub(super) fn offset_of(text: &str, position: &Value) -> Option<usize> {
    let (line, column) = (position["line"].as_u64()?, position["character"].as_u64()? as usize);
    let mut lines = text.split('\n');
    let start: usize = lines.by_ref().take(line as usize).map(|line| line.len() + 1).sum();
    let units: Vec<u16> = lines.next()?.encode_utf16().collect();
    Some(start + String::from_utf16(units.get(..column)?).ok()?.len())
}

pub(super) fn bytes_of(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |end: &str| offset_of(text, &range[end]).unwrap_or_else(|| panic!("no {range}"));
    offset("start")..offset("end")
}
