//! What a mapping finds in the project's samples: a lens on each entry, a hover on each step.
//!
//! Both are worked out when they are asked for, so they never lag behind the text.

use std::collections::BTreeMap;
use std::sync::Arc;

use express_analysis::File;
use express_compile::mapping::{CompiledMapping, compile_mapping};
use express_compile::{Coverage, compile};
use express_hir::mapping::{EntryId, EntryKind, NotationId, StepId, mapping, source_map};
use express_ide::exchange::text_range;
use express_runtime::mapping::{Mapper, Op};
use express_runtime::{Exchange, Instance, Model, Population, Value};
use express_syntax::TextSize;
use lsp_types::request::CodeLensRefresh;
use lsp_types::{
    CodeLens, Hover, HoverContents, Location, MarkupContent, MarkupKind, Position, Range, Url,
};
use tower_lsp::jsonrpc::Result;

use super::{Sample, Samples};
use crate::ide::understand::Page;
use crate::lsp::handlers::navigate::lens;
use crate::lsp::requests::{self, OnEdit};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::uri;
use crate::project::{FileKind, Project};

/// Each is run at every request.
const MOST_SAMPLES: usize = 20;
const MOST_PLACES: usize = 100;
/// How many values a hover lists for one sample.
const MOST_VALUES: usize = 10;

/// A sample, and the mapping compiled for its schema.
struct Trial {
    file: File,
    sample: Arc<Sample>,
    exchange: Arc<Exchange>,
    model: Arc<Model>,
    mapping: CompiledMapping,
}

/// What one entry gives.
#[derive(Default)]
struct Yield {
    count: usize,
    samples: usize,
    /// The instances for which it is missing or doubled.
    irregular: usize,
    places: Vec<Location>,
}

impl Trial {
    /// `None` for a sample of an unknown schema, or of one that has nothing to do with the module.
    fn new(
        snapshot: &Snapshot,
        file: File,
        sample: &Arc<Sample>,
        exchange: &Arc<Exchange>,
    ) -> Option<Trial> {
        let (db, projects) = (&snapshot.db, std::slice::from_ref(snapshot));
        let (_, schema) = super::program::schema_for(projects, exchange, &sample.path).ok()?;
        let model = compile(db, schema, Coverage::Files(&[exchange])).model;
        let mapping = compile_mapping(db, file, &model)?;
        let own = mapping.routes.iter().filter(|it| it.1.file == file);
        let is_related = own
            .into_iter()
            .any(|(id, _)| mapping.plan.routes[id].ops.iter().all(|it| !it.action.is_lacking()));
        is_related.then(|| Trial {
            file,
            sample: sample.clone(),
            exchange: exchange.clone(),
            model,
            mapping,
        })
    }

    fn population(&self) -> Population {
        Population::new(self.model.clone(), self.exchange.clone())
    }

    fn add_yields(&self, yields: &mut BTreeMap<EntryId, Yield>) {
        let (population, plan) = (self.population(), &self.mapping.plan);
        let mapped = Mapper::new(plan, &population).map();
        let mut found: BTreeMap<EntryId, Vec<Instance>> = BTreeMap::new();
        for (route, source) in self.mapping.routes.iter().filter(|it| it.1.file == self.file) {
            found.entry(source.entry).or_default().extend(&mapped.fruitful[route]);
        }
        for (entry, mut instances) in found {
            instances.sort();
            instances.dedup();
            let (total, document) = (yields.entry(entry).or_default(), &self.sample.document);
            total.count += instances.len();
            total.samples += 1;
            let range =
                |it: &Instance| document.lines().range(text_range(&self.exchange.name_range(*it)));
            let places = instances.iter().map(|it| Location::new(document.uri.clone(), range(it)));
            total.places.extend(places.take(MOST_PLACES - total.places.len()));
        }
        for it in &mapped.irregularities {
            let attribute =
                &plan.entities[mapped.objects[it.object].entity].attributes[it.attribute];
            let mut sources = attribute.supplies.iter().map(|it| self.mapping.routes[it.route]);
            if let Some(first) = sources.find(|it| it.file == self.file) {
                yields.entry(first.entry).or_default().irregular += 1;
            }
        }
    }

    /// What is left after a step, or after the last one before it that does anything.
    fn values_at(&self, path: NotationId, step: StepId) -> Option<(String, Vec<String>)> {
        let mut routes = self.mapping.routes.iter();
        let (route, _) = routes.find(|(_, it)| it.file == self.file && it.path == Some(path))?;
        let (mut pending, mut best): (Vec<&Op>, _) =
            (self.mapping.plan.routes[route].ops.iter().collect(), None);
        while let Some(op) = pending.pop() {
            pending.extend(op.action.inner().iter().flatten());
            let written = self.mapping.steps[op.id]
                .filter(|it| (it.0, it.1) == (self.file, path) && it.2 <= step);
            best = best.max(written.map(|it| (it.2, op.id)));
        }
        let population = self.population();
        let mut mapper = Mapper::new(&self.mapping.plan, &population);
        let starts = mapper.starts(route);
        let values = mapper.trace(route, &starts).left.remove(&best?.1).unwrap_or_default();
        let show = |value: &Value| match value.as_instance() {
            Some(it) => {
                let parts: Vec<&str> =
                    self.exchange.form(it).parts().iter().map(|it| it.0.as_str()).collect();
                format!("#{}={}", self.exchange.name(it), parts.join("+"))
            }
            None => population.show_briefly(value),
        };
        let name = self.sample.path.file_name()?.to_string_lossy().into_owned();
        Some((name, values.iter().map(show).collect()))
    }
}

