// The tokens that no regular expression can match.

#include "tree_sitter/parser.h"

enum TokenType { BLOCK_COMMENT, LEADING_PROSE, ERROR_SENTINEL };

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static bool eat(TSLexer *lexer, int32_t expected) {
  if (lexer->lookahead != expected) return false;
  advance(lexer);
  return true;
}

static bool is_blank(int32_t c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0 || c == 0xFEFF || c == 0x1A;
}

// Remarks nest. One left open runs to the end, as the last one does in text from a standard.
static void finish_remark(TSLexer *lexer) {
  unsigned depth = 1;
  while (depth > 0 && !lexer->eof(lexer)) {
    if (eat(lexer, '(')) {
      if (eat(lexer, '*')) depth++;
    } else if (eat(lexer, '*')) {
      if (eat(lexer, ')')) depth--;
    } else {
      advance(lexer);
    }
  }
}

static void skip_on_line_until(TSLexer *lexer, int32_t end) {
  while (!lexer->eof(lexer) && lexer->lookahead != '\n' && !eat(lexer, end)) advance(lexer);
}

// The standards print code as `*) code (*`, so their text begins inside a remark.
static bool finish_prose(TSLexer *lexer) {
  while (!lexer->eof(lexer)) {
    if (eat(lexer, '(')) {
      if (lexer->lookahead == '*') return false;
    } else if (eat(lexer, '*')) {
      if (eat(lexer, ')')) return true;
    } else if (eat(lexer, '-')) {
      if (eat(lexer, '-')) skip_on_line_until(lexer, '\n');
    } else if (eat(lexer, '\'')) {
      skip_on_line_until(lexer, '\'');
    } else {
      advance(lexer);
    }
  }
  return false;
}

bool tree_sitter_express_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  while (is_blank(lexer->lookahead)) lexer->advance(lexer, true);

  if (eat(lexer, '(') && eat(lexer, '*')) {
    finish_remark(lexer);
    lexer->result_symbol = BLOCK_COMMENT;
    return true;
  }
  // During error recovery every token is valid, and prose would swallow the code.
  lexer->result_symbol = LEADING_PROSE;
  return valid[LEADING_PROSE] && !valid[ERROR_SENTINEL] && finish_prose(lexer);
}

void *tree_sitter_express_external_scanner_create(void) { return NULL; }

void tree_sitter_express_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_express_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_express_external_scanner_deserialize(void *payload, const char *buffer,
                                                      unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
