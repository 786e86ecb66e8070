//! Which ARM and MIM a mapping file belongs to.

use express_syntax::mapping::{Format, MappingFile, Table};
use rustc_hash::FxHashMap;

use super::Side;
use crate::items::Layer;
use crate::{Db, File, FileKind, Name, Schema, input};

/// The two schemas that a mapping file joins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub struct Module<'db> {
    pub arm: Option<Schema<'db>>,
    pub mim: Option<Schema<'db>>,
}

pub(super) fn format(db: &dyn Db, file: File) -> Option<Format> {
    match file.kind(db) {
        FileKind::Express => None,
        FileKind::Xml => Some(Format::Xml),
        FileKind::Yaml => Some(Format::Yaml),
    }
}

/// The file's mapping table, if it has one.
pub fn table(db: &dyn Db, file: File) -> Option<&Table> {
    contents(db, file).table.as_ref()
}

/// All that is read of the file, in its table or not.
pub fn contents(db: &dyn Db, file: File) -> &MappingFile {
    &read(db, file).0
}

#[derive(PartialEq, salsa::SalsaValue)]
struct Read(MappingFile);

#[salsa::tracked]
fn read(db: &dyn Db, file: File) -> Read {
    Read(format(db, file).map(|it| MappingFile::read(file.text(db), it)).unwrap_or_default())
}

/// The schemas in `arm.exp` and `mim.exp` beside the file, or else those named after the module.
pub fn module_of<'db>(db: &'db dyn Db, file: File) -> Module<'db> {
    *find_module(db, file)
}

#[salsa::tracked]
fn find_module<'db>(db: &'db dyn Db, file: File) -> Module<'db> {
    let find = |side: &str| {
        let beside = input::file_at(db, &file.path(db).with_file_name(format!("{side}.exp")));
        let schemas = beside.map_or(&[][..], |it| it.schemas(db));
        if let [schema] = schemas {
            return Some(*schema);
        }
        let named = |module: String| file.find_schema(db, Name::new(&format!("{module}_{side}")));
        module_names(db, file).into_iter().find_map(named).or(schemas.first().copied())
    };
    Module { arm: find("arm"), mim: find("mim") }
}

/// What the module may be called: by the file, by its folder, or by the links in its headings.
fn module_names(db: &dyn Db, file: File) -> Vec<String> {
    let Some(table) = table(db, file) else { return Vec::new() };
    let own = table.entities.iter().filter(|entry| entry.original_module.is_none());
    let linked = own.filter_map(|entry| entry.entity.schema.as_ref()).next();
    let linked = linked
        .map(|it| Layer::split(&it.text))
        .filter(|it| it.0 == Layer::Arm)
        .map(|it| it.1.to_owned());
    let declared = table.module.as_ref().map(|word| word.text.clone());
    [declared, folder_name(db, file), linked].into_iter().flatten().collect()
}

fn folder_name(db: &dyn Db, file: File) -> Option<String> {
    Some(file.path(db).parent()?.file_name()?.to_string_lossy().into_owned())
}

#[salsa::tracked(returns(copy))]
fn has_table(db: &dyn Db, file: File) -> bool {
    table(db, file).is_some()
}

pub fn mapping_files(db: &dyn Db) -> impl Iterator<Item = File> {
    input::files(db).iter().copied().filter(move |&file| format(db, file).is_some())
}

#[salsa::tracked]
fn files_by_schema<'db>(db: &'db dyn Db) -> FxHashMap<(Side, Schema<'db>), Vec<File>> {
    let mut found: FxHashMap<_, Vec<File>> = FxHashMap::default();
    for file in mapping_files(db) {
        let Module { arm, mim } = module_of(db, file);
        for key in arm.map(|it| (Side::Arm, it)).into_iter().chain(mim.map(|it| (Side::Mim, it))) {
            found.entry(key).or_default().push(file);
        }
    }
    found
}

/// The file that maps an ARM schema.
pub fn mapping_of<'db>(db: &'db dyn Db, arm: Schema<'db>) -> Option<File> {
    *find_mapping(db, arm, Side::Arm)
}

/// The file that maps onto a MIM schema.
pub fn mapping_onto<'db>(db: &'db dyn Db, mim: Schema<'db>) -> Option<File> {
    *find_mapping(db, mim, Side::Mim)
}

#[salsa::tracked]
fn find_mapping<'db>(db: &'db dyn Db, schema: Schema<'db>, side: Side) -> Option<File> {
    let files = files_by_schema(db).get(&(side, schema))?.iter().copied();
    files.filter(|&file| has_table(db, file)).min_by_key(|file| file.origin(db))
}

/// The name by which `original_module` refers to the module of an ARM schema.
pub fn module_name<'db>(db: &'db dyn Db, arm: Schema<'db>) -> String {
    let name = arm.name(db).as_str();
    let by_schema = arm.module_name(db).map(str::to_owned);
    by_schema.or_else(|| folder_name(db, arm.file(db))).unwrap_or_else(|| name.to_owned())
}

pub fn is_module_named<'db>(db: &'db dyn Db, arm: Schema<'db>, name: &str) -> bool {
    let mut names = [Some(module_name(db, arm)), folder_name(db, arm.file(db))].into_iter();
    names.any(|it| it.is_some_and(|it| it.eq_ignore_ascii_case(name)))
}
