//! Constant folding, for bounds and for the strings given to TYPEOF and USEDIN.

use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Token};
use express_syntax::{TextRange, TextSize};

use crate::{Db, Item, ItemKind, Name};

/// Bounds the work on constants that are defined by each other.
const MAX_STEPS: usize = 500;

/// An expression in postfix order, with its names resolved.
#[derive(Debug, PartialEq, salsa::SalsaValue)]
enum Step<'db> {
    Integer(i64),
    Text(String),
    Constant(Item<'db>),
    Negate,
    Operator(Kind),
}

enum Value {
    Integer(i64),
    Text(String),
}

#[salsa::tracked]
fn definition<'db>(db: &'db dyn Db, constant: Item<'db>) -> Option<Vec<Step<'db>>> {
    let mut steps = Vec::new();
    lower(db, constant, ast::Constant::cast(constant.node(db))?.value()?, &mut steps)?;
    Some(steps)
}

fn lower<'db>(
    db: &'db dyn Db,
    scope: Item<'db>,
    expr: ast::Expr<'_>,
    steps: &mut Vec<Step<'db>>,
) -> Option<()> {
    let step = match expr.without_parentheses() {
        ast::Expr::Literal(literal) => match literal.token()? {
            token if token.kind() == Kind::IntegerLiteral => {
                Step::Integer(token.text().parse().ok()?)
            }
            token => Step::Text(string_content(token)?.0.to_owned()),
        },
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
            Step::Operator(operator?.kind())
        }
        _ => return None,
    };
    steps.push(step);
    Some(())
}

/// The constant that `name` means, unless a variable or an attribute may hide it.
fn constant_named<'db>(db: &'db dyn Db, scope: Item<'db>, name: Name) -> Option<Item<'db>> {
    let constant = scope.lookup(db, name).item().filter(|i| i.kind(db) == ItemKind::Constant)?;
    let declares = |item: Item<'db>| {
        let mut names = item.node(db).tokens().filter(|token| token.kind() == Kind::Name);
        names.any(|token| Name::of(token) == name)
    };
    let mut inner = scope.and_parents(db).take_while(|&item| Some(item) != constant.parent(db));
    (!inner.any(|item| item != constant && declares(item))).then_some(constant)
}

fn evaluate<'db>(db: &'db dyn Db, steps: &[Step<'db>], fuel: &mut usize) -> Option<Value> {
    let mut stack = Vec::new();
    for step in steps {
        *fuel = fuel.checked_sub(1)?;
        let value = match step {
            Step::Integer(value) => Value::Integer(*value),
            Step::Text(text) => Value::Text(text.clone()),
            Step::Constant(item) => evaluate(db, definition(db, *item).as_ref()?, fuel)?,
            Step::Negate => apply(Kind::Minus, Value::Integer(0), stack.pop()?)?,
            Step::Operator(operator) => {
                let right = stack.pop()?;
                apply(*operator, stack.pop()?, right)?
            }
        };
        stack.push(value);
    }
    stack.pop()
}

fn apply(operator: Kind, left: Value, right: Value) -> Option<Value> {
    match (left, right) {
        (Value::Text(a), Value::Text(b)) if operator == Kind::Plus => Some(Value::Text(a + &b)),
        (Value::Integer(a), Value::Integer(b)) => Some(Value::Integer(match operator {
            Kind::Plus => a.checked_add(b)?,
            Kind::Minus => a.checked_sub(b)?,
            Kind::Star => a.checked_mul(b)?,
            Kind::DivKw if a >= 0 && b > 0 => a / b,
            Kind::ModKw if a >= 0 && b > 0 => a % b,
            Kind::Power => a.checked_pow(u32::try_from(b).ok()?)?,
            _ => return None,
        })),
        _ => None,
    }
}

fn value_of<'db>(db: &'db dyn Db, scope: Item<'db>, expr: ast::Expr<'_>) -> Option<Value> {
    let mut steps = Vec::new();
    lower(db, scope, expr, &mut steps)?;
    evaluate(db, &steps, &mut { MAX_STEPS })
}

pub fn integer_value<'db>(db: &'db dyn Db, scope: Item<'db>, expr: ast::Expr<'_>) -> Option<i64> {
    if let Value::Integer(value) = value_of(db, scope, expr)? { Some(value) } else { None }
}

fn string_content(token: Token<'_>) -> Option<(&str, TextSize)> {
    let content = token.text().strip_prefix('\'')?.strip_suffix('\'')?;
    Some((content, token.range().start() + TextSize::new(1)))
}

/// A folded string that remembers where each part of it is written.
#[derive(Default)]
pub struct Pieces {
    pub text: String,
    /// The end of each piece in `text`, and its place in the source unless a constant gave it.
    pieces: Vec<(usize, Option<TextSize>)>,
}

impl Pieces {
    /// Where `span` of the text is written: a range for each literal that has a part of it.
    pub fn ranges(&self, span: std::ops::Range<usize>) -> impl Iterator<Item = TextRange> {
        let mut next = 0;
        self.pieces.iter().filter_map(move |&(end, place)| {
            let start = std::mem::replace(&mut next, end);
            let (from, to) = (span.start.max(start), span.end.min(end));
            let at = |offset: usize| Some(place? + TextSize::try_from(offset - start).ok()?);
            if from < to { Some(TextRange::new(at(from)?, at(to)?)) } else { None }
        })
    }
}

/// Folds literals and constants joined by `+`.
pub fn string_pieces<'db>(
    db: &'db dyn Db,
    scope: Item<'db>,
    expr: ast::Expr<'_>,
) -> Option<Pieces> {
    let mut folded = Pieces::default();
    let mut pending: smallvec::SmallVec<[_; 4]> = smallvec::smallvec![expr];
    while let Some(expr) = pending.pop() {
        let place = match expr.without_parentheses() {
            ast::Expr::Binary(binary) => {
                let (left, operator, right) = binary.parts();
                operator.filter(|operator| operator.kind() == Kind::Plus)?;
                pending.extend([right?, left?]);
                continue;
            }
            ast::Expr::Literal(literal) => {
                let (content, start) = string_content(literal.token()?)?;
                folded.text.push_str(content);
                Some(start)
            }
            other => {
                let Value::Text(text) = value_of(db, scope, other)? else { return None };
                folded.text.push_str(&text);
                None
            }
        };
        folded.pieces.push((folded.text.len(), place));
    }
    Some(folded)
}

/// The constants that the value of a constant names.
#[salsa::tracked(returns(deref))]
fn named_constants<'db>(db: &'db dyn Db, constant: Item<'db>) -> Vec<Item<'db>> {
    let nodes = constant.node(db).descendants().filter_map(|element| element.as_node());
    let names = nodes.filter_map(|node| ast::NameExpr::cast(node)?.name());
    names.filter_map(|name| constant_named(db, constant, Name::of(name))).collect()
}

impl<'db> Item<'db> {
    /// Whether the value of this constant leads back to it.
    pub fn is_defined_by_itself(self, db: &'db dyn Db) -> bool {
        let mut found = named_constants(db, self).to_vec();
        let mut next = 0;
        while let Some(&constant) = found.get(next).filter(|_| next < MAX_STEPS) {
            if constant == self {
                return true;
            }
            for named in named_constants(db, constant) {
                found.extend((!found.contains(named)).then_some(*named));
            }
            next += 1;
        }
        false
    }
}
