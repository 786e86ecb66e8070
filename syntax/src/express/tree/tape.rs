//! The parser's events in one array, with the children of each node side by side.
//!
//! Blanks and the marks `( ) ] , ; . \` are more than half of all tokens and say nothing that the nodes
//! do not. They get no event, and are read from the text between the others.

use std::ops::Range;
use std::sync::Arc;

use super::{Run, Subtree};
use crate::express::{Kind, Word, lexer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Token,
    Node,
    DamagedNode,
    /// A node of another tree.
    Reused,
    /// A [`Run`], which only the builder of a rowan tree ever meets.
    Run,
    /// A node that is just one token of this kind, which has no event of its own.
    Leaf(Kind),
}

#[derive(Clone, Copy, Debug)]
pub(in crate::express) struct Event {
    pub(super) start: u32,
    pub(super) end: u32,
    /// The place of its first child, or its place among what is reused, or a folded word.
    first: u32,
    /// Of its children. If it is [`MANY`], the event before the first has the number in `first`.
    /// A word's spelling is so many after the folded one. Any other token has [`MANY`].
    count: u16,
    pub(super) kind: Kind,
    pub(super) form: Form,
}

impl Event {
    #[inline]
    pub(super) fn word(&self) -> Option<Word> {
        let word = || Word { folded: self.first, spelling: self.first + u32::from(self.count) };
        (self.count != MANY).then(word)
    }
}

const MANY: u16 = u16::MAX;
/// A little less than published schemas have, remarks apart.
const BYTES_PER_EVENT: usize = 5;

#[derive(Debug, Default)]
pub(in crate::express) struct Events {
    all: Vec<Event>,
    reused: Vec<Subtree>,
    runs: Vec<Run>,
    /// Whether one of them is a remark that does.
    pub(in crate::express) may_address_tools: bool,
}

pub(in crate::express) enum Reusable {
    Node(Subtree),
    Run(Run),
}

#[derive(Debug)]
pub(in crate::express) struct Tape {
    pub(super) text: Arc<String>,
    pub(super) events: Events,
}

impl Events {
    #[inline]
    pub(super) fn children(&self, node: &Event) -> &[Event] {
        let first = node.first as usize;
        let count = match node.count {
            MANY => self.all[first - 1].first as usize,
            count => usize::from(count),
        };
        &self.all[first..first + count]
    }

    /// Reads about the events below `node`, in the order in which they lie.
    pub(super) fn preload(&self, node: &Event) {
        const PER_CACHE_LINE: usize = 64 / size_of::<Event>();
        let end = (node.first as usize + usize::from(node.count)).min(self.all.len());
        let start = end.saturating_sub((node.end - node.start) as usize / BYTES_PER_EVENT);
        let lines = self.all[start..end].iter().step_by(PER_CACHE_LINE);
        std::hint::black_box(lines.fold(0, |all, event| all | event.start));
    }

    pub(super) fn reused(&self, event: &Event) -> &Subtree {
        &self.reused[event.first as usize]
    }

    pub(super) fn run(&self, event: &Event) -> &Run {
        &self.runs[event.first as usize]
    }

    /// Makes subtrees that read these events, which were made from `text`.
    pub(in crate::express) fn keep(self, text: Arc<String>) -> impl Fn(Event) -> Subtree {
        let tape = Arc::new(Tape { text, events: self });
        move |node| Subtree::taped(tape.clone(), node)
    }
}

/// The kind of a mark that needs no event.
#[inline]
fn implied_mark(byte: u8) -> Option<Kind> {
    // A `match` would be a jump that is hard to predict.
    static MARKS: [Option<Kind>; 256] = {
        let mut marks = [None; 256];
        marks[b'(' as usize] = Some(Kind::LParen);
        marks[b')' as usize] = Some(Kind::RParen);
        marks[b',' as usize] = Some(Kind::Comma);
        marks[b';' as usize] = Some(Kind::Semicolon);
        marks[b']' as usize] = Some(Kind::RBracket);
        marks[b'.' as usize] = Some(Kind::Dot);
        marks[b'\\' as usize] = Some(Kind::Backslash);
        marks
    };
    MARKS[usize::from(byte)]
}

#[inline]
pub(in crate::express) fn may_lack_event(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Whitespace | LParen | RParen | RBracket | Comma | Semicolon | Dot | Backslash)
}

/// The first token of a stretch of text between events.
pub(super) fn implied_token(gap: &str) -> (Kind, &str) {
    match gap.bytes().next().and_then(implied_mark) {
        Some(kind) => (kind, &gap[..1]),
        None => (Kind::Whitespace, &gap[..lexer::skip_blanks(gap.as_bytes(), 0).max(1)]),
    }
}

/// Where a node begins.
#[derive(Clone, Copy, Default)]
pub(in crate::express) struct Checkpoint {
    open: u32,
    offset: u32,
}

#[derive(Default)]
pub(in crate::express) struct Recorder {
    events: Events,
    /// The events that are in no node yet.
    open: Vec<Event>,
    /// Where the text that was taken ends.
    offset: u32,
    /// Whether names get their numbers now, while the table and their text are in the cache.
    pub(in crate::express) numbers_words: bool,
}

