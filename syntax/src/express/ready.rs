//! Declarations that the loop over a file need not parse, since they are parsed already.

use std::cmp::Reverse;

use rowan::GreenNode;

use super::Subtree;
use super::tree::{Reusable, Run};

/// None has an error.
pub(super) enum Ready<'a> {
    Nothing,
    /// By their offset, against the order of the text.
    Declarations(Vec<(usize, Subtree)>),
    Earlier(Earlier<'a>),
}

/// The tree before an edit, which has left the text up to `prefix` and from the suffix on.
pub(super) struct Earlier<'a> {
    pub(super) root: GreenNode,
    pub(super) error_offsets: &'a [usize],
    pub(super) prefix: usize,
    pub(super) old_suffix: usize,
    pub(super) new_suffix: usize,
}

impl Ready<'_> {
    pub(super) fn from_declarations(mut declarations: Vec<(usize, Subtree)>) -> Ready<'static> {
        declarations.sort_by_key(|it| Reverse(it.0));
        Ready::Declarations(declarations)
    }

    /// What begins at `offset`, which must be greater at each call.
    pub(super) fn take(&mut self, offset: usize) -> Option<Reusable> {
        match self {
            Ready::Nothing => None,
            Ready::Declarations(rest) => {
                while rest.pop_if(|it| it.0 < offset).is_some() {}
                rest.pop_if(|it| it.0 == offset).map(|it| Reusable::Node(it.1))
            }
            Ready::Earlier(earlier) => earlier.run_from(offset).map(Reusable::Run),
        }
    }
}

impl Earlier<'_> {
    /// After a sound declaration the parser is on its feet, so it has reported the next fault, at
    /// the latest where the part after that begins. So nothing up to there need be looked at.
    fn run_from(&self, offset: usize) -> Option<Run> {
        let (start, spared_end) = match offset.checked_sub(self.new_suffix) {
            Some(into_suffix) => (self.old_suffix + into_suffix, usize::MAX),
            None => (offset, self.prefix),
        };
        let next_error =
            self.error_offsets.get(self.error_offsets.partition_point(|&it| it < start));
        Run::of_declarations(
            &self.root,
            start..next_error.map_or(spared_end, |&it| it.min(spared_end)),
        )
    }
}
