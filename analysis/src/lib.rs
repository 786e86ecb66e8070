//! The database of schemas and mappings, and the names that are released.
//!
//! The crates beneath this one are internal. Only what is named here is promised to stay.

mod host;

pub use express_checks::{
    Code, Diagnostic, Edit, Fix, RatedDiagnostic, Related, Safety, Severity, import_fix,
};
pub use express_export::{LongForm, LongFormOptions, long_form};
pub use express_hir::{
    Aggregate, AggregateKind, Algorithm, Attribute, AttributeKind, AttributeSignature, Bound,
    BuiltIn, CancellationToken, Cancelled, Change, Constructed, Db, Description, Domain, Entity,
    File, FileKind, Ident, Interface, InterfaceItem, Item, ItemKind, Local, LocalKind, Location,
    Lookup, Member, Name, Occurrence, Options, Origin, Parameter, Role, Route, Schema, Simple,
    Symbol, Ty, Underlying, closest, is_derived, references, schemas_named,
};

pub use self::host::{Database, Statistics};

/// EXPRESS-G.
pub mod diagram {
    pub use express_export::diagram::{Diagram, Error, Level, Link, Options, draw};
}

/// The mapping specifications of modules.
pub mod mapping {
    pub use express_checks::{PathEnds, UncheckedEnd, path_ends};
    pub use express_hir::mapping::{
        Completion, CompletionKind, Completions, Entry, Module, Token, TokenKind, Variant,
        completions, entries, entries_for, entries_onto, entry_at, mapping_of, module_of, table,
        tokens,
    };
}
