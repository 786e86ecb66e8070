//! Constants that are defined in terms of themselves.

use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, body_of};
use crate::items::all_schemas;
use crate::{Db, Item, ItemKind};

/// The constants that the value of a constant names.
#[salsa::tracked(returns(deref))]
fn named_constants<'db>(db: &'db dyn Db, constant: Item<'db>) -> Vec<Item<'db>> {
    let body = body_of(db, constant);
    let Some(super::Content::Constant { value, .. }) =
        body.declaration(constant).map(|it| &it.content)
    else {
        return Vec::new();
    };
    let named =
        |(_, expr): (_, &Expr<'db>)| if let Expr::Constant(it) = expr { Some(*it) } else { None };
    body.within(*value).filter_map(named).collect()
}

#[salsa::tracked]
fn cyclic_constants<'db>(db: &'db dyn Db) -> FxHashSet<Item<'db>> {
    let items = all_schemas(db).iter().flat_map(|schema| schema.items_at_any_depth(db));
    let mut graph: DiGraph<Item<'db>, ()> = DiGraph::new();
    let mut nodes = FxHashMap::default();
    for &constant in items.filter(|item| item.kind(db) == ItemKind::Constant) {
        for &named in named_constants(db, constant) {
            let [from, to] =
                [constant, named].map(|it| *nodes.entry(it).or_insert_with(|| graph.add_node(it)));
            graph.add_edge(from, to, ());
        }
    }
    let groups = petgraph::algo::kosaraju_scc(&graph).into_iter();
    let cycles = groups.filter(|group| group.len() > 1 || graph.contains_edge(group[0], group[0]));
    cycles.flatten().map(|node| graph[node]).collect()
}

/// Whether the value of a constant leads back to it.
#[salsa::tracked(returns(copy))]
pub fn is_defined_by_itself<'db>(db: &'db dyn Db, constant: Item<'db>) -> bool {
    let names_others = |&named: &Item<'db>| !named_constants(db, named).is_empty();
    named_constants(db, constant).iter().any(names_others)
        && cyclic_constants(db).contains(&constant)
}
