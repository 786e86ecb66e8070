//! Typing in an open file, and asking about it, over the protocol.

use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use crate::client::{Client, uri};
use crate::generate;
use crate::samples::Samples;

const BETWEEN_KEYS: Duration = Duration::from_millis(30);
const HUMAN_PACE: Duration = Duration::from_millis(100);

/// The end of the last text, each searched for after the one before, in any case.
pub(crate) type Site = &'static [&'static str];

/// Both are in AP242 and in `product_definition_schema`. Typing at either breaks a name, so every
/// edit must change the diagnostics, and a stale answer cannot pass for a quick one.
pub(crate) const RULE_BODY: Site = &["entity product_definition", "get_name_value", "wr1", "self"];
pub(crate) const ATTRIBUTE_NAME: Site = &["entity product_definition_formation;", "of_product"];

/// Typing here changes no diagnostic.
pub(crate) const REMARK: Site = &["(*"];

pub(crate) struct Editor {
    client: Client,
    uri: String,
    lower_case_text: String,
    version: u64,
    /// How many characters the last edit typed, for the next to take away.
    typed: usize,
    diagnostics_at_rest: usize,
}

impl Editor {
    pub(crate) fn open(binary: &Path, root: &Path, file: &Path) -> anyhow::Result<Editor> {
        let text = generate::read(file)?;
        let mut editor = Editor {
            client: Client::start(binary, root)?,
            uri: uri(file)?,
            lower_case_text: text.to_ascii_lowercase(),
            version: 1,
            typed: 0,
            diagnostics_at_rest: 0,
        };
        let document =
            json!({"uri": editor.uri, "languageId": "express", "version": 1, "text": text});
        editor.client.notify("textDocument/didOpen", json!({"textDocument": document}))?;
        editor.diagnostics_at_rest = editor.await_diagnostics(|_| true)?;
        editor.client.settle()?;
        Ok(editor)
    }

    /// Milliseconds from each edit to the diagnostics of its version.
    pub(crate) fn time_edits(&mut self, site: Site, count: usize) -> anyhow::Result<Samples> {
        let position = self.position(site)?;
        let mut samples = Samples::default();
        for _ in 0..count.next_multiple_of(2) {
            thread::sleep(BETWEEN_KEYS);
            let start = Instant::now();
            self.edit_and_wait(position)?;
            samples.push_milliseconds_since(start);
        }
        self.client.settle()?;
        Ok(samples)
    }

    /// Milliseconds of processor time for each key, with all the work that follows the last.
    pub(crate) fn processor_time_per_key(
        &mut self,
        site: Site,
        count: usize,
    ) -> anyhow::Result<f64> {
        let (position, count) = (self.position(site)?, count.next_multiple_of(2));
        let before = self.client.processor_time()?;
        for _ in 0..count {
            let next = Instant::now() + HUMAN_PACE;
            self.edit(position)?;
            self.await_diagnostics(|_| true)?;
            thread::sleep(next - Instant::now());
        }
        self.client.settle()?;
        Ok((self.client.processor_time()? - before).as_secs_f64() * 1000.0 / count as f64)
    }

    /// Milliseconds to each answer. With a `recheck` time, each request follows an edit of an
    /// attribute's name, after a delay from nothing up to that time.
    pub(crate) fn time_requests(
        &mut self,
        method: &str,
        site: Site,
        count: usize,
        recheck: Option<Duration>,
    ) -> anyhow::Result<Samples> {
        let (line, character) = self.position(site)?;
        let edited = self.position(ATTRIBUTE_NAME)?;
        let position = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": self.uri}, "position": position});
        let mut samples = Samples::default();
        for round in 0..count.next_multiple_of(2) {
            if let Some(recheck) = recheck {
                self.edit(edited)?;
                thread::sleep(recheck * (round % 10) as u32 / 10);
            }
            let start = Instant::now();
            let answer = self.client.request(&format!("textDocument/{method}"), params.clone())?;
            samples.push_milliseconds_since(start);
            let content = answer.get("items").unwrap_or(&answer);
            ensure!(!content.is_null() && *content != json!([]), "{method} has no answer");
        }
        self.client.settle()?;
        Ok(samples)
    }

    /// Adds the milliseconds to the answer, which must have an edit for each of `uses`.
    pub(crate) fn time_rename(
        &mut self,
        site: Site,
        uses: usize,
        samples: &mut Samples,
    ) -> anyhow::Result<()> {
        let (line, character) = self.position(site)?;
        let position = json!({"line": line, "character": character});
        let params =
            json!({"textDocument": {"uri": self.uri}, "position": position, "newName": "other"});
        let start = Instant::now();
        let answer = self.client.request("textDocument/rename", params)?;
        samples.push_milliseconds_since(start);
        let edits = answer["changes"][&self.uri].as_array().map_or(0, Vec::len);
        ensure!(edits > uses, "{edits} edits for {uses} uses");
        Ok(())
    }

    /// Resident memory, at rest, after `count` more edits, in turn in a body and in a name.
    pub(crate) fn megabytes_after(&mut self, count: usize) -> anyhow::Result<f64> {
        let positions = [self.position(RULE_BODY)?, self.position(ATTRIBUTE_NAME)?];
        for round in 0..count.next_multiple_of(2) {
            self.edit_and_wait(positions[round / 2 % 2])?;
        }
        self.client.settle()?;
        self.client.resident_megabytes()
    }

    fn edit_and_wait(&mut self, position: (usize, usize)) -> anyhow::Result<()> {
        self.edit(position)?;
        let (is_broken, at_rest) = (self.typed > 0, self.diagnostics_at_rest);
        self.await_diagnostics(|count| (count != at_rest) == is_broken).map(drop)
    }

    /// In turn makes a name that was never seen before, and restores the old one.
    fn edit(&mut self, (line, character): (usize, usize)) -> anyhow::Result<()> {
        self.version += 1;
        let text = if self.typed == 0 { format!("x{}", self.version) } else { String::new() };
        let at = |character: usize| json!({"line": line, "character": character});
        let range = json!({"start": at(character), "end": at(character + self.typed)});
        self.typed = text.len();
        let document = json!({"uri": self.uri, "version": self.version});
        let changes = json!([{"range": range, "text": text}]);
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.client.notify("textDocument/didChange", params)
    }

    fn await_diagnostics(&mut self, expected: impl Fn(usize) -> bool) -> anyhow::Result<usize> {
        let count =
            |message: &Value| message["params"]["diagnostics"].as_array().map_or(0, Vec::len);
        let message = self.client.wait_for("diagnostics", |message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == self.uri
                && message["params"]["version"] == self.version
                && expected(count(message))
        })?;
        Ok(count(&message))
    }

    fn position(&self, site: Site) -> anyhow::Result<(usize, usize)> {
        let mut end = 0;
        for text in site {
            let found = self.lower_case_text[end..].find(text);
            end += found.with_context(|| format!("`{text}` is not in {}", self.uri))? + text.len();
        }
        let before = &self.lower_case_text[..end];
        let line = before.rsplit('\n').next().unwrap_or_default();
        Ok((before.matches('\n').count(), line.encode_utf16().count()))
    }
}
