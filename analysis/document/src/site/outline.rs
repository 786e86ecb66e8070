//! The numbers of clauses.

use express_analysis::{Database, Item, ItemKind, Schema};
use express_syntax::TextRange;
use express_syntax::mapping::{AttributeEntry, ConstraintEntry, EntityEntry, Table};

/// In the order of print, each with the word for it in a heading.
const KINDS: [(ItemKind, &str); 7] = [
    (ItemKind::Constant, "constant"),
    (ItemKind::Type, "type"),
    (ItemKind::Entity, "entity"),
    (ItemKind::SubtypeConstraint, "subtype constraint"),
    (ItemKind::Rule, "rule"),
    (ItemKind::Function, "function"),
    (ItemKind::Procedure, "procedure"),
];

/// The items of one kind.
pub(crate) struct Group<'db> {
    pub(crate) number: String,
    pub(crate) noun: &'static str,
    /// Each with its number.
    pub(crate) items: Vec<(String, Item<'db>)>,
}

/// A MIM has its interfaces in 5.2 itself, and any other schema in 4.1.
pub(crate) fn groups<'db>(db: &'db Database, schema: Schema<'db>, is_mim: bool) -> Vec<Group<'db>> {
    let (clause, first): (&str, usize) = if is_mim { ("5.2", 1) } else { ("4", 2) };
    let mut groups: Vec<Group<'db>> = Vec::new();
    for (kind, noun) in KINDS {
        let number: String = format!("{clause}.{}", first + groups.len());
        let items = schema.items(db).iter().filter(|item| item.kind(db) == kind).zip(1..);
        let items: Vec<_> = items.map(|(&item, n)| (format!("{number}.{n}"), item)).collect();
        groups.extend((!items.is_empty()).then_some(Group { number, noun, items }));
    }
    groups
}

#[derive(Clone, Copy)]
pub(crate) enum TableEntry<'a> {
    Entity(&'a EntityEntry),
    Attribute(&'a EntityEntry, &'a AttributeEntry),
    Constraint(&'a ConstraintEntry),
}

impl TableEntry<'_> {
    pub(crate) fn range(self) -> TextRange {
        match self {
            TableEntry::Entity(entry) => entry.range,
            TableEntry::Attribute(_, entry) => entry.range,
            TableEntry::Constraint(entry) => entry.range,
        }
    }

    pub(crate) fn heading(self) -> String {
        match self {
            TableEntry::Entity(entry) => entry.entity.name.text.clone(),
            TableEntry::Constraint(entry) => entry.constraint.name.text.clone(),
            TableEntry::Attribute(owner, entry) => {
                let name: &str =
                    &entry.attribute.renamed.as_ref().unwrap_or(&entry.attribute.name).text;
                match &entry.assertion_to {
                    Some(to) => {
                        format!("{} to {} (as {name})", owner.entity.name.text, to.name.text)
                    }
                    None => name.to_owned(),
                }
            }
        }
    }
}

/// Every entry of a mapping with its number. An entity comes just before its attributes.
pub(crate) fn entries(table: &Table) -> Vec<(String, TableEntry<'_>)> {
    let mut found: Vec<(String, TableEntry<'_>)> = Vec::new();
    for (entity, n) in table.entities.iter().zip(1..) {
        found.push((format!("5.1.{n}"), TableEntry::Entity(entity)));
        for (attribute, m) in entity.attributes.iter().zip(1..) {
            found.push((format!("5.1.{n}.{m}"), TableEntry::Attribute(entity, attribute)));
        }
    }
    let constraints = table.constraints.iter().zip(table.entities.len() + 1..);
    found.extend(constraints.map(|(it, n)| (format!("5.1.{n}"), TableEntry::Constraint(it))));
    found
}

pub(crate) fn clause_id(number: &str) -> String {
    format!("clause-{number}")
}
