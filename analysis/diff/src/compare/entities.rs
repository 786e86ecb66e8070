//! An entity's supertypes, and the values of its records.

use express_hir::Name;

use super::Comparer;
use crate::ChangeKind::*;
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::edition::{DeclId, Edition, EntityShape, Ref};

impl Comparer<'_, '_> {
    pub(super) fn entity(&mut self, ids: [DeclId; 2], old: &EntityShape, new: &EntityShape) {
        if !self.pairing.same_items(&old.supertypes, &new.supertypes) {
            self.supertypes(ids, old, new);
        }
        self.restriction(ids[0], &old.restriction, &new.restriction);
        self.attributes(ids);
        self.unique_rules(&old.unique_rules, &new.unique_rules);
    }

    fn supertypes(&mut self, [before, after]: [DeclId; 2], old: &EntityShape, new: &EntityShape) {
        let lineage = |side: &Edition<'_>, id| -> Vec<Ref> {
            side.lineage(id).into_iter().map(|it| side.reference(it)).collect()
        };
        let [lost, gained] =
            self.pairing.lost_and_gained(&lineage(self.old, before), &lineage(self.new, after));
        let is_whole = old.supertypes.iter().chain(&new.supertypes).all(|it| it.id.is_some());
        // A gained supertype brings its rules, and is one more part of a complex instance.
        let verdicts = match self.records_of(before) {
            // What was of a supertype that is gone has its own differences.
            records
                if lost
                    .iter()
                    .all(|it| it.id.is_some_and(|id| self.pairing.forward(id).is_none()))
                    && !lost.is_empty() =>
            {
                [records, Breaking]
            }
            _ if !lost.is_empty() => [Breaking; 2],
            Breaking => [Breaking, Review],
            _ if gained.is_empty() && is_whole => [Compatible; 2],
            _ => [Review; 2],
        };
        let list = |all: &[Ref]| match all {
            [] => "nothing".to_owned(),
            _ => all.iter().map(|it| format!("`{}`", it.ident)).collect::<Vec<_>>().join(", "),
        };
        let (now, was) = (list(&new.supertypes), list(&old.supertypes));
        let message = format!("`{}` is a subtype of {now}, and was of {was}", self.item);
        self.report(SupertypesChanged, verdicts, message);
    }

    /// Breaking if a plain record of the old entity, or of a subtype, now has other values. If none
    /// has, a complex instance still may.
    pub(super) fn records_of(&self, entity: DeclId) -> Compatibility {
        let (old, new) = (self.old, self.new);
        let values = |side: &Edition<'_>, id, name: &dyn Fn(DeclId, Name) -> Name| -> Vec<Name> {
            let own = |owner| {
                let explicit = side.attributes(owner).iter().filter(|it| it.is_in_records());
                explicit.map(move |it| name(owner, it.ident.name))
            };
            side.lineage(id).into_iter().flat_map(own).collect()
        };
        let differs = |id: DeclId| {
            !old.is_abstract(id)
                && self.pairing.forward(id).is_some_and(|now| {
                    let before = values(old, id, &|owner, name| {
                        self.pairing.attribute_name_now(owner, name)
                    });
                    before != values(new, now, &|_, name| name)
                })
        };
        let subtypes = || old.ids(old[entity].item.descendants(old.db));
        if differs(entity) || subtypes().into_iter().any(differs) { Breaking } else { Review }
    }
}
