//! Names as a mapping sees them, in its ARM or in its MIM.

use rustc_hash::FxHashSet;

use super::module::module_of;
use crate::items::all_schemas;
use crate::resolve::{declarations_named, schema_names};
use crate::{Db, File, Ident, Item, ItemKind, Lookup, Name, Schema, closest, is_derived};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum Side {
    Arm,
    Mim,
}

#[derive(Clone, Copy)]
pub struct Scope<'db> {
    pub db: &'db dyn Db,
    pub file: File,
    pub schema: Schema<'db>,
    pub side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub enum Found<'db> {
    Seen(Item<'db>),
    NotInterfaced(Item<'db>),
    /// An error in the schemas, reported there, hides the answer.
    Hidden,
    Nowhere,
}

impl<'db> Found<'db> {
    pub fn item(self) -> Option<Item<'db>> {
        if let Found::Seen(item) | Found::NotInterfaced(item) = self { Some(item) } else { None }
    }

    pub(super) fn fault(self, side: Side, name: Ident) -> Option<super::MappingFault<'db>> {
        match self {
            Found::Seen(_) | Found::Hidden => None,
            Found::NotInterfaced(item) => {
                Some(super::MappingFault::NotInterfaced { side, name, item })
            }
            Found::Nowhere => Some(super::MappingFault::UnknownName { side, name }),
        }
    }
}

impl<'db> Scope<'db> {
    pub fn new(db: &'db dyn Db, file: File, side: Side) -> Option<Scope<'db>> {
        let module = module_of(db, file);
        let schema = if side == Side::Arm { module.arm } else { module.mim }?;
        Some(Scope { db, file, schema, side })
    }

    /// The entity or type with this name.
    pub fn find(self, name: Name) -> Found<'db> {
        let db = self.db;
        let lookup = self.schema.lookup(db, name);
        if let Some(item) = lookup.item().filter(|item| item.kind(db).is_named_type()) {
            return Found::Seen(item);
        }
        let declared: Vec<_> =
            declarations_named(db, name).filter(|it| it.kind(db).is_named_type()).collect();
        if let Some(&item) = declared.iter().find(|&&it| self.schema.sees(db, it)) {
            return Found::Seen(item);
        }
        // A long form's copy of an entity is related to nothing that the module sees.
        let is_source = |item: &Item<'db>| {
            let home = item.schema(db);
            self.is_own_side(home)
                && !is_derived(db, home.file(db))
                && self.file.find_schema(db, home.name(db)) == Some(home)
        };
        let rank = |item: &Item<'db>| {
            let home = item.schema(db);
            (!self.draws_on(home), self.is_downstream(home), home.items(db).len())
        };
        match (lookup, declared.into_iter().filter(is_source).min_by_key(rank)) {
            (Lookup::Unknown, Some(item)) => Found::Seen(item),
            (Lookup::Unknown, None) => Found::Hidden,
            (_, Some(item)) => Found::NotInterfaced(item),
            (_, None) => Found::Nowhere,
        }
    }

    /// Whether any chain of interfaces leads to `schema`.
    pub fn draws_on(self, schema: Schema<'db>) -> bool {
        self.schema.all_sources(self.db).contains(&schema)
    }

    /// Whether `schema` builds on this one, so that interfacing it would close a circle.
    pub fn is_downstream(self, schema: Schema<'db>) -> bool {
        !self.draws_on(schema) && schema.all_sources(self.db).contains(&self.schema)
    }

    pub fn is_own_side(self, schema: Schema<'db>) -> bool {
        let is_arm = || schema.is_arm(self.db) || module_of(self.db, self.file).arm == Some(schema);
        schema == self.schema || is_arm() == (self.side == Side::Arm)
    }

    /// Every entity and type that the schema has, by name or implicitly.
    pub fn names(self) -> Vec<(Ident, Item<'db>)> {
        let db = self.db;
        let mut names = self.schema.visible_items(db);
        let mut implicit = self.schema.interfaced(db).clone();
        for (_, item) in &names {
            implicit.remove(item);
        }
        let mut implicit: Vec<_> = implicit.into_iter().map(|it| (it.ident(db), it)).collect();
        implicit.sort_by_key(|(ident, _)| ident.as_str());
        names.extend(implicit);
        names.retain(|(_, item)| item.kind(db).is_named_type());
        names
    }

    /// The rules and subtype constraints on this side. They cannot be interfaced by name, so any
    /// schema may supply one.
    pub fn rules(self) -> impl Iterator<Item = Item<'db>> {
        let schemas = all_schemas(self.db).iter().filter(move |&&it| self.is_own_side(it));
        let items = schemas.flat_map(move |schema| schema.items(self.db)).copied();
        items.filter(move |it| {
            matches!(it.kind(self.db), ItemKind::Rule | ItemKind::SubtypeConstraint)
        })
    }

    /// Whether the schema that a link names has the item that the link's name means.
    pub(super) fn is_linked_to(self, schema: Ident, item: Item<'db>) -> bool {
        let db = self.db;
        match self.file.find_schema(db, schema.name) {
            Some(named) => {
                named.lookup(db, item.name(db)) != Lookup::Missing || named.sees(db, item)
            }
            // A long form has forgotten where its items came from.
            None => {
                is_derived(db, item.file(db))
                    && closest(schema.as_str(), schema_names(db)).is_none()
            }
        }
    }
}

#[doc(hidden)]
#[salsa::tracked]
impl<'db> Schema<'db> {
    /// This schema, and each that a chain of interfaces leads to.
    #[salsa::tracked]
    #[doc(hidden)]
    pub fn all_sources(self, db: &'db dyn Db) -> FxHashSet<Schema<'db>> {
        let mut found = FxHashSet::from_iter([self]);
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            pending.extend(next.sources(db).iter().flatten().filter(|&&it| found.insert(it)));
        }
        found
    }
}
