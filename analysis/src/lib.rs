//! The database of schemas and mappings, and the names that are released.
//!
//! The crates beneath this one are internal. Only what is named here is promised to stay.

pub use express_export::{LongForm, LongFormOptions, long_form};
pub use express_hir::{
    Aggregate, AggregateKind, Algorithm, Attribute, AttributeKind, AttributeSignature, Bound,
    BuiltIn, CancellationToken, Cancelled, Change, Code, Constructed, Database, Db, Description,
    Diagnostic, Domain, Edit, Entity, File, FileKind, Fix, Ident, Interface, InterfaceItem, Item,
    ItemKind, Local, LocalKind, Location, Lookup, Member, Name, Occurrence, Options, Origin,
    Parameter, RatedDiagnostic, Related, Role, Route, Safety, Schema, Severity, Simple, Statistics,
    Symbol, Ty, Underlying, closest, import_fix, is_derived, references, schemas_named,
};

/// EXPRESS-G.
pub mod diagram {
    pub use express_export::diagram::{Diagram, Error, Level, Link, Options, draw};
}

/// The mapping specifications of modules.
pub mod mapping {
    pub use express_hir::mapping::{
        Completion, CompletionKind, Completions, Entry, Module, Token, TokenKind, Variant,
        completions, entries, entries_for, entries_onto, entry_at, mapping_of, module_of, table,
        tokens,
    };
    pub use express_hir::{PathEnds, UncheckedEnd, path_ends};
}
