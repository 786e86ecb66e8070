//! Faults in the text and the grammar of a schema.

use crate::diagnostics::declare_codes;

declare_codes! {
    SYNTAX_ERROR = "syntax-error", Error,
    "The text does not follow the grammar of EXPRESS.",
    "The message says what was expected. Until it is mended, nothing else is reported for that \
     declaration, since anything else could be a consequence.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL\nEND_ENTITY;\nEND_SCHEMA;";

    SYNTAX_CHARACTER = "syntax-character", Error,
    "A character is not part of EXPRESS.",
    "Outside remarks and strings EXPRESS is ASCII. Text copied from PDF or HTML brings no-break \
     spaces, curly quotes, dashes, markup escapes and letters that only look Latin. The message \
     names the character, and the fix replaces it.",
    "SCHEMA s; – a remark\nEND_SCHEMA;";

    SYNTAX_LITERAL = "syntax-literal", Error,
    "A literal is malformed.",
    "A real has a digit before its point, and a point before any exponent. A binary has only 0 and \
     1. An encoded string, in double quotes, has eight hexadecimal digits for each character.",
    "SCHEMA s;\nCONSTANT\n  gap : REAL := .25;\nEND_CONSTANT;\nEND_SCHEMA;";

    SYNTAX_RESERVED_WORD = "syntax-reserved-word", Error,
    "A reserved word is used as a name.",
    "Keywords, operators and the names of the built-in constants, functions and procedures are \
     reserved, in any case.",
    "SCHEMA s;\nENTITY plank;\n  length : REAL;\nEND_ENTITY;\nEND_SCHEMA;";

    SYNTAX_UNTERMINATED = "syntax-unterminated", Error,
    "A remark or a string is never closed.",
    "Remarks nest, so each `(*` inside one needs a `*)` of its own. An apostrophe inside a string \
     is written twice.",
    "SCHEMA s;\n(* outer (* inner *)\nEND_SCHEMA;";

    LIMIT_EXCEEDED = "limit-exceeded", Error,
    "The schema is past a limit of the checker.",
    "Nesting, chains of operators, and chains of supertypes or types have limits far above what \
     published schemas need. They keep time and memory bounded on any input. What lies past a \
     limit is not checked.",
    "";

    INTERLEAVED_PROSE = "interleaved-prose", Info,
    "The file is read as text copied from a standard.",
    "Standards print their listings as `*) code (*` between paragraphs. When the first remark \
     delimiter of a file is `*)`, what precedes it is read as a remark, and a last `(*` may stay \
     open. Other tools need a `(*` at the start and a `*)` at the end.",
    "The schema begins here.\n*)\nSCHEMA s;\nEND_SCHEMA;\n(*";

    NOT_EXPRESS = "not-express", Warning,
    "The file holds no EXPRESS schema.",
    "`.exp` is also the extension of Tcl Expect scripts. Such a file, or an empty one, gets this \
     one message. List it under `exclude` in `express-lsp.toml` to be rid of it.",
    "#!/usr/bin/expect\nspawn make\nexpect eof";
}
