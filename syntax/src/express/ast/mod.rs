//! Typed views of the tree. Any part may be missing, because the text may be half typed.

mod declarations;
mod expressions;
mod statements;
mod types;

pub use self::declarations::*;
pub use self::expressions::*;
pub use self::statements::*;
pub use self::types::*;
use super::tree::{Siblings, may_lack_event};
use super::{Element, Kind, Node, Token};
use crate::TextRange;

pub trait AstNode<'a>: Copy {
    fn cast(node: Node<'a>) -> Option<Self>;
    fn node(self) -> Node<'a>;

    /// False if [`AstNode::cast`] refuses every node of this kind.
    #[doc(hidden)]
    fn may_cast(_kind: Kind) -> bool {
        true
    }

    fn range(self) -> TextRange {
        self.node().range()
    }
}

/// A struct for each of the node kinds of the same name.
macro_rules! nodes {
    ($($name:ident),* $(,)?) => {$(
        #[derive(Clone, Copy, Debug)]
        pub struct $name<'a>(Node<'a>);

        impl<'a> AstNode<'a> for $name<'a> {
            #[inline]
            fn cast(node: Node<'a>) -> Option<Self> {
                (node.kind() == Kind::$name).then_some($name(node))
            }

            #[inline]
            fn may_cast(kind: Kind) -> bool {
                kind == Kind::$name
            }

            #[inline]
            fn node(self) -> Node<'a> {
                self.0
            }
        }
    )*};
}

/// An enum over node kinds, and a struct for each.
macro_rules! alternatives {
    ($name:ident { $($variant:ident($inner:ident)),* $(,)? }) => {
        nodes!($($inner),*);

        #[derive(Clone, Copy, Debug)]
        pub enum $name<'a> { $($variant($inner<'a>)),* }

        impl<'a> AstNode<'a> for $name<'a> {
            #[inline]
            fn cast(node: Node<'a>) -> Option<Self> {
                match node.kind() {
                    $(Kind::$inner => Some($name::$variant($inner(node))),)*
                    _ => None,
                }
            }

            #[inline]
            fn may_cast(kind: Kind) -> bool {
                matches!(kind, $(Kind::$inner)|*)
            }

            #[inline]
            fn node(self) -> Node<'a> {
                match self { $($name::$variant(inner) => inner.0),* }
            }
        }
    };
}

/// Accessors, each of which picks children by their kind.
macro_rules! accessors {
    ($($name:ident { $($(#[$doc:meta])* $method:ident: $how:ident $what:ident $($after:ident)?),* $(,)? })*) => {$(
        impl<'a> $name<'a> {
            $(accessors!(@one $(#[$doc])* $method $how $what $($after)?);)*
        }
    )*};
    (@one $(#[$doc:meta])* $method:ident child $what:ident) => {
        $(#[$doc])* #[inline] pub fn $method(self) -> Option<$what<'a>> { children(self.0).next() }
    };
    (@one $(#[$doc:meta])* $method:ident child $what:ident $after:ident) => {
        $(#[$doc])* pub fn $method(self) -> Option<$what<'a>> { child_after(self.0, Kind::$after) }
    };
    (@one $(#[$doc:meta])* $method:ident children $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> impl Iterator<Item = $what<'a>> + Clone { children(self.0) }
    };
    (@one $(#[$doc:meta])* $method:ident within $what:ident $parent:ident) => {
        $(#[$doc])* pub fn $method(self) -> impl Iterator<Item = $what<'a>> + Clone {
            within(self.0, Kind::$parent, next_child)
        }
    };
    (@one $(#[$doc:meta])* $method:ident token $what:ident) => {
        $(#[$doc])* #[inline] pub fn $method(self) -> Option<Token<'a>> { self.0.token(Kind::$what) }
    };
    (@one $(#[$doc:meta])* $method:ident tokens $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> impl Iterator<Item = Token<'a>> + Clone { tokens(self.0, Kind::$what) }
    };
    (@one $(#[$doc:meta])* $method:ident listed $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> impl Iterator<Item = Token<'a>> + Clone {
            within(self.0, Kind::NameList, |list| list.next_token(|it| it == Kind::$what))
        }
    };
    (@one $(#[$doc:meta])* $method:ident has $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> bool { self.0.inside().next(|it| it == Kind::$what).is_some() }
    };
}

use {accessors, alternatives, nodes};

#[cfg_attr(not(debug_assertions), inline(always))]
fn next_child<'a, T: AstNode<'a>>(siblings: &mut Siblings<'a>) -> Option<T> {
    loop {
        if let Some(child) = T::cast(siblings.next_node(T::may_cast)?) {
            return Some(child);
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn children<'a, T: AstNode<'a>>(node: Node<'a>) -> impl Iterator<Item = T> + Clone {
    let mut inside = node.inside();
    std::iter::from_fn(move || next_child(&mut inside))
}

/// What `pick` finds in the children of this kind.
#[cfg_attr(not(debug_assertions), inline(always))]
fn within<'a, T>(
    node: Node<'a>,
    kind: Kind,
    pick: impl Fn(&mut Siblings<'a>) -> Option<T> + Clone,
) -> impl Iterator<Item = T> + Clone {
    let (mut outer, mut inner) = (node.inside(), None);
    std::iter::from_fn(move || {
        loop {
            if let Some(found) = inner.as_mut().and_then(&pick) {
                return Some(found);
            }
            inner = Some(outer.next_node(|it| it == kind)?.inside());
        }
    })
}

/// The children that are a `T`, and those of the children that are a group of them.
fn grouped_or_not<'a, T: AstNode<'a>>(
    node: Node<'a>,
    is_group: impl Fn(Kind) -> bool,
) -> impl Iterator<Item = T> {
    let (mut outer, mut group) = (node.inside(), None);
    std::iter::from_fn(move || {
        loop {
            if let Some(found) = group.as_mut().and_then(next_child) {
                return Some(found);
            }
            let child = outer.next_node(|kind| T::may_cast(kind) || is_group(kind))?;
            group = is_group(child.kind()).then(|| child.inside());
            if group.is_none() {
                return T::cast(child);
            }
        }
    })
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn tokens(node: Node<'_>, kind: Kind) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut inside = node.inside();
    std::iter::from_fn(move || inside.next_token(|it| it == kind))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_telling(kind: Kind) -> bool {
    !kind.is_trivia() && !may_lack_event(kind)
}

/// The keyword, operator or literal that a node begins with.
#[inline]
fn first_token(node: Node<'_>) -> Option<Token<'_>> {
    node.inside().next_token(is_telling)
}

/// The node that directly follows the token `after`.
fn child_after<'a, T: AstNode<'a>>(node: Node<'a>, after: Kind) -> Option<T> {
    let mut inside = node.inside();
    inside.next(|kind| kind == after)?;
    inside.next(is_telling)?.as_node().and_then(T::cast)
}
