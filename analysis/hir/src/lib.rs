//! What schemas and mappings mean, as salsa queries. No I/O and no protocol types.

#[path = "../../checks/src/check/mod.rs"]
mod check;
#[path = "../../checks/src/diagnostics/mod.rs"]
mod diagnostics;
pub mod fixture;
mod host;
mod index;
pub mod input;
pub mod items;
pub mod mapping;
#[path = "../../checks/src/mappings/mod.rs"]
mod mappings;
mod name;
pub mod resolve;
pub mod symbol;
pub mod types;

pub use check::{Local, LocalKind};
pub use diagnostics::{
    Code, Diagnostic, Edit, Fix, RatedDiagnostic, Related, Safety, Severity, import_fix,
};
pub use host::{Change, Database, Statistics};
pub use index::{Description, references};
pub use input::{File, FileKind, Options, Origin};
pub use items::{Interface, InterfaceItem, Item, ItemKind, Schema};
pub use mappings::{PathEnds, UncheckedEnd, path_ends};
pub use name::{Ident, Name};
pub use resolve::{Lookup, Route, closest, is_derived, schemas_named};
pub use salsa::{CancellationToken, Cancelled, Database as Db};
pub use symbol::{Location, Occurrence, Role, Symbol};
pub use types::{
    Aggregate, AggregateKind, Algorithm, Attribute, AttributeKind, AttributeSignature, Bound,
    BuiltIn, Constructed, Domain, Entity, Member, Parameter, Simple, Ty, Underlying,
};
