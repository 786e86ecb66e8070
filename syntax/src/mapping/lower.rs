//! Turns nodes into a table.

use rowan::TextRange;
use rustc_hash::FxHashMap;

use super::node::{Document, Node, Shape};
use super::{
    AttributeEntry, ConstraintEntry, EntityEntry, Field, Format, MappingFile, Problem, ProblemKind,
    Reference, ReferencePath, Row, RowDetails, Slot, Table, Word,
};

/// The fields whose loss would silently leave something unchecked.
const FIELDS: [&str; 13] = [
    "aimelt",
    "alt_map",
    "alt_map.inc",
    "alt_map_inc",
    "alt_scmap",
    "assertion_to",
    "extended_select",
    "inherited_from_entity",
    "inherited_from_module",
    "original_module",
    "refpath",
    "refpath_extend",
    "rules",
];

pub(super) fn table(document: Document, source: &str, format: Format, file: &mut MappingFile) {
    let node = &document.table;
    let mut lower = Lower { source, format, problems: Vec::new(), details: &mut file.details };
    let entities = entries(node, "ae").filter_map(|it| lower.entity(it)).collect();
    let constraints = entries(node, "sc").filter_map(|it| lower.constraint(it)).collect();
    for stray in entries(node, "aa") {
        lower.incomplete(stray, "an `aa` entry belongs inside an `ae` entry".into());
    }
    file.table = Some(Table {
        head: node.name_range,
        module: document.module.as_ref().map(Word::whole),
        entities,
        constraints,
        slot: Slot::find(node, "ae", source, format),
        problems: document.malformed.map_or(lower.problems, |problem| vec![problem]),
    });
}

fn entries<'a>(node: &'a Node, name: &'a str) -> impl Iterator<Item = &'a Node> {
    node.all(name).filter(|it| match it.shape {
        Shape::EmptyList => false,
        Shape::Scalar => it.content().is_some(),
        Shape::Block | Shape::Closed => true,
    })
}

fn is_path(node: &Node) -> bool {
    matches!(node.name.as_str(), "refpath" | "refpath_extend")
}

fn word(node: &Node, name: &str) -> Option<Word> {
    node.field(name).map(Word::whole)
}

fn reference(node: &Node, name: &str) -> Option<Reference> {
    node.field(name).map(Reference::heading)
}

struct Lower<'a> {
    source: &'a str,
    format: Format,
    problems: Vec<Problem>,
    details: &'a mut FxHashMap<TextRange, RowDetails>,
}

