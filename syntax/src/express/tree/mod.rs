//! The two forms of a tree, and the cursors that read either.
//!
//! The parser writes a [`tape`] of events. Text that will be edited becomes a rowan tree, whose
//! declarations the next parse can share. A database that never changes keeps the tape,
//! which is sooner made and smaller.
//!
//! The cursors are inlined by force only when optimised, or they would swell every recursive frame.

mod cursor;
mod green;
mod run;
mod siblings;
mod tape;
mod token;

pub use self::cursor::{Element, Node, Subtree};
pub(super) use self::green::GreenBuilder;
pub(super) use self::run::Run;
pub(super) use self::siblings::Siblings;
pub(super) use self::tape::{Checkpoint, Event, Events, Recorder, Reusable, may_lack_event};
pub use self::token::Token;
