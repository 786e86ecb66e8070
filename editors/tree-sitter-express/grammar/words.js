/** @typedef {RuleBuilders<string, never>} Rules */

/**
 * Spelt out because the `i` flag also matches letters such as the Kelvin sign, and a keyword must
 * match nothing that an identifier does not.
 * @param {string} word
 * @returns {RegExp}
 */
export function anyCase(word) {
  return new RegExp(word.replace(/[A-Z]/g, (letter) => `[${letter}${letter.toLowerCase()}]`));
}

/**
 * A keyword in any case, which queries name in capitals.
 * @param {string} word
 * @returns {Rule}
 */
export function keyword(word) {
  return alias(anyCase(word), word);
}

/**
 * @param {string[]} words
 * @returns {Rule}
 */
export function anyKeyword(...words) {
  return choice(...words.map(keyword));
}

/**
 * @param {RuleOrLiteral} item
 * @returns {Rule}
 */
export function commaList(item) {
  return seq(item, repeat(seq(',', item)));
}

/**
 * @param {RuleOrLiteral} item
 * @returns {Rule}
 */
export function parenthesisedList(item) {
  return seq('(', commaList(item), ')');
}
