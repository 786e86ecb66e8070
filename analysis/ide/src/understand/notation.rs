//! What the marks of a reference path mean.

use express_analysis::mapping::{self, Token, TokenKind};
use express_analysis::{Database, File};
use express_syntax::{TextRange, TextSize};

/// The mark at `offset`, and a sentence about it.
pub(super) fn meaning_at(
    db: &Database,
    file: File,
    offset: TextSize,
) -> Option<(TextRange, &'static str)> {
    let touched =
        mapping::tokens(db, file).into_iter().filter(|it| it.range.contains_inclusive(offset));
    touched.rev().find_map(|token| Some((token.range, meaning(token, file.text(db))?)))
}

fn meaning(token: Token, source: &str) -> Option<&'static str> {
    let written = source[token.range].replace("&lt;", "<").replace("&gt;", ">").to_uppercase();
    Some(match (token.kind, written.split_whitespace().next()?) {
        (TokenKind::Operator, "->") => "The attribute on the left refers to the type on the right.",
        (TokenKind::Operator, "<-") => "The attribute on the right refers to the type on the left.",
        (TokenKind::Operator, "<=") => {
            "The entity on the left is a subtype of the one on the right. Before a number, it compares."
        }
        (TokenKind::Operator, "=>") => {
            "The entity on the left is a supertype of the one on the right."
        }
        (TokenKind::Operator, "*>") => {
            "The select or enumeration on the left is extended by the one on the right."
        }
        (TokenKind::Operator, "<*") => {
            "The select or enumeration on the left extends the one on the right."
        }
        (TokenKind::Operator, "=") => {
            "The select or attribute on the left is held to the member or value on the right."
        }
        (TokenKind::Operator, "!") => "The constraint that follows must not hold.",
        (TokenKind::Operator, "*") => {
            "What follows may be repeated, as in a tree of relationships."
        }
        (TokenKind::Bracket, "{" | "}") => {
            "A constraint. The path goes on from where it was before it."
        }
        (TokenKind::Bracket, "[" | "]") => "One of several sections that are all required.",
        (TokenKind::Bracket, "(" | ")") => "One of several alternatives.",
        (TokenKind::Bracket, "<" | ">") => {
            "One of several sections, of which at least one is required."
        }
        (TokenKind::Bracket, "|") => "Marks a supertype entity.",
        (TokenKind::Index, "[I]") => "Any member of the aggregate.",
        (TokenKind::Index, _) => "The member at this position of an ordered aggregate.",
        (TokenKind::Keyword, "PATH") => "The reference path says what this maps to.",
        (TokenKind::Keyword, "IDENTICAL") => "Both ends of the attribute map to one instance.",
        (TokenKind::Keyword, "NO") => "This module adds nothing to the mapping.",
        (TokenKind::Keyword, "MAPPING_OF") => "Stands for whatever this ARM entity maps to.",
        (TokenKind::Keyword, "SUPERTYPE") => "Mapped like this ARM supertype.",
        (TokenKind::Keyword, "SUBTYPE") => "Mapped like this ARM subtype.",
        _ => return None,
    })
}
