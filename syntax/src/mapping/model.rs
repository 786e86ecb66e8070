//! A mapping table. All ranges are in the file.

use rowan::TextRange;

use super::{Reference, Slot, Text, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Xml,
    Yaml,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// The name of `mapping_table`, or the first key in YAML.
    pub head: TextRange,
    /// The module's name, which only XML gives.
    pub module: Option<Word>,
    pub entities: Vec<EntityEntry>,
    pub constraints: Vec<ConstraintEntry>,
    /// Where another entity entry can go.
    pub slot: Option<Slot>,
    /// A malformed file has exactly one, and the entries that could be read around it.
    pub problems: Vec<Problem>,
}

impl Table {
    pub fn is_malformed(&self) -> bool {
        self.problems.iter().any(|problem| problem.kind == ProblemKind::Malformed)
    }

    /// Every row of every entry.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        let entities = self.entities.iter().flat_map(|entity| {
            entity.rows.iter().chain(entity.attributes.iter().flat_map(|it| &it.rows))
        });
        entities.chain(self.constraints.iter().flat_map(|it| &it.rows))
    }
}

/// `ae`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntityEntry {
    pub range: TextRange,
    pub entity: Reference,
    pub original_module: Option<Word>,
    /// The entry's own row, then one for each `alt_map`.
    pub rows: Vec<Row>,
    pub attributes: Vec<AttributeEntry>,
    /// Where another attribute entry can go.
    pub slot: Option<Slot>,
}

/// `aa`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AttributeEntry {
    pub range: TextRange,
    pub attribute: Reference,
    /// Its name is `*` when the entry covers several targets.
    pub assertion_to: Option<Reference>,
    pub inherited_from_module: Option<Word>,
    pub inherited_from_entity: Option<Reference>,
    /// The entry's own row, then one for each `alt_map`.
    pub rows: Vec<Row>,
}

/// `sc`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConstraintEntry {
    pub range: TextRange,
    pub constraint: Reference,
    pub entity: Option<Reference>,
    pub original_module: Option<Word>,
    /// The entry's own row, then one for each `alt_scmap`.
    pub rows: Vec<Row>,
}

/// What an entry, or one of its alternatives, maps to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    pub range: TextRange,
    /// The case that an alternative declares.
    pub id: Option<Word>,
    /// The entity's case that an alternative reuses (`alt_map.inc`).
    pub included: Option<Word>,
    /// The cases that the deprecated `alt` describes, without `#`.
    pub labels: Vec<String>,
    /// `aimelt`
    pub element: Option<Text>,
    /// The schema that is said to declare the MIM element.
    pub schema: Option<Word>,
    /// The MIM's rules and subtype constraints.
    pub rules: Vec<Reference>,
    /// `express_ref`, and links in the description.
    pub links: Vec<Reference>,
    pub paths: Vec<ReferencePath>,
}

/// `refpath` or `refpath_extend`, never blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReferencePath {
    pub text: Text,
    pub is_extension: bool,
    pub extended_select: Option<Reference>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub range: TextRange,
    pub message: String,
    /// Text for `range` that mends it.
    pub replacement: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    /// Not XML or YAML, or past a limit.
    Malformed,
    /// An entry that cannot be understood.
    Incomplete,
    /// A field that nothing reads, with a name close to one that is read.
    Misspelt,
}

impl Problem {
    pub(super) fn new(kind: ProblemKind, range: TextRange, message: String) -> Problem {
        Problem { kind, range, message, replacement: None }
    }
}
