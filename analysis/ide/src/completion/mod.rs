//! What can be written at the cursor.
//!
//! `expectation` reads from the tree what the grammar allows there. `declarations`, `values`,
//! `qualified` and `mapping` find the names that fit, and `list` filters, ranks and describes them.

mod declarations;
mod expectation;
mod keywords;
mod list;
mod mapping;
mod qualified;
mod scope;
mod strings;
mod templates;
#[cfg(test)]
mod tests;
mod values;
mod whole_paths;

use express_analysis::{Database, Edit, File, FileKind, Location};
use express_syntax::express::{Kind, Token};
use express_syntax::{TextRange, TextSize};

use self::expectation::{Names, Place};
use self::list::List;
use self::scope::Scope;
use super::SymbolKind;

pub struct Completions {
    /// The word that an item replaces.
    pub range: TextRange,
    /// Best first.
    pub items: Vec<Completion>,
    /// Whether typing on may bring items that are not here.
    pub is_incomplete: bool,
}

pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// A type or a signature.
    pub detail: Option<String>,
    /// The schema or the entity that it comes from.
    pub owner: Option<String>,
    /// What the typed word is compared with, if not the label.
    pub filter: Option<String>,
    pub text: String,
    /// `text` with places to fill in, in TextMate's syntax.
    pub snippet: Option<String>,
    /// The edit that interfaces the name.
    pub import: Vec<Edit>,
    pub declaration: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Keyword,
    Snippet,
    Operator,
    Variable,
    Declared(SymbolKind),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trigger {
    /// The user asked, or began a word.
    Request,
    /// One of [`TRIGGERS`] was typed. Most of them have other uses, where a list would be in the way.
    Character,
}

pub const TRIGGERS: [char; 8] = ['.', '\\', '\'', '"', ':', ' ', '<', '['];

pub fn completions(db: &Database, file: File, offset: TextSize, trigger: Trigger) -> Completions {
    let mut list = List::new(db, file, offset);
    qualified::take_rule_prefix(&mut list);
    if !qualified::link(&mut list) {
        match file.kind(db) {
            FileKind::Express => in_schema(&mut list, trigger),
            FileKind::Xml | FileKind::Yaml => mapping::complete(&mut list, trigger),
        }
    }
    list.finish()
}

fn in_schema(list: &mut List<'_>, trigger: Trigger) {
    let root = list.file.parse(list.db).root();
    let before = list.offset.checked_sub(1.into()).and_then(|offset| root.token_at(offset));
    if let Some(token) = before.filter(|&token| holds_cursor(token, list.offset)) {
        return match token.kind() {
            Kind::StringLiteral => strings::complete(list, token),
            Kind::EmbeddedRemark | Kind::TailRemark => qualified::remark(list, token),
            _ => {}
        };
    }
    if list.typed().starts_with(|c: char| c.is_ascii_digit()) {
        return;
    }
    let place = Place::before(root, list.word.start());
    if trigger == Trigger::Character && !place.follows_qualifier(list.offset) {
        return;
    }
    let (words, names) = place.expectation();
    keywords::offer(list, &words);
    templates::offer(list, &place);
    let Some(scope) = Scope::of(list.db, list.file, &place) else { return };
    match names {
        Names::None => {}
        Names::Declaration(wanted) => declarations::offer(list, scope, &place, wanted),
        Names::Value(wanted) => values::offer(list, scope, &place, wanted),
    }
    keywords::offer_label(list, &place);
}

/// Whether `offset` is in a remark or a literal, where code cannot begin.
fn holds_cursor(token: Token<'_>, offset: TextSize) -> bool {
    let (text, is_inside) = (token.text(), offset < token.range().end());
    match token.kind() {
        Kind::TailRemark | Kind::RealLiteral | Kind::BinaryLiteral | Kind::EncodedLiteral => true,
        Kind::EmbeddedRemark => is_inside || !text.ends_with("*)"),
        Kind::StringLiteral => is_inside || text.matches('\'').count() % 2 == 1,
        _ => false,
    }
}
