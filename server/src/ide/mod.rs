//! Editor features as plain data: files, byte offsets and strings, and no protocol types.

pub(crate) mod actions;
pub(crate) mod completion;
mod declared;
#[cfg(test)]
pub(crate) mod fixture;
mod fuzzy;
mod mapped;
pub(crate) mod navigate;
pub(crate) mod rename;
mod source;
pub(crate) mod structure;
mod target;
mod text;
pub(crate) mod understand;

pub(crate) use declared::SymbolKind;
pub(crate) use text::short_path;
