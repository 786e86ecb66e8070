//! What an editor shows about the text: hovers, signatures, colours and hints.

mod asciidoc;
pub(super) mod callable;
mod hints;
mod hover;
mod locals;
mod notation;
mod page;
mod prose;
mod signature;
#[cfg(test)]
mod tests;
mod tokens;

pub(crate) use hints::{HintKind, hints};
pub(crate) use hover::{describe, hover};
pub(crate) use page::Page;
pub(crate) use signature::signature_help;
pub(crate) use tokens::{Token, TokenKind, tokens};
