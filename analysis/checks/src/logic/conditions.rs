//! Logical expressions as signals, in the three-valued logic of clause 12.

use express_hir::body::BinaryOperator::{self, *};
use express_hir::body::{Element, Expr, ExprId, Literal, UnaryOperator};
use express_hir::{BuiltIn, Simple, Ty};
use smallvec::SmallVec;

use super::amounts::Amount;
use super::circuit::{Gate, Signal};
use super::grounds::Ground;
use super::quantities::{Makeup, Quantity};
use super::triage::splits_counts;
use super::{Frame, Reasoner};

/// When a condition is TRUE and when it is FALSE. Otherwise it is UNKNOWN or `?`.
#[derive(Clone, Copy)]
pub(super) struct Outcomes {
    pub(super) yes: Signal,
    pub(super) no: Signal,
    exists: Signal,
}

impl Outcomes {
    fn new(yes: Signal, no: Signal) -> Outcomes {
        Outcomes { yes, no, exists: Signal::ON }
    }

    fn negated(self) -> Outcomes {
        Outcomes::new(self.no, self.yes)
    }
}

impl<'a, 'db> Reasoner<'a, 'db> {
    pub(super) fn outcomes(&mut self, frame: Frame<'a, 'db>, expr: ExprId) -> Outcomes {
        self.understood(frame, expr).unwrap_or_else(|| {
            let quantity = self.quantity(frame, expr);
            let exists = self.is_determinate(frame, expr, quantity);
            self.logical(quantity, frame.inference.ty(expr), exists)
        })
    }

    pub(super) fn logical(&mut self, quantity: Quantity, ty: &Ty<'db>, exists: Signal) -> Outcomes {
        self.test(quantity);
        let [is_true, is_known] = *self.quantities[quantity].truth.get_or_insert_with(|| {
            let is_boolean = *ty.resolved(self.db) == Ty::BOOLEAN;
            [
                self.circuit.add(Gate::Free),
                if is_boolean { Signal::ON } else { self.circuit.add(Gate::Free) },
            ]
        });
        let is_decided = self.circuit.and(exists, is_known);
        Outcomes { exists, ..self.decided(is_decided, is_true) }
    }

    /// UNKNOWN unless `is_decided`.
    fn decided(&mut self, is_decided: Signal, holds: Signal) -> Outcomes {
        Outcomes::new(self.circuit.and(is_decided, holds), self.circuit.and(is_decided, !holds))
    }

    fn both(&mut self, a: Outcomes, b: Outcomes) -> Outcomes {
        Outcomes::new(self.circuit.and(a.yes, b.yes), self.circuit.or(a.no, b.no))
    }

    fn understood(&mut self, frame: Frame<'a, 'db>, expr: ExprId) -> Option<Outcomes> {
        Some(match frame.body[expr] {
            Expr::Literal(Literal::Logical(value)) => Outcomes::new(
                Signal::constant(value == Some(true)),
                Signal::constant(value == Some(false)),
            ),
            Expr::Constant(_) => {
                let (frame, value) = self.definition(frame, expr)?;
                self.outcomes(frame, value)
            }
            Expr::Unary(UnaryOperator::Not, operand) => self.outcomes(frame, operand).negated(),
            Expr::Binary(left, operator @ (And | Or | Xor), right) => {
                self.connective(frame, left, operator, right)
            }
            Expr::Binary(left, In, right) => self.membership(frame, left, right)?,
            Expr::Binary(_, Like, _) => return None,
            Expr::Binary(..) if self.is_open_count(frame, expr) => {
                let holds = self.circuit.add(Gate::Free);
                Outcomes::new(holds, !holds)
            }
            Expr::Binary(left, operator, right) => self.comparison(frame, left, operator, right)?,
            Expr::Interval { low, item, high, includes_low, includes_high } => {
                self.has_order(frame, item).then_some(())?;
                let [low, item, high] = [low, item, high].map(|it| self.amount(frame, it));
                self.is_entangled = true;
                let above = if includes_low {
                    self.at_most(&low, &item)
                } else {
                    !self.at_most(&item, &low)
                };
                let below = if includes_high {
                    self.at_most(&item, &high)
                } else {
                    !self.at_most(&high, &item)
                };
                let exist = self.circuit.at_least(3, &[low.exists, item.exists, high.exists]);
                let holds = self.circuit.and(above, below);
                self.decided(exist, holds)
            }
            _ => {
                let &[argument] = frame.body.arguments_of(expr, BuiltIn::Exists)? else {
                    return None;
                };
                let quantity = self.quantity(frame, argument);
                self.test(quantity);
                self.is_entangled = true;
                let exists = self.is_determinate(frame, argument, quantity);
                Outcomes::new(exists, !exists)
            }
        })
    }

