//! Supertypes, and whether two entities can share an instance.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::SupertypeExpr;
use crate::{Db, Item, Schema};

/// How many supertypes an entity may have, and how long a chain of defined types may be. Each link
/// of a chain keeps a list of those before it, so without a limit the cost would be quadratic.
pub const MAX_CHAIN: usize = 256;

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub(crate) struct Lineage<'db> {
    entities: SmallVec<[Item<'db>; 4]>,
    /// False if an error may hide a supertype or an attribute.
    pub is_complete: bool,
    pub is_too_long: bool,
}

fn lineage<'db>(db: &'db dyn Db, entity: Item<'db>) -> &'db Lineage<'db> {
    match entity.known(db).get() {
        Some(known) => known.lineage.get_or(|| trace_lineage(db, entity)),
        None => tracked_lineage(db, entity),
    }
}

#[inline(never)]
#[salsa::tracked]
fn tracked_lineage<'db>(db: &'db dyn Db, entity: Item<'db>) -> Lineage<'db> {
    trace_lineage(db, entity)
}

fn trace_lineage<'db>(db: &'db dyn Db, entity: Item<'db>) -> Lineage<'db> {
    let mut lineage = Lineage { entities: SmallVec::new(), is_complete: true, is_too_long: false };
    let mut seen = 1;
    let mut trail: SmallVec<[_; 16]> = smallvec![(entity, entity.entity(db), 0)];
    while let Some((current, signature, next)) = trail.pop() {
        let Some(signature) = signature else { continue };
        lineage.is_complete &= signature.is_complete;
        let Some(&supertype) = signature.supertypes.get(next) else {
            lineage.entities.push(current);
            continue;
        };
        trail.push((current, Some(signature), next + 1));
        if seen > MAX_CHAIN {
            (lineage.is_complete, lineage.is_too_long) = (false, true);
        } else if trail.iter().any(|it| it.0 == supertype) {
            lineage.is_complete = false;
        } else if !lineage.entities.contains(&supertype) {
            seen += 1;
            trail.push((supertype, supertype.entity(db), 0));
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

    #[doc(hidden)]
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

    /// The subtype constraints FOR it that hold for `viewer`.
    #[doc(hidden)]
    pub fn constraints_in(
        self,
        db: &'db dyn Db,
        viewer: Schema<'db>,
    ) -> impl Iterator<Item = Item<'db>> {
        self.constraints(db).filter(move |constraint| {
            let home = constraint.schema(db);
            home == self.schema(db) || crate::resolve::reach_of(db, viewer).uses(home)
        })
    }

    #[doc(hidden)]
    pub fn overlap(self, db: &'db dyn Db, viewer: Schema<'db>, other: Item<'db>) -> Overlap {
        if self.is_a(db, other) || other.is_a(db, self) {
            Overlap::Declared
        } else {
            *distant_overlap(db, viewer, self, other)
        }
    }
}

/// For each ONEOF in an entity or a subtype constraint, the branches that name each subtype.
#[salsa::tracked(returns(deref))]
fn one_ofs<'db>(db: &'db dyn Db, declaration: Item<'db>) -> Vec<FxHashMap<Item<'db>, Vec<usize>>> {
    let own = declaration.entity(db).into_iter().flat_map(|it| &it.subtypes);
    let added = declaration.constraint(db).into_iter().flat_map(|it| &it.expressions);
    let parts = own.chain(added).flat_map(SupertypeExpr::parts);
    let index = |one_of: &SupertypeExpr<'db>| {
        let mut branches: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (branch, operand) in one_of.operands().iter().enumerate() {
            operand
                .subtypes()
                .for_each(|subtype| branches.entry(subtype).or_default().push(branch));
        }
        branches
    };
    parts.filter(|it| matches!(it, SupertypeExpr::OneOf(_))).map(index).collect()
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
    let (lineage_a, lineage_b) = (a.lineage(db), b.lineage(db));
    // Either would do, and the lower has fewer subtypes to go through.
    let (lower, other) = if lineage_a.len() >= lineage_b.len() { (a, b) } else { (b, a) };
    if lower.mixins(db).contains(&other) {
        return Overlap::Declared;
    }
    let separates = |common: &Item<'db>| {
        let declarations = std::iter::once(*common).chain(common.constraints_in(db, viewer));
        let mut one_ofs = declarations.flat_map(|declaration| one_ofs(db, declaration));
        one_ofs.any(|one_of| {
            let branches = |lineage: &[Item<'db>]| -> Vec<usize> {
                lineage.iter().filter_map(|it| one_of.get(it)).flatten().copied().collect()
            };
            let (of_a, of_b) = (branches(lineage_a), branches(lineage_b));
            !of_a.is_empty() && !of_b.is_empty() && !of_a.iter().any(|branch| of_b.contains(branch))
        })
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
