//! Compiled expressions and statements.

use std::sync::Arc;

use super::declarations::Named;
use super::ids::*;
use crate::Value;

/// An expression with variables of its own. The first of them is SELF.
#[derive(Clone, Debug)]
pub struct Formula {
    pub variables: Vec<Box<str>>,
    pub value: Expr,
}

impl Default for Formula {
    /// What stands for code that was left out.
    fn default() -> Self {
        Formula { variables: Vec::new(), value: Expr::Faulty }
    }
}

#[derive(Clone, Debug)]
pub enum Expr {
    /// The schema has an error here.
    Faulty,
    Literal(Value),
    /// An index into the variables of the formula or algorithm.
    Variable(u32),
    /// A variable of an algorithm around this one.
    Outer(AlgorithmId, u32),
    Constant(ConstantId),
    Extent(EntityId),
    Attribute(Box<Expr>, AttributeName),
    Group(Box<Expr>, EntityId),
    /// The aggregate or string, and the index.
    Index(Box<[Expr; 2]>),
    Slice(Box<[Expr; 3]>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// Low, item and high, and whether each comparison is strict.
    Interval(Box<[Expr; 3]>, [bool; 2]),
    /// Each element, and how often it is repeated.
    Initialiser(Vec<(Expr, Option<Expr>)>),
    /// The variable, the source and the condition.
    Query(u32, Box<[Expr; 2]>),
    Call(AlgorithmId, Vec<Expr>),
    BuiltIn(BuiltIn, Vec<Expr>),
    Construct(EntityId, Vec<Expr>),
    /// `length_measure(1.0)`.
    Convert(TypeId, Box<Expr>),

    // Only the optimiser makes these.
    /// `'S.NAME' IN TYPEOF(value)`.
    IsA(Box<Expr>, Option<Named>, Arc<str>),
    /// `USEDIN(value, 'S.ENTITY.ATTRIBUTE')`.
    UsedIn(Box<Expr>, Role, Arc<str>),
    /// `item IN set`, where the set is that of what a recursion has visited.
    Visited(Box<[Expr; 2]>),
    /// Its value depends on nothing but these variables, so it can be remembered under the number.
    Remembered(u32, Vec<u32>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AttributeName {
    pub name: Word,
    /// The original declaration, if the schema settles it. Otherwise the name decides.
    pub original: Option<AttributeId>,
}

/// The second argument of USEDIN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Any,
    /// An original attribute, in the instances of an entity that has it.
    Attribute(EntityId, AttributeId),
    Unknown,
}

#[derive(Clone, Debug)]
pub enum Stmt {
    Faulty,
    /// The target is a variable, with any qualifiers.
    Assign(Expr, Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    /// The selector, the actions with their labels, and OTHERWISE.
    Case(Expr, Vec<(Vec<Expr>, Vec<Stmt>)>, Vec<Stmt>),
    Repeat(Box<Repeat>),
    /// The variable, what it stands for, and the body.
    Alias(u32, Expr, Vec<Stmt>),
    Call(AlgorithmId, Vec<Expr>),
    /// The list, the element and the position.
    Insert(Box<[Expr; 3]>),
    Remove(Box<[Expr; 2]>),
    Return(Option<Expr>),
    Escape,
    Skip,
    /// `v := v + a + b`, which need not copy `v`. Only the optimiser makes it.
    Append(u32, Vec<Expr>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    /// The variable, and its first value, last value and step.
    pub counter: Option<(u32, [Expr; 3])>,
    pub while_true: Option<Expr>,
    pub until: Option<Expr>,
    pub body: Vec<Stmt>,
}

macro_rules! spelt {
    ($name:ident { $($variant:ident $text:literal),* $(,)? }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant),* }

        impl $name {
            pub fn spelling(self) -> &'static str {
                match self { $($name::$variant => $text),* }
            }

            pub fn spelt(text: &str) -> Option<Self> {
                [$($name::$variant),*].into_iter().find(|it| it.spelling().eq_ignore_ascii_case(text))
            }
        }
    };
}

spelt!(Operator {
    Add "+", Subtract "-", Multiply "*", Divide "/", Div "DIV", Mod "MOD", Power "**",
    And "AND", Or "OR", Xor "XOR", Combine "||",
    Equal "=", NotEqual "<>", Less "<", LessOrEqual "<=", Greater ">", GreaterOrEqual ">=",
    Same ":=:", NotSame ":<>:", In "IN", Like "LIKE",
});

spelt!(BuiltIn {
    Abs "ABS", Acos "ACOS", Asin "ASIN", Atan "ATAN", BLength "BLENGTH", Cos "COS",
    Exists "EXISTS", Exp "EXP", Format "FORMAT", HiBound "HIBOUND", HiIndex "HIINDEX",
    Length "LENGTH", LoBound "LOBOUND", Log "LOG", Log2 "LOG2", Log10 "LOG10", LoIndex "LOINDEX",
    Nvl "NVL", Odd "ODD", RolesOf "ROLESOF", Sin "SIN", SizeOf "SIZEOF", Sqrt "SQRT", Tan "TAN",
    TypeOf "TYPEOF", UsedIn "USEDIN", Value "VALUE", ValueIn "VALUE_IN",
    ValueUnique "VALUE_UNIQUE",
});

/// One body for the shared and the mutable walk over an expression's operands.
macro_rules! operands {
    ($expr:expr, $visit:ident, $iter:ident) => {
        match $expr {
            Expr::Faulty
            | Expr::Literal(_)
            | Expr::Variable(_)
            | Expr::Outer(..)
            | Expr::Constant(_)
            | Expr::Extent(_) => {}
            Expr::Attribute(inner, _)
            | Expr::Group(inner, _)
            | Expr::Not(inner)
            | Expr::Negate(inner)
            | Expr::Convert(_, inner)
            | Expr::IsA(inner, ..)
            | Expr::UsedIn(inner, ..)
            | Expr::Remembered(_, _, inner) => $visit(inner),
            Expr::Index(two) | Expr::Binary(_, two) | Expr::Query(_, two) | Expr::Visited(two) => {
                two.$iter().for_each($visit)
            }
            Expr::Slice(three) | Expr::Interval(three, _) => three.$iter().for_each($visit),
            Expr::Call(_, all) | Expr::BuiltIn(_, all) | Expr::Construct(_, all) => {
                all.$iter().for_each($visit)
            }
            Expr::Initialiser(elements) => {
                for (element, repeat) in elements {
                    $visit(element);
                    repeat.$iter().for_each(&mut $visit);
                }
            }
        }
    };
}

impl Expr {
    pub(crate) fn for_each_operand<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        operands!(self, visit, iter);
    }

    pub(crate) fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        operands!(self, visit, iter_mut);
    }

    /// As it was before the optimiser marked it.
    pub(crate) fn plain(&self) -> &Expr {
        if let Expr::Remembered(_, _, inner) = self { inner } else { self }
    }
}
