//! The interfaces by which a name reaches a schema.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::{Db, Item, Name, Schema};

/// One interface clause on the way from the schema that sees an item to the one that declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route<'db> {
    pub schema: Schema<'db>,
    pub is_use: bool,
    pub source: Schema<'db>,
    /// Whether this clause makes the name with AS.
    pub is_renaming: bool,
}

impl<'db> Schema<'db> {
    /// A shortest chain of clauses by which this schema sees `item` as `name`. It is empty for
    /// the schema's own items.
    pub fn route(self, db: &'db dyn Db, name: Name, item: Item<'db>) -> Vec<Route<'db>> {
        let mut steps: Vec<(Route<'db>, Option<usize>)> = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([(self, name, None)]);
        while let Some((schema, name, last)) = pending.pop_front() {
            if schema == item.schema(db) && name == item.name(db) {
                let back = std::iter::successors(last, |&index: &usize| steps[index].1);
                let mut route: Vec<_> = back.map(|index| steps[index].0).collect();
                route.reverse();
                return route;
            }
            for (interface, source) in schema.interfaces(db).iter().zip(schema.sources(db)) {
                let Some(source) = source.filter(|_| interface.is_use || last.is_none()) else {
                    continue;
                };
                let original = match &interface.items {
                    None => Some(name),
                    Some(items) => {
                        items.iter().find(|i| i.local().name == name).map(|i| i.name.name)
                    }
                };
                if let Some(original) = original.filter(|&original| seen.insert((source, original)))
                {
                    let (is_use, is_renaming) = (interface.is_use, original != name);
                    pending.push_back((source, original, Some(steps.len())));
                    steps.push((Route { schema, is_use, source, is_renaming }, last));
                }
            }
        }
        Vec::new()
    }
}
