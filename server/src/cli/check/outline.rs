//! Names for the parts of a file, which stay the same when lines move.

use express_analysis::{Database, File, FileKind};
use express_syntax::express::ast::{AstNode, Declaration};
use express_syntax::express::{Parse, Token};
use express_syntax::mapping::{self, Format, Table};
use express_syntax::{TextRange, TextSize};

/// Parts in the order of their starts; an inner part follows the one around it.
#[derive(Default)]
pub(super) struct Outline(Vec<Part>);

struct Part {
    range: TextRange,
    name: String,
    /// The index of the part around this one.
    outer: Option<usize>,
}

impl Outline {
    pub(super) fn of(db: &Database, file: File) -> Outline {
        match file.kind(db) {
            FileKind::Express => Outline::of_express(file.parse(db)),
            FileKind::Xml => Outline::of_mapping(file.text(db), Format::Xml),
            FileKind::Yaml => Outline::of_mapping(file.text(db), Format::Yaml),
        }
    }

    /// Schemas and their declarations.
    fn of_express(parse: &Parse) -> Outline {
        let spelling = |name: Option<Token<'_>>| name.map_or("", Token::text).to_owned();
        let mut outline = Outline::default();
        for schema in parse.schemas() {
            let inner = Declaration::within(schema.node());
            let inner = inner.map(|it| (it.range(), spelling(it.name())));
            outline.add(schema.range(), &spelling(schema.name()), inner);
        }
        outline
    }

    /// The entries for entities, their attributes, and constraints.
    fn of_mapping(text: &str, format: Format) -> Outline {
        let mut outline = Outline::default();
        let Some(Table { entities, constraints, .. }) = mapping::read(text, format) else {
            return outline;
        };
        let entities = entities.into_iter().map(|it| (it.range, it.entity, it.attributes));
        let constraints = constraints.into_iter().map(|it| (it.range, it.constraint, Vec::new()));
        let mut entries: Vec<_> = entities.chain(constraints).collect();
        entries.sort_by_key(|entry| entry.0.start());
        for (range, heading, attributes) in entries {
            let inner = attributes.into_iter().map(|it| (it.range, it.attribute.name.text));
            outline.add(range, &heading.name.text, inner);
        }
        outline
    }

    /// `outer` or `outer.inner`, in lower case; empty outside all parts.
    pub(super) fn name_at(&self, offset: TextSize) -> &str {
        let last_started = self.0.partition_point(|part| part.range.start() <= offset);
        std::iter::successors(last_started.checked_sub(1), |&index| self.0[index].outer)
            .map(|index| &self.0[index])
            .find(|part| part.range.contains_inclusive(offset))
            .map_or("", |part| &part.name)
    }

    fn add(
        &mut self,
        range: TextRange,
        name: &str,
        inner: impl Iterator<Item = (TextRange, String)>,
    ) {
        let outer = Some(self.0.len());
        self.0.push(Part { range, name: name.to_lowercase(), outer: None });
        let part =
            |(range, own)| Part { range, name: format!("{name}.{own}").to_lowercase(), outer };
        self.0.extend(inner.map(part));
    }
}
