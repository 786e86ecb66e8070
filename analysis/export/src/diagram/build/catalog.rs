//! The items that a diagram mentions, as its schema sees them, and where they are declared.

use std::collections::BTreeSet;

use express_syntax::express::Token;
use express_syntax::express::ast::{AstNode, Declaration};
use rustc_hash::FxHashMap;

use express_hir::{Attribute, Db, Ident, Item, Location, Name, Schema, Symbol};
use express_layout::graph::LinkId;

pub(super) type EntryId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Declared,
    Used,
    /// By REFERENCE, or implicitly.
    Referenced,
}

pub(super) struct Entry<'db> {
    /// `None` for a name that does not resolve.
    pub(super) item: Option<Item<'db>>,
    pub(super) declaration: Option<Declaration<'db>>,
    pub(super) name: &'static str,
    pub(super) schema: &'static str,
    pub(super) alias: Option<&'static str>,
    pub(super) origin: Origin,
    pub(super) link: Option<LinkId>,
}

pub(super) struct Catalog<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) schema: Schema<'db>,
    pub(super) entries: Vec<Entry<'db>>,
    pub(super) targets: Vec<(Symbol<'db>, Location)>,
    pub(super) warnings: BTreeSet<String>,
    found: FxHashMap<Item<'db>, EntryId>,
    missing: FxHashMap<(Schema<'db>, Name), EntryId>,
}

impl<'db> Catalog<'db> {
    pub(super) fn new(db: &'db dyn Db, schema: Schema<'db>) -> Catalog<'db> {
        Catalog {
            db,
            schema,
            entries: Vec::new(),
            targets: Vec::new(),
            warnings: BTreeSet::new(),
            found: FxHashMap::default(),
            missing: FxHashMap::default(),
        }
    }

    pub(super) fn link(&mut self, symbol: Symbol<'db>) -> Option<LinkId> {
        self.targets.push((symbol, symbol.location(self.db)?));
        Some(self.targets.len() - 1)
    }

    /// A link to the attribute that a token of the entity `id` names.
    pub(super) fn link_within(&mut self, id: EntryId, token: Token<'db>) -> Option<LinkId> {
        let item: Item<'db> = self.entries[id].item?;
        let range = token.range() + item.range(self.db).start();
        let symbol = Symbol::Attribute(Attribute { entity: item, name: Name::of(token) });
        self.targets.push((symbol, Location { file: item.file(self.db), range }));
        Some(self.targets.len() - 1)
    }

    pub(super) fn entry(&mut self, item: Item<'db>) -> EntryId {
        if let Some(&id) = self.found.get(&item) {
            return id;
        }
        let (db, schema) = (self.db, self.schema);
        let local: Option<Name> = schema.name_of(db, item);
        let origin: Origin = match local {
            _ if item.schema(db) == schema => Origin::Declared,
            Some(name) if schema.export(db, name).item() == Some(item) => Origin::Used,
            _ => Origin::Referenced,
        };
        let spelling = |name: Name| -> &'static str {
            let listed = schema.interfaces(db).iter().flat_map(|it| it.items.iter().flatten());
            let written = listed.filter_map(|it| it.alias).find(|alias| alias.name == name);
            written.map_or(name.as_str(), Ident::as_str)
        };
        let entry = Entry {
            item: Some(item),
            declaration: Declaration::cast(item.node(db)),
            name: item.ident(db).as_str(),
            schema: item.schema(db).ident(db).as_str(),
            alias: local.filter(|&name| name != item.name(db)).map(spelling),
            origin,
            link: self.link(Symbol::Item(item)),
        };
        self.entries.push(entry);
        self.found.insert(item, self.entries.len() - 1);
        self.entries.len() - 1
    }

    /// The entity or type that `name` means in the declaration of `within`.
    pub(super) fn resolve(&mut self, within: EntryId, name: Token<'db>) -> EntryId {
        let home: Option<Schema<'db>> = self.entries[within].item.map(|it| it.schema(self.db));
        self.named(home.unwrap_or(self.schema), Ident::of(name))
    }

    /// A name that resolves to no entity or type still gets a box, with what is known of it.
    pub(super) fn named(&mut self, home: Schema<'db>, name: Ident) -> EntryId {
        let db: &'db dyn Db = self.db;
        let item: Option<Item<'db>> = home.lookup(db, name.name).item();
        if let Some(item) = item.filter(|item| item.kind(db).is_named_type()) {
            return self.entry(item);
        }
        if home == self.schema {
            self.warnings.insert(format!("`{name}` does not resolve to an entity or a type"));
        }
        *self.missing.entry((home, name.name)).or_insert_with(|| {
            let listing = home.interfaces(db).iter().find_map(|clause| {
                let mut listed = clause.items.iter().flatten();
                Some((clause, *listed.find(|it| it.local().name == name.name)?))
            });
            let is_used: bool = listing.is_some_and(|(clause, _)| clause.is_use);
            self.entries.push(Entry {
                item: None,
                declaration: None,
                name: listing.map_or(name, |(_, listed)| listed.name).as_str(),
                schema: listing.and_then(|(clause, _)| clause.schema).map_or("?", Ident::as_str),
                alias: listing.and_then(|(_, listed)| listed.alias).map(Ident::as_str),
                origin: if is_used { Origin::Used } else { Origin::Referenced },
                link: None,
            });
            self.entries.len() - 1
        })
    }
}
