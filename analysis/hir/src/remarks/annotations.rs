//! Tagged remarks and the links in them (7.1.6.3 and ELF 5001).

use express_syntax::express::Token;
use express_syntax::express::ast::AstNode;
use express_syntax::{TextRange, TextSize};

use super::tag::{Miss, Resolver};
use super::{content, remarks_with};
use crate::{Db, File, Occurrence, Symbol};

const LINK: &str = "<<express:";

/// The text of a tagged remark.
#[derive(PartialEq, salsa::SalsaValue)]
pub struct Annotation<'db> {
    pub subject: Symbol<'db>,
    /// The `note` of a last segment `__note`, and where that segment is.
    pub kind: Option<(String, TextRange)>,
    pub text: TextRange,
}

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub struct Annotations<'db> {
    pub occurrences: Vec<Occurrence<'db>>,
    pub texts: Vec<Annotation<'db>>,
    /// In the order of the text.
    pub misses: Vec<Miss<'db>>,
}

#[salsa::tracked]
pub fn annotations_in<'db>(db: &'db dyn Db, file: File) -> Annotations<'db> {
    let mut output = Annotations::default();
    let remarks = remarks_with(db, file, &["(*\"", "--\"", LINK]);
    let mut schemas = file.schemas_with_syntax(db).peekable();
    let mut schema = schemas.peek().map(|it| it.0);
    for remark in remarks {
        let at = remark.range().start();
        while let Some((begun, _)) = schemas.next_if(|(_, syntax)| syntax.range().start() <= at) {
            schema = Some(begun);
        }
        let Some(schema) = schema else { break };
        let item = file.item_at(db, at + TextSize::new(1));
        let mut resolver = Resolver { db, schema, item, occurrences: &mut output.occurrences };
        if let Some((tag, start, text)) = tag_of(remark) {
            match resolver.resolve(tag, start) {
                Ok(Some((subject, kind))) => output.texts.push(Annotation { subject, kind, text }),
                Ok(None) => {}
                Err(miss) => output.misses.push(miss),
            }
        }
        for (target, start) in links_in(remark) {
            let miss = resolver.resolve(target, start).err();
            output.misses.extend(miss.map(|miss| Miss { is_link: true, ..miss }));
        }
    }
    output.occurrences.sort_by_key(|it| it.range.start());
    output
}

fn is_tag(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.:\\-".contains(&byte))
}

/// The tag, where it starts, and the text after it. Quoted prose is no tag.
pub fn tag_of(remark: Token<'_>) -> Option<(&str, TextSize, TextRange)> {
    let (tag, text) = content(remark).strip_prefix('"')?.split_once('"')?;
    let start = remark.range().start() + TextSize::new(3);
    let text = TextRange::at(start + TextSize::of(tag) + TextSize::new(1), TextSize::of(text));
    is_tag(tag).then_some((tag, start, text))
}

fn links_in(remark: Token<'_>) -> impl Iterator<Item = (&str, TextSize)> {
    let text = remark.text();
    text.match_indices(LINK).filter_map(move |(at, _)| {
        let (before, rest) = text.split_at(at + LINK.len());
        let target = rest[..rest.find([',', '>', '<'])?].trim_end();
        is_tag(target).then(|| (target, remark.range().start() + TextSize::of(before)))
    })
}
