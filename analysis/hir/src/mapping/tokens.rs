//! The tokens of every path and MIM element, for highlighting.

use express_syntax::TextRange;
use express_syntax::mapping::Text;
use express_syntax::path::{Path, PathKind, PathToken};

use super::module::table;
use crate::{Db, File};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// In the file. A string or a keyword may span lines.
    pub range: TextRange,
    pub kind: TokenKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// What it names is told by the occurrence at the same range, if it has one.
    Name,
    /// `PATH`, `IDENTICAL MAPPING`, `SUBTYPE` and the like.
    Keyword,
    Operator,
    Bracket,
    /// `[i]`
    Index,
    String,
    Number,
    /// `.TRUE.` or `.item.` An enumeration item also has an occurrence, between the dots.
    Value,
    /// `#1:`
    Label,
    Comment,
}

/// Sorted, and without overlaps.
pub fn tokens(db: &dyn Db, file: File) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut add = |text: &Text, path: Path| {
        let all = path.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
        let placed =
            |it: PathToken| Some(Token { kind: kind(&it)?, range: text.in_file(it.text_range()) });
        tokens.extend(all.filter_map(placed));
    };
    for row in table(db, file).into_iter().flat_map(|table| table.rows()) {
        row.element.iter().for_each(|it| add(it, Path::parse_element(it.as_str())));
        row.paths.iter().for_each(|it| add(&it.text, Path::parse(it.text.as_str())));
    }
    // The text of an XML entity or a YAML alias is used more than once, or stands nowhere.
    tokens.sort_by_key(|it| it.range.start());
    tokens.dedup_by(|next, kept| next.range.start() < kept.range.end());
    tokens
}

fn kind(token: &PathToken) -> Option<TokenKind> {
    use PathKind::*;
    Some(match token.kind() {
        Name if token.parent().is_some_and(|it| it.kind() == Template) => TokenKind::Keyword,
        Name => TokenKind::Name,
        Keyword => TokenKind::Keyword,
        RefersTo | ReferredBy | SubtypeOf | SupertypeOf | ExtendedBy | Extends | Equals
        | NotEquals | Compares | Bang | Star | Continuation => TokenKind::Operator,
        OpenParen | CloseParen | OpenBracket | CloseBracket | OpenBrace | CloseBrace
        | OpenAngle | CloseAngle | Bar | Slash => TokenKind::Bracket,
        Index => TokenKind::Index,
        String | UnclosedString => TokenKind::String,
        Number => TokenKind::Number,
        Item => TokenKind::Value,
        Label => TokenKind::Label,
        Comment => TokenKind::Comment,
        _ => return None,
    })
}
