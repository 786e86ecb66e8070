//! How many ends were checked, for `--statistics`.

/// Why the end of an attribute's path could not be checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, salsa::SalsaValue)]
#[non_exhaustive]
pub enum UncheckedEnd {
    /// The path or its heading has an error.
    Faulty,
    /// The mapping of what it should end at is not in the workspace.
    TargetNotMapped,
    /// It should end at a select that has no members here, or at `*`.
    OpenTarget,
}

/// Of the paths of attributes.
#[derive(Clone, Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct PathEnds {
    pub checked: usize,
    pub unchecked: std::collections::BTreeMap<UncheckedEnd, usize>,
}
