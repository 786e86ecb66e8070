//! The operators of clause 12.

use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode, Expr};
use express_syntax::express::{Kind, Token};

use super::Walker;
use crate::diagnostics::codes;
use crate::types::{Fit, Possible, fit};
use crate::{AggregateKind, Simple, Ty};

impl<'db> Walker<'db> {
    pub(super) fn unary(&mut self, unary: ast::UnaryExpr<'db>) -> Ty<'db> {
        if unary.operator().is_some_and(|operator| operator.kind() == Kind::NotKw) {
            self.expect_logical(unary.operand(), "the operand of NOT");
            return Ty::LOGICAL;
        }
        let ty = self.expect_number(unary.operand(), "the operand of a sign");
        if ty.simple().is_some() || ty == Ty::Unknown {
            ty
        } else {
            number_type(&self.possible(&ty), None)
        }
    }

    pub(super) fn binary(&mut self, binary: ast::BinaryExpr<'db>) -> Ty<'db> {
        use Kind::*;
        let (left, Some(operator), right) = binary.parts() else { return Ty::Unknown };
        let kind = operator.kind();
        if matches!(kind, AndKw | OrKw | XorKw) {
            return self.connective(left, kind, right);
        }
        if let Some(ty) = self.name_test(binary.range(), left, kind, right) {
            return ty;
        }
        let (a, b) = (self.maybe(left), self.maybe(right));
        let range = binary.range();
        match kind {
            Eq | NotEq | InstanceEq | InstanceNotEq => drop(self.comparable(range, &a, &b)),
            Less | LessEq | Greater | GreaterEq => drop(self.ordering(range, &a, &b, kind)),
            InKw if right.is_some_and(lists_plain_values) => {
                let listed = self.possible(&b).element().unwrap_or(Ty::Unknown);
                let _ = listed.alternatives().iter().all(|it| self.comparable(range, &a, it));
            }
            InKw => self.membership(range, &a, &b),
            LikeKw => {
                if ![&a, &b].iter().all(|ty| self.may_be(ty, |it| it == Simple::String)) {
                    self.bad_operands(operator, &a, &b, "it matches a string against a pattern");
                }
            }
            Join => return self.join(operator, a, b),
            _ => return self.arithmetic(operator, &a, &b),
        }
        Ty::LOGICAL
    }

    fn connective(
        &mut self,
        left: Option<Expr<'db>>,
        kind: Kind,
        right: Option<Expr<'db>>,
    ) -> Ty<'db> {
        let what = match kind {
            Kind::AndKw => "an operand of AND",
            Kind::OrKw => "an operand of OR",
            _ => "an operand of XOR",
        };
        self.expect_logical(left, what);
        let mark = self.assume(left.filter(|_| kind != Kind::XorKw), kind == Kind::AndKw);
        let is_sound = self.expect_logical(right, what);
        self.forget(mark);
        // In `p AND a < b`, the one mistake is a lack of parentheses.
        if is_sound { Ty::LOGICAL } else { Ty::Unknown }
    }

    fn bad_operands(&mut self, operator: Token<'_>, a: &Ty<'db>, b: &Ty<'db>, reason: &str) {
        let (text, a, b) = (operator.text(), self.show(a), self.show(b));
        let message = format!("`{text}` does not apply to {a} and {b}: {reason}");
        self.fault(codes::INVALID_OPERAND, operator.range(), message);
    }

    pub(super) fn ordering(
        &mut self,
        range: TextRange,
        a: &Ty<'db>,
        b: &Ty<'db>,
        operator: Kind,
    ) -> bool {
        let is_subset = matches!(operator, Kind::LessEq | Kind::GreaterEq);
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
            let message = format!("values of {} have no order", self.show(ty));
            self.fault(codes::INVALID_OPERAND, range, message);
            return false;
        }
        self.comparable(range, a, b)
    }

    pub(super) fn membership(&mut self, range: TextRange, value: &Ty<'db>, aggregate: &Ty<'db>) {
        match self.possible(aggregate).element() {
            Some(element) => drop(self.comparable(range, value, &element)),
            None => {
                let found = self.show(aggregate);
                let message = format!("IN needs an aggregate on its right, not {found}");
                self.fault(codes::INVALID_OPERAND, range, message);
            }
        }
    }

