//! The types that no attribute, rule, algorithm or constant has a use for.

use express_hir::{Db, Item, ItemKind, Role, Symbol};
use rustc_hash::FxHashSet;

use super::draft::occurrences_in;
use super::population::Population;

/// An extension among them has still added its members to its base.
pub(super) fn types<'db>(db: &'db dyn Db, population: &Population<'db>) -> FxHashSet<Item<'db>> {
    let (types, mut pending): (Vec<Item<'db>>, Vec<Item<'db>>) =
        population.items.iter().partition(|item| item.kind(db) == ItemKind::Type);
    let mut unused: FxHashSet<Item<'db>> = types.into_iter().collect();
    while let Some(item) = pending.pop() {
        let occurrences = occurrences_in(db, item).filter(|it| it.role != Role::Remark);
        let named = occurrences.filter_map(|occurrence| match occurrence.symbol {
            Symbol::Item(other) | Symbol::EnumerationItem(other, _) => Some(other),
            _ => None,
        });
        let members = item.select(db).map(|_| population.members(item)).unwrap_or_default();
        pending.extend(named.chain(members).filter(|other| unused.remove(other)));
    }
    unused
}
