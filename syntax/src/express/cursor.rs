//! Read-only cursors over a rowan green tree.
//!
//! They are `Copy` and allocate nothing, which makes a walk several times faster than one over
//! rowan's own nodes. They have no parent pointer: [`Node::ancestors_of`] descends instead.

use std::fmt;

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken, TextRange, TextSize};

use super::Kind;

/// Set in the raw kind of each node that had a grammar error.
pub(super) const DAMAGED: u16 = 0x100;

fn kind_of(raw: rowan::SyntaxKind) -> Kind {
    Kind::ALL[usize::from(raw.0 & !DAMAGED)]
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    green: &'a GreenNodeData,
    start: TextSize,
}

/// A node without its position, cheap to keep and to compare.
#[derive(Clone, Debug, Eq)]
pub struct Subtree(GreenNode);

impl Subtree {
    /// A cursor whose ranges count from the start of the subtree.
    pub fn node(&self) -> Node<'_> {
        Node::new(&self.0)
    }
}

impl PartialEq for Subtree {
    fn eq(&self, other: &Subtree) -> bool {
        are_equal(&self.0, &other.0)
    }
}

/// Rowan's own comparison descends even into the nodes that a reparse has kept.
fn are_equal(a: &GreenNodeData, b: &GreenNodeData) -> bool {
    let outline = |it: &GreenNodeData| (it.kind(), it.text_len(), it.children().len());
    let children_are_equal = || {
        a.children().zip(b.children()).all(|pair| match pair {
            (NodeOrToken::Node(a), NodeOrToken::Node(b)) => are_equal(a, b),
            (NodeOrToken::Token(a), NodeOrToken::Token(b)) => a == b,
            _ => false,
        })
    };
    std::ptr::eq(a, b) || outline(a) == outline(b) && children_are_equal()
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    green: &'a GreenTokenData,
    start: TextSize,
}

#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    Node(Node<'a>),
    Token(Token<'a>),
}

impl<'a> Node<'a> {
    pub(super) fn new(green: &'a GreenNode) -> Node<'a> {
        Node { green, start: TextSize::new(0) }
    }

    pub(super) fn green(self) -> GreenNode {
        self.green.to_owned()
    }

    pub fn subtree(self) -> Subtree {
        Subtree(self.green())
    }

    /// Whether the two are equal but for their positions.
    pub fn has_same_content(self, other: Node<'_>) -> bool {
        are_equal(self.green, other.green)
    }

    pub fn kind(self) -> Kind {
        kind_of(self.green.kind())
    }

    /// Whether the parser had to guess or skip anything in this node.
    pub fn is_damaged(self) -> bool {
        self.green.kind().0 & DAMAGED != 0
    }

    /// Only the root begins or ends with trivia.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    pub fn elements(self) -> impl Iterator<Item = Element<'a>> + Clone {
        self.elements_after(0, self.start)
    }

    /// In a wide node, such as a schema, it skips the elements that end before `offset`.
    fn elements_from(self, offset: TextSize) -> impl Iterator<Item = Element<'a>> + Clone {
        const WIDE: usize = 64;
        let search = || {
            let byte = TextRange::at(offset.checked_sub(self.start + TextSize::new(1))?, 1.into());
            let root = rowan::cursor::SyntaxNode::new_root(self.green());
            let element = root.child_or_token_at_range(byte)?;
            Some((element.index(), self.start + element.text_range().start()))
        };
        let found = (self.green.children().len() >= WIDE).then(search).flatten();
        let (index, start) = found.unwrap_or((0, self.start));
        self.elements_after(index, start)
    }

    fn elements_after(
        self,
        skipped: usize,
        mut next: TextSize,
    ) -> impl Iterator<Item = Element<'a>> + Clone {
        let mut children = self.green.children();
        if let Some(last) = skipped.checked_sub(1) {
            children.nth(last);
        }
        children.map(move |child| {
            let start = next;
            match child {
                NodeOrToken::Node(green) => {
                    next += green.text_len();
                    Element::Node(Node { green, start })
                }
                NodeOrToken::Token(green) => {
                    next += green.text_len();
                    Element::Token(Token { green, start })
                }
            }
        })
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.elements().filter_map(Element::as_node)
    }

    /// The direct tokens that are not trivia.
    pub fn own_tokens(self) -> impl Iterator<Item = Token<'a>> + Clone {
        self.elements().filter_map(Element::as_token).filter(|token| !token.kind().is_trivia())
    }

    pub fn token(self, kind: Kind) -> Option<Token<'a>> {
        self.elements().filter_map(Element::as_token).find(|token| token.kind() == kind)
    }

    /// Everything below this node, in the order of the text, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        let mut stack = vec![self.elements()];
        std::iter::from_fn(move || {
            loop {
                let Some(element) = stack.last_mut()?.next() else {
                    stack.pop();
                    continue;
                };
                stack.extend(element.as_node().map(Node::elements));
                return Some(element);
            }
        })
    }

    /// Every token below this node, trivia included.
    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        self.descendants().filter_map(Element::as_token)
    }

    /// The nodes that contain `range`, outermost first. Of two that touch it, the earlier counts.
    pub fn ancestors_of(self, range: TextRange) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(Some(self), move |node| {
            let begun = node.elements_from(range.start());
            let begun = begun.take_while(|it| it.range().start() <= range.start());
            begun.filter_map(Element::as_node).find(|child| child.range().contains_range(range))
        })
    }

    /// The token that holds the byte at `offset`.
    pub fn token_at(self, offset: TextSize) -> Option<Token<'a>> {
        let mut node = self;
        loop {
            match node.elements_from(offset).find(|element| element.range().contains(offset))? {
                Element::Node(child) => node = child,
                Element::Token(token) => return Some(token),
            }
        }
    }
}

impl<'a> Token<'a> {
    pub fn kind(self) -> Kind {
        kind_of(self.green.kind())
    }

    pub fn text(self) -> &'a str {
        self.green.text()
    }

    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }
}

impl<'a> Element<'a> {
    pub fn as_node(self) -> Option<Node<'a>> {
        if let Element::Node(node) = self { Some(node) } else { None }
    }

    pub fn as_token(self) -> Option<Token<'a>> {
        if let Element::Token(token) = self { Some(token) } else { None }
    }

    pub fn kind(self) -> Kind {
        match self {
            Element::Node(node) => node.kind(),
            Element::Token(token) => token.kind(),
        }
    }

    pub fn range(self) -> TextRange {
        match self {
            Element::Node(node) => node.range(),
            Element::Token(token) => token.range(),
        }
    }
}

/// The source text.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tokens().try_for_each(|token| f.write_str(token.text()))
    }
}

/// The structure, as `Kind(child child …)` without trivia.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}(", self.kind())?;
        for (index, element) in self.elements().filter(|e| !e.kind().is_trivia()).enumerate() {
            f.write_str(if index > 0 { " " } else { "" })?;
            match element {
                Element::Node(node) => write!(f, "{node:?}")?,
                Element::Token(token) => f.write_str(token.text())?,
            }
        }
        f.write_str(")")
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?} {:?}", self.kind(), self.range(), self.text())
    }
}
