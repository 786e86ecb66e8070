//! Names in the parts of a declaration that are not expressions.

use express_analysis::{AttributeKind, Item, ItemKind, Member, Name, Symbol, is_derived};
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Element, Kind, Node};

use super::CompletionKind;
use super::expectation::Place;
use super::list::{Candidate, List, Relevance};
use super::qualified;
use super::scope::Scope;

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Schema,
    /// An item in the list of a USE or REFERENCE.
    Export,
    /// An entity or a defined type.
    Type,
    Entity,
    /// After BASED_ON.
    Base,
    /// After SUBTYPE OF.
    NewSupertype,
    /// After `SELF\`.
    Supertype,
    /// In a supertype expression.
    Subtype,
    OwnAttribute,
    /// After `entity.`
    AttributeOfNamed,
    /// After the FOR of an inverse attribute.
    InvertedAttribute,
    TypeLabel,
}

pub(super) fn offer<'db>(
    list: &mut List<'db>,
    scope: Scope<'db>,
    place: &Place<'_>,
    wanted: Wanted,
) {
    let db = scope.db;
    let listed = listed(list, place);
    let is_listed = |item: Item<'db>| listed.contains(&item.name(db));
    let offer_all = |list: &mut List<'db>, accepts: &dyn Fn(Item<'db>) -> bool| {
        let is_wanted = |item: Item<'db>| accepts(item) && !is_listed(item);
        scope.offer_all(list, |item| is_wanted(item).then(|| Symbol::Item(item).into()));
    };
    // An entity may refer to its own kind, but a type cannot be made of itself.
    let is_circular = |item: Item<'db>| Some(item) == scope.item && !item.is_entity(db);
    match wanted {
        Wanted::Schema => schemas(list, scope),
        Wanted::Export => drop(exports(list, scope, place, &listed)),
        Wanted::Type => offer_all(list, &|it| it.kind(db).is_named_type() && !is_circular(it)),
        Wanted::Entity => offer_all(list, &|it| it.is_entity(db)),
        Wanted::Base => {
            let is_extensible = |item: Item<'db>| match place.kind(0) {
                Kind::SelectType => item.select(db).is_some_and(|it| it.is_extensible),
                _ => item.enumeration(db).is_some_and(|it| it.is_extensible),
            };
            offer_all(list, &|it| {
                it.kind(db) == ItemKind::Type && is_extensible(it) && !is_circular(it)
            });
        }
        Wanted::NewSupertype => {
            let below = scope.entity().map(|it| it.descendants(db)).unwrap_or_default();
            offer_all(list, &|it| {
                it.is_entity(db) && Some(it) != scope.item && !below.contains(&it)
            });
        }
        Wanted::Supertype => {
            let lineage = scope.entity().map_or(&[][..], |entity| entity.lineage(db));
            for &supertype in lineage.iter().rev().filter(|&&it| Some(it) != scope.item) {
                scope.offer(list, supertype, Relevance::Near);
            }
        }
        Wanted::Subtype => {
            let constrained = place.innermost().and_then(ast::SubtypeConstraint::entity);
            let supertype = constrained.and_then(|name| scope.lookup(name)).or(scope.entity());
            for subtype in supertype.into_iter().flat_map(|it| it.subtypes(db)) {
                if !is_listed(subtype) {
                    scope.offer(list, subtype, Relevance::Near);
                }
            }
        }
        Wanted::OwnAttribute => attributes(list, scope.entity(), |it| !listed.contains(&it.name())),
        Wanted::AttributeOfNamed => {
            let name = place.open.last().and_then(|node| node.token(Kind::NameRef));
            attributes(list, name.and_then(|name| scope.lookup(name)), |_| true);
        }
        Wanted::InvertedAttribute => drop(inverted(list, scope, place)),
        Wanted::TypeLabel => type_labels(list, place),
    }
}

