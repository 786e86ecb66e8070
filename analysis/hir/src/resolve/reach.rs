//! Whose names flow into a schema through interfaces without a list.

use std::sync::Arc;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::items::all_schemas;
use crate::{Db, Schema};

const FEW_SCHEMAS: usize = 10;
const MANY_SCHEMAS: usize = 112;

#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
struct WholeImports<'db> {
    used: Vec<Schema<'db>>,
    referenced: Vec<Schema<'db>>,
    lacks_used: bool,
    lacks_referenced: bool,
}

/// One query for all, so that a walk over it is a plain loop whatever its cycles.
#[salsa::tracked]
fn import_graph<'db>(db: &'db dyn Db) -> FxHashMap<Schema<'db>, WholeImports<'db>> {
    let imports = |schema: Schema<'db>| {
        let mut whole = WholeImports::default();
        for (interface, &source) in schema.interfaces(db).iter().zip(schema.sources(db)) {
            let (sources, lacks) = match interface.is_use {
                true => (&mut whole.used, &mut whole.lacks_used),
                false => (&mut whole.referenced, &mut whole.lacks_referenced),
            };
            if interface.items.is_none() {
                sources.extend(source);
                *lacks |= source.is_none();
            } else {
                *lacks |= interface.is_damaged;
            }
        }
        (schema, whole)
    };
    all_schemas(db).iter().copied().map(imports).collect()
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Reach<'db> {
    /// The schema itself and those whose entities and types it USEs, and so passes on.
    pub used: FxHashSet<Schema<'db>>,
    /// Those whose entities and types it sees only through a REFERENCE.
    pub referenced: FxHashSet<Schema<'db>>,
    /// Those whose constants, functions and procedures it sees.
    pub directly_referenced: Vec<Schema<'db>>,
    /// Whether it passes on names that cannot be known, because a schema is missing.
    pub exports_unknown: bool,
    /// Whether it sees such names.
    pub sees_unknown: bool,
}

impl<'db> Reach<'db> {
    /// Whether `schema` is the schema itself, or one whose entities and types it USEs.
    pub fn uses(&self, schema: Schema<'db>) -> bool {
        self.used.contains(&schema)
    }
}

/// For each schema in a ring of USEs that REFERENCEs nothing, the first such schema in that ring.
#[salsa::tracked]
fn viewpoints<'db>(db: &'db dyn Db) -> FxHashMap<Schema<'db>, Schema<'db>> {
    let (schemas, imports) = (all_schemas(db), import_graph(db));
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    let nodes: FxHashMap<_, NodeIndex> =
        schemas.iter().map(|&it| (it, graph.add_node(()))).collect();
    for schema in schemas {
        graph.extend_with_edges(
            imports[schema].used.iter().map(|used| (nodes[schema], nodes[used])),
        );
    }
    let mut viewpoints = FxHashMap::default();
    for mut ring in petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|it| it.len() > 1) {
        ring.sort_unstable();
        let alike = ring.iter().map(|node| schemas[node.index()]);
        let mut alike = alike.filter(|it| it.interfaces(db).iter().all(|clause| clause.is_use));
        if let Some(first) = alike.next() {
            viewpoints.extend(alike.map(|schema| (schema, first)));
        }
    }
    viewpoints
}

/// One of the schemas that see just the entities and types that `schema` sees, so that what depends
/// on no more than that is worked out once for a whole ring.
pub(crate) fn viewpoint<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Schema<'db> {
    let find = || tracked_viewpoint(db, schema);
    schema.known(db).get().map_or_else(find, |known| *known.viewpoint.get_or(find))
}

#[salsa::tracked(returns(copy))]
fn tracked_viewpoint<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Schema<'db> {
    viewpoints(db).get(&schema).copied().unwrap_or(schema)
}

pub fn reach_of<'db>(db: &'db dyn Db, schema: Schema<'db>) -> &'db Reach<'db> {
    match schema.known(db).get() {
        Some(known) => known.reach.get_or(|| shared_reach(db, schema).clone()),
        None => shared_reach(db, schema),
    }
}

#[salsa::tracked]
fn shared_reach<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Arc<Reach<'db>> {
    match viewpoint(db, schema) {
        first if first != schema => shared_reach(db, first).clone(),
        _ => Arc::new(follow_imports(db, schema)),
    }
}

fn follow_imports<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Reach<'db> {
    let graph = import_graph(db);
    let follow_uses = |mut pending: Vec<Schema<'db>>, known: &FxHashSet<Schema<'db>>| {
        let mut found = FxHashSet::default();
        let mut lacks = false;
        pending.retain(|it| !known.contains(it) && found.insert(*it));
        while let Some(next) = pending.pop() {
            let imports = &graph[&next];
            // Most reach a few or hundreds, and each doubling would hash them all again.
            if found.len() > FEW_SCHEMAS {
                found.reserve(MANY_SCHEMAS.saturating_sub(found.len()));
            }
            pending
                .extend(imports.used.iter().filter(|&it| !known.contains(it) && found.insert(*it)));
            lacks |= imports.lacks_used;
        }
        (found, lacks)
    };
    let own = &graph[&schema];
    let (used, exports_unknown) = follow_uses(vec![schema], &FxHashSet::default());
    let (referenced, lacks) = follow_uses(own.referenced.clone(), &used);
    Reach {
        used,
        referenced,
        directly_referenced: own.referenced.clone(),
        exports_unknown,
        sees_unknown: exports_unknown || lacks || own.lacks_referenced,
    }
}
