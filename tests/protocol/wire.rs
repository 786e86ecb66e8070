//! The server as a process, and its messages as JSON.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::command_in;

/// Only a failing test waits this long.
pub(super) const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Wire {
    process: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
}

impl Wire {
    pub(super) fn start() -> Wire {
        Wire::with(&[])
    }

    pub(super) fn with(environment: &[(&str, &str)]) -> Wire {
        Wire::with_arguments(environment, &[])
    }

    pub(super) fn with_arguments(environment: &[(&str, &str)], arguments: &[&str]) -> Wire {
        let mut command = command_in(&std::env::temp_dir());
        command.envs(environment.iter().copied());
        command
            .args(["serve", "--stdio"])
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).is_ok_and(|read| read > 0) {
                let length = header.strip_prefix("Content-Length: ").expect("a header");
                let mut body = vec![0; length.trim().parse::<usize>().unwrap() + "\r\n".len()];
                if output.read_exact(&mut body).is_ok() {
                    let _ = sender.send(serde_json::from_slice(&body).unwrap());
                }
                header.clear();
            }
        });
        Wire { input: process.stdin.take(), process, messages }
    }

    pub(super) fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(super) fn frame(body: &[u8]) -> Vec<u8> {
        [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
    }

    /// In one write, so that the server has them all before it can answer the first.
    pub(super) fn send(&mut self, messages: impl IntoIterator<Item = Value>) {
        let frames = messages.into_iter().flat_map(|mut message| {
            message["jsonrpc"] = "2.0".into();
            Wire::frame(message.to_string().as_bytes())
        });
        self.write(&frames.collect::<Vec<u8>>());
    }

    /// `None` if the server has ended or stays silent.
    pub(super) fn receive(&self) -> Option<Value> {
        self.messages.recv_timeout(PATIENCE).ok()
    }

    pub(super) fn close_input(&mut self) {
        self.input = None;
    }

    pub(super) fn exit_status(&mut self) -> i32 {
        let start = Instant::now();
        while self.process.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < PATIENCE, "the server is still running");
            thread::sleep(Duration::from_millis(10));
        }
        self.process.wait().unwrap().code().expect("the server was killed")
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