impl Recorder {
    pub(in crate::express) fn reserve_for(&mut self, bytes: usize) {
        // With few sizes, the next file gets the room that the last one gave back.
        self.events.all.reserve((bytes / BYTES_PER_EVENT).next_power_of_two());
    }

    #[inline]
    pub(in crate::express) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { open: self.open.len() as u32, offset: self.offset }
    }

    /// Takes the blanks up to `offset`.
    #[inline]
    pub(in crate::express) fn reach(&mut self, offset: usize) {
        self.offset = offset as u32;
    }

    #[inline]
    fn take_token(&mut self, kind: Kind, span: Range<usize>) -> Event {
        self.offset = span.end as u32;
        let (start, end) = (span.start as u32, self.offset);
        Event { start, end, first: 0, count: MANY, kind, form: Form::Token }
    }

    /// A name that the lexer found no fault with.
    #[inline(never)]
    pub(in crate::express) fn word(&mut self, kind: Kind, span: Range<usize>, text: &str) {
        let mut token = self.take_token(kind, span.clone());
        if self.numbers_words {
            let word = Word::new(&text[span]);
            token.first = word.folded;
            token.count = u16::try_from(word.spelling - word.folded).unwrap_or(MANY);
        }
        self.open.push(token);
    }

    #[inline(always)]
    pub(in crate::express) fn token(&mut self, kind: Kind, span: Range<usize>, text: &str) {
        let is_implied = may_lack_event(kind)
            && span.end == span.start + 1
            && implied_mark(text.as_bytes()[span.start]) == Some(kind);
        let token = self.take_token(kind, span);
        if !is_implied {
            self.open.push(token);
        }
    }

    pub(in crate::express) fn note_remark(&mut self, remark: &str) {
        self.events.may_address_tools |= lexer::addresses_tools(remark);
    }

    /// Makes a node of the last token.
    #[inline]
    pub(in crate::express) fn leaf(&mut self, kind: Kind) {
        if let Some(token) = self.open.last_mut() {
            (token.kind, token.form) = (kind, Form::Leaf(token.kind));
        }
    }

    /// Takes `finished` for the text that comes next, and returns where that ends.
    pub(in crate::express) fn reuse(&mut self, finished: Reusable) -> usize {
        let Events { reused, runs, .. } = &mut self.events;
        let (kind, form, len, first) = match finished {
            Reusable::Node(node) => {
                let (kind, len) = (node.node().kind(), node.node().range().len().into());
                reused.push(node);
                (kind, Form::Reused, len, reused.len() - 1)
            }
            Reusable::Run(run) => {
                let len = run.len;
                runs.push(run);
                (Kind::Skipped, Form::Run, len, runs.len() - 1)
            }
        };
        let (start, end) = (self.offset, self.offset + len as u32);
        self.open.push(Event { start, end, first: first as u32, count: 0, kind, form });
        self.offset = end;
        end as usize
    }

    /// Gathers everything since `checkpoint` in a node. There are no empty nodes.
    #[inline]
    pub(in crate::express) fn wrap(&mut self, checkpoint: Checkpoint, kind: Kind, damaged: bool) {
        if checkpoint.offset < self.offset {
            let node = self.take(checkpoint, kind, damaged);
            self.open.push(node);
        }
    }

    #[inline]
    pub(in crate::express) fn take(
        &mut self,
        from: Checkpoint,
        kind: Kind,
        damaged: bool,
    ) -> Event {
        let (all, children) = (&mut self.events.all, &self.open[from.open as usize..]);
        if let &[token] = children
            && (token.form, token.start, token.end) == (Form::Token, from.offset, self.offset)
            && !damaged
        {
            self.open.pop();
            return Event { kind, form: Form::Leaf(token.kind), ..token };
        }
        let count = u16::try_from(children.len()).unwrap_or(MANY);
        let form = if damaged { Form::DamagedNode } else { Form::Node };
        let mut node = Event { start: from.offset, end: self.offset, first: 0, count, kind, form };
        if count == MANY {
            all.push(Event { first: children.len() as u32, ..node });
        }
        node.first = all.len() as u32;
        // Most nodes are too small for a call of `memcpy` to pay.
        match *children {
            [only] => all.push(only),
            [left, right] => all.extend([left, right]),
            [left, middle, right] => all.extend([left, middle, right]),
            _ => all.extend_from_slice(children),
        }
        self.open.truncate(from.open as usize);
        node
    }

    pub(in crate::express) fn pop_node(&mut self) -> Option<Event> {
        self.open.pop().filter(|event| event.form == Form::Node)
    }

    /// Hands over the events so far, and keeps their room, which is in the cache, for the next.
    pub(in crate::express) fn take_events(&mut self) -> Events {
        let exact = self.events.all.to_vec();
        let mut events = std::mem::take(&mut self.events);
        self.events.all = std::mem::replace(&mut events.all, exact);
        self.events.all.clear();
        self.open.clear();
        events
    }
}
