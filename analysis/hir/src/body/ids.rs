//! Typed indexes into the arenas of one body. Salsa cannot store the arenas of other crates.

use std::ops::Index;

use super::{Body, DomainRule, Expr, Mention, Stmt, Variable, WrittenType};

macro_rules! ids {
    ($($id:ident in $arena:ident: $value:ty;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, salsa::SalsaValue)]
        pub struct $id(u32);

        impl $id {
            pub(super) fn at(index: usize) -> $id {
                $id(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<'db> Index<$id> for Body<'db> {
            type Output = $value;

            #[inline]
            fn index(&self, id: $id) -> &$value {
                &self.$arena[id.index()]
            }
        }

        impl<'db> Body<'db> {
            pub fn $arena(&self) -> impl ExactSizeIterator<Item = ($id, &$value)> + DoubleEndedIterator + Clone {
                self.$arena.iter().enumerate().map(|(index, value)| ($id::at(index), value))
            }
        }
    )*};
}

ids! {
    ExprId in exprs: Expr<'db>;
    StmtId in statements: Stmt;
    NameId in names: Mention<'db>;
    VariableId in variables: Variable<'db>;
    TypeId in types: WrittenType;
    RuleId in rules: DomainRule;
}

macro_rules! spans {
    ($($(#[$doc:meta])* $span:ident in $store:ident: $value:ty;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
        pub struct $span(u32, u32);

        impl $span {
            pub(super) fn new(start: usize, end: usize) -> $span {
                $span(start as u32, end as u32)
            }
        }

        impl Index<$span> for Body<'_> {
            type Output = $value;

            #[inline]
            fn index(&self, span: $span) -> &$value {
                &self.$store[span.0 as usize..span.1 as usize]
            }
        }
    )*};
}

spans! {
    /// `body[list]` gives the expressions.
    ExprList in lists: [ExprId];
    /// `body[text]` gives the characters.
    TextId in text: str;
}
