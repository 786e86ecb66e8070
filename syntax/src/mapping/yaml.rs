//! Reads `mapping.yaml`.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use rowan::TextRange;
use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser, ScalarStyle, Span};

use super::node::{Document, Node, Shape, character_at, range};
use super::text::Quoting;
use super::yaml_text::align;
use super::{MAX_DEPTH, MAX_EXPANSION, Problem, ProblemKind};

/// Each costs a few readings of the whole file.
const MAX_RECOVERIES: usize = 3;
/// The parser notices a mistake on its line, or this many lines of text later.
const MAX_DELAY: usize = 2;

/// Goes on after a mistake by blanking its line, so that an editor keeps working on the rest.
pub(super) fn read(source: &str) -> Option<Document> {
    let mut document = read_to_first_mistake(source)?;
    let first = document.malformed.clone();
    let progress =
        |it: &Document| it.malformed.as_ref().map_or(usize::MAX, |it| it.range.start().into());
    let mut text = Cow::Borrowed(source);
    for _ in 0..MAX_RECOVERIES {
        let Some(problem) = &document.malformed else { break };
        let attempts = lines_back_from(&text, problem.range.start().into()).filter_map(|line| {
            let blanked =
                [&text[..line.start], &" ".repeat(line.len()), &text[line.end..]].concat();
            Some((read_to_first_mistake(&blanked)?, blanked))
        });
        let best = attempts.min_by_key(|it| Reverse(progress(&it.0)));
        let Some(best) = best.filter(|it| progress(&it.0) > progress(&document)) else { break };
        (document, text) = (best.0, Cow::Owned(best.1));
    }
    Some(Document { malformed: first, ..document })
}

/// The line at `offset` and the few before it that are not blank.
fn lines_back_from(text: &str, offset: usize) -> impl Iterator<Item = Range<usize>> {
    let start = |end: usize| text[..end].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let end = text[offset..].find(['\n', '\r']).map_or(text.len(), |length| offset + length);
    let before = move |line: &Range<usize>| {
        let end = text[..line.start].trim_end().len();
        (end > 0).then(|| start(end)..end)
    };
    std::iter::successors(Some(start(end)..end), before).take(MAX_DELAY + 1)
}

fn read_to_first_mistake(source: &str) -> Option<Document> {
    let mut reader = Reader { source, ..Reader::default() };
    let malformed = reader.run().err();
    while !reader.open.is_empty() {
        let _ = reader.close(None);
    }
    let mut table = reader.root.unwrap_or_default();
    let has_key = table.children.iter().any(|child| matches!(child.name.as_str(), "ae" | "sc"));
    let has_line = || source.lines().any(|line| line.starts_with("ae:") || line.starts_with("sc:"));
    table.name_range = table.children.first().map(|first| first.name_range).unwrap_or_default();
    (has_key || malformed.is_some() && has_line()).then_some(Document {
        module: None,
        table,
        malformed,
    })
}

/// A collection that is being read.
struct Open {
    node: Node,
    is_list: bool,
    in_flow: bool,
    anchor: usize,
    /// The key whose value comes next.
    key: Option<Node>,
    /// What `<<` keys bring. It comes last, so that the map's own keys win.
    merged: Vec<Node>,
}

#[derive(Default)]
struct Reader<'a> {
    source: &'a str,
    open: Vec<Open>,
    root: Option<Node>,
    /// A list is as many values as it has items.
    anchors: FxHashMap<usize, Vec<Node>>,
    copied: usize,
    /// The parser counts characters: the last count, and its offset in bytes.
    cursor: (usize, usize),
}

