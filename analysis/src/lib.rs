//! What schemas and mappings mean, as salsa queries. No I/O and no protocol types.
//!
//! The layers, each of which uses only those before it: `input`, `items`, `resolve`, `types`,
//! `symbol`, `diagnostics`, `check`, `mapping`, `index`, `longform`, `host`.

mod check;
mod diagnostics;
pub mod diagram;
#[cfg(test)]
mod fixture;
mod host;
mod index;
mod input;
mod items;
mod longform;
pub mod mapping;
mod name;
mod resolve;
mod symbol;
mod types;

pub use check::{Local, LocalKind};
pub use diagnostics::{Code, Diagnostic, Edit, Fix, Related, Severity, import_fix};
pub use host::{Change, Database, Statistics};
pub use index::{Description, references};
pub use input::{File, FileKind, Options, Origin};
pub use items::{Interface, InterfaceItem, Item, ItemKind, Schema};
pub use longform::{LongForm, LongFormOptions, long_form};
pub use name::{Ident, Name};
pub use resolve::{Lookup, Route, closest, is_derived, schemas_named};
pub use salsa::{CancellationToken, Cancelled, Database as Db};
pub use symbol::{Location, Occurrence, Role, Symbol};
pub use types::{
    Aggregate, AggregateKind, Algorithm, Attribute, AttributeKind, AttributeSignature, Bound,
    BuiltIn, Constructed, Domain, Entity, Member, Parameter, Simple, Ty, Underlying,
};
