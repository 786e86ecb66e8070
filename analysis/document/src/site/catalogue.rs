//! Which schemas and files make up each document.

use std::collections::BTreeSet;
use std::path::Path;

use express_analysis::mapping::{Module, mapping_of, module_of, table};
use express_analysis::{Database, File, FileKind, Name, Schema, is_derived, schemas_named};
use express_hir::items::all_schemas;
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Names;
use crate::is_own;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VolumeId(usize);

/// One document: that of a module, or of a schema that is in none.
pub struct Volume<'db> {
    /// As its schema spells it, without `_arm`.
    pub name: String,
    pub(crate) content: Content<'db>,
    /// The start of the paths of its files.
    pub(crate) stem: String,
    pub(crate) is_own: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Content<'db> {
    Module { schemas: Module<'db>, mapping: Option<File>, xml: Option<File> },
    Schema(Schema<'db>),
}

impl<'db> Volume<'db> {
    /// The path of its page.
    pub fn page(&self) -> String {
        format!("{}.html", self.stem)
    }

    /// Its page, as another document reaches it.
    pub(crate) fn address(&self) -> String {
        format!("../{}", self.page())
    }

    pub fn is_module(&self) -> bool {
        matches!(self.content, Content::Module { .. })
    }

    pub fn schemas(&self) -> impl Iterator<Item = Schema<'db>> + use<'db> {
        let pair: [Option<Schema<'db>>; 2] = match self.content {
            Content::Module { schemas, .. } => [schemas.arm, schemas.mim],
            Content::Schema(schema) => [Some(schema), None],
        };
        pair.into_iter().flatten()
    }

    pub(crate) fn mapping(&self) -> Option<File> {
        if let Content::Module { mapping, .. } = self.content { mapping } else { None }
    }

    /// `module.xml`, whether or not the mapping is in it.
    pub(crate) fn xml(&self) -> Option<File> {
        if let Content::Module { xml, .. } = self.content { xml } else { None }
    }

    /// All that it is made from, each once.
    pub fn files(&self, db: &'db Database) -> Vec<File> {
        let described = self.schemas().filter_map(|it| express_prose::description_file(db, it));
        let schemas = self.schemas().map(|schema| schema.file(db));
        let mut seen: FxHashSet<File> = FxHashSet::default();
        let all = schemas.chain(self.mapping()).chain(self.xml()).chain(described);
        all.filter(|&file| seen.insert(file)).collect()
    }
}

/// Every document that could be written: those of the workspace, then those of its libraries.
pub struct Catalogue<'db> {
    volumes: Vec<Volume<'db>>,
    by_schema: FxHashMap<Schema<'db>, VolumeId>,
    by_module: FxHashMap<String, VolumeId>,
}

impl<'db> std::ops::Index<VolumeId> for Catalogue<'db> {
    type Output = Volume<'db>;

    fn index(&self, id: VolumeId) -> &Volume<'db> {
        &self.volumes[id.0]
    }
}

impl<'db> Catalogue<'db> {
    pub fn new(db: &'db Database) -> Catalogue<'db> {
        let mut volumes: Vec<Volume<'db>> =
            contents(db).into_iter().map(|content| volume(db, content)).collect();
        volumes.sort_by_cached_key(|it| (!it.is_own, it.name.to_lowercase()));
        let mut names = Names::default();
        let (mut by_schema, mut by_module) = (FxHashMap::default(), FxHashMap::default());
        for (index, volume) in volumes.iter_mut().enumerate() {
            let folder: &str = if volume.is_module() { "modules/" } else { "schemas/" };
            volume.stem = names.unique(folder, &volume.name);
            by_schema.extend(volume.schemas().map(|schema| (schema, VolumeId(index))));
            if volume.is_module() {
                by_module.entry(volume.name.to_lowercase()).or_insert(VolumeId(index));
            }
        }
        Catalogue { volumes, by_schema, by_module }
    }

    pub fn ids(&self) -> impl Iterator<Item = VolumeId> + use<> {
        (0..self.volumes.len()).map(VolumeId)
    }

    pub fn of_schema(&self, schema: Schema<'db>) -> Option<VolumeId> {
        self.by_schema.get(&schema).copied()
    }

    pub(crate) fn of_module(&self, name: &str) -> Option<VolumeId> {
        self.by_module.get(&name.to_lowercase()).copied()
    }

    /// The documents of the workspace, without the long forms and copies of schemas that it has.
    pub fn of_workspace(&self, db: &'db Database) -> Vec<VolumeId> {
        let is_copy = |schema: Schema<'db>| {
            let name: &str = schema.name(db).as_str();
            let short = schemas_named(db, Name::new(name.strip_suffix("_lf").unwrap_or(name)));
            is_derived(db, schema.file(db)) && short.iter().any(|it| !is_derived(db, it.file(db)))
        };
        let is_wanted =
            |it: &Volume<'db>| it.is_own && (it.is_module() || !it.schemas().all(is_copy));
        self.ids().filter(|&id| is_wanted(&self[id])).collect()
    }

