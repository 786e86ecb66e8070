//! The schema level: a schema and those that it interfaces.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::Catalog;
use crate::diagram::shapes;
use express_hir::{Db, InterfaceItem, Name, Schema, Symbol};
use express_layout::graph::{Edge, EdgeId, Graph, Node, NodeId, Stroke, Text};

/// A longer list would not fit on a page, so it goes on over another box for the same schema.
const MOST_NAMES: usize = 75;

pub(super) fn graph<'db>(catalog: &mut Catalog<'db>) -> Graph {
    let (db, schema): (&'db dyn Db, Schema<'db>) = (catalog.db, catalog.schema);
    let mut graph: Graph = Graph::default();
    let link = catalog.link(Symbol::Schema(schema));
    let own: NodeId =
        graph.add(Node { link, ..Node::new(shapes::SCHEMA, schema.ident(db).as_str()) });
    // Clauses of one kind to one schema make one line. A line with a list is another kind.
    let mut lines: FxHashMap<(Name, bool, bool), EdgeId> = FxHashMap::default();
    let mut listed: FxHashSet<(EdgeId, Name, Name)> = FxHashSet::default();
    for (clause, &source) in schema.interfaces(db).iter().zip(schema.sources(db)) {
        let Some(written) = clause.schema else { continue };
        if source.is_none() {
            catalog.warnings.insert(format!("schema `{written}` was not found"));
        }
        let kind: (Name, bool, bool) = (written.name, clause.is_use, clause.items.is_some());
        let line: EdgeId = *lines.entry(kind).or_insert_with(|| {
            let name: &str = source.map_or(written, |source| source.ident(db)).as_str();
            let link = source.and_then(|source| catalog.link(Symbol::Schema(source)));
            let to: NodeId = graph.add(Node { link, ..Node::new(shapes::SCHEMA, name) });
            let stroke: Stroke = if clause.is_use { Stroke::Normal } else { Stroke::Dashed };
            graph.edges.push(Edge::branch(own, to, stroke));
            graph.edges.len() - 1
        });
        for &entry @ InterfaceItem { name, alias } in clause.items.iter().flatten() {
            if listed.insert((line, name.name, entry.local().name)) {
                let item = source.and_then(|source| source.export(db, name.name).item());
                graph.edges[line].above.push(Text {
                    text: alias.map_or(name.to_string(), |alias| format!("{name} > {alias}")),
                    link: item.and_then(|item| catalog.link(Symbol::Item(item))),
                });
            }
        }
    }
    for id in 0..graph.edges.len() {
        let list: Vec<Text> = std::mem::take(&mut graph.edges[id].above);
        let mut parts = list.chunks(MOST_NAMES).map(<[Text]>::to_vec);
        graph.edges[id].above = parts.next().unwrap_or_default();
        for above in parts {
            let Edge { to, stroke, .. } = graph.edges[id];
            let to: NodeId = graph.add(graph.nodes[to].clone());
            graph.edges.push(Edge { above, ..Edge::branch(own, to, stroke) });
        }
    }
    graph
}
