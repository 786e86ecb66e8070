//! Types, and what declarations say about them.
//!
//! A signature is an item's summary: resolved, with no positions and no bodies. Everything else
//! here is derived from signatures, and other files depend on nothing else. Chains of supertypes
//! and extensions are walked in loops, never by one query calling itself, so cycles need no care.

mod attributes;
mod built_in;
mod compatibility;
mod constant;
mod display;
mod domain;
mod hierarchy;
mod inheritance;
mod interfaced;
mod lower;
mod offers;
mod signature;
mod specialisation;
mod ty;

pub use self::attributes::{Attribute, Member};
pub use self::built_in::BuiltIn;
pub use self::compatibility::{Fit, fit};
pub use self::constant::{Pieces, integer_value, string_pieces};
pub use self::domain::Domain;
pub use self::domain::Possible;
pub use self::hierarchy::{hierarchy_table, member_table, owners_of};
pub use self::inheritance::{MAX_CHAIN, Overlap};
pub use self::lower::lower_type;
pub use self::offers::{added_anywhere, offered};
pub use self::signature::signature_of;
pub use self::signature::{
    Algorithm, AttributeKind, AttributeSignature, Constructed, Entity, Parameter, Underlying,
};
pub use self::specialisation::specialises;
pub use self::ty::{Aggregate, AggregateKind, Bound, Simple, Ty};
