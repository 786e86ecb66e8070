//! One side of a comparison as plain data: no positions, no layout, and no names of variables.

mod code;
mod encoder;
mod reader;
mod shape;
mod statements;
mod types;

use express_analysis::Database;
use express_hir::items::all_schemas;
use express_hir::{File, Ident, Item, ItemKind, Name, Schema};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::code::{Atom, Condition, Program, Read, Unit};
pub(crate) use self::shape::{
    AlgorithmShape, AttributeShape, Collection, Combination, EntityShape, Limit, ListedShape,
    Restriction, RuleShape, Shape, TypeShape,
};
use crate::Side;

/// Counts the top-level declarations of one edition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct DeclId(u32);

/// A name of an item, which may not resolve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ref {
    pub(crate) id: Option<DeclId>,
    /// The item's own, not one from AS.
    pub(crate) ident: Ident,
}

pub(crate) struct Decl<'db> {
    pub(crate) item: Item<'db>,
    pub(crate) ident: Ident,
    pub(crate) kind: ItemKind,
    pub(crate) shape: Shape,
    pub(crate) rules: Vec<RuleShape>,
    pub(crate) units: Vec<Unit>,
}

pub(crate) struct Edition<'db> {
    pub(crate) db: &'db Database,
    /// The files that were asked for.
    pub(crate) files: FxHashSet<File>,
    /// The schemas that a change can reach. Of the others only signatures are read.
    pub(crate) live: Vec<Schema<'db>>,
    decls: Vec<Decl<'db>>,
    ids: FxHashMap<Item<'db>, DeclId>,
    /// The selects that list a type, and the types that are other names for it.
    holders: FxHashMap<DeclId, Vec<DeclId>>,
}

/// The names in the files that were asked for, on either side.
pub(crate) struct Scope {
    schemas: FxHashSet<Name>,
    items: FxHashSet<Name>,
}

impl Scope {
    pub(crate) fn of(sides: [Side<'_>; 2]) -> Scope {
        let mut scope = Scope { schemas: FxHashSet::default(), items: FxHashSet::default() };
        for Side { db, files } in sides {
            for schema in files.iter().flat_map(|file| file.schemas(db)) {
                scope.schemas.insert(schema.name(db));
                scope.items.extend(schema.items(db).iter().map(|item| item.name(db)));
            }
        }
        scope
    }
}

/// The schemas with one of the names, and all that interface them, directly or not.
pub(crate) fn with_dependants(db: &Database, mut names: FxHashSet<Name>) -> Vec<Schema<'_>> {
    let mut users: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
    for schema in all_schemas(db) {
        for source in schema.interfaces(db).iter().filter_map(|it| it.schema) {
            users.entry(source.name).or_default().push(schema.name(db));
        }
    }
    let mut pending: Vec<Name> = names.iter().copied().collect();
    while let Some(name) = pending.pop() {
        pending.extend(users.get(&name).into_iter().flatten().filter(|it| names.insert(**it)));
    }
    all_schemas(db).iter().copied().filter(|it| names.contains(&it.name(db))).collect()
}

impl<'db> Edition<'db> {
    pub(crate) fn read(Side { db, files }: Side<'db>, scope: &Scope) -> Edition<'db> {
        let live = with_dependants(db, scope.schemas.clone());
        let is_live: FxHashSet<Schema<'db>> = live.iter().copied().collect();
        let items: Vec<Item<'db>> =
            all_schemas(db).iter().flat_map(|schema| schema.items(db)).copied().collect();
        let ids: FxHashMap<Item<'db>, DeclId> =
            items.iter().copied().zip((0..).map(DeclId)).collect();
        let read = |db: &mut Database, &item: &Item<'db>| {
            // An item may have moved to a schema that is not compared.
            let has_body =
                is_live.contains(&item.schema(db)) || scope.items.contains(&item.name(db));
            let (shape, rules, units) = reader::read(db, &ids, item, has_body);
            Decl { item, ident: item.ident(db), kind: item.kind(db), shape, rules, units }
        };
        let decls: Vec<Decl<'db>> = items.par_iter().map_with(db.clone(), read).collect();
        let mut holders: FxHashMap<DeclId, Vec<DeclId>> = FxHashMap::default();
        for (id, decl) in (0..).map(DeclId).zip(&decls) {
            let held = match &decl.shape {
                Shape::Select(select) => &select.members[..],
                Shape::Defined(TypeShape::Named(other)) => std::slice::from_ref(other),
                _ => &[],
            };
            held.iter()
                .filter_map(|it| it.id)
                .for_each(|it| holders.entry(it).or_default().push(id));
        }
        Edition { db, files: files.iter().copied().collect(), live, decls, ids, holders }
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = (DeclId, &Decl<'db>)> {
        (0..).map(DeclId).zip(&self.decls)
    }

    /// None for an item inside an algorithm.
    pub(crate) fn id(&self, item: Item<'db>) -> Option<DeclId> {
        self.ids.get(&item).copied()
    }

    pub(crate) fn ids(&self, items: impl IntoIterator<Item = Item<'db>>) -> Vec<DeclId> {
        items.into_iter().filter_map(|item| self.id(item)).collect()
    }

    pub(crate) fn ids_in(&self, schema: Schema<'db>) -> Vec<DeclId> {
        self.ids(schema.items(self.db).iter().copied())
    }

    pub(crate) fn holders(&self, id: DeclId) -> &[DeclId] {
        self.holders.get(&id).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn reference(&self, id: DeclId) -> Ref {
        Ref { id: Some(id), ident: self[id].ident }
    }

    pub(crate) fn schema_of(&self, id: DeclId) -> Schema<'db> {
        self[id].item.schema(self.db)
    }

    /// The entity and its supertypes, in the order of a record.
    pub(crate) fn lineage(&self, entity: DeclId) -> Vec<DeclId> {
        self.ids(self[entity].item.lineage(self.db).iter().copied())
    }

    pub(crate) fn is_abstract(&self, entity: DeclId) -> bool {
        self[entity].item.is_abstract(self.db, self.schema_of(entity))
    }

    pub(crate) fn attributes(&self, entity: DeclId) -> &[AttributeShape] {
        if let Shape::Entity(it) = &self[entity].shape { &it.attributes } else { &[] }
    }
}

impl<'db> std::ops::Index<DeclId> for Edition<'db> {
    type Output = Decl<'db>;

    fn index(&self, id: DeclId) -> &Decl<'db> {
        &self.decls[id.0 as usize]
    }
}
