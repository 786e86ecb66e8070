import { anyCase } from './words.js';

const BUILTIN_FUNCTIONS = `ABS ACOS ASIN ATAN BLENGTH COS EXISTS EXP FORMAT HIBOUND HIINDEX LENGTH
  LOBOUND LOINDEX LOG LOG2 LOG10 NVL ODD ROLESOF SIN SIZEOF SQRT TAN TYPEOF USEDIN VALUE VALUE_IN
  VALUE_UNIQUE`.split(/\s+/);

/**
 * @param {string[]} words
 * @returns {Rule}
 */
function oneToken(...words) {
  return token(choice(...words.map(anyCase)));
}

/** @type {import('./words.js').Rules} */
export const tokens = {
  _literal: ($) =>
    choice(
      $.integer_literal,
      $.real_literal,
      $.binary_literal,
      $.logical_literal,
      $.string_literal,
      $.encoded_string_literal,
      $.indeterminate,
    ),

  integer_literal: () => /[0-9]+/,
  real_literal: () => /[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?/,
  binary_literal: () => /%[01]+/,
  logical_literal: () => oneToken('TRUE', 'FALSE', 'UNKNOWN'),
  string_literal: () => /'([^'\r\n]|'')*'/,
  encoded_string_literal: () => /"[0-9a-fA-F]*"/,
  indeterminate: () => '?',

  self: () => anyCase('SELF'),
  builtin_constant: () => oneToken('CONST_E', 'PI'),
  builtin_function: () => oneToken(...BUILTIN_FUNCTIONS),
  builtin_procedure: () => oneToken('INSERT', 'REMOVE'),

  identifier: () => /[A-Za-z][A-Za-z0-9_]*/,
  line_comment: () => /--[^\r\n]*/,
};
