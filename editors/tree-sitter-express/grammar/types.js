import { anyKeyword, keyword, parenthesisedList } from './words.js';

/** @type {import('./words.js').Rules} */
export const types = {
  _type: ($) => choice($.named_type, $.simple_type, $.aggregation_type, $.generic_type),

  named_type: ($) => $.identifier,
  type_list: ($) => parenthesisedList($.named_type),

  simple_type: ($) =>
    choice(
      anyKeyword('BOOLEAN', 'INTEGER', 'LOGICAL', 'NUMBER'),
      seq(keyword('REAL'), optional(seq('(', field('precision', $._expression), ')'))),
      seq(
        anyKeyword('BINARY', 'STRING'),
        optional(seq('(', field('width', $._expression), ')', optional(keyword('FIXED')))),
      ),
    ),

  aggregation_type: ($) =>
    seq(
      choice(
        seq(anyKeyword('ARRAY', 'BAG', 'LIST', 'SET'), optional($.bounds)),
        seq(keyword('AGGREGATE'), optional($._type_label)),
      ),
      keyword('OF'),
      optional(keyword('OPTIONAL')),
      optional(keyword('UNIQUE')),
      field('element', $._type),
    ),
  bounds: ($) => seq('[', field('low', $._expression), ':', field('high', $._expression), ']'),

  generic_type: ($) => seq(anyKeyword('GENERIC', 'GENERIC_ENTITY'), optional($._type_label)),
  _type_label: ($) => seq(':', field('label', $.identifier)),

  enumeration_type: ($) =>
    seq(
      optional(keyword('EXTENSIBLE')),
      keyword('ENUMERATION'),
      optional(
        choice(
          seq(keyword('OF'), $.enumeration_items),
          seq($._based_on, optional(seq(keyword('WITH'), $.enumeration_items))),
        ),
      ),
    ),
  enumeration_items: ($) => parenthesisedList($.identifier),

  select_type: ($) =>
    seq(
      optional(seq(keyword('EXTENSIBLE'), optional(keyword('GENERIC_ENTITY')))),
      keyword('SELECT'),
      optional(choice($.type_list, seq($._based_on, optional(seq(keyword('WITH'), $.type_list))))),
    ),
  _based_on: ($) => seq(keyword('BASED_ON'), field('base', $.named_type)),
};
