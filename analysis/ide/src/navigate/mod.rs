//! From a name to the places that have to do with it.

mod definition;
mod hierarchy;
mod implementations;
mod lenses;
mod references;
#[cfg(test)]
mod tests;

pub use definition::{Jump, declaration, definition, type_definition};
pub use hierarchy::{Call, Entry, Hierarchy};
pub use implementations::implementations;
pub use lenses::lenses;
pub use references::{highlights, references};
