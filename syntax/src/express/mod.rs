//! The EXPRESS language of ISO 10303-11:2004.

pub mod ast;
mod error;
pub mod format;
mod grammar;
mod kind;
mod lexer;
mod parse;
mod parser;
mod ready;
mod reserved;
#[cfg(test)]
mod tests;
mod tree;
mod unchanged;
mod words;

#[doc(hidden)]
pub use self::unchanged::Unchanged;
pub use error::{ErrorKind, SyntaxError};
pub use kind::Kind;
pub use lexer::latin_lookalike;
pub use parse::Parse;
pub use reserved::is_reserved;
pub use tree::{Element, Node, Subtree, Token};
#[doc(hidden)]
pub use words::Word;
