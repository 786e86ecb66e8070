//! Values as sums of quantities. Strings and enumeration items get numbers that stand for them.

use std::f64::consts::{E, PI};

use express_hir::body::BinaryOperator::{self, *};
use express_hir::body::{Callee, Content, Expr, ExprId, Literal, UnaryOperator, body_of};
use express_hir::infer::inference_of;
use express_hir::{AggregateKind, BuiltIn, Item, Simple, Ty};
use smallvec::SmallVec;

use super::circuit::{Gate, Signal, UNIT, fixed_point};
use super::grounds::Ground;
use super::quantities::{Makeup, Quantity};
use super::{Frame, Reasoner};

/// How many constants may lie between an expression and a literal.
const MAX_DEPTH: u8 = 4;

/// The room between the numbers of two strings or enumerations.
const SPACING: f64 = 1e7;

#[derive(Clone)]
pub(super) struct Amount {
    /// In the order of the quantities, each with a factor that is not zero.
    pub(super) terms: SmallVec<[(Quantity, f64); 2]>,
    pub(super) offset: f64,
    /// Whether each of the quantities is an integer.
    is_whole: bool,
    pub(super) exists: Signal,
}

impl Amount {
    pub(super) fn constant(offset: f64) -> Amount {
        Amount { terms: SmallVec::new(), offset, is_whole: true, exists: Signal::ON }
    }

    pub(super) fn of(quantity: Quantity, is_whole: bool, exists: Signal) -> Amount {
        Amount { terms: smallvec::smallvec![(quantity, 1.0)], offset: 0.0, is_whole, exists }
    }

    fn value(&self) -> Option<f64> {
        self.terms.is_empty().then_some(self.offset)
    }

    fn times(mut self, factor: f64) -> Amount {
        self.terms.iter_mut().for_each(|term| term.1 *= factor);
        self.terms.retain(|term| term.1 != 0.0);
        self.offset *= factor;
        self
    }
}

impl<'a, 'db> Reasoner<'a, 'db> {
    pub(super) fn amount(&mut self, frame: Frame<'a, 'db>, expr: ExprId) -> Amount {
        self.computed(frame, expr).unwrap_or_else(|| {
            let quantity = self.quantity(frame, expr);
            let exists = self.is_determinate(frame, expr, quantity);
            let ty = frame.inference.ty(expr);
            self.typed_amount(quantity, ty, exists)
        })
    }

    pub(super) fn typed_amount(
        &mut self,
        quantity: Quantity,
        ty: &Ty<'db>,
        exists: Signal,
    ) -> Amount {
        let ty = ty.resolved(self.db);
        let mut is_whole = ty.simple() == Some(Simple::Integer);
        if let Ty::Defined(enumeration) = *ty
            && let Some(count) = self.item_count(enumeration)
        {
            is_whole = true;
            if !self.quantities[quantity].is_tested {
                let first = self.code(Makeup::Item(enumeration));
                let range = (Some(first), Some(first + count as f64 - 1.0));
                self.assume_range(Some(Ground::Members(enumeration)), quantity, range);
            }
        }
        self.test(quantity);
        Amount::of(quantity, is_whole, exists)
    }

    /// Of an enumeration that has no extensions, and so has an order.
    pub(super) fn item_count(&self, enumeration: Item<'db>) -> Option<usize> {
        let it = enumeration.enumeration(self.db)?;
        (it.is_complete && !it.is_extensible && it.base.is_none()).then_some(it.members.len())
    }

    fn code(&mut self, makeup: Makeup<'a, 'db>) -> f64 {
        self.quantities.of(makeup).index() as f64 * SPACING
    }

    /// The body that holds the value of a constant of a simple type or an enumeration.
    pub(super) fn definition(
        &self,
        frame: Frame<'a, 'db>,
        expr: ExprId,
    ) -> Option<(Frame<'a, 'db>, ExprId)> {
        let (db, Expr::Constant(constant)) = (self.db, &frame.body[expr]) else { return None };
        let ty = constant.constant_type(db)?.resolved(db);
        if frame.depth >= MAX_DEPTH || ty.simple().is_none() && ty.enumeration(db).is_none() {
            return None;
        }
        let mut frame = Frame { depth: frame.depth + 1, ..self.home };
        if constant.top(db) != self.top {
            constant.parent(db).is_none().then_some(())?;
            (frame.body, frame.inference) = (body_of(db, *constant), inference_of(db, *constant));
        }
        match frame.body.declaration(*constant)?.content {
            // A few constants that name each other many times would make a huge expression.
            Content::Constant { value, .. } if frame.body.within(value).nth(8).is_none() => {
                Some((frame, value))
            }
            _ => None,
        }
    }

