//! The attributes that a value may have beyond those of its declared type.
//!
//! Published rules reach attributes through selects and subtypes, so an access is wrong only if no
//! type that the value could have provides it.

use rustc_hash::FxHashSet;

use super::{Member, Overlap, Ty, owners_of};
use crate::{Attribute, Db, Item, Name, Schema};

#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Offers<'db> {
    pub members: Vec<Member<'db>>,
    /// Only a complex instance that no entity declares has the attribute.
    pub is_complex: bool,
    /// False if an error elsewhere may hide an attribute.
    pub is_complete: bool,
}

/// The attributes called `name` that a value of the entity or select `holder` may have.
#[salsa::tracked]
pub fn offered<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    holder: Item<'db>,
    name: Name,
) -> Offers<'db> {
    let possible = Ty::named(db, holder).possible(db, viewer);
    let mut offers = among(db, viewer, &possible.entities, name);
    if offers.members.is_empty() && possible.is_extensible {
        offers.members = among(db, viewer, &added_anywhere(db, viewer, holder), name).members;
    }
    offers
}

fn among<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    entities: &[Item<'db>],
    name: Name,
) -> Offers<'db> {
    let mut members: Vec<Member<'db>> = Vec::new();
    let mut lacking = Vec::new();
    for &entity in entities {
        match entity.member(db, name) {
            Some(member) if members.contains(&member) => {}
            Some(member) => members.push(member),
            None => lacking.push(entity),
        }
    }
    let is_complete = lacking.iter().all(|entity| entity.has_complete_lineage(db));
    let owners = || owners_of(db, name).iter().copied().filter(|owner| owner.is_entity(db));
    let in_sight = |found: Vec<Item<'db>>| {
        let is_seen = |owner: &Item<'db>| viewer.name_of(db, *owner).is_some();
        let has_seen = found.iter().any(is_seen);
        let kept = found.into_iter().filter(move |owner| !has_seen || is_seen(owner));
        kept.filter_map(move |owner| owner.member(db, name))
    };
    if !lacking.is_empty() {
        let bases: FxHashSet<_> = lacking.iter().copied().collect();
        let is_subtype = |owner: &Item<'db>| owner.lineage(db).iter().any(|it| bases.contains(it));
        for member in in_sight(owners().filter(is_subtype).collect()) {
            members.extend((!members.contains(&member)).then_some(member));
        }
    }
    for least in [Overlap::Declared, Overlap::Complex] {
        if !members.is_empty() {
            break;
        }
        let overlaps = |owner: &Item<'db>| {
            let family = owner.family(db);
            let mut kin = lacking.iter().filter(|entity| entity.family(db) == family);
            kin.any(|entity| entity.overlap(db, viewer, *owner) >= least)
        };
        members.extend(in_sight(owners().filter(overlaps).collect()));
        if least == Overlap::Complex {
            return Offers { members, is_complex: true, is_complete };
        }
    }
    Offers { members, is_complex: false, is_complete }
}

/// The entities that extensions in any schema add to a select.
pub fn added_anywhere<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    select: Item<'db>,
) -> Vec<Item<'db>> {
    let Some(select) = Ty::Defined(select).select(db) else { return Vec::new() };
    let extensions = select.domain(db, viewer).selects.iter().flat_map(|it| it.descendants(db));
    let mut seen = FxHashSet::default();
    let extensions: Vec<_> = extensions.filter(|&it| seen.insert(it)).collect();
    let members = extensions.into_iter().filter_map(|it| it.select(db)).flat_map(|it| &it.members);
    let entities = members.flat_map(|&it| Ty::named(db, it).possible(db, viewer).entities);
    entities.filter(|&it| seen.insert(it)).collect()
}

impl<'db> Ty<'db> {
    /// What may follow a `.` after a value of this type: the attributes of the entities that it
    /// can be, and then those that the subtypes in `viewer`'s sight add.
    pub fn attributes(&self, db: &'db dyn Db, viewer: Schema<'db>) -> Vec<Attribute<'db>> {
        let entities = self.possible(db, viewer).entities;
        let mut visited: FxHashSet<_> = entities.iter().copied().collect();
        let subtypes = entities.iter().flat_map(|entity| entity.descendants(db));
        let subtypes =
            subtypes.filter(|&it| visited.insert(it) && viewer.name_of(db, it).is_some());
        let members = entities.iter().copied().chain(subtypes).flat_map(|it| it.members(db));
        let mut seen = FxHashSet::default();
        members.filter(|it| seen.insert(it.declared)).map(|it| it.declared).collect()
    }
}
