//! Whose names flow into a schema through interfaces without a list.

use std::sync::Arc;

use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::schema_set::SchemaSet;
use crate::input::Workspace;
use crate::items::all_schemas;
use crate::{Db, Schema};

/// The schemas of a ring of USEs, or one that is in no ring, with all that they USE.
#[derive(Clone, Debug, PartialEq)]
struct Closure {
    schemas: SchemaSet,
    /// One of them USEs a schema that is missing.
    has_gap: bool,
}

#[derive(PartialEq, salsa::SalsaValue)]
pub struct Ring<'db> {
    closure: Arc<Closure>,
    /// Its first schema that REFERENCEs nothing.
    plain: Option<Schema<'db>>,
    /// A schema outside it USEs it.
    is_used: bool,
}

/// What a schema USEs, or else REFERENCEs, as a whole. `None` stands for names that are not known.
fn whole_imports<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    is_use: bool,
) -> impl Iterator<Item = Option<Schema<'db>>> {
    let clauses = schema.interfaces(db).iter().zip(schema.sources(db));
    let clauses = clauses.filter(move |(clause, _)| clause.is_use == is_use);
    clauses.filter_map(|(clause, &source)| match clause.items {
        None => Some(source),
        Some(_) => clause.is_damaged.then_some(None),
    })
}

fn references_nothing<'db>(db: &'db dyn Db, schema: Schema<'db>) -> bool {
    schema.interfaces(db).iter().all(|clause| clause.is_use)
}

pub fn import_rings<'db>(db: &'db dyn Db) -> &'db FxHashMap<Schema<'db>, Ring<'db>> {
    rings_of(db, Workspace::get(db))
}

/// One query for all, so that it is a plain loop whatever the cycles.
#[salsa::tracked]
fn rings_of<'db>(db: &'db dyn Db, _key: Workspace) -> FxHashMap<Schema<'db>, Ring<'db>> {
    let (schemas, mut graph) = (all_schemas(db), DiGraph::<bool, ()>::new());
    let nodes: FxHashMap<_, _> = schemas.iter().map(|&it| (it, graph.add_node(false))).collect();
    for (&schema, node) in schemas.iter().zip(graph.node_indices()) {
        for source in whole_imports(db, schema, true) {
            match source {
                Some(source) => _ = graph.add_edge(node, nodes[&source], ()),
                None => graph[node] = true,
            }
        }
    }
    let mut rings: FxHashMap<Schema<'db>, Ring<'db>> = FxHashMap::default();
    rings.reserve(schemas.len());
    // Each ring comes after those that it USEs.
    for mut ring in petgraph::algo::kosaraju_scc(&graph) {
        ring.sort_unstable();
        let members = ring.iter().map(|node| schemas[node.index()]);
        let has_gap = ring.iter().any(|&node| graph[node]);
        let mut closure = Closure { schemas: members.clone().collect(), has_gap };
        for node in ring.iter().flat_map(|&node| graph.neighbors(node)) {
            let Some(used) = rings.get_mut(&schemas[node.index()]) else { continue };
            used.is_used = true;
            closure.schemas.add_all(&used.closure.schemas);
            closure.has_gap |= used.closure.has_gap;
        }
        let plain = members.clone().find(|&it| ring.len() > 1 && references_nothing(db, it));
        let closure = Arc::new(closure);
        rings.extend(
            members.map(|it| (it, Ring { closure: closure.clone(), plain, is_used: false })),
        );
    }
    rings
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Reach {
    used: Arc<Closure>,
    /// Those too whose entities and types it sees only through a REFERENCE.
    seen: Arc<Closure>,
    directly_referenced: SchemaSet,
}

impl Reach {
    /// Whether `schema` is the schema itself, or one whose entities and types it USEs.
    #[inline]
    pub fn uses(&self, schema: Schema<'_>) -> bool {
        self.used.schemas.contains(schema)
    }

    /// The schema itself, and those whose entities and types it sees.
    #[inline]
    pub(super) fn seen(&self) -> &SchemaSet {
        &self.seen.schemas
    }

    /// Whether it sees the constants, functions and procedures of `schema`.
    pub(super) fn references(&self, schema: Schema<'_>) -> bool {
        self.directly_referenced.contains(schema)
    }

    /// Whether it passes on names that cannot be known, because a schema is missing.
    pub(super) fn exports_unknown(&self) -> bool {
        self.used.has_gap
    }

    /// Whether it sees such names.
    pub(super) fn sees_unknown(&self) -> bool {
        self.seen.has_gap
    }
}

/// What any schema sees, one of those for which this is true sees too.
pub(super) fn may_see_most<'db>(db: &'db dyn Db, schema: Schema<'db>) -> bool {
    !import_rings(db)[&schema].is_used && viewpoint(db, schema) == schema
        || whole_imports(db, schema, false).next().is_some()
}

/// One of the schemas that see just the entities and types that `schema` sees, so that what depends
/// on no more than that is worked out once for a whole ring.
pub(crate) fn viewpoint<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Schema<'db> {
    match schema.known(db).get() {
        Some(known) => *known.viewpoint.get_or(|| find_viewpoint(db, schema)),
        None => tracked_viewpoint(db, schema),
    }
}

#[salsa::tracked(returns(copy))]
fn tracked_viewpoint<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Schema<'db> {
    find_viewpoint(db, schema)
}

fn find_viewpoint<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Schema<'db> {
    import_rings(db)[&schema].plain.filter(|_| references_nothing(db, schema)).unwrap_or(schema)
}

pub fn reach_of<'db>(db: &'db dyn Db, schema: Schema<'db>) -> &'db Reach {
    match schema.known(db).get() {
        Some(known) => known.reach.get_or(|| follow_imports(db, schema)),
        None => tracked_reach(db, schema),
    }
}

#[inline(never)]
#[salsa::tracked]
fn tracked_reach<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Reach {
    follow_imports(db, schema)
}

fn follow_imports<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Reach {
    let rings = import_rings(db);
    let used = rings[&schema].closure.clone();
    let (mut seen, mut directly_referenced) = (used.clone(), SchemaSet::default());
    for source in whole_imports(db, schema, false) {
        let seen = Arc::make_mut(&mut seen);
        let Some(source) = source else {
            seen.has_gap = true;
            continue;
        };
        directly_referenced.insert(source);
        seen.schemas.add_all(&rings[&source].closure.schemas);
        seen.has_gap |= rings[&source].closure.has_gap;
    }
    Reach { used, seen, directly_referenced }
}
