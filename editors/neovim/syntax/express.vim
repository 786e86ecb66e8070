" Highlighting for when the tree-sitter parser is not built.
if exists('b:current_syntax')
  finish
endif

syntax case ignore
syntax sync fromstart

syntax keyword expressStructure SCHEMA ENTITY TYPE SUBTYPE_CONSTRAINT FUNCTION PROCEDURE RULE
      \ CONSTANT LOCAL END_SCHEMA END_ENTITY END_TYPE END_SUBTYPE_CONSTRAINT END_FUNCTION
      \ END_PROCEDURE END_RULE END_CONSTANT END_LOCAL ENUMERATION SELECT
syntax keyword expressInclude USE REFERENCE FROM AS
syntax keyword expressKeyword ABSTRACT ALIAS BASED_ON BEGIN BY CASE DERIVE ELSE END END_ALIAS
      \ END_CASE END_IF END_REPEAT ESCAPE EXTENSIBLE FIXED FOR IF INVERSE OF OPTIONAL OTHERWISE
      \ QUERY RENAMED REPEAT RETURN SKIP SUBTYPE SUPERTYPE THEN TO TOTAL_OVER UNIQUE UNTIL VAR
      \ WHERE WHILE WITH
syntax keyword expressOperator AND ANDOR DIV IN LIKE MOD NOT ONEOF OR XOR
syntax keyword expressType AGGREGATE ARRAY BAG BINARY BOOLEAN GENERIC GENERIC_ENTITY INTEGER LIST
      \ LOGICAL NUMBER REAL SET STRING
syntax keyword expressFunction ABS ACOS ASIN ATAN BLENGTH COS EXISTS EXP FORMAT HIBOUND HIINDEX
      \ INSERT LENGTH LOBOUND LOINDEX LOG LOG2 LOG10 NVL ODD REMOVE ROLESOF SIN SIZEOF SQRT TAN
      \ TYPEOF USEDIN VALUE VALUE_IN VALUE_UNIQUE
syntax keyword expressConstant TRUE FALSE UNKNOWN CONST_E PI SELF

syntax match expressNumber /%[01]\+\|\<\d\+\%(\.\d*\%(e[+-]\?\d\+\)\?\)\?/
syntax match expressString /'[^']*'\|"\x*"/
syntax match expressTailRemark /--.*/ contains=@Spell
syntax region expressRemark start=/(\*/ end=/\*)/ contains=expressRemark,@Spell

highlight default link expressStructure Structure
highlight default link expressInclude Include
highlight default link expressKeyword Keyword
highlight default link expressOperator Operator
highlight default link expressType Type
highlight default link expressFunction Function
highlight default link expressConstant Constant
highlight default link expressNumber Number
highlight default link expressString String
highlight default link expressTailRemark Comment
highlight default link expressRemark Comment

let b:current_syntax = 'express'
