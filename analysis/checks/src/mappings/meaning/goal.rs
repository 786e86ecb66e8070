//! Where the path of an attribute should end.

use express_hir::Item;
use express_hir::mapping::{Scope, Station, Trail};
use express_hir::types::Overlap;

use super::kinship::{MAX_COMPARED, all_mapped_to, mapped_to, meets_any};

/// What an ARM entity, or the members of an ARM select, map to.
pub(super) struct Goal<'db> {
    mim: Scope<'db>,
    pub(super) entities: Vec<Item<'db>>,
    /// Whether all that the target can be is mapped, so that any other end is wrong.
    pub(super) is_known: bool,
    pub(super) own: Vec<Item<'db>>,
    of_subtypes: Vec<Item<'db>>,
    of_supertypes: Vec<Item<'db>>,
}

impl<'db> Goal<'db> {
    /// `None` if `target` is a type of simple values.
    pub(super) fn of(arm: Scope<'db>, mim: Scope<'db>, target: Item<'db>) -> Option<Goal<'db>> {
        let db = mim.db;
        let (entities, is_whole) = match arm.select(target).map(|it| it.domain(db, arm.schema)) {
            Some(domain) if domain.entities.is_empty() && !domain.types.is_empty() => return None,
            Some(domain) => {
                (domain.entities.clone(), domain.types.is_empty() && !domain.is_incomplete)
            }
            None => (vec![Some(target).filter(|it| it.is_entity(db))?], true),
        };
        let all = || entities.iter().copied();
        Some(Goal {
            mim,
            is_known: is_whole
                && entities.len() <= MAX_COMPARED
                && all().all(|it| mapped_to(mim, Some(it)).is_some()),
            own: all_mapped_to(mim, all()),
            of_subtypes: all_mapped_to(mim, all().flat_map(|it| it.descendants(db))),
            of_supertypes: all_mapped_to(mim, all().flat_map(|it| it.lineage(db)).copied()),
            entities,
        })
    }

    /// What a supertype maps to will do, but not another kind of that.
    pub(super) fn is_met_by(&self, item: Item<'db>) -> bool {
        let mim = self.mim;
        meets_any(mim, item, &self.own)
            || meets_any(mim, item, &self.of_subtypes)
            || self
                .of_supertypes
                .iter()
                .any(|&it| mim.specialises(it, item) || mim.has_member(item, it))
    }

    /// After a condition, an attribute may be what that is about rather than the end.
    pub(super) fn is_reached_at(&self, station: &Station<'db>, is_after_condition: bool) -> bool {
        let mim = self.mim;
        let mut all = self.own.iter().chain(&self.of_subtypes).chain(&self.of_supertypes);
        if all.any(|&it| mim.station_holds(station, it)) {
            return true;
        } else if station.member().is_some() && !is_after_condition {
            return false;
        }
        // An instance of the target may be of another kind too, unless a ONEOF forbids it. To go
        // down to that from a common supertype, though, is to take the wrong subtype.
        let overlaps =
            |least: Overlap| self.own.iter().any(|&it| mim.overlap(it, station.item) >= least);
        let is_target = |&it: &Item<'db>| self.own.iter().any(|&own| mim.specialises(it, own));
        let is_ruled_out = |&it: &Item<'db>| mim.overlap(it, station.item) == Overlap::Exclusive;
        let mut earlier = station.known.iter().filter(|it| it.is_entity(mim.db));
        self.is_met_by(station.item)
            || earlier.clone().any(is_target) && !self.own.iter().all(is_ruled_out)
            || earlier.any(|&it| self.is_met_by(it))
                && (overlaps(Overlap::Declared) || !station.item.is_entity(mim.db))
    }

    /// The end of an alternative that does not arrive.
    pub(super) fn stray(&self, trail: &'db Trail<'db>) -> Option<&'db Station<'db>> {
        if trail.ends_on_condition && trail.reached.iter().any(|&it| self.is_met_by(it)) {
            return None;
        }
        let mut ends = trail.ends.iter().map(|head| &head.stations);
        ends.find(|all| {
            !all.iter().any(|it| self.is_reached_at(it, trail.ends_on_condition)) && !all.is_empty()
        })?
        .first()
    }
}
