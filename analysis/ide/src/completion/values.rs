//! Names in expressions and statements.

use express_analysis::{BuiltIn, Ident, Item, ItemKind, LocalKind, Location, Symbol, Ty};
use express_syntax::express::ast::{self, AstNode, Expr};
use express_syntax::express::{Kind, Node};

use super::declarations::attributes;
use super::expectation::Place;
use super::list::{Candidate, List, Relevance};
use super::scope::Scope;
use crate::understand::callable::Callable;

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Operand,
    /// A variable to assign to, or a procedure.
    Statement,
    /// After `.`
    Attribute,
    /// After `\`
    Group,
}

pub(super) fn offer<'db>(
    list: &mut List<'db>,
    scope: Scope<'db>,
    place: &Place<'_>,
    wanted: Wanted,
) {
    let db = scope.db;
    let qualified = || list.file.type_before(db, place.previous?.range().start());
    match wanted {
        Wanted::Operand => operands(list, scope, place),
        Wanted::Statement => {
            locals(list, place);
            built_ins(list, |kind| kind == ItemKind::Procedure);
            scope.offer_all(list, |item| {
                (item.kind(db) == ItemKind::Procedure).then(|| called(Symbol::Item(item)))
            });
        }
        Wanted::Attribute => match (named_enumeration(list, scope, place), qualified()) {
            (Some(enumeration), _) => {
                for (ident, owner) in enumeration.enumeration_items(db, scope.schema) {
                    let symbol = Symbol::EnumerationItem(owner, ident.name);
                    list.add(ident.as_str(), Relevance::Near, symbol);
                }
            }
            (None, Some(ty)) => members(list, scope, place, &ty),
            (None, None) => {}
        },
        Wanted::Group => {
            let ty = qualified().unwrap_or(Ty::Unknown);
            groups(list, scope, place, &ty);
        }
    }
}

fn called(symbol: Symbol<'_>) -> Candidate<'_> {
    Candidate { is_called: true, ..symbol.into() }
}

fn locals(list: &mut List<'_>, place: &Place<'_>) {
    let db = list.db;
    let Some(previous) = place.previous else { return };
    // An unfinished scope ends with the last token, and so does one that this token has closed.
    let is_open = |declared: Location| {
        let innermost = list
            .file
            .parse(db)
            .root()
            .ancestors_of(declared.range)
            .filter(|it| is_scope(it.kind()))
            .last();
        innermost.is_none_or(|scope| {
            let has_begun = scope.kind() != Kind::QueryExpr
                || scope.token(Kind::Pipe).is_some_and(|it| it.range().end() <= list.offset);
            has_begun && place.open.iter().any(|it| it.range() == scope.range())
        })
    };
    let mut locals = list.file.locals_at(db, list.word.start());
    locals.extend(list.file.locals_at(db, previous.range().end()));
    locals.retain(|it| {
        it.kind != LocalKind::TypeLabel && it.symbol.location(db).is_some_and(is_open)
    });
    for local in locals {
        let detail = (local.ty != Ty::Unknown).then(|| local.ty.display(db));
        let candidate = Candidate { detail, ..local.symbol.into() };
        list.add(local.ident.as_str(), Relevance::Near, candidate);
    }
}

fn is_scope(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, QueryExpr | RepeatStmt | AliasStmt | Function | Procedure | Rule)
}

fn built_ins(list: &mut List<'_>, accepts: impl Fn(ItemKind) -> bool) {
    for &built_in in BuiltIn::ALL.iter().filter(|it| accepts(it.kind())) {
        list.add(built_in.name(), Relevance::Usual, called(Symbol::BuiltIn(built_in)));
    }
}

fn operands<'db>(list: &mut List<'db>, scope: Scope<'db>, place: &Place<'_>) {
    let db = scope.db;
    locals(list, place);
    attributes(list, scope.entity(), |_| true);
    let expected = expected_type(list, scope, place).and_then(|ty| ty.enumeration(db));
    enumeration_items(list, scope, expected);
    built_ins(list, |kind| kind != ItemKind::Procedure);
    let populations = scope.item.and_then(|it| it.algorithm(db)).map(|it| &it.populations);
    for &entity in populations.into_iter().flatten() {
        scope.offer(list, entity, Relevance::Expected);
    }
    scope.offer_all(list, |item| match item.kind(db) {
        ItemKind::Function | ItemKind::Entity => Some(called(Symbol::Item(item))),
        ItemKind::Constant => Some(Symbol::Item(item).into()),
        ItemKind::Type => Ty::Defined(item).enumeration(db).map(|_| Symbol::Item(item).into()),
        _ => None,
    });
}

