//! Defined types, selects and enumerations.

use express_hir::{Ident, Name};
use rustc_hash::FxHashSet;

use super::Comparer;
use crate::ChangeKind::*;
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::edition::{DeclId, Edition, ListedShape, Read, Ref, Shape, TypeShape};

pub(super) fn from_to(old: &TypeShape, new: &TypeShape) -> String {
    match (old.to_string(), new.to_string()) {
        (old, new) if old.eq_ignore_ascii_case(&new) => {
            format!("is still written `{new}`, which now means something else")
        }
        (old, new) => format!("is `{new}`, and was `{old}`"),
    }
}

impl Edition<'_> {
    /// Whether a file may name this type, or one of which it is the underlying type.
    pub(super) fn is_in_a_select(&self, id: DeclId) -> bool {
        let is_select = |it: &DeclId| matches!(self[*it].shape, Shape::Select(_));
        let underlying = |it: &DeclId| match self[*it].shape {
            Shape::Defined(TypeShape::Named(next)) => next.id,
            _ => None,
        };
        let mut chain =
            std::iter::successors(Some(id), underlying).take(express_hir::types::MAX_CHAIN);
        chain.any(|it| self.holders(it).iter().any(is_select))
    }
}

impl Comparer<'_, '_> {
    pub(super) fn defined_type(&mut self, before: DeclId, after: DeclId) {
        let (old, new) = (self.old, self.new);
        match (&old[before].shape, &new[after].shape) {
            (Shape::Select(a), Shape::Select(b)) => {
                self.extensibility([before, after], a, b);
                self.select(after, a, b);
            }
            (Shape::Enumeration(a), Shape::Enumeration(b)) => {
                self.extensibility([before, after], a, b);
                self.enumeration(after, &a.members, &b.members);
            }
            (Shape::Defined(a), Shape::Defined(b)) if self.pairing.same_type(a, b) => {}
            (Shape::Defined(a), Shape::Defined(b)) => {
                let widening = self.widens(a, b);
                let data =
                    widening.data.max(if widening.is_observable { Review } else { Compatible });
                let kind = if self.pairing.same_but_for_limits(a, b) {
                    BoundsChanged
                } else {
                    UnderlyingTypeChanged
                };
                let message = format!("`{}` {}", self.item, from_to(a, b));
                self.report(kind, [data, Review], message).disturbing([Read::Bounds]);
            }
            (a, b) => {
                let show = |shape: &Shape| match shape {
                    Shape::Defined(ty) => format!("`{ty}`"),
                    Shape::Select(_) => "a select".to_owned(),
                    _ => "an enumeration".to_owned(),
                };
                // One side may be another name for a select or an enumeration with the same values.
                let inner = |shape: &Shape, own: Ref| match shape {
                    Shape::Defined(ty) => ty.clone(),
                    _ => TypeShape::Named(own),
                };
                let data = self
                    .widens(&inner(a, old.reference(before)), &inner(b, new.reference(after)))
                    .data;
                let message = format!("`{}` is {}, and was {}", self.item, show(b), show(a));
                let is_same_kind = matches!(a, Shape::Defined(_)) || matches!(b, Shape::Defined(_));
                self.report(
                    UnderlyingTypeChanged,
                    [if is_same_kind { data.max(Review) } else { Breaking }, Breaking],
                    message,
                );
            }
        }
    }

    fn extensibility<T>(
        &mut self,
        [before, after]: [DeclId; 2],
        old: &ListedShape<T>,
        new: &ListedShape<T>,
    ) {
        let name = self.item;
        let mut flag = |was: bool, is: bool, word: &str, harms: bool| {
            if was != is {
                let users = if is == harms { Breaking } else { Compatible };
                let message =
                    format!("`{name}` is {} {word}", if is { "now" } else { "no longer" });
                self.report(ExtensibilityChanged, [Compatible, users], message);
            }
        };
        flag(old.is_extensible, new.is_extensible, "EXTENSIBLE", false);
        flag(old.is_generic_entity, new.is_generic_entity, "GENERIC_ENTITY", true);
        if !self.pairing.same_items(old.base.as_slice(), new.base.as_slice()) {
            let own = self.holds_named(self.old.reference(before), self.new.reference(after));
            let show = |base: Option<Ref>| {
                base.map_or("nothing".to_owned(), |it| format!("`{}`", it.ident))
            };
            let message =
                format!("`{name}` is BASED_ON {}, and was on {}", show(new.base), show(old.base));
            self.report(
                ExtensibilityChanged,
                [own.max(self.base_keeps(before)).max(Review), Review],
                message,
            );
        }
    }

