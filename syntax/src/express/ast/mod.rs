//! Typed views of the tree. Any part may be missing, because the text may be half typed.

mod declarations;
mod expressions;
mod statements;
mod types;

pub use self::declarations::*;
pub use self::expressions::*;
pub use self::statements::*;
pub use self::types::*;
use super::{Element, Kind, Node, Token};
use crate::TextRange;

pub trait AstNode<'a>: Copy {
    fn cast(node: Node<'a>) -> Option<Self>;
    fn node(self) -> Node<'a>;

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
        $(#[$doc])* pub fn $method(self) -> Option<$what<'a>> { children(self.0).next() }
    };
    (@one $(#[$doc:meta])* $method:ident child $what:ident $after:ident) => {
        $(#[$doc])* pub fn $method(self) -> Option<$what<'a>> { child_after(self.0, Kind::$after) }
    };
    (@one $(#[$doc:meta])* $method:ident children $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> impl Iterator<Item = $what<'a>> + Clone { children(self.0) }
    };
    (@one $(#[$doc:meta])* $method:ident within $what:ident $parent:ident) => {
        $(#[$doc])* pub fn $method(self) -> impl Iterator<Item = $what<'a>> + Clone {
            of_kind(self.0, Kind::$parent).flat_map(children)
        }
    };
    (@one $(#[$doc:meta])* $method:ident token $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> Option<Token<'a>> { self.0.token(Kind::$what) }
    };
    (@one $(#[$doc:meta])* $method:ident tokens $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> impl Iterator<Item = Token<'a>> + Clone { tokens(self.0, Kind::$what) }
    };
    (@one $(#[$doc:meta])* $method:ident listed $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> impl Iterator<Item = Token<'a>> + Clone {
            of_kind(self.0, Kind::NameList).flat_map(|list| tokens(list, Kind::$what))
        }
    };
    (@one $(#[$doc:meta])* $method:ident has $what:ident) => {
        $(#[$doc])* pub fn $method(self) -> bool { self.0.elements().any(|e| e.kind() == Kind::$what) }
    };
}

use {accessors, alternatives, nodes};

pub(super) fn children<'a, T: AstNode<'a>>(node: Node<'a>) -> impl Iterator<Item = T> + Clone {
    node.children().filter_map(T::cast)
}

fn of_kind(node: Node<'_>, kind: Kind) -> impl Iterator<Item = Node<'_>> + Clone {
    node.children().filter(move |child| child.kind() == kind)
}

fn tokens(node: Node<'_>, kind: Kind) -> impl Iterator<Item = Token<'_>> + Clone {
    node.own_tokens().filter(move |token| token.kind() == kind)
}

/// The node that directly follows the token `after`.
fn child_after<'a, T: AstNode<'a>>(node: Node<'a>, after: Kind) -> Option<T> {
    let mut rest = node.elements().skip_while(|element| element.kind() != after).skip(1);
    rest.find(|element| !element.kind().is_trivia())?.as_node().and_then(T::cast)
}
