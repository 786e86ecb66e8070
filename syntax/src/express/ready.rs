//! Declarations that the loop over a file need not parse, since they are parsed already.

use std::cmp::Reverse;

use super::ast::{AstNode, Declaration};
use super::tree::{Reusable, Run};
use super::{Element, Kind, Node, Parse, Subtree};

/// None has an error. Both lists run against the order of the text.
#[derive(Default)]
pub(super) struct Ready {
    /// By their offset.
    declarations: Vec<(usize, Subtree)>,
    stretches: Vec<Stretch>,
}

/// Neighbours in an earlier tree, with only blanks and remarks between them.
struct Stretch {
    schema: Subtree,
    /// For each declaration, its offset in the new text and its place among the schema's elements.
    starts: Vec<(usize, usize)>,
    /// The same for what follows the last one.
    end: (usize, usize),
}

/// What an edit has left: the text up to `prefix`, and the text from the start of the suffix.
pub(super) struct Spared {
    pub(super) prefix: usize,
    pub(super) old_suffix: usize,
    pub(super) new_suffix: usize,
}

impl Ready {
    pub(super) fn from_declarations(mut declarations: Vec<(usize, Subtree)>) -> Ready {
        declarations.sort_by_key(|it| Reverse(it.0));
        Ready { declarations, stretches: Vec::new() }
    }

    pub(super) fn from_earlier(earlier: &Parse, spared: &Spared) -> Ready {
        let mut errors = earlier.errors().iter().map(|error| error.range.start()).peekable();
        let mut stretches: Vec<Stretch> = Vec::new();
        for schema in earlier.root().children() {
            // Whether the last stretch may go on, and if so whether it is in the prefix.
            let mut open: Option<bool> = None;
            for (place, element) in schema.elements().enumerate() {
                let (kind, range) = (element.kind(), element.range());
                let mut is_clean = true;
                while let Some(at) = errors.next_if(|&at| at < range.end()) {
                    is_clean &= at < range.start();
                }
                if is_clean && (kind == Kind::Whitespace || kind.is_remark()) {
                    continue;
                }
                let (start, end) = (usize::from(range.start()), usize::from(range.end()));
                let is_before = end <= spared.prefix;
                if !(is_clean && is_sound(element) && (is_before || start >= spared.old_suffix)) {
                    open = None;
                    continue;
                }
                let moved = |at| if is_before { at } else { at - spared.old_suffix + spared.new_suffix };
                let (start, end) = ((moved(start), place), (moved(end), place + 1));
                match stretches.last_mut().filter(|_| open == Some(is_before)) {
                    Some(stretch) => {
                        stretch.starts.push(start);
                        stretch.end = end;
                    }
                    None => stretches.push(Stretch { schema: schema.subtree(), starts: vec![start], end }),
                }
                open = Some(is_before);
            }
        }
        stretches.reverse();
        Ready { declarations: Vec::new(), stretches }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.declarations.is_empty() && self.stretches.is_empty()
    }

    /// What begins at `offset`, which must be greater at each call.
    pub(super) fn take(&mut self, offset: usize) -> Option<Reusable> {
        while self.declarations.pop_if(|it| it.0 < offset).is_some() {}
        if let Some((_, declaration)) = self.declarations.pop_if(|it| it.0 == offset) {
            return Some(Reusable::Node(declaration));
        }
        while self.stretches.pop_if(|it| it.end.0 <= offset).is_some() {}
        let Stretch { schema, starts, end } = self.stretches.last()?;
        let first = starts[starts.binary_search_by_key(&offset, |it| it.0).ok()?].1;
        Some(Reusable::Run(Run { parent: schema.clone(), places: first..end.1, len: end.0 - offset }))
    }
}

fn is_sound(element: Element<'_>) -> bool {
    element.as_node().is_some_and(|node: Node<'_>| Declaration::may_cast(node.kind()) && !node.is_damaged())
}
