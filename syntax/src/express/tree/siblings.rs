//! The children of a node, in either form of the tree.

use std::ops::Range;
use std::sync::Arc;

use rowan::{GreenNodeData, NodeOrToken, TextSize};

use super::cursor::{Element, Node};
use super::green::kind_of;
use super::tape::{Event, Form, Tape, implied_token};
use super::token::Token;
use crate::express::Kind;

/// Finds children by their kind. It may not know of those that a tape has no event for.
///
/// Only one of `events`, `leaf` and `green` has anything. As an enum it would not stay in registers.
#[derive(Clone, Copy, Default)]
pub(in crate::express) struct Siblings<'a> {
    pub(super) tape: Option<&'a Arc<Tape>>,
    pub(super) events: &'a [Event],
    pub(super) leaf: Option<&'a Event>,
    /// The place in a tape's text from which ranges count. It wraps round.
    pub(super) origin: u32,
    pub(super) green: Option<GreenRest<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct GreenRest<'a> {
    pub(super) parent: &'a GreenNodeData,
    pub(super) index: u32,
    pub(super) start: TextSize,
}

impl<'a> Siblings<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::express) fn next(
        &mut self,
        wanted: impl Fn(Kind) -> bool,
    ) -> Option<Element<'a>> {
        let Some(tape) = self.tape else {
            let (found, after) = self.green?.next(wanted)?;
            self.green = Some(after);
            return Some(found);
        };
        let origin = self.origin;
        let start = |event: &Event| TextSize::new(event.start.wrapping_sub(origin));
        while let Some(event) = self.events.split_off_first() {
            if wanted(event.kind) {
                return Some(match event.kind.is_node() {
                    true => Element::Node(Node::taped(tape, event, start(event))),
                    false => Element::Token(Token::taped(event.kind, tape, event, start(event))),
                });
            }
        }
        let leaf = self.leaf.take()?;
        let Form::Leaf(kind) = leaf.form else { return None };
        wanted(kind).then(|| Element::Token(Token::taped(kind, tape, leaf, start(leaf))))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::express) fn next_node(
        &mut self,
        wanted: impl Fn(Kind) -> bool,
    ) -> Option<Node<'a>> {
        self.next(|kind| kind.is_node() && wanted(kind))?.as_node()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::express) fn next_token(
        &mut self,
        wanted: impl Fn(Kind) -> bool,
    ) -> Option<Token<'a>> {
        self.next(|kind| !kind.is_node() && wanted(kind))?.as_token()
    }
}

impl<'a> GreenRest<'a> {
    /// Out of line and by value, so that the loop over a tape keeps its state in registers.
    #[inline(never)]
    fn next(mut self, wanted: impl Fn(Kind) -> bool) -> Option<(Element<'a>, GreenRest<'a>)> {
        for child in self.parent.children().skip(self.index as usize) {
            let (start, kind) = (self.start, kind_of(child.kind()));
            self.index += 1;
            self.start += child.text_len();
            match child {
                _ if !wanted(kind) => {}
                NodeOrToken::Node(green) => {
                    return Some((Element::Node(Node::green(green, start)), self));
                }
                NodeOrToken::Token(green) => {
                    return Some((Element::Token(Token::new(kind, start, green.text())), self));
                }
            }
        }
        None
    }
}

/// Every child.
#[derive(Clone)]
pub(super) struct Elements<'a> {
    pub(super) siblings: Siblings<'a>,
    /// What is left of the node, in the text of a tape. Empty for a leaf.
    pub(super) span: Range<u32>,
}

impl<'a> Iterator for Elements<'a> {
    type Item = Element<'a>;

    fn next(&mut self) -> Option<Element<'a>> {
        if let Siblings { tape: Some(tape), events, leaf: None, origin, .. } = self.siblings {
            let span = &mut self.span;
            let until = events.first().map_or(span.end, |next| next.start);
            if span.start < until {
                let start = TextSize::new(span.start.wrapping_sub(origin));
                let (kind, text) = implied_token(&tape.text[span.start as usize..until as usize]);
                span.start += text.len() as u32;
                return Some(Element::Token(Token::new(kind, start, text)));
            }
            span.start = events.first()?.end;
        }
        self.siblings.next(|_| true)
    }
}
