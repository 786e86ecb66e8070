//! From the runtime's findings to those of a report.

use std::ops::Range;
use std::path::Path;

use express_analysis::{Code, Database, File};
use express_compile::Compiled;
use express_runtime::model::RuleId;
use express_runtime::{DataFinding, Exchange};
use express_syntax::TextRange;
use rustc_hash::FxHashMap;

use crate::cli::report::{Culprit, Facts, Finding, Reason, Site, Sites};
use crate::cli::subject::shown;
use crate::data::code_of;
use crate::project::{Config, absolute};

/// Turns the findings of one exchange file.
pub(super) struct Findings<'a> {
    exchange: &'a Exchange,
    sites: Sites<'a>,
    schema: Option<(&'a Database, &'a Compiled)>,
    schema_sites: FxHashMap<File, Sites<'a>>,
    notes: FxHashMap<RuleId, String>,
}

impl<'a> Findings<'a> {
    pub(super) fn new(
        path: &Path,
        exchange: &'a Exchange,
        schema: Option<(&'a Database, &'a Compiled)>,
    ) -> anyhow::Result<Findings<'a>> {
        let given = crate::project::with_slashes(path.strip_prefix(".").unwrap_or(path));
        let sites = Sites::new(&absolute(path)?, &given, exchange.text());
        Ok(Findings {
            exchange,
            sites,
            schema,
            schema_sites: FxHashMap::default(),
            notes: FxHashMap::default(),
        })
    }

    pub(super) fn site(&self, range: &Range<usize>) -> Site {
        self.sites
            .with_excerpt(TextRange::new((range.start as u32).into(), (range.end as u32).into()))
    }

    /// `None` if its code is turned off.
    pub(super) fn convert(&mut self, found: &DataFinding, config: &Config) -> Option<Finding> {
        let code: Code = code_of(found.code);
        let finding = Finding::new(
            self.site(&found.range),
            config.severity_of(code)?,
            code,
            found.message.clone(),
        );
        let rule =
            found.rule.zip(self.schema).map(|(rule, (_, it))| it.model.rules[rule].name.clone());
        let record = found.instance.and_then(|_| self.exchange.instance_at(found.range.start));
        let parts = record.map_or(&[][..], |record| self.exchange.form(record).parts());
        let entities: Vec<_> = parts.iter().map(|(name, _)| name.to_ascii_lowercase()).collect();
        let facts = Facts {
            within: found.instance.map(|name| format!("#{name}")).unwrap_or_default(),
            member: found.attribute.clone().unwrap_or_default(),
            at: entities.join("&"),
            about: rule.clone().unwrap_or_default(),
        };
        let group = match &rule {
            Some(rule) => Some(rule.clone()),
            None => (!entities.is_empty()).then(|| format!("{}.{}", facts.at, facts.member)),
        };
        let reasons =
            found.reasons.iter().map(|it| Reason { depth: it.depth, text: it.text.clone() });
        Some(Finding {
            related: found.rule.and_then(|rule| self.rule_note(rule)).into_iter().collect(),
            culprit: Culprit { instance: found.instance, rule, attribute: found.attribute.clone() },
            reasons: reasons.collect(),
            facts,
            group,
            ..finding
        })
    }

    fn rule_note(&mut self, rule: RuleId) -> Option<(Site, String)> {
        let (db, compiled) = self.schema?;
        let source = compiled.sources[rule];
        let note = self.notes.entry(rule).or_insert_with(|| {
            let described = source
                .description(db)
                .map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
            described.map_or("the rule".to_owned(), |text| format!("the rule: {text}"))
        });
        let path = source.file.path(db);
        let new = || Sites::new(path, &shown(path), source.file.text(db));
        let sites = self.schema_sites.entry(source.file).or_insert_with(new);
        Some((sites.with_excerpt(source.range), note.clone()))
    }
}
