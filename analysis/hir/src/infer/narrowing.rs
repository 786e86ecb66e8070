//! What TYPEOF tests say about the values that they guard.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Inferrer;
use crate::body::BinaryOperator::{self, *};
use crate::body::{Body, Expr, ExprId, Literal, Subject, UnaryOperator, VariableId};
use crate::{BuiltIn, Item, Ty};

/// Bounds the work on long chains of AND and OR. Tests further away narrow nothing.
const MAX_DISTANCE: usize = 24;

/// The subject is of at least one of these types.
type Fact<'db> = (Subject, SmallVec<[Item<'db>; 2]>);

#[derive(Default)]
pub(super) struct Narrowing<'db> {
    /// Each test with what is so if it finds a name.
    tests: FxHashMap<ExprId, Fact<'db>>,
    /// Every type that a subject has been tested for so far, whatever the outcome.
    tested: FxHashMap<Subject, Vec<Item<'db>>>,
    /// What holds where inference is, innermost last.
    assumed: Vec<Fact<'db>>,
}

impl<'db> Narrowing<'db> {
    pub(super) fn add_test(&mut self, test: Option<ExprId>, subject: Subject, types: &[Item<'db>]) {
        self.tests.extend(test.map(|test| (test, (subject, types.into()))));
        self.tested.entry(subject).or_default().extend(types);
    }

    pub(super) fn assumed(&self, subject: Subject) -> impl Iterator<Item = &[Item<'db>]> {
        self.assumed.iter().rev().filter(move |fact| fact.0 == subject).map(|fact| &fact.1[..])
    }

    pub(super) fn tested(&self, subject: Subject) -> &[Item<'db>] {
        self.tested.get(&subject).map_or(&[], Vec::as_slice)
    }

    /// Takes `condition`, which has been inferred, to have the value `outcome` until `forget`.
    pub(super) fn assume(
        &mut self,
        body: &Body<'db>,
        condition: Option<ExprId>,
        outcome: bool,
    ) -> usize {
        let mut assumed = std::mem::take(&mut self.assumed);
        let mark = assumed.len();
        if let Some(condition) = condition.filter(|_| !self.tests.is_empty()) {
            self.add_facts(body, condition, outcome, 0, &mut assumed);
        }
        self.assumed = assumed;
        mark
    }

    pub(super) fn forget(&mut self, mark: usize) {
        self.assumed.truncate(mark);
    }

    /// Adds what follows if `condition` has the value `outcome`.
    fn add_facts(
        &self,
        body: &Body<'db>,
        condition: ExprId,
        outcome: bool,
        distance: usize,
        facts: &mut Vec<Fact<'db>>,
    ) {
        let add = |expr, outcome, facts: &mut _| {
            self.add_facts(body, expr, outcome, distance + 1, facts);
        };
        let test = match (&body[condition], outcome) {
            _ if distance >= MAX_DISTANCE => None,
            (&Expr::Unary(UnaryOperator::Not, operand), _) => return add(operand, !outcome, facts),
            (&Expr::Binary(left, And, right), true) | (&Expr::Binary(left, Or, right), false) => {
                add(left, outcome, facts);
                return add(right, outcome, facts);
            }
            (&Expr::Binary(left, And | Or, right), _) => {
                let start = facts.len();
                add(left, outcome, facts);
                let middle = facts.len();
                if middle > start {
                    add(right, outcome, facts);
                    keep_either(facts, start, middle);
                }
                return;
            }
            (Expr::Binary(_, In, _), true) => Some(condition),
            (&Expr::Binary(left, operator, right), _) => {
                counted_test(body, left, operator, right, outcome)
            }
            _ => None,
        };
        facts.extend(test.and_then(|test| self.tests.get(&test).cloned()));
    }
}

/// Of the facts from `start` and those from `middle`, only one group holds. Keeps what both say.
fn keep_either(facts: &mut Vec<Fact<'_>>, start: usize, middle: usize) {
    let mut kept = start;
    for index in start..middle {
        let (left, right) = facts.split_at_mut(middle);
        if let Some(other) = right.iter().find(|fact| fact.0 == left[index].0) {
            left[index].1.extend_from_slice(&other.1);
            left.swap(kept, index);
            kept += 1;
        }
    }
    facts.truncate(kept);
}

/// The `names * TYPEOF(x)` of `SIZEOF(names * TYPEOF(x)) = 1` and the like, if the outcome means
/// that it is not empty.
fn counted_test(
    body: &Body<'_>,
    left: ExprId,
    operator: BinaryOperator,
    right: ExprId,
    outcome: bool,
) -> Option<ExprId> {
    let counted = *body.arguments_of(left, BuiltIn::Sizeof)?.first()?;
    let Literal::Integer(count) = body.literal(right)? else { return None };
    let outcome_if_empty = match operator {
        Equal | GreaterOrEqual => count == 0,
        NotEqual | Less => count != 0,
        Greater => false,
        LessOrEqual => true,
        _ => return None,
    };
    (outcome != outcome_if_empty).then_some(counted)
}

impl<'db> Inferrer<'_, 'db> {
    /// The type of a `variable`, declared as `declared`, for which `condition` is true.
    pub(super) fn narrowed(
        &mut self,
        condition: ExprId,
        variable: VariableId,
        declared: &Ty<'db>,
    ) -> Option<Ty<'db>> {
        let db = self.db;
        let mark = self.narrowing.assume(self.body, Some(condition), true);
        let facts = self.narrowing.assumed.drain(mark..);
        let facts = facts.filter(|fact| fact.0 == self.subjects.of_variable(variable));
        let tested: SmallVec<[Item<'db>; 4]> = facts.flat_map(|fact| fact.1).collect();
        if tested.is_empty() {
            return None;
        }
        let possible = self.possible(declared);
        let is_narrower = |item: &Item<'db>| {
            possible.anything
                || possible.any_entity
                || item.lineage(db).iter().any(|&it| possible.entities.contains(it))
        };
        // Otherwise the value is a complex instance, and still has its declared type too.
        let kept = (!tested.iter().all(is_narrower)).then(|| declared.clone());
        Some(Ty::any_of(tested.iter().map(|&item| Ty::named(db, item)).chain(kept)))
    }
}
