//! Whether a value suits the place where it stands.

use express_syntax::TextRange;
use express_syntax::express::Kind;
use express_syntax::express::ast::{AstNode, Expr};

use super::Walker;
use super::expression::literal_token;
use crate::diagnostics::codes;
use crate::types::{Fit, fit};
use crate::{Code, Role, Simple, Ty};

impl<'db> Walker<'db> {
    /// Infers `expr`, which is assigned to something of the type `expected`.
    pub(super) fn expect(
        &mut self,
        expr: Option<Expr<'db>>,
        expected: &Ty<'db>,
        what: &str,
    ) -> Ty<'db> {
        let found = self.expect_compatible(expr, expected, what, Role::Read);
        if let Some((expr, literal)) = expr.zip(expr.and_then(literal_token)) {
            match (literal.kind(), expected.resolved(self.db).simple()) {
                (Kind::RealLiteral, Some(Simple::Integer)) => self.no_fraction(expr, what),
                (Kind::UnknownKw, Some(Simple::Boolean)) => {
                    let message = format!("{what} is BOOLEAN, which has no value UNKNOWN");
                    self.fault(codes::OUT_OF_RANGE, expr.range(), message);
                }
                _ => {}
            }
        }
        found
    }

    /// Infers `expr`, whose type need only have some value in common with `expected`.
    pub(super) fn expect_compatible(
        &mut self,
        expr: Option<Expr<'db>>,
        expected: &Ty<'db>,
        what: &str,
        role: Role,
    ) -> Ty<'db> {
        let Some(expr) = expr else { return Ty::Unknown };
        if let Expr::Aggregate(initialiser) = expr
            && let Some(element) = self.possible(expected).element()
        {
            let ty = self.initialiser(initialiser, &element);
            return self.typed(expr, ty);
        }
        let found = self.infer_as(expr, role);
        if let Some((code, note)) = self.misfit(&found, expected) {
            let (expected, found) = (self.show(expected), self.show(&found));
            self.fault(code, expr.range(), format!("{what} must be {expected}, not {found}{note}"));
        }
        found
    }

    /// The code to report if no value has both types, and a note to end the message with.
    pub(super) fn misfit(&self, a: &Ty<'db>, b: &Ty<'db>) -> Option<(Code, &'static str)> {
        match fit(self.db, self.schema, a, b) {
            Fit::Yes => None,
            Fit::OtherAggregateKind => Some((codes::AGGREGATE_KIND, "")),
            _ if self.could_fit_by_extension(a, b) => {
                Some((codes::NOT_IN_SELECT, "; no extension in sight adds it to the select"))
            }
            Fit::Exclusive => Some((codes::EXCLUSIVE_TYPES, "; a ONEOF keeps them apart")),
            Fit::No => Some((codes::TYPE_MISMATCH, "")),
        }
    }

    /// Whether another schema could make the types fit by extending a select.
    pub(super) fn could_fit_by_extension(&self, a: &Ty<'db>, b: &Ty<'db>) -> bool {
        let (mut a, mut b) = (self.possible(a), self.possible(b));
        if let Some((x, y)) = a.element().zip(b.element()) {
            (a, b) = (self.possible(&x), self.possible(&y));
        }
        a.is_extensible && (b.may_be_entity() || b.is_extensible)
            || b.is_extensible && a.may_be_entity()
    }

    /// Reports two values that can never be equal.
    pub(super) fn comparable(&mut self, range: TextRange, a: &Ty<'db>, b: &Ty<'db>) -> bool {
        let Some((code, note)) = self.misfit(a, b) else { return true };
        if code != codes::NOT_IN_SELECT {
            let message = format!("cannot compare {} with {}{note}", self.show(a), self.show(b));
            self.fault(code, range, message);
        }
        false
    }

    pub(super) fn may_be(&self, ty: &Ty<'db>, is_wanted: impl Fn(Simple) -> bool) -> bool {
        match ty.simple() {
            Some(simple) => is_wanted(simple),
            None => self.possible(ty).may_be(is_wanted),
        }
    }

    fn expect_simple(&mut self, expr: Option<Expr<'db>>, wanted: Simple, what: &str) -> Ty<'db> {
        let Some(expr) = expr else { return Ty::Unknown };
        let found = self.infer(expr);
        if self.may_be(&found, |simple| simple.overlaps(wanted)) {
            return found;
        }
        let message = format!("{what} must be `{wanted}`, not {}", self.show(&found));
        self.fault(codes::TYPE_MISMATCH, expr.range(), message);
        Ty::Unknown
    }

    /// Whether it is known to be logical.
    pub(super) fn expect_logical(&mut self, expr: Option<Expr<'db>>, what: &str) -> bool {
        self.expect_simple(expr, Simple::Logical, what) != Ty::Unknown
    }

    pub(super) fn expect_number(&mut self, expr: Option<Expr<'db>>, what: &str) -> Ty<'db> {
        self.expect_simple(expr, Simple::Number, what)
    }

    /// A REAL may hold a whole number, so only a literal with a fraction is surely wrong.
    pub(super) fn expect_integer(&mut self, expr: Option<Expr<'db>>, what: &str) {
        self.expect_simple(expr, Simple::Integer, what);
        expr.into_iter().for_each(|expr| self.no_fraction(expr, what));
    }

    fn no_fraction(&mut self, expr: Expr<'db>, what: &str) {
        let real = literal_token(expr).filter(|token| token.kind() == Kind::RealLiteral);
        if real.and_then(|it| it.text().parse::<f64>().ok()).is_some_and(|it| it.fract() != 0.0) {
            let message = format!("{what} must be `INTEGER`, not `REAL`");
            self.fault(codes::TYPE_MISMATCH, expr.range(), message);
        }
    }
}
