//! The parser's errors as diagnostics.

use express_syntax::TextRange;
use express_syntax::express::{ErrorKind, Kind, SyntaxError};

use crate::diagnostics::{Finding, codes};
use crate::{Db, File};

/// More than this helps nobody.
const MAX_ERRORS: usize = 1000;

pub(super) fn check<'db>(db: &'db dyn Db, file: File) -> Vec<Finding<'db>> {
    let errors = file.parse(db).errors();
    if file.parse(db).schemas().next().is_none() {
        return errors.iter().find(|error| error.kind != ErrorKind::InterleavedProse).map_or_else(
            || {
                vec![Finding::new(
                    codes::NOT_EXPRESS,
                    TextRange::default(),
                    "this file holds no schema",
                )]
            },
            |first| vec![finding(first)],
        );
    }
    let mut findings: Vec<_> = errors.iter().take(MAX_ERRORS).map(finding).collect();
    findings.extend(errors.get(MAX_ERRORS).map(|next| {
        let message = format!("{} more syntax errors follow", errors.len() - MAX_ERRORS);
        Finding::new(codes::LIMIT_EXCEEDED, next.range, message)
    }));
    findings
}

fn finding<'db>(error: &SyntaxError) -> Finding<'db> {
    let code = match error.kind {
        ErrorKind::Grammar => codes::SYNTAX_ERROR,
        ErrorKind::Character => codes::SYNTAX_CHARACTER,
        ErrorKind::Literal => codes::SYNTAX_LITERAL,
        ErrorKind::ReservedWord => codes::SYNTAX_RESERVED_WORD,
        ErrorKind::Unterminated => codes::SYNTAX_UNTERMINATED,
        ErrorKind::TooDeep => codes::LIMIT_EXCEEDED,
        ErrorKind::InterleavedProse => codes::INTERLEAVED_PROSE,
    };
    let finding = Finding::new(code, error.range, &error.message);
    let Some((range, text)) = &error.fix else { return finding };
    let title = match text.trim() {
        _ if text.is_empty() => "Remove it".to_owned(),
        "" => "Change to a plain space".to_owned(),
        _ if range.is_empty() => format!("Insert `{text}`"),
        _ => format!("Change to `{text}`"),
    };
    finding.fix(crate::Safety::Guess, title, *range, text)
}

/// The one finding for a Tcl Expect script, which shares the extension `.exp`.
pub(super) fn expect_script<'db>(db: &'db dyn Db, file: File) -> Option<Finding<'db>> {
    const COMMANDS: [&str; 8] =
        ["spawn ", "expect ", "send ", "set ", "proc ", "puts ", "load_lib ", "package require "];
    let parse = file.parse(db);
    let has_schema = parse.root().children().any(|schema| {
        schema.token(Kind::EndSchemaKw).is_some()
            || schema
                .children()
                .any(|declaration| !declaration.is_damaged() && declaration.kind() != Kind::Skipped)
    });
    if parse.errors().is_empty() || has_schema {
        return None;
    }
    let text = file.text(db);
    let is_command = |line: &str| COMMANDS.iter().any(|it| line.trim_start().starts_with(it));
    (text.starts_with("#!") || text.lines().any(is_command)).then(|| {
        let message = "this looks like a Tcl Expect script, not an EXPRESS schema";
        Finding::new(codes::NOT_EXPRESS, TextRange::default(), message)
    })
}
