//! Finds the module, and joins its mapping to an exchange file.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail};
use express_analysis::{Database, File, Ident, Schema};
use express_compile::mapping::{CompiledMapping, compile_mapping};
use express_compile::{Coverage, compile};
use express_hir::mapping::{
    EntryId, is_module_named, mapping, mapping_files, module_name, module_of, table,
};
use express_runtime::{Exchange, Model, Population};
use express_syntax::TextSize;
use rustc_hash::FxHashMap;

use super::Args;
use crate::cli::data::schemas::Schemas;
use crate::cli::path::alternatives;
use crate::cli::subject::{schema_file, shown, warn};
use crate::cli::terminal::counted;
use crate::data::{exchange_files_in, read_exchange, schema_for};
use crate::project::{ColumnUnit, LineTable, Loaded, Project, absolute, in_its_project, root_of};

pub(super) struct Module {
    pub(super) db: Database,
    /// Its mapping.
    pub(super) file: File,
    project: Project,
}

/// A mapping and the data that it is to run on.
pub(super) struct Bound {
    pub(super) mapping: CompiledMapping,
    pub(super) population: Population,
}

fn existing(path: &Path) -> anyhow::Result<PathBuf> {
    path.metadata().with_context(|| format!("cannot read {}", path.display()))?;
    Ok(in_its_project(absolute(path)?))
}

impl Module {
    pub(super) fn load(args: &Args) -> anyhow::Result<Module> {
        let is_name = |text: &&str| text.chars().all(|c| c.is_alphanumeric() || c == '_');
        let name: Option<&str> = args.module.to_str().filter(is_name);
        let place: Option<PathBuf> = match name {
            Some(_) => existing(&args.module).ok(),
            None => Some(existing(&args.module)?),
        };
        let mut error = None;
        for start in starts(args, place.as_deref())? {
            let mut project: Project = Project::containing(&start)?;
            args.schemas.libraries.iter().try_for_each(|it| project.add_library(it))?;
            let named: Vec<PathBuf> = place.iter().cloned().chain([start]).collect();
            let Loaded { db, problems } = project.load(&project.scan(&named));
            match find(&db, args, name, place.as_deref()) {
                Ok(file) => {
                    problems.iter().for_each(|it| warn(&it.to_string()));
                    db.prime();
                    return Ok(Module { db, file, project });
                }
                Err(found) => error = error.or(Some(found)),
            }
        }
        Err(error.context("there is nowhere to look for the module")?)
    }

    /// Each with whether it was named itself.
    pub(super) fn samples(&self, args: &Args) -> Vec<(PathBuf, bool)> {
        let within = |folder: &Path| {
            exchange_files_in(&self.project, folder).into_iter().map(|it| (it, false))
        };
        if args.files.is_empty() {
            return within(&self.project.root).collect();
        }
        let each = args.files.iter().flat_map(|path| match existing(path) {
            Ok(folder) if folder.is_dir() => within(&folder).collect(),
            _ => vec![(path.clone(), true)],
        });
        each.collect()
    }

    pub(super) fn bind(&self, args: &Args, path: &Path) -> anyhow::Result<Bound> {
        let (file, [own, other]) = (self.file, [self.db.clone(), self.db.clone()]);
        // Checking the mapping takes longest, and needs nothing of the data.
        let (population, _) =
            rayon::join(move || populate(&own, args, path), move || other.diagnostics(file));
        let population: Population = population?;
        let mapping = compile_mapping(&self.db, file, population.model());
        let mapping = mapping.with_context(|| {
            format!("{} has no ARM and MIM beside it", shown(file.path(&self.db)))
        })?;
        let unfit = population.exchange().instances().filter(|&it| population.shape(it).is_none());
        let (unfit, faults) = (unfit.count(), population.exchange().findings().len());
        let (path, schema) = (path.display(), &population.model().name);
        if unfit > 0 {
            let records = counted(unfit, "record");
            warn(&format!(
                "{path}: left out {records} that `{schema}` cannot read; `validate` says why"
            ));
        } else if faults > 0 {
            warn(&format!(
                "{path} has {}, which `validate` shows",
                counted(faults, "syntax error")
            ));
        }
        Ok(Bound { mapping, population })
    }
}

fn populate(db: &Database, args: &Args, path: &Path) -> anyhow::Result<Population> {
    let data = read_exchange(path).with_context(|| format!("cannot read {}", path.display()))?;
    if let Some(fault) = data.findings().first().filter(|_| data.is_empty()) {
        bail!("{}: {}", path.display(), fault.message);
    }
    let model: Arc<Model> = match loaded_schema(db, args, path, &data)? {
        Some(schema) => compile(db, schema, Coverage::Files(&[&data])).model,
        None => Schemas::new(&args.schemas).of(path, data.schemas())?.compile_for(&data).model,
    };
    Ok(Population::new(model, Arc::new(data)))
}

