//! Declarations of a rowan tree that the next one takes over together.

use std::ops::Range;

use rowan::cursor::{SyntaxElement, SyntaxNode};
use rowan::{GreenNode, TextRange, TextSize};

use super::green::{is_damaged, kind_of};
use crate::express::ast::{AstNode, Declaration};

/// Elements that stand side by side in a schema.
#[derive(Debug)]
pub(in crate::express) struct Run {
    pub(super) schema: GreenNode,
    pub(super) places: Range<usize>,
    /// Of their text.
    pub(super) len: usize,
}

impl Run {
    /// From the undamaged declaration at the start of `span` to the last one of its schema in it.
    pub(in crate::express) fn of_declarations(root: &GreenNode, span: Range<usize>) -> Option<Run> {
        let at = |parent: &SyntaxNode, offset: usize| {
            parent
                .child_or_token_at_range(TextRange::at(TextSize::try_from(offset).ok()?, 1.into()))
        };
        let end_of = |element: &SyntaxElement| usize::from(element.text_range().end());
        let is_sound = |it: &SyntaxElement| {
            Declaration::may_cast(kind_of(it.kind())) && !is_damaged(it.kind())
        };
        let root = SyntaxNode::new_root(root.clone());
        let schema = at(&root, span.start)?.into_node()?;
        let first = at(&schema, span.start).filter(is_sound)?;
        if usize::from(first.text_range().start()) != span.start || end_of(&first) > span.end {
            return None;
        }
        let end = span.end.min(schema.text_range().end().into());
        let mut backwards =
            std::iter::successors(at(&schema, end - 1), |it| it.prev_sibling_or_token());
        let last = backwards.find(|it| is_sound(it) && end_of(it) <= end)?;
        let (places, len) = (first.index()..last.index() + 1, end_of(&last) - span.start);
        Some(Run { schema: schema.green().into_owned(), places, len })
    }
}
