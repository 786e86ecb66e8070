//! Mapping specifications, lowered once.
//!
//! [`mapping`] gives a file's entries with every name resolved and no positions, and [`source_map`]
//! leads back to the text. [`trail`] says what following a path infers, and [`faults`] lists what
//! is wrong as values. Lowering looks at no other mapping. What a path needs of another comes from
//! `summary`, so typing in one file rechecks no other.

mod complete;
mod entries;
mod faults;
pub mod fixture;
mod follow;
mod form;
mod lower;
mod module;
mod named;
mod relation;
mod scope;
mod summary;
#[cfg(test)]
mod tests;
mod tokens;

pub use self::complete::{Completion, CompletionKind, Completions, Gap, PathGap, completions, gap};
pub use self::entries::{Entry, Variant, entries, entries_for, entries_onto, entry_at};
pub use self::faults::{FaultSite, HeadingPart, MappingFault, PlacedFault, StepPart, faults};
pub use self::follow::{
    Access, Attempt, Head, Move, MoveKind, Operand, Pending, Station, StationValue, StepFit, Trail,
    follow, trail,
};
pub use self::form::{
    Comparison, Element, ElementName, EntryId, EntryKind, EntrySyntax, Extension, Group, Index,
    Literal, Mapping, MappingEntry, MappingRow, MappingSource, Notation, NotationId,
    NotationSource, RefPath, Step, StepId, StepSource, Subject, Term,
};
pub use self::lower::{mapping, source_map};
pub use self::module::{
    Module, contents, is_module_named, mapping_files, mapping_of, mapping_onto, module_name,
    module_of, table,
};
pub use self::named::{is_needed_by_mapping, items_named, occurrences};
pub use self::scope::{Found, Scope, Side};
pub use self::summary::{Joint, cases_of, elements_of, home};
pub use self::tokens::{Token, TokenKind, tokens};
