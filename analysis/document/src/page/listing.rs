//! EXPRESS as its author wrote it, highlighted and linked.

use express_analysis::{File, Item, Location, Occurrence, Schema, Symbol};
use express_prose::Descriptions;
use express_syntax::express::{Element, Kind, Node, Token};
use express_syntax::{TextRange, TextSize};
use maud::{Markup, html};
use rustc_hash::FxHashMap;

use super::Writer;
use crate::site::owner_of;

/// What each name in a stretch of a file means. Of several meanings, the first.
pub(super) struct Meanings<'db>(Vec<Occurrence<'db>>);

impl<'db> Meanings<'db> {
    /// `occurrences` are in the order of the text.
    pub(super) fn new(occurrences: Vec<Occurrence<'db>>) -> Meanings<'db> {
        Meanings(occurrences)
    }

    pub(super) fn within(&self, range: TextRange) -> impl Iterator<Item = &Occurrence<'db>> {
        let first: usize = self.0.partition_point(|it| it.range.start() < range.start());
        let begun = self.0[first..].iter().take_while(move |it| it.range.start() < range.end());
        begun.filter(move |it| it.range.end() <= range.end())
    }

    pub(super) fn at(&self, range: TextRange) -> Option<Symbol<'db>> {
        self.within(range).next().map(|it| it.symbol)
    }
}

/// A schema, with what its clauses are written from.
pub(super) struct Source<'db> {
    pub(super) schema: Schema<'db>,
    pub(super) file: File,
    pub(super) meanings: Meanings<'db>,
    pub(super) descriptions: Descriptions<'db>,
}

/// The ids of the names that are declared inside an algorithm, by their place in the file.
type Locals = FxHashMap<TextRange, String>;

impl<'db> Writer<'_, 'db> {
    pub(super) fn declaration(&mut self, source: &Source<'db>, item: Item<'db>) -> Markup {
        let (node, start): (Node<'db>, TextSize) =
            (item.node(self.db), item.range(self.db).start());
        let anchor: String = self.anchor(Symbol::Item(item));
        let is_local =
            |range: &TextRange| source.meanings.at(*range).is_some_and(|it| self.is_inner(it));
        let names = tokens(node).filter(|it| it.kind() == Kind::Name).map(|it| it.range() + start);
        let ids =
            names.filter(is_local).zip(1..).map(|(at, n)| (at, format!("{anchor}.local.{n}")));
        let locals: Locals = ids.collect();
        self.listing(source, tokens(node), start, &locals)
    }

    /// `start` is where the ranges of the tokens count from.
    pub(super) fn listing(
        &mut self,
        source: &Source<'db>,
        tokens: impl Iterator<Item = Token<'db>>,
        start: TextSize,
        locals: &Locals,
    ) -> Markup {
        let text: &str = source.file.text(self.db);
        let mut tokens = tokens.peekable();
        let first: usize = tokens.peek().map_or(start, |it| it.range().start() + start).into();
        let indent: &str = &text[text[..first].trim_end_matches([' ', '\t']).len()..first];
        let is_described = |token: &Token<'db>| {
            let remarks: &[TextRange] = &source.descriptions.remarks;
            remarks.binary_search_by_key(&(token.range().start() + start), |it| it.start()).is_ok()
        };
        html! {
            @while let Some(token) = tokens.next() {
                // A tagged remark is shown as a description, and takes its white space with it.
                @if token.kind() == Kind::Whitespace {
                    @if !tokens.peek().is_some_and(is_described) {
                        (dedented(token.text(), indent))
                    }
                } @else if !token.kind().is_remark() {
                    (self.token(source, token, token.range() + start, locals))
                } @else if !is_described(&token) {
                    span.remark { (dedented(token.text(), indent)) }
                }
            }
        }
    }

    fn token(
        &mut self,
        source: &Source<'db>,
        token: Token<'db>,
        range: TextRange,
        locals: &Locals,
    ) -> Markup {
        let text: &str = token.text();
        match token.kind() {
            kind if kind.is_keyword() => html! { b { (text) } },
            Kind::StringLiteral => {
                let names =
                    source.meanings.within(range).map(|it| (it.range - range.start(), it.symbol));
                html! { span.string { (self.with_links(text, names)) } }
            }
            Kind::IntegerLiteral
            | Kind::RealLiteral
            | Kind::BinaryLiteral
            | Kind::EncodedLiteral => {
                html! { span.literal { (text) } }
            }
            kind if kind.is_name() => match (source.meanings.at(range), locals.get(&range)) {
                (_, Some(id)) => html! { span id=(id) { (text) } },
                (Some(Symbol::BuiltIn(_)), _) => html! { span.built-in { (text) } },
                (Some(symbol), _) => match self.local_id(symbol, locals) {
                    Some(id) => html! { a.local href={ "#" (id) } { (text) } },
                    None => self.link(Some(symbol), text),
                },
                (None, _) => html! { (text) },
            },
            _ => html! { (text) },
        }
    }

    /// Whether it is declared in the body of an item, and so has no definition of its own.
    fn is_inner(&self, symbol: Symbol<'db>) -> bool {
        matches!(symbol, Symbol::Local(..))
            || owner_of(symbol).is_some_and(|it| it.parent(self.db).is_some())
    }

    fn local_id<'l>(&self, symbol: Symbol<'db>, locals: &'l Locals) -> Option<&'l String> {
        let Location { range, .. } = self.is_inner(symbol).then(|| symbol.location(self.db))??;
        locals.get(&range)
    }

    /// `text`, with a link on each of `names`, which are in order.
    pub(super) fn with_links(
        &mut self,
        text: &str,
        names: impl Iterator<Item = (TextRange, Symbol<'db>)>,
    ) -> Markup {
        let (mut pieces, mut done): (Vec<Markup>, usize) = (Vec::new(), 0);
        for (range, symbol) in names {
            let (start, end): (usize, usize) = (range.start().into(), range.end().into());
            if let Some((before, name)) = text.get(done..start).zip(text.get(start..end)) {
                pieces.push(html! { (before) (self.link(Some(symbol), name)) });
                done = end;
            }
        }
        html! { @for piece in pieces { (piece) } (text[done..]) }
    }
}

pub(super) fn tokens(node: Node<'_>) -> impl Iterator<Item = Token<'_>> {
    node.descendants().filter_map(Element::as_token)
}

fn dedented(text: &str, indent: &str) -> String {
    if !text.contains(['\n', '\r']) {
        return text.to_owned();
    }
    let text: String = text.replace("\r\n", "\n").replace('\r', "\n");
    if indent.is_empty() { text } else { text.replace(&format!("\n{indent}"), "\n") }
}
