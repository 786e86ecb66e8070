//! What both readers produce.

use rowan::{TextRange, TextSize};

use super::{Problem, Text};

pub(super) struct Document {
    /// The `name` of the XML root.
    pub(super) module: Option<Text>,
    pub(super) table: Node,
    pub(super) malformed: Option<Problem>,
}

/// An XML element or attribute, or a YAML value. The items of a YAML list are siblings that share
/// the name of its key, as repeated elements do.
#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    pub(super) name: String,
    pub(super) name_range: TextRange,
    pub(super) range: TextRange,
    pub(super) shape: Shape,
    pub(super) text: Text,
    pub(super) children: Vec<Node>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shape {
    /// An XML attribute or a YAML scalar.
    #[default]
    Scalar,
    /// An XML element or a YAML block map.
    Block,
    /// `<name/>`, or a YAML map in flow style or from an alias: nothing can be appended to it.
    Closed,
    /// `[]`
    EmptyList,
}

impl Node {
    pub(super) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Node> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(super) fn child(&self, name: &str) -> Option<&Node> {
        self.children.iter().find(|child| child.name == name)
    }

    /// Its own text, or that of its `content` key. `None` when blank.
    pub(super) fn content(&self) -> Option<&Text> {
        let text = &self.child("content").unwrap_or(self).text;
        (!text.as_str().trim().is_empty()).then_some(text)
    }

    pub(super) fn field(&self, name: &str) -> Option<&Text> {
        self.child(name)?.content()
    }
}

pub(super) fn range(start: usize, end: usize) -> TextRange {
    let size = |offset: usize| TextSize::try_from(offset).unwrap_or(TextSize::new(u32::MAX));
    TextRange::new(size(start), size(end.max(start)))
}

/// The character at `offset`, or the last visible one before it at the end of the file.
pub(super) fn character_at(source: &str, offset: usize) -> TextRange {
    let last = source.trim_end().char_indices().next_back().map_or(0, |(at, _)| at);
    let start = source.floor_char_boundary(offset.min(last));
    range(start, start + source[start..].chars().next().map_or(0, char::len_utf8))
}