    /// `None` for an expression that is a quantity by itself.
    fn computed(&mut self, frame: Frame<'a, 'db>, expr: ExprId) -> Option<Amount> {
        let (db, body) = (self.db, frame.body);
        let is_number =
            |expr| frame.inference.ty(expr).resolved(db).simple().is_some_and(Simple::is_number);
        Some(match body[expr] {
            Expr::Literal(Literal::Integer(value)) => Amount::constant(value as f64),
            Expr::Literal(Literal::Real(value)) => Amount::constant(value),
            Expr::Literal(Literal::String(text)) => {
                Amount::constant(self.code(Makeup::Text(&body[text])))
            }
            Expr::Literal(Literal::Indeterminate) => {
                Amount { exists: Signal::OFF, ..Amount::constant(0.0) }
            }
            Expr::BuiltInConstant(it) => Amount::constant(if it == BuiltIn::Pi { PI } else { E }),
            Expr::EnumerationItem { owner, name, .. } => {
                Amount::constant(match self.item_count(owner) {
                    None => self.code(Makeup::EnumerationItem(name)),
                    Some(_) => {
                        let position =
                            owner.enumeration(db)?.members.iter().position(|it| it.name == name)?;
                        self.code(Makeup::Item(owner)) + position as f64
                    }
                })
            }
            Expr::Constant(_) => {
                let (frame, value) = self.definition(frame, expr)?;
                self.amount(frame, value)
            }
            Expr::Unary(UnaryOperator::Minus, operand) => self.amount(frame, operand).times(-1.0),
            Expr::Unary(UnaryOperator::Plus, operand) => self.amount(frame, operand),
            Expr::Binary(left, operator, right) if is_number(expr) => {
                self.arithmetic(frame, expr, left, operator, right)
            }
            Expr::Call { callee: Callee::BuiltIn(built_in), arguments, .. } => {
                let &[argument] = &body[arguments] else { return None };
                self.built_in(frame, expr, built_in, argument)?
            }
            _ => return None,
        })
    }

    fn arithmetic(
        &mut self,
        frame: Frame<'a, 'db>,
        expr: ExprId,
        left: ExprId,
        operator: BinaryOperator,
        right: ExprId,
    ) -> Amount {
        let (a, b) = (self.amount(frame, left), self.amount(frame, right));
        let exists = self.circuit.and(a.exists, b.exists);
        let is_natural = |value: f64| value >= 0.0 && value.fract() == 0.0;
        let range = match (a.value(), operator, b.value()) {
            (_, Add, _) => return Amount { exists, ..sum(a, &b, 1.0) },
            (_, Subtract, _) => return Amount { exists, ..sum(a, &b, -1.0) },
            (Some(factor), Multiply, _) => return Amount { exists, ..b.times(factor) },
            (_, Multiply, Some(factor)) => return Amount { exists, ..a.times(factor) },
            (_, Divide, Some(by)) if by != 0.0 => return Amount { exists, ..a.times(1.0 / by) },
            (Some(a), Power, Some(b)) if is_natural(b) => {
                return Amount { exists, ..Amount::constant(a.powf(b)) };
            }
            (_, Power, Some(power)) if power % 2.0 == 0.0 => (Some(0.0), None),
            (_, Multiply, _) if (&a.terms, a.offset) == (&b.terms, b.offset) => (Some(0.0), None),
            (_, Mod, Some(by)) if is_natural(by) && by > 0.0 => (Some(0.0), Some(by - 1.0)),
            _ => (None, None),
        };
        self.ranged(frame, expr, range)
    }

    fn built_in(
        &mut self,
        frame: Frame<'a, 'db>,
        expr: ExprId,
        built_in: BuiltIn,
        argument: ExprId,
    ) -> Option<Amount> {
        let counts_from_one = || match frame.inference.ty(argument).resolved(self.db) {
            Ty::Aggregate(it) => !matches!(it.kind, AggregateKind::Array | AggregateKind::Any(_)),
            _ => false,
        };
        let measure = match built_in {
            BuiltIn::Sizeof => Makeup::Size,
            BuiltIn::Hiindex if counts_from_one() => Makeup::Size,
            BuiltIn::Length | BuiltIn::Blength => Makeup::Length,
            BuiltIn::Abs | BuiltIn::Sqrt | BuiltIn::Exp => {
                return Some(self.ranged(frame, expr, (Some(0.0), None)));
            }
            BuiltIn::Sin | BuiltIn::Cos => {
                return Some(self.ranged(frame, expr, (Some(-1.0), Some(1.0))));
            }
            _ => return None,
        };
        Some(self.measure(frame, argument, measure))
    }

