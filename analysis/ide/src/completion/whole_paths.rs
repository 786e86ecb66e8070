//! The rest of a reference path as one item, and MIM elements in the order of their likelihood.

use express_analysis::Symbol;
use express_analysis::mapping::Completion;
use express_hir::mapping::gap;
use rustc_hash::FxHashMap;

use super::CompletionKind;
use super::list::{Candidate, List, Relevance};
use crate::{SymbolKind, paths};

/// Adds whole paths to `list`, and sorts the single `names` that are still to be added.
pub(super) fn complete<'db>(list: &mut List<'db>, names: &mut [Completion<'db>]) {
    let Some(gap) = gap(list.db, list.file, list.word) else { return };
    let likely = paths::elements(&gap).into_iter().map(Symbol::Item).zip(0..);
    let places: FxHashMap<Symbol<'db>, usize> = likely.collect();
    names.sort_by_key(|it| it.symbol.and_then(|it| places.get(&it).copied()).unwrap_or(usize::MAX));

    // Someone who is typing a name wants that name, and Enter takes the first item.
    let relevance = if list.typed().is_empty() { Relevance::Expected } else { Relevance::Remote };
    for offer in paths::offers(&gap, list.word) {
        if offer.steps.to_ascii_lowercase().starts_with(list.typed()) {
            let candidate = Candidate {
                text: Some(offer.text),
                snippet: Some(offer.snippet.into()),
                // A name alone must not take the place of the item for that name.
                filter: Some(format!("{} ", offer.steps)),
                detail: Some(offer.steps),
                kind: Some(CompletionKind::Declared(SymbolKind::Label)),
                ..Candidate::default()
            };
            list.add(format!("path: {}", offer.label), relevance, candidate);
        }
    }
}
