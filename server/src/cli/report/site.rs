//! Where a finding is, as its reader is told.

use std::path::Path;
use std::sync::Arc;

use express_syntax::TextRange;

use super::excerpt::Excerpt;
use super::milestones::Milestones;
use crate::project::LineColumn;

pub(crate) struct Site {
    pub(crate) path: Arc<Path>,
    /// The path as reached from the `PATH` given.
    pub(crate) file: Arc<str>,
    /// Counted from 1, in characters.
    pub(crate) start: LineColumn,
    pub(crate) end: LineColumn,
    /// None for a file that has no text, or where nothing will read it.
    pub(crate) excerpt: Option<Excerpt>,
}

impl Site {
    /// The start of a line, counted from 0, of a file whose text is not at hand.
    pub(crate) fn line(path: &Path, shown: &str, line: u32) -> Site {
        let start = LineColumn { line: line + 1, column: 1 };
        Site { path: path.into(), file: shown.into(), start, end: start, excerpt: None }
    }
}

/// Turns the ranges of one file into sites.
pub(crate) struct Sites<'a> {
    path: Arc<Path>,
    shown: Arc<str>,
    text: &'a str,
    milestones: Milestones<'a>,
}

impl<'a> Sites<'a> {
    /// `path` is absolute.
    pub(crate) fn new(path: &Path, shown: &str, text: &'a str) -> Sites<'a> {
        Sites { path: path.into(), shown: shown.into(), text, milestones: Milestones::new(text) }
    }

    pub(crate) fn bare(&self, range: TextRange) -> Site {
        let [start, end] = [range.start(), range.end()].map(|offset| {
            let LineColumn { line, column } = self.milestones.position(offset.into());
            LineColumn { line: line + 1, column: column + 1 }
        });
        Site { path: self.path.clone(), file: self.shown.clone(), start, end, excerpt: None }
    }

    pub(crate) fn with_excerpt(&self, range: TextRange) -> Site {
        Site { excerpt: Some(Excerpt::new(self.text, range)), ..self.bare(range) }
    }
}
