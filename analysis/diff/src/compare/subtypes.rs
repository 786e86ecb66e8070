//! ABSTRACT, TOTAL_OVER and the expressions over subtypes.

use rustc_hash::FxHashMap;

use super::Comparer;
use crate::ChangeKind::*;
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::edition::{Combination, DeclId, Ref, Restriction, Shape};
use crate::pairing::Identity;

/// In a ONEOF of more old subtypes that no single old ONEOF has, pairs are not tried.
const MAX_PAIRED: usize = 500;

/// For each subtype of a ONEOF, which operand it is in.
type Exclusion = FxHashMap<Identity, usize>;

/// None if a subtype stands in two operands: then it excludes nothing for certain.
fn exclusion(operands: &[Combination], identity: impl Fn(Ref) -> Identity) -> Option<Exclusion> {
    let mut found = Exclusion::default();
    for (index, operand) in operands.iter().enumerate() {
        if operand
            .subtypes()
            .any(|it| found.insert(identity(it), index).is_some_and(|it| it != index))
        {
            return None;
        }
    }
    Some(found)
}

fn one_ofs(all: &[Combination]) -> impl Iterator<Item = &[Combination]> {
    let parts = all.iter().flat_map(Combination::parts);
    parts.filter(|it| matches!(it, Combination::OneOf(_))).map(Combination::operands)
}

impl Comparer<'_, '_> {
    pub(super) fn constraint(
        &mut self,
        entities: [Option<Ref>; 2],
        old: &Restriction,
        new: &Restriction,
    ) {
        let entity = entities[1].and_then(|it| self.pairing.backward(it.id?));
        match entity {
            Some(entity)
                if self.pairing.same_items(entities[0].as_slice(), entities[1].as_slice()) =>
            {
                self.restriction(entity, old, new);
            }
            None if entities.iter().all(Option::is_none) => {}
            _ => {
                let data = entity
                    .map_or(Compatible, |it| self.restricts(it, &Restriction::default(), new).0);
                let message = format!("`{}` is FOR another entity", self.item);
                self.report(SubtypesConstrained, [data, Review], message);
            }
        }
    }

    /// `entity` is of the old edition.
    pub(super) fn restriction(&mut self, entity: DeclId, old: &Restriction, new: &Restriction) {
        let name = self.old[entity].ident;
        if new.is_abstract && !old.is_abstract {
            let data = if self.old.is_abstract(entity) { Compatible } else { Breaking };
            self.report(NowAbstract, [data, data.min(Review)], format!("`{name}` is now ABSTRACT"));
        } else if old.is_abstract && !new.is_abstract {
            self.report(
                NoLongerAbstract,
                [Compatible; 2],
                format!("`{name}` is no longer declared ABSTRACT here"),
            );
        }
        let has_same_cover = self
            .pairing
            .lost_and_gained(&old.total_over, &new.total_over)
            .iter()
            .all(Vec::is_empty);
        if !has_same_cover || !self.same_combinations(&old.combinations, &new.combinations) {
            let (data, why) = self.excludes(entity, old, new).max(self.covers(entity, old, new));
            let [before, after] = [old, new].map(|it| {
                it.combinations.iter().flat_map(Combination::subtypes).collect::<Vec<Ref>>()
            });
            let [lost, gained] = self.pairing.lost_and_gained(&before, &after);
            let mut message = format!("the subtypes of `{name}` are constrained otherwise");
            for (verb, all) in
                [("adds", gained), ("drops", lost)].iter().filter(|it| !it.1.is_empty())
            {
                let names: Vec<String> = all.iter().map(|it| format!("`{}`", it.ident)).collect();
                message += &format!("; it {verb} {}", names.join(", "));
            }
            message.extend(why.map(|why| format!("; {why}")));
            self.report(SubtypesConstrained, [data, data.min(Review)], message);
        }
    }

    /// For data, with the reason if it is not compatible.
    pub(super) fn restricts(
        &self,
        entity: DeclId,
        old: &Restriction,
        new: &Restriction,
    ) -> (Compatibility, Option<String>) {
        if new.is_abstract && !self.old.is_abstract(entity) {
            return (Breaking, None);
        }
        self.excludes(entity, old, new).max(self.covers(entity, old, new))
    }

    fn covers(
        &self,
        entity: DeclId,
        old: &Restriction,
        new: &Restriction,
    ) -> (Compatibility, Option<String>) {
        let [lost, _] = self.pairing.lost_and_gained(&old.total_over, &new.total_over);
        if new.total_over.is_empty() || !old.total_over.is_empty() && lost.is_empty() {
            return (Compatible, None);
        }
        let data = if self.old.is_abstract(entity) { Review } else { Breaking };
        (data, Some("TOTAL_OVER allows fewer instances".to_owned()))
    }

