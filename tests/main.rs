//! End-to-end tests: the real binary, driven as users drive it.

mod cli;
mod diagram;
mod format;
mod longform;
mod mappings;
mod protocol;
mod round_trip;
#[allow(dead_code)]
mod support;
mod tree_sitter;
