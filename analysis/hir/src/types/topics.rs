//! What each WHERE rule of a declaration mentions. It is read from the syntax, so that a body is
//! lowered for the sake of another declaration only if it may matter there.

use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Node};

use crate::{Db, Item, Name};

#[derive(Clone, Copy, PartialEq, Eq, salsa::SalsaValue)]
pub enum Topic {
    /// An attribute, also in a role, or a function.
    Name(Name),
    /// SELF with no qualifier: the value of a defined type, or what TYPEOF is asked about.
    Own,
}

/// Each topic with the position of a rule that mentions it outside any QUERY.
pub fn rule_topics<'db>(db: &'db dyn Db, item: Item<'db>) -> &'db [(Topic, u32)] {
    match item.known(db).get() {
        Some(known) => known.topics.get_or(|| read_topics(db, item)),
        None => tracked_topics(db, item),
    }
}

#[inline(never)]
#[salsa::tracked(returns(deref))]
fn tracked_topics<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<(Topic, u32)> {
    read_topics(db, item)
}

fn read_topics<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<(Topic, u32)> {
    let node = item.node(db);
    let mut topics = Vec::new();
    if !node.is_damaged() {
        let clauses = node.children().filter(|it| it.kind() == Kind::WhereClause);
        for (position, rule) in (0..).zip(clauses.flat_map(Node::children)) {
            if node.kind() != Kind::Entity {
                topics.push((Topic::Own, position));
                continue;
            }
            rule.children().for_each(|it| collect(it, &mut |topic| topics.push((topic, position))));
        }
    }
    topics
}

fn collect(node: Node<'_>, add: &mut impl FnMut(Topic)) {
    match node.kind() {
        Kind::QueryExpr | Kind::Literal | Kind::SelfExpr => return,
        Kind::CallExpr => built_in_topic(node).into_iter().for_each(&mut *add),
        Kind::BinaryExpr | Kind::ParenExpr | Kind::UnaryExpr | Kind::ArgumentList => {}
        _ => node.token(Kind::NameRef).into_iter().for_each(|it| add(Topic::Name(Name::of(it)))),
    }
    node.children().for_each(|child| collect(child, add));
}

fn built_in_topic(call: Node<'_>) -> Option<Topic> {
    let callee = ast::CallExpr::cast(call)?.callee()?.text();
    let last = call.children().last()?.children().last()?;
    if callee.eq_ignore_ascii_case("typeof") {
        return (last.kind() == Kind::SelfExpr).then_some(Topic::Own);
    }
    callee.eq_ignore_ascii_case("usedin").then_some(())?;
    let role = last.tokens().filter(|it| it.kind() == Kind::StringLiteral).last()?;
    Some(Topic::Name(Name::new(role.text().trim_matches('\'').rsplit('.').next()?)))
}
