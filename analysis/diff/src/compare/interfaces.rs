//! USE and REFERENCE.

use express_hir::{Ident, InterfaceItem, Item, ItemKind, Name, Schema};
use rustc_hash::FxHashSet;

use super::Comparer;
use crate::ChangeKind::{self, *};
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::Construct;
use crate::edition::{Edition, Ref, Shape};
use crate::pairing::Identity;

/// A whole schema, or one name in a list.
#[derive(Clone, Copy)]
struct Import<'db> {
    is_use: bool,
    source_name: Ident,
    source: Option<Schema<'db>>,
    listed: Option<InterfaceItem>,
}

/// Where a listed item comes from does not count, since it may have moved.
#[derive(PartialEq, Eq, Hash)]
enum ImportKey {
    Whole(bool, Name),
    Listed(bool, Identity, Option<Name>),
    Spelt(bool, Name, Name, Name),
}

impl<'db> Import<'db> {
    fn all(side: &Edition<'db>, schema: Schema<'db>) -> Vec<Import<'db>> {
        let mut all = Vec::new();
        for (clause, &source) in schema.interfaces(side.db).iter().zip(schema.sources(side.db)) {
            let Some(source_name) = clause.schema else { continue };
            let whole = Import { is_use: clause.is_use, source_name, source, listed: None };
            match &clause.items {
                Some(items) => {
                    all.extend(items.iter().map(|&it| Import { listed: Some(it), ..whole }))
                }
                None => all.push(whole),
            }
        }
        all
    }

    /// Each item with the name that it gets.
    fn items(self, side: &Edition<'db>) -> Vec<(Ident, Item<'db>)> {
        let mut items = match (self.source, self.listed) {
            (Some(source), Some(listed)) => Vec::from_iter(
                source.export(side.db, listed.name.name).item().map(|it| (listed.local(), it)),
            ),
            (Some(source), None) => source.exported_items(side.db),
            (None, _) => Vec::new(),
        };
        items.retain(|(_, item)| !self.is_use || item.kind(side.db).is_named_type());
        items
    }

    fn keys(
        self,
        side: &Edition<'db>,
        source: Name,
        identity: impl Fn(Ref) -> Identity,
    ) -> Vec<ImportKey> {
        let Some(listed) = self.listed else { return vec![ImportKey::Whole(self.is_use, source)] };
        let id = self.items(side).pop().and_then(|(_, item)| side.id(item));
        let alias = listed.alias.map(|it| it.name);
        let by_item =
            id.map(|id| ImportKey::Listed(self.is_use, identity(side.reference(id)), alias));
        by_item
            .into_iter()
            .chain([ImportKey::Spelt(self.is_use, source, listed.name.name, listed.local().name)])
            .collect()
    }
}

