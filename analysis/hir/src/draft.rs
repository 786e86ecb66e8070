//! Keeps typing in one declaration from reaching the rest of the workspace.
//!
//! Items are made from a file's *settled* tree, which has high durability and lags behind its
//! text. The one declaration that differs is read from a [`Draft`] instead. So salsa need not even
//! confirm the results of the others. Any wider edit settles the file anew.

use express_syntax::express::ast::{self, AstNode, Declaration};
use express_syntax::express::{Element, Kind, Node, Parse, Subtree, Token};
use salsa::{Durability, Setter};

use crate::{Db, File};

#[salsa::input(debug)]
pub(crate) struct Draft {
    /// The declaration as it was when its signature last could have changed.
    pub(crate) head: Subtree,
    pub(crate) whole: Subtree,
}

/// The place of a top-level declaration: its schema's in the file, and its own in that schema.
type Position = (usize, usize);

/// A tree that has the file's schemas, interfaces and declarations, if not its layout.
#[derive(Clone, Debug, PartialEq)]
pub struct Settled {
    pub(crate) parse: Parse,
    pub(crate) drafted: Option<(Position, Draft)>,
    /// Salsa never frees an input, so a file keeps its one draft for the next use.
    spare: Option<Draft>,
}

impl Settled {
    pub(crate) fn new(parse: Parse) -> Settled {
        Settled { parse, drafted: None, spare: None }
    }
}

#[derive(Debug, PartialEq)]
pub struct SchemaSource {
    pub(crate) settled: Subtree,
    /// Its place in the file, unless `settled` is never behind the text.
    pub(crate) position: Option<usize>,
    /// The declaration that is being edited, by its place.
    pub(crate) drafted: Option<(usize, Draft)>,
}

#[derive(Debug, PartialEq)]
pub struct ItemSource {
    pub(crate) settled: Subtree,
    pub(crate) draft: Option<Draft>,
}

/// Brings the settled tree and the draft of `file` in line with `parse`, which is to be its tree.
pub(crate) fn follow(db: &mut dyn Db, file: File, parse: &Parse) {
    let Some(settled) = file.settled(db).clone() else { return };
    let edited = edited_declaration(file.parse(db), parse);
    match (edited, settled.drafted) {
        (Edited::Nothing, _) => {}
        (Edited::One(position, node), Some((drafted, draft))) if position == drafted => {
            if !has_same_head(draft.head(db).node(), node) {
                draft.set_head(db).with_durability(Durability::MEDIUM).to(node.subtree());
            }
            draft.set_whole(db).with_durability(Durability::LOW).to(node.subtree());
        }
        (Edited::One(position, node), _) => {
            let draft =
                settled.spare.unwrap_or_else(|| Draft::new(db, node.subtree(), node.subtree()));
            draft.set_head(db).with_durability(Durability::MEDIUM).to(node.subtree());
            draft.set_whole(db).with_durability(Durability::LOW).to(node.subtree());
            let (drafted, spare) = (Some((position, draft)), Some(draft));
            file.set_settled(db).to(Some(Settled { parse: parse.clone(), drafted, spare }));
        }
        (Edited::More, _) => {
            file.set_settled(db).to(Some(Settled {
                parse: parse.clone(),
                drafted: None,
                ..settled
            }));
        }
    }
}

enum Edited<'a> {
    /// Only what lies between declarations.
    Nothing,
    /// One declaration, which keeps its name, its place in the hierarchy and those inside it.
    One(Position, Node<'a>),
    More,
}

fn edited_declaration<'a>(old: &Parse, new: &'a Parse) -> Edited<'a> {
    let mut edited = Edited::Nothing;
    if old.schemas().count() != new.schemas().count() {
        return Edited::More;
    }
    for (schema, (old, new)) in old.schemas().zip(new.schemas()).enumerate() {
        if old.name().map(Token::text) != new.name().map(Token::text) {
            return Edited::More;
        }
        let Some(pairs) = changed_declarations(old, new) else { return Edited::More };
        for (index, old, new) in pairs {
            if !matches!(edited, Edited::Nothing) || !has_same_outline(old, new) {
                return Edited::More;
            }
            edited = Edited::One((schema, index), new.node());
        }
    }
    edited
}

