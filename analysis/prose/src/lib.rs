//! What authors write about schemas, in tagged remarks and in STEPmod's XML files.
//!
//! Both notations are read into one tree of [`Piece`]s. It holds text and never markup, so whoever
//! shows it decides how to escape it. What is not understood stays as text.

pub mod asciidoc;
mod described;
mod piece;
pub mod stepmod;
mod subject;

pub use described::{Descriptions, Stray, described_in_xml, description_file};
pub use piece::{Mark, Piece, Prose, plain_text};
pub use subject::{Aspect, Subject, home, owner_of};
