//! Declarations and rules that are legal, and do not constrain what they seem to.

crate::diagnostics::list_checks! {
    crate::context::Context<'_, '_>:
    impossible_entity,
    impossible_type,
    too_few_values,
    fixed_outcome,
    unguarded_attribute,
    indeterminate_result,
    compared_by_value,
}
