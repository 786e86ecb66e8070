//! What a tag, a `linkend` or a link names.

use express_hir::symbol::labels;
use express_hir::{Attribute, Db, Item, ItemKind, Name, Schema, Symbol};
use express_syntax::express::ast::{self, AstNode};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Subject<'db> {
    pub symbol: Symbol<'db>,
    pub aspect: Aspect,
}

/// Prose can also be about what has no name in the schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Aspect {
    Itself,
    /// The informal proposition with this number.
    Informal(u32),
    /// What a function returns.
    Result,
}

impl<'db> From<Symbol<'db>> for Subject<'db> {
    fn from(symbol: Symbol<'db>) -> Subject<'db> {
        Subject { symbol, aspect: Aspect::Itself }
    }
}

impl<'db> Subject<'db> {
    /// `schema.item.member`, whole or as seen from `viewer` and from the item `within` it.
    pub fn named(
        db: &'db dyn Db,
        viewer: Schema<'db>,
        within: Option<Item<'db>>,
        path: &str,
    ) -> Option<Subject<'db>> {
        let parts: Vec<&str> = path.split('.').map(str::trim).filter(|it| !it.is_empty()).collect();
        let Some((first, rest)) = parts.split_first() else {
            return Some(within.map_or(Symbol::Schema(viewer), Symbol::Item).into());
        };
        let name: Name = Name::new(first);
        let schema = (name == viewer.name(db)).then_some(viewer);
        let schema = schema.or_else(|| viewer.file(db).find_schema(db, name));
        let in_schema = |schema: Schema<'db>, parts: &[&str]| match parts.split_first() {
            None => Some(Symbol::Schema(schema).into()),
            Some((item, rest)) => member(db, schema.lookup(db, Name::new(item)).item()?, rest),
        };
        let whole = || in_schema(schema?, rest);
        let near =
            || within.and_then(|it| member(db, it, &parts)).or_else(|| in_schema(viewer, &parts));
        if rest.is_empty() { near().or_else(whole) } else { whole().or_else(near) }
    }
}

fn member<'db>(db: &'db dyn Db, item: Item<'db>, parts: &[&str]) -> Option<Subject<'db>> {
    // A redeclared attribute may be written `SELF\supertype.name`.
    let part: &str = match parts {
        [] => return Some(Symbol::Item(item).into()),
        [part] => part,
        [supertype, part] if supertype.contains('\\') => part,
        _ => return None,
    };
    let (is_rule, part) = part.split_once(':').map_or((false, part), |(_, label)| (true, label));
    let name: Name = Name::new(part);
    let label = || labels(item.node(db)).any(|it| Name::of(it) == name);
    let label = || label().then_some(Symbol::Label(item, name));
    let named = (!is_rule).then(|| named_member(db, item, name)).flatten();
    if let Some(symbol) = named.or_else(label) {
        return Some(symbol.into());
    }
    let aspect: Aspect = match name.as_str().strip_prefix("ip").map(str::parse) {
        Some(Ok(number)) => Aspect::Informal(number),
        _ if name.as_str() == "return" && item.kind(db) == ItemKind::Function => Aspect::Result,
        _ => return None,
    };
    Some(Subject { symbol: Symbol::Item(item), aspect })
}

fn named_member<'db>(db: &'db dyn Db, item: Item<'db>, name: Name) -> Option<Symbol<'db>> {
    match item.kind(db) {
        // Its own comes first, so that a subtype can describe what it redeclares.
        ItemKind::Entity => {
            let own =
                Some(Attribute { entity: item, name }).filter(|it| it.signature(db).is_some());
            own.or_else(|| Some(item.member(db, name)?.declared)).map(Symbol::Attribute)
        }
        ItemKind::Type => {
            let mut items = item.enumeration_items(db, item.schema(db)).into_iter();
            items.find(|it| it.0.name == name).map(|it| Symbol::EnumerationItem(it.1, name))
        }
        _ => {
            let algorithm = ast::Algorithm::cast(item.node(db))?;
            let parameters = algorithm.parameters().flat_map(|it| it.names());
            let variables = parameters.chain(algorithm.locals().flat_map(|it| it.names()));
            // What is said of a rule's population is no description of the entity.
            let variable =
                variables.chain(algorithm.populations()).find(|&it| Name::of(it) == name);
            let other =
                item.nested(db).iter().find(|it| it.name(db) == name).copied().map(Symbol::Item);
            variable.map(|it| Symbol::Local(item, it.range())).or(other)
        }
    }
}

/// The item that a symbol is, or is a part of.
pub fn owner_of(symbol: Symbol<'_>) -> Option<Item<'_>> {
    match symbol {
        Symbol::Attribute(attribute) => Some(attribute.entity),
        Symbol::Item(item)
        | Symbol::EnumerationItem(item, _)
        | Symbol::Label(item, _)
        | Symbol::Local(item, _) => Some(item),
        Symbol::Schema(_) | Symbol::Alias(..) | Symbol::BuiltIn(_) => None,
    }
}

/// The schema that declares it.
pub fn home<'db>(db: &'db dyn Db, symbol: Symbol<'db>) -> Option<Schema<'db>> {
    match symbol {
        Symbol::Schema(schema) | Symbol::Alias(schema, _) => Some(schema),
        _ => owner_of(symbol).map(|item| item.schema(db)),
    }
}
