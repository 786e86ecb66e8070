//! The entity level: one box for each item in a catalog, and the lines that declarations make.

use std::collections::{BTreeMap, BTreeSet};

use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode, Declaration};

use super::catalog::{Catalog, Entry, EntryId, Origin};
use super::inheritance::Inheritance;
use super::labels::{self, fold, peel, star};
use crate::diagram::shapes;
use express_layout::graph::{Edge, EdgeId, Graph, Node, NodeId, Shape, Stroke, Text};
use express_layout::metrics::text_width;

/// An inter-schema reference that is wider than this breaks after the schema's name.
const WIDEST_REFERENCE: i32 = 400;

pub(super) struct Builder<'a, 'db> {
    pub(super) catalog: &'a mut Catalog<'db>,
    pub(super) graph: Graph,
    nodes: BTreeMap<EntryId, NodeId>,
    /// The lines of explicit attributes, by entity and folded name.
    attributes: BTreeMap<(NodeId, String), EdgeId>,
    simple_types: BTreeMap<(NodeId, String), NodeId>,
    inverses: Vec<(Edge, Option<String>)>,
}

impl<'a, 'db> Builder<'a, 'db> {
    /// Draws the declarations of `entries`. What they name gets a box and no lines of its own.
    pub(super) fn run(catalog: &'a mut Catalog<'db>, entries: &[EntryId]) -> Builder<'a, 'db> {
        let mut builder = Builder {
            catalog,
            graph: Graph::default(),
            nodes: BTreeMap::new(),
            attributes: BTreeMap::new(),
            simple_types: BTreeMap::new(),
            inverses: Vec::new(),
        };
        let declarations: Vec<(EntryId, Declaration<'db>)> = entries
            .iter()
            .filter_map(|&id| Some((id, builder.catalog.entries[id].declaration?)))
            .collect();
        for &(id, declaration) in &declarations {
            if matches!(declaration, Declaration::Entity(_) | Declaration::Type(_)) {
                builder.node(id);
            }
        }
        let mut inheritance: Inheritance<'db> = Inheritance::default();
        let mut ruled: BTreeSet<EntryId> = BTreeSet::new();
        for &(id, declaration) in &declarations {
            match declaration {
                Declaration::Entity(entity) => {
                    inheritance.entity(&mut builder, id, entity);
                    builder.attributes(id, entity);
                }
                Declaration::Type(declaration) => builder.defined_type(id, declaration),
                Declaration::SubtypeConstraint(it) => inheritance.constraint(&mut builder, id, it),
                Declaration::Rule(rule) => {
                    let rule = ast::Algorithm::cast(rule.node()).into_iter();
                    let populations = rule.flat_map(ast::Algorithm::populations);
                    ruled.extend(populations.map(|name| builder.catalog.resolve(id, name)));
                }
                _ => {}
            }
        }
        builder.attach_inverses();
        inheritance.draw(&mut builder);
        for id in ruled {
            builder.nodes.get(&id).copied().iter().for_each(|&node| builder.prefix(node, "*"));
        }
        builder
    }

    pub(super) fn node(&mut self, id: EntryId) -> NodeId {
        let entry: &Entry<'db> = &self.catalog.entries[id];
        *self.nodes.entry(id).or_insert_with(|| self.graph.add(node(entry)))
    }

    /// The box of what `name` means in the declaration of `within`.
    pub(super) fn named(&mut self, within: EntryId, name: Token<'db>) -> NodeId {
        let id: EntryId = self.catalog.resolve(within, name);
        self.node(id)
    }

    /// Puts a mark before the name of an entity that is drawn in full, unless it has that mark.
    pub(super) fn prefix(&mut self, node: NodeId, mark: &str) {
        let node: &mut Node = &mut self.graph.nodes[node];
        if node.shape == shapes::ENTITY && !node.lines[0].contains(mark) {
            node.lines[0].insert_str(0, mark);
        }
    }

    /// The box at which a line from `owner` to the elements of `ty` ends.
    fn target(&mut self, owner: EntryId, ty: Option<ast::Type<'db>>) -> Option<NodeId> {
        let ty: ast::Type<'db> = peel(ty).1?;
        if let ast::Type::Named(named) = ty {
            return Some(self.named(owner, named.name()?));
        }
        let keyword: String = ty.node().own_tokens().next()?.text().to_ascii_uppercase();
        let key: (NodeId, String) = (self.node(owner), keyword.clone());
        let new = || self.graph.add(Node::new(shapes::SIMPLE, keyword));
        Some(*self.simple_types.entry(key).or_insert_with(new))
    }

    fn attributes(&mut self, id: EntryId, entity: ast::Entity<'db>) {
        let from: NodeId = self.node(id);
        let constrained: BTreeSet<String> = labels::constrained_attributes(entity);
        for attribute in entity.attributes() {
            let Some(to) = self.target(id, attribute.ty()) else { continue };
            let stroke = if attribute.is_optional() { Stroke::Dashed } else { Stroke::Normal };
            for name in attribute.names() {
                let Some(token) = name.effective_name() else { continue };
                let text: String = labels::attribute(attribute, name, &constrained);
                let label = Text { text, link: self.catalog.link_within(id, token) };
                let edge = Edge { above: vec![label], ..Edge::line(from, to, stroke) };
                if let ast::Attribute::Inverse(inverse) = attribute {
                    let inverted = inverse.inverted().and_then(ast::AttributeRef::attribute);
                    self.inverses.push((edge, inverted.map(fold)));
                } else {
                    self.attributes.insert((from, fold(token)), self.graph.edges.len());
                    self.graph.edges.push(edge);
                }
            }
        }
    }

    /// An inverse is written under the line of its attribute if that line joins the same two
    /// boxes. Otherwise it has a line of its own.
    fn attach_inverses(&mut self) {
        for (inverse, inverted) in std::mem::take(&mut self.inverses) {
            let forward: Option<&EdgeId> =
                inverted.and_then(|name| self.attributes.get(&(inverse.to, name)));
            match forward.map(|&id| &mut self.graph.edges[id]) {
                Some(edge) if edge.to == inverse.from => edge.below.extend(inverse.above),
                _ => self.graph.edges.push(inverse),
            }
        }
    }

    fn defined_type(&mut self, id: EntryId, declaration: ast::TypeDecl<'db>) {
        let own: NodeId = self.node(id);
        let base: Option<Token<'db>> = match declaration.underlying() {
            Some(ast::Type::Enumeration(enumeration)) => enumeration.base(),
            Some(ast::Type::Select(select)) => {
                for member in select.members() {
                    let to: NodeId = self.named(id, member);
                    self.graph.edges.push(Edge::branch(own, to, Stroke::Normal));
                }
                select.base()
            }
            underlying => {
                let Some(to) = self.target(id, underlying) else { return };
                let text: String = peel(underlying).0.join(" ");
                let above = Vec::from_iter((!text.is_empty()).then_some(Text { text, link: None }));
                self.graph.edges.push(Edge { above, ..Edge::line(own, to, Stroke::Normal) });
                None
            }
        };
        if let Some(base) = base {
            let from: NodeId = self.named(id, base);
            self.graph.edges.push(Edge::branch(from, own, Stroke::Thick));
        }
    }
}

