//! The lowered form of a mapping, and the map back to its text.

mod entry;
mod notation;
mod source;

pub use self::entry::{
    Element, ElementName, EntryId, EntryKind, Extension, Mapping, MappingEntry, MappingRow,
    RefPath, Subject,
};
pub use self::notation::{
    Comparison, Group, Index, Literal, Notation, NotationId, Step, StepId, Term,
};
pub use self::source::{EntrySyntax, MappingSource, NotationSource, StepSource};