    /// The size or the length of `expr`.
    pub(super) fn measure(
        &mut self,
        frame: Frame<'a, 'db>,
        expr: ExprId,
        measure: fn(Quantity) -> Makeup<'a, 'db>,
    ) -> Amount {
        let whole = self.quantity(frame, expr);
        let exists = self.is_determinate(frame, expr, whole);
        let quantity = self.quantities.of(measure(whole));
        if let Some(ground) = self.emptiness(frame, expr).cloned() {
            self.assume_range(Some(ground), quantity, (None, Some(0.0)));
        }
        self.test(quantity);
        Amount::of(quantity, true, exists)
    }

    /// The result of an operation that is not followed, but whose range is known.
    fn ranged(
        &mut self,
        frame: Frame<'a, 'db>,
        expr: ExprId,
        range: (Option<f64>, Option<f64>),
    ) -> Amount {
        let quantity = self.quantity(frame, expr);
        self.assume_range(None, quantity, range);
        let exists = self.exists(quantity);
        self.typed_amount(quantity, frame.inference.ty(expr), exists)
    }

    /// That `a <= b`, if both exist.
    pub(super) fn at_most(&mut self, a: &Amount, b: &Amount) -> Signal {
        let Amount { terms, offset, is_whole, .. } = sum(a.clone(), b, -1.0);
        let is_count = |term: &(Quantity, f64)| {
            matches!(self.quantities[term.0].makeup, Makeup::Size(_) | Makeup::Length(_))
        };
        if offset > 1e-9 && terms.iter().all(|it| it.1 > 0.0 && is_count(it)) {
            return Signal::OFF;
        } else if offset <= 0.0 && terms.iter().all(|it| it.1 < 0.0 && is_count(it)) {
            return Signal::ON;
        }
        let (left, right, factor, is_whole) = match terms[..] {
            [] => {
                return fixed_point(offset)
                    .map_or_else(|| self.circuit.add(Gate::Free), |it| Signal::constant(it <= 0));
            }
            [(only, factor)] => (only, Quantity::ZERO, factor, is_whole),
            [(a, factor), (b, other)] if factor == -other => (a, b, factor, is_whole),
            [(_, factor), ..] => {
                let is_whole = is_whole && terms.iter().all(|it| (it.1 / factor).fract() == 0.0);
                (self.total(&terms, factor), Quantity::ZERO, factor, is_whole)
            }
        };
        let (left, right) = if factor > 0.0 { (left, right) } else { (right, left) };
        self.limit(left, right, -offset / factor.abs(), is_whole)
    }

    /// That `left - right <= limit`.
    pub(super) fn limit(
        &mut self,
        left: Quantity,
        right: Quantity,
        limit: f64,
        is_whole: bool,
    ) -> Signal {
        let Some(mut limit) = fixed_point(limit) else { return self.circuit.add(Gate::Free) };
        if is_whole && limit != 0 {
            let fraction = limit.rem_euclid(UNIT);
            limit -= fraction;
            self.is_entangled |= fraction != 0;
        }
        self.circuit.add(Gate::AtMost { left, right, limit, is_whole })
    }

    /// One quantity for a sum that is no plain difference.
    fn total(&mut self, terms: &[(Quantity, f64)], divisor: f64) -> Quantity {
        terms.iter().fold(Quantity::ZERO, |total, &(quantity, factor)| {
            let factor = self.quantities.of(Makeup::Number((factor / divisor).to_bits()));
            let product = self.quantities.of(Makeup::Operation(factor, Multiply, quantity));
            self.quantities.of(Makeup::Operation(total, Add, product))
        })
    }

    pub(super) fn equal(&mut self, a: &Amount, b: &Amount) -> Signal {
        let (below, above) = (self.at_most(a, b), self.at_most(b, a));
        self.circuit.and(below, above)
    }
}

/// `a + factor * b`, with the existence of `a`.
fn sum(mut a: Amount, b: &Amount, factor: f64) -> Amount {
    for &(quantity, times) in &b.terms {
        match a.terms.binary_search_by_key(&quantity, |it| it.0) {
            Ok(index) => a.terms[index].1 += factor * times,
            Err(index) => a.terms.insert(index, (quantity, factor * times)),
        }
    }
    a.terms.retain(|term| term.1 != 0.0);
    a.offset += factor * b.offset;
    a.is_whole &= b.is_whole;
    a
}
