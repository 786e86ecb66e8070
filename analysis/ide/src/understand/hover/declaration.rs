//! A declaration as its author wrote it, without what would fill the screen.

use express_analysis::{Database, File, Item, Location, Symbol, Ty};
use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Node};

use crate::text::{counted, one_line, shortened};
use crate::understand::callable::Callable;
use crate::understand::locals;

const MOST_LINES: usize = 24;
const WIDTH: usize = 200;

pub(super) struct Excerpt {
    pub(super) text: String,
    pub(super) is_cut: bool,
}

pub(super) fn of<'db>(db: &'db Database, symbol: Symbol<'db>) -> Excerpt {
    cut(&match symbol {
        Symbol::Schema(schema) => format!("SCHEMA {};", schema.ident(db)),
        Symbol::Alias(_, name) => name.to_string(),
        Symbol::Item(item) => item_text(db, item),
        Symbol::Attribute(_) | Symbol::Label(..) => member(db, symbol).unwrap_or_default(),
        Symbol::EnumerationItem(item, _) => format!("{}.{}", item.ident(db), name(db, symbol)),
        Symbol::Local(item, range) => {
            let node = locals::declaration(db, item, range);
            let written = node.children().find(|&child| ast::Type::cast(child).is_some());
            let written = written.filter(|_| matches!(node.kind(), Kind::Parameter | Kind::Local));
            let inferred =
                || symbol.ty(db).filter(|ty| *ty != Ty::Unknown).map(|ty| ty.display(db));
            let ty = written.map(one_line).or_else(inferred).map(|ty| format!(" : {ty}"));
            let var = if node.token(Kind::VarKw).is_some() { "VAR " } else { "" };
            format!("{var}{}{}", name(db, symbol), ty.unwrap_or_default())
        }
        Symbol::BuiltIn(it) => match Callable::of(db, symbol) {
            Some(callable) => {
                format!("{} {}", it.kind().noun().to_uppercase(), callable.label("; ").0)
            }
            None => format!("{} : {}", it.name(), it.result().unwrap_or_default()),
        },
    })
}

fn name<'db>(db: &'db Database, symbol: Symbol<'db>) -> &'db str {
    symbol.location(db).map_or("", |Location { file, range }| &file.text(db)[range])
}

fn item_text<'db>(db: &'db Database, item: Item<'db>) -> String {
    let (node, whole) = (item.node(db), item.range(db));
    let up_to = |end| written(db, item.file(db), TextRange::at(whole.start(), end));
    if item.kind(db).is_algorithm() {
        return up_to(node.token(Kind::Semicolon).map_or(whole.len(), |it| it.range().end()));
    }
    let all = up_to(whole.len());
    let Some(rules) = node.children().find(|it| it.kind() == Kind::WhereClause) else { return all };
    if all.lines().count() <= MOST_LINES / 2 {
        return all;
    }
    let label = |rule: Node<'db>| rule.token(Kind::Name).map_or("…", |it| it.text());
    let labels: Vec<&str> = rules.children().map(label).collect();
    let end = if item.is_entity(db) { "END_ENTITY;" } else { "END_TYPE;" };
    format!("{}\nWHERE -- {}\n{end}", up_to(rules.range().start()), labels.join(", "))
}

fn member<'db>(db: &'db Database, symbol: Symbol<'db>) -> Option<String> {
    let Location { file, range } = symbol.location(db)?;
    let node = file.parse(db).root().ancestors_of(range).filter(|&node| {
        ast::Attribute::cast(node).is_some()
            || matches!(node.kind(), Kind::DomainRule | Kind::UniqueRule)
    });
    let node = node.last()?;
    let clause = match node.kind() {
        Kind::DerivedAttribute => "DERIVE\n  ",
        Kind::InverseAttribute => "INVERSE\n  ",
        Kind::UniqueRule => "UNIQUE\n  ",
        Kind::DomainRule => "WHERE\n  ",
        _ => return Some(written(db, file, node.range())),
    };
    Some(format!("{clause}{}", written(db, file, node.range()).replace('\n', "\n  ")))
}

/// The text of `range`, without the indentation of its first line.
fn written(db: &Database, file: File, range: TextRange) -> String {
    let source = file.text(db);
    let depth = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let indent = source[..range.start().into()].rsplit(['\n', '\r']).next().map_or(0, depth);
    let lines = source[range].split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    let lines: Vec<&str> = lines.map(|line| line[indent.min(depth(line))..].trim_end()).collect();
    lines.join("\n")
}

fn cut(text: &str) -> Excerpt {
    let lines = text.lines().take(MOST_LINES);
    let mut lines: Vec<String> = lines.map(|line| shortened(line.to_owned(), WIDTH)).collect();
    let hidden = text.lines().count() - lines.len();
    lines.extend((hidden > 0).then(|| format!("-- and {}", counted(hidden, "more line"))));
    let shown = lines.join("\n");
    Excerpt { is_cut: shown != text, text: shown }
}
