//! Paths that can be followed, and do not say what their entry needs. A path gets the first
//! of these findings only.

mod goal;
mod kinship;
pub(super) mod unchecked;

use super::support::MappingContext;
use crate::diagnostics::list_checks;

list_checks! {
    MappingContext<'_>:
    element_mismatch,
    wrong_start,
    turns_back,
    wrong_end,
    stops_short,
    wrong_kind,
    contradiction,
    fixed_value,
    same_path,
    same_mapping,
}
