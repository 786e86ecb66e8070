//! Reads the client's messages and frames them afresh, because tower-lsp stops reading at the
//! first one that is malformed, and does not stop at `exit`.

use std::io::{self, BufRead, Read};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use serde::Deserialize;
use serde_json::{Value, json};
use tokio::io::{AsyncRead, ReadBuf};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// Stands in for a malformed message. Its parameters are the error to answer with.
pub(super) const MALFORMED: &str = "$/express-lsp/malformed";

/// Room for a file at the size limit, with its escapes.
const LARGEST_MESSAGE: u64 = 256 << 20;
const LONGEST_HEADER: u64 = 4096;

/// Well-formed messages only.
pub(super) struct Input {
    frames: UnboundedReceiver<Vec<u8>>,
    frame: Vec<u8>,
    taken: usize,
}

pub(super) fn channel() -> (UnboundedSender<Vec<u8>>, Input) {
    let (sender, frames) = unbounded_channel();
    (sender, Input { frames, frame: Vec::new(), taken: 0 })
}

impl AsyncRead for Input {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        if self.taken == self.frame.len() {
            self.frame = ready!(self.frames.poll_recv(context)).unwrap_or_default();
            self.taken = 0;
        }
        let count = buffer.remaining().min(self.frame.len() - self.taken);
        buffer.put_slice(&self.frame[self.taken..][..count]);
        self.taken += count;
        Poll::Ready(Ok(()))
    }
}

/// Returns at `exit` or at the end of the input.
pub(super) fn forward(mut source: impl BufRead, frames: UnboundedSender<Vec<u8>>) {
    while let Some(body) = read_body(&mut source) {
        let Some(body) = well_formed(&body) else { return };
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        if frames.send(frame.into_bytes()).is_err() {
            return;
        }
    }
}

/// Skips anything before the next `Content-Length`, such as the rest of a miscounted message.
fn read_body(source: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length: Option<u64> = None;
    let length = loop {
        let mut line = Vec::new();
        source.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => {
                length = value.trim().parse().ok().filter(|&length| length <= LARGEST_MESSAGE);
            }
            (None, Some(length)) if line.trim().is_empty() => break length,
            (None, _) => {}
        }
    };
    let mut body = Vec::new();
    let read = source.take(length).read_to_end(&mut body).ok()?;
    (read as u64 == length).then_some(body)
}

/// The message to pass on, or `None` for `exit`.
fn well_formed(body: &[u8]) -> Option<String> {
    // Editors send what a buffer holds, valid or not, and a lost edit would garble all later ones.
    let mut text = String::from_utf8_lossy(body).into_owned();
    let parsed = serde_json::from_str::<Value>(&text).or_else(|_| {
        text = without_lone_surrogates(&text);
        serde_json::from_str(&text)
    });
    let refuse = |id: Id, error: Error| {
        tracing::warn!("malformed message: {}", error.message);
        Some(json!({"jsonrpc": "2.0", "id": id, "method": MALFORMED, "params": error}).to_string())
    };
    let Ok(message) = parsed else { return refuse(Id::Null, Error::parse_error()) };
    if message["method"] == "exit" {
        return None;
    }
    let is_valid = match message.get("method") {
        Some(_) => Request::deserialize(&message).is_ok(),
        None => message.is_object() && Response::deserialize(&message).is_ok(),
    };
    if is_valid {
        return Some(text);
    }
    refuse(Id::deserialize(&message["id"]).unwrap_or_default(), Error::invalid_request())
}

/// Replaces each `\uD800`-like escape that lacks its other half by U+FFFD, which is as wide.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut result = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(backslash) = rest.find('\\') {
        result.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let (length, replacement) = match unit(rest) {
            Some(0xD800..0xDC00) if matches!(unit(&rest[6..]), Some(0xDC00..0xE000)) => (12, None),
            Some(0xD800..0xE000) => (6, Some("\\uFFFD")),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        result.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    result + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let mended = without_lone_surrogates(r#""\ud835\udd38 \ud835 \udd38 \\ud835 \u00e9""#);
        assert_eq!(mended, r#""\ud835\udd38 \uFFFD \uFFFD \\ud835 \u00e9""#);
    }

    #[test]
    fn reading_resumes_after_a_miscounted_message() {
        let stream = "Content-Length: 2\r\n\r\nabcdcontent-length:3\nContent-Type: x\n\nefg";
        let mut source = stream.as_bytes();
        assert_eq!(read_body(&mut source).unwrap(), b"ab");
        assert_eq!(read_body(&mut source).unwrap(), b"efg");
        assert_eq!(read_body(&mut source), None);
    }
}
