//! `schema.item.member` in remark tags and links, and the codes in a suppression remark.

use express_analysis::{Code, Item, Name, Schema, Symbol};
use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::{TextRange, TextSize};

use super::declarations::attributes;
use super::list::{Candidate, List, Relevance};
use crate::SymbolKind;
use crate::declared::Declared;

/// Splits `text` into what precedes a qualified name at its end, and that name's finished parts.
pub(super) fn qualifiers(text: &str) -> (&str, Vec<Name>) {
    let before = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "_.".contains(c));
    let mut parts: Vec<&str> = text[before.len()..].split('.').collect();
    parts.pop();
    (before, parts.into_iter().map(Name::new).collect())
}

/// Whether the cursor is in the target of a link, in whatever kind of file.
pub(super) fn link(list: &mut List<'_>) -> bool {
    let (before, parts) = qualifiers(list.before_word());
    let is_link = before.ends_with("<<express:") || before.ends_with("&lt;&lt;express:");
    if is_link {
        absolute(list, &parts);
    }
    is_link
}

/// The `wr:` of `entity.wr:WR1` belongs to the word.
pub(super) fn take_rule_prefix(list: &mut List<'_>) {
    if [".wr:", ".ur:"].iter().any(|prefix| list.before_word().ends_with(prefix)) {
        list.set_word(list.word.cover_offset(list.word.start() - TextSize::of("wr:")));
    }
}

pub(super) fn remark(list: &mut List<'_>, remark: Token<'_>) {
    let start = usize::from(remark.range().start()) + "--".len();
    let Some(written) = list.before_word().get(start..) else { return };
    if let Some(codes) = written.trim_start().strip_prefix("express-lsp: ignore ") {
        return suppressed_codes(list, codes);
    }
    let (before, parts) = qualifiers(written);
    if before != "\"" {
        return;
    }
    // A tag may also be relative to the declaration or the schema that it stands in.
    let db = list.db;
    let item = list.file.item_at(db, list.offset);
    let schema = list.file.schema_at(db, list.offset);
    let schema = schema.filter(|schema| schema.range(db).contains(list.offset));
    match parts[..] {
        [] => {
            item.into_iter().for_each(|item| members(list, item));
            schema.into_iter().for_each(|schema| items(list, schema));
        }
        [name] => {
            let item = schema.and_then(|schema| schema.lookup(db, name).item());
            item.into_iter().for_each(|item| members(list, item));
        }
        _ => {}
    }
    absolute(list, &parts);
}

fn suppressed_codes(list: &mut List<'_>, written: &str) {
    let stem = written.rsplit([' ', ',']).next().unwrap_or_default();
    let after = list.after_word();
    let rest = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
    let end = list.word.end() + (TextSize::of(after) - TextSize::of(rest));
    list.set_word(TextRange::new(list.word.start() - TextSize::of(stem), end));
    for code in Code::all() {
        list.add(code.name(), Relevance::Usual, Candidate::default());
    }
}

fn absolute(list: &mut List<'_>, parts: &[Name]) {
    let db = list.db;
    let Some((&first, rest)) = parts.split_first() else {
        for (schema, relevance) in schemas(list) {
            list.add(schema.ident(db).as_str(), relevance, Symbol::Schema(schema));
        }
        return;
    };
    match (list.file.find_schema(db, first), rest) {
        (Some(schema), []) => items(list, schema),
        (Some(schema), &[name]) => {
            schema.lookup(db, name).item().into_iter().for_each(|item| members(list, item));
        }
        _ => {}
    }
}

/// The schemas that this file can name, its own first.
pub(super) fn schemas<'db>(list: &List<'db>) -> Vec<(Schema<'db>, Relevance)> {
    let (db, file) = (list.db, list.file);
    let all = db.files().iter().flat_map(|file| file.schemas(db)).copied();
    let meant = all.filter(|it| {
        list.matches(it.ident(db).as_str()) && file.find_schema(db, it.name(db)) == Some(*it)
    });
    let is_beside =
        |schema: Schema<'db>| schema.file(db).path(db).parent() == file.path(db).parent();
    let relevance = |schema: Schema<'db>| match schema.file(db) == file {
        true => Relevance::Expected,
        false if is_beside(schema) => Relevance::Near,
        false => Relevance::Usual,
    };
    meant.map(|schema| (schema, relevance(schema))).collect()
}

fn items<'db>(list: &mut List<'db>, schema: Schema<'db>) {
    for &item in schema.items(list.db) {
        list.add(item.ident(list.db).as_str(), Relevance::Near, Symbol::Item(item));
    }
}

fn members<'db>(list: &mut List<'db>, item: Item<'db>) {
    let db = list.db;
    attributes(list, Some(item), |member| member.refined.entity == item);
    let declared = ast::Declaration::cast(item.node(db)).and_then(Declared::of);
    for member in declared.map(Declared::members).unwrap_or_default() {
        let (text, name) = (member.name.text(), Name::of(member.name));
        let (label, symbol) = match member.kind {
            SymbolKind::EnumerationItem => (text.to_owned(), Symbol::EnumerationItem(item, name)),
            SymbolKind::Label if ast::UniqueRule::cast(member.node).is_some() => {
                (format!("ur:{text}"), Symbol::Label(item, name))
            }
            SymbolKind::Label => (format!("wr:{text}"), Symbol::Label(item, name)),
            _ => continue,
        };
        list.add(label, Relevance::Near, symbol);
    }
    let parameters = ast::Algorithm::cast(item.node(db)).into_iter().flat_map(|it| it.parameters());
    for name in parameters.flat_map(|parameter| parameter.names()) {
        list.add(name.text().to_owned(), Relevance::Near, Symbol::Local(item, name.range()));
    }
}
