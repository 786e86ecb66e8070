//! Editor features as plain data: files, byte offsets and strings, and no protocol types.

pub mod actions;
pub mod completion;
mod declared;
pub mod exchange;
pub mod fix_all;
#[cfg(test)]
pub(crate) mod fixture;
mod fuzzy;
mod mapped;
pub mod navigate;
mod paths;
pub mod rename;
mod source;
pub mod structure;
mod target;
mod text;
pub mod understand;

pub use declared::SymbolKind;
pub use text::short_path;