impl Reader<'_> {
    fn run(&mut self) -> Result<(), Problem> {
        for event in Parser::new_from_str(self.source) {
            let (event, span) = event.map_err(|error| {
                let at = self.offset(error.marker().index());
                no_break_space(self.source, at).unwrap_or_else(|| {
                    let message = format!("malformed YAML: {}", error.info());
                    malformed(character_at(self.source, at), message)
                })
            })?;
            match event {
                Event::Scalar(value, style, anchor, _) => {
                    let node = self.scalar(&value, style, span);
                    self.finish(vec![node], anchor)?;
                }
                Event::SequenceStart(anchor, _) => self.start(true, anchor, span)?,
                Event::MappingStart(anchor, _) => self.start(false, anchor, span)?,
                Event::SequenceEnd | Event::MappingEnd => self.close(Some(span))?,
                Event::Alias(anchor) => self.alias(anchor, span)?,
                Event::DocumentEnd => break,
                _ => {}
            }
        }
        Ok(())
    }

    fn scalar(&mut self, value: &str, style: ScalarStyle, span: Span) -> Node {
        let start = self.content_start(span);
        let quoting = match style {
            ScalarStyle::Plain if self.in_flow() => Quoting::PlainInFlow,
            ScalarStyle::Plain => Quoting::Plain,
            ScalarStyle::SingleQuoted => Quoting::Single,
            ScalarStyle::DoubleQuoted => Quoting::Double,
            ScalarStyle::Literal | ScalarStyle::Folded => Quoting::Verbatim,
        };
        if style == ScalarStyle::Plain && matches!(value, "" | "~" | "null" | "Null" | "NULL") {
            let key = self.open.last().and_then(|open| open.key.as_ref());
            return Node {
                range: key.map_or(range(start, start), |it| it.range),
                ..Node::default()
            };
        }
        let (text, end) = align(self.source, start, value, quoting);
        Node { range: range(start, end), text, ..Node::default() }
    }

    fn start(&mut self, is_list: bool, anchor: usize, span: Span) -> Result<(), Problem> {
        let start = self.content_start(span);
        if self.open.len() >= MAX_DEPTH {
            let message = format!("collections are nested more than {MAX_DEPTH} deep");
            return Err(malformed(character_at(self.source, start), message));
        }
        let in_flow = self.in_flow() || self.source[start..].starts_with(['[', '{']);
        let shape = if in_flow { Shape::Closed } else { Shape::Block };
        let node = Node { range: range(start, start), shape, ..Node::default() };
        self.open.push(Open { node, is_list, in_flow, anchor, key: None, merged: Vec::new() });
        Ok(())
    }

    fn close(&mut self, span: Option<Span>) -> Result<(), Problem> {
        let Some(Open { mut node, is_list, in_flow, anchor, merged, .. }) = self.open.pop() else {
            return Ok(());
        };
        if let Some(span) = span.filter(|_| in_flow) {
            let end = self.offset(span.start.index());
            node.range = node.range.cover(character_at(self.source, end));
        }
        let own = node.children.len();
        for child in merged {
            if !node.children[..own].iter().take(100).any(|it| it.name == child.name) {
                node.children.push(child);
            }
        }
        match is_list {
            true if own == 0 => self.finish(vec![Node { shape: Shape::EmptyList, ..node }], anchor),
            true => self.finish(node.children, anchor),
            false => self.finish(vec![node], anchor),
        }
    }

    fn alias(&mut self, anchor: usize, span: Span) -> Result<(), Problem> {
        let place = range(self.offset(span.start.index()), self.offset(span.end.index()));
        let mut values = self.anchors.get(&anchor).cloned().unwrap_or_default();
        self.charge(&values, place)?;
        for value in &mut values {
            value.range = place;
            value.shape = if value.shape == Shape::Scalar { Shape::Scalar } else { Shape::Closed };
        }
        self.finish(values, 0)
    }

    fn charge(&mut self, values: &[Node], place: TextRange) -> Result<(), Problem> {
        let mut pending: Vec<(&Node, usize)> = values.iter().map(|it| (it, 0)).collect();
        while let Some((node, depth)) = pending.pop() {
            self.copied += 32 + node.name.len() + node.text.as_str().len();
            if depth + self.open.len() > MAX_DEPTH {
                return Err(malformed(place, format!("aliases nest more than {MAX_DEPTH} deep")));
            }
            pending.extend(node.children.iter().map(|child| (child, depth + 1)));
        }
        if self.copied > MAX_EXPANSION {
            let message = format!("aliases expand to more than {} MiB", MAX_EXPANSION >> 20);
            return Err(malformed(place, message));
        }
        Ok(())
    }

    /// Hands a finished value to the collection that holds it.
    fn finish(&mut self, mut values: Vec<Node>, anchor: usize) -> Result<(), Problem> {
        if anchor != 0 {
            self.charge(&values, values.first().map(|it| it.range).unwrap_or_default())?;
            self.anchors.insert(anchor, values.clone());
        }
        let Some(parent) = self.open.last_mut() else {
            self.root = values.pop().filter(|_| values.is_empty());
            return Ok(());
        };
        if let Some(last) = values.last() {
            let range = parent.node.range;
            parent.node.range = TextRange::new(range.start(), range.end().max(last.range.end()));
        }
        if parent.is_list {
            parent.node.children.extend(values);
        } else if let Some(key) = parent.key.take() {
            let name = key.text.as_str();
            if name == "<<" {
                parent.merged.extend(values.into_iter().flat_map(|value| value.children));
                return Ok(());
            } else if name.len() > 1_000 {
                return Ok(());
            } else if parent.node.children.iter().take(100).any(|other| other.name == name) {
                return Err(malformed(key.range, format!("`{name}` is given twice")));
            }
            let named = |value| Node { name: name.to_owned(), name_range: key.range, ..value };
            parent.node.children.extend(values.into_iter().map(named));
        } else {
            let key = values.pop().unwrap_or_default();
            parent.node.range = parent.node.range.cover(key.range);
            parent.key = Some(key);
        }
        Ok(())
    }

    /// A span starts at the node's tag or anchor when it has one.
    fn content_start(&mut self, span: Span) -> usize {
        let start = self.offset(span.start.index());
        let mut rest = &self.source[start..];
        while rest.starts_with(['!', '&', '#']) {
            let ends = |c: char| matches!(c, '\n' | '\r') || c == ' ' && !rest.starts_with('#');
            rest = rest[rest.find(ends).unwrap_or(rest.len())..].trim_start();
        }
        self.source.len() - rest.len()
    }

    fn in_flow(&self) -> bool {
        self.open.last().is_some_and(|open| open.in_flow)
    }

    fn offset(&mut self, characters: usize) -> usize {
        let (count, offset) = self.cursor;
        let width = char::len_utf8;
        self.cursor = match characters.checked_sub(count) {
            Some(ahead) => {
                let passed = self.source[offset..].chars().take(ahead);
                passed.fold(self.cursor, |(count, offset), c| (count + 1, offset + width(c)))
            }
            None => {
                let passed = self.source[..offset].chars().rev().take(count - characters);
                passed.fold(self.cursor, |(count, offset), c| (count - 1, offset - width(c)))
            }
        };
        self.cursor.1
    }
}

fn malformed(range: TextRange, message: String) -> Problem {
    Problem::new(ProblemKind::Malformed, range, message)
}

/// A no-break space where YAML needs a plain one, on the line of an error or the line before.
fn no_break_space(source: &str, error: usize) -> Option<Problem> {
    let start = source[..error].rmatch_indices('\n').nth(1).map_or(0, |(at, _)| at);
    let end = source[error..].find('\n').map_or(source.len(), |length| error + length);
    let spaces = source[start..end].match_indices('\u{a0}').map(|(at, _)| start + at);
    let mut spaces = spaces.filter(|&at| source[..at].ends_with([':', '-', ' ', '\n']));
    let message = "malformed YAML: this is a no-break space (U+00A0), not a space";
    let place = spaces.next().map(|at| range(at, at + '\u{a0}'.len_utf8()))?;
    Some(Problem { replacement: Some(" ".into()), ..malformed(place, message.into()) })
}
