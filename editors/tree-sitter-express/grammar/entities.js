import { commaList, keyword, parenthesisedList } from './words.js';

/** @type {import('./words.js').Rules} */
export const entities = {
  entity_declaration: ($) =>
    seq(
      keyword('ENTITY'),
      field('name', $.identifier),
      optional($.supertype_clause),
      optional($.subtype_clause),
      ';',
      repeat($.explicit_attribute),
      optional($.derive_clause),
      optional($.inverse_clause),
      optional($.unique_clause),
      optional($.where_clause),
      keyword('END_ENTITY'),
      ';',
    ),

  supertype_clause: ($) =>
    choice(
      seq(keyword('ABSTRACT'), optional(keyword('SUPERTYPE'))),
      seq(
        optional(keyword('ABSTRACT')),
        keyword('SUPERTYPE'),
        keyword('OF'),
        '(',
        $._supertype_expression,
        ')',
      ),
    ),
  subtype_clause: ($) => seq(keyword('SUBTYPE'), keyword('OF'), $.type_list),

  _supertype_expression: ($) =>
    choice($.named_type, $.one_of, $.supertype_combination, $.supertype_group),
  one_of: ($) => seq(keyword('ONEOF'), parenthesisedList($._supertype_expression)),
  supertype_group: ($) => seq('(', $._supertype_expression, ')'),
  supertype_combination: ($) =>
    choice(
      ...['ANDOR', 'AND'].map((operator, precedence) =>
        prec.left(
          precedence,
          seq(
            field('left', $._supertype_expression),
            field('operator', keyword(operator)),
            field('right', $._supertype_expression),
          ),
        ),
      ),
    ),

  explicit_attribute: ($) =>
    seq(
      commaList($._attribute_name),
      ':',
      optional(keyword('OPTIONAL')),
      field('type', $._type),
      ';',
    ),
  _attribute_name: ($) => field('name', choice($.identifier, $.redeclared_attribute)),
  redeclared_attribute: ($) =>
    seq($.qualified_attribute, optional(seq(keyword('RENAMED'), field('alias', $.identifier)))),
  qualified_attribute: ($) =>
    seq($.self, '\\', field('entity', $.named_type), '.', field('attribute', $.identifier)),

  derive_clause: ($) => seq(keyword('DERIVE'), repeat($.derived_attribute)),
  derived_attribute: ($) =>
    seq($._attribute_name, ':', field('type', $._type), ':=', field('value', $._expression), ';'),

  inverse_clause: ($) => seq(keyword('INVERSE'), repeat($.inverse_attribute)),
  inverse_attribute: ($) =>
    seq(
      $._attribute_name,
      ':',
      field('type', $._type),
      keyword('FOR'),
      optional(seq(field('entity', $.named_type), '.')),
      field('attribute', $.identifier),
      ';',
    ),

  unique_clause: ($) => seq(keyword('UNIQUE'), repeat($.unique_rule)),
  unique_rule: ($) =>
    seq(
      optional($._label),
      commaList(field('attribute', choice($.identifier, $.qualified_attribute))),
      ';',
    ),

  subtype_constraint_declaration: ($) =>
    seq(
      keyword('SUBTYPE_CONSTRAINT'),
      field('name', $.identifier),
      keyword('FOR'),
      field('entity', $.named_type),
      ';',
      optional($.abstract_supertype),
      optional($.total_over),
      optional(seq($._supertype_expression, ';')),
      keyword('END_SUBTYPE_CONSTRAINT'),
      ';',
    ),
  abstract_supertype: () => seq(keyword('ABSTRACT'), keyword('SUPERTYPE'), ';'),
  total_over: ($) => seq(keyword('TOTAL_OVER'), $.type_list, ';'),
};
