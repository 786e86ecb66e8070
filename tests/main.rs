//! End-to-end tests: the real binary, driven as users drive it.

mod protocol;
#[allow(dead_code)]
mod support;
mod tree_sitter;
