//! The facts that a conclusion rests on, and their words.

use express_hir::body::{RuleId, body_with_map};
use express_hir::{Attribute, Db, Item, Symbol, Ty};
use express_syntax::express::{Kind, Token};

use crate::context::Context;
use crate::diagnostics::Finding;

/// The most facts in a message. The related places have all.
const MAX_SHOWN: usize = 4;

/// A longer rule is named, but not quoted.
const MAX_QUOTED: usize = 80;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ground<'db> {
    Rule(Item<'db>, RuleId),
    /// The bounds or the width of a type, which an attribute or its elements may have.
    Extent(Option<Attribute<'db>>, Ty<'db>),
    Entity(Option<Attribute<'db>>, Item<'db>),
    Mandatory(Attribute<'db>),
    Derivation(Attribute<'db>),
    /// An enumeration or a select has no more than it lists.
    Members(Item<'db>),
    Subtype(Item<'db>, Item<'db>),
    OneOf(Item<'db>, Item<'db>),
    Unrelated(Item<'db>, Item<'db>),
}

impl<'db> Ground<'db> {
    /// Whether it only says what type a value is declared with, or that there is one.
    pub(crate) fn is_structural(&self, db: &'db dyn Db) -> bool {
        match self {
            Ground::Entity(..) | Ground::Mandatory(_) => true,
            Ground::Members(it) => it.select(db).is_some(),
            _ => false,
        }
    }

    /// The declaration that states it, unless it is a relation between two.
    pub(crate) fn origin(&self) -> Option<Item<'db>> {
        match *self {
            Ground::Rule(item, _) => Some(item),
            Ground::Extent(attribute, _) | Ground::Entity(attribute, _) => Some(attribute?.entity),
            Ground::Mandatory(attribute) | Ground::Derivation(attribute) => Some(attribute.entity),
            _ => None,
        }
    }

    fn describe(&self, cx: &Context<'_, 'db>) -> (Option<Symbol<'db>>, String) {
        let db = cx.db;
        let of_attribute = |it: Attribute<'db>, text: &str| {
            (
                Some(Symbol::Attribute(it)),
                format!("`{}.{}` {text}", it.entity.ident(db), it.ident(db)),
            )
        };
        let of_item = |it: Item<'db>, text: String| (Some(Symbol::Item(it)), text);
        match *self {
            Ground::Rule(item, rule) => describe_rule(cx, item, rule),
            Ground::Extent(Some(it), ref ty) if it.ty(db) == ty => {
                of_attribute(it, &format!("is {}", cx.show(ty.resolved(db))))
            }
            Ground::Extent(_, ref ty) => {
                (ty.item().map(Symbol::Item), format!("the value is {}", cx.show(ty.resolved(db))))
            }
            Ground::Entity(Some(it), _) => of_attribute(it, &format!("is {}", cx.show(it.ty(db)))),
            Ground::Entity(None, it) => {
                of_item(it, format!("the value is declared as `{}`", it.ident(db)))
            }
            Ground::Mandatory(it) if it.inverted(db).is_some() => {
                of_attribute(it, "is an inverse attribute, which always exists")
            }
            Ground::Mandatory(it) => of_attribute(it, "is not OPTIONAL"),
            Ground::Derivation(it) => of_attribute(it, "has the value that DERIVE gives it"),
            Ground::Members(it) => {
                of_item(it, format!("`{}` has only what it lists", it.ident(db)))
            }
            Ground::Subtype(a, b) => {
                of_item(a, format!("every `{}` is also `{}`", a.ident(db), b.ident(db)))
            }
            Ground::OneOf(a, b) => {
                of_item(b, format!("a ONEOF keeps `{}` and `{}` apart", a.ident(db), b.ident(db)))
            }
            Ground::Unrelated(a, b) => {
                of_item(b, format!("no value is both `{}` and `{}`", a.ident(db), b.ident(db)))
            }
        }
    }
}

fn describe_rule<'db>(
    cx: &Context<'_, 'db>,
    item: Item<'db>,
    rule: RuleId,
) -> (Option<Symbol<'db>>, String) {
    let db = cx.db;
    let (body, map) = body_with_map(db, item);
    let (symbol, name) = match body[rule].label.map(|it| body[it].ident) {
        Some(label) => (Symbol::Label(item, label.name), format!("`{}.{label}`", item.ident(db))),
        None => (Symbol::Item(item), format!("a rule of `{}`", item.ident(db))),
    };
    let range = map.bare_expr(body[rule].condition);
    let tokens = item.top(db).node(db).tokens().filter(|it| range.contains_range(it.range()));
    let text = on_one_line(tokens);
    let words = if text.len() > MAX_QUOTED {
        format!("{name} must hold too")
    } else {
        format!("{name} demands `{text}`")
    };
    (Some(symbol), words)
}

/// An expression, spaced alike however it is laid out.
fn on_one_line<'a>(tokens: impl Iterator<Item = Token<'a>>) -> String {
    use Kind::*;
    let (mut text, mut clings, mut follows_value) = (String::new(), true, false);
    for token in tokens.filter(|it| !it.kind().is_trivia()) {
        let kind = token.kind();
        let closes = matches!(kind, RParen | RBracket | RBrace);
        let opens = matches!(kind, LParen | LBracket | LBrace);
        if !(clings || closes || opens && follows_value || matches!(kind, Comma | Dot | Backslash))
        {
            text.push(' ');
        }
        text += token.text();
        clings = opens
            || matches!(kind, Dot | Backslash)
            || matches!(kind, Plus | Minus) && !follows_value;
        follows_value = closes || kind.spelling().is_none() || matches!(kind, SelfKw | QueryKw);
    }
    text
}

/// Adds the facts to the message, and their places to the finding.
pub(crate) fn with_grounds<'db>(
    cx: &Context<'_, 'db>,
    mut finding: Finding<'db>,
    grounds: &[Ground<'db>],
) -> Finding<'db> {
    for (index, ground) in grounds.iter().enumerate() {
        let (symbol, words) = ground.describe(cx);
        match index {
            0 => finding.message += &format!(": {words}"),
            MAX_SHOWN => finding.message += &format!(", and {} more", grounds.len() - index),
            1..MAX_SHOWN => finding.message += &format!(", and {words}"),
            _ => {}
        }
        finding.related.extend(symbol.map(|symbol| (symbol, words)));
    }
    finding
}
