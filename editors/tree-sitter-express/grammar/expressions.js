import { anyKeyword, commaList, keyword } from './words.js';

// From the loosest to the tightest. A comparison does not chain, so it is not among them.
const BINARY_OPERATORS = [
  choice('+', '-', anyKeyword('OR', 'XOR')),
  choice('*', '/', '||', anyKeyword('DIV', 'MOD', 'AND')),
  '**',
];
const UNARY_PRECEDENCE = BINARY_OPERATORS.length;

/**
 * @param {RuleOrLiteral} operand
 * @param {RuleOrLiteral} operator
 * @returns {Rule}
 */
function infix(operand, operator) {
  return seq(field('left', operand), field('operator', operator), field('right', operand));
}

/** @type {import('./words.js').Rules} */
export const expressions = {
  _expression: ($) => choice($.comparison, $._simple_expression),
  comparison: ($) =>
    infix(
      $._simple_expression,
      choice('<', '>', '<=', '>=', '<>', '=', ':<>:', ':=:', anyKeyword('IN', 'LIKE')),
    ),

  _simple_expression: ($) =>
    choice(
      $.binary_expression,
      $.unary_expression,
      $.parenthesized_expression,
      $.aggregate_initializer,
      $.interval,
      $.query_expression,
      $._literal,
      $._primary,
    ),

  binary_expression: ($) =>
    choice(
      ...BINARY_OPERATORS.map((operator, precedence) =>
        prec.left(precedence, infix($._simple_expression, operator)),
      ),
    ),
  unary_expression: ($) =>
    prec(
      UNARY_PRECEDENCE,
      seq(
        field('operator', choice('+', '-', keyword('NOT'))),
        field('operand', $._simple_expression),
      ),
    ),
  parenthesized_expression: ($) => seq('(', $._expression, ')'),

  aggregate_initializer: ($) =>
    seq('[', optional(commaList(choice($._expression, $.repeated_element))), ']'),
  repeated_element: ($) => seq(field('value', $._expression), ':', field('count', $._expression)),

  interval: ($) =>
    seq(
      '{',
      field('low', $._simple_expression),
      choice('<', '<='),
      field('item', $._simple_expression),
      choice('<', '<='),
      field('high', $._simple_expression),
      '}',
    ),

  query_expression: ($) =>
    seq(
      keyword('QUERY'),
      '(',
      field('name', $.identifier),
      '<*',
      field('source', $._simple_expression),
      '|',
      field('condition', $._expression),
      ')',
    ),

  _primary: ($) =>
    choice(
      $.identifier,
      $.self,
      $.builtin_constant,
      $.builtin_function,
      $.call_expression,
      $.attribute_access,
      $.group_access,
      $.index_access,
    ),

  // Also an entity constructor: only name resolution tells the two apart.
  call_expression: ($) =>
    seq(
      field('function', choice($.identifier, $.builtin_function)),
      field('arguments', $.argument_list),
    ),
  argument_list: ($) => seq('(', optional(commaList($._expression)), ')'),

  attribute_access: ($) => seq(field('object', $._primary), $._attribute_qualifier),
  group_access: ($) => seq(field('object', $._primary), $._group_qualifier),
  index_access: ($) => seq(field('object', $._primary), $._index_qualifier),
  _attribute_qualifier: ($) => seq('.', field('attribute', $.identifier)),
  _group_qualifier: ($) => seq('\\', field('entity', $.named_type)),
  _index_qualifier: ($) =>
    seq('[', field('index', $._expression), optional(seq(':', field('end', $._expression))), ']'),
};
