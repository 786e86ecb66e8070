//! What TYPEOF tests say about the values that they guard.

use std::hash::{BuildHasher, Hash};

use express_syntax::TextRange;
use express_syntax::express::Kind;
use express_syntax::express::ast::{AstNode, Expr};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Walker;
use super::expression::literal_token;
use crate::{BuiltIn, Item, Name, Ty};

/// Bounds the work on long chains of AND and OR. Tests further away narrow nothing.
const MAX_DISTANCE: usize = 24;

/// Equal for two expressions that are written alike, group qualifiers aside.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Subject(u64);

impl Subject {
    pub(super) fn named(name: Name) -> Subject {
        Subject::hashed(name)
    }

    fn hashed(parts: impl Hash) -> Subject {
        Subject(FxBuildHasher.hash_one(parts))
    }

    pub(super) fn of(expr: Expr<'_>) -> Option<Subject> {
        let inner = |expr: Option<Expr<'_>>| Subject::of(expr?);
        Some(match expr.without_parentheses() {
            Expr::Name(name) => Subject::named(Name::of(name.name()?)),
            Expr::SelfRef(_) => Subject(0),
            Expr::Literal(literal) => Subject::hashed(literal.token()?.text()),
            Expr::Group(group) => inner(group.operand())?,
            Expr::Attribute(access) => match access.operand()? {
                Expr::SelfRef(_) => Subject::named(Name::of(access.name()?)),
                operand => Subject::hashed((Subject::of(operand)?, Name::of(access.name()?))),
            },
            Expr::Index(index) => Subject::hashed((inner(index.operand())?, inner(index.index())?)),
            _ => return None,
        })
    }
}

/// The subject is of at least one of these types.
type Fact<'db> = (Subject, SmallVec<[Item<'db>; 2]>);

#[derive(Default)]
pub(super) struct Narrowing<'db> {
    /// Each test by its range: what is so if it finds a name.
    tests: FxHashMap<TextRange, Fact<'db>>,
    /// Every type that a subject has been tested for so far, whatever the outcome.
    tested: FxHashMap<Subject, Vec<Item<'db>>>,
    /// What holds where the walk is, innermost last.
    assumed: Vec<Fact<'db>>,
}

impl<'db> Narrowing<'db> {
    pub(super) fn add_test(
        &mut self,
        range: Option<TextRange>,
        subject: Subject,
        types: &[Item<'db>],
    ) {
        self.tests.extend(range.map(|range| (range, (subject, types.into()))));
        self.tested.entry(subject).or_default().extend(types);
    }

    pub(super) fn assumed(&self, subject: Subject) -> impl Iterator<Item = &[Item<'db>]> {
        self.assumed.iter().rev().filter(move |fact| fact.0 == subject).map(|fact| &fact.1[..])
    }

    pub(super) fn tested(&self, subject: Subject) -> &[Item<'db>] {
        self.tested.get(&subject).map_or(&[], Vec::as_slice)
    }

    /// What follows if `condition` has the value `outcome`.
    fn facts(&self, condition: Option<Expr<'_>>, outcome: bool, distance: usize) -> Vec<Fact<'db>> {
        let Some(condition) = condition.filter(|_| distance < MAX_DISTANCE) else {
            return Vec::new();
        };
        let facts = |expr, outcome| self.facts(expr, outcome, distance + 1);
        let binary = match condition.without_parentheses() {
            Expr::Unary(unary) => return facts(unary.operand(), !outcome),
            Expr::Binary(binary) => binary,
            _ => return Vec::new(),
        };
        let (left, Some(operator), right) = binary.parts() else { return Vec::new() };
        let test = match (operator.kind(), outcome) {
            (Kind::AndKw, true) | (Kind::OrKw, false) => {
                return [facts(left, outcome), facts(right, outcome)].concat();
            }
            (Kind::AndKw | Kind::OrKw, _) => {
                return either(facts(left, outcome), &facts(right, outcome));
            }
            (Kind::InKw, true) => Some(binary.range()),
            (operator, _) => counted_test(left, operator, right, outcome),
        };
        Vec::from_iter(test.and_then(|range| self.tests.get(&range).cloned()))
    }
}

fn either<'db>(left: Vec<Fact<'db>>, right: &[Fact<'db>]) -> Vec<Fact<'db>> {
    let widen = |(subject, mut types): Fact<'db>| {
        types.extend_from_slice(&right.iter().find(|fact| fact.0 == subject)?.1);
        Some((subject, types))
    };
    left.into_iter().filter_map(widen).collect()
}

/// The `names * TYPEOF(x)` of `SIZEOF(names * TYPEOF(x)) = 1` and the like, if the outcome means
/// that it is not empty.
fn counted_test(
    left: Option<Expr<'_>>,
    operator: Kind,
    right: Option<Expr<'_>>,
    outcome: bool,
) -> Option<TextRange> {
    let Expr::Call(call) = left?.without_parentheses() else { return None };
    BuiltIn::named(call.callee()?.text()).filter(|&it| it == BuiltIn::Sizeof)?;
    let count: u32 = literal_token(right?)?.text().parse().ok()?;
    let outcome_if_empty = match operator {
        Kind::Eq | Kind::GreaterEq => count == 0,
        Kind::NotEq | Kind::Less => count != 0,
        Kind::Greater => false,
        Kind::LessEq => true,
        _ => return None,
    };
    (outcome != outcome_if_empty).then_some(call.arguments().next()?.without_parentheses().range())
}

impl<'db> Walker<'db> {
    /// Takes `condition`, which has been walked, to have the value `outcome` until `forget`.
    pub(super) fn assume(&mut self, condition: Option<Expr<'_>>, outcome: bool) -> usize {
        let mark = self.narrowing.assumed.len();
        if !self.narrowing.tests.is_empty() {
            let facts = self.narrowing.facts(condition, outcome, 0);
            self.narrowing.assumed.extend(facts);
        }
        mark
    }

    pub(super) fn forget(&mut self, mark: usize) {
        self.narrowing.assumed.truncate(mark);
    }

    /// The type of a `subject`, declared as `declared`, for which `condition` is true.
    pub(super) fn narrowed(
        &self,
        condition: Expr<'_>,
        subject: Subject,
        declared: &Ty<'db>,
    ) -> Option<Ty<'db>> {
        let db = self.db;
        let facts = self.narrowing.facts(Some(condition), true, 0);
        let facts = facts.into_iter().filter(|fact| fact.0 == subject);
        let tested: Vec<_> = facts.flat_map(|fact| fact.1).collect();
        if tested.is_empty() {
            return None;
        }
        let possible = self.possible(declared);
        let is_narrower = |item: &Item<'db>| {
            possible.anything
                || possible.any_entity
                || item.lineage(db).iter().any(|it| possible.entities.contains(it))
        };
        // Otherwise the value is a complex instance, and still has its declared type too.
        let kept = (!tested.iter().all(is_narrower)).then(|| declared.clone());
        Some(Ty::any_of(tested.iter().map(|&item| Ty::named(db, item)).chain(kept)))
    }
}
