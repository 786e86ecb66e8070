//! Writes new entries in the format and layout of the file.

use rowan::TextRange;

use super::Format;
use super::node::{Node, Shape, range};

pub struct NewEntity {
    pub entity: String,
    pub original_module: Option<String>,
    pub attributes: Vec<NewAttribute>,
}

pub struct NewAttribute {
    pub attribute: String,
    pub assertion_to: Option<String>,
}

/// An entity entry to write, whose attributes may extend another module's paths.
pub struct EntitySkeleton {
    pub entity: String,
    pub original_module: Option<String>,
    pub attributes: Vec<AttributeSkeleton>,
}

pub struct AttributeSkeleton {
    pub attribute: String,
    pub assertion_to: Option<String>,
    /// With this, the path is a `refpath_extend`.
    pub extended_select: Option<String>,
}

impl From<&NewEntity> for EntitySkeleton {
    fn from(new: &NewEntity) -> EntitySkeleton {
        EntitySkeleton {
            entity: new.entity.clone(),
            original_module: new.original_module.clone(),
            attributes: new.attributes.iter().map(Into::into).collect(),
        }
    }
}

impl From<&NewAttribute> for AttributeSkeleton {
    fn from(new: &NewAttribute) -> AttributeSkeleton {
        let (attribute, assertion_to) = (new.attribute.clone(), new.assertion_to.clone());
        AttributeSkeleton { attribute, assertion_to, extended_select: None }
    }
}

/// One level in the lines that are put together here.
const STEP: &str = "  ";

/// A place where entries can be added.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slot {
    range: TextRange,
    format: Format,
    line_end: &'static str,
    indent: String,
    /// One further level of indentation.
    step: String,
    /// What opens the list when the file has none yet.
    before: String,
    /// What closes an element that was written `<name/>`.
    after: String,
}

impl Slot {
    /// [`Slot::write_entities`] for entries that extend no path.
    pub fn add_entities(&self, entities: &[NewEntity]) -> (TextRange, String) {
        self.write_entities(&entities.iter().map(Into::into).collect::<Vec<_>>())
    }

    /// [`Slot::write_attributes`] for entries that extend no path.
    pub fn add_attributes(&self, attributes: &[NewAttribute]) -> (TextRange, String) {
        self.write_attributes(&attributes.iter().map(Into::into).collect::<Vec<_>>())
    }

    /// The edit that adds entity entries.
    pub fn write_entities(&self, entities: &[EntitySkeleton]) -> (TextRange, String) {
        self.edit(entities.iter().flat_map(|entity| entity_lines(entity, self.format)))
    }

    /// The edit that adds attribute entries.
    pub fn write_attributes(&self, attributes: &[AttributeSkeleton]) -> (TextRange, String) {
        self.edit(attributes.iter().flat_map(|it| attribute_lines(it, self.format)))
    }

    fn edit(&self, lines: impl Iterator<Item = String>) -> (TextRange, String) {
        let indented = |line: String| {
            let text = line.trim_start();
            let depth = (line.len() - text.len()) / STEP.len();
            format!("\n{}{}{text}", self.indent, self.step.repeat(depth))
        };
        let body: String = lines.map(indented).collect();
        (self.range, format!("{}{body}{}", self.before, self.after).replace('\n', self.line_end))
    }

    /// The place for another `name` entry in `parent`.
    pub(super) fn find(parent: &Node, name: &str, source: &str, format: Format) -> Option<Slot> {
        let first_end = source.find('\n').filter(|&at| source[..at].ends_with('\r'));
        let line_end = if first_end.is_some() { "\r\n" } else { "\n" };
        let (start, end): (usize, usize) = (parent.range.start().into(), parent.range.end().into());
        let outer = indent_at(source, start);
        let step = step_in(parent, &outer, source, format);
        let slot = |at: TextRange, indent: String| Slot {
            range: at,
            format,
            line_end,
            indent,
            step: step.clone(),
            before: String::new(),
            after: String::new(),
        };
        let last = parent.all(name).last();
        match (format, last) {
            (Format::Xml, Some(last)) => {
                let indent = indent_at(source, last.range.start().into());
                Some(slot(TextRange::empty(last.range.end()), indent))
            }
            (Format::Xml, None) if parent.shape == Shape::Closed => Some(Slot {
                before: ">".into(),
                after: format!("\n{outer}</{}>", parent.name),
                ..slot(range(end.checked_sub(2)?, end), format!("{outer}{step}"))
            }),
            (Format::Xml, None) => {
                // Entity entries come before subtype constraints.
                let next = parent.child("sc").map(|it| it.range.start().into());
                let at = source[..next.or_else(|| source[..end].rfind("</"))?].trim_end().len();
                Some(slot(range(at, at), format!("{outer}{step}")))
            }
            (Format::Yaml, _) if parent.shape != Shape::Block => None,
            (Format::Yaml, None) => Some(Slot {
                before: format!("\n{outer}{name}:"),
                ..slot(end_of_line(source, end), outer)
            }),
            (Format::Yaml, Some(last)) if last.shape == Shape::Block => {
                let item = usize::from(last.range.start());
                let dash = source[..item].trim_end().strip_suffix('-')?.len();
                Some(slot(end_of_line(source, last.range.end().into()), indent_at(source, dash)))
            }
            (Format::Yaml, Some(last)) if last.shape == Shape::EmptyList => {
                let colon = source[..last.range.start().into()].trim_end().len();
                Some(slot(range(colon, last.range.end().into()), outer))
            }
            (Format::Yaml, Some(last)) if last.range == last.name_range => {
                Some(slot(end_of_line(source, last.range.end().into()), outer))
            }
            (Format::Yaml, Some(_)) => None,
        }
    }
}

