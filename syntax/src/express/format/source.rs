//! The tokens of a file in a row, each with the remarks before it and its width.

use std::ops::Range;

use super::{spacing, suppression};
use crate::TextRange;
use crate::express::{Element, Kind, Node, Token};

/// What the layout may do between a word and the one before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    Free,
    /// The line must end here, as after a tail remark.
    Broken,
    /// The line must go on.
    Joined,
}

/// A token that is not trivia.
pub(super) struct Word<'a> {
    pub(super) token: Token<'a>,
    pub(super) parent: Kind,
    /// The offset of the simple statement, rule or attribute that this word is part of.
    pub(super) member: Option<u32>,
    /// The remarks before the word, as indices into [`Source::remarks`].
    pub(super) remarks: Range<usize>,
    /// The first of those remarks that share the word's line, and move with it.
    pub(super) first_leading: usize,
    pub(super) gap: Gap,
    /// Whether a space separates it from the word before on the same line.
    pub(super) is_spaced: bool,
    /// Its columns, leading remarks included, if the whole file were one line.
    columns: Range<usize>,
    /// The first later word whose gap is broken.
    next_broken: usize,
}

pub(super) struct Source<'a> {
    pub(super) text: &'a str,
    /// The text without a byte order mark and a final Ctrl-Z.
    pub(super) body: Range<usize>,
    pub(super) words: Vec<Word<'a>>,
    pub(super) remarks: Vec<Token<'a>>,
}

impl Word<'_> {
    pub(super) fn kind(&self) -> Kind {
        self.token.kind()
    }
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str, root: Node<'a>) -> Source<'a> {
        let mut source =
            Source { text, body: 0..text.len(), words: Vec::new(), remarks: Vec::new() };
        source.collect(root);
        suppression::hold_lines(&mut source);
        (0..source.words.len()).for_each(|index| source.attach_remarks(index));
        source.measure();
        source
    }

    fn collect(&mut self, root: Node<'a>) {
        let mut stack = vec![(root.kind(), None, root.elements())];
        while let Some((parent, member, elements)) = stack.last_mut() {
            let (parent, member) = (*parent, *member);
            match elements.next() {
                None => drop(stack.pop()),
                Some(Element::Node(node)) => {
                    let own = || suppression::is_member(node).then(|| node.range().start().into());
                    stack.push((node.kind(), member.or_else(own), node.elements()));
                }
                Some(Element::Token(token)) => self.add(token, parent, member),
            }
        }
    }

    fn add(&mut self, token: Token<'a>, parent: Kind, member: Option<u32>) {
        if token.kind().is_remark() {
            self.remarks.push(token);
        } else if !token.kind().is_trivia() {
            let first = self.words.last().map_or(0, |word| word.remarks.end);
            self.words.push(Word {
                token,
                parent,
                member,
                remarks: first..self.remarks.len(),
                first_leading: self.remarks.len(),
                gap: Gap::Free,
                is_spaced: false,
                columns: 0..0,
                next_broken: 0,
            });
        } else if token.text().starts_with('\u{feff}') {
            self.body.start = token.range().end().into();
        } else if token.text().starts_with('\u{1a}') {
            self.body.end = token.range().start().into();
        }
    }

    /// A remark that begins or ends its line goes on doing so. One in the middle of a line stays
    /// with the word after it, unless it follows a finished statement.
    fn attach_remarks(&mut self, index: usize) {
        let word = &self.words[index];
        let remarks = word.remarks.clone();
        if remarks.is_empty() {
            return;
        }
        let to_word = |from| &self.text[TextRange::new(from, word.token.range().start())];
        let mut first = remarks.end;
        let mut end = word.token.range().start();
        while first > remarks.start {
            let start = self.remarks[first - 1].range().start();
            if has_line_end(&self.text[TextRange::new(start, end)]) {
                break;
            }
            (first, end) = (first - 1, start);
        }
        let follows_statement = index.checked_sub(1).is_some_and(|previous| {
            let previous = &self.words[previous];
            previous.kind() == Kind::Semicolon
                && previous.parent != Kind::ParameterList
                && !has_line_end(to_word(previous.token.range().end()))
        });
        let word = &mut self.words[index];
        if !follows_statement || word.gap == Gap::Joined {
            word.first_leading = first;
        }
        if word.first_leading > remarks.start {
            word.gap = Gap::Broken;
        }
    }

    fn measure(&mut self) {
        let mut column = 0;
        for index in 0..self.words.len() {
            let word = &self.words[index];
            let is_spaced = index > 0 && spacing::is_spaced(&self.words[index - 1], word);
            let leading = &self.remarks[word.first_leading..word.remarks.end];
            let width = leading.iter().map(|remark| width_of(remark.text()) + 1).sum::<usize>()
                + width_of(word.token.text())
                - usize::from(!leading.is_empty() && spacing::closes(word.kind()));
            let start = column + usize::from(is_spaced);
            column = start + width;
            self.words[index].is_spaced = is_spaced;
            self.words[index].columns = start..column;
        }
        let mut next_broken = self.words.len();
        for (index, word) in self.words.iter_mut().enumerate().rev() {
            word.next_broken = next_broken;
            if word.gap == Gap::Broken {
                next_broken = index;
            }
        }
    }

    pub(super) fn first(&self, node: Node<'_>) -> usize {
        self.words.partition_point(|word| word.token.range().start() < node.range().start())
    }

    pub(super) fn last(&self, node: Node<'_>) -> usize {
        self.words.partition_point(|word| word.token.range().end() < node.range().end())
    }

    /// The width of the words `first..=last` on one line, and of those up to `end` that would
    /// have to follow them there. `None` if a remark keeps them from being one line.
    pub(super) fn width(&self, first: usize, last: usize, end: usize) -> Option<usize> {
        let word = &self.words[first];
        let end = end.min(word.next_broken - 1);
        (end >= last).then(|| self.words[end].columns.end - word.columns.start)
    }

    /// The column of `offset` in the text as it was, with tab stops every eight.
    pub(super) fn column_at(&self, offset: usize) -> usize {
        let line = self.text[self.body.start..offset].rsplit(['\n', '\r']).next();
        let advance = |column: usize, c| if c == '\t' { (column / 8 + 1) * 8 } else { column + 1 };
        line.unwrap_or_default().chars().fold(0, advance)
    }
}

pub(super) fn has_line_end(text: &str) -> bool {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some()
}

pub(super) fn width_of(text: &str) -> usize {
    text.chars().count()
}
