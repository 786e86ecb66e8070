//! The stretches of a file that can be folded away.

use express_analysis::{Database, Db, File};
use express_syntax::express::{Element, Kind, Node};
use express_syntax::mapping::Table;
use express_syntax::{TextRange, TextSize};

use crate::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Remark,
    Interfaces,
}

#[derive(Clone, Copy)]
pub struct Fold {
    /// It stops before `END_…`, which stays in sight.
    pub range: TextRange,
    pub kind: FoldKind,
}

/// In the order of the text, outer ones first. Each spans more than one line.
pub fn folds(db: &Database, file: File) -> Vec<Fold> {
    let text = file.text(db);
    let mut folds = Vec::new();
    match Source::of(db, file) {
        Source::Express(parse) => in_node(db, parse.root(), text, &mut folds),
        Source::Mapping(table) => in_mapping(table, text, &mut folds),
        Source::Other => {}
    }
    folds.retain(|fold| has_line_end(&text[fold.range]));
    folds.sort_by_key(|fold| (fold.range.start(), std::cmp::Reverse(fold.range.end())));
    folds
}

fn has_line_end(text: &str) -> bool {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some()
}

fn in_node(db: &Database, node: Node<'_>, text: &str, folds: &mut Vec<Fold>) {
    db.unwind_if_revision_cancelled();
    folds.extend(body(node).map(|range| Fold { range, kind: FoldKind::Code }));
    let (mut interfaces, mut tail_remarks): (Option<TextRange>, Option<TextRange>) = (None, None);
    let remark = |range: TextRange| Fold { range, kind: FoldKind::Remark };
    for element in node.elements() {
        let range = element.range();
        let extended = |run: Option<TextRange>| Some(run.map_or(range, |run| run.cover(range)));
        match element.kind() {
            Kind::TailRemark if starts_line(text, range.start()) => {
                tail_remarks = extended(tail_remarks);
            }
            Kind::Whitespace if text[range].matches('\n').count() < 2 => {}
            _ => folds.extend(tail_remarks.take().map(remark)),
        }
        match element {
            Element::Token(token) if token.kind() == Kind::EmbeddedRemark => {
                folds.push(remark(range));
            }
            Element::Token(_) => {}
            Element::Node(child) => {
                if child.kind() == Kind::Interface {
                    interfaces = extended(interfaces);
                }
                if has_line_end(&text[range]) {
                    in_node(db, child, text, folds);
                }
            }
        }
    }
    folds.extend(tail_remarks.map(remark));
    folds.extend(interfaces.map(|range| Fold { range, kind: FoldKind::Interfaces }));
}

fn starts_line(text: &str, offset: TextSize) -> bool {
    let before = text[..usize::from(offset)].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

fn body(node: Node<'_>) -> Option<TextRange> {
    use Kind::*;
    let is_foldable = matches!(
        node.kind(),
        Schema | Interface | ConstantBlock | Entity | TypeDecl | SubtypeConstraint
    ) || matches!(
        node.kind(),
        Function | Procedure | Rule | LocalBlock | DeriveClause | InverseClause | UniqueClause
    ) || matches!(
        node.kind(),
        WhereClause | DomainRule | SupertypeClause | AliasStmt | CaseStmt | CompoundStmt
    ) || matches!(node.kind(), IfStmt | ElseBranch | RepeatStmt);
    let closes = |kind: Kind| {
        kind == ElseBranch || kind.spelling().is_some_and(|word| word.starts_with("END"))
    };
    let inside = node.elements().take_while(|it| is_foldable && !closes(it.kind()));
    let last = inside.filter(|element| element.kind() != Whitespace).last()?;
    Some(TextRange::new(node.range().start(), last.range().end()))
}

/// Editors stop folding by indentation once a server folds, so that is done here for the parts
/// that are not entries.
fn in_mapping(table: &Table, text: &str, folds: &mut Vec<Fold>) {
    let attributes = table.entities.iter().flat_map(|entity| &entity.attributes);
    let entries = table.entities.iter().map(|entity| entity.range);
    let entries: Vec<TextRange> =
        entries.chain(table.constraints.iter().map(|it| it.range)).collect();
    let paths = table.rows().flat_map(|row| &row.paths).map(|path| path.text.range());
    let all = entries.iter().copied().reduce(TextRange::cover).unwrap_or_default();
    let others = indented(text).into_iter().filter(|range| {
        range.contains_range(all) || range.intersect(all).is_none_or(TextRange::is_empty)
    });
    let ranges = attributes.map(|it| it.range).chain(entries).chain(paths).chain(others);
    folds.extend(ranges.map(|range| {
        let range = TextRange::at(range.start(), TextSize::of(text[range].trim_end()));
        Fold { range, kind: FoldKind::Code }
    }));
}

/// Each line with the more deeply indented lines that follow it.
fn indented(text: &str) -> Vec<TextRange> {
    let (mut found, mut open): (Vec<TextRange>, Vec<(usize, TextSize)>) = Default::default();
    let (mut start, mut last_end) = (TextSize::new(0), TextSize::new(0));
    for line in text.split_inclusive(['\n', '\r']) {
        if !line.trim().is_empty() {
            let depth = line.len() - line.trim_start().len();
            while let Some((_, from)) = open.pop_if(|(outer, _)| *outer >= depth) {
                found.push(TextRange::new(from, last_end));
            }
            open.push((depth, start));
            last_end = start + TextSize::of(line.trim_end());
        }
        start += TextSize::of(line);
    }
    found.extend(open.into_iter().map(|(_, from)| TextRange::new(from, last_end)));
    found
}
