//! Values that have the right type, and still cannot be what is needed.

mod destinations;

crate::diagnostics::list_checks! {
    crate::context::Context<'_, '_>:
    does_not_fit,
    foreign_item,
    invalid_literal,
    division_by_zero,
    invalid_complex_value,
    unassigned_variable,
    mixed_label,
    widened_type,
}
