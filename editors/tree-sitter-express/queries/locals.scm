; The scopes of ISO 10303-11, clause 10.

[
  (schema_declaration)
  (entity_declaration)
  (type_declaration)
  (subtype_constraint_declaration)
  (function_declaration)
  (procedure_declaration)
  (rule_declaration)
  (alias_statement)
  (repeat_statement)
  (query_expression)
] @local.scope

; A declaration's name belongs to the scope around it.
(entity_declaration
  name: (identifier) @local.definition.type
  (#set! definition.type.scope "parent"))
(type_declaration
  name: (identifier) @local.definition.type
  (#set! definition.type.scope "parent"))
(function_declaration
  name: (identifier) @local.definition.function
  (#set! definition.function.scope "parent"))
(procedure_declaration
  name: (identifier) @local.definition.function
  (#set! definition.function.scope "parent"))
(enumeration_items
  (identifier) @local.definition.enum
  (#set! definition.enum.scope "parent"))

(interface_item name: (identifier) @local.definition.import !alias)
(interface_item alias: (identifier) @local.definition.import)
(constant_declaration name: (identifier) @local.definition.constant)

(explicit_attribute name: (identifier) @local.definition.field)
(derived_attribute name: (identifier) @local.definition.field)
(inverse_attribute name: (identifier) @local.definition.field)
(redeclared_attribute alias: (identifier) @local.definition.field)

(parameter name: (identifier) @local.definition.parameter)
(local_variable name: (identifier) @local.definition.var)
(alias_statement name: (identifier) @local.definition.var)
(increment_control name: (identifier) @local.definition.var)
(query_expression name: (identifier) @local.definition.var)

(identifier) @local.reference
