//! Names that do not resolve, in headings, paths and links.

mod trial;

use super::support::MappingContext;
use crate::diagnostics::list_checks;

list_checks! {
    MappingContext<'_>:
    unknown_name,
    unknown_attribute,
    unknown_rule,
    not_interfaced,
    broken_link,
}
