//! What a step of a path leaves in each sample.

use super::page::{Block, Page, Span, code, listed, text};

impl Page {
    /// `found` has each sample's name and values, of which `most` are shown.
    pub fn of_samples(found: &[(String, Vec<String>)], most: usize) -> Page {
        let line = |(sample, values): &(String, Vec<String>)| {
            let mut spans =
                vec![code(sample), text(if values.is_empty() { ": nothing" } else { ": " })];
            spans.extend(listed(values.iter().take(most)));
            spans.extend(
                (values.len() > most).then(|| text(format!(" and {} more", values.len() - most))),
            );
            spans
        };
        let heading = Block::Paragraph(vec![Span::Strong("After this step".to_owned())]);
        Page::of([heading, Block::List(found.iter().map(line).collect())])
    }
}
