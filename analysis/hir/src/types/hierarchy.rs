//! The workspace's declarations read backwards: from a supertype to its subtypes, from a base to
//! its extensions, and from the name of a member to its owners.
//!
//! Each table is read through a small query for one key, so that a change to the table reaches
//! only those who asked about what changed. A frozen database is spared those queries.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::signature::{Signature, settled_signature, signature_of};
use super::{Ty, Underlying};
use crate::input::{self, Workspace};
use crate::items::all_schemas;
use crate::{Db, Item, ItemKind, Name};

fn all_items<'db>(db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
    all_schemas(db).iter().flat_map(move |schema| schema.items_at_any_depth(db)).copied()
}

/// Where an item that has a supertype, a base or a dependant stands among them.
#[derive(Clone, PartialEq, salsa::SalsaValue)]
pub struct Standing<'db> {
    /// Subtypes and subtype constraints of an entity; extensions of a type.
    dependants: Vec<Item<'db>>,
    /// One representative for each connected subtype graph.
    family: Item<'db>,
    /// It is the first item of a cycle of supertypes, underlying types or bases.
    heads_cycle: bool,
}

type Hierarchy<'db> = FxHashMap<Item<'db>, Standing<'db>>;

pub fn hierarchy_table<'db>(db: &'db dyn Db) -> &'db Hierarchy<'db> {
    hierarchy_of(db, Workspace::get(db))
}

#[salsa::tracked]
fn hierarchy_of<'db>(db: &'db dyn Db, _key: Workspace) -> Hierarchy<'db> {
    let mut graph: DiGraph<Standing<'db>, ()> = DiGraph::new();
    let mut nodes: FxHashMap<Item<'db>, NodeIndex> = FxHashMap::default();
    let is_relevant = |item: &Item<'db>| {
        matches!(item.kind(db), ItemKind::Entity | ItemKind::Type | ItemKind::SubtypeConstraint)
    };
    for item in all_items(db).filter(is_relevant) {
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
            let alone = |family| Standing { dependants: Vec::new(), family, heads_cycle: false };
            let [from, to] = [item, parent]
                .map(|it| *nodes.entry(it).or_insert_with(|| graph.add_node(alone(it))));
            graph.add_edge(from, to, ());
            if is_dependant {
                graph[to].dependants.push(item);
            }
        }
    }

    let mut families = UnionFind::new(graph.node_count());
    for edge in graph.raw_edges() {
        families.union(edge.source(), edge.target());
    }
    let mut representatives = vec![None; graph.node_count()];
    for node in graph.node_indices() {
        let first = &mut representatives[families.find_mut(node).index()];
        graph[node].family = *first.get_or_insert(graph[node].family);
    }
    for group in petgraph::algo::kosaraju_scc(&graph) {
        let first = group.iter().min().filter(|&&n| group.len() > 1 || graph.contains_edge(n, n));
        first.into_iter().for_each(|&node| graph[node].heads_cycle = true);
    }
    nodes.into_iter().map(|(item, node)| (item, graph[node].clone())).collect()
}

#[salsa::tracked]
fn tracked_standing<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Standing<'db>> {
    hierarchy_table(db).get(&item).cloned()
}

impl<'db> Item<'db> {
    fn standing(self, db: &'db dyn Db) -> Option<&'db Standing<'db>> {
        match input::is_frozen(db) {
            true => hierarchy_table(db).get(&self),
            false => tracked_standing(db, self).as_ref(),
        }
    }

    fn dependants(self, db: &'db dyn Db) -> &'db [Item<'db>] {
        self.standing(db).map_or(&[], |it| &it.dependants)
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

    fn dependants_of_kind(
        self,
        db: &'db dyn Db,
        kind: ItemKind,
    ) -> impl Iterator<Item = Item<'db>> {
        self.dependants(db).iter().copied().filter(move |item| item.kind(db) == kind)
    }

    /// The direct subtypes, in any schema.
    pub fn subtypes(self, db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
        self.dependants_of_kind(db, ItemKind::Entity)
    }

    /// The types that are directly BASED_ON this one, in any schema.
    pub fn extensions(self, db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
        self.dependants_of_kind(db, ItemKind::Type)
    }

    /// The subtype constraints FOR this entity, in any schema.
    pub fn constraints(self, db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
        self.dependants_of_kind(db, ItemKind::SubtypeConstraint)
    }

    /// The subtypes or the extensions at any depth, in any schema, nearest first.
    pub fn descendants(self, db: &'db dyn Db) -> Vec<Item<'db>> {
        let mut found = vec![self];
        let mut seen = FxHashSet::from_iter([self]);
        let mut next = 0;
        while let Some(item) = found.get(next) {
            found.extend(item.dependants_of_kind(db, self.kind(db)).filter(|&i| seen.insert(i)));
            next += 1;
        }
        found.split_off(1)
    }
}

pub fn member_table<'db>(db: &'db dyn Db) -> &'db FxHashMap<Name, Vec<Item<'db>>> {
    members_of(db, Workspace::get(db))
}

#[salsa::tracked]
fn members_of<'db>(db: &'db dyn Db, _key: Workspace) -> FxHashMap<Name, Vec<Item<'db>>> {
    let mut table: FxHashMap<Name, Vec<Item<'db>>> = FxHashMap::default();
    for item in all_items(db).filter(|item| item.kind(db).is_named_type()) {
        let mut add = |name| table.entry(name).or_default().push(item);
        match signature_of(db, item) {
            Signature::Entity(entity) => {
                let named =
                    entity.attributes.iter().filter(|a| a.redeclares.is_none() || a.is_renamed);
                named.for_each(|attribute| add(attribute.ident.name));
            }
            Signature::Type(Underlying::Enumeration(enumeration)) => {
                enumeration.members.iter().for_each(|member| add(member.name));
            }
            _ => {}
        }
    }
    table
}

/// The entities that give an attribute this name, and the enumerations that list it.
pub fn owners_of<'db>(db: &'db dyn Db, name: Name) -> &'db [Item<'db>] {
    match input::is_frozen(db) {
        true => member_table(db).get(&name).map_or(&[], Vec::as_slice),
        false => owners(db, name, ()),
    }
}

#[salsa::tracked(returns(deref))]
fn owners<'db>(db: &'db dyn Db, name: Name, _key: ()) -> Vec<Item<'db>> {
    member_table(db).get(&name).cloned().unwrap_or_default()
}
