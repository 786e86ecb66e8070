//! The members of selects and enumerations, as a schema sees them.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Entities, MAX_CHAIN, Ty, Underlying};
use crate::resolve::viewpoint;
use crate::{Db, Ident, Item, Name, Schema};

/// What a select can hold, through nested selects and extensions.
#[derive(Clone, Debug, Default, PartialEq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct Domain<'db> {
    pub entities: Vec<Item<'db>>,
    /// The place of each in `entities`.
    pub(super) positions: FxHashMap<Item<'db>, u32>,
    /// The defined types that are not selects.
    pub types: Vec<Item<'db>>,
    /// What those are in the end, each once.
    values: Vec<Ty<'db>>,
    /// The selects on the way, itself first, with their bases, extensions and other names.
    pub selects: Vec<Item<'db>>,
    /// Some part of it is EXTENSIBLE.
    pub is_extensible: bool,
    /// The viewer declares an extensible part, so it must expect members that it cannot see.
    pub is_open: bool,
    /// Such members can be of any type, not entities alone.
    pub is_open_to_types: bool,
    /// The schemas for which it is open, and whether then to types too.
    openers: FxHashMap<Schema<'db>, bool>,
    /// An error, reported elsewhere, may hide a member.
    pub is_incomplete: bool,
}

impl<'db> Item<'db> {
    /// This type and what it is BASED_ON, directly or not.
    pub fn and_bases(self, db: &'db dyn Db) -> Vec<Item<'db>> {
        let mut chain = vec![self];
        while let Some(base) = chain[chain.len() - 1].base(db)
            && chain.len() <= MAX_CHAIN
            && !chain.contains(&base)
        {
            chain.push(base);
        }
        chain
    }

    /// The declarations whose lists make up this select or enumeration for `viewer`: its bases,
    /// itself, and the extensions of it that `viewer` sees. A base's other extensions add nothing.
    pub fn contributors(self, db: &'db dyn Db, viewer: Schema<'db>) -> Vec<Item<'db>> {
        let mut found = self.and_bases(db);
        found.reverse();
        let is_extensible = match self.underlying(db) {
            Some(Underlying::Select(select)) => select.is_extensible,
            Some(Underlying::Enumeration(enumeration)) => enumeration.is_extensible,
            _ => false,
        };
        if is_extensible {
            let extensions = self.descendants(db);
            let mut seen = FxHashSet::default();
            // Bases come first, so going backwards passes sight from an extension to its base.
            for &extension in extensions.iter().rev() {
                if seen.contains(&extension) || viewer.name_of(db, extension).is_some() {
                    seen.insert(extension);
                    seen.extend(extension.base(db));
                }
            }
            let bases = found.clone();
            found.extend(extensions.into_iter().filter(|e| seen.contains(e) && !bases.contains(e)));
        }
        found
    }

    /// Each item of this enumeration for `viewer`, with the declaration that lists it.
    pub fn enumeration_items(
        self,
        db: &'db dyn Db,
        viewer: Schema<'db>,
    ) -> Vec<(Ident, Item<'db>)> {
        let listed = |owner: Item<'db>| {
            let items = owner.enumeration(db).into_iter().flat_map(|it| &it.members);
            items.map(move |&ident| (ident, owner))
        };
        self.contributors(db, viewer).into_iter().flat_map(listed).collect()
    }

    /// The declaration that lists `name` among the items of this enumeration for `viewer`.
    pub(crate) fn lister_of(
        self,
        db: &'db dyn Db,
        viewer: Schema<'db>,
        name: Name,
    ) -> Option<Item<'db>> {
        if self.enumeration(db).is_some_and(|it| it.base.is_none()) && self.lists_item(db, name) {
            return Some(self);
        }
        self.contributors(db, viewer).into_iter().find(|it| it.lists_item(db, name))
    }

    /// What this select can hold for `viewer`.
    pub fn domain(self, db: &'db dyn Db, viewer: Schema<'db>) -> &'db Domain<'db> {
        let closed = closed_domain(db, viewpoint(db, viewer), self);
        if closed.openers.contains_key(&viewer) { open_domain(db, viewer, self) } else { closed }
    }
}

#[salsa::tracked]
fn open_domain<'db>(db: &'db dyn Db, viewer: Schema<'db>, select: Item<'db>) -> Domain<'db> {
    let closed = closed_domain(db, viewpoint(db, viewer), select);
    let is_open_to_types = closed.openers.get(&viewer) == Some(&true);
    Domain { is_open: true, is_open_to_types, ..closed.clone() }
}

