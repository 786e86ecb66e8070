//! Read-only cursors over a tree.
//!
//! They are `Copy` and allocate nothing, which makes a walk several times faster than one over
//! rowan's own nodes. They have no parent pointer: [`Node::ancestors_of`] descends instead.

use std::fmt;
use std::sync::Arc;

use rowan::{GreenNode, GreenNodeData, NodeOrToken, TextRange, TextSize};

use super::green::{self, GreenBuilder};
use super::siblings::{Elements, GreenRest, Siblings};
use super::tape::{Event, Form, Tape, may_lack_event};
use super::token::Token;
use crate::express::Kind;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    data: NodeData<'a>,
    start: TextSize,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum NodeData<'a> {
    Taped(&'a Arc<Tape>, &'a Event),
    Green(&'a GreenNodeData),
}

/// A node without its position, cheap to keep and to compare.
#[derive(Clone)]
pub struct Subtree(Kept);

#[derive(Clone)]
enum Kept {
    Taped(Arc<Tape>, Event),
    Green(GreenNode),
}

impl Subtree {
    pub(super) fn taped(tape: Arc<Tape>, node: Event) -> Subtree {
        Subtree(Kept::Taped(tape, node))
    }

    pub(super) fn green(node: GreenNode) -> Subtree {
        Subtree(Kept::Green(node))
    }

    /// A cursor whose ranges count from the start of the subtree.
    #[inline]
    pub fn node(&self) -> Node<'_> {
        match &self.0 {
            Kept::Taped(tape, event) => Node::taped(tape, event, TextSize::new(0)),
            Kept::Green(green) => Node::green(green, TextSize::new(0)),
        }
    }
}

impl PartialEq for Subtree {
    fn eq(&self, other: &Subtree) -> bool {
        self.node().has_same_content(other.node())
    }
}

impl Eq for Subtree {}

#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    Node(Node<'a>),
    Token(Token<'a>),
}

