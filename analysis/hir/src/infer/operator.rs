//! The operators of clause 12.

use super::{Inferrer, OperandFault, Position, Site, TypeFault};
use crate::body::BinaryOperator::{self, *};
use crate::body::{Expr, ExprId, UnaryOperator};
use crate::types::{Fit, Possible, could_fit_by_extension, fit};
use crate::{AggregateKind, Simple, Ty};

/// A type with what its values can be.
type Operand<'a, 'db> = (&'a Ty<'db>, &'a Possible<'db>);

impl<'db> Inferrer<'_, 'db> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: ExprId) -> Ty<'db> {
        if operator == UnaryOperator::Not {
            self.expect_logical(operand, Position::NotOperand);
            return Ty::LOGICAL;
        }
        let ty = self.expect_number(operand, Position::SignOperand);
        if ty.simple().is_some() || ty == Ty::Unknown {
            ty
        } else {
            number_type(&self.possible(&ty), None)
        }
    }

    pub(super) fn binary(
        &mut self,
        expr: ExprId,
        left: ExprId,
        operator: BinaryOperator,
        right: ExprId,
    ) -> Ty<'db> {
        if matches!(operator, And | Or | Xor) {
            return self.connective(left, operator, right);
        }
        if let Some(ty) = self.name_test(expr, left, operator, right) {
            return ty;
        }
        let (a, b, site) = (self.infer(left), self.infer(right), Site::Operation(expr));
        match operator {
            Equal | NotEqual | InstanceEqual | InstanceNotEqual => {
                self.comparable(site, &a, &b);
            }
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                self.ordering(site, &a, &b, operator);
            }
            In => match self.possible(&b).element() {
                Some(listed) if self.lists_plain_values(right) => {
                    let _ = listed.alternatives().iter().all(|it| self.comparable(site, &a, it));
                }
                Some(element) => {
                    self.comparable(site, &a, &element);
                }
                None => self.bad_operands(expr, OperandFault::Inapplicable),
            },
            Like => {
                if ![&a, &b].iter().all(|ty| self.may_be(ty, |it| it == Simple::String)) {
                    self.bad_operands(expr, OperandFault::Inapplicable);
                }
            }
            Join => return self.join(expr, a, b),
            _ => return self.arithmetic(expr, operator, &a, &b),
        }
        Ty::LOGICAL
    }

    /// An initialiser of literals and names, each of which has one type.
    fn lists_plain_values(&self, expr: ExprId) -> bool {
        let Expr::Aggregate(elements) = &self.body[expr] else { return false };
        elements.iter().all(|it| self.body.within(it.value).nth(1).is_none())
    }

    fn connective(&mut self, left: ExprId, operator: BinaryOperator, right: ExprId) -> Ty<'db> {
        self.expect_logical(left, Position::Operand(operator));
        let guard = (operator != Xor).then_some(left);
        let mark = self.narrowing.assume(self.body, guard, operator == And);
        let is_sound = self.expect_logical(right, Position::Operand(operator));
        self.narrowing.forget(mark);
        // In `p AND a < b`, the one mistake is a lack of parentheses.
        if is_sound { Ty::LOGICAL } else { Ty::Unknown }
    }

    fn bad_operands(&mut self, expr: ExprId, fault: OperandFault<'db>) {
        self.fault(TypeFault::Operands { expr, fault });
    }

    pub(super) fn ordering(
        &mut self,
        site: Site,
        a: &Ty<'db>,
        b: &Ty<'db>,
        operator: BinaryOperator,
    ) -> bool {
        let is_subset = matches!(operator, LessOrEqual | GreaterOrEqual);
        let has_order = |value: &Ty<'db>| match value {
            Ty::Aggregate(it) => is_subset && !matches!(it.kind, AggregateKind::Array),
            Ty::Defined(it) => {
                it.enumeration(self.db).is_none_or(|it| !it.is_extensible && it.base.is_none())
            }
            _ => true,
        };
        let is_unordered = |ty: &&Ty<'db>| {
            ty.simple().is_none() && {
                let possible = self.possible(ty);
                !possible.anything && !possible.values.iter().any(has_order)
            }
        };
        if let Some(ty) = [a, b].into_iter().find(is_unordered) {
            self.fault(TypeFault::Unordered { site, ty: ty.clone() });
            return false;
        }
        self.comparable(site, a, b)
    }

    fn join(&mut self, expr: ExprId, a: Ty<'db>, b: Ty<'db>) -> Ty<'db> {
        if !self.possible(&a).may_be_entity() || !self.possible(&b).may_be_entity() {
            self.bad_operands(expr, OperandFault::Inapplicable);
            return Ty::Unknown;
        }
        if fit(self.db, self.schema, &a, &b) == Fit::No {
            self.bad_operands(expr, OperandFault::Unconnected);
            return Ty::Unknown;
        }
        let parts = || a.alternatives().iter().chain(b.alternatives());
        let is_implied = |part: &&Ty<'db>| {
            parts().any(|other| match (part, other) {
                (Ty::Entity(part), Ty::Entity(other)) => {
                    part != other && other.is_a(self.db, *part) && !part.is_a(self.db, *other)
                }
                _ => false,
            })
        };
        Ty::any_of(parts().filter(|part| !is_implied(part)).cloned())
    }

    fn arithmetic(
        &mut self,
        expr: ExprId,
        operator: BinaryOperator,
        a: &Ty<'db>,
        b: &Ty<'db>,
    ) -> Ty<'db> {
        use Simple::{Integer, Real, String};
        match (a, operator, b) {
            (Ty::Simple(String), Add, Ty::Simple(String)) => return Ty::STRING,
            (Ty::Simple(x @ (Integer | Real)), Add | Subtract | Multiply, Ty::Simple(y))
                if x == y =>
            {
                return Ty::Simple(*x);
            }
            _ => {}
        }
        let (left, right) = (self.possible(a), self.possible(b));
        let both =
            |is_wanted: fn(Simple) -> bool| left.may_be(is_wanted) && right.may_be(is_wanted);
        let takes_aggregates = matches!(operator, Add | Subtract | Multiply);
        let has_aggregate = left.aggregates().chain(right.aggregates()).next().is_some();
        // What is not known may be an aggregate, which the other operand is added to.
        let may_be_union = left.anything || right.anything && operator == Add;
        if takes_aggregates && !has_aggregate && may_be_union {
            return Ty::Unknown;
        }
        let number = both(Simple::is_number).then(|| match operator {
            Divide => Ty::REAL,
            Div | Mod => Ty::INTEGER,
            _ => number_type(&left, Some(&right)),
        });
        let string = (operator == Add && both(|it| it == Simple::String)).then_some(Ty::STRING);
        let binary = (operator == Add && both(|it| it == Simple::Binary)).then_some(Ty::BINARY);
        let known_faults = self.table.faults.len();
        let aggregate = (takes_aggregates && has_aggregate)
            .then(|| self.aggregate_operation(expr, operator, (a, &left), (b, &right)))
            .flatten();
        if number.is_some() || string.is_some() || binary.is_some() {
            // A select that also holds aggregates need not hold one here.
            self.table.faults.truncate(known_faults);
        }
        let results = [number, string, binary, aggregate];
        if results.iter().any(Option::is_some) {
            return Ty::any_of(results.into_iter().flatten());
        }
        self.bad_operands(expr, OperandFault::Inapplicable);
        Ty::Unknown
    }

    /// Union, difference and intersection (12.6).
    fn aggregate_operation(
        &mut self,
        expr: ExprId,
        operator: BinaryOperator,
        (a, left): Operand<'_, 'db>,
        (b, right): Operand<'_, 'db>,
    ) -> Option<Ty<'db>> {
        let (in_left, in_right) = (left.element(), right.element());
        let pairs = [
            in_left.clone().zip(in_right.clone()),
            in_left.filter(|_| operator != Multiply).map(|element| (element, b.clone())),
            in_right.filter(|_| operator == Add).map(|element| (a.clone(), element)),
        ];
        let pairs = pairs.iter().flatten();
        let fits = |(x, y): &&(Ty<'db>, Ty<'db>)| {
            fit(self.db, self.schema, x, y) >= Fit::OtherAggregateKind
        };
        let are_entities = |(x, y): &&(Ty<'db>, Ty<'db>)| {
            let both = [x, y].map(|ty| self.possible(ty));
            both.iter().all(|it| it.may_be_entity() || it.is_extensible)
        };
        let (x, y) = match pairs.clone().find(fits) {
            Some(pair) => pair,
            None => {
                // Instances of unrelated entities can still be gathered in a select's aggregate.
                let pair @ (x, y) = pairs.clone().find(are_entities)?;
                if operator != Add && !could_fit_by_extension(self.db, self.schema, x, y) {
                    self.bad_operands(expr, OperandFault::Disjoint(x.clone(), y.clone()));
                }
                pair
            }
        };
        if let Some(kind) = [left, right].into_iter().find_map(|it| unfit_kind(operator, it)) {
            self.bad_operands(expr, OperandFault::AggregateKind(kind));
        }
        let kinds = || left.aggregates().chain(right.aggregates()).map(|it| it.kind);
        let first = kinds().next().filter(|&first| kinds().all(|it| it == first));
        let element = match operator {
            Subtract => x.clone(),
            _ => Ty::any_of([x.clone(), y.clone()]),
        };
        Some(Ty::aggregate(first.unwrap_or(AggregateKind::Any(None)), element))
    }
}

/// The kind of an operand, if it can only be of kinds that the operator does not take.
fn unfit_kind(operator: BinaryOperator, operand: &Possible<'_>) -> Option<AggregateKind> {
    let is_unfit =
        |kind| kind == AggregateKind::Array || kind == AggregateKind::List && operator != Add;
    let mut kinds = operand.aggregates().map(|it| it.kind);
    kinds.next().filter(|&first| !operand.anything && is_unfit(first) && kinds.all(is_unfit))
}

fn number_type<'db>(a: &Possible<'db>, b: Option<&Possible<'db>>) -> Ty<'db> {
    let may_be =
        |simple| a.may_be(|it| it == simple) || b.is_some_and(|b| b.may_be(|it| it == simple));
    match (may_be(Simple::Number), may_be(Simple::Real)) {
        (true, _) => Ty::NUMBER,
        (false, true) => Ty::REAL,
        (false, false) => Ty::INTEGER,
    }
}
