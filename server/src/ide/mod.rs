//! Editor features as plain data: files, byte offsets and strings, and no protocol types.

mod declared;
#[cfg(test)]
pub(crate) mod fixture;
mod fuzzy;
mod source;
pub(crate) mod structure;
mod text;

pub(crate) use declared::SymbolKind;
