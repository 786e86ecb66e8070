use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::bindings::{Binding, BindingReader, Via, bindings_of, declarations, declared_in};
use super::reach::Reach;
use super::reach_of;
use crate::items::all_schemas;
use crate::{Db, Ident, Item, ItemKind, Name, Schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookup<'db> {
    Found(Item<'db>),
    /// An error that is reported elsewhere hides the answer: a missing schema, a faulty interface
    /// item, or two items under one name. Say nothing more.
    Unknown,
    Missing,
}

impl<'db> Lookup<'db> {
    pub fn item(self) -> Option<Item<'db>> {
        if let Lookup::Found(item) = self { Some(item) } else { None }
    }
}

/// Every top-level item with this name, in any schema.
pub fn declarations_named<'db>(db: &'db dyn Db, name: Name) -> impl Iterator<Item = Item<'db>> {
    declarations(bindings_of(db, name)).filter_map(|b| b.item)
}

/// The schemas that have this name in the list of a USE, in the order of paths. They may repeat.
pub fn schemas_using<'db>(db: &'db dyn Db, name: Name) -> impl Iterator<Item = Schema<'db>> {
    bindings_of(db, name).iter().filter(|it| it.via == Via::Use).map(|it| it.schema)
}

/// An item with its kind, or else the [`Lookup`] that says why there is none.
pub(crate) type Found<'db> = Result<(Item<'db>, ItemKind), Lookup<'db>>;

fn without_kind(found: Found<'_>) -> Lookup<'_> {
    found.map_or_else(|absent| absent, |it| Lookup::Found(it.0))
}

#[inline]
fn choose<'db>(
    schema: Schema<'db>,
    bindings: &[Binding<'db>],
    is_seen: impl Fn(&Binding<'db>) -> bool,
    has_gaps: impl Fn() -> bool,
) -> Found<'db> {
    let declared = declared_in(schema, bindings);
    if let Some(own) = declared.filter(|b| is_seen(b)).and_then(|b| b.item.zip(b.kind)) {
        return Ok(own);
    }
    let mut found: Found<'db> = Err(Lookup::Missing);
    for binding in bindings {
        if found.is_ok_and(|it| binding.item.is_none_or(|item| item == it.0)) || !is_seen(binding) {
            continue;
        }
        found = match found {
            Ok(_) => return Err(Lookup::Unknown),
            Err(_) => binding.item.zip(binding.kind).ok_or(Lookup::Unknown),
        };
        if found.is_ok() && !binding.has_rival {
            break;
        }
    }
    if found == Err(Lookup::Missing) && has_gaps() { Err(Lookup::Unknown) } else { found }
}

/// The top level of a schema, for one who looks up many names.
struct Namespace<'db> {
    db: &'db dyn Db,
    schema: Schema<'db>,
    bindings: BindingReader<'db>,
    reach: OnceCell<&'db Reach>,
}

impl<'db> Namespace<'db> {
    fn of(db: &'db dyn Db, schema: Schema<'db>) -> Namespace<'db> {
        Namespace { db, schema, bindings: BindingReader::of(db, schema), reach: OnceCell::new() }
    }

    fn find(&self, name: Name) -> Found<'db> {
        let reach = || *self.reach.get_or_init(|| reach_of(self.db, self.schema));
        let is_seen = |b: &Binding<'db>| b.schema == self.schema || flows_in(b, reach());
        choose(self.schema, self.bindings.all(name), is_seen, || reach().sees_unknown())
    }
}

/// The inside of a declaration, for one who looks up many names.
pub(crate) struct Scope<'db> {
    pub(crate) item: Item<'db>,
    namespace: Namespace<'db>,
    /// Whether its top-level declaration has others inside it.
    pub(crate) has_nested: bool,
}

impl<'db> Scope<'db> {
    pub(crate) fn of(db: &'db dyn Db, item: Item<'db>) -> Scope<'db> {
        let has_nested = item.parent(db).is_some() || !item.nested(db).is_empty();
        Scope { item, namespace: Namespace::of(db, item.schema(db)), has_nested }
    }

    pub(crate) fn db(&self) -> &'db dyn Db {
        self.namespace.db
    }

    pub(crate) fn lookup(&self, name: Name) -> Lookup<'db> {
        without_kind(self.find(name))
    }

    pub(crate) fn find(&self, name: Name) -> Found<'db> {
        let db = self.db();
        match self.has_nested.then(|| self.item.nested_in_sight(db, name)).flatten() {
            Some(item) => Ok((item, item.kind(db))),
            None => self.namespace.find(name),
        }
    }
}

