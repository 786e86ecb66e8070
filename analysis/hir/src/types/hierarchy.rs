//! The workspace's declarations read backwards: from a supertype to its subtypes, and from a base
//! to its extensions.
//!
//! The table is read through a small query for one key, so that a change to the table reaches
//! only those who asked about what changed. A frozen database is spared those queries.

use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;
use salsa::plumbing::AsId;
use smallvec::SmallVec;

use super::signature::{Signature, settled_signature};
use super::{Ty, Underlying};
use crate::input::Workspace;
use crate::items::all_schemas;
use crate::{Db, Item, ItemKind};

pub(super) fn all_items<'db>(db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
    all_schemas(db).iter().flat_map(move |schema| schema.items_at_any_depth(db)).copied()
}

/// Where an item that has a supertype, a base or a dependant stands among them.
#[derive(Clone, PartialEq, salsa::SalsaValue)]
struct Standing<'db> {
    /// The subtypes of an entity, or the extensions of a type.
    heirs: SmallVec<[Item<'db>; 2]>,
    constraints: SmallVec<[Item<'db>; 2]>,
    /// One representative for each connected subtype graph.
    family: Item<'db>,
    /// It is the first item of a cycle of supertypes, underlying types or bases.
    heads_cycle: bool,
}

const NOWHERE: u32 = u32::MAX;

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub struct Hierarchy<'db> {
    /// By the id of an item, its place in `standings` or [`NOWHERE`].
    places: Vec<u32>,
    standings: Vec<Standing<'db>>,
}

impl<'db> Hierarchy<'db> {
    fn get(&self, item: Item<'db>) -> Option<&Standing<'db>> {
        self.standings.get(*self.places.get(item.as_id().index() as usize)? as usize)
    }

    fn place(&mut self, item: Item<'db>) -> u32 {
        let id = item.as_id().index() as usize;
        if id >= self.places.len() {
            self.places.resize(id + 1, NOWHERE);
        }
        if self.places[id] == NOWHERE {
            self.places[id] = self.standings.len() as u32;
            let (heirs, constraints) = Default::default();
            self.standings.push(Standing { heirs, constraints, family: item, heads_cycle: false });
        }
        self.places[id]
    }
}

pub fn hierarchy_table<'db>(db: &'db dyn Db) -> &'db Hierarchy<'db> {
    hierarchy_of(db, Workspace::get(db))
}

#[salsa::tracked]
fn hierarchy_of<'db>(db: &'db dyn Db, _key: Workspace) -> Hierarchy<'db> {
    let count = all_schemas(db).iter().map(|schema| schema.items(db).len()).sum();
    let (mut table, mut edges) = (Hierarchy::default(), Vec::with_capacity(count));
    table.standings.reserve(count);
    for item in all_items(db) {
        let kind = item.kind(db);
        if !kind.is_named_type() && kind != ItemKind::SubtypeConstraint {
            continue;
        }
        let (parents, is_dependant) = match settled_signature(db, item) {
            Signature::Entity(entity) => (entity.supertypes.as_slice(), true),
            Signature::Constraint(constraint) => (constraint.entity.as_slice(), true),
            Signature::Type(Underlying::Select(select)) => (select.base.as_slice(), true),
            Signature::Type(Underlying::Enumeration(items)) => (items.base.as_slice(), true),
            Signature::Type(Underlying::Other(Ty::Defined(other))) => {
                (std::slice::from_ref(other), false)
            }
            _ => continue,
        };
        for &parent in parents {
            let (from, to) = (table.place(item), table.place(parent));
            edges.push((from, to));
            let standing = &mut table.standings[to as usize];
            match kind {
                ItemKind::SubtypeConstraint => standing.constraints.push(item),
                _ => standing.heirs.extend(is_dependant.then_some(item)),
            }
        }
    }

    let standings = &mut table.standings;
    let mut families = UnionFind::new(standings.len());
    edges.iter().for_each(|&(from, to)| _ = families.union(from, to));
    let mut representatives = vec![None; standings.len()];
    for (place, standing) in (0..).zip(standings.iter_mut()) {
        let first = &mut representatives[families.find_mut(place) as usize];
        standing.family = *first.get_or_insert(standing.family);
    }
    let graph: DiGraph<(), ()> = DiGraph::from_edges(edges);
    // The groups are many and small, and a cycle is rare.
    if petgraph::algo::toposort(&graph, None).is_err() {
        for group in petgraph::algo::kosaraju_scc(&graph) {
            let first =
                group.iter().min().filter(|&&n| group.len() > 1 || graph.contains_edge(n, n));
            first.into_iter().for_each(|node| standings[node.index()].heads_cycle = true);
        }
    }
    table
}

#[salsa::tracked]
fn tracked_standing<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Standing<'db>> {
    hierarchy_table(db).get(item).cloned()
}

/// Reads the table directly where nothing will change.
fn standings<'db>(db: &'db dyn Db) -> impl Fn(Item<'db>) -> Option<&'db Standing<'db>> {
    let workspace = Workspace::get(db);
    let table = workspace.is_frozen(db).then(|| hierarchy_of(db, workspace));
    move |item| table.map_or_else(|| tracked_standing(db, item).as_ref(), |it| it.get(item))
}

impl<'db> Item<'db> {
    fn standing(self, db: &'db dyn Db) -> Option<&'db Standing<'db>> {
        standings(db)(self)
    }

    /// Equal for two entities exactly if SUBTYPE OF connects them, in whatever direction.
    #[doc(hidden)]
    pub fn family(self, db: &'db dyn Db) -> Item<'db> {
        self.standing(db).map_or(self, |it| it.family)
    }

    /// Whether this is the item on which a cycle is to be reported.
    #[doc(hidden)]
    pub fn heads_cycle(self, db: &'db dyn Db) -> bool {
        self.standing(db).is_some_and(|it| it.heads_cycle)
    }

    fn heirs_if(self, db: &'db dyn Db, kind: ItemKind) -> impl Iterator<Item = Item<'db>> {
        let standing = self.standing(db).filter(|_| self.kind(db) == kind);
        standing.map_or(&[][..], |it| &it.heirs).iter().copied()
    }

    /// The direct subtypes, in any schema.
    pub fn subtypes(self, db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
        self.heirs_if(db, ItemKind::Entity)
    }

    /// The types that are directly BASED_ON this one, in any schema.
    pub fn extensions(self, db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
        self.heirs_if(db, ItemKind::Type)
    }

    /// The subtype constraints FOR this entity, in any schema.
    pub fn constraints(self, db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
        self.standing(db).map_or(&[][..], |it| &it.constraints).iter().copied()
    }

    /// The subtypes or the extensions at any depth, in any schema, nearest first.
    pub fn descendants(self, db: &'db dyn Db) -> Vec<Item<'db>> {
        let standing = standings(db);
        let heirs = |item: Item<'db>| standing(item).map_or(&[][..], |it| &it.heirs);
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let (mut next, mut visited) = (Some(self), 0);
        while let Some(item) = next {
            found.extend(heirs(item).iter().filter(|&&it| it != self && seen.insert(it)));
            next = found.get(visited).copied();
            visited += 1;
        }
        found
    }
}
