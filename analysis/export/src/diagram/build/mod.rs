//! From a resolved schema to the boxes and lines of its diagram.

mod catalog;
mod entities;
mod inheritance;
mod labels;
mod reshape;
mod schemas;

use std::collections::BTreeSet;

use self::catalog::{Catalog, EntryId};
use self::entities::Builder;
use super::{Error, Level, Options};
use crate::diagram::shapes;
use express_hir::resolve::closest;
use express_hir::{Db, Item, Location, Name, Schema, Symbol, Underlying};
use express_layout::graph::{Graph, Node, NodeId, Shape};

pub(super) struct Model<'db> {
    pub(super) graph: Graph,
    /// What the diagram is of, for its caption.
    pub(super) title: String,
    /// What each link in the graph leads to.
    pub(super) targets: Vec<(Symbol<'db>, Location)>,
    pub(super) warnings: BTreeSet<String>,
}

pub(super) fn model<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    options: &Options,
) -> Result<Model<'db>, Error> {
    let mut catalog: Catalog<'db> = Catalog::new(db, schema);
    let (graph, kind): (Graph, String) = match (options.level, &options.around) {
        (Level::Schema, None) => (schemas::graph(&mut catalog), "schema level diagram".into()),
        (Level::Schema, Some(_)) => return Err(Error::AroundAtSchemaLevel),
        (Level::Entity, None) => (whole(&mut catalog), "entity level diagram".into()),
        (Level::Entity, Some(name)) => {
            let centre: Item<'db> = centre(db, schema, name)?;
            let kind: String = format!("around {}, partial entity level diagram", centre.ident(db));
            (around(&mut catalog, centre, options.depth), kind)
        }
    };
    let title: String = format!("{}: {kind}", schema.ident(db));
    Ok(Model { graph, title, targets: catalog.targets, warnings: catalog.warnings })
}

fn whole(catalog: &mut Catalog<'_>) -> Graph {
    let items = catalog.schema.items(catalog.db).iter();
    let entries: Vec<EntryId> = items.map(|&item| catalog.entry(item)).collect();
    let mut graph: Graph = Builder::run(catalog, &entries).graph;
    if graph.nodes.is_empty() {
        return without_declarations(catalog);
    }
    reshape::repeat_references(&mut graph, &[]);
    reshape::drop_unconnected(graph, |_, shape| !shape.is_reference())
}

/// Many a MIM only gathers other schemas. Its diagram says so, and shows the items it lists.
fn without_declarations(catalog: &mut Catalog<'_>) -> Graph {
    let (db, schema) = (catalog.db, catalog.schema);
    let mut builder = Builder::run(catalog, &[]);
    builder.graph.add(Node::new(Shape::Note, "This schema declares no entities or types."));
    for listed in schema.interfaces(db).iter().flat_map(|clause| clause.items.iter().flatten()) {
        let item = schema.lookup(db, listed.local().name).item();
        if item.is_none_or(|item| item.kind(db).is_named_type()) {
            let id: EntryId = builder.catalog.named(schema, listed.local());
            builder.node(id);
        }
    }
    builder.graph
}

fn centre<'db>(db: &'db dyn Db, schema: Schema<'db>, name: &str) -> Result<Item<'db>, Error> {
    let is_drawn = |item: &Item<'db>| item.kind(db).is_named_type();
    let wanted: Name = Name::new(name);
    let implicit = || interfaced(db, schema).into_iter().find(|item| item.name(db) == wanted);
    schema.lookup(db, wanted).item().or_else(implicit).filter(is_drawn).ok_or_else(|| {
        let visible = schema.visible_items(db).into_iter().filter(|(_, item)| is_drawn(item));
        Error::UnknownEntity {
            schema: schema.ident(db).to_string(),
            name: name.to_owned(),
            suggestion: closest(name, visible.map(|(ident, _)| ident)).map(|it| it.to_string()),
        }
    })
}

/// The schema's own items, then those it has from elsewhere in an order that paths do not affect.
fn interfaced<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<Item<'db>> {
    let mut others: Vec<Item<'db>> = schema.interfaced(db).iter().copied().collect();
    others.retain(|item| item.schema(db) != schema);
    others.sort_by_cached_key(|item| {
        (item.schema(db).name(db).as_str(), item.range(db).start(), item.file(db).path(db))
    });
    schema.items(db).iter().copied().chain(others).collect()
}

/// Imported items take part with their own lines here: a top module declares next to nothing.
fn around<'db>(catalog: &mut Catalog<'db>, centre: Item<'db>, depth: usize) -> Graph {
    let db: &'db dyn Db = catalog.db;
    let items: Vec<Item<'db>> = interfaced(db, catalog.schema);
    let entries: Vec<EntryId> = items.iter().map(|&item| catalog.entry(item)).collect();
    let centre: EntryId = catalog.entry(centre);
    let mut builder: Builder<'_, 'db> = Builder::run(catalog, &entries);
    let centre: NodeId = builder.node(centre);
    let mut is_plain_type: Vec<bool> =
        builder.graph.nodes.iter().map(|node| node.shape == shapes::SIMPLE).collect();
    for (item, id) in items.into_iter().zip(entries) {
        if let Some(Underlying::Other(_)) = item.underlying(db) {
            is_plain_type[builder.node(id)] = true;
        }
    }
    let mut graph: Graph = builder.graph;
    let is_complete: Vec<bool> = reshape::keep_around(&mut graph, centre, depth, &is_plain_type);
    reshape::repeat_references(&mut graph, &is_complete);
    reshape::drop_unconnected(graph, |node, _| node == centre)
}
