//! Expressions and statements in prefix order, and what they read.

use express_hir::body::BinaryOperator;
use express_hir::{Ident, Name};

use super::{DeclId, Ref};

pub(crate) type Program = Vec<Atom>;

#[derive(Clone, Debug)]
pub(crate) enum Atom {
    /// A keyword, a built-in, or the end of a list.
    Mark(&'static str),
    Operator(BinaryOperator),
    /// Counted in the order of first use, after the parameters.
    Variable(usize),
    /// The variable of a QUERY, a REPEAT or an ALIAS, by how many are around it.
    Bound(usize),
    Item(Ref),
    /// With the entity that gave it its name, if that is known.
    Attribute(Option<DeclId>, Name),
    /// An enumeration item, or a declaration inside an algorithm.
    Name(Name),
    Integer(i64),
    Real(f64),
    Text(Box<str>),
    /// A string that is tested against TYPEOF or given to USEDIN, with the item that it names.
    Tested(Box<str>, Option<DeclId>),
}

/// Each clause must not be FALSE, and is the OR of its programs.
pub(crate) type Condition = Vec<Vec<Program>>;

/// Something on which a value can depend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Read {
    Item(DeclId),
    /// By its first declaration.
    Attribute(DeclId, Name),
    /// An attribute of a value whose entity is known only at run time, or a name that means nothing.
    AnyNamed(Name),
    /// A part of a string in capitals.
    Spelt(Name),
    /// The order of the items of some enumeration.
    ItemOrder,
    /// HIBOUND or LOBOUND.
    Bounds,
    /// How many names TYPEOF gives.
    TypeCount,
}

/// A part of a declaration: a rule, an attribute, or the rest.
pub(crate) struct Unit {
    pub(crate) member: Option<Ident>,
    /// Whether data is valid or not by its result.
    pub(crate) is_rule: bool,
    /// How others read its result.
    pub(crate) provides: Vec<Read>,
    pub(crate) reads: Vec<Read>,
}
