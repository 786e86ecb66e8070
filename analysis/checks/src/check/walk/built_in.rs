//! The signatures of the built-in constants, functions and procedures.

use express_syntax::express::Token;
use express_syntax::express::ast::{AstNode, Expr};

use super::Walker;
use super::scope::Wanted;
use crate::diagnostics::codes;
use crate::{AggregateKind, BuiltIn, ItemKind, Role, Symbol, Ty};

const ARGUMENT: &str = "this argument";

impl<'db> Walker<'db> {
    /// A built-in's name without parentheses, in an expression.
    pub(super) fn built_in_name(&mut self, name: Token<'_>, built_in: BuiltIn) -> Ty<'db> {
        if built_in.kind() != ItemKind::Constant {
            return self.built_in_call(name, built_in, &[], Wanted::Function);
        }
        self.record(name.range(), Symbol::BuiltIn(built_in), Role::Read);
        Ty::REAL
    }

    pub(super) fn built_in_call(
        &mut self,
        name: Token<'_>,
        built_in: BuiltIn,
        arguments: &[Expr<'db>],
        wanted: Wanted,
    ) -> Ty<'db> {
        self.record(name.range(), Symbol::BuiltIn(built_in), Role::Call);
        if !wanted.accepts(built_in.kind()) {
            self.report(wanted.refusal(name, built_in.kind()));
            return self.unchecked(arguments);
        }
        if built_in.parameters().len() != arguments.len() {
            self.report(self.wrong_count(name, built_in.parameters(), arguments.len()));
            return self.unchecked(arguments);
        }
        let [first, second, third] = [0, 1, 2].map(|index| arguments.get(index).copied());
        self.built_in_result(built_in, first, second, third)
    }

    fn built_in_result(
        &mut self,
        built_in: BuiltIn,
        first: Option<Expr<'db>>,
        second: Option<Expr<'db>>,
        third: Option<Expr<'db>>,
    ) -> Ty<'db> {
        use BuiltIn::*;
        let strings = || Ty::aggregate(AggregateKind::Set, Ty::STRING);
        let (parameters, result) = match built_in {
            ConstE | Pi | Acos | Asin | Atan | Cos | Exp | Log | Log2 | Log10 | Sin | Sqrt
            | Tan => ([Ty::NUMBER, Ty::NUMBER], Ty::REAL),
            Blength => ([Ty::BINARY, Ty::Unknown], Ty::INTEGER),
            Exists => ([Ty::Unknown, Ty::Unknown], Ty::BOOLEAN),
            Format => ([Ty::NUMBER, Ty::STRING], Ty::STRING),
            Length => ([Ty::STRING, Ty::Unknown], Ty::INTEGER),
            Odd => ([Ty::INTEGER, Ty::Unknown], Ty::LOGICAL),
            Rolesof => ([Ty::GenericEntity(None), Ty::Unknown], strings()),
            Typeof => ([Ty::Unknown, Ty::Unknown], strings()),
            Value => ([Ty::STRING, Ty::Unknown], Ty::NUMBER),
            Abs => {
                let ty = self.expect_number(first, ARGUMENT);
                return ty.resolved(self.db).simple().map_or(Ty::NUMBER, Ty::Simple);
            }
            Hibound | Hiindex | Lobound | Loindex | Sizeof | ValueUnique => {
                self.element_of_argument(first);
                return if built_in == ValueUnique { Ty::LOGICAL } else { Ty::INTEGER };
            }
            Nvl => {
                let value = self.maybe(first);
                let substitute =
                    self.expect_compatible(second, &value, "the substitute", Role::Read);
                return Ty::any_of([value, substitute]);
            }
            Usedin => return self.used_in(first, second),
            ValueIn => {
                let element = self.element_of_argument(first);
                self.expect(second, &element, ARGUMENT);
                return Ty::LOGICAL;
            }
            Insert | Remove => {
                let any_list = Ty::aggregate(AggregateKind::List, Ty::Generic(None));
                let list = first.map_or(Ty::Unknown, |it| self.changed(it, &any_list));
                let element = self.possible(&list).element().unwrap_or(Ty::Unknown);
                self.expect(second.filter(|_| built_in == Insert), &element, "the new element");
                self.expect_integer(third.or(second), "the position");
                return Ty::Unknown;
            }
        };
        self.expect(first, &parameters[0], ARGUMENT);
        self.expect(second, &parameters[1], ARGUMENT);
        result
    }

    fn element_of_argument(&mut self, argument: Option<Expr<'db>>) -> Ty<'db> {
        let Some(argument) = argument else { return Ty::Unknown };
        let ty = self.infer(argument);
        if let Ty::Aggregate(aggregate) = &ty {
            return aggregate.element.clone();
        }
        self.possible(&ty).element().unwrap_or_else(|| {
            let message = format!("{ARGUMENT} must be an aggregate, not {}", self.show(&ty));
            self.fault(codes::TYPE_MISMATCH, argument.range(), message);
            Ty::Unknown
        })
    }
}
