//! Supertypes, and whether two entities can share an instance.

use rustc_hash::FxHashSet;

use super::signature::OneOf;
use crate::{Db, Item, Schema};

/// How many supertypes an entity may have, and how long a chain of defined types may be. Each link
/// of a chain keeps a list of those before it, so without a limit the cost would be quadratic.
pub const MAX_CHAIN: usize = 256;

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub(crate) struct Lineage<'db> {
    entities: Vec<Item<'db>>,
    /// False if an error may hide a supertype or an attribute.
    pub is_complete: bool,
    pub is_too_long: bool,
}

#[salsa::tracked]
fn lineage<'db>(db: &'db dyn Db, entity: Item<'db>) -> Lineage<'db> {
    let mut lineage = Lineage { entities: Vec::new(), is_complete: true, is_too_long: false };
    let mut seen = FxHashSet::from_iter([entity]);
    let mut trail = vec![(entity, 0)];
    while let Some((current, next)) = trail.pop() {
        let Some(signature) = current.entity(db) else { continue };
        lineage.is_complete &= signature.is_complete;
        let Some(&supertype) = signature.supertypes.get(next) else {
            lineage.entities.push(current);
            continue;
        };
        trail.push((current, next + 1));
        if seen.len() > MAX_CHAIN {
            (lineage.is_complete, lineage.is_too_long) = (false, true);
        } else if seen.insert(supertype) {
            trail.push((supertype, 0));
        } else if trail.iter().any(|(item, _)| *item == supertype) {
            lineage.is_complete = false;
        }
    }
    lineage
}

/// How an instance of one entity can also be an instance of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Overlap {
    /// No SUBTYPE OF connects them.
    Unrelated,
    /// A ONEOF keeps them apart.
    Exclusive,
    /// Only a complex instance, which no entity declares, can be both.
    Complex,
    /// One is a subtype of the other, or they have a common subtype, or an error hides the answer.
    Declared,
}

impl<'db> Item<'db> {
    /// Every supertype, in the order of their attributes in an exchange file, and then the entity.
    pub fn lineage(self, db: &'db dyn Db) -> &'db [Item<'db>] {
        &lineage(db, self).entities
    }

    /// False if an error, reported elsewhere, may hide a supertype or an attribute.
    pub fn has_complete_lineage(self, db: &'db dyn Db) -> bool {
        lineage(db, self).is_complete
    }

    pub fn has_too_many_supertypes(self, db: &'db dyn Db) -> bool {
        lineage(db, self).is_too_long
    }

    /// Whether this entity is `other` or a subtype of it.
    pub fn is_a(self, db: &'db dyn Db, other: Item<'db>) -> bool {
        self == other || self.lineage(db).contains(&other)
    }

    /// Whether `viewer` sees this entity as abstract, by its header or by a subtype constraint.
    pub fn is_abstract(self, db: &'db dyn Db, viewer: Schema<'db>) -> bool {
        self.entity(db).is_some_and(|entity| entity.is_abstract)
            || self
                .constraints_in(db, viewer)
                .any(|c| c.constraint(db).is_some_and(|c| c.is_abstract))
    }

    fn constraints_in(
        self,
        db: &'db dyn Db,
        viewer: Schema<'db>,
    ) -> impl Iterator<Item = Item<'db>> {
        self.constraints(db).filter(move |constraint| {
            let home = constraint.schema(db);
            home == self.schema(db) || crate::resolve::reach_of(db, viewer).used.contains(&home)
        })
    }

    pub fn overlap(self, db: &'db dyn Db, viewer: Schema<'db>, other: Item<'db>) -> Overlap {
        if self.is_a(db, other) || other.is_a(db, self) {
            Overlap::Declared
        } else {
            *distant_overlap(db, viewer, self, other)
        }
    }
}

#[salsa::tracked]
fn distant_overlap<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    a: Item<'db>,
    b: Item<'db>,
) -> Overlap {
    if !a.has_complete_lineage(db) || !b.has_complete_lineage(db) {
        return Overlap::Declared;
    }
    if a.family(db) != b.family(db) {
        return Overlap::Unrelated;
    }
    if a.mixins(db).contains(&b) {
        return Overlap::Declared;
    }
    let (lineage_a, lineage_b) = (a.lineage(db), b.lineage(db));
    let is_separated_by = |one_of: &OneOf<'db>| {
        let has = |branch: &[Item<'db>], of: &[Item<'db>]| branch.iter().any(|i| of.contains(i));
        one_of.iter().any(|branch| has(branch, lineage_a))
            && one_of.iter().any(|branch| has(branch, lineage_b))
            && !one_of.iter().any(|branch| has(branch, lineage_a) && has(branch, lineage_b))
    };
    let separates = |common: &Item<'db>| {
        let own = common.entity(db).map(|entity| &entity.one_ofs);
        let added =
            common.constraints_in(db, viewer).filter_map(|c| Some(&c.constraint(db)?.one_ofs));
        own.into_iter().chain(added).flatten().any(is_separated_by)
    };
    let is_exclusive = lineage_a.iter().filter(|item| lineage_b.contains(item)).any(separates);
    if is_exclusive { Overlap::Exclusive } else { Overlap::Complex }
}

#[salsa::tracked]
impl<'db> Item<'db> {
    /// The supertypes of those of its subtypes that have more than one.
    #[salsa::tracked]
    fn mixins(self, db: &'db dyn Db) -> FxHashSet<Item<'db>> {
        let is_mixed = |item: &Item<'db>| item.entity(db).is_some_and(|e| e.supertypes.len() > 1);
        let mixed = self.descendants(db).into_iter().filter(is_mixed);
        mixed.flat_map(|item| item.lineage(db)).copied().collect()
    }
}
