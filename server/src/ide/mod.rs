//! Editor features as plain data: files, byte offsets and strings, and no protocol types.

mod declared;
#[cfg(test)]
pub(crate) mod fixture;
mod fuzzy;
mod mapped;
pub(crate) mod navigate;
mod source;
pub(crate) mod structure;
mod target;
mod text;
pub(crate) mod understand;

pub(crate) use declared::SymbolKind;
