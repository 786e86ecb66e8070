//! The names in a schema among which a misspelt one is sought.

use super::suggest::Letters;
use crate::{Db, Ident, ItemKind, Name, Schema};

/// With more names of about the right length, only those that begin or end most alike are tried.
const MOST_TRIED: usize = 2000;
/// How many on each side are then tried, in either order and for each length.
const SPREAD: usize = 4;

#[derive(PartialEq, salsa::SalsaValue)]
struct Neighbours<T> {
    /// By length, and then in alphabetical order.
    names: Vec<(Letters, Ident, T)>,
    /// Places in `names`: by length, and then in the order of the letters read backwards.
    by_ending: Vec<usize>,
}

fn backwards(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().rev()
}

impl<T: Copy> Neighbours<T> {
    fn new(names: impl Iterator<Item = (Ident, T)>) -> Neighbours<T> {
        let mut names: Vec<_> =
            names.map(|(it, more)| (Letters::of(it.name.as_str()), it, more)).collect();
        names.sort_by_key(|it| it.0.total);
        let mut by_ending = Vec::new();
        if names.len() > MOST_TRIED {
            names.sort_by_cached_key(|it| (it.0.total, it.1.name.as_str()));
            by_ending.extend(0..names.len());
            let ending =
                |&index: &usize| backwards(names[index].1.name.as_str()).collect::<Vec<_>>();
            by_ending.sort_by_cached_key(|index| (names[*index].0.total, ending(index)));
        }
        Neighbours { names, by_ending }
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
            for alike in lengths.map(|length| first_of(length)..first_of(length + 1)) {
                let text = |index: usize| self.names[index].1.name.as_str();
                let around = |at: usize| at.saturating_sub(SPREAD)..alike.len().min(at + SPREAD);
                let at =
                    self.names[alike.clone()].partition_point(|it| it.1.name.as_str() < written);
                tried.extend(around(at).map(|index| alike.start + index));
                let by_ending = &self.by_ending[alike.clone()];
                let at =
                    by_ending.partition_point(|&it| backwards(text(it)).lt(backwards(written)));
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
