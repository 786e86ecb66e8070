//! The facts of a finding: names for its place, which stay the same when lines move.

mod mapping;
mod schema;

use express_analysis::{Database, Diagnostic, File, FileKind};
use express_syntax::mapping::Format;
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::cli::report::{Facts, words};

/// How many words of a text stand for it.
const MOST_WORDS: usize = 16;
/// How far from a mark, in bytes, its neighbours are looked for.
const REACH: usize = 400;

pub(super) struct Outlines<'a> {
    db: &'a Database,
    by_file: FxHashMap<File, Outline>,
}

#[derive(Default)]
struct Outline {
    declarations: Parts,
    members: Parts,
    /// In a schema, the remarks and the strings, in order.
    remarks: Vec<TextRange>,
    strings: Vec<TextRange>,
}

/// Parts in the order of their starts; an inner part follows the one around it.
#[derive(Default)]
struct Parts(Vec<Part>);

struct Part {
    range: TextRange,
    name: String,
    /// The index of the part around this one.
    outer: Option<usize>,
}

impl<'a> Outlines<'a> {
    pub(super) fn new(db: &'a Database) -> Outlines<'a> {
        Outlines { db, by_file: FxHashMap::default() }
    }

    pub(super) fn facts(&mut self, file: File, diagnostic: &Diagnostic) -> Facts {
        let (db, start) = (self.db, diagnostic.range.start());
        let outline = self.by_file.entry(file).or_insert_with(|| match file.kind(db) {
            FileKind::Express => schema::outline(file.parse(db)),
            FileKind::Xml => mapping::outline(file.text(db), Format::Xml),
            FileKind::Yaml => mapping::outline(file.text(db), Format::Yaml),
        });
        let at = outline.marked(file.text(db), diagnostic.range);
        let about = diagnostic.related.first().map(|it| joined(words(&it.file.text(db)[it.range])));
        Facts {
            within: outline.declarations.name_at(start).to_owned(),
            member: outline.members.name_at(start).to_owned(),
            about: about.filter(|about| *about != at).unwrap_or_default(),
            at,
        }
    }
}

impl Outline {
    /// The words in the range: those of the whole string if it is in one, and none of a remark
    /// inside it. Where it has no word, its signs and the words on either side.
    fn marked(&self, text: &str, range: TextRange) -> String {
        let string = self.strings.get(self.strings.partition_point(|it| it.end() < range.end()));
        let range = string.copied().filter(|it| it.contains_range(range)).unwrap_or(range);
        let first = self.remarks.partition_point(|it| it.start() <= range.start());
        let remarks = self.remarks[first..].iter().take_while(|it| it.end() <= range.end());
        let mut start = range.start();
        let pieces = remarks.copied().chain([TextRange::empty(range.end())]).map(|remark| {
            &text[TextRange::new(std::mem::replace(&mut start, remark.end()), remark.start())]
        });
        let marked = joined(pieces.flat_map(words));
        if !marked.is_empty() || range.is_empty() {
            return marked;
        }
        let (start, end) = (usize::from(range.start()), usize::from(range.end()));
        let before = &text[text.floor_char_boundary(start.saturating_sub(REACH))..start];
        let after = &text[end..text.floor_char_boundary(end + REACH)];
        let signs = text[range].split_whitespace();
        joined(words(before).next_back().into_iter().chain(signs).chain(words(after).next()))
    }
}

fn joined<'t>(words: impl Iterator<Item = &'t str>) -> String {
    words.take(MOST_WORDS).collect::<Vec<&str>>().join(" ").to_lowercase()
}

impl Parts {
    /// `outer` or `outer.inner`, in lower case; empty outside all parts.
    fn name_at(&self, offset: TextSize) -> &str {
        let last_started = self.0.partition_point(|part| part.range.start() <= offset);
        std::iter::successors(last_started.checked_sub(1), |&index| self.0[index].outer)
            .map(|index| &self.0[index])
            .find(|part| part.range.contains_inclusive(offset))
            .map_or("", |part| &part.name)
    }

    /// Returns the index of the new part.
    fn add(&mut self, outer: Option<usize>, range: TextRange, own: &str) -> usize {
        let name = outer.map_or(own.to_owned(), |outer| format!("{}.{own}", self.0[outer].name));
        self.0.push(Part { range, name: name.to_lowercase(), outer });
        self.0.len() - 1
    }
}
