//! Text to lossless trees: EXPRESS schemas, reference paths and mapping files.
//!
//! Nothing here knows about other files. Parsing never fails: it yields a tree that prints back
//! to the input, and a list of errors.

pub mod express;

pub use rowan::{TextRange, TextSize};
pub mod mapping;
pub mod path;
