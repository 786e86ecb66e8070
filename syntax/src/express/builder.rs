//! Assembles the green tree, sharing equal tokens and leaves.
//!
//! Rowan's own builder hashes every small node, which is slow and quadratic on operator chains.

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Kind;
use super::cursor::DAMAGED;

/// Enough for a module's schema.
const FIRST_CAPACITY: usize = 200;
const DEEPEST_INDENTATION: usize = 32;

pub(super) struct Builder<'t> {
    stack: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// By kind. Marks, single spaces and keywords in capitals are most tokens, and need no hashing.
    usual: [Option<GreenToken>; Kind::ALL.len()],
    /// A line end, LF or CRLF, and an indentation of so many spaces.
    line_breaks: [[Option<GreenToken>; DEEPEST_INDENTATION]; 2],
    tokens: FxHashMap<(Kind, &'t str), GreenToken>,
    leaves: FxHashMap<(Kind, &'t str), GreenNode>,
}

fn raw(kind: Kind) -> rowan::SyntaxKind {
    rowan::SyntaxKind(kind as u16)
}

impl<'t> Builder<'t> {
    pub(super) fn new() -> Builder<'t> {
        Builder {
            stack: Vec::new(),
            usual: [const { None }; Kind::ALL.len()],
            line_breaks: [const { [const { None }; DEEPEST_INDENTATION] }; 2],
            tokens: FxHashMap::with_capacity_and_hasher(FIRST_CAPACITY, FxBuildHasher),
            leaves: FxHashMap::with_capacity_and_hasher(FIRST_CAPACITY, FxBuildHasher),
        }
    }

    pub(super) fn checkpoint(&self) -> usize {
        self.stack.len()
    }

    pub(super) fn token(&mut self, kind: Kind, text: &'t str) {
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

    /// A node that holds one token, whose kind follows from its text.
    pub(super) fn leaf(&mut self, node: Kind, token: Kind, text: &'t str) {
        let create = || GreenNode::new(raw(node), [GreenToken::new(raw(token), text).into()]);
        self.stack.push(self.leaves.entry((node, text)).or_insert_with(create).clone().into());
    }

    pub(super) fn reuse(&mut self, node: GreenNode) {
        self.stack.push(node.into());
    }

    /// Gathers everything since `checkpoint` in a node. There are no empty nodes.
    pub(super) fn wrap(&mut self, checkpoint: usize, kind: Kind, damaged: bool) {
        if checkpoint < self.stack.len() {
            let node = self.take(checkpoint, kind, damaged);
            self.stack.push(node.into());
        }
    }

    pub(super) fn take(&mut self, checkpoint: usize, kind: Kind, damaged: bool) -> GreenNode {
        let raw = rowan::SyntaxKind(kind as u16 | if damaged { DAMAGED } else { 0 });
        GreenNode::new(raw, self.stack.drain(checkpoint..))
    }

    pub(super) fn pop_node(&mut self) -> Option<GreenNode> {
        self.stack.pop()?.into_node()
    }
}
