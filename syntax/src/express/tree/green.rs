//! Makes a rowan tree of the parser's events, sharing equal tokens and leaves.
//!
//! Rowan's own builder hashes every small node, which is slow and quadratic on operator chains.

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Subtree;
use super::tape::{Event, Events, Form, implied_token};
use crate::express::Kind;

/// Set in the raw kind of each node that had a grammar error.
const DAMAGED: u16 = 0x100;
/// Enough for a module's schema.
const FIRST_CAPACITY: usize = 200;
const DEEPEST_INDENTATION: usize = 32;

pub(super) fn kind_of(raw: SyntaxKind) -> Kind {
    Kind::ALL[usize::from(raw.0 & !DAMAGED)]
}

pub(super) fn is_damaged(raw: SyntaxKind) -> bool {
    raw.0 & DAMAGED != 0
}

fn raw(kind: Kind) -> SyntaxKind {
    SyntaxKind(kind as u16)
}

pub(in crate::express) struct GreenBuilder<'t> {
    text: &'t str,
    events: &'t Events,
    stack: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// By kind. Marks, single spaces and keywords in capitals are most tokens, and need no hashing.
    usual: [Option<GreenToken>; Kind::ALL.len()],
    /// A line end, LF or CRLF, and an indentation of so many spaces.
    line_breaks: [[Option<GreenToken>; DEEPEST_INDENTATION]; 2],
    tokens: FxHashMap<(Kind, &'t str), GreenToken>,
    leaves: FxHashMap<(Kind, Kind, &'t str), GreenNode>,
}

impl<'t> GreenBuilder<'t> {
    pub(in crate::express) fn new(text: &'t str, events: &'t Events) -> GreenBuilder<'t> {
        GreenBuilder {
            text,
            events,
            stack: Vec::new(),
            usual: [const { None }; Kind::ALL.len()],
            line_breaks: [const { [const { None }; DEEPEST_INDENTATION] }; 2],
            tokens: FxHashMap::with_capacity_and_hasher(FIRST_CAPACITY, FxBuildHasher),
            leaves: FxHashMap::with_capacity_and_hasher(FIRST_CAPACITY, FxBuildHasher),
        }
    }

    pub(in crate::express) fn subtree(&mut self, node: Event) -> Subtree {
        Subtree::green(self.node(&node))
    }

    pub(super) fn node(&mut self, node: &Event) -> GreenNode {
        if node.form == Form::Reused {
            return self.events.reused(node).node().to_green();
        }
        if let Form::Leaf(token) = node.form {
            return self.leaf(node.kind, token, self.between(node.start, node.end));
        }
        let (first, mut offset) = (self.stack.len(), node.start);
        for child in self.events.children(node) {
            self.implied_tokens(self.between(offset, child.start));
            if child.form == Form::Token {
                self.token(child.kind, self.between(child.start, child.end));
            } else if child.form == Form::Run {
                let run = self.events.run(child);
                let elements = run.schema.children().skip(run.places.start).take(run.places.len());
                self.stack.extend(elements.map(|it| it.to_owned()));
            } else {
                let inner = self.node(child);
                self.stack.push(inner.into());
            }
            offset = child.end;
        }
        self.implied_tokens(self.between(offset, node.end));
        let damage = if node.form == Form::DamagedNode { DAMAGED } else { 0 };
        GreenNode::new(SyntaxKind(node.kind as u16 | damage), self.stack.drain(first..))
    }

    fn between(&self, start: u32, end: u32) -> &'t str {
        &self.text[start as usize..end as usize]
    }

    fn implied_tokens(&mut self, mut gap: &'t str) {
        while !gap.is_empty() {
            let (kind, text) = implied_token(gap);
            self.token(kind, text);
            gap = &gap[text.len()..];
        }
    }

    fn token(&mut self, kind: Kind, text: &'t str) {
        let create = || GreenToken::new(raw(kind), text);
        let are_spaces = |rest: &[u8]| rest.iter().all(|&byte| byte == b' ');
        let usual = match (kind.spelling(), text.as_bytes()) {
            (Some(spelling), [byte]) if spelling.as_bytes() == [*byte] => {
                self.usual.get_mut(kind as usize)
            }
            (Some(spelling), bytes) if spelling.bytes().eq(bytes.iter().copied()) => {
                self.usual.get_mut(kind as usize)
            }
            _ if kind != Kind::Whitespace => None,
            (_, b" ") => self.usual.get_mut(kind as usize),
            (_, [b'\n', rest @ ..]) if are_spaces(rest) => self.line_breaks[0].get_mut(rest.len()),
            (_, [b'\r', b'\n', rest @ ..]) if are_spaces(rest) => {
                self.line_breaks[1].get_mut(rest.len())
            }
            _ => None,
        };
        let token = match usual {
            Some(token) => token.get_or_insert_with(create),
            None => self.tokens.entry((kind, text)).or_insert_with(create),
        };
        self.stack.push(token.clone().into());
    }

    fn leaf(&mut self, node: Kind, token: Kind, text: &'t str) -> GreenNode {
        let create = || GreenNode::new(raw(node), [GreenToken::new(raw(token), text).into()]);
        self.leaves.entry((node, token, text)).or_insert_with(create).clone()
    }
}