impl<'db> Schema<'db> {
    /// The item that `name` means at the top level of this schema.
    pub fn lookup(self, db: &'db dyn Db, name: Name) -> Lookup<'db> {
        without_kind(Namespace::of(db, self).find(name))
    }

    /// The item that another schema gets by listing `name` in an interface to this one.
    pub fn export(self, db: &'db dyn Db, name: Name) -> Lookup<'db> {
        let reach = reach_of(db, self);
        let is_seen = |b: &Binding<'db>| b.is_exported_by(self, reach);
        let has_gaps = || reach.exports_unknown();
        without_kind(choose(self, BindingReader::of(db, self).all(name), is_seen, has_gaps))
    }

    /// Every item that [`Schema::export`] has to choose from.
    #[doc(hidden)]
    pub fn all_exports(self, db: &'db dyn Db, name: Name) -> SmallVec<[Item<'db>; 2]> {
        let (mut items, reach) = (SmallVec::new(), reach_of(db, self));
        for binding in bindings_of(db, name).iter().filter(|b| b.is_exported_by(self, reach)) {
            items.extend(binding.item.filter(|item| !items.contains(item)));
        }
        items
    }

    /// Whether this schema's list closes a circle in which `name` is only passed round.
    #[doc(hidden)]
    pub fn closes_circle(self, db: &'db dyn Db, name: Name) -> bool {
        bindings_of(db, name).iter().any(|it| it.schema == self && it.is_circular)
    }

    /// Whether a schema that this one interfaces as a whole is missing.
    pub fn has_gaps(self, db: &'db dyn Db) -> bool {
        reach_of(db, self).sees_unknown()
    }

    /// The name by which this schema sees `item`, if it sees it by name.
    pub fn name_of(self, db: &'db dyn Db, item: Item<'db>) -> Option<Name> {
        let own = item.name(db);
        if item.schema(db) == self {
            return Some(own);
        }
        let (reach, reader) = (reach_of(db, self), BindingReader::of(db, self));
        let is_bound = |name: &Name| {
            let mut bindings = reader.all(*name).iter();
            bindings.any(|b| b.item == Some(item) && (b.schema == self || flows_in(b, reach)))
        };
        Some(own).filter(is_bound).or_else(|| reader.aliases(own).iter().copied().find(is_bound))
    }

    /// Every name at the top level with its item: this schema's first, then in the order of
    /// paths. It takes time in proportion to their number.
    pub fn visible_items(self, db: &'db dyn Db) -> Vec<(Ident, Item<'db>)> {
        let reach = reach_of(db, self);
        let others = all_schemas(db)
            .iter()
            .copied()
            .filter(|other| *other != self && reach.seen().contains(*other));
        let mut taken = FxHashSet::from_iter([Name::new("")]);
        let mut visible = Vec::new();
        for schema in std::iter::once(self).chain(others) {
            let declared = schema.items(db).iter().map(|&i| (i.ident(db), Via::Declaration, i));
            for (ident, via, item) in declared.chain(schema.listed_items(db)) {
                let binding = Binding::of(db, schema, via, item);
                if (schema == self || flows_in(&binding, reach)) && taken.insert(ident.name) {
                    visible.push((ident, item));
                }
            }
        }
        visible
    }

    /// What other schemas can interface from this one.
    pub fn exported_items(self, db: &'db dyn Db) -> Vec<(Ident, Item<'db>)> {
        let mut items = self.visible_items(db);
        items.retain(|(ident, item)| self.export(db, ident.name) == Lookup::Found(*item));
        items
    }

    fn listed_items(self, db: &'db dyn Db) -> impl Iterator<Item = (Ident, Via, Item<'db>)> {
        self.interfaces(db).iter().zip(self.sources(db)).flat_map(move |(interface, source)| {
            let via = if interface.is_use { Via::Use } else { Via::Reference };
            interface.items.iter().flatten().filter_map(move |listed| {
                let item = source.as_ref()?.export(db, listed.name.name).item()?;
                Some((listed.local(), via, item))
            })
        })
    }
}

#[inline]
pub(super) fn flows_in(binding: &Binding<'_>, reach: &Reach) -> bool {
    match binding.is_passed_on() {
        true => reach.seen().contains(binding.schema),
        false => {
            binding.via == Via::Declaration
                && binding.kind.is_some_and(ItemKind::is_referable)
                && reach.references(binding.schema)
        }
    }
}

impl<'db> Item<'db> {
    /// The item that `name` means inside this declaration.
    pub fn lookup(self, db: &'db dyn Db, name: Name) -> Lookup<'db> {
        let outer = || self.schema(db).lookup(db, name);
        self.nested_in_sight(db, name).map_or_else(outer, Lookup::Found)
    }

    fn nested_in_sight(self, db: &'db dyn Db, name: Name) -> Option<Item<'db>> {
        let mut nested = self.and_parents(db).flat_map(|scope| scope.nested(db));
        nested.find(|item| item.name(db) == name).copied()
    }
}
