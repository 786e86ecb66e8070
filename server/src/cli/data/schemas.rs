//! Finds, loads and compiles the schema of each exchange file.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use express_analysis::{Database, File, Schema};
use express_compile::{Compiled, Coverage, compile};
use express_runtime::Exchange;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::cli::subject::{schema_file, shown, warn};
use crate::data::{may_declare, schema_for};
use crate::project::{self, Config, Loaded, Project, Scan, absolute, in_its_project, root_of};

#[derive(clap::Args)]
#[group(id = "schemas")]
pub(crate) struct Args {
    /// The name of a schema, or a file that holds it [default: the one that FILE_SCHEMA names]
    #[arg(long, value_name = "SCHEMA")]
    pub(crate) schema: Option<PathBuf>,
    /// Where the schema is [default: the project around the file, or around the current folder]
    #[arg(long, value_name = "DIR")]
    pub(crate) root: Option<PathBuf>,
    /// A folder or file of further schemas; may be repeated
    #[arg(long = "library", value_name = "DIR")]
    pub(crate) libraries: Vec<PathBuf>,
}

/// A schema, with what it interfaces.
pub(crate) struct LoadedSchema {
    pub(crate) db: Database,
    pub(crate) config: Config,
    /// Its file, and its place among the schemas there.
    place: (File, usize),
    uses: usize,
    whole: Option<Compiled>,
}

/// Loads each schema once.
pub(crate) struct Schemas<'a> {
    args: &'a Args,
    /// By the names asked for, and the folder of the file that asked.
    known: FxHashMap<(Vec<String>, PathBuf), usize>,
    loaded: Vec<LoadedSchema>,
}

impl LoadedSchema {
    pub(crate) fn schema(&self) -> Schema<'_> {
        self.place.0.schemas(&self.db)[self.place.1]
    }

    /// One file gets only what it needs. From the second on, they share a model of the whole.
    pub(crate) fn compile_for(&mut self, exchange: &Exchange) -> Compiled {
        self.uses += 1;
        match self.uses {
            1 if self.whole.is_none() => {
                compile(&self.db, self.schema(), Coverage::Files(&[exchange]))
            }
            _ => self.compile_whole(),
        }
    }

    pub(crate) fn compile_whole(&mut self) -> Compiled {
        let whole =
            self.whole.take().unwrap_or_else(|| compile(&self.db, self.schema(), Coverage::Whole));
        self.whole.insert(whole).clone()
    }
}

impl Drop for Schemas<'_> {
    /// The system takes the memory back faster than a drop would.
    fn drop(&mut self) {
        std::mem::forget(std::mem::take(&mut self.loaded));
    }
}

