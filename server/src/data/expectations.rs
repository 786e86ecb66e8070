//! The `/* expect: … */` comments that make an exchange file a test.

use std::ops::Range;

use express_runtime::{DataFinding, Exchange, Model};
use express_syntax::TextSize;

use crate::project::{ColumnUnit, LineTable};

/// The line on which a record begins, or `None` for the header.
type Anchor = Option<u32>;

struct Expected {
    anchor: Anchor,
    /// A rule or a code, in lower case.
    name: String,
    comment: Range<usize>,
}

pub(crate) struct Expectations<'a> {
    exchange: &'a Exchange,
    lines: LineTable,
    /// Sorted by anchor.
    expected: Vec<Expected>,
}

pub(crate) enum Mismatch<'f> {
    Unexpected(&'f DataFinding),
    /// The rule or code, and the comment that names it.
    Missing(String, Range<usize>),
}

impl<'a> Expectations<'a> {
    /// `None` if the file has none, and so is no test.
    pub(crate) fn of(exchange: &'a Exchange) -> Option<Expectations<'a>> {
        let text = exchange.text();
        let lists = exchange.comments().into_iter().filter_map(|comment| {
            let (mark, list) = text[comment.start + 2..comment.end - 2].split_once(':')?;
            mark.trim().eq_ignore_ascii_case("expect").then_some((comment, list))
        });
        let lists = Some(lists.collect::<Vec<_>>()).filter(|lists| !lists.is_empty())?;
        let mut all = Expectations { exchange, lines: LineTable::new(text), expected: Vec::new() };
        for (comment, list) in lists {
            let anchor = all.anchor_of_comment(comment.start);
            let names =
                list.split(|c: char| c == ',' || c.is_whitespace()).map(str::to_ascii_lowercase);
            for name in names.filter(|name| !name.is_empty() && name != "valid") {
                all.expected.push(Expected { anchor, name, comment: comment.clone() });
            }
        }
        all.expected.sort_by_key(|it| it.anchor);
        Some(all)
    }

    fn line(&self, offset: usize) -> u32 {
        self.lines.position(TextSize::new(offset as u32), ColumnUnit::Utf8).line
    }

    /// A comment inside a record, or after its end on the same line, belongs to it too.
    fn anchor_of_comment(&self, offset: usize) -> Anchor {
        let line = self.line(offset);
        let record = self.exchange.instance_at(offset).map(|it| self.exchange.ranges(it).whole);
        let around = record.filter(|record| self.line(record.end) >= line);
        let is_in_header = self.exchange.header_range().contains(&offset);
        (!is_in_header).then(|| around.map_or(line, |record| self.line(record.start)))
    }

    /// The header stands for the whole file, so it may also expect a global rule that blames records.
    fn anchors_of(&self, finding: &DataFinding, model: &Model) -> Vec<Anchor> {
        let record = finding.instance.and_then(|_| self.exchange.instance_at(finding.range.start));
        let start = record.map_or(finding.range.start, |it| self.exchange.name_range(it).start);
        let is_global = finding.rule.is_some_and(|rule| model.rules[rule].is_global());
        let header = (record.is_none() || is_global).then_some(None);
        [Some(self.line(start))].into_iter().chain(header).collect()
    }

    /// The errors that nothing expects, and the expectations that nothing meets.
    pub(crate) fn mismatches<'f>(
        &self,
        findings: &'f [DataFinding],
        model: &Model,
    ) -> Vec<Mismatch<'f>> {
        let mut is_met = vec![false; self.expected.len()];
        let mut mismatches = Vec::new();
        for finding in findings {
            let rule =
                finding.rule.filter(|_| finding.code.is_error()).map(|it| &*model.rules[it].name);
            let mut is_expected = false;
            for anchor in self.anchors_of(finding, model) {
                let first = self.expected.partition_point(|it| it.anchor < anchor);
                let here = self.expected.iter().zip(&mut is_met).skip(first);
                for (expected, is_met) in here.take_while(|(it, _)| it.anchor == anchor) {
                    if expected.name == finding.code.as_str() || Some(&*expected.name) == rule {
                        (*is_met, is_expected) = (true, true);
                    }
                }
            }
            mismatches.extend((!is_expected).then_some(Mismatch::Unexpected(finding)));
        }
        let missing = self.expected.iter().zip(is_met).filter(|(_, is_met)| !is_met);
        mismatches
            .extend(missing.map(|(it, _)| Mismatch::Missing(it.name.clone(), it.comment.clone())));
        mismatches
    }
}

impl Mismatch<'_> {
    /// A rule that could not be run is told, but fails no test.
    pub(crate) fn is_failure(&self) -> bool {
        !matches!(self, Mismatch::Unexpected(finding) if !finding.code.is_error())
    }
}
