//! Names in a declaration that mean nothing, the wrong thing, or more than one thing.

mod backslash;
mod candidates;

crate::diagnostics::list_checks! {
    crate::context::Context<'_, '_>:
    unresolved_name,
    wrong_kind,
    ambiguous_name,
    duplicate_declaration,
    unknown_attribute,
    unknown_enumeration_item,
    implicit_enumeration_item,
    misplaced_self,
    unlisted_population,
    type_label,
    string_name,
}

pub(crate) use self::backslash::meant_as_attribute;