impl<'a> Node<'a> {
    #[inline]
    pub(super) fn taped(tape: &'a Arc<Tape>, event: &'a Event, start: TextSize) -> Node<'a> {
        Node { data: NodeData::Taped(tape, event), start, kind: event.kind }
    }

    #[inline]
    pub(super) fn green(green: &'a GreenNodeData, start: TextSize) -> Node<'a> {
        Node { data: NodeData::Green(green), start, kind: green::kind_of(green.kind()) }
    }

    pub(in crate::express) fn to_green(self) -> GreenNode {
        match self.data {
            NodeData::Taped(tape, event) => GreenBuilder::new(&tape.text, &tape.events).node(event),
            NodeData::Green(green) => green.to_owned(),
        }
    }

    pub fn subtree(self) -> Subtree {
        match self.own_data() {
            NodeData::Taped(tape, event) => Subtree::taped(tape.clone(), *event),
            NodeData::Green(green) => Subtree::green(green.to_owned()),
        }
    }

    /// Call it before a walk over all of a tape's node. The walk would otherwise wait for memory
    /// at every few steps, since it does not read the events in their order.
    #[doc(hidden)]
    pub fn preload(self) {
        if let NodeData::Taped(tape, event) = self.own_data() {
            tape.events.preload(event);
            let text = &tape.text.as_bytes()[event.start as usize..event.end as usize];
            std::hint::black_box(text.iter().step_by(64).fold(0, |all, byte| all | byte));
        }
    }

    /// Whether the two are equal but for their positions.
    pub fn has_same_content(self, other: Node<'_>) -> bool {
        // Rowan's own comparison descends even into the nodes that a reparse has kept.
        if let (NodeData::Green(a), NodeData::Green(b)) = (self.data, other.data)
            && std::ptr::eq(a, b)
        {
            return true;
        }
        let outline = |it: Node<'_>| (it.kind, it.is_damaged(), it.range().len());
        // No element is empty, so equal lengths leave none over.
        outline(self) == outline(other)
            && self.elements().zip(other.elements()).all(|pair| match pair {
                (Element::Node(a), Element::Node(b)) => a.has_same_content(b),
                (Element::Token(a), Element::Token(b)) => {
                    (a.kind(), a.text()) == (b.kind(), b.text())
                }
                _ => false,
            })
    }

    /// Pairs the children of two rowan trees, and gives those that are not the very same, with their
    /// place. It does not touch the others. `None` if they cannot be paired. Ranges count from 0.
    #[doc(hidden)]
    pub fn unshared_children<'b>(
        self,
        other: Node<'b>,
    ) -> Option<Vec<(usize, Node<'a>, Node<'b>)>> {
        let (NodeData::Green(a), NodeData::Green(b)) = (self.data, other.data) else { return None };
        let mut theirs = b.children().filter_map(NodeOrToken::into_node);
        let mut pairs = Vec::new();
        for (place, own) in a.children().filter_map(NodeOrToken::into_node).enumerate() {
            let their = theirs.next()?;
            if !std::ptr::eq(own, their) {
                pairs.push((place, Node::green(own, 0.into()), Node::green(their, 0.into())));
            }
        }
        theirs.next().is_none().then_some(pairs)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.kind
    }

    /// Whether the parser had to guess or skip anything in this node.
    #[inline]
    pub fn is_damaged(self) -> bool {
        match self.data {
            NodeData::Taped(_, event) => event.form == Form::DamagedNode,
            NodeData::Green(green) => green::is_damaged(green.kind()),
        }
    }

    /// Only the root begins or ends with trivia.
    #[inline]
    pub fn range(self) -> TextRange {
        let len = match self.data {
            NodeData::Taped(_, event) => TextSize::new(event.end - event.start),
            NodeData::Green(green) => green.text_len(),
        };
        TextRange::at(self.start, len)
    }

    pub fn elements(self) -> impl Iterator<Item = Element<'a>> + Clone {
        self.all_children()
    }

    fn all_children(self) -> Elements<'a> {
        let span = match self.own_data() {
            NodeData::Taped(_, event) if !matches!(event.form, Form::Leaf(_)) => {
                event.start..event.end
            }
            _ => 0..0,
        };
        Elements { siblings: self.inside(), span }
    }

    /// In the tree that the node was parsed into.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own_data(self) -> NodeData<'a> {
        match self.data {
            NodeData::Taped(tape, event) if event.form == Form::Reused => reused_data(tape, event),
            data => data,
        }
    }

    /// The fast way to any child but blanks and the marks that a tape has no event for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::express) fn inside(self) -> Siblings<'a> {
        match self.own_data() {
            NodeData::Taped(tape, event) => {
                let (events, leaf) = match event.form {
                    Form::Leaf(_) => (&[][..], Some(event)),
                    _ => (tape.events.children(event), None),
                };
                let origin = event.start.wrapping_sub(self.start.into());
                Siblings { tape: Some(tape), events, leaf, origin, green: None }
            }
            NodeData::Green(parent) => {
                let green = Some(GreenRest { parent, index: 0, start: self.start });
                Siblings { green, ..Siblings::default() }
            }
        }
    }

    /// In a wide node, such as a schema, it skips the elements that end before `offset`.
    fn elements_from(self, offset: TextSize) -> Elements<'a> {
        const WIDE: usize = 64;
        let mut elements = self.all_children();
        let Siblings { events, origin, green, .. } = &mut elements.siblings;
        let in_tape = u32::from(offset).wrapping_add(*origin);
        let (before, rest) = events.split_at(events.partition_point(|it| it.end < in_tape));
        elements.span.start = before.last().map_or(elements.span.start, |it| it.end);
        *events = rest;
        if let Some(rest) = green.as_mut().filter(|it| it.parent.children().len() >= WIDE)
            && let Some((index, start)) = self.green_child_before(offset)
        {
            (rest.index, rest.start) = (index as u32, start);
        }
        elements
    }

    /// The place and the start of the child that holds the byte before `offset`.
    fn green_child_before(self, offset: TextSize) -> Option<(usize, TextSize)> {
        let byte = TextRange::at(offset.checked_sub(self.start + TextSize::new(1))?, 1.into());
        let root = rowan::cursor::SyntaxNode::new_root(self.to_green());
        let element = root.child_or_token_at_range(byte)?;
        Some((element.index(), self.start + element.text_range().start()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn children(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let mut inside = self.inside();
        std::iter::from_fn(move || inside.next_node(|_| true))
    }

    /// The direct tokens that are not trivia.
    pub fn own_tokens(self) -> impl Iterator<Item = Token<'a>> + Clone {
        self.elements().filter_map(Element::as_token).filter(|token| !token.kind().is_trivia())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(self, kind: Kind) -> Option<Token<'a>> {
        match may_lack_event(kind) {
            true => self.any_token(kind),
            false => self.inside().next_token(|it| it == kind),
        }
    }

    fn any_token(self, kind: Kind) -> Option<Token<'a>> {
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

    /// Whether a name that is declared at any depth passes the test.
    #[doc(hidden)]
    pub fn declares(self, is_wanted: &dyn Fn(Token<'a>) -> bool) -> bool {
        let mut inside = self.inside();
        std::iter::from_fn(|| inside.next(|kind| kind.is_node() || kind == Kind::Name)).any(|it| {
            match it {
                Element::Node(node) => node.declares(is_wanted),
                Element::Token(token) => is_wanted(token),
            }
        })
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

#[cold]
fn reused_data<'a>(tape: &'a Tape, event: &Event) -> NodeData<'a> {
    tape.events.reused(event).node().data
}

impl<'a> Element<'a> {
    #[inline]
    pub fn as_node(self) -> Option<Node<'a>> {
        if let Element::Node(node) = self { Some(node) } else { None }
    }

    #[inline]
    pub fn as_token(self) -> Option<Token<'a>> {
        if let Element::Token(token) = self { Some(token) } else { None }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self {
            Element::Node(node) => node.kind(),
            Element::Token(token) => token.kind(),
        }
    }

    #[inline]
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

impl fmt::Debug for Subtree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.node(), f)
    }
}
