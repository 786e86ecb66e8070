//! From a name to the places that have to do with it.

mod definition;
mod focus;
mod hierarchy;
mod implementations;
mod lenses;
mod references;
#[cfg(test)]
mod tests;

pub use definition::{Jump, declaration, definition, type_definition};
pub use focus::named_type_at;
pub use hierarchy::{Call, Entry, Hierarchy};
pub use implementations::implementations;
pub use lenses::lenses;
pub use references::{highlights, references};
