//! Expressions. Parentheses are gone, and `type.item` is one expression.

use super::{Body, ExprId, ExprList, NameId, TextId, VariableId};
use crate::{Attribute, BuiltIn, Item, Name};

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum Expr<'db> {
    /// A syntax error left a hole.
    Missing,
    /// A name that means no one value.
    Unresolved(NameId),
    Literal(Literal),
    SelfValue,
    Variable(VariableId),
    /// An attribute of SELF, by the declaration that made its name.
    OwnAttribute(Attribute<'db>),
    Constant(Item<'db>),
    BuiltInConstant(BuiltIn),
    /// All instances of an entity, in a rule that is FOR it.
    Population(Item<'db>),
    EnumerationItem {
        /// The declaration that lists it.
        owner: Item<'db>,
        name: Name,
        /// The type that qualifies it, or else the owner if that is in sight.
        ty: Option<Item<'db>>,
    },
    Unary(UnaryOperator, ExprId),
    Binary(ExprId, BinaryOperator, ExprId),
    /// Also a function's name alone, an entity's constructor, and the call of a procedure.
    Call {
        callee: Callee<'db>,
        name: NameId,
        arguments: ExprList,
        has_parentheses: bool,
    },
    /// Which attribute it is depends on types: see [`crate::infer::Inference::members`].
    Attribute {
        operand: ExprId,
        name: Option<NameId>,
    },
    /// [`Body::item`] gives the entity.
    Group {
        operand: ExprId,
        name: Option<NameId>,
    },
    Index {
        operand: ExprId,
        first: ExprId,
        last: Option<ExprId>,
    },
    Aggregate(Box<[Element]>),
    Interval {
        low: ExprId,
        item: ExprId,
        high: ExprId,
        includes_low: bool,
        includes_high: bool,
    },
    Query {
        variable: Option<VariableId>,
        source: ExprId,
        condition: ExprId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub enum Literal {
    Integer(i64),
    /// The digits of an integer that 64 bits cannot hold.
    HugeInteger(TextId),
    Real(f64),
    /// Decoded, whether it was written plainly or in hexadecimal.
    String(TextId),
    /// The digits after the `%`.
    Binary(TextId),
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    Indeterminate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Callee<'db> {
    /// A function or a procedure.
    Algorithm(Item<'db>),
    Constructor(Item<'db>),
    BuiltIn(BuiltIn),
    Unresolved,
}

/// One entry of an aggregate initialiser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Element {
    pub value: ExprId,
    pub repetition: Option<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum UnaryOperator {
    Not,
    Plus,
    Minus,
}

macro_rules! binary_operators {
    ($($operator:ident = $kind:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
        pub enum BinaryOperator { $($operator),* }

        impl BinaryOperator {
            pub(crate) fn of(kind: express_syntax::express::Kind) -> Option<BinaryOperator> {
                match kind {
                    $(express_syntax::express::Kind::$kind => Some(BinaryOperator::$operator),)*
                    _ => None,
                }
            }

            pub fn spelling(self) -> &'static str {
                let kind = match self {
                    $(BinaryOperator::$operator => express_syntax::express::Kind::$kind,)*
                };
                kind.spelling().unwrap_or_default()
            }
        }
    };
}

binary_operators! {
    And = AndKw, Or = OrKw, Xor = XorKw,
    Equal = Eq, NotEqual = NotEq, InstanceEqual = InstanceEq, InstanceNotEqual = InstanceNotEq,
    Less = Less, LessOrEqual = LessEq, Greater = Greater, GreaterOrEqual = GreaterEq,
    In = InKw, Like = LikeKw, Join = Join,
    Add = Plus, Subtract = Minus, Multiply = Star, Divide = Slash, Div = DivKw, Mod = ModKw,
    Power = Power,
}

impl<'db> Body<'db> {
    /// Calls `visit` on each expression directly inside `expr`, in the order of the text.
    pub fn for_each_operand(&self, expr: ExprId, mut visit: impl FnMut(ExprId)) {
        match self[expr] {
            Expr::Unary(_, operand)
            | Expr::Attribute { operand, .. }
            | Expr::Group { operand, .. } => visit(operand),
            Expr::Binary(first, _, second)
            | Expr::Query { source: first, condition: second, .. } => {
                [first, second].into_iter().for_each(visit);
            }
            Expr::Call { arguments, .. } => self[arguments].iter().copied().for_each(visit),
            Expr::Index { operand, first, last } => {
                [operand, first].into_iter().chain(last).for_each(visit);
            }
            Expr::Aggregate(ref elements) => {
                let parts = elements.iter().flat_map(|it| [Some(it.value), it.repetition]);
                parts.flatten().for_each(visit);
            }
            Expr::Interval { low, item, high, .. } => [low, item, high].into_iter().for_each(visit),
            _ => {}
        }
    }

    /// `expr` and everything inside it, operands first.
    pub fn within(&self, expr: ExprId) -> impl DoubleEndedIterator<Item = (ExprId, &Expr<'db>)> {
        let ids = self.first_within(expr).index()..expr.index() + 1;
        ids.map(|index| (ExprId::at(index), &self.exprs[index]))
    }

    pub(crate) fn first_within(&self, mut expr: ExprId) -> ExprId {
        loop {
            let mut first = None;
            self.for_each_operand(expr, |operand| first = first.or(Some(operand)));
            let Some(first) = first else { return expr };
            expr = first;
        }
    }

    pub fn literal(&self, expr: ExprId) -> Option<Literal> {
        if let Expr::Literal(literal) = self[expr] { Some(literal) } else { None }
    }

    /// The arguments, if `expr` calls this built-in.
    pub fn arguments_of(&self, expr: ExprId, built_in: BuiltIn) -> Option<&[ExprId]> {
        match self[expr] {
            Expr::Call { callee, arguments, .. } if callee == Callee::BuiltIn(built_in) => {
                Some(&self[arguments])
            }
            _ => None,
        }
    }

    /// What is left of `expr` without its attributes, groups and indexes.
    pub fn without_qualifiers(&self, mut expr: ExprId) -> ExprId {
        while let Expr::Attribute { operand, .. }
        | Expr::Group { operand, .. }
        | Expr::Index { operand, .. } = self[expr]
        {
            expr = operand;
        }
        expr
    }
}
