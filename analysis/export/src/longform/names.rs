//! What things are called once they share one schema.

use express_hir::{Db, Item, Name, Role, Schema, Symbol};
use express_syntax::express::Kind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::occurrences_in;
use super::population::Population;

pub(super) struct Names<'db> {
    db: &'db dyn Db,
    pub(super) schema: String,
    prefixed: FxHashMap<Item<'db>, String>,
    taken: FxHashSet<Name>,
    /// How many of the long form's enumerations have an item of this name.
    enumerated: FxHashMap<Name, usize>,
}

impl<'db> Names<'db> {
    pub(super) fn new(db: &'db dyn Db, root: Schema<'db>, population: &Population<'db>) -> Self {
        let mut owners: FxHashMap<Name, usize> = FxHashMap::default();
        let mut enumerated = FxHashSet::default();
        for &item in &population.items {
            *owners.entry(item.name(db)).or_default() += 1;
            let listed = item.enumeration(db).into_iter().flat_map(|it| &it.members);
            enumerated.extend(listed.map(|ident| (ident.name, item.and_bases(db).pop())));
        }
        let mut names = Names {
            db,
            schema: format!("{}_LF", root.ident(db)),
            prefixed: FxHashMap::default(),
            taken: owners.keys().copied().collect(),
            enumerated: FxHashMap::default(),
        };
        for (name, _) in enumerated {
            *names.enumerated.entry(name).or_default() += 1;
        }
        let hidden: FxHashSet<Item<'db>> =
            population.items.iter().flat_map(|&item| hidden_without_alias(db, item)).collect();
        for &item in &population.items {
            if owners[&item.name(db)] > 1 || hidden.contains(&item) {
                let name = names.fresh(&with_schema(db, item));
                names.prefixed.insert(item, name);
            }
        }
        names
    }

    /// The name of an item of the long form.
    pub(super) fn of(&self, item: Item<'db>) -> &str {
        self.prefixed.get(&item).map_or(item.ident(self.db).as_str(), String::as_str)
    }

    /// For a string: the name of an item that is left out, which must not come to mean another.
    pub(super) fn of_absent(&self, item: Item<'db>) -> String {
        match self.taken.contains(&item.name(self.db)) {
            true => with_schema(self.db, item),
            false => item.ident(self.db).to_string(),
        }
    }

    /// The string literal by which TYPEOF names `item`.
    pub(super) fn literal(&self, item: Item<'db>) -> String {
        format!("'{}.{}'", self.schema, self.of(item)).to_ascii_uppercase()
    }

    /// Whether an enumeration item needs the name of its type before it.
    pub(super) fn is_ambiguous(&self, item: Name) -> bool {
        self.taken.contains(&item) || self.enumerated.get(&item).is_some_and(|&count| count > 1)
    }

    /// A name like `wanted` that means nothing yet.
    pub(super) fn unused(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while self.taken.contains(&Name::new(&name))
            || self.enumerated.contains_key(&Name::new(&name))
        {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    /// A name for a new declaration.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        let name = self.unused(wanted);
        self.taken.insert(Name::new(&name));
        name
    }
}

fn with_schema<'db>(db: &'db dyn Db, item: Item<'db>) -> String {
    format!("{}_dot_{}", item.schema(db).ident(db), item.ident(db))
}

/// The items that `user` knows by a name from AS, and whose own name means something else in it.
fn hidden_without_alias<'db>(db: &'db dyn Db, user: Item<'db>) -> Vec<Item<'db>> {
    let text = &user.file(db).text(db)[user.range(db)];
    let is_declared = |name: Name| {
        let mut tokens = user.node(db).tokens().filter(|token| token.kind() == Kind::Name);
        tokens.any(|token| Name::of(token) == name)
            || user.is_entity(db) && user.member(db, name).is_some()
    };
    let in_code = occurrences_in(db, user).filter(|it| matches!(it.role, Role::Read | Role::Call));
    let hidden = in_code.filter_map(|occurrence| match occurrence.symbol {
        Symbol::Item(item) if Name::new(&text[occurrence.range]) != item.name(db) => {
            is_declared(item.name(db)).then_some(item)
        }
        _ => None,
    });
    hidden.collect()
}
