//! Help with reference paths: the rest of an unfinished one, and the likely MIM element.

mod layout;
mod ways;

use express_analysis::{Database, Edit, File, FileKind, Fix, Item, Origin};
use express_hir::mapping::{Gap, gap, mapping, source_map};
use express_search::likely_elements;
use express_syntax::{TextRange, TextSize};

use self::layout::Layout;

/// The rest of a path.
pub(crate) struct Offer {
    /// The attributes that it follows, and where it ends.
    pub(crate) label: String,
    /// On one line.
    pub(crate) steps: String,
    /// Indented as the file needs it.
    pub(crate) text: String,
    /// With the conditions as places to fill in. The editor indents it.
    pub(crate) snippet: String,
}

/// What may replace `range` to finish a path, best first.
pub(crate) fn offers(gap: &Gap<'_>, range: TextRange) -> Vec<Offer> {
    let Some(path) = &gap.path else { return Vec::new() };
    let layout = Layout::new(gap.mim.db, gap.mim.file, range, path);
    let ways = ways::onwards(gap, path, layout.begins_line);
    ways.iter().filter_map(|it| layout.offer(it)).collect()
}

/// The entities that the MIM element at `gap` is likely to be, the likeliest first.
pub(crate) fn elements<'db>(gap: &Gap<'db>) -> Vec<Item<'db>> {
    let Gap { mim, subject, path } = gap;
    let entity = subject.entity.filter(|_| path.is_none() && subject.attribute.is_none());
    entity.map(|it| likely_elements(mim.db, mim.file, mim.schema, it)).unwrap_or_default()
}

/// One for each way to finish the path around `offset`.
pub(crate) fn fixes(db: &Database, file: File, offset: TextSize) -> Vec<Fix> {
    if file.kind(db) == FileKind::Express || file.origin(db) == Origin::Library {
        return Vec::new();
    }
    let Some(range) = end_of_path(db, file, offset).map(TextRange::empty) else {
        return Vec::new();
    };
    let offers = gap(db, file, range).map(|it| offers(&it, range)).unwrap_or_default();
    let fix = |it: Offer| Fix {
        title: format!("Finish the path: {}", it.label),
        edits: vec![Edit { file, range, text: it.text }],
    };
    offers.into_iter().map(fix).collect()
}

/// Of the path that `offset` is in or follows. In what may be an empty one it is `offset` itself.
fn end_of_path(db: &Database, file: File, offset: TextSize) -> Option<TextSize> {
    let (before, after) = file.text(db).split_at_checked(offset.into())?;
    let last = TextSize::of(before.trim_end());
    let paths = mapping(db, file).entries.iter().flat_map(|it| it.paths());
    for text in paths.map(|it| &source_map(db, file)[it.notation.id].text) {
        let written = text.in_file(TextRange::up_to(TextSize::of(text.as_str().trim_end())));
        if written.start() <= offset && last <= written.end() {
            return Some(written.end());
        }
    }
    // An editor asks at every move of the cursor, and to read the file again takes time.
    let opening = before.trim_end().trim_end_matches(['|', '-', '>', ' ', '"', '\'']);
    let line = opening.rsplit(['\n', '\r']).next()?;
    let is_open = line.contains("refpath") || line.trim_start().starts_with("content:");
    (is_open && !after.starts_with(char::is_alphanumeric)).then_some(offset)
}