    fn excludes(
        &self,
        entity: DeclId,
        old: &Restriction,
        new: &Restriction,
    ) -> (Compatibility, Option<String>) {
        let pairing = self.pairing;
        let has_and = new
            .combinations
            .iter()
            .flat_map(Combination::parts)
            .any(|it| matches!(it, Combination::And(_)));
        let mut worst = (Compatible, None);
        if has_and && !self.same_combinations(&old.combinations, &new.combinations) {
            worst = (Review, Some("AND may demand other combinations".to_owned()));
        }
        let constraints = self
            .old
            .ids(self.old[entity].item.constraints_in(self.old.db, self.old.schema_of(entity)));
        let others =
            constraints.into_iter().chain([entity]).filter_map(|id| match &self.old[id].shape {
                Shape::Entity(it) => Some(&it.restriction),
                Shape::Constraint(_, it) => Some(it),
                _ => None,
            });
        let known = others.chain([old]).flat_map(|it| one_ofs(&it.combinations));
        let known: Vec<Exclusion> =
            known.filter_map(|it| exclusion(it, |it| pairing.identity(it))).collect();
        for operands in one_ofs(&new.combinations) {
            let Some(places) = exclusion(operands, Identity::of_new) else {
                worst = worst.max((Review, Some("a subtype stands twice in one ONEOF".to_owned())));
                continue;
            };
            let subtypes = operands
                .iter()
                .flat_map(Combination::subtypes)
                .filter(|&it| self.has_old_instances(it));
            let subtypes: Vec<(Ref, Identity)> =
                subtypes.map(|it| (it, Identity::of_new(it))).collect();
            let has_all = |known: &Exclusion| {
                let mut now_at: FxHashMap<usize, usize> = FxHashMap::default();
                subtypes.iter().all(|(_, it)| {
                    known
                        .get(it)
                        .is_some_and(|&was| *now_at.entry(was).or_insert(places[it]) == places[it])
                })
            };
            if subtypes.len() < 2 || known.iter().any(has_all) {
                continue;
            }
            if subtypes.len() > MAX_PAIRED {
                worst =
                    worst.max((Review, Some("a ONEOF may keep more subtypes apart".to_owned())));
                continue;
            }
            let is_apart = |one_of: &Exclusion, a: &Identity, b: &Identity| {
                one_of.get(a).zip(one_of.get(b)).is_some_and(|(a, b)| a != b)
            };
            let mut pairs = subtypes
                .iter()
                .enumerate()
                .flat_map(|(at, a)| subtypes[at + 1..].iter().map(move |b| (a, b)));
            let is_new = |(a, b): &(&(Ref, Identity), &(Ref, Identity))| {
                places[&a.1] != places[&b.1] && !known.iter().any(|it| is_apart(it, &a.1, &b.1))
            };
            if let Some((a, b)) = pairs.find(is_new) {
                // A new entity has old instances only through its subtypes, which may have been apart.
                let are_old = [a.0, b.0]
                    .iter()
                    .all(|it| it.id.is_some_and(|id| pairing.backward(id).is_some()));
                let why = format!("nothing can now be both `{}` and `{}`", a.0.ident, b.0.ident);
                worst = worst.max((if are_old { Breaking } else { Review }, Some(why)));
            }
        }
        worst
    }

    /// The order of operands means nothing.
    fn same_combinations(&self, old: &[Combination], new: &[Combination]) -> bool {
        let [before, after] =
            [old, new].map(|all| all.iter().flat_map(Combination::subtypes).collect::<Vec<Ref>>());
        if old.len() != new.len()
            || self.pairing.lost_and_gained(&before, &after).iter().any(|it| !it.is_empty())
        {
            return false;
        }
        let is_leaf = |it: &&Combination| matches!(it, Combination::Subtype(_));
        let leaves = |all: &[Combination]| {
            all.iter().filter(is_leaf).flat_map(Combination::subtypes).collect::<Vec<Ref>>()
        };
        let mut rest: Vec<&Combination> = new.iter().filter(|it| !is_leaf(it)).collect();
        let takes = |a: &Combination| {
            let is_same = |b: &&Combination| {
                std::mem::discriminant(a) == std::mem::discriminant(*b)
                    && self.same_combinations(a.operands(), b.operands())
            };
            rest.iter().position(is_same).map(|index| rest.remove(index)).is_some()
        };
        self.pairing.lost_and_gained(&leaves(old), &leaves(new)).iter().all(Vec::is_empty)
            && old.iter().filter(|it| !is_leaf(it)).all(takes)
            && rest.is_empty()
    }
}