    /// The module with this name, else the one in a folder of this name, else that of this schema.
    pub fn named(&self, db: &'db Database, name: &str) -> Option<VolumeId> {
        let is_in_folder = |id: &VolumeId| {
            let folder = |file: &File| folder_name(file.path(db)).eq_ignore_ascii_case(name);
            self[*id].is_module() && self[*id].files(db).iter().any(folder)
        };
        let schemas = schemas_named(db, Name::new(name)).iter().copied();
        let schema = schemas.min_by_key(|it| (is_derived(db, it.file(db)), it.file(db).origin(db)));
        let by_schema = || self.of_schema(schema?);
        self.of_module(name).or_else(|| self.ids().find(is_in_folder)).or_else(by_schema)
    }

    /// The documents that are made from this file, or from files in this folder.
    pub fn at(&self, db: &'db Database, path: &Path) -> Vec<VolumeId> {
        let is_there =
            |id: &VolumeId| self[*id].files(db).iter().any(|file| file.path(db).starts_with(path));
        let found: BTreeSet<VolumeId> = self.ids().filter(is_there).collect();
        let originals = self.of_workspace(db).into_iter().filter(|id| found.contains(id));
        let originals: Vec<VolumeId> = originals.collect();
        if originals.is_empty() { found.into_iter().collect() } else { originals }
    }
}

/// Mappings say which ARM and MIM belong together. Without one, their names do.
fn contents(db: &Database) -> Vec<Content<'_>> {
    let mut taken: FxHashSet<Schema<'_>> = FxHashSet::default();
    let mut found: Vec<Content<'_>> = Vec::new();
    let mut mappings: Vec<File> = db.files().to_vec();
    mappings.retain(|&file| table(db, file).is_some());
    mappings.sort_by_key(|file| file.origin(db));
    for file in mappings {
        let Module { arm, mim } = module_of(db, file);
        if arm.is_none_or(|arm| mapping_of(db, arm) == Some(file)) {
            let [arm, mim] = [arm, mim].map(|schema| schema.filter(|&it| taken.insert(it)));
            found.push(module(db, Module { arm, mim }, Some(file)));
        }
    }
    let mut schemas: Vec<Schema<'_>> = all_schemas(db).to_vec();
    schemas.sort_by_key(|it| (!it.is_arm(db), it.file(db).origin(db)));
    for schema in schemas {
        if !taken.insert(schema) {
            continue;
        }
        let is_long = is_derived(db, schema.file(db)) || schema.name(db).as_str().ends_with("_lf");
        let schemas: Module<'_> = match schema.module_name(db).filter(|_| !is_long) {
            Some(name) if schema.is_arm(db) => {
                Module { arm: Some(schema), mim: partner(db, schema, name, &mut taken) }
            }
            Some(_) => Module { arm: None, mim: Some(schema) },
            None => {
                found.push(Content::Schema(schema));
                continue;
            }
        };
        found.push(module(db, schemas, None));
    }
    found
}

/// The MIM beside an ARM, else the one that its file would import.
fn partner<'db>(
    db: &'db Database,
    arm: Schema<'db>,
    module: &str,
    taken: &mut FxHashSet<Schema<'db>>,
) -> Option<Schema<'db>> {
    let (file, name): (File, Name) = (arm.file(db), Name::new(&format!("{module}_mim")));
    let beside = schemas_named(db, name).iter().copied().filter(|it| {
        it.file(db).path(db).parent() == file.path(db).parent() && !is_derived(db, it.file(db))
    });
    beside.chain(file.find_schema(db, name)).find(|&it| taken.insert(it))
}

fn module<'db>(db: &'db Database, schemas: Module<'db>, mapping: Option<File>) -> Content<'db> {
    let homes = [schemas.arm, schemas.mim].into_iter().flatten().map(|it| it.file(db));
    let beside = |file: File| db.file(&file.path(db).with_file_name("module.xml"));
    let is_about_it = |&xml: &File| {
        let Module { arm, mim } = module_of(db, xml);
        arm.is_some() && arm == schemas.arm || mim.is_some() && mim == schemas.mim
    };
    let own = mapping.filter(|file| file.kind(db) == FileKind::Xml);
    let xml = own.or_else(|| mapping.into_iter().chain(homes).filter_map(beside).find(is_about_it));
    Content::Module { schemas, mapping, xml }
}

fn volume<'db>(db: &'db Database, content: Content<'db>) -> Volume<'db> {
    let mut volume = Volume { name: String::new(), content, stem: String::new(), is_own: false };
    let files: Vec<File> = volume.files(db);
    let of_module = |it: Schema<'db>| it.ident(db).as_str().get(..it.module_name(db)?.len());
    let name: Option<&str> = match content {
        Content::Schema(schema) => Some(schema.ident(db).as_str()),
        Content::Module { .. } => volume.schemas().find_map(of_module),
    };
    let folder = || files.first().map(|file| folder_name(file.path(db))).unwrap_or_default();
    volume.name = name.filter(|it| !it.is_empty()).map_or_else(folder, str::to_owned);
    volume.is_own = files.iter().any(|&file| is_own(db, file));
    volume
}

fn folder_name(file: &Path) -> String {
    file.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy().into_owned()
}
