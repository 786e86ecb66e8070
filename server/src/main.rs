//! The `express-lsp` binary: a language server and a command line over one analysis.

mod cli;
mod data;
mod lsp;
mod memory;
mod project;

use std::io::stderr;
use std::process::ExitCode;
use std::thread;

use express_ide as ide;
use tracing::level_filters::LevelFilter;

#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

/// Stack of every thread that analyses text. Only the pages in use cost memory.
pub(crate) const STACK_SIZE: usize = 64 << 20;

fn main() -> ExitCode {
    start_logging();
    let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn(cli::run);
    match worker {
        // The panic hook has already said what happened.
        Ok(worker) => worker.join().unwrap_or(ExitCode::from(cli::EXIT_FAILURE)),
        Err(error) => cli::fail(&anyhow::anyhow!("cannot start threads: {error}")),
    }
}

/// Standard output carries results or the protocol, so logs go to standard error.
fn start_logging() {
    let level = std::env::var("EXPRESS_LSP_LOG").ok().and_then(|level| level.parse().ok());
    tracing_subscriber::fmt()
        .with_writer(stderr)
        .log_internal_errors(false)
        .with_max_level(level.unwrap_or(LevelFilter::WARN))
        .with_target(false)
        .init();
}
