//! The ranges that fixes delete.

use express_syntax::TextRange;
use express_syntax::express::{Kind, Node};

/// One of several `entries` with a comma next to it.
pub(crate) fn from_list(entries: &[TextRange], entry: TextRange) -> Option<TextRange> {
    let index = entries.iter().position(|it| it.contains_range(entry))?;
    Some(match entries.get(index + 1) {
        Some(next) => TextRange::new(entries[index].start(), next.start()),
        None => TextRange::new(entries.get(index.checked_sub(1)?)?.end(), entries[index].end()),
    })
}

/// A child of `parent` with the white space before it, so that no blank line is left.
pub(crate) fn with_space_before(parent: Node<'_>, child: TextRange) -> TextRange {
    let mut before = parent.elements().take_while(|it| it.range().end() <= child.start());
    let (previous, space) = before.by_ref().fold((None, None), |(_, last), it| (last, Some(it)));
    let follows_tail_remark = previous.is_some_and(|it| it.kind() == Kind::TailRemark);
    let ends_line = parent
        .elements()
        .find(|it| it.range().start() == child.end())
        .and_then(|it| it.as_token())
        .is_some_and(|it| it.text().contains(['\n', '\r']));
    // Otherwise the remark would swallow what follows on the line.
    let space =
        space.filter(|it| it.kind() == Kind::Whitespace && (ends_line || !follows_tail_remark));
    space.map_or(child, |space| space.range().cover(child))
}
