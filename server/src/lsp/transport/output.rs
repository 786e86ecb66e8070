//! Standard output, written without a trip to another thread.

use std::io::{self, Write};
use std::pin::Pin;
use std::task::{Context, Poll};

use tokio::io::AsyncWrite;

use super::Lifetime;

/// Blocking is harmless: input is read on a thread of its own, so a client that is itself blocked
/// in a write always gets to read again. A failed write means that the client is gone.
pub(super) struct Output(pub(super) Lifetime);

/// It cannot land inside another message, since [`Output`] takes all that it is given at once. If
/// the client is gone, the end of its input ends the server.
pub(in crate::lsp) fn write_message(body: &[u8]) {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    let _ = write(&[header.as_bytes(), body].concat());
}

fn write(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

impl AsyncWrite for Output {
    fn poll_write(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        if write(bytes).is_err() {
            self.0.exit();
        }
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