    /// Whether the base of an old extension still has the members that it got from it.
    pub(super) fn base_keeps(&self, extension: DeclId) -> Compatibility {
        let base = self.old[extension].item.base(self.old.db).and_then(|it| self.old.id(it));
        let Some(base) = base.and_then(|it| self.pairing.forward(it)) else { return Review };
        match &self.old[extension].shape {
            Shape::Select(it) => {
                let admission = self.admission(self.new.reference(base));
                it.members
                    .iter()
                    .map(|&member| self.admits(&admission, member))
                    .max()
                    .unwrap_or(Compatible)
            }
            Shape::Enumeration(it) => {
                self.has_items(base, &it.members.iter().map(|it| it.name).collect())
            }
            _ => Review,
        }
    }

    /// The names that TYPEOF gives for old values only now that a select has these members.
    pub(super) fn names_gained(&self, select: DeclId, members: &[Ref]) -> Vec<Read> {
        if !members.iter().any(|&it| self.has_old_instances(it)) {
            return Vec::new();
        }
        let (mut seen, mut pending) = (FxHashSet::from_iter([select]), vec![select]);
        while let Some(id) = pending.pop() {
            let item = self.new[id].item;
            let related = self
                .new
                .ids(item.base(self.new.db).into_iter().chain(item.extensions(self.new.db)));
            pending.extend(
                self.new.holders(id).iter().copied().chain(related).filter(|it| seen.insert(*it)),
            );
        }
        seen.into_iter()
            .map(|id| Read::Spelt(self.new[id].ident.name))
            .chain([Read::TypeCount])
            .collect()
    }

    fn select(&mut self, id: DeclId, old: &ListedShape<Ref>, new: &ListedShape<Ref>) {
        let [lost, gained] = self.pairing.lost_and_gained(&old.members, &new.members);
        let admission = (!lost.is_empty()).then(|| self.admission(self.new.reference(id)));
        let own_names = std::cell::OnceCell::new();
        for (member, admission) in lost.into_iter().zip(std::iter::repeat(&admission).flatten()) {
            let data = self.admits(admission, member);
            let rest =
                if data == Compatible { ", but has its values through other members" } else { "" };
            let message = format!("`{}` no longer lists `{}`{rest}", self.item, member.ident);
            self.report(MemberRemoved, [data, data.max(Review)], message).of_member(member.ident);
        }
        for member in gained {
            let names = match self.has_old_instances(member) {
                true => own_names.get_or_init(|| self.names_gained(id, &[member])).clone(),
                false => Vec::new(),
            };
            let message = format!("`{}` has the new member `{}`", self.item, member.ident);
            self.report(MemberAdded, [Compatible; 2], message)
                .of_member(member.ident)
                .disturbing(names);
        }
    }

    fn enumeration(&mut self, id: DeclId, old: &[Ident], new: &[Ident]) {
        let [before, after] =
            [old, new].map(|all| all.iter().map(|it| it.name).collect::<FxHashSet<Name>>());
        let elsewhere = std::cell::LazyCell::new({
            let edition = self.new;
            move || [false, true].map(|it| edition.enumeration_items(id, it))
        });
        for &item in old.iter().filter(|it| !after.contains(&it.name)) {
            let data =
                if elsewhere.iter().any(|it| it.contains(&item.name)) { Review } else { Breaking };
            let message = format!("`{}` no longer lists `{item}`", self.item);
            self.report(MemberRemoved, [data; 2], message).of_member(item);
        }
        for &item in new.iter().filter(|it| !before.contains(&it.name)) {
            let message = format!("`{}` has the new item `{item}`", self.item);
            self.report(MemberAdded, [Compatible; 2], message).of_member(item);
        }
        let kept = |all: &[Ident], other: &FxHashSet<Name>| -> Vec<Name> {
            all.iter().map(|it| it.name).filter(|it| other.contains(it)).collect()
        };
        if kept(old, &after) != kept(new, &before) {
            let message = format!("the items of `{}` are in another order", self.item);
            self.report(MembersReordered, [Compatible; 2], message).disturbing([Read::ItemOrder]);
        }
    }
}
