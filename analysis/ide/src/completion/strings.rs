//! `'SCHEMA.TYPE'` for TYPEOF, and `'SCHEMA.ENTITY.ATTRIBUTE'` for USEDIN and ROLESOF.

use express_analysis::{Attribute, AttributeKind, BuiltIn, Item, Name, Symbol};
use express_syntax::express::ast::{self, AstNode, Expr};
use express_syntax::express::{Kind, Node, Token};

use super::expectation::{Place, token_before};
use super::list::{List, Relevance};
use super::qualified::{qualifiers, schemas};
use super::scope::Scope;

#[derive(Clone, Copy)]
enum Purpose<'a> {
    Type,
    /// With the instance that plays the role, if it is written.
    Role(Option<Expr<'a>>),
    /// Nothing uses it yet: `'…' IN TYPEOF(x)` is typed from the left.
    Undecided,
    Text,
}

pub(super) fn complete(list: &mut List<'_>, string: Token<'_>) {
    let (db, root) = (list.db, list.file.parse(list.db).root());
    let written = written(list, root, string);
    let (before, parts) = qualifiers(&written);
    let place = Place::before(root, string.range().end());
    let Some(scope) = Scope::of(db, list.file, &place).filter(|_| before.is_empty()) else {
        return;
    };
    let purpose = purpose(&place);
    let is_wanted = |item: Item<'_>| match purpose {
        Purpose::Role(_) => item.is_entity(db),
        _ => item.kind(db).is_named_type(),
    };
    let schema = parts.first().and_then(|&name| list.file.find_schema(db, name));
    match (&parts[..], schema, purpose) {
        ([], _, Purpose::Text) => {}
        ([], ..) => {
            if !list.after_word().starts_with('.') {
                whole_names(list, scope, purpose);
            }
            for (schema, relevance) in schemas(list) {
                let relevance = if relevance == Relevance::Expected {
                    Relevance::Near
                } else {
                    Relevance::Remote
                };
                list.add(upper(schema.name(db)), relevance, Symbol::Schema(schema));
            }
        }
        ([_], Some(schema), _) => {
            for (ident, item) in schema.exported_items(db) {
                let is_own = item.schema(db) == schema;
                if is_wanted(item) && list.matches(ident.as_str()) {
                    let relevance = if is_own { Relevance::Near } else { Relevance::Usual };
                    list.add(upper(ident.name), relevance, Symbol::Item(item));
                }
            }
        }
        (&[_, entity], Some(schema), Purpose::Role(_) | Purpose::Undecided) => {
            let members = schema.lookup(db, entity).item().map(|entity| entity.members(db));
            for member in members.into_iter().flatten() {
                if member
                    .original
                    .signature(db)
                    .is_some_and(|it| it.kind == AttributeKind::Explicit)
                {
                    list.add(
                        upper(member.name()),
                        Relevance::Near,
                        Symbol::Attribute(member.refined),
                    );
                }
            }
        }
        _ => {}
    }
}

fn upper(name: Name) -> String {
    name.as_str().to_ascii_uppercase()
}

/// The string up to the word, with the literals that `+` joins before it.
fn written(list: &List<'_>, root: Node<'_>, string: Token<'_>) -> String {
    let start = usize::from(string.range().start()) + 1;
    let mut pieces = vec![list.before_word().get(start..).unwrap_or_default()];
    let before = |token: Token<'_>, kind: Kind| {
        token_before(root, token.range().start()).filter(|it| it.kind() == kind)
    };
    let mut first = string;
    while let Some(earlier) =
        before(first, Kind::Plus).and_then(|it| before(it, Kind::StringLiteral))
    {
        pieces.push(earlier.text().trim_matches('\''));
        first = earlier;
    }
    pieces.into_iter().rev().collect()
}

fn called(node: Node<'_>) -> Option<BuiltIn> {
    BuiltIn::named(ast::CallExpr::cast(node)?.callee()?.text())
}

fn purpose<'a>(place: &Place<'a>) -> Purpose<'a> {
    for &node in place.open.iter().rev() {
        match Expr::cast(node) {
            Some(Expr::Call(call)) if called(node) == Some(BuiltIn::Usedin) => {
                return Purpose::Role(call.arguments().next());
            }
            Some(Expr::Binary(binary)) => {
                for operand in node.children().filter_map(Expr::cast) {
                    match called(operand.without_parentheses().node()) {
                        Some(BuiltIn::Typeof) => return Purpose::Type,
                        Some(BuiltIn::Rolesof) => return Purpose::Role(None),
                        _ => {}
                    }
                }
                let (_, operator, right) = binary.parts();
                let is_compared = |kind: Kind| match kind {
                    Kind::Eq | Kind::NotEq | Kind::LikeKw => true,
                    Kind::InKw => right.zip(place.previous).is_some_and(|(right, string)| {
                        right.range().contains_range(string.range())
                    }),
                    _ => false,
                };
                match operator.map(Token::kind) {
                    Some(Kind::Plus) => {}
                    Some(kind) if is_compared(kind) => return Purpose::Text,
                    _ => return Purpose::Undecided,
                }
            }
            Some(Expr::Literal(_) | Expr::Aggregate(_)) => {}
            None if matches!(node.kind(), Kind::ArgumentList | Kind::AggregateElement) => {}
            None if node.kind() == Kind::Schema => return Purpose::Text,
            _ => break,
        }
    }
    Purpose::Undecided
}

/// Names with their schema in front, since few remember which schema declares what.
fn whole_names<'db>(list: &mut List<'db>, scope: Scope<'db>, purpose: Purpose<'_>) {
    let db = scope.db;
    let qualified =
        |item: Item<'db>| format!("{}.{}", upper(item.schema(db).name(db)), upper(item.name(db)));
    let Purpose::Role(instance) = purpose else {
        let items = scope.schema.visible_items(db).into_iter().map(|(_, item)| item);
        for item in items.filter(|item| item.kind(db).is_named_type()) {
            if list.matches(item.name(db).as_str()) {
                list.add(qualified(item), Relevance::Usual, Symbol::Item(item));
            }
        }
        return;
    };
    let ty = instance.and_then(|instance| list.file.type_of(db, instance.range()));
    let players = ty.map(|ty| scope.entities_in(&ty)).unwrap_or_default();
    let lineages: rustc_hash::FxHashSet<Item<'db>> =
        players.iter().flat_map(|it| it.lineage(db)).copied().collect();
    // A role names its schema, so an entity that is interfaced only implicitly will do.
    let mut entities: Vec<_> = scope.schema.interfaced(db).iter().copied().collect();
    entities.retain(|item| item.is_entity(db));
    entities.sort_by_cached_key(|item| (item.name(db).as_str(), item.schema(db).name(db).as_str()));
    for entity in entities {
        for signature in entity.entity(db).into_iter().flat_map(|it| &it.attributes) {
            if signature.kind != AttributeKind::Explicit || signature.redeclares.is_some() {
                continue;
            }
            let held = scope.entities_in(&signature.ty);
            if held.iter().any(|it| lineages.is_empty() || lineages.contains(it)) {
                let name = signature.ident.name;
                let label = format!("{}.{}", qualified(entity), upper(name));
                list.add(label, Relevance::Expected, Symbol::Attribute(Attribute { entity, name }));
            }
        }
    }
}
