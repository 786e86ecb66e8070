//! Faults in the declarations of types and entities.

mod out_of_sight;

crate::diagnostics::list_checks! {
    crate::context::Context<'_, '_>:
    cyclic_declaration,
    cyclic_select,
    long_chain,
    invalid_extension,
    empty_type,
    duplicate_member,
    not_a_subtype,
    inherited_name,
    invalid_redeclaration,
    invalid_inverse,
    invalid_bounds,
    generalised_attribute,
    rule_without_self,
}
