/// <reference types="tree-sitter-cli/dsl" />

import { declarations } from './grammar/declarations.js';
import { entities } from './grammar/entities.js';
import { expressions } from './grammar/expressions.js';
import { statements } from './grammar/statements.js';
import { tokens } from './grammar/tokens.js';
import { types } from './grammar/types.js';
import { anyCase } from './grammar/words.js';

// Only the words that open and close declarations are refused as names. That stops a half-typed
// declaration from swallowing the next, and leaves the rest of the list to the language server.
const BOUNDARIES = ['SCHEMA', 'ENTITY', 'TYPE', 'FUNCTION', 'PROCEDURE', 'RULE'].flatMap((word) => [
  word,
  `END_${word}`,
]);

export default grammar({
  name: 'express',
  word: ($) => $.identifier,
  externals: ($) => [$.block_comment, $.leading_prose, $._error_sentinel],
  // Besides white space: a no-break space, a byte order mark and the Ctrl-Z that ends DOS files.
  extras: ($) => [new RustRegex(String.raw`[\s\xA0\uFEFF\x1A]`), $.block_comment, $.line_comment],
  supertypes: ($) => [$.declaration, $.statement],
  reserved: { global: () => BOUNDARIES.map(anyCase) },

  rules: {
    source_file: ($) => seq(optional($.leading_prose), repeat($.schema_declaration)),
    ...declarations,
    ...entities,
    ...types,
    ...statements,
    ...expressions,
    ...tokens,
  },
});
