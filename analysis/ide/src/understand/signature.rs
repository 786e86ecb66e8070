//! The parameters of the call that is being typed.

use std::ops::Range;

use express_analysis::{BuiltIn, Database, File, Name, Symbol};
use express_syntax::TextSize;
use express_syntax::express::ast::AstNode;
use express_syntax::express::{Element, Kind, Token};

use super::callable::Callable;
use super::page::Page;
use super::prose;

pub struct Signature {
    pub label: String,
    pub about: Page,
    /// The bytes of each in `label`, and its description.
    pub parameters: Vec<(Range<usize>, Page)>,
    /// Past the last parameter if there are too many arguments.
    pub active: usize,
}

/// A bracket that is open at the cursor.
struct Open<'a> {
    callee: Option<Token<'a>>,
    commas: usize,
}

pub fn signature_help(db: &Database, file: File, offset: TextSize) -> Option<Signature> {
    let mut open = open_brackets(db, file, offset)?.into_iter().rev();
    let (name, active) = open.find_map(|it| Some((it.callee?, it.commas)))?;
    let symbol = match BuiltIn::named(name.text()) {
        Some(built_in) => Symbol::BuiltIn(built_in),
        None => {
            let scope = file.item_at(db, name.range().start())?;
            Symbol::Item(scope.lookup(db, Name::of(name)).item()?)
        }
    };
    let callable = Callable::of(db, symbol)?;
    let (label, ranges) = callable.label(", ");
    let descriptions = callable.parameters.iter().map(|parameter| {
        Page::of(parameter.attribute.iter().flat_map(|&it| prose::about(db, Symbol::Attribute(it))))
    });
    let parameters = ranges.into_iter().zip(descriptions).collect();
    Some(Signature { label, about: Page::of(prose::about(db, symbol)), parameters, active })
}

/// From the tokens, because the tree of a half-typed call may end before the cursor.
fn open_brackets(db: &Database, file: File, offset: TextSize) -> Option<Vec<Open<'_>>> {
    let schema = file.parse(db).schemas().take_while(|it| it.range().start() < offset).last()?;
    let begun = schema.node().children().take_while(|it| it.range().start() < offset);
    let tokens = begun.last()?.descendants().filter_map(Element::as_token);
    let mut open: Vec<Open<'_>> = Vec::new();
    let mut previous: Option<Token<'_>> = None;
    for token in tokens.take_while(|it| it.range().start() < offset) {
        match token.kind() {
            kind if kind.is_trivia() => continue,
            Kind::LParen => {
                open.push(Open {
                    callee: previous.filter(|it| it.kind() == Kind::NameRef),
                    commas: 0,
                });
            }
            Kind::LBracket | Kind::LBrace => open.push(Open { callee: None, commas: 0 }),
            Kind::RParen | Kind::RBracket | Kind::RBrace => drop(open.pop()),
            Kind::Comma => open.last_mut().into_iter().for_each(|it| it.commas += 1),
            Kind::Semicolon | Kind::ThenKw => open.clear(),
            _ => {}
        }
        previous = Some(token);
    }
    Some(open)
}
