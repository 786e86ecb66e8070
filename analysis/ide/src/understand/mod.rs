//! What an editor shows about the text: hovers, signatures, colours and hints.

pub(super) mod callable;
mod flatten;
mod hints;
mod hover;
mod locals;
mod notation;
pub(super) mod page;
mod prose;
mod samples;
mod signature;
#[cfg(test)]
mod tests;
mod tokens;

pub use hints::{Hint, HintKind, hints};
pub(super) use hover::written_members;
pub use hover::{Hover, describe, hover};
pub use page::Page;
pub use signature::signature_help;
pub use tokens::{Token, TokenKind, tokens};