impl Yield {
    fn title(&self, is_attribute: bool) -> String {
        let counted = |count: usize, noun: &str| match count {
            0 => format!("no {noun}"),
            1 => format!("1 {noun}"),
            _ => format!("{count} {noun}s"),
        };
        let (objects, samples) = (counted(self.count, "object"), counted(self.samples, "sample"));
        let mut title =
            format!("{}{objects} in {samples}", if is_attribute { "a value for " } else { "" });
        if self.irregular > 0 {
            title += &format!("; {} with none or too many", self.irregular);
        }
        title
    }
}

fn step_at(
    snapshot: &Snapshot,
    file: File,
    offset: TextSize,
) -> Option<(NotationId, StepId, Range)> {
    let db = &snapshot.db;
    let mut paths =
        mapping(db, file).entries.iter().flat_map(|it| it.paths()).map(|it| it.notation.id);
    let path = paths.find(|&it| source_map(db, file)[it].text.range().contains(offset))?;
    let source = &source_map(db, file)[path];
    let step = source.step_at(source.text.offset_of(offset)?)?;
    Some((path, step, snapshot.range(file, source.in_file(step))))
}

impl Samples {
    /// `None` unless the document is a mapping for which `prepare` has something.
    async fn trials<T: Send + 'static>(
        self: &Arc<Self>,
        document: &Url,
        prepare: impl Fn(&Snapshot, File) -> Option<T> + Copy + Send + Sync + 'static,
    ) -> Result<Option<(T, Vec<Trial>)>> {
        if FileKind::of(&uri::to_path(document)) != Some(FileKind::Mapping) {
            return Ok(None);
        }
        let project = move |it: &Snapshot, file| {
            Ok(prepare(it, file)
                .map(|_| Project { root: it.root.clone(), config: (*it.config).clone() }))
        };
        let project = requests::on_document(&self.session, document, OnEdit::Fail, project).await?;
        let Some(project) = project.flatten() else { return Ok(None) };
        let read = self.off_thread(move |samples| {
            let all = samples.exchange_files(&[project]).into_iter();
            let read = all.filter_map(|it| Some((samples.exchange_of(&it)?, it)));
            read.take(MOST_SAMPLES).collect::<Vec<_>>()
        });
        let read = read.await?;
        let work = move |snapshot: &Snapshot, file| {
            let trials =
                read.iter().filter_map(|(exchange, it)| Trial::new(snapshot, file, it, exchange));
            Ok(prepare(snapshot, file).map(|it| (it, trials.collect())))
        };
        Ok(requests::on_document(&self.session, document, OnEdit::Fail, work).await?.flatten())
    }

    pub(in crate::lsp) async fn mapping_lenses(
        self: &Arc<Self>,
        document: Url,
    ) -> Result<Vec<CodeLens>> {
        let headings = |snapshot: &Snapshot, file| {
            let entries = mapping(&snapshot.db, file)
                .entries
                .iter()
                .filter(|it| it.kind != EntryKind::Constraint);
            let heading = entries.map(|it| {
                (
                    it.id,
                    it.is_attribute(),
                    snapshot.range(file, it.syntax(&snapshot.db, file).heading().range),
                )
            });
            Some(heading.collect::<Vec<_>>()).filter(|it| !it.is_empty())
        };
        let Some((headings, trials)) = self.trials(&document, headings).await? else {
            return Ok(Vec::new());
        };
        self.refreshes_mappings.call_once(|| drop(tokio::spawn(self.clone().refresh_lenses())));
        self.off_thread(move |_| {
            let mut yields = BTreeMap::new();
            trials.iter().for_each(|it| it.add_yields(&mut yields));
            let lenses = headings.into_iter().filter_map(|(entry, is_attribute, range)| {
                let found = yields.remove(&entry)?;
                Some(lens(Some(&document), range, found.title(is_attribute), found.places))
            });
            lenses.collect()
        })
        .await
    }

    /// A client asks again after its own edits of a document, but not after those of a sample.
    async fn refresh_lenses(self: Arc<Self>) {
        let mut files = self.signals.samples.subscribe();
        while self.features.refreshes_lenses && files.changed().await.is_ok() {
            tokio::time::sleep(super::results::PAUSE).await;
            files.mark_unchanged();
            self.outbox.request::<CodeLensRefresh>((), drop);
        }
    }

    /// What the samples have at a step of a path, and then `hover`.
    pub(in crate::lsp) async fn with_step(
        self: &Arc<Self>,
        document: &Url,
        position: Position,
        hover: Option<Hover>,
    ) -> Result<Option<Hover>> {
        let step = move |it: &Snapshot, file| step_at(it, file, it.offset(file, position));
        let Some(((path, step, range), trials)) = self.trials(document, step).await? else {
            return Ok(hover);
        };
        let found = self
            .off_thread(move |_| trials.iter().filter_map(|it| it.values_at(path, step)).collect());
        let found: Vec<(String, Vec<String>)> = found.await?;
        if found.is_empty() {
            return Ok(hover);
        }
        let page = Page::of_samples(&found, MOST_VALUES);
        let (kind, added, rule) = match self.features.markdown_hover {
            true => (MarkupKind::Markdown, page.markdown(), "\n\n---\n\n"),
            false => (MarkupKind::PlainText, page.plain(), "\n\n"),
        };
        let (value, range) = match hover {
            Some(Hover { contents: HoverContents::Markup(own), range }) => {
                (added + rule + &own.value, range)
            }
            _ => (added, Some(range)),
        };
        Ok(Some(Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range }))
    }
}
