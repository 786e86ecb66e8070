import { commaList, keyword } from './words.js';

/** @type {import('./words.js').Rules} */
export const statements = {
  statement: ($) =>
    choice(
      $.alias_statement,
      $.assignment_statement,
      $.case_statement,
      $.compound_statement,
      $.escape_statement,
      $.if_statement,
      $.null_statement,
      $.procedure_call_statement,
      $.repeat_statement,
      $.return_statement,
      $.skip_statement,
    ),

  alias_statement: ($) =>
    seq(
      keyword('ALIAS'),
      field('name', $.identifier),
      keyword('FOR'),
      field('target', $._primary),
      ';',
      repeat($.statement),
      keyword('END_ALIAS'),
      ';',
    ),

  assignment_statement: ($) =>
    seq(field('target', $._place), ':=', field('value', $._expression), ';'),
  _place: ($) =>
    choice(
      $.identifier,
      alias($._attribute_place, $.attribute_access),
      alias($._group_place, $.group_access),
      alias($._index_place, $.index_access),
    ),
  _attribute_place: ($) => seq(field('object', $._place), $._attribute_qualifier),
  _group_place: ($) => seq(field('object', $._place), $._group_qualifier),
  _index_place: ($) => seq(field('object', $._place), $._index_qualifier),

  case_statement: ($) =>
    seq(
      keyword('CASE'),
      field('selector', $._expression),
      keyword('OF'),
      repeat($.case_action),
      optional($.otherwise_action),
      keyword('END_CASE'),
      ';',
    ),
  case_action: ($) => seq(commaList(field('label', $._expression)), ':', $.statement),
  otherwise_action: ($) => seq(keyword('OTHERWISE'), ':', $.statement),

  compound_statement: ($) => seq(keyword('BEGIN'), repeat($.statement), keyword('END'), ';'),

  if_statement: ($) =>
    seq(
      keyword('IF'),
      field('condition', $._expression),
      keyword('THEN'),
      repeat($.statement),
      optional($.else_clause),
      keyword('END_IF'),
      ';',
    ),
  else_clause: ($) => seq(keyword('ELSE'), repeat($.statement)),

  procedure_call_statement: ($) =>
    seq(
      field('procedure', choice($.identifier, $.builtin_procedure)),
      optional(field('arguments', $.argument_list)),
      ';',
    ),

  repeat_statement: ($) =>
    seq(
      keyword('REPEAT'),
      optional($.increment_control),
      optional($.while_control),
      optional($.until_control),
      ';',
      repeat($.statement),
      keyword('END_REPEAT'),
      ';',
    ),
  increment_control: ($) =>
    seq(
      field('name', $.identifier),
      ':=',
      field('from', $._expression),
      keyword('TO'),
      field('to', $._expression),
      optional(seq(keyword('BY'), field('step', $._expression))),
    ),
  while_control: ($) => seq(keyword('WHILE'), $._expression),
  until_control: ($) => seq(keyword('UNTIL'), $._expression),

  return_statement: ($) =>
    seq(keyword('RETURN'), optional(seq('(', field('value', $._expression), ')')), ';'),
  escape_statement: () => seq(keyword('ESCAPE'), ';'),
  skip_statement: () => seq(keyword('SKIP'), ';'),
  null_statement: () => ';',
};
