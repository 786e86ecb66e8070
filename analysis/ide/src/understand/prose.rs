//! What authors have written about a symbol.

use express_analysis::{Database, Location, Symbol};
use express_prose::{Piece, Prose, asciidoc, described_in_xml};
use express_syntax::express::{ErrorKind, Kind, Node, Token};
use express_syntax::{TextRange, TextSize};

use super::flatten;
use super::page::{Block, text};
use crate::text::shortened;

/// Several screens. It also bounds the time that reading the markup can take.
const MOST_CHARACTERS: usize = 8_000;

/// The description from tagged remarks and from STEPmod's files, or else a plain remark.
pub(super) fn about<'db>(db: &'db Database, symbol: Symbol<'db>) -> Vec<Block> {
    if let Symbol::BuiltIn(built_in) = symbol {
        return flatten::blocks(&asciidoc::blocks(built_in.summary()));
    }
    let mut descriptions = symbol.descriptions(db);
    descriptions.sort_by_key(|it| it.kind.is_some());
    let mut blocks: Vec<Block> = Vec::new();
    let mut room = MOST_CHARACTERS;
    for description in descriptions {
        let label = match description.kind.as_deref() {
            _ if room == 0 => break,
            None => None,
            Some("note") => Some("NOTE"),
            Some("example") => Some("EXAMPLE"),
            Some("published_in") => Some("Published in"),
            Some(_) => continue,
        };
        let source = shortened(description.text.to_string(), room);
        room -= source.chars().count();
        let read = flatten::blocks(&asciidoc::blocks(&source));
        blocks.extend(match label {
            Some(label) => flatten::labelled(label, read),
            None => read,
        });
    }
    blocks.extend(flatten::blocks(&cut(described_in_xml(db, symbol), &mut room)));
    if blocks.is_empty() {
        let remark = remark(db, symbol).filter(|it| !it.is_empty());
        blocks
            .extend(remark.map(|it| Block::Paragraph(vec![text(shortened(it, MOST_CHARACTERS))])));
    }
    blocks
}

/// With no more characters than there is `room` for.
fn cut(prose: Prose, room: &mut usize) -> Prose {
    let kept = |piece: Piece| {
        (*room > 0).then(|| match piece {
            Piece::Marked(mark, content) => mark.around(cut(content, room)),
            Piece::Text(text) => {
                let text: String = shortened(text, *room);
                *room = room.saturating_sub(text.chars().count());
                Piece::Text(text)
            }
        })
    };
    prose.into_iter().map_while(kept).collect()
}

/// The remarks on the lines directly above a declaration, or the one that ends a member's line.
fn remark<'db>(db: &'db Database, symbol: Symbol<'db>) -> Option<String> {
    let Location { file, range } = symbol.location(db)?;
    let (parse, source) = (file.parse(db), file.text(db));
    // In text copied from a standard, the prose above a declaration is about the one before it.
    if parse.errors().iter().any(|error| error.kind == ErrorKind::InterleavedProse) {
        return None;
    }
    let (start, is_member) = match symbol {
        Symbol::Item(item) => (item.range(db).start(), false),
        Symbol::Attribute(_) | Symbol::EnumerationItem(..) | Symbol::Label(..) => {
            (range.start(), true)
        }
        _ => return None,
    };
    let beside = is_member.then(|| beside(parse.root(), source, range)).flatten();
    let remarks = beside.map_or_else(|| above(parse.root(), source, start), |it| vec![it]);
    let contents = remarks.into_iter().filter_map(content);
    Some(contents.flat_map(str::split_whitespace).collect::<Vec<&str>>().join(" "))
}

fn beside<'a>(root: Node<'a>, source: &str, name: TextRange) -> Option<Token<'a>> {
    let rest = source[name.end().into()..].split(['\n', '\r']).next()?.trim_end();
    let last = root.token_at((name.end() + TextSize::of(rest)).checked_sub(1.into())?)?;
    Some(last).filter(|token| token.kind().is_remark())
}

fn above<'a>(root: Node<'a>, source: &str, start: TextSize) -> Vec<Token<'a>> {
    let before = |offset: TextSize| root.token_at(offset.checked_sub(1.into())?);
    let remark_above = |offset: TextSize| {
        let gap = before(offset).filter(|it| it.kind() == Kind::Whitespace)?;
        let remark = before(gap.range().start()).filter(|it| it.kind().is_remark())?;
        let lead = source[..remark.range().start().into()].trim_end_matches([' ', '\t']);
        let begins_line = lead.is_empty() || lead.ends_with(['\n', '\r']);
        (begins_line && gap.text().matches('\n').count() == 1).then_some(remark)
    };
    let remarks = std::iter::successors(remark_above(start), |it| remark_above(it.range().start()));
    let mut remarks: Vec<Token<'a>> = remarks.take(50).collect();
    remarks.reverse();
    remarks
}

/// `None` for a remark that is about something else, or is meant for a program.
fn content(remark: Token<'_>) -> Option<&str> {
    let inside = remark.text().get(2..)?;
    let is_tagged = inside.starts_with('"');
    let inside = inside.strip_suffix("*)").unwrap_or(inside).trim();
    let has_words = inside.contains(char::is_alphanumeric);
    (has_words && !is_tagged && !inside.starts_with("express-lsp:")).then_some(inside)
}
