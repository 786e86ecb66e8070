//! The parser's events in one array, with the children of each node side by side.
//!
//! Blanks and the marks `( ) , ;` are more than half of all tokens and say nothing that the nodes
//! do not. They get no event, and are read from the text between the others.

use std::ops::Range;
use std::sync::Arc;

use super::Subtree;
use crate::express::{Kind, lexer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Token,
    Node,
    DamagedNode,
    /// A node of another tree.
    Reused,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::express) struct Event {
    pub(super) start: u32,
    pub(super) end: u32,
    /// The place of its first child, or its place among the reused nodes.
    first: u32,
    /// Of its children. If it is [`MANY`], the event before the first has the number in `first`.
    count: u16,
    pub(super) kind: Kind,
    pub(super) form: Form,
}

const MANY: u16 = u16::MAX;
/// A little less than published schemas have.
const BYTES_PER_EVENT: usize = 5;

#[derive(Debug, Default)]
pub(in crate::express) struct Events {
    all: Vec<Event>,
    reused: Vec<Subtree>,
}

#[derive(Debug)]
pub(in crate::express) struct Tape {
    pub(super) text: Arc<str>,
    pub(super) events: Events,
}

impl Events {
    #[inline]
    pub(super) fn children(&self, node: &Event) -> &[Event] {
        let first = node.first as usize;
        let count = match node.count {
            MANY => self.all[first - 1].first as usize,
            count => usize::from(count),
        };
        &self.all[first..first + count]
    }

    pub(super) fn reused(&self, event: &Event) -> &Subtree {
        &self.reused[event.first as usize]
    }

    /// Makes subtrees that read these events, which were made from `text`.
    pub(in crate::express) fn keep(mut self, text: Arc<str>) -> impl Fn(Event) -> Subtree {
        self.all.shrink_to_fit();
        let tape = Arc::new(Tape { text, events: self });
        move |node| Subtree::taped(tape.clone(), node)
    }
}

/// The kind of a mark that needs no event.
#[inline]
fn implied_mark(byte: u8) -> Option<Kind> {
    match byte {
        b'(' => Some(Kind::LParen),
        b')' => Some(Kind::RParen),
        b',' => Some(Kind::Comma),
        b';' => Some(Kind::Semicolon),
        _ => None,
    }
}

#[inline]
pub(in crate::express) fn may_lack_event(kind: Kind) -> bool {
    matches!(kind, Kind::Whitespace | Kind::LParen | Kind::RParen | Kind::Comma | Kind::Semicolon)
}

/// The first token of a stretch of text between events.
pub(super) fn implied_token(gap: &str) -> (Kind, &str) {
    match gap.bytes().next().and_then(implied_mark) {
        Some(kind) => (kind, &gap[..1]),
        None => (Kind::Whitespace, &gap[..lexer::skip_blanks(gap.as_bytes(), 0).max(1)]),
    }
}

/// Where a node begins.
#[derive(Clone, Copy, Default)]
pub(in crate::express) struct Checkpoint {
    open: u32,
    offset: u32,
}

#[derive(Default)]
pub(in crate::express) struct Recorder {
    events: Events,
    /// The events that are in no node yet.
    open: Vec<Event>,
    /// Where the text that was taken ends.
    offset: u32,
}

impl Recorder {
    pub(in crate::express) fn reserve_for(&mut self, bytes: usize) {
        self.events.all.reserve(bytes / BYTES_PER_EVENT);
    }

    #[inline]
    pub(in crate::express) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { open: self.open.len() as u32, offset: self.offset }
    }

    /// Takes the blanks up to `offset`.
    #[inline]
    pub(in crate::express) fn reach(&mut self, offset: usize) {
        self.offset = offset as u32;
    }

    #[inline]
    fn take_token(&mut self, kind: Kind, span: Range<usize>) -> Event {
        self.offset = span.end as u32;
        let (start, end) = (span.start as u32, self.offset);
        Event { start, end, first: 0, count: 0, kind, form: Form::Token }
    }

    #[inline(always)]
    pub(in crate::express) fn token(&mut self, kind: Kind, span: Range<usize>, text: &str) {
        let is_implied = may_lack_event(kind)
            && span.end == span.start + 1
            && implied_mark(text.as_bytes()[span.start]) == Some(kind);
        let token = self.take_token(kind, span);
        if !is_implied {
            self.open.push(token);
        }
    }

    /// A node that holds one token.
    #[inline]
    pub(in crate::express) fn leaf(&mut self, kind: Kind, token: Kind, span: Range<usize>) {
        let (token, first) = (self.take_token(token, span), self.events.all.len() as u32);
        self.events.all.push(token);
        self.open.push(Event { first, count: 1, kind, form: Form::Node, ..token });
    }

    /// Takes `node` for the text that comes next.
    pub(in crate::express) fn reuse(&mut self, node: Subtree) {
        let (start, first) = (self.offset, self.events.reused.len() as u32);
        self.offset += u32::from(node.node().range().len());
        let kind = node.node().kind();
        self.open.push(Event {
            start,
            end: self.offset,
            first,
            count: 0,
            kind,
            form: Form::Reused,
        });
        self.events.reused.push(node);
    }

    /// Gathers everything since `checkpoint` in a node. There are no empty nodes.
    #[inline]
    pub(in crate::express) fn wrap(&mut self, checkpoint: Checkpoint, kind: Kind, damaged: bool) {
        if checkpoint.offset < self.offset {
            let node = self.take(checkpoint, kind, damaged);
            self.open.push(node);
        }
    }

    #[inline]
    pub(in crate::express) fn take(
        &mut self,
        from: Checkpoint,
        kind: Kind,
        damaged: bool,
    ) -> Event {
        let (all, children) = (&mut self.events.all, &self.open[from.open as usize..]);
        let count = u16::try_from(children.len()).unwrap_or(MANY);
        let form = if damaged { Form::DamagedNode } else { Form::Node };
        let mut node = Event { start: from.offset, end: self.offset, first: 0, count, kind, form };
        if count == MANY {
            all.push(Event { first: children.len() as u32, ..node });
        }
        node.first = all.len() as u32;
        // Most nodes are too small for a call of `memcpy` to pay.
        match *children {
            [only] => all.push(only),
            [left, right] => all.extend([left, right]),
            [left, middle, right] => all.extend([left, middle, right]),
            _ => all.extend_from_slice(children),
        }
        self.open.truncate(from.open as usize);
        node
    }

    pub(in crate::express) fn pop_node(&mut self) -> Option<Event> {
        self.open.pop().filter(|event| event.form == Form::Node)
    }

    pub(in crate::express) fn finish(self) -> Events {
        self.events
    }
}
