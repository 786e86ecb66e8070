//! Faults, each shown once: in the clause that it is in, or else at the start.

use std::collections::BTreeMap;

use express_analysis::{File, Location};
use express_syntax::{TextRange, TextSize};
use maud::{Markup, html};
use rustc_hash::FxHashMap;

use super::Writer;
use crate::{Fault, Remark};

/// How much of the source is quoted with a fault whose place the document does not show.
const QUOTED_LINES: usize = 12;
const QUOTED_WIDTH: usize = 200;

/// Those that are not yet shown, by their start and their number.
pub(super) struct Faults<'a>(FxHashMap<File, BTreeMap<(TextSize, usize), &'a Fault>>);

impl<'a> Faults<'a> {
    pub(super) fn new(all: &'a [Fault]) -> Faults<'a> {
        let mut faults = Faults(FxHashMap::default());
        for (number, fault) in all.iter().enumerate() {
            let Location { file, range } = fault.remark.place;
            faults.0.entry(file).or_default().insert((range.start(), number), fault);
        }
        faults
    }

    pub(super) fn take(&mut self, file: File, range: TextRange) -> Vec<&'a Fault> {
        let Some(pending) = self.0.get_mut(&file) else { return Vec::new() };
        let within = (range.start(), 0)..=(range.end(), usize::MAX);
        pending.extract_if(within, |_, _| true).map(|(_, fault)| fault).collect()
    }

    pub(super) fn take_all(&mut self, file: File) -> Vec<&'a Fault> {
        self.0.remove(&file).unwrap_or_default().into_values().collect()
    }
}

impl Writer<'_, '_> {
    /// `is_hidden` says of a place whether the clause leaves it out, so that it has to be quoted.
    pub(super) fn marked(
        &self,
        faults: &[&Fault],
        is_hidden: impl Fn(TextRange) -> bool,
    ) -> Markup {
        html! {
            @for &&Fault { remark: Remark { place, ref message }, is_error } in faults {
                @let label = if is_error { "Error: " } else { "Warning: " };
                div class=(if is_error { "fault" } else { "warning" }) role="note" {
                    p { strong { (label) } (with_code(message)) }
                    @if is_error && is_hidden(place.range) { (self.quoted(place)) }
                }
            }
        }
    }

    fn quoted(&self, Location { file, range }: Location) -> Markup {
        let text: &str = file.text(self.db);
        let start: usize = text.floor_char_boundary(range.start().into());
        let window: usize = text.floor_char_boundary(start.saturating_sub(QUOTED_WIDTH / 2));
        let start: usize = text[window..start].rfind('\n').map_or(window, |at| window + at + 1);
        let end: usize = text.floor_char_boundary(start + QUOTED_LINES * QUOTED_WIDTH);
        let lines: Vec<&str> = text[start..end].lines().take(QUOTED_LINES).collect();
        html! {
            p.label {
                "From " (file.path(self.db).file_name().unwrap_or_default().to_string_lossy())
            }
            pre { (lines.join("\n").trim_end()) }
        }
    }
}

/// A message, with what it has between backticks as code.
pub(super) fn with_code(message: &str) -> Markup {
    html! {
        @for (index, part) in message.split('`').enumerate() {
            @if index % 2 == 1 { code { (part) } } @else { (part) }
        }
    }
}