    fn connective(
        &mut self,
        frame: Frame<'a, 'db>,
        left: ExprId,
        operator: BinaryOperator,
        right: ExprId,
    ) -> Outcomes {
        let [a, b] = [left, right].map(|operand| {
            let known = self.premises.len();
            let outcomes = self.outcomes(frame, operand);
            let is_suspect = match frame.body[operand] {
                Expr::Literal(_) | Expr::Constant(_) => false,
                // The rest of a chain is settled only if the whole is.
                Expr::Binary(_, inner @ (And | Or | Xor), _) => inner != operator || inner == Xor,
                Expr::Unary(_, inner)
                    if matches!(frame.body[inner], Expr::Binary(_, And | Or | Xor, _)) =>
                {
                    true
                }
                Expr::Interval { .. } => true,
                _ => {
                    self.premises.len() > known
                        || outcomes.yes == Signal::OFF
                        || outcomes.no == Signal::OFF
                }
            };
            if is_suspect && frame.depth == 0 {
                self.parts.push((operand, outcomes));
            }
            outcomes
        });
        match operator {
            And => self.both(a, b),
            Or => self.both(a.negated(), b.negated()).negated(),
            _ => Outcomes::new(
                self.circuit.either_pair([a.yes, b.no], [a.no, b.yes]),
                self.circuit.either_pair([a.yes, b.yes], [a.no, b.no]),
            ),
        }
    }

    fn simple(&self, frame: Frame<'a, 'db>, expr: ExprId) -> Option<Simple> {
        frame.inference.ty(expr).resolved(self.db).simple()
    }

    /// Whether the numbers that stand for its values are in the order of those values.
    fn has_order(&self, frame: Frame<'a, 'db>, expr: ExprId) -> bool {
        match frame.inference.ty(expr).resolved(self.db) {
            Ty::Defined(item) => self.item_count(*item).is_some(),
            ty => ty.simple().is_some_and(Simple::is_number),
        }
    }

    fn comparison(
        &mut self,
        frame: Frame<'a, 'db>,
        left: ExprId,
        operator: BinaryOperator,
        right: ExprId,
    ) -> Option<Outcomes> {
        let is_equality = matches!(operator, Equal | NotEqual | InstanceEqual | InstanceNotEqual);
        if !is_equality && !matches!(operator, Less | LessOrEqual | Greater | GreaterOrEqual) {
            return None;
        }
        if is_equality && frame.body.literal(left).is_some() && frame.body.literal(right).is_none()
        {
            return self.comparison(frame, right, operator, left);
        }
        let counted = self.type_count(frame, left, operator, right);
        if let Some(holds) =
            counted.or_else(|| self.type_count(frame, right, mirrored(operator), left))
        {
            return Some(Outcomes::new(holds, !holds));
        }
        let kinds = [left, right].map(|it| self.simple(frame, it));
        if is_equality && kinds.iter().all(|it| it.is_some_and(Simple::is_logical)) {
            let [a, b] = [left, right].map(|it| self.outcomes(frame, it));
            let same = self.same_truth(a, b);
            return Some(if matches!(operator, Equal | InstanceEqual) {
                same
            } else {
                same.negated()
            });
        }
        let is_empty = matches!(&frame.body[right], Expr::Aggregate(it) if it.is_empty());
        let is_text = |it: &Option<Simple>| matches!(it, Some(Simple::String | Simple::Binary));
        let has_order = self.has_order(frame, left) || self.has_order(frame, right);
        let [a, b] = match operator {
            _ if is_equality && is_empty => {
                [self.measure(frame, left, Makeup::Size), Amount::constant(0.0)]
            }
            InstanceEqual | InstanceNotEqual if kinds == [None; 2] && !has_order => {
                [left, right].map(|it| self.aspect(frame, it, Makeup::Identity))
            }
            _ if is_equality || has_order => [left, right].map(|it| self.amount(frame, it)),
            _ if kinds.iter().all(is_text) => {
                [left, right].map(|it| self.aspect(frame, it, Makeup::Rank))
            }
            _ => return None,
        };
        let holds = match operator {
            Equal | InstanceEqual => self.equal_to(&a, frame, right, &b),
            NotEqual | InstanceNotEqual => !self.equal_to(&a, frame, right, &b),
            LessOrEqual => self.at_most(&a, &b),
            Greater => !self.at_most(&a, &b),
            GreaterOrEqual => self.at_most(&b, &a),
            _ => !self.at_most(&b, &a),
        };
        let exist = self.circuit.and(a.exists, b.exists);
        Some(self.decided(exist, holds))
    }

