//! Which schema, item and attribute of the new edition each of the old one is.

mod renames;
mod sameness;
mod schemas;

use express_hir::resolve::declarations_named;
use express_hir::{ItemKind, Name, Schema};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::sameness::Identity;
use crate::edition::{DeclId, Edition};

pub(crate) struct SchemaPair<'db> {
    pub(crate) old: Option<Schema<'db>>,
    pub(crate) new: Option<Schema<'db>>,
}

pub(crate) struct Pairing<'a, 'db> {
    pub(crate) old: &'a Edition<'db>,
    pub(crate) new: &'a Edition<'db>,
    /// Those that are compared.
    pub(crate) schemas: Vec<SchemaPair<'db>>,
    /// Each side has one schema, and their names differ.
    pub(crate) ignores_schema_names: bool,
    /// Also of the schemas that are not compared.
    successors: FxHashMap<Schema<'db>, Schema<'db>>,
    renamed_schemas: FxHashMap<Name, Name>,
    forward: FxHashMap<DeclId, DeclId>,
    backward: FxHashMap<DeclId, DeclId>,
    /// By the old entity and the old name.
    renamed_attributes: FxHashMap<(DeclId, Name), Name>,
}

impl<'a, 'db> Pairing<'a, 'db> {
    pub(crate) fn of(old: &'a Edition<'db>, new: &'a Edition<'db>) -> Pairing<'a, 'db> {
        let mut pairing = Pairing {
            old,
            new,
            schemas: Vec::new(),
            ignores_schema_names: false,
            successors: FxHashMap::default(),
            renamed_schemas: FxHashMap::default(),
            forward: FxHashMap::default(),
            backward: FxHashMap::default(),
            renamed_attributes: FxHashMap::default(),
        };
        pairing.pair_schemas();
        pairing.pair_by_name();
        pairing.pair_moved();
        pairing.pair_renamed();
        pairing
    }

    pub(crate) fn forward(&self, old: DeclId) -> Option<DeclId> {
        self.forward.get(&old).copied()
    }

    pub(crate) fn backward(&self, new: DeclId) -> Option<DeclId> {
        self.backward.get(&new).copied()
    }

    pub(crate) fn successor(&self, old: Schema<'db>) -> Option<Schema<'db>> {
        self.successors.get(&old).copied()
    }

    pub(crate) fn schema_name_now(&self, old: Name) -> Name {
        self.renamed_schemas.get(&old).copied().unwrap_or(old)
    }

    /// `entity` is the old one that gave the attribute its name.
    pub(crate) fn attribute_name_now(&self, entity: DeclId, old: Name) -> Name {
        self.renamed_attributes.get(&(entity, old)).copied().unwrap_or(old)
    }

    fn pair(&mut self, old: DeclId, new: DeclId) {
        self.forward.insert(old, new);
        self.backward.entry(new).or_insert(old);
    }

    fn pair_by_name(&mut self) {
        let (old, new) = (self.old, self.new);
        let pairs: Vec<_> = self.successors.iter().map(|(&old, &new)| (old, new)).collect();
        for (before, after) in pairs {
            let mut named: FxHashMap<(Name, ItemKind), Vec<DeclId>> = FxHashMap::default();
            for id in new.ids_in(after).into_iter().rev() {
                named.entry((new[id].ident.name, new[id].kind)).or_default().push(id);
            }
            for id in old.ids_in(before) {
                if let Some(found) =
                    named.get_mut(&(old[id].ident.name, old[id].kind)).and_then(Vec::pop)
                {
                    self.pair(id, found);
                }
            }
        }
    }

    /// The items of the compared schemas that have no partner yet: the old, and the new.
    fn unpaired(&self, pair: &SchemaPair<'db>) -> [Vec<DeclId>; 2] {
        let mut old = pair.old.map_or(Vec::new(), |it| self.old.ids_in(it));
        let mut new = pair.new.map_or(Vec::new(), |it| self.new.ids_in(it));
        old.retain(|id| !self.forward.contains_key(id));
        new.retain(|id| !self.backward.contains_key(id));
        [old, new]
    }

    /// An item has moved if its old schema now gets it from another, or if just one schema of the
    /// same layer has a new item of that name and kind.
    fn pair_moved(&mut self) {
        let (old, new) = (self.old, self.new);
        let lost: Vec<DeclId> = self
            .schemas
            .iter()
            .flat_map(|it| self.unpaired(it).into_iter().next())
            .flatten()
            .collect();
        let gained: FxHashSet<DeclId> = self
            .schemas
            .iter()
            .flat_map(|it| self.unpaired(it).into_iter().last())
            .flatten()
            .collect();
        for id in lost {
            let (name, home) = (old[id].ident.name, old.schema_of(id));
            let is_alike =
                |it: &DeclId| new[*it].kind == old[id].kind && new[*it].ident.name == name;
            let imported =
                self.successor(home).and_then(|it| new.id(it.lookup(new.db, name).item()?));
            let mut others = new.ids(declarations_named(new.db, name));
            others.retain(|it| {
                gained.contains(it)
                    && is_alike(it)
                    && self.backward(*it).is_none()
                    && new.schema_of(*it).is_arm(new.db) == home.is_arm(old.db)
            });
            let only = if let [only] = others[..] { Some(only) } else { None };
            if let Some(found) = imported.filter(is_alike).or(only) {
                self.pair(id, found);
            }
        }
    }
}
