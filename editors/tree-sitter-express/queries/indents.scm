; In the dialect of nvim-treesitter. Declarations are not indented inside their schema.

[
  (entity_declaration)
  (type_declaration)
  (subtype_constraint_declaration)
  (function_declaration)
  (procedure_declaration)
  (rule_declaration)
  (constant_block)
  (local_block)
  (use_clause)
  (reference_clause)
  (explicit_attribute)
  (derived_attribute)
  (inverse_attribute)
  (domain_rule)
  (alias_statement)
  (assignment_statement)
  (case_statement)
  (case_action)
  (otherwise_action)
  (compound_statement)
  (if_statement)
  (repeat_statement)
  (return_statement)
  (argument_list)
  (query_expression)
  (aggregate_initializer)
] @indent.begin

["DERIVE" "INVERSE" "WHERE" "ELSE"] @indent.branch
(unique_clause "UNIQUE" @indent.branch)

[
  "END" "END_ALIAS" "END_CASE" "END_CONSTANT" "END_ENTITY" "END_FUNCTION" "END_IF" "END_LOCAL"
  "END_PROCEDURE" "END_REPEAT" "END_RULE" "END_SUBTYPE_CONSTRAINT" "END_TYPE"
] @indent.branch @indent.end

[(block_comment) (leading_prose)] @indent.auto
