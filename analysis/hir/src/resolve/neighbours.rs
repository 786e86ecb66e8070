//! The names in a schema among which a misspelt one is sought.

use std::sync::OnceLock;

use super::suggest::Letters;
use crate::{Db, Ident, ItemKind, Name, Schema};

/// With more names of about the right length, only those that begin or end most alike are tried.
const MOST_TRIED: usize = 2000;
/// How many on each side are then tried, in either order and for each length.
const SPREAD: usize = 4;

#[derive(salsa::SalsaValue)]
struct Neighbours<T> {
    /// By length.
    names: Vec<(Letters, Ident, T)>,
    /// Places in `names`, by length and then in alphabetical order: forwards, and backwards.
    orders: OnceLock<[Vec<usize>; 2]>,
}

impl<T: PartialEq> PartialEq for Neighbours<T> {
    fn eq(&self, other: &Neighbours<T>) -> bool {
        self.names == other.names
    }
}

fn backwards(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().rev()
}

impl<T: Copy> Neighbours<T> {
    fn new(names: impl Iterator<Item = (Ident, T)>) -> Neighbours<T> {
        let mut names: Vec<_> =
            names.map(|(it, more)| (Letters::of(it.name.as_str()), it, more)).collect();
        names.sort_by_cached_key(|it| it.0.total);
        Neighbours { names, orders: OnceLock::new() }
    }

    fn text(&self, index: usize) -> &'static str {
        self.names[index].1.name.as_str()
    }

    fn order_by<K: Ord>(&self, key: impl Fn(&'static str) -> K) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.names.len()).collect();
        order.sort_by_cached_key(|&index| (self.names[index].0.total, key(self.text(index))));
        order
    }

    fn near(&self, written: &str) -> Vec<(Ident, T)> {
        let letters = Letters::of(written);
        let first_of = |length: usize| self.names.partition_point(|it| it.0.total < length);
        let lengths = written.len().saturating_sub(letters.allowed_edits())
            ..written.len() + letters.allowed_edits() + 1;
        let all = first_of(lengths.start)..first_of(lengths.end);
        let mut tried: Vec<usize> = Vec::new();
        if all.len() <= MOST_TRIED {
            tried.extend(all);
        } else {
            let [by_start, by_ending] = self.orders.get_or_init(|| {
                [self.order_by(|it| it), self.order_by(|it| backwards(it).collect::<Vec<_>>())]
            });
            for alike in lengths.map(|length| first_of(length)..first_of(length + 1)) {
                let around = |at: usize| at.saturating_sub(SPREAD)..alike.len().min(at + SPREAD);
                let (by_start, by_ending) = (&by_start[alike.clone()], &by_ending[alike.clone()]);
                let at = by_start.partition_point(|&it| self.text(it) < written);
                tried.extend(&by_start[around(at)]);
                let at = by_ending
                    .partition_point(|&it| backwards(self.text(it)).lt(backwards(written)));
                tried.extend(&by_ending[around(at)]);
            }
        }
        let near =
            tried.into_iter().map(|index| &self.names[index]).filter(|it| letters.are_near(&it.0));
        near.map(|it| (it.1, it.2)).collect()
    }
}

#[salsa::tracked]
fn visible_names<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Neighbours<ItemKind> {
    Neighbours::new(
        schema.visible_items(db).into_iter().map(|(ident, item)| (ident, item.kind(db))),
    )
}

#[salsa::tracked]
fn visible_enumeration_items<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Neighbours<()> {
    let types = schema.visible_items(db).into_iter().filter(|it| it.1.kind(db) == ItemKind::Type);
    let items = types.filter_map(|(_, item)| item.enumeration(db)).flat_map(|it| &it.members);
    Neighbours::new(items.map(|&ident| (ident, ())))
}

/// The names at the top level among which [`super::closest`] would choose for `written`. A query,
/// because one lost declaration leaves hundreds of uses of its name.
#[salsa::tracked(returns(deref))]
pub fn names_like<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    written: Name,
) -> Vec<(Ident, ItemKind)> {
    visible_names(db, schema).near(written.as_str())
}

/// The same for the items of the enumerations that a schema sees.
pub fn enumeration_items_like<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    written: Name,
) -> impl Iterator<Item = Ident> {
    visible_enumeration_items(db, schema).near(written.as_str()).into_iter().map(|it| it.0)
}
