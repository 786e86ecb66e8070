//! The headings and MIM elements of one file, resolved, in the order of its table.

use express_syntax::mapping::{AttributeEntry, EntityEntry, Row};

use super::element::Element;
use super::module::table;
use super::report::Report;
use super::scope::{Scope, Side};
use super::terms::Subject;
use crate::{Db, File, Item};

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(super) struct Outline<'db> {
    entities: Vec<Resolved<'db>>,
    /// For each entity entry.
    attributes: Vec<Vec<Resolved<'db>>>,
    pub(super) constraints: Vec<Option<Item<'db>>>,
    pub(super) report: Report<'db>,
}

#[derive(PartialEq, salsa::SalsaValue)]
struct Resolved<'db> {
    subject: Subject<'db>,
    /// For each row.
    elements: Vec<Element<'db>>,
}

/// An `ae` or `aa` entry with what its names mean.
#[derive(Clone, Copy)]
pub(super) struct Clause<'db> {
    pub(super) entity: &'db EntityEntry,
    pub(super) attribute: Option<&'db AttributeEntry>,
    pub(super) subject: Subject<'db>,
    pub(super) elements: &'db [Element<'db>],
}

impl<'db> Clause<'db> {
    pub(super) fn rows(self) -> &'db [Row] {
        self.attribute.map_or(&self.entity.rows, |it| &it.rows)
    }

    pub(super) fn heading(self) -> &'db express_syntax::mapping::Word {
        &self.attribute.map_or(&self.entity.entity, |it| &it.attribute).name
    }
}

/// Each entity entry, followed by its attribute entries.
pub(super) fn clauses<'db>(db: &'db dyn Db, file: File) -> impl Iterator<Item = Clause<'db>> {
    let outline = outline(db, file);
    let entities = table(db, file).into_iter().flat_map(|table| &table.entities);
    entities.zip(&outline.entities).zip(&outline.attributes).flat_map(
        |((entity, own), attributes)| {
            let attributes = entity.attributes.iter().map(Some).zip(attributes);
            std::iter::once((None, own)).chain(attributes).map(move |(attribute, it)| Clause {
                entity,
                attribute,
                subject: it.subject,
                elements: &it.elements,
            })
        },
    )
}

#[salsa::tracked]
pub(super) fn outline<'db>(db: &'db dyn Db, file: File) -> Outline<'db> {
    let mut outline = Outline::default();
    let Some(table) = table(db, file) else { return outline };
    let (arm, mim) = (Scope::new(db, file, Side::Arm), Scope::new(db, file, Side::Mim));
    let report = &mut outline.report;
    let resolve = |subject: Subject<'db>, rows: &[Row], report: &mut Report<'db>| Resolved {
        subject,
        elements: rows.iter().map(|row| Element::resolve(mim, subject, row, report)).collect(),
    };
    for entry in &table.entities {
        let module = entry.original_module.as_ref();
        let entity = arm.and_then(|arm| arm.heading(&entry.entity, module, report));
        outline.entities.push(resolve(
            Subject { entity, ..Subject::default() },
            &entry.rows,
            report,
        ));
        let attribute = |it: &AttributeEntry| {
            let subject = arm.map(|arm| arm.attribute_heading(entity, it, report));
            resolve(subject.unwrap_or_default(), &it.rows, report)
        };
        outline.attributes.push(entry.attributes.iter().map(attribute).collect());
    }
    for entry in &table.constraints {
        outline.constraints.push(arm.and_then(|arm| arm.constraint_heading(entry, report)));
    }
    for row in table.rows() {
        for rule in &row.rules {
            mim.and_then(|mim| mim.rule(rule, report));
        }
        for link in &row.links {
            mim.or(arm).and_then(|scope| scope.link(link, report));
        }
    }
    outline
}
