//! For each name, the schemas that declare it or list it in an interface.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::reach_of;
use crate::input::Workspace;
use crate::items::all_schemas;
use crate::{Db, Item, ItemKind, Name, Schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Via {
    Declaration,
    Use,
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub(super) struct Binding<'db> {
    pub(super) schema: Schema<'db>,
    pub(super) via: Via,
    /// `None` for a listed name that leads nowhere. That is reported once, in the list.
    pub(super) item: Option<Item<'db>>,
    /// That of `item`, which most who ask then need not touch.
    pub(super) kind: Option<ItemKind>,
    /// It closes a circle of lists, which pass a name round that no schema declares.
    pub(super) is_circular: bool,
}

#[derive(Clone, Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Bindings<'db> {
    pub(super) all: SmallVec<[Binding<'db>; 1]>,
    /// The other names that AS gives to items declared with this one.
    pub(super) aliases: Vec<Name>,
}

/// A binding from an interface list: its name and its place among that name's bindings.
type Slot = (Name, usize);

pub(crate) type BindingTable<'db> = FxHashMap<Name, Bindings<'db>>;

pub fn binding_table<'db>(db: &'db dyn Db) -> &'db BindingTable<'db> {
    table_of(db, Workspace::get(db))
}

/// A query without a key would intern one at every call.
#[salsa::tracked]
fn table_of<'db>(db: &'db dyn Db, _key: Workspace) -> Arc<BindingTable<'db>> {
    let mut table: BindingTable<'db> = FxHashMap::default();
    table.reserve(all_schemas(db).iter().map(|schema| schema.items(db).len()).sum());
    let mut open: FxHashMap<Slot, (Schema<'db>, Name)> = FxHashMap::default();
    let mut listed = Vec::new();
    for &schema in all_schemas(db) {
        for &item in schema.items(db) {
            let binding = Binding::of(db, schema, Via::Declaration, item);
            table.entry(item.name(db)).or_default().all.push(binding);
        }
        for (interface, source) in schema.interfaces(db).iter().zip(schema.sources(db)) {
            let via = if interface.is_use { Via::Use } else { Via::Reference };
            for item in interface.items.iter().flatten() {
                let bindings = &mut table.entry(item.local().name).or_default().all;
                let slot = (item.local().name, bindings.len());
                bindings.push(Binding { schema, via, item: None, kind: None, is_circular: false });
                open.extend(source.map(|source| (slot, (source, item.name.name))));
                listed.push(slot);
            }
        }
    }
    for slot in listed {
        db.unwind_if_revision_cancelled();
        follow(db, &mut table, &mut open, slot);
        if let Some(item) = table[&slot.0].all[slot.1].item.filter(|item| item.name(db) != slot.0) {
            table.entry(item.name(db)).or_default().aliases.push(slot.0);
        }
    }
    Arc::new(table)
}

