//! Keeps what an `express-lsp: ignore` remark applies to.
//!
//! Such a remark covers a line, and the whole of any simple statement, rule or attribute on it.
//! So one of those may be laid out freely, but any other covered line must stay one line.

use super::source::{Gap, Source, has_line_end};
use crate::express::{Kind, Node, Token};
use crate::{TextRange, TextSize};

pub(super) fn is_member(node: Node<'_>) -> bool {
    use Kind::*;
    match node.kind() {
        ExplicitAttribute | DerivedAttribute | InverseAttribute | UniqueRule | DomainRule => true,
        AssignStmt | CallStmt | ReturnStmt | EscapeStmt | SkipStmt | NullStmt => true,
        CaseArm => node.children().last().is_some_and(is_member),
        _ => false,
    }
}

fn is_suppression(remark: Token<'_>) -> bool {
    remark.text().get(2..).is_some_and(|text| text.trim_start().starts_with("express-lsp:"))
}

pub(super) fn hold_lines(source: &mut Source<'_>) {
    let count = source.words.len();
    let mut unvisited = 0;
    for (remark, token) in source.remarks.clone().into_iter().enumerate() {
        if !is_suppression(token) {
            continue;
        }
        let next = source.words.partition_point(|word| word.remarks.end <= remark);
        let stands_alone = next == 0 || begins_line(source, next, token.range().start());
        let covered = if stands_alone { next } else { next - 1 };
        if !(unvisited..count).contains(&covered) {
            continue;
        }
        let is_first = |&at: &usize| {
            at == 0 || begins_line(source, at, source.words[at].token.range().start())
        };
        let first = (0..=covered).rfind(is_first).unwrap_or(0);
        let after = (covered + 1..count).find(is_first).unwrap_or(count);
        unvisited = after;
        let member = source.words[first].member;
        if member.is_none() || member != source.words[after - 1].member {
            source.words[first..after].iter_mut().for_each(|word| word.gap = Gap::Joined);
            source.words[first].gap = Gap::Broken;
            if let Some(word) = source.words.get_mut(after) {
                word.gap = Gap::Broken;
            }
        }
    }
}

/// Whether a line ends between `offset`, in the gap before the word `next`, and the word before.
fn begins_line(source: &Source<'_>, next: usize, offset: TextSize) -> bool {
    has_line_end(&source.text[TextRange::new(source.words[next - 1].token.range().end(), offset)])
}