    fn join(&mut self, operator: Token<'_>, a: Ty<'db>, b: Ty<'db>) -> Ty<'db> {
        if !self.possible(&a).may_be_entity() || !self.possible(&b).may_be_entity() {
            self.bad_operands(operator, &a, &b, "it joins partial entity values");
            return Ty::Unknown;
        }
        if fit(self.db, self.schema, &a, &b) == Fit::No {
            self.bad_operands(operator, &a, &b, "no SUBTYPE OF connects them");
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

    pub(super) fn arithmetic(&mut self, operator: Token<'_>, a: &Ty<'db>, b: &Ty<'db>) -> Ty<'db> {
        let kind = operator.kind();
        let (left, right) = (self.possible(a), self.possible(b));
        let both =
            |is_wanted: fn(Simple) -> bool| left.may_be(is_wanted) && right.may_be(is_wanted);
        let takes_aggregates = matches!(kind, Kind::Plus | Kind::Minus | Kind::Star);
        let has_aggregate = left.aggregates().chain(right.aggregates()).next().is_some();
        // What is not known may be an aggregate, which the other operand is added to.
        let may_be_union = left.anything || right.anything && kind == Kind::Plus;
        if takes_aggregates && !has_aggregate && may_be_union {
            return Ty::Unknown;
        }
        let number = both(Simple::is_number).then(|| match kind {
            Kind::Slash => Ty::REAL,
            Kind::DivKw | Kind::ModKw => Ty::INTEGER,
            _ => number_type(&left, Some(&right)),
        });
        let joins = kind == Kind::Plus;
        let string = (joins && both(|it| it == Simple::String)).then_some(Ty::STRING);
        let binary = (joins && both(|it| it == Simple::Binary)).then_some(Ty::BINARY);
        let reported = self.output.verdict.findings.len();
        let aggregate = (takes_aggregates && has_aggregate)
            .then(|| self.aggregate_operation(operator, (a, &left), (b, &right)))
            .flatten();
        if number.is_some() || string.is_some() || binary.is_some() {
            // A select that also holds aggregates need not hold one here.
            self.output.verdict.findings.truncate(reported);
        }
        let results = [number, string, binary, aggregate];
        if results.iter().any(Option::is_some) {
            return Ty::any_of(results.into_iter().flatten());
        }
        let reason = match kind {
            Kind::Plus => "it adds numbers, joins strings or binaries, and unites aggregates",
            Kind::Minus => "it subtracts numbers, and takes elements out of an aggregate",
            Kind::Star => "it multiplies numbers, and intersects aggregates",
            _ => "it takes numbers",
        };
        self.bad_operands(operator, a, b, reason);
        Ty::Unknown
    }

    /// Union, difference and intersection (12.6).
    fn aggregate_operation(
        &mut self,
        operator: Token<'_>,
        (a, left): (&Ty<'db>, &Possible<'db>),
        (b, right): (&Ty<'db>, &Possible<'db>),
    ) -> Option<Ty<'db>> {
        let kind = operator.kind();
        let (in_left, in_right) = (left.element(), right.element());
        let pairs = [
            in_left.clone().zip(in_right.clone()),
            in_left.filter(|_| kind != Kind::Star).map(|element| (element, b.clone())),
            in_right.filter(|_| kind == Kind::Plus).map(|element| (a.clone(), element)),
        ];
        let pairs = pairs.iter().flatten();
        let fits = |(x, y): &&(Ty<'db>, Ty<'db>)| {
            fit(self.db, self.schema, x, y) >= Fit::OtherAggregateKind
        };
        let are_entities = |(x, y): &&(Ty<'db>, Ty<'db>)| {
            [x, y]
                .map(|ty| self.possible(ty))
                .iter()
                .all(|it| it.may_be_entity() || it.is_extensible)
        };
        let (x, y) = match pairs.clone().find(fits) {
            Some(pair) => pair,
            None => {
                // Instances of unrelated entities can still be gathered in a select's aggregate.
                let pair @ (x, y) = pairs.clone().find(are_entities)?;
                if kind != Kind::Plus && !self.could_fit_by_extension(x, y) {
                    let message =
                        format!("{} and {} have no value in common", self.show(x), self.show(y));
                    self.fault(codes::NEVER_TRUE, operator.range(), message);
                }
                pair
            }
        };
        self.check_operand_kinds(operator, left, right);
        let kinds = || left.aggregates().chain(right.aggregates()).map(|it| it.kind);
        let first = kinds().next().filter(|&first| kinds().all(|it| it == first));
        let element = match kind {
            Kind::Minus => x.clone(),
            _ => Ty::any_of([x.clone(), y.clone()]),
        };
        Some(Ty::aggregate(first.unwrap_or(AggregateKind::Any(None)), element))
    }

    fn check_operand_kinds(
        &mut self,
        operator: Token<'_>,
        left: &Possible<'db>,
        right: &Possible<'db>,
    ) {
        let is_union = operator.kind() == Kind::Plus;
        let is_unfit =
            |kind| kind == AggregateKind::Array || kind == AggregateKind::List && !is_union;
        let unfit = [left, right].into_iter().find_map(|operand| {
            let mut kinds = operand.aggregates().map(|it| it.kind);
            kinds
                .next()
                .filter(|&first| !operand.anything && is_unfit(first) && kinds.all(is_unfit))
        });
        if let Some(kind) = unfit {
            let allowed = if is_union { "a BAG, a SET or a LIST" } else { "a BAG or a SET" };
            let message = format!("`{}` takes {allowed}, not {kind}", operator.text());
            self.fault(codes::AGGREGATE_KIND, operator.range(), message);
        }
    }
}

/// An initialiser of literals and names, each of which has one type.
fn lists_plain_values(expr: Expr<'_>) -> bool {
    let Expr::Aggregate(initialiser) = expr else { return false };
    initialiser.elements().all(|it| matches!(it.value(), Some(Expr::Literal(_) | Expr::Name(_))))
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
