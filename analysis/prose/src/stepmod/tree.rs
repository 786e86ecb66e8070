//! XML with text and elements mixed. Reading goes on after a mistake, and fetches nothing.

use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;
use xmlparser::{ElementEnd, EntityDefinition, Token, Tokenizer};

use crate::piece::MOST_DEPTH;

/// The tokenizer counts lines from the top for each mistake, so recovery has to stop somewhere.
const MOST_RECOVERIES: usize = 50;
/// How many bytes the file's own entities may add to it.
const MOST_EXPANSION: usize = 4 << 20;

pub(super) enum Content<'a> {
    Text(String),
    Element(Element<'a>),
}

#[derive(Default)]
pub(super) struct Element<'a> {
    pub(super) name: &'a str,
    /// Of its `<` and its name.
    pub(super) range: TextRange,
    attributes: Vec<(&'a str, String)>,
    pub(super) content: Vec<Content<'a>>,
}

impl<'a> Element<'a> {
    /// `None` if it is blank.
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|it| it.0 == name);
        found.map(|it| it.1.trim()).filter(|it| !it.is_empty())
    }

    pub(super) fn children(&self) -> impl DoubleEndedIterator<Item = &Element<'a>> {
        self.content.iter().filter_map(|it| match it {
            Content::Element(element) => Some(element),
            Content::Text(_) => None,
        })
    }

    /// This element and all inside it, in the order of the text.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Element<'a>> {
        let mut pending: Vec<&Element<'a>> = vec![self];
        std::iter::from_fn(move || {
            let next: &Element<'a> = pending.pop()?;
            pending.extend(next.children().rev());
            Some(next)
        })
    }

    pub(super) fn text(&self) -> String {
        let text_of = |it: &Content<'_>| match it {
            Content::Text(text) => text.clone(),
            Content::Element(element) => element.text(),
        };
        self.content.iter().map(text_of).collect()
    }
}

/// A nameless element around the document, and the place of its first mistake.
pub(super) fn read(source: &str) -> (Element<'_>, Option<TextRange>) {
    let source: &str = source.trim_end().trim_end_matches('\u{1a}');
    let mut reader = Reader { open: vec![Element::default()], ..Reader::default() };
    let mut tokens = Tokenizer::from(source);
    let (mut done, mut recoveries): (usize, usize) = (0, 0);
    while let Some(token) = tokens.next() {
        if let Ok(token) = token {
            done = token.span().end();
            reader.token(token);
            continue;
        }
        reader.mistake.get_or_insert(range(done, done));
        recoveries += 1;
        let next = source[done..].match_indices('<').find(|&(at, _)| at > 0);
        let next = next.filter(|_| recoveries < MOST_RECOVERIES);
        let end: usize = next.map_or(source.len(), |(at, _)| done + at);
        reader.text(&source[done..end]);
        done = end;
        tokens = Tokenizer::from_fragment(source, done..source.len());
    }
    reader.close_from(1, false);
    (reader.open.pop().unwrap_or_default(), reader.mistake)
}

fn range(start: usize, end: usize) -> TextRange {
    let size = |offset: usize| TextSize::try_from(offset).unwrap_or_default();
    TextRange::new(size(start), size(end))
}

#[derive(Default)]
struct Reader<'a> {
    open: Vec<Element<'a>>,
    /// How many open elements are too deep to be kept. Their text is.
    too_deep: usize,
    entities: FxHashMap<&'a str, &'a str>,
    expanded: usize,
    mistake: Option<TextRange>,
}

impl<'a> Reader<'a> {
    fn token(&mut self, token: Token<'a>) {
        match token {
            Token::EntityDeclaration {
                name,
                definition: EntityDefinition::EntityValue(value),
                ..
            } => _ = self.entities.entry(name.as_str()).or_insert(value.as_str()),
            Token::ElementStart { .. } if self.open.len() > MOST_DEPTH => self.too_deep += 1,
            Token::ElementStart { local, span, .. } => self.open.push(Element {
                name: local.as_str(),
                range: range(span.start(), span.end()),
                ..Element::default()
            }),
            Token::Attribute { local, value, .. } => {
                let attribute = (local.as_str(), self.decoded(value.as_str()));
                self.top().attributes.push(attribute);
            }
            Token::ElementEnd { end: ElementEnd::Open, .. } => {}
            Token::ElementEnd { .. } if self.too_deep > 0 => self.too_deep -= 1,
            Token::ElementEnd { end: ElementEnd::Close(_, name), span } => {
                match self.open.iter().rposition(|it| it.name == name.as_str()) {
                    Some(depth) => self.close_from(depth, true),
                    None => _ = self.mistake.get_or_insert(range(span.start(), span.end())),
                }
            }
            Token::ElementEnd { .. } => self.close_from(self.open.len() - 1, true),
            Token::Text { text } => self.text(text.as_str()),
            Token::Cdata { text, .. } => self.top().content.push(Content::Text(text.to_string())),
            _ => {}
        }
    }

    fn top(&mut self) -> &mut Element<'a> {
        self.open.last_mut().expect("the document's element is never closed")
    }

    fn text(&mut self, raw: &str) {
        let text: String = self.decoded(raw);
        self.top().content.push(Content::Text(text));
    }

    /// Closes the element at `depth` and all inside it. Only the former can have had its end tag.
    fn close_from(&mut self, depth: usize, is_ended: bool) {
        while let Some(element) =
            (self.open.len() > depth.max(1)).then(|| self.open.pop()).flatten()
        {
            if !is_ended || self.open.len() > depth {
                self.mistake.get_or_insert(element.range);
            }
            self.top().content.push(Content::Element(element));
        }
    }

    /// STEPmod's DTD declares the entities of HTML. The file's own are expanded one level deep.
    fn decoded(&mut self, raw: &str) -> String {
        let mut parts = raw.split('&');
        let mut text: String = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let own =
                part.split_once(';').and_then(|(it, rest)| Some((self.entities.get(it)?, rest)));
            match own.filter(|_| self.expanded < MOST_EXPANSION) {
                Some((value, rest)) => {
                    self.expanded += value.len();
                    text.extend([value, rest]);
                }
                None => text.extend(["&", part]),
            }
        }
        html_escape::decode_html_entities(&text).into_owned()
    }
}
