//! The command line: one file per subcommand, each with its arguments and a `run` function.

mod check;
mod data;
mod diagram;
mod diff;
mod doc;
mod explain;
mod fmt;
mod longform;
mod map;
mod path;
mod progress;
mod report;
mod subject;
mod targets;
mod terminal;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use clap::{Parser, Subcommand};

/// The command could not do its job. Clap uses the same status for a bad flag.
pub(crate) const EXIT_FAILURE: u8 = 2;

/// Language server and checker for EXPRESS (ISO 10303-11) schemas and STEP module mappings.
#[derive(Parser)]
#[command(name = "express-lsp", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check schemas and mappings
    Check(check::Args),
    /// Draw a schema in EXPRESS-G, as SVG
    Diagram(diagram::Args),
    /// Compare two editions: what changed, and whom it breaks
    Diff(diff::Args),
    /// Write the documents of modules, as HTML
    Doc(doc::Args),
    /// Evaluate an expression, on a schema and an exchange file if given
    Eval(data::eval::Args),
    /// Explain a diagnostic code, or list them all
    Explain(explain::Args),
    /// Format schemas
    Fmt(fmt::Args),
    /// Write the long form of a schema: one schema with all that it interfaces
    Longform(longform::Args),
    /// Run a module's mapping on an exchange file, and list the ARM objects in it
    Map(map::Args),
    /// Propose reference paths between two MIM entities
    Path(path::Args),
    /// Run the language server on standard input and output
    Serve {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// End when this process does
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process: Option<u32>,
    },
    /// Run the exchange files that say which errors they expect
    Test(data::test::Args),
    /// Validate ISO 10303-21 exchange files against their schema, rules included
    Validate(data::validate::Args),
}

pub(crate) fn run() -> ExitCode {
    let command = Cli::parse().command;
    let is_short = match &command {
        Command::Serve { .. } => false,
        Command::Validate(args) => !args.names_a_large_file(),
        _ => true,
    };
    if is_short {
        crate::memory::expect_short_run();
    }
    start_pool(&command).and_then(|()| run_command(command)).unwrap_or_else(|error| fail(&error))
}

fn start_pool(command: &Command) -> anyhow::Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_SIZE);
    // A command works in the pool itself, so that no stage has to wake a thread and wait for it.
    let is_server = matches!(command, Command::Serve { .. });
    let pool = if is_server { pool } else { pool.use_current_thread() };
    pool.build_global().context("cannot start threads")
}

fn run_command(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Check(args) => check::run(&args),
        Command::Diagram(args) => diagram::run(&args),
        Command::Diff(args) => diff::run(&args),
        Command::Doc(args) => doc::run(&args),
        Command::Eval(args) => data::eval::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Fmt(args) => fmt::run(&args),
        Command::Longform(args) => longform::run(&args),
        Command::Map(args) => map::run(&args),
        Command::Path(args) => path::run(&args),
        Command::Serve { stdio: _, client_process } => Ok(crate::lsp::serve(client_process)),
        Command::Test(args) => data::test::run(&args),
        Command::Validate(args) => data::validate::run(&args),
    }
}

/// Tells the user why the command could not do its job.
pub(crate) fn fail(error: &anyhow::Error) -> ExitCode {
    let message = format!("{error:#}");
    let lines: Vec<_> = message.lines().map(terminal::printable).collect();
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
    ExitCode::from(EXIT_FAILURE)
}
