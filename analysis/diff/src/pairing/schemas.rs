//! Pairing schemas: by name, then by their items.

use std::collections::BTreeSet;

use express_hir::items::all_schemas;
use express_hir::{Name, Schema, is_derived, schemas_named};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Pairing, SchemaPair};
use crate::edition::Edition;

impl<'db> Edition<'db> {
    fn is_asked_for(&self, schema: Schema<'db>) -> bool {
        self.files.contains(&schema.file(self.db))
    }

    /// The schemas with the best claim to a name: those asked for, and no concatenation's copy.
    fn best_named(&self, name: Name) -> Vec<Schema<'db>> {
        let rank = |it: &Schema<'db>| {
            let file = it.file(self.db);
            (!self.is_asked_for(*it), is_derived(self.db, file), file.origin(self.db))
        };
        let all = schemas_named(self.db, name);
        let best = all.iter().map(rank).min();
        all.iter().copied().filter(|it| Some(rank(it)) == best).collect()
    }

    fn only_schema(&self) -> Option<Schema<'db>> {
        let mut asked = all_schemas(self.db).iter().filter(|it| self.is_asked_for(**it));
        asked.next().copied().filter(|_| asked.next().is_none())
    }

    fn item_names(&self, schema: Schema<'db>) -> BTreeSet<&'static str> {
        schema.items(self.db).iter().map(|item| item.name(self.db).as_str()).collect()
    }
}

impl<'db> Pairing<'_, 'db> {
    pub(super) fn pair_schemas(&mut self) {
        let (old, new) = (self.old, self.new);
        let mut taken: FxHashSet<Name> = FxHashSet::default();
        if let Some((before, after)) = old.only_schema().zip(new.only_schema())
            && before.name(old.db) != after.name(new.db)
        {
            self.ignores_schema_names = true;
            taken.extend([before.name(old.db), after.name(new.db)]);
            self.pair_renamed_schema(before, after);
        }
        let names = [old, new]
            .into_iter()
            .flat_map(|side| all_schemas(side.db).iter().map(|it| it.name(side.db)));
        let (mut lost, mut gained) = (Vec::new(), Vec::new());
        for name in names.filter(|name| taken.insert(*name)) {
            let (before, after) = (old.best_named(name), new.best_named(name));
            for index in 0..before.len().max(after.len()) {
                let (before, after) = (before.get(index).copied(), after.get(index).copied());
                self.successors.extend(before.zip(after));
                if before.is_some_and(|it| old.is_asked_for(it))
                    || after.is_some_and(|it| new.is_asked_for(it))
                {
                    match (before, after) {
                        (Some(before), None) => lost.push(before),
                        (None, Some(after)) => gained.push(after),
                        _ => self.schemas.push(SchemaPair { old: before, new: after }),
                    }
                }
            }
        }
        self.pair_by_items(lost, gained);
    }

    fn pair_by_items(&mut self, lost: Vec<Schema<'db>>, gained: Vec<Schema<'db>>) {
        let (old, new) = (self.old, self.new);
        let mut by_items: FxHashMap<_, Vec<Schema<'db>>> = FxHashMap::default();
        for &schema in &gained {
            by_items
                .entry((new.item_names(schema), schema.is_arm(new.db)))
                .or_default()
                .push(schema);
        }
        let mut renamed: FxHashSet<Schema<'db>> = FxHashSet::default();
        for before in lost {
            let key = (old.item_names(before), before.is_arm(old.db));
            match by_items.remove(&key).as_deref() {
                Some(&[after]) if !key.0.is_empty() => {
                    renamed.insert(after);
                    self.pair_renamed_schema(before, after);
                }
                _ => self.schemas.push(SchemaPair { old: Some(before), new: None }),
            }
        }
        let added = gained.into_iter().filter(|it| !renamed.contains(it));
        self.schemas.extend(added.map(|it| SchemaPair { old: None, new: Some(it) }));
    }

    fn pair_renamed_schema(&mut self, before: Schema<'db>, after: Schema<'db>) {
        self.successors.insert(before, after);
        self.renamed_schemas.insert(before.name(self.old.db), after.name(self.new.db));
        self.schemas.push(SchemaPair { old: Some(before), new: Some(after) });
    }
}
