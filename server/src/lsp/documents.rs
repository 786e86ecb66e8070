//! The documents that the client has open. Their text replaces what is on disk.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock, Weak};

use express_syntax::express::Unchanged;
use express_syntax::{TextRange, TextSize};
use lsp_types::{Range, TextDocumentContentChangeEvent, Url};

use super::lines::{Lines, without_mark};
use crate::project::ColumnUnit;

/// By real path.
pub(super) type Documents = BTreeMap<PathBuf, Arc<Document>>;

/// One version of a document.
pub(super) struct Document {
    /// As the client spells it.
    pub(super) uri: Url,
    pub(super) version: i32,
    text: Arc<String>,
    unit: ColumnUnit,
    lines: OnceLock<Arc<Lines>>,
    /// The text that one run of changes made this of, and what they left of it.
    before: Option<(Weak<String>, Unchanged)>,
}

impl Document {
    pub(super) fn new(uri: Url, version: i32, text: String, unit: ColumnUnit) -> Document {
        Document { uri, version, text: Arc::new(text), unit, lines: OnceLock::new(), before: None }
    }

    pub(super) fn text(&self) -> &str {
        without_mark(&self.text)
    }

    /// [`Document::text`], as a rule without a copy.
    pub(super) fn shared_text(&self) -> Arc<String> {
        let has_mark = self.text().len() < self.text.len();
        if has_mark { Arc::new(self.text().to_owned()) } else { self.text.clone() }
    }

    /// What [`Document::text`] has of `old`. After a key, next to nothing need be compared.
    pub(super) fn unchanged_from(&self, old: &str) -> Unchanged {
        let is_old = |text: Arc<String>| {
            std::ptr::eq(text.as_str(), old) && self.text().len() == self.text.len()
        };
        let before = self.before.as_ref().filter(|it| it.0.upgrade().is_some_and(is_old));
        before.map(|it| it.1).unwrap_or_default().widened(old, self.text())
    }

    pub(super) fn lines(&self) -> &Arc<Lines> {
        self.lines.get_or_init(|| Arc::new(Lines::new(&self.text, self.unit)))
    }

    /// Each change counts its positions in the text that the one before it left.
    pub(super) fn changed(
        &self,
        changes: Vec<TextDocumentContentChangeEvent>,
        version: i32,
    ) -> Document {
        let mut changes = changes.into_iter().peekable();
        let mut latest: Option<Document> = None;
        while let Some(change) = changes.next() {
            let old = latest.as_ref().unwrap_or(self);
            let Some(range) = change.range else {
                latest = Some(self.with_text(change.text, version));
                continue;
            };
            // Editors send the thousands of changes of a rename or a formatting last one first.
            // Their positions then all hold in one text, which is copied once.
            let mut run = vec![(old.replaced(range), change.text)];
            while let Some(range) = changes.peek().and_then(|next| next.range)
                && old.is_before(range, run[run.len() - 1].0.start())
            {
                run.extend(changes.next().map(|next| (old.replaced(range), next.text)));
            }
            latest = Some(old.after(&run, version));
        }
        latest.unwrap_or_else(|| self.with_text(self.text.to_string(), version))
    }

    fn with_text(&self, text: String, version: i32) -> Document {
        Document::new(self.uri.clone(), version, text, self.unit)
    }

    /// A range that leaves the text, or runs backwards, is put right.
    fn replaced(&self, range: Range) -> TextRange {
        let [start, end] = [range.start, range.end].map(|it| self.lines().offset_with_mark(it));
        TextRange::empty(start).cover_offset(end)
    }

    /// Whether `range` means the same after a change from `offset` on.
    fn is_before(&self, range: Range, offset: TextSize) -> bool {
        let end = self.replaced(range).end();
        let is_exact = || {
            self.lines().position(self.lines().offset(range.end)) == range.start.max(range.end)
                && !self.text[..end.into()].ends_with('\r')
        };
        end < offset || (end == offset && is_exact())
    }

    /// `run` goes backwards through the text.
    fn after(&self, run: &[(TextRange, String)], version: i32) -> Document {
        let added: usize = run.iter().map(|(_, new)| new.len()).sum();
        let (mut text, mut done) = (String::with_capacity(self.text.len() + added), 0);
        for (range, new) in run.iter().rev() {
            text.extend([&self.text[done..range.start().into()], new]);
            done = range.end().into();
        }
        text += &self.text[done..];
        let replaced = run[0].0.cover(run[run.len() - 1].0);
        let lines = Arc::new(self.lines().edited(replaced, &text)).into();
        let (prefix, suffix) =
            (replaced.start().into(), self.text.len() - usize::from(replaced.end()));
        let before = Some((Arc::downgrade(&self.text), Unchanged { prefix, suffix }));
        Document { lines, before, ..self.with_text(text, version) }
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::Position;

    use super::*;

    #[test]
    fn changes_in_one_message_equal_the_same_changes_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        let uri = Url::parse("untitled:a").unwrap();
        for _ in 0..20_000 {
            let mut place = || Position::new(rng.u32(..5), rng.u32(..5));
            let ranges: Vec<Range> = (0..3).map(|_| Range::new(place(), place())).collect();
            let change = |range| TextDocumentContentChangeEvent {
                range: Some(range),
                range_length: None,
                text: rng.choice(["", "x", "\n", "\r", "é\ny"]).unwrap().to_owned(),
            };
            let changes: Vec<_> = ranges.into_iter().map(change).collect();
            let new = || Document::new(uri.clone(), 0, "a𝔸\r\nb\rcd\n".into(), ColumnUnit::Utf16);
            let singly = changes.iter().fold(new(), |old, it| old.changed(vec![it.clone()], 0));
            let first = new();
            let last = first.changed(changes.clone(), 0);
            assert_eq!(last.text, singly.text, "{changes:?}");
            let Unchanged { prefix, suffix } = last.unchanged_from(first.text());
            let ends = |text: &[u8]| {
                [&text[..prefix], &text[prefix..][text.len() - prefix - suffix..]].concat()
            };
            assert_eq!(ends(first.text.as_bytes()), ends(last.text.as_bytes()), "{changes:?}");
        }
    }
}
