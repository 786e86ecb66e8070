import { commaList, keyword, parenthesisedList } from './words.js';

/**
 * @param {GrammarSymbols<string>} $
 * @returns {Rule}
 */
function algorithmBody($) {
  return seq(
    repeat(choice($.declaration, $.constant_block)),
    optional($.local_block),
    repeat($.statement),
  );
}

/** @type {import('./words.js').Rules} */
export const declarations = {
  schema_declaration: ($) =>
    seq(
      keyword('SCHEMA'),
      field('name', $.identifier),
      optional(field('version', choice($.string_literal, $.encoded_string_literal))),
      ';',
      repeat(choice($.use_clause, $.reference_clause, $.constant_block, $.declaration)),
      keyword('END_SCHEMA'),
      ';',
    ),

  use_clause: ($) => seq(keyword('USE'), $._interface),
  reference_clause: ($) => seq(keyword('REFERENCE'), $._interface),
  _interface: ($) =>
    seq(keyword('FROM'), field('schema', $.identifier), optional($.interface_list), ';'),
  interface_list: ($) => parenthesisedList($.interface_item),
  interface_item: ($) =>
    seq(field('name', $.identifier), optional(seq(keyword('AS'), field('alias', $.identifier)))),

  constant_block: ($) =>
    seq(keyword('CONSTANT'), repeat($.constant_declaration), keyword('END_CONSTANT'), ';'),
  constant_declaration: ($) =>
    seq(
      field('name', $.identifier),
      ':',
      field('type', $._type),
      ':=',
      field('value', $._expression),
      ';',
    ),

  declaration: ($) =>
    choice(
      $.entity_declaration,
      $.type_declaration,
      $.subtype_constraint_declaration,
      $.function_declaration,
      $.procedure_declaration,
      $.rule_declaration,
    ),

  type_declaration: ($) =>
    seq(
      keyword('TYPE'),
      field('name', $.identifier),
      '=',
      field('type', choice($._type, $.enumeration_type, $.select_type)),
      ';',
      optional($.where_clause),
      keyword('END_TYPE'),
      ';',
    ),

  function_declaration: ($) =>
    seq(
      keyword('FUNCTION'),
      field('name', $.identifier),
      optional(field('parameters', $.parameter_list)),
      ':',
      field('result', $._type),
      ';',
      algorithmBody($),
      keyword('END_FUNCTION'),
      ';',
    ),

  procedure_declaration: ($) =>
    seq(
      keyword('PROCEDURE'),
      field('name', $.identifier),
      optional(field('parameters', $.parameter_list)),
      ';',
      algorithmBody($),
      keyword('END_PROCEDURE'),
      ';',
    ),

  rule_declaration: ($) =>
    seq(
      keyword('RULE'),
      field('name', $.identifier),
      keyword('FOR'),
      field('entities', $.type_list),
      ';',
      algorithmBody($),
      optional($.where_clause),
      keyword('END_RULE'),
      ';',
    ),

  parameter_list: ($) => seq('(', $.parameter, repeat(seq(';', $.parameter)), ')'),
  parameter: ($) =>
    seq(
      optional(keyword('VAR')),
      commaList(field('name', $.identifier)),
      ':',
      field('type', $._type),
    ),

  local_block: ($) => seq(keyword('LOCAL'), repeat($.local_variable), keyword('END_LOCAL'), ';'),
  local_variable: ($) =>
    seq(
      commaList(field('name', $.identifier)),
      ':',
      field('type', $._type),
      optional(seq(':=', field('value', $._expression))),
      ';',
    ),

  where_clause: ($) => seq(keyword('WHERE'), repeat($.domain_rule)),
  domain_rule: ($) => seq(optional($._label), field('condition', $._expression), ';'),
  _label: ($) => seq(field('label', $.identifier), ':'),
};
