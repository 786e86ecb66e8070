//! Compiles the schema of an exchange file and runs it there.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use express_analysis::{Location as Place, Schema};
use express_compile::{Compiled, Coverage, compile};
use express_ide::exchange::{RuleKey, rules};
use express_runtime::model::{RuleId, Table};
use express_runtime::{Exchange, Model, Population, Validation, ValidationOptions, validate};
use lsp_types::Location;
use rustc_hash::FxHashMap;
use tower_lsp::jsonrpc::Result;

use super::{LARGE_FILE, Sample, Samples};
use crate::data;
use crate::ide::short_path;
use crate::lsp::requests;
use crate::lsp::snapshot::Snapshot;
use crate::project::Config;

pub(super) struct Run {
    pub(super) exchange: Arc<Exchange>,
    pub(super) config: Arc<Config>,
    pub(super) sites: Table<RuleId, RuleSite>,
    /// An error is the reason why the file has no schema.
    pub(super) validation: std::result::Result<Validation, String>,
}

/// Where a rule was when it was compiled.
pub(super) struct RuleSite {
    pub(super) location: Option<Location>,
    /// With the real path of its file.
    pub(super) key: Option<(PathBuf, RuleKey)>,
}

/// From the first of `projects` that has it. An error is a sentence for the user.
pub(super) fn schema_for<'a>(
    projects: &'a [Snapshot],
    exchange: &Exchange,
    path: &Path,
) -> std::result::Result<(&'a Snapshot, Schema<'a>), String> {
    let names = exchange.schemas();
    let name = names.first().ok_or("FILE_SCHEMA names no schema, so only the syntax is checked")?;
    for project in projects {
        match data::schema_for(&project.db, names, path)[..] {
            [] => {}
            [schema] => return Ok((project, schema)),
            [one, other, ..] => {
                let [one, other] =
                    [one, other].map(|it| short_path(it.file(&project.db).path(&project.db)));
                return Err(format!(
                    "both {one} and {other} have the schema `{name}`, so only the syntax is checked; exclude one in express-lsp.toml"
                ));
            }
        }
    }
    Err(format!(
        "the schema `{name}` is not in the project or its libraries, so only the syntax is checked; add its file to `libraries`, in express-lsp.toml or the settings"
    ))
}

fn program(
    project: &Snapshot,
    schema: Schema<'_>,
    exchange: &Exchange,
) -> (Arc<Model>, Table<RuleId, RuleSite>) {
    let Compiled { model, sources, .. } =
        compile(&project.db, schema, Coverage::Files(&[exchange]));
    let mut by_file = FxHashMap::default();
    let sites = sources.map(|source| {
        let (file, range) = (source.file, source.range);
        let rules = by_file.entry(file).or_insert_with(|| rules(&project.db, file));
        let rule = rules.get(rules.partition_point(|it| it.0.end() <= range.start()));
        let rule = rule.filter(|it| it.0.contains(range.start()));
        RuleSite {
            location: project.location(Place { file, range }),
            key: rule.map(|it| (project.real_path(file).to_owned(), it.1)),
        }
    });
    (model, sites)
}

#[derive(Default)]
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Samples {
    /// `None` for a file that is no exchange file. Dropping the future stops the work.
    pub(super) async fn run(self: &Arc<Self>, sample: &Arc<Sample>) -> Result<Option<Run>> {
        let Some(exchange) = self.read(sample).await? else { return Ok(None) };
        let (file, path) = (exchange.clone(), sample.path.clone());
        let work = move |projects: &[Snapshot]| {
            let found = schema_for(projects, &file, &path);
            let project = found.as_ref().ok().map(|it| it.0).or(projects.last());
            let config = project.map(|it| it.config.clone()).unwrap_or_default();
            Ok((config, found.map(|(project, schema)| program(project, schema, &file))))
        };
        let (config, compiled) = requests::around(&self.session, sample.path.clone(), work).await?;
        let (model, sites) = match compiled {
            Ok(compiled) => compiled,
            Err(why) => {
                return Ok(Some(Run {
                    exchange,
                    config,
                    sites: Table::default(),
                    validation: Err(why),
                }));
            }
        };
        let size = exchange.text().len();
        let is_slow = size >= LARGE_FILE && self.features.progress;
        let _progress = is_slow.then(|| self.outbox.begin_progress("Validating an exchange file"));
        let cancel = CancelOnDrop::default();
        let cancelled = cancel.0.clone();
        self.off_thread(move |samples| {
            samples.pool(size).install(|| {
                // It may have waited for the pool.
                (!cancelled.load(Ordering::Relaxed)).then_some(())?;
                let options =
                    ValidationOptions { cancelled: Some(&cancelled), ..Default::default() };
                let validation = validate(&Population::new(model, exchange.clone()), options)?;
                Some(Run { exchange, config, sites, validation: Ok(validation) })
            })
        })
        .await
    }
}
