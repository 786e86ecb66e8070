//! What may be written at a place in a mapping file.
//!
//! The file is read again with a placeholder for the word under the cursor, so that an empty
//! heading or a path that stops at an operator has something to find.

mod gap;
mod headings;
mod indexes;
mod operators;
mod paths;

use express_syntax::mapping::{self, AttributeEntry, EntityEntry, Format, Row, Table};
use express_syntax::{TextRange, TextSize};

pub use self::gap::{Gap, PathGap, gap};
use super::lower::Lowering;
use super::module::format;
use super::{Scope, Side, Subject};
use crate::{Db, File, Ident, Item, Member, Symbol};

const PLACEHOLDER: &str = "placeholder";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completions<'db> {
    /// The word or operator under the cursor, which an item replaces. It may be empty.
    pub range: TextRange,
    /// The likeliest first. They are not filtered by what has been typed.
    pub items: Vec<Completion<'db>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion<'db> {
    pub label: String,
    /// The label as the file must spell it: `&lt;=` in XML.
    pub insert: String,
    pub kind: CompletionKind,
    pub symbol: Option<Symbol<'db>>,
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Entity,
    Type,
    Attribute,
    /// An enumeration item or a logical value.
    Value,
    Rule,
    Module,
    Operator,
    Keyword,
}

impl<'db> Completion<'db> {
    fn new(label: impl Into<String>, kind: CompletionKind, detail: impl Into<String>) -> Self {
        let label = label.into();
        Completion { insert: label.clone(), label, kind, symbol: None, detail: detail.into() }
    }

    fn item(db: &'db dyn Db, (ident, item): (Ident, Item<'db>)) -> Self {
        let kind = match item.kind(db) {
            crate::ItemKind::Entity => CompletionKind::Entity,
            crate::ItemKind::Type => CompletionKind::Type,
            _ => CompletionKind::Rule,
        };
        let detail = item.schema(db).ident(db).as_str();
        Completion {
            symbol: Some(Symbol::Item(item)),
            ..Completion::new(ident.as_str(), kind, detail)
        }
    }

    fn attribute(db: &'db dyn Db, label: String, member: Member<'db>) -> Self {
        let plain = Completion::new(label, CompletionKind::Attribute, member.ty(db).display(db));
        Completion { symbol: Some(Symbol::Attribute(member.declared)), ..plain }
    }
}

/// `None` where the file takes no name, as in a description or a tag.
pub fn completions<'db>(db: &'db dyn Db, file: File, offset: TextSize) -> Option<Completions<'db>> {
    let (before, after) = file.text(db).split_at_checked(offset.into())?;
    let site = Site { db, file, before, after };
    if let Some(operators) = operators::begun(site) {
        return Some(operators);
    }
    let (before, after) = (before.trim_end_matches(is_name), after.trim_start_matches(is_name));
    let site = Site { before, after, ..site };
    if let Some(indexes) = site.index() {
        return Some(indexes);
    }
    let mut items = site.items_after_key().or_else(|| Some(site.with_indexes(site.items()?)))?;
    if before.ends_with('.') && !after.starts_with('.') {
        let values = items.iter_mut().filter(|it| it.kind == CompletionKind::Value);
        values.for_each(|it| it.insert.push('.'));
    }
    if before.trim_end().ends_with(['[', '(', '{']) {
        items.retain(|it| it.kind != CompletionKind::Operator);
    }
    Some(Completions { range: site.range_between(before, after), items })
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// A gap in the text of a mapping file.
#[derive(Clone, Copy)]
struct Site<'a, 'db> {
    db: &'db dyn Db,
    file: File,
    before: &'a str,
    after: &'a str,
}

impl<'a, 'db> Site<'a, 'db> {
    /// What the file has between a beginning and an end of it.
    fn range_between(self, before: &str, after: &str) -> TextRange {
        let whole = TextSize::of(self.file.text(self.db));
        TextRange::new(TextSize::of(before), whole - TextSize::of(after))
    }

    /// Up to the gap.
    fn line(self) -> &'a str {
        self.before.rsplit(['\n', '\r']).next().unwrap_or_default()
    }

    fn items(self) -> Option<Vec<Completion<'db>>> {
        let Site { db, file, before, after } = self;
        let read = |closer: &str| {
            mapping::read(&format!("{before}{PLACEHOLDER}{closer}{after}"), format(db, file)?)
        };
        let mut table = read("")?;
        let is_open =
            |quote: &&str| self.line().matches(quote).count() % 2 == 1 && !after.starts_with(quote);
        if let Some(quote) = ["\"", "'"].into_iter().find(is_open).filter(|_| table.is_malformed())
        {
            table = read(quote)?;
        }
        let (arm, mim) = (Scope::new(db, file, Side::Arm), Scope::new(db, file, Side::Mim));
        Cursor { arm, mim, table: &table, at: TextSize::of(before) }.complete()
    }

    /// Right after `aimelt:`, where YAML needs a space before the value.
    fn items_after_key(self) -> Option<Vec<Completion<'db>>> {
        let key = self.line().trim_start_matches([' ', '-']).strip_suffix(':')?;
        if format(self.db, self.file) != Some(Format::Yaml) || !key.chars().all(is_name) {
            return None;
        }
        let mut items = Site { before: &format!("{} ", self.before), ..self }.items()?;
        items.iter_mut().for_each(|it| it.insert.insert(0, ' '));
        Some(items)
    }
}

struct Cursor<'a, 'db> {
    arm: Option<Scope<'db>>,
    mim: Option<Scope<'db>>,
    table: &'a Table,
    /// Where the placeholder starts.
    at: TextSize,
}

impl<'db> Cursor<'_, 'db> {
    fn complete(&self) -> Option<Vec<Completion<'db>>> {
        if let Some(entry) = self.table.constraints.iter().find(|it| it.range.contains(self.at)) {
            return self
                .constraint_heading(entry)
                .or_else(|| self.rows(Subject::default(), &entry.rows));
        }
        let entry = self.table.entities.iter().find(|it| it.range.contains(self.at))?;
        let attribute = entry.attributes.iter().find(|it| it.range.contains(self.at));
        let subject = self.subject(entry, attribute);
        match attribute {
            Some(it) => {
                self.attribute_heading(subject, it).or_else(|| self.rows(subject, &it.rows))
            }
            None => self.entity_heading(subject, entry).or_else(|| self.rows(subject, &entry.rows)),
        }
    }

    fn subject(&self, entry: &EntityEntry, attribute: Option<&AttributeEntry>) -> Subject<'db> {
        let Some(arm) = self.arm else { return Subject::default() };
        let mut lowering = Lowering::new(arm.db, arm.file);
        let own = lowering.entity_heading(entry);
        attribute.map_or(own, |it| lowering.attribute_heading(own.entity, it))
    }

    fn rows(&self, subject: Subject<'db>, rows: &[Row]) -> Option<Vec<Completion<'db>>> {
        rows.iter().find_map(|row| {
            let mut paths = row.paths.iter();
            self.row_names(subject, row)
                .or_else(|| self.element(subject, row.element.as_ref()?))
                .or_else(|| paths.find_map(|path| self.path(subject, row, path)))
        })
    }
}
