//! The words on boxes and lines.

use std::collections::BTreeSet;

use express_syntax::express::ast::{self, AstNode, Expr};
use express_syntax::express::{Element, Kind, Node, Token};

/// A bound may be any expression; more of it than this is left out.
const LONGEST_BOUND: usize = 32;

/// Labels such as `S[1:?]` for the aggregates around a type, and the type inside them.
pub(super) fn peel(mut ty: Option<ast::Type<'_>>) -> (Vec<String>, Option<ast::Type<'_>>) {
    let mut labels: Vec<String> = Vec::new();
    while let Some(outer @ ast::Type::Aggregate(aggregate)) = ty {
        let letter: &str = match outer.keyword() {
            Kind::ArrayKw => "A",
            Kind::BagKw => "B",
            Kind::ListKw => "L",
            Kind::SetKw => "S",
            _ => "AGGREGATE",
        };
        let bounds: String = match (aggregate.bounds(), letter) {
            (Some(bounds), _) => format!("[{}:{}]", bound(bounds.lower()), bound(bounds.upper())),
            (None, "A" | "AGGREGATE") => String::new(),
            (None, _) => "[0:?]".to_owned(),
        };
        labels.push(format!("{}{letter}{bounds}", star(aggregate.is_unique())));
        ty = aggregate.element();
    }
    (labels, ty)
}

fn bound(expression: Option<Expr<'_>>) -> String {
    fn append(node: Node<'_>, text: &mut String) {
        let is_word = |character: char| character.is_alphanumeric();
        for element in node.elements().filter(|element| !element.kind().is_trivia()) {
            match element {
                Element::Node(child) => append(child, text),
                Element::Token(token) => {
                    if text.ends_with(is_word) && token.text().starts_with(is_word) {
                        text.push(' ');
                    }
                    text.push_str(token.text());
                }
            }
        }
    }
    let mut text: String = String::new();
    expression.iter().for_each(|expression| append(expression.node(), &mut text));
    match text.char_indices().nth(LONGEST_BOUND) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// The mark of a constraint that EXPRESS-G cannot draw.
pub(super) fn star(is_constrained: bool) -> &'static str {
    if is_constrained { "*" } else { "" }
}

pub(super) fn fold(name: Token<'_>) -> String {
    name.text().to_ascii_lowercase()
}

/// Such as `*(DER) (RT) old > new S[1:?]`.
pub(super) fn attribute(
    attribute: ast::Attribute<'_>,
    name: ast::AttributeName<'_>,
    constrained: &BTreeSet<String>,
) -> String {
    let mut words: Vec<String> = Vec::new();
    match attribute {
        ast::Attribute::Explicit(_) => {}
        ast::Attribute::Derived(_) => words.push("(DER)".to_owned()),
        ast::Attribute::Inverse(_) => words.push("(INV)".to_owned()),
    }
    if name.is_redeclaration() {
        words.push("(RT)".to_owned());
    }
    let names = name.redeclared().into_iter().chain(name.name());
    words.push(names.map(Token::text).collect::<Vec<&str>>().join(" > "));
    words.extend(peel(attribute.ty()).0);
    let is_named: bool = name.effective_name().is_some_and(|n| constrained.contains(&fold(n)));
    format!("{}{}", star(is_named), words.join(" "))
}

/// The folded names of the attributes of `entity` that its UNIQUE and WHERE rules mention.
pub(super) fn constrained_attributes(entity: ast::Entity<'_>) -> BTreeSet<String> {
    let unique = entity.unique_rules().flat_map(ast::UniqueRule::attributes);
    let mut names: BTreeSet<String> =
        unique.filter_map(ast::AttributeRef::attribute).map(fold).collect();
    let mut pending: Vec<Node<'_>> = entity.where_rules().map(AstNode::node).collect();
    while let Some(node) = pending.pop() {
        match Expr::cast(node) {
            Some(Expr::Name(name)) => names.extend(name.name().map(fold)),
            Some(Expr::Attribute(access)) if is_self(access.operand()) => {
                names.extend(access.name().map(fold));
            }
            _ => pending.extend(node.children()),
        }
    }
    names
}

fn is_self(expression: Option<Expr<'_>>) -> bool {
    match expression {
        Some(Expr::Group(group)) => matches!(group.operand(), Some(Expr::SelfRef(_))),
        other => matches!(other, Some(Expr::SelfRef(_))),
    }
}
