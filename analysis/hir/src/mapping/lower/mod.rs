//! From the table as it was read to the lowered form and its source map.

mod element;
mod headings;
mod links;
mod notation;

use std::sync::Arc;

use express_syntax::TextRange;
use express_syntax::mapping::{EntityEntry, Reference, ReferencePath, Row, Word};

use super::module::contents;
use super::{
    EntryId, EntryKind, Extension, FaultSite, HeadingPart, Mapping, MappingEntry, MappingFault,
    MappingRow, MappingSource, PlacedFault, RefPath, Scope, Side, Subject,
};
use crate::{Db, File, Ident, Occurrence, Role, Symbol};

/// A file's entries. Moving text about leaves them equal.
pub fn mapping<'db>(db: &'db dyn Db, file: File) -> &'db Mapping<'db> {
    without_positions(db, file)
}

pub fn source_map<'db>(db: &'db dyn Db, file: File) -> &'db MappingSource<'db> {
    &lowered(db, file).1
}

#[salsa::tracked]
fn without_positions<'db>(db: &'db dyn Db, file: File) -> Arc<Mapping<'db>> {
    Arc::clone(&lowered(db, file).0)
}

#[salsa::tracked]
fn lowered<'db>(db: &'db dyn Db, file: File) -> (Arc<Mapping<'db>>, MappingSource<'db>) {
    let read = contents(db, file);
    if read.table.is_none() && read.links.is_empty() {
        return Default::default();
    }
    let mut lower = Lowering::new(db, file);
    read.links.iter().for_each(|link| lower.xml_link(link));
    let Some(table) = &read.table else { return (Arc::default(), lower.source) };
    lower.mapping.is_whole = !table.is_malformed();
    table.entities.iter().enumerate().for_each(|(at, entry)| lower.entity(at, entry));
    for (at, entry) in table.constraints.iter().enumerate() {
        let id = lower.begin(at, None);
        let subject = lower.constraint_heading(entry);
        let module = entry.original_module.as_ref();
        let bare = bare_entry(id, EntryKind::Constraint, &entry.constraint, subject, module);
        lower.finish(bare, &entry.rows);
    }
    (Arc::new(lower.mapping), lower.source)
}

pub(super) struct Lowering<'db> {
    db: &'db dyn Db,
    file: File,
    arm: Option<Scope<'db>>,
    mim: Option<Scope<'db>>,
    mapping: Mapping<'db>,
    pub(super) source: MappingSource<'db>,
    entry: Option<EntryId>,
}

fn ident(word: &Word) -> Ident {
    Ident::new(&word.text)
}

fn bare_entry<'db>(
    id: EntryId,
    kind: EntryKind,
    heading: &Reference,
    subject: Subject<'db>,
    module: Option<&Word>,
) -> MappingEntry<'db> {
    let (name, original_module) = (ident(&heading.name), module.map(ident));
    MappingEntry { id, kind, name, subject, assertion: None, original_module, rows: Vec::new() }
}

impl<'db> Lowering<'db> {
    pub(super) fn new(db: &'db dyn Db, file: File) -> Lowering<'db> {
        let (arm, mim) = (Scope::new(db, file, Side::Arm), Scope::new(db, file, Side::Mim));
        let (mapping, source) = Default::default();
        Lowering { db, file, arm, mim, mapping, source, entry: None }
    }

    fn entity(&mut self, at: usize, entry: &EntityEntry) {
        let owner = self.begin(at, None);
        let own = self.entity_heading(entry);
        let module = entry.original_module.as_ref();
        self.finish(bare_entry(owner, EntryKind::Entity, &entry.entity, own, module), &entry.rows);
        for (inner, entry) in entry.attributes.iter().enumerate() {
            let id = self.begin(at, Some(inner));
            let subject = self.attribute_heading(own.entity, entry);
            let bare =
                bare_entry(id, EntryKind::Attribute(owner), &entry.attribute, subject, module);
            let assertion = entry.assertion_to.as_ref().map(|it| ident(&it.name));
            self.finish(MappingEntry { assertion, ..bare }, &entry.rows);
        }
    }

    fn begin(&mut self, at: usize, inner: Option<usize>) -> EntryId {
        self.source.entries.push((at, inner));
        *self.entry.insert(EntryId(self.mapping.entries.len() as u32))
    }

    fn finish(&mut self, mut entry: MappingEntry<'db>, rows: &[Row]) {
        entry.rows = rows.iter().map(|row| self.row(entry.subject, row)).collect();
        self.mapping.entries.push(entry);
    }

    fn row(&mut self, subject: Subject<'db>, row: &Row) -> MappingRow<'db> {
        let details = contents(self.db, self.file).details(row);
        let mut element = row.element.as_ref().map(|text| self.element(subject, text));
        if let Some(element) = &mut element {
            let has_markup = details.and_then(|it| it.element).is_some_and(|it| it.has_markup);
            element.is_partial |= has_markup;
            self.lose_text(&mut element.notation, has_markup);
            if let (Some(mim), Some(schema), [only]) = (self.mim, &row.schema, &element.names[..]) {
                self.linked_schema(mim, schema, only.item);
            }
        }
        let mut paths: Vec<_> = row.paths.iter().map(|it| self.path(subject, row, it)).collect();
        for (path, field) in paths.iter_mut().zip(details.iter().flat_map(|it| &it.paths)) {
            self.lose_text(&mut path.notation, field.has_markup);
        }
        row.links.iter().for_each(|link| self.prose_link(link));
        let mim = self.mim;
        let rule = |it: &Reference| (ident(&it.name), mim.and_then(|mim| self.rule(mim, it)));
        MappingRow {
            id: row.id.as_ref().map(ident),
            included: row.included.as_ref().map(ident),
            labels: row.labels.iter().map(|it| Ident::new(it)).collect(),
            element,
            paths,
            rules: row.rules.iter().map(rule).collect(),
        }
    }

    pub(super) fn path(
        &mut self,
        subject: Subject<'db>,
        row: &Row,
        path: &ReferencePath,
    ) -> RefPath<'db> {
        let extension = path.is_extension.then(|| Extension {
            select: path.extended_select.as_ref().and_then(|it| self.extended_select(subject, it)),
            case: row.included.as_ref().map(ident),
        });
        RefPath { notation: self.notation(&path.text, false), extension }
    }

    fn refer(&mut self, range: TextRange, symbol: Symbol<'db>) {
        self.source.occurrences.push(Occurrence { range, symbol, role: Role::Mapping });
    }

    fn fault(&mut self, word: &Word, fault: MappingFault<'db>) {
        self.fault_in(HeadingPart::Other, word, None, fault);
    }

    fn fault_in(
        &mut self,
        part: HeadingPart,
        word: &Word,
        label: Option<&Word>,
        fault: MappingFault<'db>,
    ) {
        let (site, label) = (FaultSite::Heading(part), label.map(|it| it.range));
        self.source.faults.push(PlacedFault {
            fault,
            entry: self.entry,
            site,
            range: word.range,
            label,
        });
    }
}
