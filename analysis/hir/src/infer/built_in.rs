//! The signatures of the built-in functions and procedures.

use super::{Inferrer, Named, Position, TypeFault, Usage};
use crate::body::ExprId;
use crate::{AggregateKind, BuiltIn, Simple, Ty};

impl<'db> Inferrer<'_, 'db> {
    /// There is an argument for each parameter.
    pub(super) fn built_in(&mut self, built_in: BuiltIn, arguments: &[ExprId]) -> Ty<'db> {
        use BuiltIn::*;
        let (Some(&first), Some(&last)) = (arguments.first(), arguments.last()) else {
            return Ty::Unknown;
        };
        let (parameters, result) = match built_in {
            ConstE | Pi | Acos | Asin | Atan | Cos | Exp | Log | Log2 | Log10 | Sin | Sqrt
            | Tan => ([Ty::NUMBER, Ty::NUMBER], Ty::REAL),
            Blength => ([Ty::BINARY, Ty::Unknown], Ty::INTEGER),
            Exists => ([Ty::Unknown, Ty::Unknown], Ty::BOOLEAN),
            Format => ([Ty::NUMBER, Ty::STRING], Ty::STRING),
            Length => ([Ty::STRING, Ty::Unknown], Ty::INTEGER),
            Odd => ([Ty::INTEGER, Ty::Unknown], Ty::LOGICAL),
            Rolesof => ([Ty::GenericEntity(None), Ty::Unknown], self.set_of_names()),
            Typeof => ([Ty::Unknown, Ty::Unknown], self.set_of_names()),
            Value => ([Ty::STRING, Ty::Unknown], Ty::NUMBER),
            Abs => {
                let ty = self.expect_number(first, Position::Argument);
                return ty.resolved(self.db).simple().map_or(Ty::NUMBER, Ty::Simple);
            }
            Hibound | Hiindex | Lobound | Loindex | Sizeof | ValueUnique => {
                self.element_of_argument(first);
                return if built_in == ValueUnique { Ty::LOGICAL } else { Ty::INTEGER };
            }
            Nvl => {
                let value = self.infer(first);
                let substitute = self.expect_compatible(last, &value, Position::Substitute);
                return Ty::any_of([value, substitute]);
            }
            Usedin => return self.used_in(first, last),
            ValueIn => {
                let element = self.element_of_argument(first);
                self.expect(last, &element, Position::Argument);
                return Ty::LOGICAL;
            }
            Insert | Remove => {
                let list =
                    self.changed(first, &Ty::aggregate(AggregateKind::List, Ty::Generic(None)));
                if let [_, inserted, _] = *arguments {
                    let element = self.possible(&list).element().unwrap_or(Ty::Unknown);
                    self.expect(inserted, &element, Position::InsertedElement);
                }
                self.expect_integer(last, Position::ListPosition);
                return Ty::Unknown;
            }
        };
        for (&argument, parameter) in arguments.iter().zip(&parameters) {
            self.expect(argument, parameter, Position::Argument);
        }
        result
    }

    fn element_of_argument(&mut self, expr: ExprId) -> Ty<'db> {
        let ty = self.infer(expr);
        if let Ty::Aggregate(aggregate) = &ty {
            return aggregate.element.clone();
        }
        self.possible(&ty).element().unwrap_or_else(|| {
            self.fault(TypeFault::NotAnAggregate { expr, position: Position::Argument });
            Ty::Unknown
        })
    }

    fn used_in(&mut self, target: ExprId, role: ExprId) -> Ty<'db> {
        self.expect(target, &Ty::GenericEntity(None), Position::Argument);
        let (ty, named) = self.name_string(role, Usage::UsedIn);
        self.require_simple(role, ty, Simple::String, Position::Role);
        let user = match named {
            Named::Role(entity, _) => Ty::Entity(entity),
            _ => Ty::GenericEntity(None),
        };
        Ty::aggregate(AggregateKind::Bag, user)
    }
}
