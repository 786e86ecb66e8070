//! What the thing under the cursor is.

mod declaration;
mod mapping;
mod members;
mod origin;

use express_analysis::{Database, File, FileKind, Name, Schema, Symbol, Ty};
use express_syntax::{TextRange, TextSize};

pub(crate) use self::members::written_members;
use super::callable::attribute_type;
use super::page::{Block, Page, code, text};
use super::{notation, prose};
use crate::mapped;
use crate::target::{Target, unaliased};
use crate::text::token_near;

const MOST_CANDIDATES: usize = 20;

pub struct Hover {
    pub range: TextRange,
    pub page: Page,
}

pub fn hover(db: &Database, file: File, offset: TextSize) -> Option<Hover> {
    let Some(Target { range, symbols }) = Target::at(db, file, offset) else {
        return match file.kind(db) {
            FileKind::Express => expression(db, file, offset),
            FileKind::Xml | FileKind::Yaml => mark(db, file, offset),
        };
    };
    let [symbol] = symbols[..] else {
        return Some(Hover { range, page: candidates(db, &symbols) });
    };
    let viewer = file.schema_at(db, offset).or_else(|| mapped::viewer(db, file, symbol));
    let seen = Seen { viewer, name: Some(&file.text(db)[range]), ty: type_here(db, file, range) };
    Some(Hover { range, page: page(db, symbol, &seen) })
}

/// The hover of a symbol, as `viewer` sees it.
pub fn describe<'db>(db: &'db Database, symbol: Symbol<'db>, viewer: Option<Schema<'db>>) -> Page {
    page(db, unaliased(db, symbol), &Seen { viewer, name: None, ty: None })
}

/// How a symbol appears at one place.
struct Seen<'db> {
    viewer: Option<Schema<'db>>,
    name: Option<&'db str>,
    ty: Option<Ty<'db>>,
}

fn page<'db>(db: &'db Database, symbol: Symbol<'db>, seen: &Seen<'db>) -> Page {
    let declared = declaration::of(db, symbol);
    let mut head = vec![Block::Express(declared.text), Block::Paragraph(origin::home(db, symbol))];
    if let (Symbol::Item(item), Some(viewer)) = (symbol, seen.viewer) {
        let written =
            seen.name.map(Name::new).filter(|&it| viewer.lookup(db, it).item() == Some(item));
        let name = written.or_else(|| viewer.name_of(db, item));
        head.extend(name.and_then(|name| origin::route(db, viewer, name, item)));
    }
    if let (Symbol::Attribute(attribute), Some(ty)) = (symbol, &seen.ty)
        && ty != attribute.ty(db)
    {
        head.push(Block::Paragraph(vec![text("Its type here is "), code(ty.display(db))]));
    }
    let mut page = Page::of(head);
    page.section(prose::about(db, symbol));
    if let Symbol::Item(item) = symbol {
        page.section(members::of(
            db,
            item,
            seen.viewer.unwrap_or(item.schema(db)),
            declared.is_cut,
        ));
    }
    page.section(mapping::of(db, symbol));
    page
}

/// The type of the expression that ends with the name at `range`.
fn type_here(db: &Database, file: File, range: TextRange) -> Option<Ty<'_>> {
    let (expression, ty) = file.type_at(db, range.start())?;
    (expression.end() == range.end() && ty != Ty::Unknown).then_some(ty)
}

fn candidates<'db>(db: &'db Database, symbols: &[Symbol<'db>]) -> Page {
    let line = |&symbol: &Symbol<'db>| match symbol {
        Symbol::Attribute(attribute) => {
            let ty = attribute.signature(db).map(|it| attribute_type(db, it)).unwrap_or_default();
            format!("{}.{} : {ty}", attribute.entity.ident(db), attribute.ident(db))
        }
        _ => declaration::of(db, symbol).text.lines().next().unwrap_or_default().to_owned(),
    };
    let mut lines: Vec<String> = symbols.iter().take(MOST_CANDIDATES).map(line).collect();
    let hidden = symbols.len() - lines.len();
    lines.extend((hidden > 0).then(|| format!("-- and {hidden} more")));
    let which = text("One of these, depending on the type of the value.");
    Page::of([Block::Express(lines.join("\n")), Block::Paragraph(vec![which])])
}

fn expression(db: &Database, file: File, offset: TextSize) -> Option<Hover> {
    let token = token_near(file.parse(db).root(), offset).filter(|it| !it.kind().is_trivia())?;
    let (range, ty) = file.type_at(db, token.range().start())?;
    let is_known = ty != Ty::Unknown && range.contains_range(token.range());
    is_known.then(|| Hover { range, page: Page::of([Block::Express(ty.display(db))]) })
}

fn mark(db: &Database, file: File, offset: TextSize) -> Option<Hover> {
    let (range, meaning) = notation::meaning_at(db, file, offset)?;
    Some(Hover { range, page: Page::of([Block::Paragraph(vec![text(meaning)])]) })
}
