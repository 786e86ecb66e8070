//! What ISO's modular architecture asks of a schema, beyond the language.

crate::diagnostics::list_checks! {
    crate::schemas::SchemaContext<'_>:
    wrong_layer,
    misnamed_schema,
    wrong_part_number,
}
