//! Whether every value of an old type is one of a new type, and is written in the same way.

use express_hir::{AggregateKind, Name, Simple};
use rustc_hash::FxHashSet;

use super::Comparer;
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::edition::{Collection, DeclId, Edition, Limit, Ref, Shape, TypeShape};

/// How many defined types and aggregates are looked through. Only a cycle has more.
const MAX_DEPTH: usize = 512;

#[derive(Clone, Copy)]
pub(super) struct Widening {
    pub(super) data: Compatibility,
    /// Whether a rule could tell an old value of the new type from one of the old.
    pub(super) is_observable: bool,
}

impl Edition<'_> {
    /// The declarations whose lists make up a select or an enumeration.
    fn contributors(&self, id: DeclId, with_extensions: bool) -> Vec<DeclId> {
        let item = self[id].item;
        let extensions = if with_extensions { item.descendants(self.db) } else { Vec::new() };
        self.ids(item.and_bases(self.db).into_iter().chain(extensions))
    }

    /// The select that a type is, or is another name for.
    fn as_select(&self, id: DeclId) -> Option<DeclId> {
        self.id(express_hir::Ty::named(self.db, self[id].item).select(self.db)?)
    }

    /// The entities and types other than selects that a value can be, and the selects on the way.
    pub(super) fn leaves(&self, named: Ref, with_extensions: bool) -> (Vec<Ref>, Vec<DeclId>) {
        let (mut leaves, mut selects, mut pending) = (Vec::new(), Vec::new(), vec![named]);
        let mut seen: FxHashSet<DeclId> = named.id.into_iter().collect();
        while let Some(next) = pending.pop() {
            let Some(select) = next.id.and_then(|id| self.as_select(id)) else {
                leaves.push(next);
                continue;
            };
            selects.extend(next.id.filter(|&id| id != select));
            for part in self.contributors(select, with_extensions) {
                selects.push(part);
                if let Shape::Select(it) = &self[part].shape {
                    pending.extend(
                        it.members.iter().filter(|it| it.id.is_none_or(|id| seen.insert(id))),
                    );
                }
            }
        }
        (leaves, selects)
    }

    pub(super) fn enumeration_items(&self, id: DeclId, with_extensions: bool) -> FxHashSet<Name> {
        let lists = self.contributors(id, with_extensions).into_iter().filter_map(|it| match &self
            [it]
            .shape
        {
            Shape::Enumeration(it) => Some(&it.members),
            _ => None,
        });
        lists.flatten().map(|it| it.name).collect()
    }

    /// The type under any defined ones, which it adds to `chain`.
    fn underlying<'s>(&'s self, mut ty: &'s TypeShape, chain: &mut Vec<DeclId>) -> &'s TypeShape {
        while let TypeShape::Named(Ref { id: Some(id), .. }) = ty
            && chain.len() < MAX_DEPTH
        {
            chain.push(*id);
            let Shape::Defined(next) = &self[*id].shape else { break };
            ty = next;
        }
        ty
    }
}

/// What a select or an entity of the new edition can hold.
pub(super) struct Admission {
    /// Without extensions, which a schema may not see; and with them.
    leaves: [FxHashSet<DeclId>; 2],
    has_rules: bool,
}

impl Comparer<'_, '_> {
    pub(super) fn widens(&self, old: &TypeShape, new: &TypeShape) -> Widening {
        self.widens_within(old, new, MAX_DEPTH)
    }

