//! Faults in expressions and statements.

mod position;

crate::diagnostics::list_checks! {
    crate::context::Context<'_, '_>:
    type_mismatch,
    invalid_operand,
    invalid_qualifier,
    outside_group,
    argument_count,
    misplaced_bracket,
    bare_comparison,
    not_assignable,
    invalid_return,
    missing_return,
    misplaced_statement,
    out_of_range,
    duplicate_case_label,
    never_true,
    unused_variable,
}