/// Each with its place in [`Declaration::within`]. `None` if more has changed than declarations.
fn changed_declarations<'a, 'b>(
    old: ast::Schema<'a>,
    new: ast::Schema<'b>,
) -> Option<Vec<(usize, Declaration<'a>, Declaration<'b>)>> {
    let (mut changed, mut index, mut passed) = (Vec::new(), 0, 0);
    for (place, old, new) in old.node().unshared_children(new.node())? {
        // A reparse shares nothing but declarations.
        index += place - std::mem::replace(&mut passed, place + 1);
        let is_clause = [old.kind(), new.kind()].contains(&Kind::Interface);
        let (olds, news) = (declared_by(old), declared_by(new));
        if is_clause && !is_same(old, new) || olds.len() != news.len() {
            return None;
        }
        for (old, new) in olds.into_iter().zip(news) {
            changed.extend((!is_same(old.node(), new.node())).then_some((index, old, new)));
            index += 1;
        }
    }
    Some(changed)
}

fn declared_by(part: Node<'_>) -> Vec<Declaration<'_>> {
    match part.kind() {
        Kind::ConstantBlock => Declaration::within(part).collect(),
        _ => Vec::from_iter(Declaration::cast(part)),
    }
}

fn are_pairs<A, B>(
    mut left: impl Iterator<Item = A>,
    mut right: impl Iterator<Item = B>,
    is_pair: impl Fn(A, B) -> bool,
) -> bool {
    left.all(|a| right.next().is_some_and(|b| is_pair(a, b))) && right.next().is_none()
}

fn is_same(a: Node<'_>, b: Node<'_>) -> bool {
    a.has_same_content(b)
}

/// Whether all is as it was that makes items and the table of supertypes and bases.
fn has_same_outline(old: Declaration<'_>, new: Declaration<'_>) -> bool {
    let base = |declaration: ast::TypeDecl<'_>| {
        let name = match declaration.underlying()? {
            ast::Type::Select(select) => select.base(),
            ast::Type::Enumeration(enumeration) => enumeration.base(),
            _ => return None,
        };
        Some(name.map(|it| it.text().to_owned()))
    };
    let [old_inner, new_inner] =
        [old, new].map(|it| Declaration::within(it.node()).map(AstNode::node));
    old.node().kind() == new.node().kind()
        && old.name().map(Token::text) == new.name().map(Token::text)
        && are_pairs(old_inner, new_inner, is_same)
        && match (old, new) {
            (Declaration::Entity(old), Declaration::Entity(new)) => {
                are_pairs(old.supertypes(), new.supertypes(), |a, b| a.text() == b.text())
            }
            (Declaration::Type(old), Declaration::Type(new)) if base(old).is_some() => {
                base(old) == base(new)
            }
            (Declaration::Type(_) | Declaration::SubtypeConstraint(_), _) => {
                has_same_head(old.node(), new.node())
            }
            _ => true,
        }
}

/// Whether two declarations are alike in all that a signature is made from.
fn has_same_head(old: Node<'_>, new: Node<'_>) -> bool {
    is_head_damaged(old) == is_head_damaged(new) && has_same_code(old, new)
}

fn has_same_code(old: Node<'_>, new: Node<'_>) -> bool {
    are_pairs(head_of(old), head_of(new), |old, new| match (old, new) {
        (Element::Node(old), Element::Node(new)) => {
            old.kind() == new.kind() && has_same_code(old, new)
        }
        (Element::Token(old), Element::Token(new)) => {
            (old.kind(), old.text()) == (new.kind(), new.text())
        }
        _ => false,
    })
}

fn head_of(node: Node<'_>) -> impl Iterator<Item = Element<'_>> {
    let has_value = matches!(node.kind(), Kind::DerivedAttribute | Kind::Constant);
    let is_value =
        move |it: &Element<'_>| has_value && it.as_node().and_then(ast::Expr::cast).is_some();
    node.elements().filter(move |it| !it.kind().is_trivia() && !is_body(it.kind()) && !is_value(it))
}

fn is_body(kind: Kind) -> bool {
    matches!(kind, Kind::WhereClause | Kind::Block | Kind::LocalBlock)
}

/// Whether there is a syntax error that may be outside the bodies. One inside them must not change
/// the signature, or every keystroke in a rule would reach other files.
pub(crate) fn is_head_damaged(declaration: Node<'_>) -> bool {
    if !declaration.is_damaged() {
        return false;
    }
    let mut damaged = declaration.children().filter(|child| child.is_damaged()).peekable();
    damaged.peek().is_none()
        || damaged.any(|child| !is_body(child.kind()) && child.kind() != Kind::UniqueClause)
}
