//! The commands that run a schema on exchange files.

pub(super) mod eval;
mod findings;
pub(super) mod schemas;
pub(super) mod test;
pub(super) mod validate;
