//! Whether a piece of the old edition and one of the new say the same, renames apart.

use express_hir::Name;

use super::Pairing;
use crate::edition::{Atom, Condition, DeclId, Limit, Ref, TypeShape};

/// What a name of either edition is in the new one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Declared(DeclId),
    Unresolved(Name),
}

impl Identity {
    pub(crate) fn of_new(named: Ref) -> Identity {
        named.id.map_or(Identity::Unresolved(named.ident.name), Identity::Declared)
    }
}

impl Pairing<'_, '_> {
    pub(crate) fn identity(&self, old: Ref) -> Identity {
        Identity::of_new(Ref { id: old.id.and_then(|id| self.forward(id)), ..old })
    }

    /// A name that has only stopped or begun to resolve is the same: the change is elsewhere.
    pub(crate) fn same_item(&self, old: Ref, new: Ref) -> bool {
        match (old.id, new.id) {
            (Some(old), Some(new)) => self.forward(old) == Some(new),
            _ => old.ident.name == new.ident.name,
        }
    }

    pub(crate) fn same_items(&self, old: &[Ref], new: &[Ref]) -> bool {
        old.len() == new.len() && old.iter().zip(new).all(|(&a, &b)| self.same_item(a, b))
    }

    /// Those of `old` that `new` lacks, and the reverse.
    pub(crate) fn lost_and_gained(&self, old: &[Ref], new: &[Ref]) -> [Vec<Ref>; 2] {
        use rustc_hash::FxHashSet;
        let before: FxHashSet<Identity> = old.iter().map(|&it| self.identity(it)).collect();
        let after: FxHashSet<Identity> = new.iter().map(|&it| Identity::of_new(it)).collect();
        let lost = old.iter().copied().filter(|&it| !after.contains(&self.identity(it)));
        let gained = new.iter().copied().filter(|&it| !before.contains(&Identity::of_new(it)));
        let (mut lost, mut gained): (Vec<Ref>, Vec<Ref>) = (lost.collect(), gained.collect());
        let names = |all: &[Ref], is_resolved: bool| -> FxHashSet<Name> {
            all.iter().filter(|it| it.id.is_some() == is_resolved).map(|it| it.ident.name).collect()
        };
        let [old_names, new_names] = [&lost, &gained].map(|it| [names(it, false), names(it, true)]);
        let stays = |it: &Ref, [unresolved, resolved]: &[FxHashSet<Name>; 2]| {
            unresolved.contains(&it.ident.name)
                || it.id.is_none() && resolved.contains(&it.ident.name)
        };
        lost.retain(|it| !stays(it, &new_names));
        gained.retain(|it| !stays(it, &old_names));
        [lost, gained]
    }

    pub(crate) fn same_limit(&self, old: &Limit, new: &Limit) -> bool {
        match (old, new) {
            (Limit::Value(a), Limit::Value(b)) => a == b,
            (Limit::Open, Limit::Open) => true,
            (Limit::Computed(a), Limit::Computed(b)) => self.same_program(a, b),
            _ => false,
        }
    }

    pub(crate) fn same_type(&self, old: &TypeShape, new: &TypeShape) -> bool {
        self.same_type_by(old, new, &|a, b| self.same_limit(a, b))
    }

    pub(crate) fn same_but_for_limits(&self, old: &TypeShape, new: &TypeShape) -> bool {
        self.same_type_by(old, new, &|_, _| true)
    }

    fn same_type_by(
        &self,
        old: &TypeShape,
        new: &TypeShape,
        limits: &dyn Fn(&Limit, &Limit) -> bool,
    ) -> bool {
        use TypeShape::*;
        match (old, new) {
            (Unknown, Unknown) | (Generic, Generic) | (GenericEntity, GenericEntity) => true,
            (Simple(a, a_width, a_fixed), Simple(b, b_width, b_fixed)) => {
                // FIXED makes the width a lower limit too.
                let least = |width: &Limit, is_fixed: bool| {
                    if is_fixed { width.clone() } else { Limit::Open }
                };
                a == b
                    && limits(a_width, b_width)
                    && limits(&least(a_width, *a_fixed), &least(b_width, *b_fixed))
            }
            (Named(a), Named(b)) => self.same_item(*a, *b),
            (Aggregate(a), Aggregate(b)) => {
                (a.kind, a.is_optional, a.is_unique) == (b.kind, b.is_optional, b.is_unique)
                    && limits(&a.low, &b.low)
                    && limits(&a.high, &b.high)
                    && self.same_type_by(&a.element, &b.element, limits)
            }
            _ => false,
        }
    }

    pub(crate) fn same_condition(&self, old: &Condition, new: &Condition) -> bool {
        old.len() == new.len()
            && old.iter().zip(new).all(|(a, b)| {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.same_program(a, b))
            })
    }

    pub(crate) fn same_program(&self, old: &[Atom], new: &[Atom]) -> bool {
        old.len() == new.len() && old.iter().zip(new).all(|(a, b)| self.same_atom(a, b))
    }

    fn same_atom(&self, old: &Atom, new: &Atom) -> bool {
        use Atom::*;
        match (old, new) {
            (Mark(a), Mark(b)) => a == b,
            (Operator(a), Operator(b)) => a == b,
            (Variable(a), Variable(b)) | (Bound(a), Bound(b)) => a == b,
            (Item(a), Item(b)) => self.same_item(*a, *b),
            (&Attribute(owner, a), &Attribute(_, b)) => {
                a == b || owner.is_some_and(|owner| self.attribute_name_now(owner, a) == b)
            }
            (Name(a), Name(b)) => a == b,
            (Name(a), Item(b)) | (Item(b), Name(a)) => b.id.is_none() && *a == b.ident.name,
            (Integer(a), Integer(b)) => a == b,
            (Real(a), Real(b)) => a == b,
            (Tested(a, named), Tested(b, now)) => self.same_name(a, *named, b, *now),
            (Text(a) | Tested(a, _), Text(b) | Tested(b, _)) => self.same_text(a, b),
            _ => false,
        }
    }

    /// A string may begin with the name of a schema that is renamed.
    fn same_text(&self, old: &str, new: &str) -> bool {
        let [(a, a_rest), (b, b_rest)] =
            [old, new].map(|it| it.split_at(it.find('.').unwrap_or(it.len())));
        let is_renamed = || {
            self.renamed_schemas.iter().any(|(before, after)| {
                a == before.as_str().to_ascii_uppercase()
                    && b == after.as_str().to_ascii_uppercase()
            })
        };
        a_rest == b_rest && (a == b || is_renamed())
    }

    fn same_name(&self, old: &str, named: Option<DeclId>, new: &str, now: Option<DeclId>) -> bool {
        let [before, after] = [old, new].map(|it| it.split('.').collect::<Vec<&str>>());
        if self.same_text(old, new)
            || self.ignores_schema_names && before.len() > 1 && before[1..] == after[1..]
        {
            return true;
        }
        let Some(named) = named.filter(|&it| now.is_some() && self.forward(it) == now) else {
            return false;
        };
        match (before.get(2), after.get(2)) {
            (Some(a), Some(b)) => {
                let (a, b) = (Name::new(a), Name::new(b));
                a == b
                    || self
                        .old
                        .lineage(named)
                        .into_iter()
                        .any(|it| self.attribute_name_now(it, a) == b)
            }
            (a, b) => a == b,
        }
    }
}
