//! Assembles the green tree, sharing equal tokens and leaves.
//!
//! Rowan's own builder hashes every small node, which is slow and quadratic on operator chains.

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Kind;
use super::cursor::DAMAGED;

/// Enough for a module's schema.
const FIRST_CAPACITY: usize = 200;

pub(super) struct Builder<'t> {
    stack: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// By kind. Marks, single spaces and keywords in capitals are most tokens, and need no hashing.
    usual: [Option<GreenToken>; Kind::ALL.len()],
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
            tokens: FxHashMap::with_capacity_and_hasher(FIRST_CAPACITY, FxBuildHasher),
            leaves: FxHashMap::with_capacity_and_hasher(FIRST_CAPACITY, FxBuildHasher),
        }
    }

    pub(super) fn checkpoint(&self) -> usize {
        self.stack.len()
    }

    pub(super) fn token(&mut self, kind: Kind, text: &'t str) {
        let create = || GreenToken::new(raw(kind), text);
        let is_usual = match (kind.spelling(), text.as_bytes()) {
            (None, bytes) => kind == Kind::Whitespace && bytes == b" ",
            (Some(spelling), [byte]) => spelling.as_bytes() == [*byte],
            (Some(spelling), _) => spelling == text,
        };
        let token = match is_usual {
            true => self.usual[kind as usize].get_or_insert_with(create),
            false => self.tokens.entry((kind, text)).or_insert_with(create),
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
