//! The rest of a path, as its file must have it.

use express_analysis::{Db, File, FileKind};
use express_hir::mapping::PathGap;
use express_search::PLACEHOLDER;
use express_syntax::TextRange;

use super::Offer;
use super::ways::Way;

pub(super) struct Layout<'a, 'db> {
    path: &'a PathGap<'db>,
    /// The line up to the gap.
    line: &'db str,
    pub(super) begins_line: bool,
    line_end: &'static str,
    /// What further lines get on top of this one's indentation. `None` if there can be none.
    deeper: Option<&'static str>,
}

impl<'a, 'db> Layout<'a, 'db> {
    pub(super) fn new(
        db: &'db dyn Db,
        file: File,
        range: TextRange,
        path: &'a PathGap<'db>,
    ) -> Self {
        let text = file.text(db);
        let line = text[..range.start().into()].rsplit(['\n', '\r']).next().unwrap_or_default();
        let deeper = match file.kind(db) {
            FileKind::Yaml if line.contains("refpath") || line.contains("content:") => None,
            _ if line.contains("<refpath") => Some("  "),
            _ => Some(""),
        };
        let line_end =
            ["\r\n", "\n", "\r"].into_iter().find(|&it| text.contains(it)).unwrap_or("\n");
        Layout { path, line, begins_line: line.trim().is_empty(), line_end, deeper }
    }

    pub(super) fn offer(&self, Way { label, proposal }: &Way<'db>) -> Option<Offer> {
        let is_apart = self.line.is_empty() || self.line.ends_with(char::is_whitespace);
        let steps = match is_apart || self.path.heads.is_empty() {
            true => proposal.text.trim_start(),
            false => &proposal.text,
        };
        let lines = steps.split('\n').map(|it| self.path.escape(it));
        let mut lines: Vec<String> = lines.collect::<Option<_>>()?;
        if self.line.ends_with(':') {
            lines[0].insert(0, ' ');
        }
        let joined = |line_end: &str, indent: &str| match self.deeper {
            Some(deeper) => lines.join(&format!("{line_end}{indent}{deeper}")),
            None => lines.join(" "),
        };
        let indent = &self.line[..self.line.len() - self.line.trim_start().len()];
        let mut snippet = joined("\n", "").replace('\\', "\\\\").replace('$', "\\$");
        for place in 1..=proposal.conditions.len() {
            snippet = snippet.replacen(PLACEHOLDER, &format!("${{{place}:\0}}"), 1);
        }
        Some(Offer {
            label: label.clone(),
            steps: steps.trim_start().replace('\n', " "),
            text: joined(self.line_end, indent),
            snippet: snippet.replace('\0', PLACEHOLDER),
        })
    }
}