/// Each with its type's name if it would mean something else without.
fn enumeration_items<'db>(list: &mut List<'db>, scope: Scope<'db>, expected: Option<Item<'db>>) {
    let db = scope.db;
    let types = scope.visible().map(|(_, item)| item).filter(|it| it.kind(db) == ItemKind::Type);
    let listed = |owner: Item<'db>| {
        let items = owner.enumeration(db).into_iter().flat_map(|it| &it.members);
        items.map(move |&ident| (ident, owner))
    };
    let visible: Vec<(Ident, Item<'db>)> = types.flat_map(listed).collect();
    let mut counts = rustc_hash::FxHashMap::default();
    visible.iter().for_each(|(ident, _)| *counts.entry(ident.name).or_insert(0) += 1);
    let mut offer = |ident: Ident, owner: Item<'db>, through: Item<'db>, relevance: Relevance| {
        if !list.matches(ident.as_str()) {
            return;
        }
        let is_hidden = list.has(ident.as_str()) || scope.meaning(ident).item().is_some();
        let is_ambiguous = is_hidden || counts.get(&ident.name).is_some_and(|&count| count > 1);
        let label = match scope.name_of(through).filter(|_| is_ambiguous) {
            Some(ty) => format!("{ty}.{ident}"),
            None => ident.to_string(),
        };
        list.add(label, relevance, Symbol::EnumerationItem(owner, ident.name));
    };
    let wanted = expected.map(|it| it.enumeration_items(db, scope.schema)).unwrap_or_default();
    for &(ident, owner) in &wanted {
        offer(ident, owner, expected.unwrap_or(owner), Relevance::Expected);
    }
    for &(ident, owner) in visible.iter().filter(|it| !wanted.contains(it)) {
        offer(ident, owner, owner, Relevance::Remote);
    }
}

/// The type of what the operand is compared with, assigned to or passed as.
fn expected_type<'db>(list: &List<'db>, scope: Scope<'db>, place: &Place<'_>) -> Option<Ty<'db>> {
    let (db, previous) = (scope.db, place.previous?);
    let type_of = |expr: Option<Expr<'_>>| list.file.type_of(db, expr?.range());
    let mut holders = place.open.iter().rev().skip_while(|it| it.kind() == Kind::AggregateExpr);
    let node: Node<'_> = *holders.next()?;
    let ty = match node.kind() {
        Kind::BinaryExpr => type_of(ast::BinaryExpr::cast(node)?.parts().0)?,
        Kind::AssignStmt => type_of(ast::AssignStmt::cast(node)?.target())?,
        Kind::CaseStmt | Kind::CaseArm => {
            type_of(place.innermost().and_then(ast::CaseStmt::selector))?
        }
        Kind::ReturnStmt => scope.item?.algorithm(db)?.result.clone(),
        Kind::Local | Kind::DerivedAttribute | Kind::Constant => {
            let named = node.children().find_map(ast::NamedType::cast)?;
            Ty::named(db, scope.lookup(named.name()?)?)
        }
        Kind::ArgumentList => {
            let call = holders.next()?;
            let callee = call.tokens().next().and_then(|name| scope.lookup(name))?;
            let commas = node.own_tokens().filter(|token| token.kind() == Kind::Comma);
            let index = commas.filter(|it| it.range().end() <= previous.range().end()).count();
            match callee.algorithm(db) {
                Some(algorithm) => algorithm.parameters.get(index)?.ty.clone(),
                None => {
                    let parameters = Callable::of(db, Symbol::Item(callee))?.parameters;
                    parameters.get(index)?.attribute?.ty(db).clone()
                }
            }
        }
        _ => return None,
    };
    Some(ty.resolved(db).innermost().clone())
}

/// The enumeration whose name stands before the `.`, unless a variable or attribute has that name.
fn named_enumeration<'db>(
    list: &List<'db>,
    scope: Scope<'db>,
    place: &Place<'_>,
) -> Option<Item<'db>> {
    let db = scope.db;
    let Expr::Name(operand) = ast::AttributeExpr::cast(*place.open.last()?)?.operand()? else {
        return None;
    };
    match list.file.occurrences_at(db, operand.range().start()).first()?.symbol {
        Symbol::Item(item) => Ty::named(db, item).enumeration(db),
        _ => None,
    }
}

fn members<'db>(list: &mut List<'db>, scope: Scope<'db>, place: &Place<'_>, ty: &Ty<'db>) {
    let db = scope.db;
    if let Ty::Entity(entity) = ty.resolved(db) {
        attributes(list, Some(*entity), |_| true);
    }
    // The rest belong to subtypes or to the members of a select, and need a TYPEOF test.
    let operand = place.open.last().and_then(|node| node.children().next());
    if operand.is_some_and(|it| it.kind() == Kind::GroupExpr) || is_self(scope, operand) {
        return;
    }
    let held = scope.entities_in(ty);
    for attribute in ty.attributes(db, scope.schema) {
        let is_sure = held.iter().any(|entity| entity.is_a(db, attribute.entity));
        let relevance = if is_sure { Relevance::Usual } else { Relevance::Remote };
        list.add(attribute.ident(db).as_str(), relevance, Symbol::Attribute(attribute));
    }
}

fn is_self(scope: Scope<'_>, operand: Option<Node<'_>>) -> bool {
    scope.entity().is_some() && operand.is_some_and(|it| it.kind() == Kind::SelfExpr)
}

fn groups<'db>(list: &mut List<'db>, scope: Scope<'db>, place: &Place<'_>, ty: &Ty<'db>) {
    let db = scope.db;
    let held = scope.entities_in(ty);
    if held.is_empty() {
        return scope.offer_all(list, |it| it.is_entity(db).then(|| Symbol::Item(it).into()));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    for &entity in held.iter().flat_map(|entity| entity.lineage(db).iter().rev()) {
        if seen.insert(entity) {
            let is_own = Some(entity) == scope.item;
            scope.offer(list, entity, if is_own { Relevance::Usual } else { Relevance::Near });
        }
    }
    if !is_self(scope, place.open.last().and_then(|node| node.children().next())) {
        for subtype in held.iter().flat_map(|entity| entity.descendants(db)) {
            if let Some(name) = seen.insert(subtype).then(|| scope.name_of(subtype)).flatten() {
                list.add(name, Relevance::Remote, Symbol::Item(subtype));
            }
        }
    }
}
