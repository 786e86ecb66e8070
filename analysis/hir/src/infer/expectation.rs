//! Whether a value suits the place where it stands.

use super::{Inferrer, Position, Site, TypeFault};
use crate::body::{Expr, ExprId, Literal};
use crate::types::{Misfit, misfit};
use crate::{Simple, Ty};

impl<'db> Inferrer<'_, 'db> {
    /// Infers `expr`, which is assigned to something of the type `expected`.
    pub(super) fn expect(
        &mut self,
        expr: ExprId,
        expected: &Ty<'db>,
        position: Position,
    ) -> Ty<'db> {
        let found = self.expect_compatible(expr, expected, position);
        let is_expected = |simple| expected.resolved(self.db).simple() == Some(simple);
        match self.body.literal(expr) {
            Some(Literal::Real(_)) if is_expected(Simple::Integer) => {
                self.no_fraction(expr, position)
            }
            Some(Literal::Logical(None)) if is_expected(Simple::Boolean) => {
                self.fault(TypeFault::UnknownAsBoolean { expr, position });
            }
            _ => {}
        }
        found
    }

    /// Infers `expr`, whose type need only have some value in common with `expected`.
    pub(super) fn expect_compatible(
        &mut self,
        expr: ExprId,
        expected: &Ty<'db>,
        position: Position,
    ) -> Ty<'db> {
        let body = self.body;
        if let Expr::Aggregate(elements) = &body[expr]
            && let Some(element) = self.possible(expected).element()
        {
            let ty = self.initialiser(elements, &element);
            return self.typed(expr, ty);
        }
        let found = self.infer(expr);
        if let Some(misfit) = misfit(self.db, self.schema, &found, expected) {
            self.fault(TypeFault::Mismatch { expr, position, expected: expected.clone(), misfit });
        }
        found
    }

    /// Infers `target`, which is to be changed. One that cannot be has no type to go by.
    pub(super) fn changed(&mut self, target: ExprId, expected: &Ty<'db>) -> Ty<'db> {
        let ty = self.expect_compatible(target, expected, Position::Argument);
        if self.body.fixed(self.db, target).is_some() { Ty::Unknown } else { ty }
    }

    /// Whether two values can be equal.
    pub(super) fn comparable(&mut self, site: Site, left: &Ty<'db>, right: &Ty<'db>) -> bool {
        let Some(misfit) = misfit(self.db, self.schema, left, right) else { return true };
        if misfit != Misfit::WithoutExtension {
            let (left, right) = (left.clone(), right.clone());
            self.fault(TypeFault::Incomparable { site, left, right, misfit });
        }
        false
    }

    pub(super) fn may_be(&self, ty: &Ty<'db>, is_wanted: impl Fn(Simple) -> bool) -> bool {
        match ty.resolved(self.db).simple() {
            Some(simple) => is_wanted(simple),
            None => self.possible(ty).may_be(is_wanted),
        }
    }

    /// Gives back `found`, the type of `expr`, unless that can never be `wanted`.
    pub(super) fn require_simple(
        &mut self,
        expr: ExprId,
        found: Ty<'db>,
        wanted: Simple,
        position: Position,
    ) -> Ty<'db> {
        if self.may_be(&found, |simple| simple.overlaps(wanted)) {
            return found;
        }
        self.fault(TypeFault::NotSimple { expr, position, wanted });
        Ty::Unknown
    }

    fn expect_simple(&mut self, expr: ExprId, wanted: Simple, position: Position) -> Ty<'db> {
        let found = self.infer(expr);
        self.require_simple(expr, found, wanted, position)
    }

    /// Whether it is known to be logical.
    pub(super) fn expect_logical(&mut self, expr: ExprId, position: Position) -> bool {
        !matches!(self.expect_simple(expr, Simple::Logical, position), Ty::Unknown)
    }

    pub(super) fn expect_number(&mut self, expr: ExprId, position: Position) -> Ty<'db> {
        self.expect_simple(expr, Simple::Number, position)
    }

    /// A REAL may hold a whole number, so only a literal with a fraction is surely wrong.
    pub(super) fn expect_integer(&mut self, expr: ExprId, position: Position) {
        self.expect_simple(expr, Simple::Integer, position);
        self.no_fraction(expr, position);
    }

    fn no_fraction(&mut self, expr: ExprId, position: Position) {
        if matches!(self.body.literal(expr), Some(Literal::Real(value)) if value.fract() != 0.0) {
            self.fault(TypeFault::Fraction { expr, position });
        }
    }
}
