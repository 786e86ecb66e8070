//! How each rule fares on the projects' samples, for the lens above it.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use express_analysis::File;
use express_ide::exchange::{RuleKey, rules, text_range};
use express_runtime::RuleTally;
use express_syntax::TextRange;
use lsp_types::Location;
use lsp_types::request::CodeLensRefresh;
use rustc_hash::FxHashMap;
use tokio::sync::watch;
use tower_lsp::jsonrpc::Result;

use super::program::Run;
use super::{LARGE_FILE, Sample, Samples};
use crate::data::{Expectations, exchange_files_in};
use crate::lsp::documents::Document;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::{links, requests, uri};
use crate::project::Project;

/// Every sample is run again, so this waits for more than a pause between keys.
pub(super) const PAUSE: Duration = Duration::from_millis(700);
const MOST_PLACES: usize = 100;

/// By the real path of a schema file. A rule that applied to nothing has no entry.
#[derive(Default, PartialEq)]
pub(in crate::lsp) struct RuleResults(FxHashMap<PathBuf, FxHashMap<RuleKey, RuleResult>>);

#[derive(Default, PartialEq)]
pub(in crate::lsp) struct RuleResult {
    tally: RuleTally,
    /// The header of each sample in which it applied.
    samples: Vec<Location>,
    faults: Vec<Location>,
}

impl RuleResult {
    pub(in crate::lsp) fn title(&self) -> String {
        let RuleTally { met, broken, unknown, not_evaluated } = self.tally;
        let counts = [
            (met, "met"),
            (broken, "broken"),
            (unknown, "unknown"),
            (not_evaluated, "not evaluated"),
        ];
        let counts =
            counts.iter().filter(|it| it.0 > 0).map(|(count, word)| format!("{count} {word}"));
        let noun = if self.samples.len() == 1 { "sample" } else { "samples" };
        format!("{} in {} {noun}", Vec::from_iter(counts).join(", "), self.samples.len())
    }

    /// The records that break the rule, or else the samples.
    pub(in crate::lsp) fn places(&self) -> Vec<Location> {
        let places = if self.faults.is_empty() { &self.samples } else { &self.faults };
        places.iter().take(MOST_PLACES).cloned().collect()
    }
}

impl RuleResults {
    pub(in crate::lsp) fn in_file(
        &self,
        snapshot: &Snapshot,
        file: File,
    ) -> Vec<(TextRange, &RuleResult)> {
        let Some(results) = self.0.get(snapshot.real_path(file)) else { return Vec::new() };
        let rules = rules(&snapshot.db, file).into_iter();
        rules
            .filter_map(|(range, key)| Some((TextRange::empty(range.start()), results.get(&key)?)))
            .collect()
    }

    fn add(&mut self, run: &Run, Sample { document, .. }: &Sample) {
        let Ok(validation) = &run.validation else { return };
        let place =
            |bytes| Location::new(document.uri.clone(), document.lines().range(text_range(bytes)));
        let header = run.exchange.schema_range();
        let mut faults: FxHashMap<_, Vec<Location>> = FxHashMap::default();
        for finding in &validation.findings {
            let of_rule = finding.rule.map(|rule| faults.entry(rule).or_default());
            of_rule
                .filter(|it| it.len() < MOST_PLACES)
                .into_iter()
                .for_each(|it| it.push(place(&finding.range)));
        }
        for (rule, tally) in &validation.tallies {
            let Some((path, key)) = &run.sites[*rule].key else { continue };
            let result = self.0.entry(path.clone()).or_default().entry(*key).or_default();
            result.tally.add(*tally);
            result.samples.push(place(&header));
            result.faults.extend(faults.remove(rule).unwrap_or_default());
        }
    }
}

impl Samples {
    /// The latest. No sample is run until a client first wants lenses.
    pub(in crate::lsp) fn rule_results(self: &Arc<Self>) -> Arc<RuleResults> {
        let start = || {
            let (results, latest) = watch::channel(Arc::default());
            tokio::spawn(self.clone().follow_samples(results));
            latest
        };
        self.rule_results.get_or_init(start).borrow().clone()
    }

    async fn follow_samples(self: Arc<Self>, results: watch::Sender<Arc<RuleResults>>) {
        let (mut schemas, mut files) =
            (self.signals.schemas.subscribe(), self.signals.samples.subscribe());
        let (mut listed, mut pause) = (None, Duration::ZERO);
        loop {
            let update = async {
                tokio::time::sleep(pause).await;
                match self.run_all(&mut listed).await {
                    Ok(new) if **results.borrow() != new => {
                        results.send_replace(Arc::new(new));
                        if self.features.refreshes_lenses {
                            self.outbox.request::<CodeLensRefresh>((), drop);
                        }
                    }
                    Ok(_) => {}
                    Err(error) => tracing::warn!("cannot run the samples: {error}"),
                }
                std::future::pending().await
            };
            let is_file = tokio::select! {
                Ok(()) = schemas.changed() => false,
                Ok(()) = files.changed() => true,
                () = update => return,
            };
            listed = listed.filter(|_| !is_file);
            pause = PAUSE;
        }
    }

    /// `listed` keeps the samples, read once, from one run to the next.
    async fn run_all(
        self: &Arc<Self>,
        listed: &mut Option<Vec<Arc<Sample>>>,
    ) -> Result<RuleResults> {
        if listed.is_none() {
            let projects = |all: &[Snapshot]| {
                let all = all.iter().filter(|it| !it.is_guest);
                Ok(all
                    .map(|it| Project { root: it.root.clone(), config: (*it.config).clone() })
                    .collect())
            };
            let projects: Vec<Project> = requests::on_workspace(&self.session, projects).await?;
            *listed = Some(self.off_thread(move |samples| samples.list(&projects)).await?);
        }
        let mut results = RuleResults::default();
        for sample in listed.iter().flatten() {
            if let Some(run) = self.run(sample).await? {
                results.add(&run, sample);
            }
        }
        Ok(results)
    }

    /// What `express-lsp test` would run, with the text that the editor has.
    fn list(&self, projects: &[Project]) -> Vec<Arc<Sample>> {
        let is_test = |sample: &Arc<Sample>| {
            let text = sample.document.text();
            let is_likely = text.to_ascii_lowercase().contains("expect");
            is_likely && self.exchange_of(sample).is_some_and(|it| Expectations::of(&it).is_some())
        };
        self.exchange_files(projects).into_iter().filter(is_test).collect()
    }

    /// Those that are not large.
    pub(super) fn exchange_files(&self, projects: &[Project]) -> Vec<Arc<Sample>> {
        let open: Vec<Arc<Sample>> = self.checkers().values().map(|it| it.sample()).collect();
        let open: FxHashMap<PathBuf, Arc<Sample>> =
            open.into_iter().map(|it| (links::real(&it.path), it)).collect();
        let paths: BTreeSet<PathBuf> = projects
            .iter()
            .filter(|it| it.root.is_dir())
            .flat_map(|it| exchange_files_in(it, &it.root))
            .collect();
        let read = |path: &PathBuf| {
            path.metadata().ok().filter(|it| it.len() < LARGE_FILE as u64)?;
            let text = crate::project::read(path).ok()?.text;
            Some(Sample::new(Document::new(uri::from_path(path)?, 0, text, self.features.unit)))
        };
        let all = paths
            .iter()
            .filter_map(|path| open.get(&links::real(path)).cloned().or_else(|| read(path)));
        all.filter(|it| it.document.text().len() < LARGE_FILE).collect()
    }
}
