//! What schemas and mappings mean, as salsa queries. No I/O and no protocol types.
//!
//! The layers, each of which uses only those before it: `input`, `items`, `resolve`, `types`,
//! `symbol`, `body`, `infer`, `remarks`, `mapping`, `index`. Nothing here puts a fault into words.

pub mod body;
pub mod database;
mod draft;
pub mod fixture;
mod index;
pub mod infer;
pub mod input;
pub mod items;
mod known;
pub mod mapping;
mod name;
pub mod remarks;
pub mod resolve;
pub mod symbol;
pub mod types;

pub use body::LocalKind;
pub use database::Change;
pub use index::{Description, Local, references};
pub use input::{File, FileKind, Options, Origin};
pub use items::{Interface, InterfaceItem, Item, ItemKind, Layer, Schema};
pub use name::{Ident, Name};
pub use resolve::{Lookup, Route, closest, is_derived, schemas_named};
pub use salsa::{CancellationToken, Cancelled, Database as Db};
pub use symbol::{Location, Occurrence, Role, Symbol};
pub use types::{
    Aggregate, AggregateKind, Algorithm, Attribute, AttributeKind, AttributeSignature, Bound,
    BuiltIn, Constructed, Domain, Entity, Member, Parameter, Simple, Ty, Underlying,
};
