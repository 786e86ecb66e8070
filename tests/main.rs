//! End-to-end tests: the real binary, driven as users drive it.

mod cases;
mod cli;
mod data;
mod diagram;
mod diff;
mod document;
mod format;
mod longform;
mod mappings;
mod paths;
mod protocol;
mod published_schemas;
mod round_trip;
#[allow(dead_code)]
mod support;
mod tree_sitter;
