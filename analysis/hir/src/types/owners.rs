//! From the name of an attribute or an enumeration item to the declarations that have it.
//!
//! The table is made of settled signatures, so that typing in a declaration does not rebuild it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Underlying;
use super::hierarchy::all_items;
use super::signature::{Signature, settled_signature, signature_of};
use crate::input::Workspace;
use crate::{Db, Item, ItemKind, Name};

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub struct OwnerTable<'db> {
    owners: FxHashMap<(Name, ItemKind), SmallVec<[Item<'db>; 2]>>,
    /// Those whose members may no longer be as the table has them.
    drafted: Vec<Item<'db>>,
}

impl<'db> OwnerTable<'db> {
    fn get(&self, name: Name, kind: ItemKind) -> &[Item<'db>] {
        self.owners.get(&(name, kind)).map_or(&[], |it| it)
    }
}

fn member_names<'db>(signature: &'db Signature<'db>) -> impl Iterator<Item = Name> {
    let (attributes, items) = match signature {
        Signature::Entity(entity) => (&entity.attributes[..], &[][..]),
        Signature::Type(Underlying::Enumeration(it)) => (&[][..], &it.members[..]),
        _ => Default::default(),
    };
    let named = attributes.iter().filter(|it| it.redeclares.is_none() || it.is_renamed);
    named.map(|it| &it.ident).chain(items).map(|it| it.name)
}

pub fn owner_table<'db>(db: &'db dyn Db) -> &'db OwnerTable<'db> {
    owners_in(db, Workspace::get(db))
}

#[salsa::tracked]
fn owners_in<'db>(db: &'db dyn Db, _key: Workspace) -> OwnerTable<'db> {
    let mut table = OwnerTable::default();
    for (item, kind) in all_items(db).map(|it| (it, it.kind(db))).filter(|it| it.1.is_named_type())
    {
        for name in member_names(settled_signature(db, item)) {
            table.owners.entry((name, kind)).or_default().push(item);
        }
        table.drafted.extend(item.is_drafted(db).then_some(item));
    }
    table
}

/// The entities that give an attribute this name.
pub fn entities_with<'db>(db: &'db dyn Db, name: Name) -> &'db [Item<'db>] {
    owners(db, name, ItemKind::Entity)
}

/// The enumerations that list this name.
pub fn enumerations_with<'db>(db: &'db dyn Db, name: Name) -> &'db [Item<'db>] {
    owners(db, name, ItemKind::Type)
}

fn owners<'db>(db: &'db dyn Db, name: Name, kind: ItemKind) -> &'db [Item<'db>] {
    let workspace = Workspace::get(db);
    match workspace.is_frozen(db) {
        true => owners_in(db, workspace).get(name, kind),
        false => tracked_owners(db, name, kind),
    }
}

#[salsa::tracked(returns(deref))]
fn tracked_owners<'db>(db: &'db dyn Db, name: Name, kind: ItemKind) -> Vec<Item<'db>> {
    let table = owner_table(db);
    let count = |signature| member_names(signature).filter(|&it| it == name).count();
    let has_changed = |&item: &Item<'db>| {
        item.kind(db) == kind && count(signature_of(db, item)) != count(settled_signature(db, item))
    };
    let changed: Vec<_> = table.drafted.iter().copied().filter(has_changed).collect();
    let settled = table.get(name, kind);
    if changed.is_empty() {
        return settled.to_vec();
    }
    let (mut owners, mut settled) = (Vec::new(), settled.iter().peekable());
    for item in all_items(db) {
        let before = std::iter::from_fn(|| settled.next_if(|&&it| it == item)).count();
        let now = if changed.contains(&item) { count(signature_of(db, item)) } else { before };
        owners.extend(std::iter::repeat_n(item, now));
    }
    owners
}
