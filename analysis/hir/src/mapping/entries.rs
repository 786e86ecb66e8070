//! Mapping entries as plain data, found from the ARM, from the MIM or from a place in the file.

use express_syntax::mapping::{Row, Text};
use express_syntax::{TextRange, TextSize};

use super::module::{mapping_files, table};
use super::outline::{Clause, clauses, outline};
use crate::{Db, File, Item, Symbol};

/// An `ae`, `aa` or `sc` entry whose heading resolves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry<'db> {
    pub file: File,
    pub range: TextRange,
    /// The name in its heading.
    pub heading: TextRange,
    /// The ARM entity, attribute or subtype constraint that it maps.
    pub subject: Symbol<'db>,
    /// The entity whose entry holds an attribute's entry. It may have inherited the attribute.
    pub owner: Option<Item<'db>>,
    /// `assertion_to`
    pub target: Option<Item<'db>>,
    /// The MIM entities, types and attributes that its MIM elements name.
    pub elements: Vec<Symbol<'db>>,
    /// Its own row and its alternatives, leaving out those that say nothing.
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variant {
    /// The `id` or `alt_map.inc` of an alternative.
    pub case: Option<String>,
    /// The MIM element on one line.
    pub element: Option<String>,
    /// The reference path, without escapes, indentation or blank lines.
    pub path: Option<String>,
    pub rules: Vec<String>,
}

/// The entries of a file: those of entities and attributes in order, then those of constraints.
pub fn entries<'db>(db: &'db dyn Db, file: File) -> Vec<Entry<'db>> {
    let entries = clauses(db, file).filter_map(|clause| entry(file, clause));
    entries.chain(constraints(db, file)).collect()
}

/// The innermost entry around `offset`.
pub fn entry_at<'db>(db: &'db dyn Db, file: File, offset: TextSize) -> Option<Entry<'db>> {
    match clauses(db, file).filter(|&it| range(it).contains_inclusive(offset)).last() {
        Some(clause) => entry(file, clause),
        None => constraints(db, file).find(|it| it.range.contains_inclusive(offset)),
    }
}

/// The entries, in any file, that map an ARM entity, attribute or subtype constraint. Those of the
/// module that declares it come first.
pub fn entries_for<'db>(db: &'db dyn Db, symbol: Symbol<'db>) -> Vec<Entry<'db>> {
    let (item, attribute) = match symbol {
        Symbol::Item(item) => (item, None),
        Symbol::Attribute(attribute) => (attribute.entity, Some(attribute)),
        _ => return Vec::new(),
    };
    let is_about = |clause: &Clause<'db>| match (clause.subject.attribute, attribute) {
        (Some(it), Some(wanted)) => [it.declared, it.refined, it.original].contains(&wanted),
        (_, wanted) => {
            wanted.is_none() && clause.attribute.is_none() && clause.subject.entity == Some(item)
        }
    };
    let mut found = Vec::new();
    for file in mapping_files(db) {
        found.extend(clauses(db, file).filter(is_about).filter_map(|it| entry(file, it)));
        found.extend(constraints(db, file).filter(|it| it.subject == symbol));
    }
    found.sort_by_key(|it| super::module_of(db, it.file).arm != Some(item.schema(db)));
    found
}

/// The entries, in any file, whose MIM element is this MIM entity, type or attribute.
pub fn entries_onto<'db>(db: &'db dyn Db, symbol: Symbol<'db>) -> Vec<Entry<'db>> {
    let names_it = move |clause: &Clause<'db>| {
        clause.elements.iter().flat_map(|it| &it.names).any(|it| it.symbol() == symbol)
    };
    let within = |file| clauses(db, file).filter(names_it).filter_map(move |it| entry(file, it));
    mapping_files(db).flat_map(within).collect()
}

fn range(clause: Clause<'_>) -> TextRange {
    clause.attribute.map_or(clause.entity.range, |it| it.range)
}

fn entry<'db>(file: File, clause: Clause<'db>) -> Option<Entry<'db>> {
    let subject = match clause.attribute {
        Some(_) => Symbol::Attribute(clause.subject.attribute?.declared),
        None => Symbol::Item(clause.subject.entity?),
    };
    Some(Entry {
        file,
        range: range(clause),
        heading: clause.heading().range,
        subject,
        owner: clause.attribute.and(clause.subject.entity),
        target: clause.subject.target,
        elements: clause.elements.iter().flat_map(|it| &it.names).map(|it| it.symbol()).collect(),
        variants: variants(clause.rows()),
    })
}

fn constraints<'db>(db: &'db dyn Db, file: File) -> impl Iterator<Item = Entry<'db>> {
    let written = table(db, file).into_iter().flat_map(|table| &table.constraints);
    written.zip(&outline(db, file).constraints).filter_map(move |(entry, &constraint)| {
        Some(Entry {
            file,
            range: entry.range,
            heading: entry.constraint.name.range,
            subject: Symbol::Item(constraint?),
            owner: None,
            target: None,
            elements: Vec::new(),
            variants: variants(&entry.rows),
        })
    })
}

fn variants(rows: &[Row]) -> Vec<Variant> {
    let one_line = |text: &Text| text.as_str().split_whitespace().collect::<Vec<_>>().join(" ");
    let variant = |row: &Row| {
        let lines = row.paths.iter().flat_map(|path| path.text.as_str().lines()).map(str::trim);
        let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
        Variant {
            case: row.id.as_ref().or(row.included.as_ref()).map(|it| it.text.clone()),
            element: row.element.as_ref().map(one_line),
            path: (!lines.is_empty()).then(|| lines.join("\n")),
            rules: row.rules.iter().map(|it| it.name.text.clone()).collect(),
        }
    };
    let says_something =
        |it: &Variant| it.element.is_some() || it.path.is_some() || !it.rules.is_empty();
    rows.iter().map(variant).filter(says_something).collect()
}