impl<'a> Schemas<'a> {
    pub(crate) fn new(args: &'a Args) -> Schemas<'a> {
        Schemas { args, known: FxHashMap::default(), loaded: Vec::new() }
    }

    /// Loads the schema if `--schema` settles it without the file. Any error comes again in `of`.
    pub(crate) fn preload(&mut self, path: &Path) {
        if self.args.schema.is_some() && self.loaded.is_empty() {
            self.of(path, &[]).ok();
        }
    }

    /// The schema for the file at `path`, whose FILE_SCHEMA has `named`.
    pub(crate) fn of(
        &mut self,
        path: &Path,
        named: &[String],
    ) -> anyhow::Result<&mut LoadedSchema> {
        let path = in_its_project(absolute(path)?);
        let folder = path.parent().filter(|_| !path.is_dir()).unwrap_or(&path).to_owned();
        let unnamed = (Vec::new(), folder);
        // What `--schema` settled without a name holds for any.
        let is_settled = self.args.schema.is_some() && self.known.contains_key(&unnamed);
        let key = if is_settled { unnamed } else { (named.to_vec(), unnamed.1) };
        if !self.known.contains_key(&key) {
            let found = self.args.load(&path, &key.1, named)?;
            let is_same = |other: &LoadedSchema| {
                other.place.1 == found.place.1
                    && other.place.0.path(&other.db) == found.place.0.path(&found.db)
            };
            let index = self.loaded.iter().position(is_same).unwrap_or(self.loaded.len());
            if index == self.loaded.len() {
                warn_of_missing_schemas(&found);
                self.loaded.push(found);
            }
            self.known.insert(key.clone(), index);
        }
        Ok(&mut self.loaded[self.known[&key]])
    }
}

impl Args {
    fn load(&self, path: &Path, folder: &Path, named: &[String]) -> anyhow::Result<LoadedSchema> {
        let file: Option<PathBuf> = self.schema.as_deref().map(schema_file).transpose()?.flatten();
        let names: Vec<String> = match (&self.schema, &file) {
            (Some(name), None) => vec![name.to_string_lossy().into_owned()],
            _ => named.to_vec(),
        };
        for start in self.starts(file.as_deref(), folder)? {
            let mut project = Project::containing(&start)?;
            self.libraries.iter().try_for_each(|library| project.add_library(library))?;
            let scan = project.scan(&file.iter().cloned().chain([start]).collect::<Vec<_>>());
            // A long form needs no other file, so the likely ones are tried alone first.
            let is_likely = |found: &&project::Found| match &file {
                Some(file) => found.path == *file,
                None => project::read(&found.path).is_ok_and(|it| may_declare(&it.text, &names)),
            };
            let likely = Scan {
                files: scan.files.par_iter().filter(is_likely).cloned().collect(),
                ..Scan::default()
            };
            for (scan, is_all) in [(&likely, likely.files.len() == scan.files.len()), (&scan, true)]
            {
                let Loaded { db, problems } = project.load(scan);
                if let Some(problem) =
                    problems.into_iter().find(|it| Some(&it.path) == file.as_ref())
                {
                    return Err(problem.into());
                }
                let schema = choose(&db, file.as_deref(), &names, path)?;
                if let Some(schema) = schema.filter(|it| is_all || it.interfaces(&db).is_empty()) {
                    let file = schema.file(&db);
                    let place =
                        (file, file.schemas(&db).iter().position(|it| *it == schema).unwrap_or(0));
                    db.prime();
                    return Ok(LoadedSchema {
                        db,
                        config: project.config,
                        place,
                        uses: 0,
                        whole: None,
                    });
                }
            }
        }
        let how = "give its file with --schema FILE, or a folder that holds it with --library DIR";
        match (names.first(), &self.schema) {
            (None, _) => {
                bail!("{} names no schema in FILE_SCHEMA; give one with --schema", shown(path))
            }
            (Some(name), Some(_)) => bail!("there is no schema `{name}`; {how}"),
            (Some(name), None) => bail!(
                "{} needs the schema `{name}`, which is not in the project or its libraries; {how}",
                shown(path)
            ),
        }
    }

    /// The files or folders around which to look, in order.
    fn starts(&self, file: Option<&Path>, folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
        if let Some(root) = &self.root {
            root.metadata().with_context(|| format!("cannot read {}", root.display()))?;
            return Ok(vec![in_its_project(absolute(root)?)]);
        } else if let Some(file) = file {
            return Ok(vec![file.to_owned()]);
        }
        let here = absolute(Path::new(".")).context("cannot find the current folder")?;
        let mut starts: Vec<_> =
            [folder, &here].map(|it| root_of(it).unwrap_or(it.to_owned())).into();
        starts.dedup();
        Ok(starts)
    }
}

fn choose<'db>(
    db: &'db Database,
    file: Option<&Path>,
    names: &[String],
    data: &Path,
) -> anyhow::Result<Option<Schema<'db>>> {
    let Some(file) = file else {
        let found = schema_for(db, names, data);
        if let [first, second, ..] = found[..] {
            let [one, other] = [first, second].map(|it| shown(it.file(db).path(db)));
            bail!(
                "schema `{}` is declared in both {one} and {other}; choose with --schema FILE",
                first.ident(db)
            );
        }
        return Ok(found.first().copied());
    };
    let held: &[Schema<'db>] = db.file(file).map_or(&[], |file| file.schemas(db));
    ensure!(!held.is_empty(), "{} holds no schema", shown(file));
    let is_named = |schema: &&Schema<'db>| {
        names.iter().any(|it| it.eq_ignore_ascii_case(schema.name(db).as_str()))
    };
    let schema = held.iter().find(is_named).or(held.first().filter(|_| held.len() == 1));
    let (file, first) = (shown(file), held[0].ident(db));
    let several = || {
        format!(
            "{file} holds {} schemas; name one, as in `--schema {first} --root {file}`",
            held.len()
        )
    };
    schema.copied().map(Some).with_context(several)
}

fn warn_of_missing_schemas(loaded: &LoadedSchema) {
    let db = &loaded.db;
    let mut missing = Vec::new();
    for schema in express_compile::schemas_reached(db, loaded.schema()) {
        let clauses = schema.interfaces(db).iter().zip(schema.sources(db));
        missing.extend(
            clauses
                .filter(|(_, source)| source.is_none())
                .filter_map(|(clause, _)| Some(format!("`{}`", clause.schema?))),
        );
    }
    missing.sort();
    missing.dedup();
    if !missing.is_empty() {
        let name = loaded.schema().ident(db);
        warn(&format!(
            "`{name}` needs {}, which --library can supply; the findings may be wrong",
            missing.join(", ")
        ));
    }
}
