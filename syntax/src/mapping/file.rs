//! All that is read of a mapping file: its table, and what stands around and beside that.

use rowan::TextRange;
use rustc_hash::FxHashMap;

use super::node::Node;
use super::{Format, Reference, Row, Table, Text, Word, lower, xml, yaml};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MappingFile {
    pub table: Option<Table>,
    /// The `part` of the XML root: the module's number in ISO 10303.
    pub part: Option<Word>,
    /// Every `express_ref` of an XML file, in the table or not.
    pub links: Vec<XmlLink>,
    /// By the range of the row.
    pub(super) details: FxHashMap<TextRange, RowDetails>,
}

/// The parts of a row that are prose, and where its fields stand.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowDetails {
    pub source: Option<Text>,
    pub description: Option<Text>,
    /// The deprecated `alt`.
    pub alt: Option<Text>,
    pub element: Option<Field>,
    /// One for each of [`Row::paths`].
    pub paths: Vec<Field>,
}

/// An XML element, or a YAML key with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    pub name: TextRange,
    pub range: TextRange,
    /// Whether an XML element stands in it, so that a part of its text is lost.
    pub has_markup: bool,
}

/// `<express_ref linkend="module:arm:Schema.item.member"/>`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct XmlLink {
    /// The module, or for a resource its schema again.
    pub module: Option<Word>,
    /// `arm`, `mim`, `ir_express` and so on.
    pub kind: Option<Word>,
    /// The schema, then the item, then its attribute, enumeration item or rule label.
    pub names: Vec<Word>,
    /// The element's text, when it repeats the last name.
    pub label: Option<Word>,
}

impl MappingFile {
    /// A file that is something else gives an empty result.
    pub fn read(source: &str, format: Format) -> MappingFile {
        // DOS editors end a file with Ctrl-Z.
        let source = source.trim_end().strip_suffix('\u{1a}').unwrap_or(source);
        let mut file = MappingFile::default();
        let document = match format {
            Format::Xml => xml::read(source, &mut file),
            Format::Yaml => yaml::read(source),
        };
        if let Some(document) = document {
            lower::table(document, source, format, &mut file);
        }
        file
    }

    pub fn details(&self, row: &Row) -> Option<&RowDetails> {
        self.details.get(&row.range)
    }
}

impl XmlLink {
    /// Adds the links at any depth of `node`.
    pub(super) fn collect(node: &Node, links: &mut Vec<XmlLink>) {
        if node.name == "express_ref" {
            links.extend(XmlLink::of(node));
        }
        node.children.iter().for_each(|child| XmlLink::collect(child, links));
    }

    fn of(node: &Node) -> Option<XmlLink> {
        let text = node.field("linkend")?;
        if Reference::links(text).next().is_some() {
            return None;
        }
        let word = |part: &str| Word::of(text, part);
        let parts: Vec<&str> = text.as_str().splitn(3, ':').collect();
        let (module, kind, target) = match parts[..] {
            [module, kind, target] => (Some(word(module)), Some(word(kind)), target),
            _ => (None, None, text.as_str()),
        };
        // A rule's label is written `wr:WR1` or `ur:UR1`.
        let name = |part: &str| word(part.rsplit(':').next().unwrap_or(part));
        let names: Vec<Word> = target.split('.').map(name).collect();
        let repeats =
            |it: &Word| names.last().is_some_and(|l| l.text.eq_ignore_ascii_case(&it.text));
        let label = node.content().map(Word::whole).filter(repeats);
        Some(XmlLink { module, kind, names, label })
    }
}
