//! Features that need the shape of a file and no name resolution.

mod folding;
mod outline;
mod search;
mod selection;
#[cfg(test)]
mod tests;

pub(crate) use folding::{FoldKind, folds};
pub(crate) use outline::{Outline, outline};
pub(crate) use search::{Match, search};
pub(crate) use selection::selections;
