//! How named types stand to each other. Where an error in a schema hides the answer, it is yes.

use express_syntax::path::TemplateKind;

use super::{Scope, Subject};
use crate::types::{MAX_CHAIN, Overlap};
use crate::{Item, Ty, Underlying};

impl<'db> Scope<'db> {
    /// Whether `item` is `other`, a subtype of it, or a type defined in terms of it.
    pub fn specialises(self, item: Item<'db>, other: Item<'db>) -> bool {
        let db = self.db;
        match (item.is_entity(db), other.is_entity(db)) {
            (true, true) => item.is_a(db, other) || !item.has_complete_lineage(db),
            (false, false) => self.and_underlying(item).any(|it| it == other),
            _ => false,
        }
    }

    pub fn are_related(self, a: Item<'db>, b: Item<'db>) -> bool {
        a == b || self.specialises(a, b) || self.specialises(b, a)
    }

    /// How one instance can be both. Only entities overlap.
    pub fn overlap(self, a: Item<'db>, b: Item<'db>) -> Overlap {
        match a.is_entity(self.db) && b.is_entity(self.db) {
            true => a.overlap(self.db, self.schema, b),
            false => Overlap::Unrelated,
        }
    }

    /// A defined type, and each that it is another name for.
    fn and_underlying(self, item: Item<'db>) -> impl Iterator<Item = Item<'db>> {
        let next = move |item: &Item<'db>| match item.underlying(self.db)? {
            Underlying::Other(Ty::Defined(next)) => Some(*next),
            _ => None,
        };
        std::iter::successors(Some(item), next).take(MAX_CHAIN)
    }

    /// Whether `item` is BASED_ON `base`, directly or not.
    pub fn extends(self, item: Item<'db>, base: Item<'db>) -> bool {
        let db = self.db;
        if item == base || item.is_entity(db) || base.is_entity(db) {
            return false;
        }
        let chain = self.and_underlying(item).last().unwrap_or(item).and_bases(db);
        let is_cut = chain.last().is_some_and(|top| match top.underlying(db) {
            Some(Underlying::Select(select)) => !select.is_complete && select.base.is_none(),
            Some(Underlying::Enumeration(items)) => !items.is_complete && items.base.is_none(),
            _ => false,
        });
        is_cut || self.and_underlying(base).any(|it| chain.contains(&it))
    }

    /// Whether a value of the type `outer` can itself be an `item`: through selects, but not
    /// through aggregates.
    pub fn admits(self, outer: Item<'db>, item: Item<'db>) -> bool {
        let db = self.db;
        if self.are_related(outer, item) || self.extends(item, outer) || self.extends(outer, item) {
            return true;
        }
        let Some(select) = self.select(outer) else { return false };
        let domain = select.domain(db, self.schema);
        if domain.is_incomplete {
            return true;
        }
        if item.is_entity(db) {
            return item.lineage(db).iter().any(|it| domain.entities.contains(it))
                || domain.entities.iter().any(|&it| self.are_related(it, item));
        }
        let mut types = domain.selects.iter().chain(&domain.types);
        types.any(|&it| self.are_related(it, item))
    }

    pub fn select(self, item: Item<'db>) -> Option<Item<'db>> {
        Ty::named(self.db, item).select(self.db)
    }

    /// Whether a value of `ty` can be or contain an `item`.
    pub fn holds(self, ty: &Ty<'db>, item: Item<'db>) -> bool {
        let db = self.db;
        let mut pending = vec![ty.clone()];
        let mut seen: Vec<Item<'db>> = Vec::new();
        while let Some(ty) = pending.pop() {
            match ty.innermost() {
                Ty::Simple(_) | Ty::Sized(..) => {}
                Ty::GenericEntity(_) if !item.is_entity(db) => {}
                Ty::Entity(outer) | Ty::Defined(outer) if self.admits(*outer, item) => return true,
                Ty::Entity(_) => {}
                Ty::Defined(outer) if seen.contains(outer) => {}
                Ty::Defined(_) if seen.len() > MAX_CHAIN => return true,
                named @ Ty::Defined(outer) => {
                    seen.push(*outer);
                    pending.extend(self.aggregates(named));
                }
                _ => return true,
            }
        }
        false
    }

    /// Whether an ARM attribute of this type can be asserted to `target`.
    pub fn can_assert(self, ty: &Ty<'db>, target: Item<'db>) -> bool {
        // A wider select is as good as a supertype.
        self.holds(ty, target)
            || ty.innermost().item().is_some_and(|it| self.has_member(target, it))
    }

    /// Whether an entry may name this ARM entity in a template of this kind.
    pub fn fits_template(self, subject: Subject<'db>, kind: TemplateKind, item: Item<'db>) -> bool {
        let mut anchors = subject.entity.into_iter().chain(subject.target).filter(|&it| it != item);
        let is_relative = match kind {
            TemplateKind::Subtype => anchors.any(|it| self.specialises(item, it)),
            TemplateKind::Supertype => anchors.any(|it| self.specialises(it, item)),
            TemplateKind::MappingOf => true,
        };
        is_relative || subject.attribute.is_some_and(|it| self.holds(it.ty(self.db), item))
    }

    /// The aggregates that a value of `ty` can be. An unknown type stands for itself.
    pub fn aggregates(self, ty: &Ty<'db>) -> Vec<Ty<'db>> {
        let mut forms = self.forms(ty);
        forms.retain(|it| matches!(it, Ty::Aggregate(_) | Ty::Unknown | Ty::Generic(_)));
        forms
    }

    /// What a value of `ty` can be, with defined types followed. A select gives its members that
    /// are not entities.
    pub fn forms(self, ty: &Ty<'db>) -> Vec<Ty<'db>> {
        let db = self.db;
        let mut forms = Vec::new();
        for ty in ty.alternatives() {
            match ty.select(db).map(|select| select.domain(db, self.schema)) {
                Some(domain) if domain.is_incomplete => forms.push(Ty::Unknown),
                Some(domain) => {
                    let form = |&it: &Item<'db>| Ty::Defined(it).resolved(db).clone();
                    forms.extend(domain.types.iter().map(form));
                }
                None => forms.push(ty.resolved(db).clone()),
            }
        }
        forms
    }

    /// The members that a select's declarations list.
    pub fn listed_members(self, select: Item<'db>) -> Vec<Item<'db>> {
        let parts = select.contributors(self.db, self.schema).into_iter();
        parts.filter_map(|it| it.select(self.db)).flat_map(|it| &it.members).copied().collect()
    }
}
