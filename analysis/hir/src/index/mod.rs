//! From a place in any file to its symbol or its type, and back.
//!
//! Code, interface lists, strings, remark tags, links and mappings all come through here.

mod declaration;
mod descriptions;
mod interfaces;
mod occurrences;
#[cfg(test)]
mod tests;
mod types;

pub use self::descriptions::Description;
use self::occurrences::OpenAccess;
pub use self::occurrences::references;
pub use self::types::Local;
