//! A mapping, compiled for one model. The names in it are for people.

use std::fmt;

use crate::Value;
use crate::model::{AttributeId, ConstantId, EntityId, Named, Table, TableId, ids::ids};

ids!(
    /// An entity of the ARM.
    ArmId,
    RouteId,
    OpId
);

#[derive(Debug, Default)]
pub struct Plan {
    pub entities: Table<ArmId, ArmEntity>,
    pub routes: Table<RouteId, Route>,
}

#[derive(Debug, Default)]
pub struct ArmEntity {
    pub name: &'static str,
    /// False for one that only templates name, and that the module's ARM does not have.
    pub is_listed: bool,
    /// Its own mapping is not at hand, so whatever has a value for an attribute counts as one too.
    pub is_inferred: bool,
    /// Its instances are those from which one of these reaches something.
    pub routes: Vec<RouteId>,
    pub attributes: Vec<ArmAttribute>,
}

#[derive(Debug)]
pub struct ArmAttribute {
    pub name: &'static str,
    /// It must have a value, and every entry that could give it one is run.
    pub is_required: bool,
    pub multiplicity: Multiplicity,
    pub supplies: Vec<Supply>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Multiplicity {
    One,
    Set,
    /// Order and repeats are kept.
    Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Supply {
    pub route: RouteId,
    /// For a route that `/SUBTYPE/` borrows: the subtype whose instances it speaks for.
    pub only_for: Option<ArmId>,
}

/// One alternative of an entry: its MIM element and its path, joined.
#[derive(Debug)]
pub struct Route {
    pub ops: Vec<Op>,
    /// Keeps what meets the mapping of `assertion_to`.
    pub assertion: Option<Op>,
    /// Other entries speak for some members of its select, so it is of use even if it keeps nothing.
    pub is_extended: bool,
}

#[derive(Clone, Debug)]
pub struct Op {
    pub id: OpId,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Keeps what is one of these. There are none if the model lacks the name.
    Keep(&'static str, Vec<Named>),
    /// Keeps the instances of these ARM entities, and values that are no instances.
    Meet(&'static str, Vec<ArmId>),
    Forward(Reach),
    Backward(Reach),
    Test(Reach, Relation, Comparand),
    Having(Vec<Op>),
    Lacking(Vec<Op>),
    AnyOf(Vec<Vec<Op>>),
    AllOf(Vec<Vec<Op>>),
    Repeat(Vec<Op>),
}

/// `owner.attribute[i]`. With no attribute it is the present value.
#[derive(Clone, Debug)]
pub struct Reach {
    pub owner_name: &'static str,
    pub attribute_name: Option<&'static str>,
    pub owner: Option<Named>,
    pub attribute: Option<AttributeId>,
    pub picks: Vec<Pick>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pick {
    Each,
    At(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug)]
pub enum Comparand {
    /// As written, and its value.
    Literal(String, Value),
    /// An enumeration item.
    Item(&'static str),
    Constant(&'static str, Option<ConstantId>),
    Attribute(Reach),
}

impl Reach {
    pub(super) fn entity(&self) -> Option<EntityId> {
        if let Named::Entity(entity) = self.owner? { Some(entity) } else { None }
    }

    fn is_lacking(&self) -> bool {
        self.owner.is_none() || self.attribute_name.is_some() && self.attribute.is_none()
    }
}

impl Action {
    /// The conditions or branches inside it.
    pub fn inner(&self) -> &[Vec<Op>] {
        match self {
            Action::Having(ops) | Action::Lacking(ops) | Action::Repeat(ops) => {
                std::slice::from_ref(ops)
            }
            Action::AnyOf(branches) | Action::AllOf(branches) => branches,
            _ => &[],
        }
    }

    /// Whether it names something that the model does not have.
    pub fn is_lacking(&self) -> bool {
        match self {
            Action::Keep(_, named) => named.is_empty(),
            Action::Forward(it) | Action::Backward(it) | Action::Test(it, ..) => it.is_lacking(),
            _ => false,
        }
    }
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.owner_name)?;
        self.attribute_name.iter().try_for_each(|name| write!(f, ".{name}"))?;
        self.picks.iter().try_for_each(|pick| match pick {
            Pick::Each => f.write_str("[i]"),
            Pick::At(index) => write!(f, "[{index}]"),
        })
    }
}

/// In the notation of paths, with the inside of a group left out.
impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Action::Keep(name, _) => f.write_str(name),
            Action::Meet(name, _) => write!(f, "/MAPPING_OF({name})/"),
            Action::Forward(reach) => write!(f, "{reach} ->"),
            Action::Backward(reach) => write!(f, "<- {reach}"),
            Action::Test(reach, relation, right) => {
                let sign = ["=", "!=", "<", "<=", ">", ">="][*relation as usize];
                match right {
                    Comparand::Literal(text, _) => write!(f, "{reach} {sign} {text}"),
                    Comparand::Item(it) | Comparand::Constant(it, _) => {
                        write!(f, "{reach} {sign} {it}")
                    }
                    Comparand::Attribute(other) => write!(f, "{reach} {sign} {other}"),
                }
            }
            Action::Having(_) => f.write_str("{ }"),
            Action::Lacking(_) => f.write_str("!{ }"),
            Action::Repeat(_) => f.write_str("*{ }"),
            Action::AnyOf(_) => f.write_str("( )"),
            Action::AllOf(_) => f.write_str("[ ]"),
        }
    }
}
