//! The language server: the one place that knows the protocol.
//!
//! `transport` carries messages and `backend` receives them. Whatever changes state goes, in the
//! order it came, to the `session` thread, which owns the documents and the databases. Requests
//! and checks run on other threads over a `snapshot`, and an edit cancels them. `handlers` turn
//! what `crate::ide` finds into protocol types. Exchange files go to `samples` instead.

mod backend;
mod capabilities;
mod documents;
mod features;
mod handlers;
mod lines;
mod links;
mod outbox;
mod requests;
mod samples;
mod session;
mod settings;
mod snapshot;
mod transport;
mod uri;
mod worker;

use std::process::ExitCode;

use tower_lsp::LspService;

/// Serves one client on standard input and output, until it says `exit` or goes away.
pub(crate) fn serve(client_process: Option<u32>) -> ExitCode {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(crate::STACK_SIZE)
        .build();
    let runtime = match runtime {
        Ok(runtime) => runtime,
        Err(error) => return crate::cli::fail(&anyhow::anyhow!("cannot start threads: {error}")),
    };
    let (service, socket) = LspService::new(backend::Backend::new);
    let status = runtime.block_on(transport::run(service, socket, client_process));
    // Nobody is left to read what the running checks find.
    runtime.shutdown_background();
    ExitCode::from(status)
}