/// The file's schema, if it has been loaded with the module.
fn loaded_schema<'db>(
    db: &'db Database,
    args: &Args,
    path: &Path,
    data: &Exchange,
) -> anyhow::Result<Option<Schema<'db>>> {
    let given = args.schemas.schema.as_deref();
    let found: Vec<Schema<'_>> = match (given.map(schema_file).transpose()?.flatten(), given) {
        (Some(file), _) => db.file(&file).map(|it| it.schemas(db).to_vec()).unwrap_or_default(),
        (None, Some(name)) => {
            schema_for(db, &[name.to_string_lossy().into_owned()], &absolute(path)?)
        }
        (None, None) => schema_for(db, data.schemas(), &absolute(path)?),
    };
    Ok(if let [only] = found[..] { Some(only) } else { None })
}

/// Says where the parts of mappings are.
pub(super) struct Locator<'db> {
    db: &'db Database,
    files: RefCell<FxHashMap<File, (String, LineTable)>>,
}

impl<'db> Locator<'db> {
    pub(super) fn new(module: &'db Module) -> Self {
        Locator { db: &module.db, files: RefCell::default() }
    }

    pub(super) fn line(&self, file: File, offset: TextSize) -> (String, usize) {
        let (db, mut files) = (self.db, self.files.borrow_mut());
        let read = || (shown(file.path(db)), LineTable::new(file.text(db)));
        let (path, table) = files.entry(file).or_insert_with(read);
        (path.clone(), table.position(offset, ColumnUnit::Characters).line as usize + 1)
    }

    /// The line of an entry's heading or, given the place of one of its alternatives, of that.
    pub(super) fn entry(&self, file: File, entry: EntryId, row: usize) -> (String, usize) {
        let syntax = mapping(self.db, file)[entry].syntax(self.db, file);
        let alternative = syntax.rows().get(row).filter(|_| row > 0);
        self.line(file, alternative.map_or(syntax.heading().range, |it| it.range).start())
    }
}

/// The folders around which to look, in order.
fn starts(args: &Args, place: Option<&Path>) -> anyhow::Result<Vec<PathBuf>> {
    if let Some(root) = &args.schemas.root {
        return Ok(vec![existing(root)?]);
    }
    let here: PathBuf = absolute(Path::new(".")).context("cannot find the current folder")?;
    let Some(place) = place else {
        let beside =
            args.files.first().and_then(|it| Some(existing(it).ok()?.parent()?.to_owned()));
        return Ok([here].into_iter().chain(beside).collect());
    };
    // A module is of no use without the schemas around it.
    let is_inside = root_of(place).is_none() && place.starts_with(&here);
    Ok(vec![if is_inside { here } else { place.to_owned() }])
}

fn find(
    db: &Database,
    args: &Args,
    name: Option<&str>,
    place: Option<&Path>,
) -> anyhow::Result<File> {
    let is_there = |file: &File| {
        place.is_some_and(|it| file.path(db) == it || file.path(db).parent() == Some(it))
    };
    let is_named = |file: &File| {
        let declared = || table(db, *file).and_then(|it| it.module.as_ref());
        name.is_some_and(|name| {
            module_of(db, *file).arm.is_some_and(|arm| is_module_named(db, arm, name))
                || declared().is_some_and(|it| it.text.eq_ignore_ascii_case(name))
        })
    };
    let mut found: Vec<File> =
        mapping_files(db).filter(|it| is_there(it) || is_named(it)).collect();
    found.retain(|&it| table(db, it).is_some());
    if let Some(file) = found.into_iter().min_by_key(|it| (!is_there(it), it.origin(db))) {
        return Ok(file);
    }
    let given = args.module.display();
    let arms = || db.files().iter().flat_map(|it| it.schemas(db)).filter(|it| it.is_arm(db));
    match name.filter(|&name| !arms().any(|&it| is_module_named(db, it, name))) {
        None => bail!(
            "`{given}` has no mapping table: neither a module.xml with one nor a mapping.yaml"
        ),
        Some(name) => {
            let near = alternatives(name, arms().map(|&it| Ident::new(&module_name(db, it))));
            let near = if near.is_empty() { "; --root says where to look" } else { &near };
            bail!("there is no module `{name}`{near}")
        }
    }
}
