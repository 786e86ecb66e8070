//! What the schemas declare and the mapping leaves out.

use super::support::MappingContext;
use crate::diagnostics::list_checks;

list_checks! {
    MappingContext<'_>:
    missing_entry,
    unmapped_item,
    unused_entity,
}
