//! Symbols, folding and selection ranges.

use std::collections::BTreeSet;

use express_analysis::{File, Location as Place};
use lsp_types::{
    DocumentSymbol, DocumentSymbolResponse, FoldingRange, FoldingRangeKind, Location, Position,
    SelectionRange, SymbolInformation, SymbolKind,
};

use super::symbol_kind;
use crate::ide::structure::{self, FoldKind, Match, Outline};
use crate::lsp::lines::Lines;
use crate::lsp::snapshot::Snapshot;

/// Clients ask again at each keystroke, so more would only be slower.
const MOST_SYMBOLS: usize = 256;

pub(in crate::lsp) fn document_symbols(snapshot: &Snapshot, file: File) -> DocumentSymbolResponse {
    let outline = structure::outline(&snapshot.db, file);
    let kinds = snapshot.features.document_symbol_kinds.as_deref();
    if snapshot.features.nested_symbols {
        return nested(outline, &snapshot.lines(file), kinds).into();
    }
    let mut flat = Vec::new();
    let mut stack: Vec<(&Outline, &str)> = outline.iter().rev().map(|it| (it, "")).collect();
    while let Some((item, container)) = stack.pop() {
        let location = snapshot.location(Place { file, range: item.range });
        let kind = symbol_kind(item.kind, kinds);
        flat.extend(location.map(|location| information(&item.name, kind, container, location)));
        stack.extend(item.children.iter().rev().map(|child| (child, item.name.as_str())));
    }
    flat.into()
}

#[expect(deprecated, reason = "lsp-types requires the field `deprecated`")]
fn nested(items: Vec<Outline>, lines: &Lines, kinds: Option<&[SymbolKind]>) -> Vec<DocumentSymbol> {
    let convert = |item: Outline| DocumentSymbol {
        name: item.name,
        detail: item.detail,
        kind: symbol_kind(item.kind, kinds),
        range: lines.range(item.range),
        selection_range: lines.range(item.name_range),
        children: (!item.children.is_empty()).then(|| nested(item.children, lines, kinds)),
        tags: None,
        deprecated: None,
    };
    items.into_iter().map(convert).collect()
}

#[expect(deprecated, reason = "lsp-types requires the field `deprecated`")]
fn information(name: &str, kind: SymbolKind, owner: &str, location: Location) -> SymbolInformation {
    let (name, container_name) = (name.to_owned(), (!owner.is_empty()).then(|| owner.to_owned()));
    SymbolInformation { name, kind, location, container_name, tags: None, deprecated: None }
}

pub(in crate::lsp) fn workspace_symbols(all: &[Snapshot], query: &str) -> Vec<SymbolInformation> {
    let mut found: Vec<(&Snapshot, Match)> = Vec::new();
    for snapshot in all {
        let matches = structure::search(&snapshot.db, query, MOST_SYMBOLS);
        found.extend(matches.into_iter().map(|it| (snapshot, it)));
    }
    found.sort_by_key(|(_, it)| it.rank);
    // Projects may share a library.
    let mut seen = BTreeSet::new();
    found.retain(|(snapshot, it)| {
        seen.insert((snapshot.real_path(it.place.file), it.place.range.start()))
    });
    let convert = |(snapshot, it): (&Snapshot, Match)| {
        let kind = symbol_kind(it.kind, snapshot.features.workspace_symbol_kinds.as_deref());
        Some(information(&it.name, kind, &it.container, snapshot.location(it.place)?))
    };
    found.into_iter().take(MOST_SYMBOLS).filter_map(convert).collect()
}

pub(in crate::lsp) fn folding_ranges(snapshot: &Snapshot, file: File) -> Vec<FoldingRange> {
    let lines = snapshot.lines(file);
    let folds = structure::folds(&snapshot.db, file).into_iter().map(|fold| FoldingRange {
        start_line: lines.position(fold.range.start()).line,
        end_line: lines.position(fold.range.end()).line,
        kind: match fold.kind {
            FoldKind::Code => None,
            FoldKind::Remark => Some(FoldingRangeKind::Comment),
            FoldKind::Interfaces => Some(FoldingRangeKind::Imports),
        },
        ..FoldingRange::default()
    });
    let mut folds: Vec<FoldingRange> = folds.collect();
    folds.dedup_by_key(|fold| fold.start_line);
    if let Some(limit) = snapshot.features.folding_limit.filter(|&limit| folds.len() > limit) {
        folds.sort_by_key(|fold| std::cmp::Reverse(fold.end_line - fold.start_line));
        folds.truncate(limit);
        folds.sort_by_key(|fold| fold.start_line);
    }
    folds
}

pub(in crate::lsp) fn selection_range(
    snapshot: &Snapshot,
    file: File,
    at: Position,
) -> SelectionRange {
    // JSON readers limit nesting, some to 128 levels.
    const MOST_LEVELS: usize = 100;
    let lines = snapshot.lines(file);
    let ranges = structure::selections(&snapshot.db, file, lines.offset(at));
    let chain = ranges.into_iter().take(MOST_LEVELS).rev().fold(None, |parent, range| {
        Some(Box::new(SelectionRange { range: lines.range(range), parent }))
    });
    chain.map(|innermost| *innermost).unwrap_or_default()
}
