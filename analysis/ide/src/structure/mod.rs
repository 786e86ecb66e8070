//! Features that need the shape of a file and no name resolution.

mod folding;
mod outline;
mod search;
mod selection;
#[cfg(test)]
mod tests;

pub use folding::{FoldKind, folds};
pub use outline::{Outline, outline};
pub use search::{Match, search};
pub use selection::selections;
