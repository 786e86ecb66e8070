//! What an editor shows about the text: hovers, signatures, colours and hints.

pub(super) mod callable;
mod flatten;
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

pub use hints::{HintKind, hints};
pub use hover::{describe, hover};
pub use page::Page;
pub use signature::signature_help;
pub use tokens::{Token, TokenKind, tokens};