fn node(entry: &Entry<'_>) -> Node {
    let name: &str = entry.name;
    let (shape, lines): (Shape, Vec<String>) = match (entry.origin, entry.declaration) {
        (Origin::Declared, Some(Declaration::Type(declaration))) => {
            let (shape, is_extensible, is_generic) = match declaration.underlying() {
                Some(ast::Type::Select(it)) => {
                    (shapes::SELECT, it.is_extensible(), it.is_generic_entity())
                }
                Some(ast::Type::Enumeration(it)) => {
                    (shapes::ENUMERATION, it.is_extensible(), false)
                }
                _ => (shapes::DEFINED, false, false),
            };
            let star: &str = star(is_generic || declaration.where_rules().next().is_some());
            (shape, vec![format!("{star}{}{name}", if is_extensible { "(EX) " } else { "" })])
        }
        (_, Some(Declaration::SubtypeConstraint(constraint))) => {
            let star: &str = star(constraint.total_over().is_some());
            let mark: &str = if constraint.is_abstract() { "(ABS) " } else { "" };
            (shapes::CONSTRAINT, vec![format!("{star}{mark}{name}")])
        }
        (Origin::Declared, _) => (shapes::ENTITY, vec![name.to_owned()]),
        (origin, _) => {
            let shape = if origin == Origin::Used { shapes::USED } else { shapes::REFERENCED };
            let whole: String = format!("{}.{name}", entry.schema);
            match text_width(&whole) > WIDEST_REFERENCE {
                true => (shape, vec![format!("{}.", entry.schema), name.to_owned()]),
                false => (shape, vec![whole]),
            }
        }
    };
    let alias: Option<String> = entry.alias.map(str::to_owned);
    Node { shape, name: name.to_owned(), lines, alias, link: entry.link }
}
