//! Headings that resolve, and do not go together.

use super::support::MappingContext;
use crate::diagnostics::list_checks;

list_checks! {
    MappingContext<'_>:
    wrong_module,
    missing_module,
    wrong_assertion,
    wrong_extension,
    duplicate_entry,
    unknown_case,
    empty_entry,
    empty_alternative,
}
