//! What all pages need to know of each other.

mod catalogue;
mod faults;
pub(crate) mod names;
pub(crate) mod outline;
pub(crate) mod parts;
mod reach;
mod uses;

use std::collections::BTreeSet;

use express_analysis::mapping::{self, Entry};
use express_analysis::{Database, Item, Schema, Symbol};
pub(crate) use express_prose::{home, owner_of};
use express_syntax::TextRange;
use rustc_hash::FxHashMap;

pub(crate) use self::catalogue::Content;
pub use self::catalogue::{Catalogue, Volume, VolumeId};
pub(crate) use self::faults::faults_in;
use self::names::{Names, slug};
use crate::{Fault, Remark, Surroundings};

/// A subclause of 5.1.
#[derive(Clone, PartialEq)]
pub(crate) struct Mapped {
    pub(crate) volume: VolumeId,
    pub(crate) number: String,
    pub(crate) heading: String,
}

pub(crate) struct Site<'db> {
    pub(crate) catalogue: Catalogue<'db>,
    wanted: BTreeSet<VolumeId>,
    /// The part number of each document that is written.
    parts: FxHashMap<VolumeId, Option<String>>,
    anchors: FxHashMap<Item<'db>, (VolumeId, String)>,
    users: FxHashMap<Item<'db>, Vec<Symbol<'db>>>,
    /// The entries that map an item of an ARM, or map onto one of a MIM.
    mapped: FxHashMap<Item<'db>, Vec<Mapped>>,
    /// Those of the wanted documents.
    faults: FxHashMap<VolumeId, Vec<Fault>>,
}

impl<'db> Site<'db> {
    pub(crate) fn new(
        db: &'db Database,
        catalogue: Catalogue<'db>,
        written: &[VolumeId],
        wanted: &[VolumeId],
        surroundings: Surroundings<'_>,
    ) -> Site<'db> {
        let mut site = Site {
            faults: faults::by_volume(db, &catalogue, wanted, surroundings),
            parts: written.iter().map(|&id| (id, parts::part(db, &catalogue[id]))).collect(),
            catalogue,
            wanted: wanted.iter().copied().collect(),
            anchors: FxHashMap::default(),
            users: FxHashMap::default(),
            mapped: FxHashMap::default(),
        };
        for &id in written {
            site.add_items(db, id);
            site.add_entries(db, id);
        }
        site
    }

    fn add_items(&mut self, db: &'db Database, id: VolumeId) {
        let mut names = Names::default();
        for schema in self.catalogue[id].schemas() {
            let prefix: String = schema_anchor(db, schema) + ".";
            for &item in schema.items(db) {
                self.anchors.insert(item, (id, names.unique(&prefix, item.name(db).as_str())));
                for (named, user) in uses::named_by(db, item) {
                    let users: &mut Vec<Symbol<'db>> = self.users.entry(named).or_default();
                    users.extend((users.last() != Some(&user)).then_some(user));
                }
            }
        }
    }

    fn add_entries(&mut self, db: &'db Database, id: VolumeId) {
        let Some(file) = self.catalogue[id].mapping() else { return };
        let resolved = mapping::entries(db, file).into_iter().map(|it| (it.range, it));
        let resolved: FxHashMap<TextRange, Entry<'db>> = resolved.collect();
        for (number, entry) in mapping::table(db, file).into_iter().flat_map(outline::entries) {
            let Some(Entry { subject, owner, elements, .. }) = resolved.get(&entry.range()) else {
                continue;
            };
            let heading: String = match (entry, owner) {
                (outline::TableEntry::Attribute(_, it), Some(owner))
                    if it.assertion_to.is_none() =>
                {
                    format!("{}.{}", owner.ident(db), entry.heading())
                }
                _ => entry.heading(),
            };
            let mapped = Mapped { volume: id, number, heading };
            let ends = std::iter::once(subject).chain(elements).filter_map(|&it| owner_of(it));
            for item in owner.iter().copied().chain(ends.skip(usize::from(owner.is_some()))) {
                let known: &mut Vec<Mapped> = self.mapped.entry(item).or_default();
                known.extend((known.last() != Some(&mapped)).then(|| mapped.clone()));
            }
        }
    }

    pub(crate) fn is_wanted(&self, id: VolumeId) -> bool {
        self.wanted.contains(&id)
    }

    pub(crate) fn is_written(&self, id: VolumeId) -> bool {
        self.parts.contains_key(&id)
    }

    /// As in `ISO 10303-1047`.
    pub(crate) fn standard(&self, id: VolumeId) -> Option<String> {
        self.parts.get(&id)?.as_deref().map(standard)
    }

    pub(crate) fn users(&self, item: Item<'db>) -> &[Symbol<'db>] {
        self.users.get(&item).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn mapped(&self, item: Item<'db>) -> &[Mapped] {
        self.mapped.get(&item).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn faults_of(&self, id: VolumeId) -> &[Fault] {
        self.faults.get(&id).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn errors(&self) -> Vec<Remark> {
        let faults = self.wanted.iter().flat_map(|&id| self.faults_of(id));
        faults.filter(|it| it.is_error).map(|it| it.remark.clone()).collect()
    }

    /// The document that defines a symbol, and the anchor there. For what is inside an algorithm,
    /// that is the algorithm's.
    pub(crate) fn locate(
        &self,
        db: &'db Database,
        symbol: Symbol<'db>,
    ) -> Option<(VolumeId, String)> {
        let Some(owner) = owner_of(symbol) else {
            let schema: Schema<'db> = home(db, symbol)?;
            let id: VolumeId =
                self.catalogue.of_schema(schema).filter(|&id| self.is_written(id))?;
            return Some((id, schema_anchor(db, schema)));
        };
        let (id, anchor) = self.anchors.get(&owner.and_parents(db).last()?)?;
        let (separator, member) = match symbol {
            _ if owner.parent(db).is_some() => return Some((*id, anchor.clone())),
            Symbol::Attribute(attribute) => (".", attribute.name),
            Symbol::EnumerationItem(_, name) => (".", name),
            Symbol::Label(_, name) => (".rule.", name),
            _ => return Some((*id, anchor.clone())),
        };
        Some((*id, format!("{anchor}{separator}{}", slug(member.as_str()))))
    }
}

pub(crate) fn standard(part: &str) -> String {
    format!("ISO 10303-{part}")
}

pub(crate) fn schema_anchor(db: &Database, schema: Schema<'_>) -> String {
    slug(schema.name(db).as_str())
}
