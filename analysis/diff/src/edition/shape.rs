//! What each kind of declaration says.

use std::fmt;

use express_hir::{AggregateKind, AttributeKind, Ident, Name, Simple};

use super::{Condition, DeclId, Program, Ref};

pub(crate) enum Shape {
    Entity(EntityShape),
    Select(ListedShape<Ref>),
    Enumeration(ListedShape<Ident>),
    Defined(TypeShape),
    /// Also a constant, which has a result and no parameters.
    Algorithm(AlgorithmShape),
    Constraint(Option<Ref>, Restriction),
}

pub(crate) struct EntityShape {
    pub(crate) supertypes: Vec<Ref>,
    pub(crate) restriction: Restriction,
    pub(crate) attributes: Vec<AttributeShape>,
    pub(crate) unique_rules: Vec<RuleShape>,
}

/// What an entity or a subtype constraint says of subtypes.
#[derive(Default)]
pub(crate) struct Restriction {
    pub(crate) is_abstract: bool,
    pub(crate) total_over: Vec<Ref>,
    pub(crate) combinations: Vec<Combination>,
}

pub(crate) enum Combination {
    Subtype(Ref),
    OneOf(Vec<Combination>),
    And(Vec<Combination>),
    AndOr(Vec<Combination>),
}

pub(crate) struct AttributeShape {
    pub(crate) ident: Ident,
    /// The name that it has in the supertype, if this is a redeclaration.
    pub(crate) redeclares: Option<Name>,
    /// Its first declaration.
    pub(crate) original: (DeclId, Name),
    pub(crate) kind: AttributeKind,
    pub(crate) is_optional: bool,
    pub(crate) ty: TypeShape,
    /// A derived attribute's expression, or what an inverse is FOR.
    pub(crate) value: Program,
}

/// A UNIQUE rule is one clause, with a program for each attribute.
pub(crate) struct RuleShape {
    pub(crate) label: Option<Ident>,
    pub(crate) condition: Condition,
}

pub(crate) struct ListedShape<T> {
    pub(crate) is_extensible: bool,
    pub(crate) is_generic_entity: bool,
    pub(crate) base: Option<Ref>,
    pub(crate) members: Vec<T>,
}

pub(crate) struct AlgorithmShape {
    /// Each with whether it is VAR.
    pub(crate) parameters: Vec<(TypeShape, bool)>,
    pub(crate) result: TypeShape,
    pub(crate) populations: Vec<Ref>,
    pub(crate) program: Program,
}

#[derive(Clone)]
pub(crate) enum TypeShape {
    Unknown,
    /// With its width, and whether that is FIXED.
    Simple(Simple, Limit, bool),
    Named(Ref),
    Aggregate(Box<Collection>),
    Generic,
    GenericEntity,
}

#[derive(Clone)]
pub(crate) struct Collection {
    /// Without a label.
    pub(crate) kind: AggregateKind,
    pub(crate) low: Limit,
    pub(crate) high: Limit,
    pub(crate) is_optional: bool,
    pub(crate) is_unique: bool,
    pub(crate) element: TypeShape,
}

#[derive(Clone)]
pub(crate) enum Limit {
    Value(i32),
    Open,
    Computed(Program),
}

impl AttributeShape {
    pub(crate) fn is_in_records(&self) -> bool {
        self.kind == AttributeKind::Explicit && self.redeclares.is_none()
    }
}

impl TypeShape {
    /// The item under any aggregates.
    pub(crate) fn innermost(&self) -> Option<Ref> {
        match self {
            TypeShape::Named(named) => Some(*named),
            TypeShape::Aggregate(collection) => collection.element.innermost(),
            _ => None,
        }
    }
}

impl Combination {
    pub(crate) fn operands(&self) -> &[Combination] {
        match self {
            Combination::Subtype(_) => &[],
            Combination::OneOf(all) | Combination::And(all) | Combination::AndOr(all) => all,
        }
    }

    /// Itself and those inside it.
    pub(crate) fn parts(&self) -> Vec<&Combination> {
        std::iter::once(self).chain(self.operands().iter().flat_map(Combination::parts)).collect()
    }

    pub(crate) fn subtypes(&self) -> impl Iterator<Item = Ref> {
        let named =
            |it: &Combination| if let Combination::Subtype(it) = it { Some(*it) } else { None };
        self.parts().into_iter().filter_map(named)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Value(value) => write!(f, "{value}"),
            Limit::Open => f.write_str("?"),
            Limit::Computed(_) => f.write_str("…"),
        }
    }
}

impl fmt::Display for TypeShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |present: bool, word: &'static str| if present { word } else { "" };
        match self {
            TypeShape::Unknown => f.write_str("?"),
            TypeShape::Simple(simple, Limit::Open, _) => f.write_str(keyword(*simple)),
            TypeShape::Simple(simple, width, is_fixed) => {
                write!(f, "{}({width}){}", keyword(*simple), word(*is_fixed, " FIXED"))
            }
            TypeShape::Named(named) => write!(f, "{}", named.ident),
            TypeShape::Aggregate(it) => {
                let (optional, unique) =
                    (word(it.is_optional, "OPTIONAL "), word(it.is_unique, "UNIQUE "));
                write!(
                    f,
                    "{} [{}:{}] OF {optional}{unique}{}",
                    it.keyword(),
                    it.low,
                    it.high,
                    it.element
                )
            }
            TypeShape::Generic => f.write_str("GENERIC"),
            TypeShape::GenericEntity => f.write_str("GENERIC_ENTITY"),
        }
    }
}

impl Collection {
    pub(crate) fn keyword(&self) -> &'static str {
        match self.kind {
            AggregateKind::Array => "ARRAY",
            AggregateKind::List => "LIST",
            AggregateKind::Bag => "BAG",
            AggregateKind::Set => "SET",
            AggregateKind::Any(_) => "AGGREGATE",
        }
    }
}

pub(super) fn keyword(simple: Simple) -> &'static str {
    match simple {
        Simple::Integer => "INTEGER",
        Simple::Real => "REAL",
        Simple::Number => "NUMBER",
        Simple::Boolean => "BOOLEAN",
        Simple::Logical => "LOGICAL",
        Simple::String => "STRING",
        Simple::Binary => "BINARY",
    }
}
