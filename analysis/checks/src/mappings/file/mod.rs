//! The file as a whole.

use super::support::MappingContext;
use crate::diagnostics::list_checks;

list_checks! {
    MappingContext<'_>:
    malformed,
    unknown_field,
    without_schema,
}
