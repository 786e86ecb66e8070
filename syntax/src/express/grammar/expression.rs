use super::{Kind, Parser};
use crate::express::parser::Marker;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Relation,
    Sum,
    Product,
    Power,
    Operand,
}

fn level(operator: Kind) -> Option<Level> {
    use Kind::*;
    Some(match operator {
        Eq | NotEq | Less | LessEq | Greater | GreaterEq => Level::Relation,
        InstanceEq | InstanceNotEq | InKw | LikeKw => Level::Relation,
        Plus | Minus | OrKw | XorKw => Level::Sum,
        Star | Slash | DivKw | ModKw | AndKw | Join => Level::Product,
        Power => Level::Power,
        _ => return None,
    })
}

pub(super) fn expression(p: &mut Parser<'_>) {
    p.nested(|p| operators(p, Level::Relation));
}

fn simple_expression(p: &mut Parser<'_>) {
    p.nested(|p| operators(p, Level::Sum));
}

/// `:= expression`
pub(super) fn initialiser(p: &mut Parser<'_>) {
    if p.at(Kind::Eq) {
        p.bump_keyword(Kind::Assign);
    } else if !p.expect(Kind::Assign) {
        return;
    }
    expression(p);
}

/// Operands joined by operators that bind at least as tightly as `loosest`.
fn operators(p: &mut Parser<'_>, loosest: Level) {
    let marker = p.start();
    unary(p, &marker);
    let mut previous = None;
    while let Some(level) = level(p.kind()).filter(|&level| level >= loosest)
        && p.can_chain()
    {
        match (previous.replace(level), level) {
            (Some(Level::Relation), Level::Relation) => p.error(
                "a second comparison needs parentheses: AND and OR bind tighter, so write \
                 `(a < b) AND (c < d)`",
            ),
            (Some(Level::Power), Level::Power) => p.error("a second `**` needs parentheses"),
            _ => {}
        }
        p.bump();
        let tighter = match level {
            Level::Relation => Level::Sum,
            Level::Sum => Level::Product,
            Level::Product => Level::Power,
            Level::Power | Level::Operand => Level::Operand,
        };
        operators(p, tighter);
        p.wrap(&marker, Kind::BinaryExpr);
    }
    p.close(marker);
}

/// `marker` is at the current token, as it is for [`operand`].
#[inline]
fn unary(p: &mut Parser<'_>, marker: &Marker) {
    use Kind::*;
    if !matches!(p.kind(), Plus | Minus | NotKw) {
        return operand(p, marker);
    }
    p.bump();
    if matches!(p.kind(), Plus | Minus | NotKw | LBrace) {
        p.error(format!("after a unary operator, {} needs parentheses around it", p.found()));
    }
    p.nested(|p| marked(p, unary));
    p.wrap(marker, UnaryExpr);
}

fn marked(p: &mut Parser<'_>, rule: fn(&mut Parser<'_>, &Marker)) {
    let marker = p.start();
    rule(p, &marker);
    p.close(marker);
}

/// A name with qualifiers: what can be assigned to or aliased.
pub(super) fn variable(p: &mut Parser<'_>) {
    if p.at(Kind::NameRef) { marked(p, operand) } else { p.expected("a variable") }
}

fn operand(p: &mut Parser<'_>, marker: &Marker) {
    use Kind::*;
    let first = p.kind();
    match first {
        NameRef => {
            p.bump_leaf(NameExpr);
            if p.at(LParen) {
                arguments(p);
                p.wrap(marker, CallExpr);
            }
        }
        SelfKw => p.bump_leaf(SelfExpr),
        IntegerLiteral | RealLiteral | StringLiteral | EncodedLiteral | BinaryLiteral | TrueKw
        | FalseKw | UnknownKw | Question => p.bump_leaf(Literal),
        LParen => p.node(ParenExpr, |p| {
            p.bump();
            expression(p);
            p.closing(RParen, "`)`");
        }),
        LBracket => p.node(AggregateExpr, aggregate),
        LBrace => p.node(IntervalExpr, interval),
        QueryKw => p.node(QueryExpr, query),
        _ => return p.expected("an expression"),
    }
    while matches!(p.kind(), Dot | Backslash | LBracket) && p.can_chain() {
        if !matches!(first, NameRef | SelfKw | Question) {
            p.error(format!("{} can follow only a name, a call or SELF", p.found()));
        }
        let node = qualifier(p);
        p.wrap(marker, node);
    }
}

fn qualifier(p: &mut Parser<'_>) -> Kind {
    if p.eat(Kind::Dot) {
        p.name_ref("an attribute name");
        Kind::AttributeExpr
    } else if p.eat(Kind::Backslash) {
        p.name_ref("an entity name");
        Kind::GroupExpr
    } else {
        p.bump();
        expression(p);
        if p.eat(Kind::Colon) {
            expression(p);
        }
        p.closing(Kind::RBracket, "`]`");
        Kind::IndexExpr
    }
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    p.node(Kind::ArgumentList, |p| {
        p.bump();
        if !p.at(Kind::RParen) {
            p.comma_separated(expression);
        }
        p.closing(Kind::RParen, "`,` or `)`");
    });
}

fn aggregate(p: &mut Parser<'_>) {
    p.bump();
    if !p.at(Kind::RBracket) {
        p.comma_separated(|p| {
            p.node(Kind::AggregateElement, |p| {
                expression(p);
                if p.eat(Kind::Colon) {
                    expression(p);
                }
            });
        });
    }
    p.closing(Kind::RBracket, "`,` or `]`");
}

fn interval(p: &mut Parser<'_>) {
    p.bump();
    simple_expression(p);
    for _ in 0..2 {
        if !p.at(Kind::Less) && !p.at(Kind::LessEq) {
            p.expected("`<` or `<=` in an interval");
            break;
        }
        p.bump();
        simple_expression(p);
    }
    p.closing(Kind::RBrace, "`}`");
}

fn query(p: &mut Parser<'_>) {
    p.bump();
    if !p.expect(Kind::LParen) {
        return;
    }
    p.name("a query variable");
    if p.expect(Kind::QueryArrow) {
        simple_expression(p);
        if p.at(Kind::RParen) && p.peek() == Kind::Pipe {
            let message = "this `)` ends the QUERY before its `|`: it belongs after the condition";
            p.error(message);
        } else if p.expect(Kind::Pipe) {
            expression(p);
        }
    }
    p.closing(Kind::RParen, "`)`");
}
