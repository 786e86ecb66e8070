//! Small readings of source text that several features share.

use std::ffi::OsStr;
use std::path::Path;

use express_syntax::express::{Kind, Node, Token};
use express_syntax::{TextRange, TextSize};

/// The code of a node on one line, without remarks.
pub(super) fn one_line(node: Node<'_>) -> String {
    joined(node.tokens())
}

/// Tokens on one line: a space where the source has any, except just inside brackets.
pub(super) fn joined<'a>(tokens: impl Iterator<Item = Token<'a>>) -> String {
    let mut text = String::new();
    let mut has_gap = false;
    for token in tokens {
        if token.kind().is_trivia() {
            has_gap = !text.is_empty() && !text.ends_with(['(', '[']);
            continue;
        }
        let closes = matches!(token.kind(), Kind::RParen | Kind::RBracket | Kind::Semicolon);
        if std::mem::take(&mut has_gap) && !closes && token.kind() != Kind::Comma {
            text.push(' ');
        }
        text.push_str(token.text());
    }
    text
}

/// `text`, cut to at most `width` characters.
pub(super) fn shortened(mut text: String, width: usize) -> String {
    if text.chars().nth(width).is_some() {
        text = text.chars().take(width - 1).chain(['…']).collect();
    }
    text
}

/// The run of letters, digits and underscores that touches `offset`.
pub(super) fn word_at(text: &str, offset: TextSize) -> Option<TextRange> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let (before, after) = text.split_at_checked(offset.into())?;
    let start = TextSize::of(before.trim_end_matches(is_word));
    let end = TextSize::of(text) - TextSize::of(after.trim_start_matches(is_word));
    (start < end).then(|| TextRange::new(start, end))
}

/// The token that a cursor means: of two that it touches, a name, else one that is code.
pub(super) fn token_near(root: Node<'_>, offset: TextSize) -> Option<Token<'_>> {
    let before = offset.checked_sub(1.into()).and_then(|offset| root.token_at(offset));
    let touched = before.into_iter().chain(root.token_at(offset));
    touched.max_by_key(|token| {
        let kind = token.kind();
        (kind.is_name(), kind.is_keyword(), !kind.is_trivia(), kind != Kind::Whitespace)
    })
}

/// `1 subtype`, `2 subtypes`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The file with its folder, which tells one module's `mim.exp` from another's.
pub fn short_path(path: &Path) -> String {
    let folder = path.parent().and_then(Path::file_name);
    let parts = folder.into_iter().chain(path.file_name()).map(OsStr::to_string_lossy);
    parts.collect::<Vec<_>>().join("/")
}
