//! The checks of mappings.

pub(crate) const CODES: &[&[crate::Code]] = &[];