    fn widens_within(&self, old: &TypeShape, new: &TypeShape, depth: usize) -> Widening {
        if self.pairing.same_type(old, new) {
            return Widening { data: Compatible, is_observable: false };
        }
        let (mut old_chain, mut new_chain) = (Vec::new(), Vec::new());
        let (a, b) =
            (self.old.underlying(old, &mut old_chain), self.new.underlying(new, &mut new_chain));
        let is_kept =
            |now: &DeclId| old_chain.iter().any(|&id| self.pairing.forward(id) == Some(*now));
        let is_type = |id: &&DeclId| !matches!(self.new[**id].shape, Shape::Entity(_));
        let mut gained = new_chain.iter().filter(is_type).filter(|id| !is_kept(id));
        let least =
            if gained.any(|&id| !self.new[id].rules.is_empty()) { Review } else { Compatible };
        let is_defined = |side: &Edition<'_>, chain: &[DeclId]| {
            chain.iter().any(|&id| matches!(side[id].shape, Shape::Defined(_)))
        };
        let mut is_observable =
            is_defined(self.old, &old_chain) || is_defined(self.new, &new_chain);
        let data = match (a, b) {
            _ if depth == 0 => Review,
            _ if self.pairing.same_type(a, b) => Compatible,
            (TypeShape::Simple(a, a_width, a_fixed), TypeShape::Simple(b, b_width, b_fixed)) => {
                is_observable |= a != b;
                match (a, b) {
                    (Simple::String, Simple::String) | (Simple::Binary, Simple::Binary) => {
                        let least =
                            |width, is_fixed: bool| if is_fixed { width } else { &Limit::Value(0) };
                        self.holds_bounds(
                            (least(a_width, *a_fixed), a_width),
                            (least(b_width, *b_fixed), b_width),
                        )
                    }
                    (Simple::Real, Simple::Real | Simple::Number)
                    | (Simple::Boolean, Simple::Logical) => Compatible,
                    // A file writes a NUMBER as a REAL, though many readers take an integer too.
                    (Simple::Integer, Simple::Number) => Review,
                    _ => Breaking,
                }
            }
            (TypeShape::Aggregate(a), TypeShape::Aggregate(b)) => {
                let element = self.widens_within(&a.element, &b.element, depth - 1);
                is_observable |= element.is_observable || a.kind != b.kind;
                self.holds_collection(a, b).max(element.data)
            }
            (&TypeShape::Named(a), &TypeShape::Named(b)) => {
                is_observable |=
                    a.id.is_some_and(|id| matches!(self.old[id].shape, Shape::Enumeration(_)));
                self.holds_named(a, b)
            }
            (TypeShape::Unknown | TypeShape::Generic | TypeShape::GenericEntity, _)
            | (_, TypeShape::Unknown | TypeShape::Generic | TypeShape::GenericEntity)
            | (TypeShape::Named(Ref { id: None, .. }), _)
            | (_, TypeShape::Named(Ref { id: None, .. })) => Review,
            _ => Breaking,
        };
        Widening { data: data.max(least), is_observable }
    }

    fn holds_collection(&self, old: &Collection, new: &Collection) -> Compatibility {
        use AggregateKind::{Array, Bag, Set};
        let is_unique = |it: &Collection| it.is_unique || it.kind == Set;
        if old.is_optional && !new.is_optional || is_unique(new) && !is_unique(old) {
            return Breaking;
        }
        let size = |it: &Collection| match (it.kind, &it.low, &it.high) {
            (Array, &Limit::Value(low), &Limit::Value(high)) => {
                let size = Limit::Value(high.saturating_sub(low).saturating_add(1));
                Some((size.clone(), size))
            }
            (Array, ..) => None,
            _ => Some((it.low.clone(), it.high.clone())),
        };
        let has_same_bounds = self.pairing.same_limit(&old.low, &new.low)
            && self.pairing.same_limit(&old.high, &new.high);
        let count = match size(old).zip(size(new)) {
            _ if has_same_bounds && (old.kind == Array) == (new.kind == Array) => Compatible,
            Some((a, b)) => self.holds_bounds((&a.0, &a.1), (&b.0, &b.1)),
            None => Review,
        };
        // The file stays valid, but an order comes or goes, or the indexes move.
        let keeps_meaning = match (old.kind, new.kind) {
            (Array, Array) => has_same_bounds,
            (a, b) => a == b || (a, b) == (Set, Bag),
        };
        count.max(if keeps_meaning { Compatible } else { Review })
    }

    pub(super) fn holds_bounds(
        &self,
        old: (&Limit, &Limit),
        new: (&Limit, &Limit),
    ) -> Compatibility {
        let of = |holds: bool| if holds { Compatible } else { Breaking };
        let low = match (old.0, new.0) {
            (Limit::Value(a), Limit::Value(b)) => of(b <= a),
            (_, Limit::Value(0)) => Compatible,
            (a, b) => of(self.pairing.same_limit(a, b)).min(Review),
        };
        let high = match (old.1, new.1) {
            (_, Limit::Open) => Compatible,
            (Limit::Value(a), Limit::Value(b)) => of(b >= a),
            (Limit::Open, Limit::Value(_)) => Breaking,
            (a, b) => of(self.pairing.same_limit(a, b)).min(Review),
        };
        low.max(high)
    }

    /// Each is an entity, a select or an enumeration.
    pub(super) fn holds_named(&self, old: Ref, new: Ref) -> Compatibility {
        let Some((before, after)) = old.id.zip(new.id) else { return Review };
        match (&self.old[before].shape, &self.new[after].shape) {
            (Shape::Enumeration(_), Shape::Enumeration(_)) => {
                let items = self.old.enumeration_items(before, true);
                self.has_items(after, &items)
            }
            (Shape::Enumeration(_), _) | (_, Shape::Enumeration(_)) => Breaking,
            _ => self.admits(&self.admission(new), old),
        }
    }

    pub(super) fn has_items(&self, enumeration: DeclId, items: &FxHashSet<Name>) -> Compatibility {
        let has = |with_extensions| {
            items.is_subset(&self.new.enumeration_items(enumeration, with_extensions))
        };
        if has(false) {
            Compatible
        } else if has(true) {
            Review
        } else {
            Breaking
        }
    }

    pub(super) fn admission(&self, new: Ref) -> Admission {
        let [own, (all, selects)] = [false, true].map(|it| self.new.leaves(new, it));
        let leaves = [own.0, all].map(|leaves| leaves.iter().filter_map(|it| it.id).collect());
        let has_rules =
            selects.iter().any(|&id| Some(id) != new.id && !self.new[id].rules.is_empty());
        Admission { leaves, has_rules }
    }

    /// `old` is an entity, a select, or a member of one.
    pub(super) fn admits(&self, admission: &Admission, old: Ref) -> Compatibility {
        let leaves = self.old.leaves(old, true).0.into_iter();
        let worst =
            leaves.map(|leaf| leaf.id.map_or(Review, |id| self.admits_leaf(admission, id))).max();
        worst.unwrap_or(Compatible).max(if admission.has_rules { Review } else { Compatible })
    }

    fn admits_leaf(&self, admission: &Admission, leaf: DeclId) -> Compatibility {
        let directly = |id: DeclId| {
            let Some(now) = self.pairing.forward(id) else { return Breaking };
            let kinds = if matches!(self.new[now].shape, Shape::Entity(_)) {
                self.new.lineage(now)
            } else {
                vec![now]
            };
            match admission
                .leaves
                .iter()
                .position(|leaves| kinds.iter().any(|it| leaves.contains(it)))
            {
                Some(0) => Compatible,
                Some(_) => Review,
                None => Breaking,
            }
        };
        let own = directly(leaf);
        if own == Compatible
            || !matches!(self.old[leaf].shape, Shape::Entity(_))
            || !self.old.is_abstract(leaf)
        {
            return own;
        }
        // Its subtypes are admitted one by one, as far as this edition knows them.
        let subtypes = self.old.ids(self.old[leaf].item.descendants(self.old.db));
        let worst =
            subtypes.into_iter().filter(|&it| !self.old.is_abstract(it)).map(directly).max();
        own.min(worst.unwrap_or(Review).max(Review))
    }

    /// Whether an old file can have a value of this type or entity of the new edition.
    pub(super) fn has_old_instances(&self, named: Ref) -> bool {
        let is_old = |id: DeclId| self.pairing.backward(id).is_some();
        let has_old_kind = |id: DeclId| {
            is_old(id)
                || self.new.ids(self.new[id].item.descendants(self.new.db)).into_iter().any(is_old)
        };
        self.new.leaves(named, true).0.iter().any(|leaf| leaf.id.is_none_or(has_old_kind))
    }
}
