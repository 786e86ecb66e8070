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
mod entities;
mod hierarchy;
mod inheritance;
mod interfaced;
mod lower;
mod offers;
mod owners;
mod signature;
mod specialisation;
mod supertype_expr;
mod topics;
mod ty;

pub use self::attributes::{Attribute, Member, Members};
pub use self::built_in::BuiltIn;
pub use self::compatibility::{Fit, Misfit, could_fit_by_extension, fit, misfit};
pub(crate) use self::constant::{Folded, folded_constant, integer_operation};
pub use self::domain::Domain;
pub use self::domain::Possible;
pub use self::entities::Entities;
pub use self::hierarchy::hierarchy_table;
pub(crate) use self::inheritance::Lineage;
pub use self::inheritance::{MAX_CHAIN, Overlap};
pub(crate) use self::lower::lower_in;
pub use self::offers::{Offers, added_anywhere, offered};
pub use self::owners::{entities_with, enumerations_with, owner_table};
pub(crate) use self::signature::Signature;
pub use self::signature::signature_of;
pub use self::signature::{
    Algorithm, AttributeKind, AttributeRef, AttributeSignature, Constraint, Constructed, Entity,
    Parameter, Underlying, UniqueRule,
};
pub use self::specialisation::{Widening, specialises};
pub use self::supertype_expr::SupertypeExpr;
pub use self::topics::{Topic, rule_topics};
pub use self::ty::{Aggregate, AggregateKind, Bound, Simple, Ty};