/// How much deeper than `parent` its content is indented. In YAML a dash fixes that.
fn step_in(parent: &Node, outer: &str, source: &str, format: Format) -> String {
    let element = parent.children.iter().rfind(|it| it.shape != Shape::Scalar);
    let content = element.map(|it| indent_at(source, it.range.start().into()));
    match content.as_deref().and_then(|it| it.strip_prefix(outer)) {
        _ if format == Format::Yaml => STEP,
        Some(step) if (1..=4).contains(&step.len()) => step,
        _ if outer.ends_with('\t') => "\t",
        _ => STEP,
    }
    .to_owned()
}

/// White space as wide as what precedes `offset` on its line, unless that is unreasonably wide.
fn indent_at(source: &str, offset: usize) -> String {
    let before = source[..offset].chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).take(81);
    let indent: Vec<char> = before.map(|c| if c == '\t' { c } else { ' ' }).collect();
    if indent.len() > 80 { String::new() } else { indent.into_iter().rev().collect() }
}

fn end_of_line(source: &str, offset: usize) -> TextRange {
    let end = source[offset..].find(['\n', '\r']).map_or(source.len(), |length| offset + length);
    range(end, end)
}

fn entity_lines(new: &EntitySkeleton, format: Format) -> Vec<String> {
    let fields = [("entity", Some(&new.entity)), ("original_module", new.original_module.as_ref())];
    let mut lines = heading("ae", fields, format);
    if new.original_module.is_none() {
        lines.push(text_field("aimelt", "", format));
    }
    if format == Format::Yaml && !new.attributes.is_empty() {
        lines.push("  aa:".into());
    }
    let attributes = new.attributes.iter().flat_map(|it| attribute_lines(it, format));
    lines.extend(attributes.map(|line| format!("  {line}")));
    lines.extend((format == Format::Xml).then(|| "</ae>".into()));
    lines
}

fn attribute_lines(new: &AttributeSkeleton, format: Format) -> Vec<String> {
    let fields = [("attribute", Some(&new.attribute)), ("assertion_to", new.assertion_to.as_ref())];
    let mut lines = heading("aa", fields, format);
    let is_reference = new.assertion_to.is_some();
    lines.push(text_field("aimelt", if is_reference { "PATH" } else { "" }, format));
    match (format, &new.extended_select) {
        _ if !is_reference => {}
        (Format::Xml, None) => lines.push(text_field("refpath", "", format)),
        (Format::Xml, Some(select)) => {
            lines.push(format!("  <refpath_extend extended_select=\"{select}\"></refpath_extend>"));
        }
        (Format::Yaml, None) => lines.extend(["  refpath:", "    content:"].map(Into::into)),
        (Format::Yaml, Some(select)) => {
            let select = format!("    extended_select: {select}");
            lines.extend(["  refpath_extend:".into(), select, "    content:".into()]);
        }
    }
    lines.extend((format == Format::Xml).then(|| "</aa>".into()));
    lines
}

fn heading(name: &str, fields: [(&str, Option<&String>); 2], format: Format) -> Vec<String> {
    let fields = fields.into_iter().filter_map(|(key, value)| Some((key, value?)));
    match format {
        Format::Xml => {
            let fields: String = fields.map(|(key, value)| format!(" {key}=\"{value}\"")).collect();
            vec![format!("<{name}{fields}>")]
        }
        Format::Yaml => {
            let marked = fields.zip(["-", " "]);
            marked.map(|((key, value), mark)| format!("{mark} {key}: {value}")).collect()
        }
    }
}

fn text_field(name: &str, value: &str, format: Format) -> String {
    match format {
        Format::Xml => format!("  <{name}>{value}</{name}>"),
        Format::Yaml => format!("  {name}: {value}").trim_end().to_owned(),
    }
}
