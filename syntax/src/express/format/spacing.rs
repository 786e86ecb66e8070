//! How words are written and separated within a line.

use super::source::Word;
use crate::express::Kind::{self, *};
use crate::express::reserved;

pub(super) fn is_spaced(previous: &Word<'_>, word: &Word<'_>) -> bool {
    if matches!(previous.kind(), LParen | LBracket | LBrace) {
        return false;
    }
    if word.first_leading < word.remarks.end {
        return true;
    }
    let is_tight_colon = |word: &Word<'_>| {
        word.kind() == Colon
            && matches!(
                word.parent,
                Bounds | IndexExpr | AggregateElement | GenericType | AggregateType
            )
    };
    let clings_to_next = matches!(previous.kind(), Dot | Backslash)
        || matches!(previous.kind(), Plus | Minus) && previous.parent == UnaryExpr
        || is_tight_colon(previous);
    let clings_to_previous = match word.kind() {
        Dot | Backslash => true,
        LParen => matches!(word.parent, ArgumentList | QueryExpr | ParameterList | SimpleType),
        LBracket => matches!(word.parent, Bounds | IndexExpr),
        Colon => is_tight_colon(word) || matches!(word.parent, DomainRule | UniqueRule),
        kind => closes(kind),
    };
    !clings_to_next && !clings_to_previous
}

pub(super) fn closes(kind: Kind) -> bool {
    matches!(kind, Semicolon | Comma | RParen | RBracket | RBrace)
}

/// Whether a header or the left side of a member may continue on a new line at `word`.
pub(super) fn may_wrap(previous: &Word<'_>, word: &Word<'_>) -> bool {
    match (previous.kind(), word.kind()) {
        (Comma, _) | (_, RenamedKw | BasedOnKw | AsKw) => true,
        (_, ForKw) => word.parent != Rule,
        (_, StringLiteral | EncodedLiteral) => word.parent == Schema,
        (Eq, _) => previous.parent == TypeDecl,
        (Colon, _) => matches!(
            previous.parent,
            ExplicitAttribute
                | DerivedAttribute
                | InverseAttribute
                | UniqueRule
                | Constant
                | Local
                | Parameter
                | Function
        ),
        _ => false,
    }
}

/// The word in upper case, if it is reserved and is not written so.
pub(super) fn recased(word: &Word<'_>) -> Option<String> {
    let text = word.token.text();
    let is_reserved = word.kind().is_keyword()
        || matches!(word.parent, NameExpr | CallStmt) && reserved::is_built_in(text);
    (is_reserved && text.bytes().any(|byte| byte.is_ascii_lowercase()))
        .then(|| text.to_ascii_uppercase())
}

/// The spaces before a remark that ends the line of `word`.
pub(super) fn remark_distance(word: &Word<'_>) -> usize {
    if matches!(word.parent, Interface | InterfaceList) { 4 } else { 2 }
}
