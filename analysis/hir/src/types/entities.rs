//! The entities that a value can be, without a copy of each select's members.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Domain;
use super::domain::closed_domain;
use crate::{Db, Item, Schema};

#[derive(Clone, Copy)]
enum Part<'db> {
    One(Item<'db>),
    Members { viewer: Schema<'db>, select: Item<'db>, domain: &'db Domain<'db> },
}

/// One may be listed more than once.
#[derive(Default)]
pub struct Entities<'db>(SmallVec<[Part<'db>; 2]>);

/// The members of a select and all their supertypes.
#[salsa::tracked]
fn members_and_supertypes<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    select: Item<'db>,
) -> FxHashSet<Item<'db>> {
    closed_domain(db, viewer, select)
        .entities
        .iter()
        .flat_map(|it| it.lineage(db))
        .copied()
        .collect()
}

impl<'db> Entities<'db> {
    pub(super) fn push(&mut self, entity: Item<'db>) {
        self.0.push(Part::One(entity));
    }

    pub(super) fn push_members(
        &mut self,
        viewer: Schema<'db>,
        select: Item<'db>,
        domain: &'db Domain<'db>,
    ) {
        if !domain.entities.is_empty() {
            self.0.push(Part::Members { viewer, select, domain });
        }
    }

    fn slices(&self) -> impl Iterator<Item = &[Item<'db>]> + Clone {
        self.0.iter().map(|part| match part {
            Part::One(entity) => std::slice::from_ref(entity),
            Part::Members { domain, .. } => &domain.entities[..],
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Item<'db>> + Clone {
        self.slices().flatten().copied()
    }

    pub fn len(&self) -> usize {
        self.slices().map(<[_]>::len).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, entity: Item<'db>) -> bool {
        self.0.iter().any(|part| match part {
            Part::One(one) => *one == entity,
            Part::Members { domain, .. } => domain.positions.contains_key(&entity),
        })
    }

    /// Whether `entity` is one of them or a subtype of one.
    pub fn admits(&self, db: &'db dyn Db, entity: Item<'db>) -> bool {
        self.contains(entity) || entity.lineage(db).iter().any(|&it| self.contains(it))
    }

    /// Whether one of them is `entity` or a subtype of it.
    pub fn has_kind_of(&self, db: &'db dyn Db, entity: Item<'db>) -> bool {
        self.0.iter().any(|&part| match part {
            Part::One(one) => one.is_a(db, entity),
            Part::Members { viewer, select, .. } => {
                members_and_supertypes(db, viewer, select).contains(&entity)
            }
        })
    }
}
