//! The attributes that a value may have beyond those of its declared type.
//!
//! Published rules reach attributes through selects and subtypes, so an access is wrong only if no
//! type that the value could have provides it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::domain::closed_domain;
use super::{Entities, Member, Members, Overlap, Ty, entities_with};
use crate::resolve::viewpoint;
use crate::{Attribute, Db, Item, Name, Schema};

/// In a select with more entities, those that have an attribute are sought from its owners.
const LARGE_SELECT: usize = 128;

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Offers<'db> {
    pub members: Arc<[Member<'db>]>,
    /// What any of them holds.
    pub ty: Ty<'db>,
    /// Only a complex instance that no entity declares has the attribute.
    pub is_complex: bool,
    /// False if there is none, but an error elsewhere may hide one.
    pub is_complete: bool,
}

impl<'db> Offers<'db> {
    pub(crate) fn new(db: &'db dyn Db, members: &[Member<'db>]) -> Offers<'db> {
        let ty = Ty::any_of(members.iter().map(|member| member.ty(db).clone()));
        Offers { members: members.into(), ty, is_complex: false, is_complete: true }
    }
}

/// The attributes called `name` that a value of the entity or select `holder` may have.
pub fn offered<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    holder: Item<'db>,
    name: Name,
) -> &'db Offers<'db> {
    offered_from(db, viewpoint(db, viewer), holder, name)
}

#[salsa::tracked]
fn offered_from<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    holder: Item<'db>,
    name: Name,
) -> Offers<'db> {
    let ty = Ty::named(db, holder);
    let possible = ty.possible(db, viewer);
    let likely = match ty.select(db).filter(|_| possible.entities.len() > LARGE_SELECT) {
        Some(select) => heirs_in(db, closed_domain(db, viewer, select), name),
        None => possible.entities.iter().collect(),
    };
    let mut offers = among(db, viewer, &possible.entities, &likely, name);
    if offers.members.is_empty() && possible.is_extensible {
        let (added, mut entities) = (added_anywhere(db, viewer, holder), Entities::default());
        added.iter().for_each(|&entity| entities.push(entity));
        let Offers { members, ty, .. } = among(db, viewer, &entities, &added, name);
        offers = Offers { members, ty, ..offers };
    }
    offers
}

/// The members of a select that declare or inherit an attribute `name`, in their order.
fn heirs_in<'db>(db: &'db dyn Db, domain: &super::Domain<'db>, name: Name) -> Vec<Item<'db>> {
    let owners = entities_with(db, name).iter().copied();
    let heirs = owners.flat_map(|owner| owner.descendants(db).into_iter().chain([owner]));
    let mut positions: Vec<_> = heirs.filter_map(|it| domain.positions.get(&it)).collect();
    positions.sort_unstable();
    positions.into_iter().map(|&position| domain.entities[position as usize]).collect()
}

/// `likely` are at least those of `entities` that have the attribute themselves.
fn among<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    entities: &Entities<'db>,
    likely: &[Item<'db>],
    name: Name,
) -> Offers<'db> {
    let owners = || entities_with(db, name).iter().copied();
    let in_sight = |found: Vec<Item<'db>>| {
        let is_seen = |owner: &Item<'db>| viewer.name_of(db, *owner).is_some();
        let has_seen = found.iter().any(is_seen);
        let kept = found.into_iter().filter(move |owner| !has_seen || is_seen(owner));
        kept.filter_map(move |owner| owner.member(db, name))
    };
    let is_lacking =
        |entity: Item<'db>| entities.contains(entity) && entity.member(db, name).is_none();
    let extends_one = |owner: &Item<'db>| owner.lineage(db).iter().any(|&it| is_lacking(it));
    let own = likely.iter().filter_map(|entity| entity.member(db, name));
    let members = Members::distinct(own.chain(in_sight(owners().filter(extends_one).collect())));
    if !members.is_empty() {
        return Offers::new(db, &members);
    }
    let overlapping = |least: Overlap| {
        let overlaps = |owner: &Item<'db>| {
            let family = owner.family(db);
            let mut kin = entities.iter().filter(|entity| entity.family(db) == family);
            kin.any(|entity| entity.overlap(db, viewer, *owner) >= least)
        };
        in_sight(owners().filter(overlaps).collect()).collect::<Vec<_>>()
    };
    let is_complete = entities.iter().all(|entity| entity.has_complete_lineage(db));
    match overlapping(Overlap::Declared) {
        members if !members.is_empty() => Offers::new(db, &members),
        _ => Offers {
            is_complex: true,
            is_complete,
            ..Offers::new(db, &overlapping(Overlap::Complex))
        },
    }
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
    let mut added = Vec::new();
    for &member in extensions.into_iter().filter_map(|it| it.select(db)).flat_map(|it| &it.members)
    {
        let entities = Ty::named(db, member).possible(db, viewer).entities;
        added.extend(entities.iter().filter(|&it| seen.insert(it)));
    }
    added
}

impl<'db> Ty<'db> {
    /// What may follow a `.` after a value of this type: the attributes of the entities that it
    /// can be, and then those that the subtypes in `viewer`'s sight add.
    pub fn attributes(&self, db: &'db dyn Db, viewer: Schema<'db>) -> Vec<Attribute<'db>> {
        let entities = self.possible(db, viewer).entities;
        let mut visited: FxHashSet<_> = entities.iter().collect();
        let subtypes = entities.iter().flat_map(|entity| entity.descendants(db));
        let subtypes =
            subtypes.filter(|&it| visited.insert(it) && viewer.name_of(db, it).is_some());
        let members = entities.iter().chain(subtypes).flat_map(|it| it.members(db));
        let mut seen = FxHashSet::default();
        members.filter(|it| seen.insert(it.declared)).map(|it| it.declared).collect()
    }
}