/// Follows a listed name from list to list, depth first, until it meets a declaration.
fn follow<'db>(
    db: &'db dyn Db,
    table: &mut BindingTable<'db>,
    open: &mut FxHashMap<Slot, (Schema<'db>, Name)>,
    start: Slot,
) {
    let mut trail: SmallVec<[(Slot, (Schema<'db>, Name)); 4]> = SmallVec::new();
    let mut visited = Vec::new();
    trail.extend(open.remove_entry(&start));
    // `start` apart, since most lists lead straight to a declaration.
    let mut entered = FxHashSet::default();
    // Whether every way leads back into the trail, and none to a fault that is reported there.
    let mut is_closed = true;
    while let Some(&(_, (source, name))) = trail.last() {
        let bindings = table.get(&name).map_or(&[][..], |bindings| &bindings.all);
        let exported = || bindings.iter().enumerate().filter(|(_, b)| b.is_exported_by(db, source));
        let declared = bindings.iter().find(|b| b.schema == source && b.via == Via::Declaration);
        let known = declared.and_then(|b| b.item).or_else(|| exported().find_map(|(_, b)| b.item));
        if let Some(item) = known.filter(|item| item.kind(db).is_referable()) {
            for ((name, index), _) in trail {
                let binding = &mut table.entry(name).or_default().all[index];
                (binding.item, binding.kind) = (Some(item), Some(item.kind(db)));
            }
            // Dead ends may have been dead only because they led back into the trail.
            open.extend(visited);
            return;
        }
        match exported().find_map(|(index, _)| open.remove_entry(&(name, index))) {
            Some(next) => {
                entered.insert(next.0);
                trail.push(next);
            }
            None => {
                is_closed = is_closed
                    && !reach_of(db, source).exports_unknown
                    && exported().next().is_some()
                    && exported().all(|(index, _)| {
                        (name, index) == start || entered.contains(&(name, index))
                    });
                visited.extend(trail.pop());
            }
        }
    }
    if let Some(&((name, index), _)) = visited.first().filter(|_| is_closed) {
        table.entry(name).or_default().all[index].is_circular = true;
    }
}

impl<'db> Binding<'db> {
    pub(super) fn of(
        db: &'db dyn Db,
        schema: Schema<'db>,
        via: Via,
        item: Item<'db>,
    ) -> Binding<'db> {
        Binding { schema, via, item: Some(item), kind: Some(item.kind(db)), is_circular: false }
    }

    /// Whether it goes on through a USE of its schema.
    pub(super) fn is_passed_on(&self) -> bool {
        self.via != Via::Reference && self.kind.is_none_or(ItemKind::is_named_type)
    }

    /// Whether another schema can interface it from `source`.
    pub(super) fn is_exported_by(&self, db: &'db dyn Db, source: Schema<'db>) -> bool {
        if self.schema == source && self.via == Via::Declaration {
            return self.kind.is_some_and(ItemKind::is_referable);
        }
        self.is_passed_on() && reach_of(db, source).used.contains(&self.schema)
    }
}

pub(super) fn bindings_of<'db>(db: &'db dyn Db, name: Name) -> &'db Bindings<'db> {
    BindingReader::new(db).get(name)
}

/// Reads the table directly where nothing will change, and else through a query for each name.
#[derive(Clone, Copy)]
pub(super) struct BindingReader<'db> {
    db: &'db dyn Db,
    table: Option<&'db BindingTable<'db>>,
}

impl<'db> BindingReader<'db> {
    pub(super) fn new(db: &'db dyn Db) -> BindingReader<'db> {
        let workspace = Workspace::get(db);
        BindingReader { db, table: workspace.is_frozen(db).then(|| &**table_of(db, workspace)) }
    }

    /// The same, found sooner.
    pub(super) fn of(db: &'db dyn Db, schema: Schema<'db>) -> BindingReader<'db> {
        let shared = || table_of(db, Workspace::get(db)).clone();
        BindingReader { db, table: schema.known(db).get().map(|it| &**it.bindings.get_or(shared)) }
    }

    /// [`Bindings::all`], which is often asked of a name that nothing binds.
    #[inline]
    pub(super) fn all(self, name: Name) -> &'db [Binding<'db>] {
        match self.table {
            Some(table) => table.get(&name).map_or(&[], |it| &it.all),
            None => &tracked_bindings(self.db, name, ()).all,
        }
    }

    pub(super) fn get(self, name: Name) -> &'db Bindings<'db> {
        let direct = self.table.and_then(|table| table.get(&name));
        direct.unwrap_or_else(|| tracked_bindings(self.db, name, ()))
    }
}

/// The firewall between the table, which any new name changes, and the queries that use one name.
#[inline(never)]
#[salsa::tracked]
fn tracked_bindings<'db>(db: &'db dyn Db, name: Name, _key: ()) -> Bindings<'db> {
    binding_table(db).get(&name).cloned().unwrap_or_default()
}
