; A later pattern wins over an earlier one.

(identifier) @variable

(named_type (identifier) @type)
(interface_item (identifier) @type)
(entity_declaration name: (identifier) @type.definition)
(type_declaration name: (identifier) @type.definition)
(subtype_constraint_declaration name: (identifier) @type.definition)
(_ label: (identifier) @label)
(case_action label: (identifier) @variable)

(schema_declaration name: (identifier) @module)
(_ schema: (identifier) @module)

(constant_declaration name: (identifier) @constant)
(enumeration_items (identifier) @constant)

(explicit_attribute name: (identifier) @variable.member)
(derived_attribute name: (identifier) @variable.member)
(inverse_attribute name: (identifier) @variable.member)
(redeclared_attribute alias: (identifier) @variable.member)
(_ attribute: (identifier) @variable.member)
(parameter name: (identifier) @variable.parameter)

(function_declaration name: (identifier) @function)
(procedure_declaration name: (identifier) @function)
(rule_declaration name: (identifier) @function)
(call_expression function: (identifier) @function.call)
(procedure_call_statement procedure: (identifier) @function.call)

[(builtin_function) (builtin_procedure)] @function.builtin
[(builtin_constant) (indeterminate)] @constant.builtin
(self) @variable.builtin

[(integer_literal) (binary_literal)] @number
(real_literal) @number.float
(logical_literal) @boolean
[(string_literal) (encoded_string_literal)] @string

[(block_comment) (line_comment) (leading_prose)] @comment

[
  "AGGREGATE" "ARRAY" "BAG" "BINARY" "BOOLEAN" "GENERIC" "GENERIC_ENTITY" "INTEGER" "LIST"
  "LOGICAL" "NUMBER" "REAL" "SET" "STRING"
] @type.builtin

[
  "ALIAS" "BASED_ON" "BEGIN" "CONSTANT" "DERIVE" "END" "END_ALIAS" "END_CONSTANT" "END_LOCAL"
  "END_SCHEMA" "FOR" "INVERSE" "LOCAL" "OF" "QUERY" "RENAMED" "SCHEMA" "SUBTYPE" "SUPERTYPE"
  "TOTAL_OVER" "UNIQUE" "WHERE" "WITH"
] @keyword

[
  "END_ENTITY" "END_SUBTYPE_CONSTRAINT" "END_TYPE" "ENTITY" "ENUMERATION" "SELECT"
  "SUBTYPE_CONSTRAINT" "TYPE"
] @keyword.type

["END_FUNCTION" "END_PROCEDURE" "END_RULE" "FUNCTION" "PROCEDURE" "RULE"] @keyword.function
["AS" "FROM" "REFERENCE" "USE"] @keyword.import
["ABSTRACT" "EXTENSIBLE" "FIXED" "OPTIONAL" "VAR"] @keyword.modifier
["CASE" "ELSE" "END_CASE" "END_IF" "IF" "OTHERWISE" "THEN"] @keyword.conditional
["BY" "END_REPEAT" "ESCAPE" "REPEAT" "SKIP" "TO" "UNTIL" "WHILE"] @keyword.repeat
"RETURN" @keyword.return
["AND" "ANDOR" "DIV" "IN" "LIKE" "MOD" "NOT" "ONEOF" "OR" "XOR"] @keyword.operator

["+" "-" "*" "/" "**" "||" "<" ">" "<=" ">=" "<>" "=" ":<>:" ":=:" ":=" "<*" "|"] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
[";" ":" "," "." "\\"] @punctuation.delimiter
