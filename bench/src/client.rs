//! A language client that knows no more of the protocol than the measurements need.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, ensure};
use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Client {
    server: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    last_id: u64,
}

impl Client {
    /// Returns once the server has loaded `root`.
    pub(crate) fn start(binary: &Path, root: &Path) -> anyhow::Result<Client> {
        let mut command = Command::new(binary);
        command.args(["serve", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn()?;
        let input = server.stdin.take().context("no standard input")?;
        let mut output = BufReader::new(server.stdout.take().context("no standard output")?);
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        let mut client = Client { server, input, messages, last_id: 0 };
        let capabilities = json!({
            "textDocument": {
                "publishDiagnostics": {"versionSupport": true},
                "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
            },
            "experimental": {"statusNotification": true},
        });
        let folders = json!([{"uri": uri(root)?, "name": "benchmark"}]);
        let params = json!({"workspaceFolders": folders, "capabilities": capabilities});
        client.request("initialize", params)?;
        client.notify("initialized", json!({}))?;
        client.wait_for("the workspace to load", |message| {
            message["method"] == "express-lsp/status" && message["params"]["state"] == "ready"
        })?;
        Ok(client)
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) -> anyhow::Result<()> {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}))
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> anyhow::Result<Value> {
        self.last_id += 1;
        let id = self.last_id;
        self.send(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}))?;
        let mut response = self.wait_for(method, |message| message["id"] == id)?;
        ensure!(response["error"].is_null(), "{method}: {}", response["error"]);
        Ok(response["result"].take())
    }

    /// Drops the messages before the wanted one.
    pub(crate) fn wait_for(
        &mut self,
        what: &str,
        wanted: impl Fn(&Value) -> bool,
    ) -> anyhow::Result<Value> {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let message = self.messages.recv_timeout(deadline - Instant::now());
            let message = message.with_context(|| format!("waiting for {what}"))?;
            if !message["method"].is_null() && !message["id"].is_null() {
                self.send(&json!({"jsonrpc": "2.0", "id": message["id"], "result": null}))?;
            } else if wanted(&message) {
                return Ok(message);
            }
        }
    }

    /// Returns once the server has stopped using the processor, for longer than any of its pauses.
    pub(crate) fn settle(&self) -> anyhow::Result<()> {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let before = self.processor_time()?;
            thread::sleep(Duration::from_millis(1200));
            if self.processor_time()? == before {
                return Ok(());
            }
            ensure!(Instant::now() < deadline, "the server never comes to rest");
        }
    }

    /// User and system time of all its threads so far.
    pub(crate) fn processor_time(&self) -> anyhow::Result<Duration> {
        /// Linux counts in hundredths of a second here, whatever the kernel's own tick.
        const TICK: Duration = Duration::from_millis(10);
        let stat = self.read_proc("stat")?;
        let after_name = stat.rsplit(')').next().unwrap_or_default();
        after_name.split_whitespace().skip(11).take(2).map(|it| Ok(TICK * it.parse::<u32>()?)).sum()
    }

    pub(crate) fn resident_megabytes(&self) -> anyhow::Result<f64> {
        let status = self.read_proc("status")?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        let kibibytes = line.and_then(|line| line.split_whitespace().next()).context("no VmRSS")?;
        Ok(kibibytes.parse::<f64>()? * 1024.0 / 1e6)
    }

    fn read_proc(&self, file: &str) -> anyhow::Result<String> {
        let path = format!("/proc/{}/{file}", self.server.id());
        fs::read_to_string(&path).context(path)
    }

    fn send(&mut self, message: &Value) -> anyhow::Result<()> {
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.write_all(frame.as_bytes()).context("the server has gone")
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

pub(crate) fn uri(path: &Path) -> anyhow::Result<String> {
    let url = url::Url::from_file_path(path.canonicalize()?);
    Ok(url.map_err(|()| anyhow!("{} has no URI", path.display()))?.into())
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut length: Option<usize> = None;
    for line in output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        length = length.or_else(|| line.strip_prefix("Content-Length:")?.trim().parse().ok());
    }
    let mut body = vec![0; length?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
