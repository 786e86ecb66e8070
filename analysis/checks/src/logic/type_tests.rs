//! Tests of TYPEOF as signals.

use express_hir::body::BinaryOperator::{self, *};
use express_hir::body::{Element, Expr, ExprId};
use express_hir::infer::Named;
use express_hir::{BuiltIn, Ty};
use smallvec::SmallVec;

use super::circuit::Signal;
use super::{Frame, Reasoner};

impl<'a, 'db> Reasoner<'a, 'db> {
    /// For each distinct name, that TYPEOF of `subject` has it. TYPEOF of `?` is empty.
    pub(super) fn type_tests(
        &mut self,
        frame: Frame<'a, 'db>,
        subject: ExprId,
        names: &[Element],
    ) -> Option<SmallVec<[Signal; 8]>> {
        let quantity = self.argument(frame, subject);
        let exists = self.is_determinate(frame, subject, quantity);
        let mut tests: SmallVec<[Signal; 8]> = SmallVec::new();
        for name in names {
            let reading = frame.inference.string(name.value).filter(|it| it.fault.is_none())?;
            let Named::Type(Ty::Entity(ty) | Ty::Defined(ty)) = reading.named else { return None };
            let test = self.belongs(quantity, ty);
            if !tests.contains(&test) {
                tests.push(test);
            }
        }
        self.test(quantity);
        tests.iter_mut().for_each(|test| *test = self.circuit.and(exists, *test));
        Some(tests)
    }

    /// `SIZEOF([names] * TYPEOF(x))` against a number.
    pub(super) fn type_count(
        &mut self,
        frame: Frame<'a, 'db>,
        size: ExprId,
        operator: BinaryOperator,
        number: ExprId,
    ) -> Option<Signal> {
        let body = frame.body;
        let &[common] = body.arguments_of(size, BuiltIn::Sizeof)? else { return None };
        let Expr::Binary(left, Multiply, right) = body[common] else { return None };
        let (names, types) = match (&body[left], &body[right]) {
            (Expr::Aggregate(names), _) => (names, right),
            (_, Expr::Aggregate(names)) => (names, left),
            _ => return None,
        };
        let &[subject] = body.arguments_of(types, BuiltIn::Typeof)? else { return None };
        let count = i64::from(i32::try_from(body.integer_value(self.db, number)?).ok()?);
        let tests = self.type_tests(frame, subject, names)?;
        self.is_entangled |= count > 1 || matches!(operator, LessOrEqual | Greater) && count == 1;
        let [reaches, exceeds] = [count, count + 1].map(|it| self.circuit.at_least(it, &tests));
        Some(match operator {
            GreaterOrEqual => reaches,
            Less => !reaches,
            Greater => exceeds,
            LessOrEqual => !exceeds,
            Equal | InstanceEqual => self.circuit.and(reaches, !exceeds),
            _ => !self.circuit.and(reaches, !exceeds),
        })
    }
}