impl Lower<'_> {
    fn entity(&mut self, node: &Node) -> Option<EntityEntry> {
        Some(EntityEntry {
            range: node.range,
            entity: self.heading(node, "entity")?,
            original_module: word(node, "original_module"),
            rows: self.rows(node, "alt_map"),
            attributes: entries(node, "aa").filter_map(|it| self.attribute(it)).collect(),
            slot: Slot::find(node, "aa", self.source, self.format),
        })
    }

    fn attribute(&mut self, node: &Node) -> Option<AttributeEntry> {
        Some(AttributeEntry {
            range: node.range,
            attribute: self.heading(node, "attribute")?,
            assertion_to: reference(node, "assertion_to"),
            inherited_from_module: word(node, "inherited_from_module"),
            inherited_from_entity: reference(node, "inherited_from_entity"),
            rows: self.rows(node, "alt_map"),
        })
    }

    fn constraint(&mut self, node: &Node) -> Option<ConstraintEntry> {
        Some(ConstraintEntry {
            range: node.range,
            constraint: self.heading(node, "constraint")?,
            entity: reference(node, "entity"),
            original_module: word(node, "original_module"),
            rows: self.rows(node, "alt_scmap"),
        })
    }

    fn heading(&mut self, node: &Node, name: &str) -> Option<Reference> {
        let heading = reference(node, name);
        if heading.is_none() {
            self.incomplete(node, format!("this `{}` entry names no `{name}`", node.name));
        }
        heading
    }

    fn rows(&mut self, node: &Node, alternative: &str) -> Vec<Row> {
        std::iter::once(node).chain(entries(node, alternative)).map(|it| self.row(it)).collect()
    }

    fn row(&mut self, node: &Node) -> Row {
        self.misspellings(node);
        // The first `constraint` of an `sc` is its heading; any other is the MIM's.
        let constraints = node.all("constraint").skip(usize::from(node.name == "sc"));
        let rules = node.all("rules").chain(constraints).filter_map(Node::content);
        let holders = std::iter::once(node).chain(node.all("rules")).chain(node.all("description"));
        let ends = holders.flat_map(|holder| holder.all("express_ref"));
        let ends = ends.filter_map(|it| it.field("linkend").or(it.content()));
        let described = node.field("description").into_iter().flat_map(Reference::links);
        let labels = node.field("alt").map_or("", |text| text.as_str()).split('#').skip(1);
        let number = |rest: &str| rest.chars().take_while(|c| c.is_alphanumeric()).collect();
        self.describe(node);
        Row {
            range: node.range,
            id: word(node, "id"),
            included: word(node, "alt_map.inc").or_else(|| word(node, "alt_map_inc")),
            labels: labels.map(number).collect(),
            element: node.field("aimelt").cloned(),
            schema: word(node, "schema"),
            rules: rules.flat_map(Reference::list).collect(),
            links: ends.map(Reference::link_end).chain(described).collect(),
            paths: node.children.iter().filter_map(|child| self.path(child)).collect(),
        }
    }

    fn describe(&mut self, node: &Node) {
        let mut details = RowDetails {
            source: node.field("source").cloned(),
            description: node.field("description").cloned(),
            alt: node.field("alt").cloned(),
            element: node.child("aimelt").map(|it| self.notation(it)),
            paths: Vec::new(),
        };
        for path in node.children.iter().filter(|it| is_path(it)) {
            let field = self.notation(path);
            details.paths.extend(path.content().map(|_| field));
        }
        self.details.insert(node.range, details);
    }

    /// A field that takes text alone.
    fn notation(&mut self, node: &Node) -> Field {
        let is_markup = |it: &&Node| self.format == Format::Xml && it.shape != Shape::Scalar;
        let markup = node.children.iter().find(is_markup);
        if let Some(Node { name, name_range, .. }) = markup {
            let message = format!(
                "`<{name}>` is an XML element, but `<{}>` takes only text; there `<` is written `&lt;`",
                node.name
            );
            self.problems.push(Problem::new(ProblemKind::Incomplete, *name_range, message));
        }
        Field { name: node.name_range, range: node.range, has_markup: markup.is_some() }
    }

    fn path(&mut self, node: &Node) -> Option<ReferencePath> {
        if !is_path(node) {
            return None;
        }
        let is_extension = node.name == "refpath_extend";
        self.misspellings(node);
        let extended_select = reference(node, "extended_select");
        Some(ReferencePath { text: node.content()?.clone(), is_extension, extended_select })
    }

    fn misspellings(&mut self, node: &Node) {
        for child in node.children.iter().filter(|it| !FIELDS.contains(&it.name.as_str())) {
            let is_near = |field: &&&str| {
                let allowed = if field.len() > 7 { 2 } else { 1 };
                // An edit takes away one letter at most.
                let lost = field.bytes().filter(|it| !child.name.as_bytes().contains(it));
                field.len().abs_diff(child.name.len()) <= allowed
                    && lost.count() <= allowed
                    && strsim::osa_distance(field, &child.name) <= allowed
            };
            if let Some(field) = FIELDS.iter().find(is_near) {
                let message = format!("`{}` is not read; did you mean `{field}`?", child.name);
                self.problems.push(Problem::new(ProblemKind::Misspelt, child.name_range, message));
            }
        }
    }

    fn incomplete(&mut self, node: &Node, message: String) {
        let first = node.children.first().filter(|_| self.format == Format::Yaml);
        let range = first.unwrap_or(node).name_range;
        self.problems.push(Problem::new(ProblemKind::Incomplete, range, message));
    }
}
