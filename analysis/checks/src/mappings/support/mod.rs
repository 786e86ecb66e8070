//! What the checks of mappings share.

#[macro_use]
mod examples;

mod context;
pub(super) mod facts;
#[cfg(test)]
pub(super) mod fixture;
pub(super) mod intended;
#[cfg(test)]
mod limits;
#[cfg(test)]
mod notation_tests;
pub(super) mod shape;
mod wording;

pub(super) use self::context::{MappingContext, PathInEntry};
pub(super) use self::wording::listed;
