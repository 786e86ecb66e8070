//! From a name to the places that have to do with it.

mod definition;
mod hierarchy;
mod implementations;
mod lenses;
mod references;
#[cfg(test)]
mod tests;

pub(crate) use definition::{Jump, declaration, definition, type_definition};
pub(crate) use hierarchy::{Call, Entry, Hierarchy};
pub(crate) use implementations::implementations;
pub(crate) use lenses::lenses;
pub(crate) use references::{highlights, references};
