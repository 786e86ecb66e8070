//! The ever larger pieces of a file that hold a cursor.

use express_analysis::{Database, File};
use express_syntax::express::{Kind, Node};
use express_syntax::mapping::{Table, Text};
use express_syntax::path::Path;
use express_syntax::{TextRange, TextSize};

use crate::source::Source;
use crate::text::{token_near, word_at};

/// Innermost first. Each holds the one before it, and the last is the whole file.
pub fn selections(db: &Database, file: File, offset: TextSize) -> Vec<TextRange> {
    let text = file.text(db);
    let mut ranges = match Source::of(db, file) {
        Source::Express(parse) => in_schema(parse.root(), offset),
        Source::Mapping(table) => in_mapping(table, offset),
        Source::Other => Vec::new(),
    };
    ranges.extend(word_at(text, offset));
    ranges.push(TextRange::up_to(TextSize::of(text)));
    ranges.retain(|range| range.contains_inclusive(offset));
    ranges.sort_by_key(|range| range.len());
    ranges.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
    ranges
}

fn in_schema(root: Node<'_>, offset: TextSize) -> Vec<TextRange> {
    let Some(token) = token_near(root, offset) else { return Vec::new() };
    let mut ranges: Vec<TextRange> = root.ancestors_of(token.range()).map(Node::range).collect();
    ranges.extend((token.kind() != Kind::Whitespace).then(|| token.range()));
    if let Some(content) = token.text().strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
        ranges.push(TextRange::at(token.range().start() + TextSize::new(1), TextSize::of(content)));
    }
    ranges
}

fn in_mapping(table: &Table, offset: TextSize) -> Vec<TextRange> {
    let attributes = table.entities.iter().flat_map(|entity| &entity.attributes);
    let mut ranges: Vec<TextRange> = attributes.map(|it| it.range).collect();
    ranges.extend(table.entities.iter().map(|it| it.range));
    ranges.extend(table.constraints.iter().map(|it| it.range));
    for row in table.rows() {
        ranges.push(row.range);
        for text in row.paths.iter().map(|path| &path.text).chain(&row.element) {
            ranges.extend(in_path(text, offset).unwrap_or_default());
        }
    }
    ranges
}

fn in_path(text: &Text, offset: TextSize) -> Option<Vec<TextRange>> {
    let inner = text.offset_of(offset).filter(|_| text.range().contains_inclusive(offset))?;
    let root = Path::parse(text.as_str()).syntax();
    let nodes = root.descendants().skip(1).map(|node| node.text_range());
    let around = nodes.filter(|range| range.contains_inclusive(inner));
    Some(around.map(|range| text.in_file(range)).chain([text.range()]).collect())
}