    /// The commonest test of all: whether a QUERY, of which nothing is known, finds none or one.
    pub(super) fn is_open_count(&self, frame: Frame<'a, 'db>, expr: ExprId) -> bool {
        let (body, &Expr::Binary(left, ..)) = (frame.body, &frame.body[expr]) else { return false };
        matches!(splits_counts(body, expr), Some(0 | 1))
            && matches!(body.arguments_of(left, BuiltIn::Sizeof), Some(&[query])
                if matches!(body[query], Expr::Query { .. }) && self.emptiness(frame, query).is_none())
    }

    /// Why a QUERY of the declaration that is being checked finds nothing.
    pub(super) fn emptiness(&self, frame: Frame<'a, 'db>, query: ExprId) -> Option<&Ground<'db>> {
        self.empty_queries.get(&query).filter(|_| frame.depth == 0)
    }

    pub(super) fn same_truth(&mut self, a: Outcomes, b: Outcomes) -> Outcomes {
        let yes = self.circuit.either_pair([a.yes, b.yes], [!a.yes, !b.yes]);
        let no = self.circuit.either_pair([a.no, b.no], [!a.no, !b.no]);
        let (exist, same) = (self.circuit.and(a.exists, b.exists), self.circuit.and(yes, no));
        self.decided(exist, same)
    }

    /// That `a` equals `b`, which is the amount of `expr`.
    pub(super) fn equal_to(
        &mut self,
        a: &Amount,
        frame: Frame<'a, 'db>,
        expr: ExprId,
        b: &Amount,
    ) -> Signal {
        let is_constant_string =
            b.terms.is_empty() && self.simple(frame, expr) == Some(Simple::String);
        let (&[(string, _)], true) = (&a.terms[..], is_constant_string) else {
            return self.equal(a, b);
        };
        let signal = self.circuit.add(Gate::Spelt(string, b.offset.to_bits()));
        if let Some(Literal::String(text)) = frame.body.literal(expr) {
            self.spellings.push((string, signal, frame.body[text].chars().count()));
        }
        signal
    }

    fn aspect(
        &mut self,
        frame: Frame<'a, 'db>,
        expr: ExprId,
        aspect: fn(Quantity) -> Makeup<'a, 'db>,
    ) -> Amount {
        let whole = self.quantity(frame, expr);
        self.test(whole);
        let exists = self.is_determinate(frame, expr, whole);
        Amount::of(self.quantities.of(aspect(whole)), false, exists)
    }

    fn membership(
        &mut self,
        frame: Frame<'a, 'db>,
        left: ExprId,
        right: ExprId,
    ) -> Option<Outcomes> {
        if let Some(&[subject]) = frame.body.arguments_of(right, BuiltIn::Typeof) {
            let holds =
                self.type_tests(frame, subject, &[Element { value: left, repetition: None }])?[0];
            return Some(Outcomes::new(holds, !holds));
        }
        let Expr::Aggregate(elements) = &frame.body[right] else { return None };
        let is_plain = self.simple(frame, left).map_or_else(
            || frame.inference.ty(left).enumeration(self.db).is_some(),
            |simple| !simple.is_logical(),
        );
        if !is_plain || elements.iter().any(|it| it.repetition.is_some()) {
            return None;
        }
        let sought = self.amount(frame, left);
        let (mut found, mut missed) =
            (SmallVec::<[Signal; 8]>::new(), SmallVec::<[Signal; 8]>::new());
        for element in elements {
            let listed = self.amount(frame, element.value);
            let same = self.equal_to(&sought, frame, element.value, &listed);
            let Outcomes { yes, no, .. } = self.decided(listed.exists, same);
            found.push(yes);
            missed.push(no);
        }
        let found = self.circuit.at_least(1, &found);
        let missed = self.circuit.at_least(missed.len() as i64, &missed);
        Some(Outcomes::new(
            self.circuit.and(sought.exists, found),
            self.circuit.and(sought.exists, missed),
        ))
    }
}

/// The operator that says the same with its operands swapped.
fn mirrored(operator: BinaryOperator) -> BinaryOperator {
    match operator {
        Less => Greater,
        Greater => Less,
        LessOrEqual => GreaterOrEqual,
        GreaterOrEqual => LessOrEqual,
        symmetric => symmetric,
    }
}
