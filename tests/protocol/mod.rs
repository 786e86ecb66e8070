//! The language server, driven over standard input and output as an editor drives it.

mod change;
mod client;
mod commands;
mod completion;
mod diagnostics;
mod edits;
mod equivalence;
// Only a debug build can be asked to panic.
#[cfg(debug_assertions)]
mod faults;
mod fixtures;
mod formatting;
mod lifecycle;
mod navigate;
mod structure;
mod sweep;
mod understand;
mod wire;
mod workspace;
