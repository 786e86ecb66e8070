//! `module.xml` and `mapping.yaml`, read into one model with positions in the file.
//!
//! Each reader produces the same small tree of named nodes, and one lowering turns that into a
//! [`Table`], so the two formats cannot drift apart.

mod file;
mod lower;
mod model;
mod node;
mod reference;
mod skeleton;
#[cfg(test)]
mod tests;
mod text;
mod xml;
mod xml_text;
mod yaml;
mod yaml_text;

pub use file::{Field, MappingFile, RowDetails, XmlLink};
pub use model::{
    AttributeEntry, ConstraintEntry, EntityEntry, Format, Problem, ProblemKind, ReferencePath, Row,
    Table,
};
pub use reference::{Reference, Word};
pub use skeleton::{AttributeSkeleton, EntitySkeleton, NewAttribute, NewEntity, Slot};
pub use text::Text;

/// How deep elements or YAML collections may nest.
const MAX_DEPTH: usize = 200;

/// How many bytes XML entities and YAML aliases may add to a file.
const MAX_EXPANSION: usize = 4 << 20;

/// Reads a mapping file. `None` means that the file is something else and is to be left alone.
pub fn read(source: &str, format: Format) -> Option<Table> {
    MappingFile::read(source, format).table
}
