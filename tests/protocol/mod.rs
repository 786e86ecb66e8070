//! The language server, driven over standard input and output as an editor drives it.

mod bursts;
mod change;
mod client;
mod commands;
mod completion;
mod diagnostics;
mod disk;
mod edits;
mod equivalence;
// Only a debug build can be asked to panic.
#[cfg(debug_assertions)]
mod faults;
mod fixtures;
mod formatting;
mod lifecycle;
#[cfg(unix)]
mod links;
mod navigate;
mod paths;
mod renaming;
mod samples;
mod structure;
mod sweep;
mod tolerance;
mod understand;
mod wire;
mod workspace;
