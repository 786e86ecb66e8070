//! Tagged remarks and the links in them (7.1.6.3 and ELF 5001).

use express_syntax::express::Token;
use express_syntax::express::ast::AstNode;
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::tag::{Miss, Resolver};
use super::{content, remarks_with};
use crate::diagnostics::{Finding, codes};
use crate::{Db, File, Occurrence, Symbol};

const LINK: &str = "<<express:";

/// The text of a tagged remark.
#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Annotation<'db> {
    pub(crate) subject: Symbol<'db>,
    /// The `note` of a last segment `__note`.
    pub(crate) kind: Option<String>,
    pub(crate) text: TextRange,
}

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Annotations<'db> {
    pub(crate) findings: Vec<Finding<'db>>,
    pub(crate) occurrences: Vec<Occurrence<'db>>,
    pub(crate) texts: Vec<Annotation<'db>>,
}

#[salsa::tracked]
pub(crate) fn annotations_in<'db>(db: &'db dyn Db, file: File) -> Annotations<'db> {
    let mut output = Annotations::default();
    let remarks = remarks_with(db, file, &["(*\"", "--\"", LINK]);
    if remarks.is_empty() {
        return output;
    }
    let mut schemas = file.schemas_with_syntax(db).peekable();
    let mut items = file.items_with_ranges(db).peekable();
    let mut schema = schemas.peek().map(|it| it.0);
    let mut absent_schemas = FxHashSet::default();
    for remark in remarks {
        let at = remark.range().start();
        while let Some((begun, _)) = schemas.next_if(|(_, syntax)| syntax.range().start() <= at) {
            schema = Some(begun);
        }
        while items.next_if(|(_, range)| range.end() <= at).is_some() {}
        let item = items.peek().filter(|(_, range)| range.contains(at)).map(|it| it.0);
        let Some(schema) = schema else { break };
        let mut resolver = Resolver { db, schema, item, occurrences: &mut output.occurrences };
        let mut misses = Vec::new();
        if let Some((tag, start, text)) = tag_of(remark) {
            match resolver.resolve(tag, start) {
                Ok(Some((subject, kind))) => output.texts.push(Annotation { subject, kind, text }),
                Ok(None) => {}
                Err(miss) => misses.push((codes::UNRESOLVED_TAG, miss)),
            }
        }
        for (target, start) in links_in(remark) {
            misses.extend(
                resolver.resolve(target, start).err().map(|it| (codes::UNRESOLVED_LINK, it)),
            );
        }
        for (code, Miss { range, message, meant, absent_schema }) in misses {
            if absent_schema.is_none_or(|name| absent_schemas.insert(name)) {
                output.findings.push(Finding::new(code, range, message).suggest(meant));
            }
        }
    }
    // A syntax error may hide what a tag names.
    if file.parse(db).root().children().any(|it| it.is_damaged()) {
        output.findings.clear();
    }
    output
}

fn is_tag(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.:\\-".contains(&byte))
}

/// The tag, where it starts, and the text after it. Quoted prose is no tag.
fn tag_of(remark: Token<'_>) -> Option<(&str, TextSize, TextRange)> {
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
