//! The parser's errors as diagnostics.

use express_hir::{Db, File};
use express_syntax::TextRange;
use express_syntax::express::{ErrorKind, Kind, Node, SyntaxError};

use crate::diagnostics::{Finding, Safety, declare_codes};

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

/// More than this helps nobody.
const MAX_ERRORS: usize = 1000;

pub(super) fn check<'db>(db: &'db dyn Db, file: File) -> Vec<Finding<'db>> {
    let errors = file.parse(db).errors();
    if file.parse(db).schemas().next().is_none() {
        return errors.iter().find(|error| error.kind != ErrorKind::InterleavedProse).map_or_else(
            || vec![Finding::new(NOT_EXPRESS, TextRange::default(), "this file holds no schema")],
            |first| vec![finding(first)],
        );
    }
    let mut findings: Vec<_> = errors.iter().take(MAX_ERRORS).map(finding).collect();
    findings.extend(errors.get(MAX_ERRORS).map(|next| {
        let message = format!("{} more syntax errors follow", errors.len() - MAX_ERRORS);
        Finding::new(LIMIT_EXCEEDED, next.range, message)
    }));
    findings
}

fn finding<'db>(error: &SyntaxError) -> Finding<'db> {
    let code = match error.kind {
        ErrorKind::Grammar => SYNTAX_ERROR,
        ErrorKind::Character => SYNTAX_CHARACTER,
        ErrorKind::Literal => SYNTAX_LITERAL,
        ErrorKind::ReservedWord => SYNTAX_RESERVED_WORD,
        ErrorKind::Unterminated => SYNTAX_UNTERMINATED,
        ErrorKind::TooDeep => LIMIT_EXCEEDED,
        ErrorKind::InterleavedProse => INTERLEAVED_PROSE,
    };
    let finding = Finding::new(code, error.range, &error.message);
    let Some((range, text)) = &error.fix else { return finding };
    let title = match text.trim() {
        _ if text.is_empty() => "Remove it".to_owned(),
        "" => "Change to a plain space".to_owned(),
        _ if range.is_empty() => format!("Insert `{text}`"),
        _ => format!("Change to `{text}`"),
    };
    // A character that only looks like the right one has one reading.
    let safety = if error.kind == ErrorKind::Character && !text.is_empty() {
        Safety::Safe
    } else {
        Safety::Guess
    };
    finding.fix(safety, title, *range, text)
}

/// The one finding for a Tcl Expect script, which shares the extension `.exp`.
pub(super) fn expect_script<'db>(db: &'db dyn Db, file: File) -> Option<Finding<'db>> {
    const COMMANDS: [&str; 8] =
        ["spawn ", "expect ", "send ", "set ", "proc ", "puts ", "load_lib ", "package require "];
    let parse = file.parse(db);
    let is_schema = |schema: Node<'_>| {
        schema.children().any(|it| !it.is_damaged() && it.kind() != Kind::Skipped)
            || schema.token(Kind::EndSchemaKw).is_some()
    };
    if parse.errors().is_empty() || parse.root().children().any(is_schema) {
        return None;
    }
    let text = file.text(db);
    let is_command = |line: &str| COMMANDS.iter().any(|it| line.trim_start().starts_with(it));
    (text.starts_with("#!") || text.lines().any(is_command)).then(|| {
        let message = "this looks like a Tcl Expect script, not an EXPRESS schema";
        Finding::new(NOT_EXPRESS, TextRange::default(), message)
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{self, in_plant};

    #[test]
    fn a_syntax_error_causes_no_other() {
        for broken in [
            "ENTITY skid; main : pump size : ; WHERE main.nothing > ; END_ENTITY;",
            "ENTITY skid SUBTYPE OF (part; END_ENTITY;",
            "ENTTY skid; END_ENTITY;",
        ] {
            let user = "ENTITY user; s : skid; WHERE s.tag <> ''; END_ENTITY;";
            let user = if broken.starts_with("ENTTY") {
                "ENTITY user; s : skid; END_ENTITY;"
            } else {
                user
            };
            let report =
                fixture::report(&fixture::database(&in_plant(&format!("{broken}\n{user}"))));
            assert!(
                !report.is_empty() && report.lines().all(|it| it.starts_with("syntax")),
                "{report}"
            );
        }
    }
}
