use std::sync::Arc;

use super::Underlying;
use super::inheritance::MAX_CHAIN;
use crate::{Db, Item, ItemKind, Name};

#[derive(Clone, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum Ty<'db> {
    /// Could not be inferred. It fits everything, so it never causes a second diagnostic.
    Unknown,
    /// The type of `?`.
    Indeterminate,
    Simple(Simple),
    /// `STRING(8) FIXED`, `BINARY(8)` or `REAL(6)`: the width, and whether it is fixed.
    Sized(Simple, Bound, bool),
    Entity(Item<'db>),
    /// A type declared with TYPE, selects and enumerations included.
    Defined(Item<'db>),
    Aggregate(Arc<Aggregate<'db>>),
    Generic(Option<Name>),
    GenericEntity(Option<Name>),
    /// A value that is at least one of these. Only inference makes it.
    AnyOf(Arc<[Ty<'db>]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Simple {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Aggregate<'db> {
    pub kind: AggregateKind,
    /// `None` where none are written.
    pub bounds: Option<(Bound, Bound)>,
    pub is_optional: bool,
    pub is_unique: bool,
    pub element: Ty<'db>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    Array,
    List,
    Bag,
    Set,
    /// AGGREGATE with its label, or an initialiser: it fits any kind.
    Any(Option<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Value(i32),
    /// `?`
    Indeterminate,
    /// An expression whose value is not known from the schema.
    Computed,
}

impl Simple {
    #[doc(hidden)]
    pub fn is_number(self) -> bool {
        matches!(self, Simple::Integer | Simple::Real | Simple::Number)
    }

    #[doc(hidden)]
    pub fn is_logical(self) -> bool {
        matches!(self, Simple::Boolean | Simple::Logical)
    }

    /// Whether a value of one may be a value of the other.
    #[doc(hidden)]
    pub fn overlaps(self, other: Simple) -> bool {
        self == other
            || self.is_number() && other.is_number()
            || self.is_logical() && other.is_logical()
    }
}

/// More alternatives than this say nothing useful.
const MAX_ALTERNATIVES: usize = 64;

impl<'db> Ty<'db> {
    #[doc(hidden)]
    pub const INTEGER: Self = Ty::Simple(Simple::Integer);
    #[doc(hidden)]
    pub const REAL: Self = Ty::Simple(Simple::Real);
    #[doc(hidden)]
    pub const NUMBER: Self = Ty::Simple(Simple::Number);
    #[doc(hidden)]
    pub const BOOLEAN: Self = Ty::Simple(Simple::Boolean);
    #[doc(hidden)]
    pub const LOGICAL: Self = Ty::Simple(Simple::Logical);
    #[doc(hidden)]
    pub const STRING: Self = Ty::Simple(Simple::String);
    #[doc(hidden)]
    pub const BINARY: Self = Ty::Simple(Simple::Binary);

    /// The type that an entity or TYPE declaration makes.
    pub fn named(db: &'db dyn Db, item: Item<'db>) -> Ty<'db> {
        Ty::of_kind(item, item.kind(db))
    }

    pub(super) fn of_kind(item: Item<'db>, kind: ItemKind) -> Ty<'db> {
        match kind {
            ItemKind::Entity => Ty::Entity(item),
            ItemKind::Type => Ty::Defined(item),
            _ => Ty::Unknown,
        }
    }

    #[doc(hidden)]
    pub fn aggregate(kind: AggregateKind, element: Ty<'db>) -> Ty<'db> {
        let (bounds, is_optional, is_unique) = (None, false, false);
        Ty::Aggregate(Arc::new(Aggregate { kind, bounds, is_optional, is_unique, element }))
    }

    #[doc(hidden)]
    pub fn any_of(types: impl IntoIterator<Item = Ty<'db>>) -> Ty<'db> {
        let mut distinct: smallvec::SmallVec<[Ty<'db>; 4]> = smallvec::SmallVec::new();
        for ty in types {
            for alternative in ty.alternatives() {
                if *alternative != Ty::Indeterminate && !distinct.contains(alternative) {
                    distinct.push(alternative.clone());
                }
            }
            if distinct.len() > MAX_ALTERNATIVES {
                return Ty::Unknown;
            }
        }
        if distinct.len() > 1 {
            return Ty::AnyOf(distinct.into_iter().collect());
        }
        distinct.pop().unwrap_or(Ty::Indeterminate)
    }

    /// The parts of an [`Ty::AnyOf`], or else the type itself.
    pub fn alternatives(&self) -> &[Ty<'db>] {
        if let Ty::AnyOf(types) = self { types } else { std::slice::from_ref(self) }
    }

    pub fn item(&self) -> Option<Item<'db>> {
        if let Ty::Entity(item) | Ty::Defined(item) = self { Some(*item) } else { None }
    }

    pub fn simple(&self) -> Option<Simple> {
        if let Ty::Simple(simple) | Ty::Sized(simple, ..) = self { Some(*simple) } else { None }
    }

    /// The element type under any number of aggregates written in place.
    pub fn innermost(&self) -> &Ty<'db> {
        let mut ty = self;
        while let Ty::Aggregate(aggregate) = ty {
            ty = &aggregate.element;
        }
        ty
    }

    /// Follows `TYPE a = b;` to its end. What is still [`Ty::Defined`] then is a select or an
    /// enumeration.
    #[inline]
    pub fn resolved<'a>(&'a self, db: &'db dyn Db) -> &'a Ty<'db> {
        if matches!(self, Ty::Defined(_)) { self.followed(db) } else { self }
    }

    fn followed<'a>(&'a self, db: &'db dyn Db) -> &'a Ty<'db> {
        let mut ty = self;
        for _ in 0..MAX_CHAIN {
            let Ty::Defined(item) = ty else { return ty };
            match item.underlying(db) {
                Some(Underlying::Other(next)) => ty = next,
                _ => return ty,
            }
        }
        &Ty::Unknown
    }

    /// The enumeration that this type is, through any defined types.
    pub fn enumeration(&self, db: &'db dyn Db) -> Option<Item<'db>> {
        self.resolved(db).item().filter(|item| item.enumeration(db).is_some())
    }

    /// The select that this type is, through any defined types.
    pub fn select(&self, db: &'db dyn Db) -> Option<Item<'db>> {
        self.resolved(db).item().filter(|item| item.select(db).is_some())
    }

    /// Whether GENERIC, GENERIC_ENTITY, AGGREGATE or an ARRAY without bounds is part of it.
    #[doc(hidden)]
    pub fn is_generalised(&self) -> bool {
        match self {
            Ty::Generic(_) | Ty::GenericEntity(_) => true,
            Ty::Aggregate(aggregate) => {
                matches!(aggregate.kind, AggregateKind::Any(_))
                    || aggregate.kind == AggregateKind::Array && aggregate.bounds.is_none()
                    || aggregate.element.is_generalised()
            }
            _ => false,
        }
    }
}