/// The other names in the list that the cursor is in.
fn listed(list: &List<'_>, place: &Place<'_>) -> Vec<Name> {
    use Kind::*;
    let is_list = |node: &&Node<'_>| {
        matches!(node.kind(), NameList | InterfaceList | SupertypeOneOf | UniqueRule)
    };
    let parts = place.open.last().filter(is_list).into_iter().flat_map(|node| node.elements());
    // An unclosed list skips into the text that follows it.
    let names = parts.filter(|part| part.kind() != Skipped).filter_map(|part| match part {
        Element::Token(token) => Some(token),
        Element::Node(node) => node.own_tokens().find(|token| token.kind() == NameRef),
    });
    let names = names.filter(|token| token.kind() == NameRef && token.range() != list.word);
    names.map(express_analysis::Name::of).collect()
}

fn schemas<'db>(list: &mut List<'db>, scope: Scope<'db>) {
    let db = scope.db;
    for (schema, _) in qualified::schemas(list) {
        let is_derived = schema.file(db) != list.file && is_derived(db, schema.file(db));
        let is_usual = scope.is_same_level(schema) && !is_derived;
        let relevance = if is_usual { Relevance::Usual } else { Relevance::Remote };
        if schema != scope.schema {
            list.add(schema.ident(db).as_str(), relevance, Symbol::Schema(schema));
        }
    }
}

fn exports<'db>(
    list: &mut List<'db>,
    scope: Scope<'db>,
    place: &Place<'_>,
    listed: &[Name],
) -> Option<()> {
    let (db, clause) = (scope.db, place.innermost::<ast::Interface<'_>>()?);
    let source = list.file.find_schema(db, Name::of(clause.schema()?))?;
    for (ident, item) in source.exported_items(db) {
        let can_be_listed = !clause.is_use() || item.kind(db).is_named_type();
        if can_be_listed && !listed.contains(&ident.name) && item.schema(db) != scope.schema {
            let is_own = item.schema(db) == source;
            let relevance = if is_own { Relevance::Near } else { Relevance::Remote };
            list.add(ident.as_str(), relevance, Symbol::Item(item));
        }
    }
    Some(())
}

/// Offers an entity's attributes, its own first.
pub(super) fn attributes<'db>(
    list: &mut List<'db>,
    entity: Option<Item<'db>>,
    accepts: impl Fn(Member<'db>) -> bool,
) {
    let db = list.db;
    let members = entity.map_or(&[][..], |entity| entity.members(db));
    let (own, inherited): (Vec<Member<'db>>, Vec<Member<'db>>) =
        members.iter().partition(|member| Some(member.refined.entity) == entity);
    for member in own.into_iter().chain(inherited).filter(|&member| accepts(member)) {
        let name = member.declared.ident(db).as_str();
        list.add(name, Relevance::Near, Symbol::Attribute(member.refined));
    }
}

/// The explicit attributes of the inverse's entity that can refer back to this one.
fn inverted<'db>(list: &mut List<'db>, scope: Scope<'db>, place: &Place<'_>) -> Option<()> {
    let (db, this) = (scope.db, scope.entity()?);
    let mut ty = place.innermost::<ast::Attribute<'_>>()?.ty()?;
    if let ast::Type::Aggregate(aggregate) = ty {
        ty = aggregate.element()?;
    }
    let other = scope.lookup(ty.node().token(Kind::NameRef)?);
    attributes(list, other, |member| {
        member.original.signature(db).is_some_and(|it| it.kind == AttributeKind::Explicit)
            && scope.can_hold(member.ty(db), this)
    });
    Some(())
}

/// The labels that the parameters give to types of the same sort.
fn type_labels(list: &mut List<'_>, place: &Place<'_>) {
    let algorithms = place.open.iter().filter_map(|&node| ast::Algorithm::cast(node));
    let parts = algorithms.flat_map(|it| it.parameters()).flat_map(|it| it.node().descendants());
    let types = parts.filter_map(Element::as_node).filter(|node| node.kind() == place.kind(0));
    for label in types.filter_map(|ty| ty.token(Kind::NameRef)) {
        if label.range() != list.word {
            list.add(
                label.text().to_owned(),
                Relevance::Near,
                Candidate { kind: Some(CompletionKind::Variable), ..Candidate::default() },
            );
        }
    }
}
