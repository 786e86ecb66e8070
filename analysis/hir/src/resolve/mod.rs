//! Which item a name means in a schema.
//!
//! No schema gets a table of the thousands of names that it sees. Instead there is one table of
//! who binds each name (`bindings`), and for each schema the set of schemas whose names flow into
//! it (`reach`). A lookup filters the first by the second.

mod bindings;
mod clashes;
mod lookup;
mod neighbours;
mod reach;
mod route;
mod schema_set;
mod schemas;
mod suggest;

pub(crate) use self::bindings::BindingTable;
pub use self::bindings::binding_table;
pub use self::lookup::Lookup;
pub(crate) use self::lookup::Scope;
pub use self::lookup::{declarations_named, schemas_using};
pub use self::neighbours::{enumeration_items_like, names_like};
pub(crate) use self::reach::{Reach, viewpoint};
pub use self::reach::{import_rings, reach_of};
pub use self::route::Route;
pub use self::schemas::{is_derived, schemas_named};
pub use self::schemas::{schema_names, source_of};
pub use self::suggest::closest;
