//! The language server, driven over standard input and output as an editor drives it.

mod client;
mod commands;
mod diagnostics;
mod edits;
mod equivalence;
mod fixtures;
mod formatting;
mod lifecycle;
mod structure;
mod wire;
mod workspace;
