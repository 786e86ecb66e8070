//! The values of constants, as far as bounds and the strings for TYPEOF and USEDIN need them.
//!
//! A bound is part of a signature, and a body is lowered with the help of signatures. So constants
//! are folded from their syntax, before any body.

use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};

use crate::body::BinaryOperator;
use crate::{Db, Item, ItemKind, Name};

/// Bounds the work on constants that are defined by each other.
const MAX_STEPS: usize = 500;

/// An expression in postfix order, with its names resolved.
#[derive(Debug, PartialEq, salsa::SalsaValue)]
enum Step<'db> {
    Value(Folded),
    Constant(Item<'db>),
    Negate,
    Operator(BinaryOperator),
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub(crate) enum Folded {
    Integer(i64),
    Text(String),
}

#[salsa::tracked]
fn definition<'db>(db: &'db dyn Db, constant: Item<'db>) -> Option<Vec<Step<'db>>> {
    let mut steps = Vec::new();
    lower(db, constant, ast::Constant::cast(constant.node(db))?.value()?, &mut steps)?;
    Some(steps)
}

#[salsa::tracked(returns(as_ref))]
pub(crate) fn folded_constant<'db>(db: &'db dyn Db, constant: Item<'db>) -> Option<Folded> {
    evaluate(db, definition(db, constant).as_ref()?, &mut { MAX_STEPS })
}

fn lower<'db>(
    db: &'db dyn Db,
    scope: Item<'db>,
    expr: ast::Expr<'_>,
    steps: &mut Vec<Step<'db>>,
) -> Option<()> {
    let step = match expr.without_parentheses() {
        ast::Expr::Literal(literal) => Step::Value(match literal.token()? {
            token if token.kind() == Kind::IntegerLiteral => {
                Folded::Integer(token.text().parse().ok()?)
            }
            token => Folded::Text(
                token.text().strip_prefix('\'')?.strip_suffix('\'')?.replace("''", "'"),
            ),
        }),
        ast::Expr::Name(name) => Step::Constant(constant_named(db, scope, Name::of(name.name()?))?),
        ast::Expr::Unary(unary) => {
            lower(db, scope, unary.operand()?, steps)?;
            match unary.operator()?.kind() {
                Kind::Minus => Step::Negate,
                _ => return Some(()),
            }
        }
        ast::Expr::Binary(binary) => {
            let (left, operator, right) = binary.parts();
            lower(db, scope, left?, steps)?;
            lower(db, scope, right?, steps)?;
            Step::Operator(BinaryOperator::of(operator?.kind())?)
        }
        _ => return None,
    };
    steps.push(step);
    Some(())
}

/// The constant that `name` means, unless a variable or an attribute may hide it.
fn constant_named<'db>(db: &'db dyn Db, scope: Item<'db>, name: Name) -> Option<Item<'db>> {
    let constant = scope.lookup(db, name).item().filter(|i| i.kind(db) == ItemKind::Constant)?;
    let declares = |item: Item<'db>| item.node(db).declares(&|token| Name::of(token) == name);
    let mut inner = scope.and_parents(db).take_while(|&item| Some(item) != constant.parent(db));
    (!inner.any(|item| item != constant && declares(item))).then_some(constant)
}

fn evaluate<'db>(db: &'db dyn Db, steps: &[Step<'db>], fuel: &mut usize) -> Option<Folded> {
    let mut stack = Vec::new();
    for step in steps {
        *fuel = fuel.checked_sub(1)?;
        let value = match step {
            Step::Value(value) => value.clone(),
            Step::Constant(item) => evaluate(db, definition(db, *item).as_ref()?, fuel)?,
            Step::Negate => apply(Folded::Integer(0), BinaryOperator::Subtract, stack.pop()?)?,
            Step::Operator(operator) => {
                let right = stack.pop()?;
                apply(stack.pop()?, *operator, right)?
            }
        };
        stack.push(value);
    }
    stack.pop()
}

fn apply(left: Folded, operator: BinaryOperator, right: Folded) -> Option<Folded> {
    match (left, operator, right) {
        (Folded::Text(a), BinaryOperator::Add, Folded::Text(b)) => Some(Folded::Text(a + &b)),
        (Folded::Integer(a), _, Folded::Integer(b)) => {
            integer_operation(a, operator, b).map(Folded::Integer)
        }
        _ => None,
    }
}

pub(crate) fn integer_operation(a: i64, operator: BinaryOperator, b: i64) -> Option<i64> {
    match operator {
        BinaryOperator::Add => a.checked_add(b),
        BinaryOperator::Subtract => a.checked_sub(b),
        BinaryOperator::Multiply => a.checked_mul(b),
        BinaryOperator::Div if a >= 0 && b > 0 => Some(a / b),
        BinaryOperator::Mod if a >= 0 && b > 0 => Some(a % b),
        BinaryOperator::Power => a.checked_pow(u32::try_from(b).ok()?),
        _ => None,
    }
}

pub(super) fn integer_value<'db>(
    db: &'db dyn Db,
    scope: Item<'db>,
    expr: ast::Expr<'_>,
) -> Option<i64> {
    let mut steps = Vec::new();
    lower(db, scope, expr, &mut steps)?;
    if let Folded::Integer(value) = evaluate(db, &steps, &mut { MAX_STEPS })? {
        Some(value)
    } else {
        None
    }
}
