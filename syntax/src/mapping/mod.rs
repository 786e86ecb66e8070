//! `module.xml` and `mapping.yaml`, read into one model with positions in the file.
//!
//! Each reader produces the same small tree of named nodes, and one lowering turns that into a
//! [`Table`], so the two formats cannot drift apart.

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

pub use model::{
    AttributeEntry, ConstraintEntry, EntityEntry, Format, Problem, ProblemKind, ReferencePath, Row,
    Table,
};
pub use reference::{Reference, Word};
pub use skeleton::{NewAttribute, NewEntity, Slot};
pub use text::Text;

/// How deep elements or YAML collections may nest.
const MAX_DEPTH: usize = 200;

/// How many bytes XML entities and YAML aliases may add to a file.
const MAX_EXPANSION: usize = 4 << 20;

/// Reads a mapping file. `None` means that the file is something else and is to be left alone.
pub fn read(source: &str, format: Format) -> Option<Table> {
    // DOS editors end a file with Ctrl-Z.
    let source = source.trim_end().strip_suffix('\u{1a}').unwrap_or(source);
    let document = match format {
        Format::Xml => xml::read(source),
        Format::Yaml => yaml::read(source),
    }?;
    Some(lower::table(document, source, format))
}
