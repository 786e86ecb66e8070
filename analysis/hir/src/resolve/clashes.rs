//! Names under which two items meet in a schema.
//!
//! That can happen only within a group of schemas that interfaces connect. ARMs, MIMs and long
//! forms share most of their names but no group, so few names are left to try.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::bindings::{Binding, binding_table};
use super::lookup::flows_in;
use super::reach::may_see_most;
use super::reach_of;
use super::schema_set::SchemaSet;
use crate::items::all_schemas;
use crate::{Db, Name, Schema};

#[salsa::tracked]
fn groups<'db>(db: &'db dyn Db) -> FxHashMap<Schema<'db>, usize> {
    let schemas = all_schemas(db);
    let mut group_of: FxHashMap<_, _> = schemas.iter().copied().zip(0..).collect();
    let mut groups = UnionFind::<usize>::new(schemas.len());
    for (index, schema) in schemas.iter().enumerate() {
        for source in schema.sources(db).iter().flatten() {
            groups.union(index, group_of[source]);
        }
    }
    group_of.values_mut().for_each(|index| *index = groups.find_mut(*index));
    group_of
}

/// A name that means several items in one group.
#[derive(PartialEq, salsa::SalsaValue)]
struct Contest<'db> {
    name: Name,
    bindings: Vec<Binding<'db>>,
    /// The schemas that bind it to the item of its first binding, and those that bind it to others.
    sides: [SchemaSet; 2],
    has_more_sides: bool,
}

impl<'db> Contest<'db> {
    fn new(name: Name, bindings: Vec<Binding<'db>>) -> Contest<'db> {
        let (first, others): (Vec<_>, Vec<_>) =
            bindings.iter().copied().partition(|it: &Binding<'db>| it.item == bindings[0].item);
        let sides = [&first, &others].map(|side| side.iter().map(|it| it.schema).collect());
        Contest { name, bindings, sides, has_more_sides: differ(others.into_iter()) }
    }

    fn may_clash_among(&self, schemas: &SchemaSet) -> bool {
        (self.has_more_sides || schemas.meets(&self.sides[0])) && schemas.meets(&self.sides[1])
    }
}

/// By group, in alphabetical order.
#[salsa::tracked]
fn contests<'db>(db: &'db dyn Db) -> FxHashMap<usize, Vec<Contest<'db>>> {
    let group_of = groups(db);
    let mut contests: FxHashMap<usize, Vec<Contest<'db>>> = FxHashMap::default();
    let mut widest: FxHashMap<usize, Vec<&SchemaSet>> = FxHashMap::default();
    for &schema in all_schemas(db).iter().filter(|&&it| may_see_most(db, it)) {
        widest.entry(group_of[&schema]).or_default().push(reach_of(db, schema).seen());
    }
    let mut sorted = Vec::new();
    for (name, bindings) in binding_table(db).contested() {
        let known = bindings.iter().copied().filter(|binding| binding.item.is_some());
        sorted.clear();
        sorted.extend(known.map(|binding| (group_of[&binding.schema], binding)));
        sorted.sort_by_key(|(group, _)| *group);
        for rivals in sorted.chunk_by(|a, b| a.0 == b.0) {
            let bindings = rivals.iter().map(|(_, binding)| *binding);
            if differ(bindings.clone()) {
                let contest = Contest::new(name, bindings.collect());
                if widest[&rivals[0].0].iter().any(|seen| contest.may_clash_among(seen)) {
                    contests.entry(rivals[0].0).or_default().push(contest);
                }
            }
        }
    }
    for contests in contests.values_mut() {
        contests.sort_by_cached_key(|contest| contest.name.as_str());
    }
    contests
}

fn differ<'db>(bindings: impl Iterator<Item = Binding<'db>>) -> bool {
    let mut items = bindings.map(|binding| binding.item);
    items.next().is_some_and(|first| items.any(|item| item != first))
}

impl<'db> Schema<'db> {
    /// The names under which this schema sees two items, in alphabetical order.
    #[doc(hidden)]
    pub fn clashing_names(self, db: &'db dyn Db) -> impl Iterator<Item = Name> {
        let reach = reach_of(db, self);
        let is_seen = move |it: &Binding<'db>| it.schema == self || flows_in(it, reach);
        let contests = groups(db).get(&self).and_then(|group| contests(db).get(group));
        (contests.into_iter().flatten())
            .filter(move |contest| contest.may_clash_among(reach.seen()))
            .filter(move |contest| differ(contest.bindings.iter().copied().filter(is_seen)))
            .map(|contest| contest.name)
    }

    /// Whether interfaces, in whatever direction, lead from this schema to `other`.
    #[doc(hidden)]
    pub fn is_connected_to(self, db: &'db dyn Db, other: Schema<'db>) -> bool {
        *are_connected(db, self, other)
    }
}

#[salsa::tracked]
fn are_connected<'db>(db: &'db dyn Db, a: Schema<'db>, b: Schema<'db>) -> bool {
    groups(db).get(&a) == groups(db).get(&b)
}
