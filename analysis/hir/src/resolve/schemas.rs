//! Which of the schemas with a name an interface means.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::input::Workspace;
use crate::items::all_schemas;
use crate::{Db, File, Ident, Name, Schema};

#[salsa::tracked]
fn schema_table<'db>(
    db: &'db dyn Db,
    _key: Workspace,
) -> FxHashMap<Name, SmallVec<[Schema<'db>; 2]>> {
    let mut table: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
    for &schema in all_schemas(db) {
        table.entry(schema.name(db)).or_default().push(schema);
    }
    table
}

/// Every schema with this name, in the order of paths.
pub fn schemas_named<'db>(db: &'db dyn Db, name: Name) -> &'db [Schema<'db>] {
    schema_table(db, Workspace::get(db)).get(&name).map_or(&[], SmallVec::as_slice)
}

pub fn schema_names(db: &dyn Db) -> impl Iterator<Item = Ident> {
    all_schemas(db).iter().map(move |schema| schema.ident(db))
}

/// Whether a file is a long form or a concatenation, made from schemas that are kept elsewhere.
#[salsa::tracked(returns(copy))]
pub fn is_derived(db: &dyn Db, file: File) -> bool {
    let stem = file.path(db).file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let has_short_form = |schema: &&Schema<'_>| {
        let mut files = schemas_named(db, schema.name(db)).iter().map(|other| other.file(db));
        files.any(|other| other.origin(db) == file.origin(db) && other.schemas(db).len() == 1)
    };
    stem.contains("concatenated")
        || stem.ends_with("_lf")
        || file.schemas(db).iter().filter(has_short_form).nth(1).is_some()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source<'db> {
    pub schema: Schema<'db>,
    /// Another file's schema with just as good a claim.
    pub tie: Option<Schema<'db>>,
}

/// The schema that `name` means in `file`: its own, else the nearest in the workspace, else a
/// library's. Derived files come last.
pub fn source_of<'db>(db: &'db dyn Db, file: File, name: Name) -> Option<Source<'db>> {
    let candidates = schemas_named(db, name);
    if let [schema] = *candidates {
        return Some(Source { schema, tie: None });
    }
    let rank = |schema: &Schema<'db>| {
        let other = schema.file(db);
        let (here, there) = (file.path(db).components(), other.path(db).components());
        let shared = here.zip(there.clone()).take_while(|(a, b)| a == b).count();
        (other != file, is_derived(db, other), other.origin(db), Reverse(shared), there.count())
    };
    let schema = candidates.iter().copied().min_by_key(rank)?;
    let is_tie = |other: &Schema<'db>| {
        other.file(db) != schema.file(db)
            && rank(other) == rank(&schema)
            // Two concatenations are expected to hold the same schemas.
            && !is_derived(db, other.file(db))
    };
    Some(Source { schema, tie: candidates.iter().copied().find(is_tie) })
}

impl File {
    /// The schema that `name` means in this file.
    pub fn find_schema<'db>(self, db: &'db dyn Db, name: Name) -> Option<Schema<'db>> {
        match crate::input::is_frozen(db).then(|| schemas_named(db, name)) {
            Some(few @ ([] | [_])) => few.first().copied(),
            _ => *find_schema(db, self, name),
        }
    }
}

#[salsa::tracked]
fn find_schema<'db>(db: &'db dyn Db, file: File, name: Name) -> Option<Schema<'db>> {
    source_of(db, file, name).map(|source| source.schema)
}

#[salsa::tracked]
impl<'db> Schema<'db> {
    /// The schema that each of [`Schema::interfaces`] names, if it exists.
    #[salsa::tracked(returns(deref))]
    pub fn sources(self, db: &'db dyn Db) -> Vec<Option<Schema<'db>>> {
        let find = |name: Ident| source_of(db, self.file(db), name.name).map(|found| found.schema);
        self.interfaces(db).iter().map(|interface| interface.schema.and_then(find)).collect()
    }
}