impl<'db> Comparer<'_, 'db> {
    pub(super) fn interfaces(&mut self, before: Schema<'db>, after: Schema<'db>) {
        let (old, new, pairing) = (self.old, self.new, self.pairing);
        let is_damaged = |side: &Edition<'db>, schema: Schema<'db>| {
            schema.interfaces(side.db).iter().any(|it| it.is_damaged)
                || schema
                    .node(side.db)
                    .children()
                    .any(|it| it.kind() == express_syntax::express::Kind::Skipped)
        };
        let (was, now) = (Import::all(old, before), Import::all(new, after));
        let old_keys = |it: &Import<'db>| {
            it.keys(old, pairing.schema_name_now(it.source_name.name), |it| pairing.identity(it))
        };
        let new_keys = |it: &Import<'db>| it.keys(new, it.source_name.name, Identity::of_new);
        let known: [FxHashSet<ImportKey>; 2] =
            [was.iter().flat_map(old_keys).collect(), now.iter().flat_map(new_keys).collect()];
        let lost: Vec<_> =
            was.iter().filter(|it| !old_keys(it).iter().any(|it| known[1].contains(it))).collect();
        let gained: Vec<_> =
            now.iter().filter(|it| !new_keys(it).iter().any(|it| known[0].contains(it))).collect();
        if !lost.is_empty() && is_damaged(new, after) {
            return self.not_compared("new");
        } else if !gained.is_empty() && is_damaged(old, before) {
            return self.not_compared("old");
        }
        for &import in lost {
            let (verdicts, names) = self.loss(import, after);
            self.of_import(import, InterfaceRemoved, verdicts, "is gone", names);
        }
        let reached = std::cell::LazyCell::new(|| {
            let names = reached_from(old, [before]).into_iter().map(|it| it.name(old.db));
            names.map(|name| pairing.schema_name_now(name)).collect::<FxHashSet<Name>>()
        });
        for &import in gained {
            let sources = reached_from(new, import.source)
                .into_iter()
                .filter(|it| !reached.contains(&it.name(new.db)));
            let constrains = sources.flat_map(|it| new.ids_in(it)).any(|id| {
                new[id].kind == ItemKind::Rule || matches!(new[id].shape, Shape::Constraint(..))
            });
            let data = if constrains || import.source.is_none() { Review } else { Compatible };
            let what = if constrains {
                "is new, and brings global rules or subtype constraints"
            } else {
                "is new"
            };
            let names = import.listed.map(|it| it.local().name).into_iter().collect();
            self.of_import(import, InterfaceAdded, [data, Compatible], what, names);
        }
    }

    /// The verdicts, and the names that `schema` no longer has as it had.
    fn loss(&self, import: Import<'db>, schema: Schema<'db>) -> ([Compatibility; 2], Vec<Name>) {
        let (old, new) = (self.old, self.new);
        let mut lost = import.items(old);
        if lost.is_empty() && (import.source.is_none() || import.listed.is_some()) {
            return ([Review; 2], Vec::new());
        }
        lost.retain(|&(name, item)| {
            let id = old.id(item).and_then(|id| self.pairing.forward(id));
            let name =
                id.filter(|_| name.name == item.name(old.db)).map_or(name, |id| new[id].ident).name;
            let found = if import.is_use {
                schema.export(new.db, name)
            } else {
                schema.lookup(new.db, name)
            };
            id.is_none() || found.item().and_then(|it| new.id(it)) != id
        });
        let has = |kind| lost.iter().any(|(_, item)| item.kind(old.db) == kind);
        let data = match (has(ItemKind::Entity), has(ItemKind::Type)) {
            (true, _) if import.is_use => Breaking,
            (false, false) => Compatible,
            _ => Review,
        };
        // What a schema REFERENCEs it does not pass on.
        let users = if import.is_use && !lost.is_empty() { Breaking } else { Compatible };
        ([data, users], lost.iter().map(|(name, _)| name.name).collect())
    }

    fn of_import(
        &mut self,
        import: Import<'db>,
        kind: ChangeKind,
        verdicts: [Compatibility; 2],
        what: &str,
        names: Vec<Name>,
    ) {
        let (construct, keyword) = if import.is_use {
            (Construct::Use, "USE")
        } else {
            (Construct::Reference, "REFERENCE")
        };
        (self.construct, self.item) = (construct, import.source_name);
        let list = import.listed.map_or(String::new(), |it| match it.alias {
            Some(alias) => format!(" ({} AS {alias})", it.name),
            None => format!(" ({})", it.name),
        });
        let message = format!("`{keyword} FROM {}{list}` {what}", import.source_name);
        let traced = self.report(kind, verdicts, message);
        traced.names.extend(names);
        import.listed.into_iter().for_each(|it| _ = traced.of_member(it.name));
    }
}

/// With all that they interface, directly or not.
fn reached_from<'db>(
    side: &Edition<'db>,
    starts: impl IntoIterator<Item = Schema<'db>>,
) -> FxHashSet<Schema<'db>> {
    let mut pending: Vec<Schema<'db>> = starts.into_iter().collect();
    let mut seen: FxHashSet<Schema<'db>> = pending.iter().copied().collect();
    while let Some(schema) = pending.pop() {
        pending.extend(schema.sources(side.db).iter().flatten().filter(|it| seen.insert(**it)));
    }
    seen
}
