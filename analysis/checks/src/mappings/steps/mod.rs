//! The notation of a path, and each step on its own.

mod attempts;

use super::support::MappingContext;
use crate::diagnostics::list_checks;

list_checks! {
    MappingContext<'_>:
    notation,
    broken,
    reversed_operator,
    loose_step,
    wrong_target,
    not_related,
    not_a_member,
    invalid_index,
    missing_index,
    unordered_index,
    invalid_value,
    value_quotes,
}
