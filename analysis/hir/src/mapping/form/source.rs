//! Where the parts of a lowered mapping stand in its file.

use express_syntax::mapping::{AttributeEntry, ConstraintEntry, EntityEntry, Row, Text, Word};
use express_syntax::path::{Mend, PathError};
use express_syntax::{TextRange, TextSize};

use super::{EntryId, NotationId, StepId};
use crate::Occurrence;
use crate::mapping::{PlacedFault, StepPart};

#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct MappingSource<'db> {
    /// For each entry, its place in the table: the entity or constraint, and the attribute.
    pub(in crate::mapping) entries: Vec<(usize, Option<usize>)>,
    pub(in crate::mapping) notations: Vec<NotationSource>,
    /// The names outside paths and MIM elements, and what is wrong with them.
    pub(in crate::mapping) occurrences: Vec<Occurrence<'db>>,
    pub(in crate::mapping) faults: Vec<PlacedFault<'db>>,
}

impl std::ops::Index<NotationId> for MappingSource<'_> {
    type Output = NotationSource;

    fn index(&self, id: NotationId) -> &NotationSource {
        &self.notations[id.0 as usize]
    }
}

/// An entry as it was read. Its rows, and their paths, are in the order of the lowered ones.
#[derive(Clone, Copy, Debug)]
pub enum EntrySyntax<'db> {
    Entity(&'db EntityEntry),
    Attribute(&'db AttributeEntry),
    Constraint(&'db ConstraintEntry),
}

impl super::MappingEntry<'_> {
    /// `file` is the one that it was lowered from.
    pub fn syntax<'db>(&self, db: &'db dyn crate::Db, file: crate::File) -> EntrySyntax<'db> {
        let EntryId(id) = self.id;
        let table = crate::mapping::table(db, file).expect("an entry comes from a table");
        match (self.kind, crate::mapping::source_map(db, file).entries[id as usize]) {
            (super::EntryKind::Constraint, (at, _)) => {
                EntrySyntax::Constraint(&table.constraints[at])
            }
            (_, (at, None)) => EntrySyntax::Entity(&table.entities[at]),
            (_, (at, Some(inner))) => EntrySyntax::Attribute(&table.entities[at].attributes[inner]),
        }
    }
}

impl<'db> EntrySyntax<'db> {
    pub fn range(self) -> TextRange {
        match self {
            EntrySyntax::Entity(it) => it.range,
            EntrySyntax::Attribute(it) => it.range,
            EntrySyntax::Constraint(it) => it.range,
        }
    }

    pub fn heading(self) -> &'db Word {
        match self {
            EntrySyntax::Entity(it) => &it.entity.name,
            EntrySyntax::Attribute(it) => &it.attribute.name,
            EntrySyntax::Constraint(it) => &it.constraint.name,
        }
    }

    pub fn rows(self) -> &'db [Row] {
        match self {
            EntrySyntax::Entity(it) => &it.rows,
            EntrySyntax::Attribute(it) => &it.rows,
            EntrySyntax::Constraint(it) => &it.rows,
        }
    }
}

/// The text of a path or a MIM element. Its ranges are in that text, unless said to be in the file.
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct NotationSource {
    pub text: Text,
    pub(in crate::mapping) steps: Vec<StepSource>,
    pub error: Option<(PathError, Option<Mend>)>,
}

#[derive(Clone, Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct StepSource {
    pub range: TextRange,
    /// Of a term, of a template's argument, or of an item between its dots.
    pub name: TextRange,
    pub attribute: Option<TextRange>,
    pub schema: Option<TextRange>,
    /// A link's label, when it repeats the last name of the link.
    pub label: Option<TextRange>,
    /// A term's indexes, or a group's labels.
    pub marks: Vec<TextRange>,
}

impl StepSource {
    pub fn part(&self, part: StepPart) -> TextRange {
        let range = match part {
            StepPart::Whole => None,
            StepPart::Name => Some(self.name),
            StepPart::Attribute => self.attribute,
            StepPart::Schema => self.schema,
            StepPart::Mark(at) => self.marks.get(at).copied(),
        };
        range.unwrap_or(self.range)
    }

    /// The label, if it repeats this part.
    pub fn label_of(&self, part: StepPart) -> Option<TextRange> {
        let label = self.label?;
        let is_attribute = self.attribute.is_some_and(|it| it.start() < label.start());
        (part == if is_attribute { StepPart::Attribute } else { StepPart::Name }).then_some(label)
    }
}

impl std::ops::Index<StepId> for NotationSource {
    type Output = StepSource;

    fn index(&self, id: StepId) -> &StepSource {
        &self.steps[id.0 as usize]
    }
}

impl NotationSource {
    pub fn written(&self, step: StepId) -> &str {
        &self.text.as_str()[self[step].range]
    }

    pub fn in_file(&self, step: StepId) -> TextRange {
        self.text.in_file(self[step].range)
    }

    /// The innermost step at an offset of the text.
    pub fn step_at(&self, offset: TextSize) -> Option<StepId> {
        let at = self.steps.iter().rposition(|it| it.range.contains(offset))?;
        Some(StepId(at as u32))
    }
}
