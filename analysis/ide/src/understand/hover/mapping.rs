//! What an ARM name maps to.

use express_analysis::mapping::{Entry, Variant};
use express_analysis::{Database, Symbol};

use crate::mapped;
use crate::text::counted;
use crate::understand::page::{Block, Span, code, listed, text};

/// An attribute whose type is a select has an entry for each member, often dozens.
const MOST_ENTRIES: usize = 6;

pub(super) fn of<'db>(db: &'db Database, symbol: Symbol<'db>) -> Vec<Block> {
    let mut entries = mapped::entries_of(db, symbol);
    entries.retain(|entry| !entry.variants.is_empty());
    let mut blocks: Vec<Block> = Vec::new();
    for entry in entries.iter().take(MOST_ENTRIES) {
        for variant in &entry.variants {
            blocks.push(Block::Paragraph(heading(db, entry, variant)));
            blocks.extend(variant.path.clone().map(Block::Verbatim));
        }
    }
    if let hidden @ 1.. = entries.len().saturating_sub(MOST_ENTRIES) {
        blocks.push(Block::Paragraph(vec![text(format!(
            "And {}.",
            counted(hidden, "more mapping")
        ))]));
    }
    blocks
}

fn heading<'db>(db: &'db Database, entry: &Entry<'db>, variant: &Variant) -> Vec<Span> {
    let lead = if variant.element.is_some() { "Maps to" } else { "Mapped" };
    let mut spans = vec![Span::Strong(lead.to_owned())];
    spans.extend(variant.element.iter().flat_map(|element| [text(" "), code(element)]));
    if let (Symbol::Attribute(attribute), Some(owner)) = (entry.subject, entry.owner)
        && attribute.entity != owner
    {
        spans.extend([text(" in "), code(owner.ident(db))]);
    }
    spans.extend(entry.target.iter().flat_map(|target| [text(" for "), code(target.ident(db))]));
    spans.extend(variant.case.iter().map(|case| text(format!(" in case {case}"))));
    if !variant.rules.is_empty() {
        spans.extend([text(", under ")].into_iter().chain(listed(&variant.rules)));
    }
    spans
}
