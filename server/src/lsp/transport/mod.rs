//! tower-lsp on standard input and output, mended where it departs from the protocol.

mod input;
mod output;
mod service;
mod tolerance;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{fs, process, thread};

use tower_lsp::{ClientSocket, LanguageServer, LspService, Server};

pub(super) use self::output::write_message;

/// With any limit, an answer or a cancellation could wait behind the requests that fill it.
const CONCURRENT_MESSAGES: usize = usize::MAX;

/// How long the answers to earlier requests may take once the client has said `exit`.
const LAST_ANSWERS: Duration = Duration::from_secs(2);

const CLIENT_POLL: Duration = Duration::from_secs(1);

/// Whether the client has asked for `shutdown`, which decides the exit status.
#[derive(Clone, Default)]
struct Lifetime(Arc<AtomicBool>);

impl Lifetime {
    fn shut_down(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    fn status(&self) -> u8 {
        u8::from(!self.0.load(Ordering::Relaxed))
    }

    fn exit(&self) -> ! {
        process::exit(self.status().into())
    }

    /// Input ends when a client dies, unless a child of it has inherited the pipe.
    fn end_with_process(&self, id: u64) {
        let is_alive = move || {
            let stat = fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
            stat.rsplit_once(") ").is_some_and(|(_, state)| !state.starts_with('Z'))
        };
        // Not every system has /proc, and from a container the client cannot be seen.
        if is_alive() {
            let lifetime = self.clone();
            thread::spawn(move || {
                while is_alive() {
                    thread::sleep(CLIENT_POLL);
                }
                lifetime.exit()
            });
        }
    }
}

/// Returns the exit status.
pub(super) async fn run(
    service: LspService<impl LanguageServer>,
    socket: ClientSocket,
    client_process: Option<u32>,
) -> u8 {
    let lifetime = Lifetime::default();
    client_process.into_iter().for_each(|id| lifetime.end_with_process(id.into()));
    let (messages, input) = input::channel();
    thread::spawn({
        let lifetime = lifetime.clone();
        move || {
            input::forward(std::io::stdin().lock(), messages);
            thread::sleep(LAST_ANSWERS);
            lifetime.exit()
        }
    });
    Server::new(input, output::Output(lifetime.clone()), socket)
        .concurrency_level(CONCURRENT_MESSAGES)
        .serve(service::Mended { inner: service, lifetime: lifetime.clone() })
        .await;
    lifetime.status()
}