/// The domain for a viewer that declares no extensible part of it.
#[salsa::tracked]
pub(super) fn closed_domain<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    select: Item<'db>,
) -> Domain<'db> {
    let mut domain = Domain::default();
    let mut pending = std::collections::VecDeque::from([(select, 0)]);
    let mut queued = FxHashSet::from_iter([select]);
    let (mut listed, mut values) = (FxHashSet::default(), FxHashSet::default());
    while let Some((item, depth)) = pending.pop_front() {
        if item.is_entity(db) {
            domain.positions.insert(item, domain.entities.len() as u32);
            domain.entities.push(item);
            continue;
        }
        let Some(nested) = Ty::Defined(item).select(db) else {
            domain.types.push(item);
            let value = Ty::Defined(item).resolved(db).clone();
            if values.insert(value.clone()) {
                domain.values.push(value);
            }
            continue;
        };
        if depth > MAX_CHAIN {
            domain.is_incomplete = true;
            break;
        }
        let contributors = nested.contributors(db, viewer);
        let mut is_at_or_below = false;
        let is_generic_entity =
            |part: &Item<'db>| part.select(db).is_some_and(|s| s.is_generic_entity);
        let holds_entities_only = contributors.iter().any(is_generic_entity);
        domain.selects.extend((!listed.contains(&item)).then_some(item));
        for part in contributors {
            is_at_or_below |= part == nested;
            let Some(signature) = part.select(db) else {
                domain.is_incomplete = true;
                continue;
            };
            domain.is_incomplete |= !signature.is_complete;
            if signature.is_extensible && is_at_or_below {
                domain.is_extensible = true;
                *domain.openers.entry(part.schema(db)).or_default() |= !holds_entities_only;
                domain.is_incomplete |= viewer.has_gaps(db);
            }
            if listed.insert(part) {
                domain.selects.extend((part != item).then_some(part));
                let new = signature.members.iter().filter(|&&member| queued.insert(member));
                pending.extend(new.map(|&member| (member, depth + 1)));
            }
        }
    }
    domain
}

/// What a value of some type can be, with selects, alternatives and defined types taken apart.
#[derive(Default)]
pub struct Possible<'db> {
    pub entities: Entities<'db>,
    /// Simple types, aggregates and enumerations.
    pub values: SmallVec<[Ty<'db>; 4]>,
    pub any_entity: bool,
    pub anything: bool,
    /// An extensible select is involved.
    pub is_extensible: bool,
}

impl<'db> Ty<'db> {
    #[doc(hidden)]
    #[inline]
    pub fn possible(&self, db: &'db dyn Db, viewer: Schema<'db>) -> Possible<'db> {
        let mut possible = Possible::default();
        for alternative in self.alternatives() {
            possible.add(db, viewer, alternative);
        }
        possible
    }

    /// What an attribute of this type refers to, directly or as an element at any depth.
    #[doc(hidden)]
    pub fn referred_types(&self, db: &'db dyn Db, viewer: Schema<'db>) -> Ty<'db> {
        const MAX_NESTING: usize = 6;
        let deeper = |ty: &Ty<'db>| ty.possible(db, viewer).element();
        Ty::any_of(std::iter::successors(Some(self.clone()), deeper).take(MAX_NESTING))
    }
}

impl<'db> Possible<'db> {
    fn add(&mut self, db: &'db dyn Db, viewer: Schema<'db>, ty: &Ty<'db>) {
        match ty.resolved(db) {
            Ty::Unknown | Ty::Indeterminate | Ty::Generic(_) | Ty::AnyOf(_) => self.anything = true,
            Ty::GenericEntity(_) => self.any_entity = true,
            Ty::Entity(entity) => self.entities.push(*entity),
            Ty::Defined(select) if select.select(db).is_some() => {
                let viewpoint = viewpoint(db, viewer);
                let domain = closed_domain(db, viewpoint, *select);
                let is_open_to_types = domain.openers.get(&viewer);
                self.entities.push_members(viewpoint, *select, domain);
                self.any_entity |= is_open_to_types.is_some();
                self.anything |= domain.is_incomplete || is_open_to_types == Some(&true);
                self.is_extensible |= domain.is_extensible;
                let is_first = self.values.is_empty();
                for value in &domain.values {
                    match value {
                        Ty::Simple(_) | Ty::Sized(..) | Ty::Aggregate(_) | Ty::Defined(_)
                            if is_first =>
                        {
                            self.values.push(value.clone());
                        }
                        _ => self.add(db, viewer, value),
                    }
                }
            }
            value if self.values.contains(value) => {}
            value => self.values.push(value.clone()),
        }
    }

    pub fn may_be_entity(&self) -> bool {
        self.anything || self.any_entity || !self.entities.is_empty()
    }

    pub fn may_be(&self, is_wanted: impl Fn(super::Simple) -> bool) -> bool {
        self.anything || self.values.iter().filter_map(Ty::simple).any(is_wanted)
    }

    pub fn aggregates(&self) -> impl Iterator<Item = &super::Aggregate<'db>> {
        self.values
            .iter()
            .filter_map(|ty| if let Ty::Aggregate(it) = ty { Some(&**it) } else { None })
    }

    /// The type of the elements, unless the value cannot be an aggregate.
    pub fn element(&self) -> Option<Ty<'db>> {
        if let ([Ty::Aggregate(only)], false) = (&self.values[..], self.anything)
            && !matches!(only.element, Ty::AnyOf(_))
        {
            return Some(only.element.clone());
        }
        let elements = self.aggregates().map(|aggregate| aggregate.element.clone());
        let mut elements = elements.chain(self.anything.then_some(Ty::Unknown)).peekable();
        elements.peek()?;
        Some(Ty::any_of(elements))
    }
}
