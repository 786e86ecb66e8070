//! One change, as its reader is told.

use express_analysis::{Code, File, ItemKind};
use express_syntax::TextRange;

use crate::ChangeKind;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Compatibility {
    Compatible,
    /// It cannot be decided.
    Review,
    Breaking,
}

impl Compatibility {
    pub fn name(self) -> &'static str {
        match self {
            Compatibility::Compatible => "compatible",
            Compatibility::Review => "review",
            Compatibility::Breaking => "breaking",
        }
    }
}

/// What [`Difference::item`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Schema,
    Item(ItemKind),
    /// The item is the schema that is interfaced, and the member a name in its list.
    Use,
    Reference,
    /// The item is an entry's entity or constraint, and the member its attribute.
    Mapping,
}

#[derive(Debug)]
pub struct Difference {
    pub kind: ChangeKind,
    /// A name is the new edition's, unless only the old one has it. What was renamed has its old name.
    pub schema: String,
    pub construct: Construct,
    pub item: String,
    pub member: Option<String>,
    /// Whether an exchange file that was valid still is, with the same meaning.
    pub data: Compatibility,
    /// Whether the schemas and mappings that use the item still check.
    pub schemas: Compatibility,
    pub message: String,
    pub reached: Reached,
}

#[derive(Debug, Default)]
pub struct Reached {
    /// Those whose result may change, though their text has not: `entity.label`.
    pub rules: Vec<String>,
    /// The other schemas that name what changed.
    pub schemas: Vec<String>,
    /// The entries that name it: `module: Entity.attribute`.
    pub mappings: Vec<String>,
    /// Indexes into [`crate::Compared::errors`].
    pub errors: Vec<usize>,
}

/// In the new edition's database.
#[derive(Debug)]
pub struct NewError {
    pub file: File,
    pub range: TextRange,
    pub code: Code,
    pub message: String,
}
