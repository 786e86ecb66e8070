//! What inference met and went on from. The checks put it into words.

use crate::body::{BinaryOperator, ExprId, NameId};
use crate::types::Misfit;
use crate::{AggregateKind, Item, Member, Name, Simple, Ty};

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum TypeFault<'db> {
    Mismatch {
        expr: ExprId,
        position: Position,
        expected: Ty<'db>,
        misfit: Misfit,
    },
    NotSimple {
        expr: ExprId,
        position: Position,
        wanted: Simple,
    },
    NotAnAggregate {
        expr: ExprId,
        position: Position,
    },
    /// A literal with a fraction where an INTEGER is needed.
    Fraction {
        expr: ExprId,
        position: Position,
    },
    UnknownAsBoolean {
        expr: ExprId,
        position: Position,
    },
    /// Two arguments give one type label types that have no value in common.
    LabelConflict {
        argument: ExprId,
        label: Name,
        earlier: Ty<'db>,
        here: Ty<'db>,
    },
    Incomparable {
        site: Site,
        left: Ty<'db>,
        right: Ty<'db>,
        misfit: Misfit,
    },
    Unordered {
        site: Site,
        ty: Ty<'db>,
    },
    /// Of a binary operation.
    Operands {
        expr: ExprId,
        fault: OperandFault<'db>,
    },
    NotIndexable {
        expr: ExprId,
    },
    AmbiguousAttribute {
        name: NameId,
        entity: Item<'db>,
        members: Vec<Member<'db>>,
    },
    /// A string names a type that the value given to TYPEOF never has.
    ImpossibleTest {
        string: ExprId,
        named: Ty<'db>,
        tested: Ty<'db>,
        misfit: Misfit,
    },
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum OperandFault<'db> {
    /// The operator takes no such types.
    Inapplicable,
    /// `||` of entities that no SUBTYPE OF connects.
    Unconnected,
    /// A difference or an intersection whose elements, of these types, are never the same.
    Disjoint(Ty<'db>, Ty<'db>),
    AggregateKind(AggregateKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Site {
    /// An operator with its operands.
    Operation(ExprId),
    Operand(ExprId),
}

/// The place where a value stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Position {
    Argument,
    AssignedValue,
    Bound,
    CaseLabel,
    ConstantValue,
    DerivedValue,
    Element,
    IfCondition,
    Index,
    InitialValue,
    /// The second argument of INSERT.
    InsertedElement,
    /// The last argument of INSERT or REMOVE.
    ListPosition,
    NotOperand,
    Operand(BinaryOperator),
    QueryCondition,
    QuerySource,
    RepeatBound,
    RepeatCondition,
    Repetition,
    Result,
    /// The second argument of USEDIN.
    Role,
    SignOperand,
    /// The second argument of NVL.
    Substitute,
    WhereRule,
    Width,
}
