//! Mapping entries as plain data, found from the ARM, from the MIM or from a place in the file.

use express_syntax::mapping::{Row, Text};
use express_syntax::{TextRange, TextSize};

use super::{EntryKind, MappingEntry, mapping, mapping_files};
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
    mapping(db, file).entries.iter().filter_map(|it| entry(db, file, it)).collect()
}

/// The innermost entry around `offset`.
pub fn entry_at<'db>(db: &'db dyn Db, file: File, offset: TextSize) -> Option<Entry<'db>> {
    let is_around =
        |it: &&MappingEntry<'db>| it.syntax(db, file).range().contains_inclusive(offset);
    entry(db, file, mapping(db, file).entries.iter().rfind(is_around)?)
}

/// The entries, in any file, that map an ARM entity, attribute or subtype constraint. Those of the
/// module that declares it come first.
pub fn entries_for<'db>(db: &'db dyn Db, symbol: Symbol<'db>) -> Vec<Entry<'db>> {
    let (item, attribute) = match symbol {
        Symbol::Item(item) => (item, None),
        Symbol::Attribute(attribute) => (attribute.entity, Some(attribute)),
        _ => return Vec::new(),
    };
    let is_about = |entry: &MappingEntry<'db>| match (entry.subject.attribute, attribute) {
        (Some(it), Some(wanted)) => [it.declared, it.refined, it.original].contains(&wanted),
        _ => entry.symbol() == Some(symbol),
    };
    let mut found = entries_where(db, is_about);
    found.sort_by_key(|it| super::module_of(db, it.file).arm != Some(item.schema(db)));
    found
}

/// The entries, in any file, whose MIM element is this MIM entity, type or attribute.
pub fn entries_onto<'db>(db: &'db dyn Db, symbol: Symbol<'db>) -> Vec<Entry<'db>> {
    entries_where(db, |entry| elements(entry).any(|it| it == symbol))
}

fn entries_where<'db>(
    db: &'db dyn Db,
    is_wanted: impl Fn(&MappingEntry<'db>) -> bool,
) -> Vec<Entry<'db>> {
    let mut found = Vec::new();
    for file in mapping_files(db) {
        let wanted = mapping(db, file).entries.iter().filter(|it| is_wanted(it));
        found.extend(wanted.filter_map(|it| entry(db, file, it)));
    }
    found
}

fn elements<'db>(entry: &MappingEntry<'db>) -> impl Iterator<Item = Symbol<'db>> {
    entry.elements().flat_map(|it| &it.names).map(|it| it.symbol())
}

fn entry<'db>(db: &'db dyn Db, file: File, entry: &MappingEntry<'db>) -> Option<Entry<'db>> {
    let syntax = entry.syntax(db, file);
    Some(Entry {
        file,
        range: syntax.range(),
        heading: syntax.heading().range,
        subject: entry.symbol()?,
        owner: entry.subject.entity.filter(|_| matches!(entry.kind, EntryKind::Attribute(_))),
        target: entry.subject.target,
        elements: elements(entry).collect(),
        variants: variants(syntax.rows()),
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
