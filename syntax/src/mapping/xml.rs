//! Reads `module.xml`. It goes on after a mistake, so that an editor keeps working on the rest.

use xmlparser::{ElementEnd, EntityDefinition, StrSpan, Token, Tokenizer};

use super::node::{Document, Node, Shape, character_at, range};
use super::text::Quoting;
use super::xml_text::{Entities, unescaped};
use super::{MAX_DEPTH, MappingFile, Problem, ProblemKind, Word, XmlLink};

/// The tokenizer counts lines from the top for each mistake, so recovery has to stop somewhere.
const MAX_RECOVERIES: usize = 50;

/// What stands outside the table goes to `file`.
pub(super) fn read(source: &str, file: &mut MappingFile) -> Option<Document> {
    let mention = source.find("<mapping_table");
    mention.or_else(|| source.find("<module")).or_else(|| source.find("<express_ref"))?;
    let mut reader = Reader { source, open: vec![Node::default()], ..Reader::default() };
    reader.run();
    if let Some(problem) = reader.malformed.take() {
        let (open, malformed) = (vec![Node::default()], Some(problem));
        reader = Reader { source, open, malformed, supplies_end_tags: true, ..Reader::default() };
        reader.run();
    }
    let mut top = reader.open.pop()?;
    let module = top.child("module").and_then(|root| root.field("name")).cloned();
    file.part = top.child("module").and_then(|root| root.field("part")).map(Word::whole);
    XmlLink::collect(&top, &mut file.links);
    let mention = mention?;
    let table = match take_table(&mut top) {
        Some(table) => table,
        None if reader.malformed.is_none() => return None,
        None => Node { name_range: range(mention + 1, mention + 14), ..Node::default() },
    };
    Some(Document { module, table, malformed: reader.malformed })
}

/// How deep in a table an element stands. It holds only those that stand deeper.
fn level(name: &str) -> Option<u8> {
    Some(match name {
        "ae" | "sc" => 0,
        "aa" => 1,
        "alt_map" | "alt_scmap" => 2,
        "aimelt" | "refpath" | "refpath_extend" | "rules" | "source" => 3,
        _ => return None,
    })
}

fn take_table(node: &mut Node) -> Option<Node> {
    if node.name == "mapping_table" {
        return Some(std::mem::take(node));
    }
    node.children.iter_mut().find_map(take_table)
}

#[derive(Default)]
struct Reader<'a> {
    source: &'a str,
    entities: Entities<'a>,
    /// The open elements, under a nameless node for the document.
    open: Vec<Node>,
    in_tag: bool,
    /// Whether a start tag ends the elements that cannot hold it. Only in a malformed file.
    supplies_end_tags: bool,
    /// The end of the last token.
    done: usize,
    malformed: Option<Problem>,
}

impl<'a> Reader<'a> {
    fn run(&mut self) {
        let mut tokens = Tokenizer::from(self.source);
        let mut recoveries = 0;
        while let Some(token) = tokens.next() {
            match token {
                Ok(token) => self.token(token),
                Err(error) => {
                    recoveries += 1;
                    match self.recover(&error).filter(|_| recoveries < MAX_RECOVERIES) {
                        Some(at) => self.done = at,
                        None => break,
                    }
                    tokens = Tokenizer::from_fragment(self.source, self.done..self.source.len());
                }
            }
            if self.open.len() > MAX_DEPTH {
                let message = format!("elements are nested more than {MAX_DEPTH} deep");
                self.report(character_at(self.source, self.done - 1), message);
                break;
            }
        }
        self.close_from(1, self.done, false);
    }

    fn token(&mut self, token: Token<'a>) {
        let span = token.span();
        self.done = span.end();
        match token {
            Token::DtdStart { .. } | Token::EmptyDtd { .. } => self.entities.has_doctype = true,
            Token::EntityDeclaration {
                name,
                definition: EntityDefinition::EntityValue(value),
                ..
            } => self.entities.declare(name.as_str(), value.as_str()),
            Token::ElementStart { prefix, local, .. } => {
                self.in_tag = true;
                self.supply_end_tags(local.as_str(), span.start());
                self.open.push(Node { shape: Shape::Block, ..named(prefix, local, span) });
            }
            Token::Attribute { prefix, local, value, .. } => {
                let mut node = named(prefix, local, span);
                let problem = self.entities.decode(value.as_str(), value.start(), &mut node.text);
                self.note(problem);
                if self.top().children.iter().take(100).any(|other| other.name == node.name) {
                    self.report(node.name_range, format!("`{}` is given twice", node.name));
                }
                self.top().children.push(node);
            }
            Token::ElementEnd { end, .. } => {
                self.in_tag = false;
                match end {
                    ElementEnd::Open => {}
                    ElementEnd::Empty => {
                        self.top().shape = Shape::Closed;
                        self.close_from(self.open.len() - 1, span.end(), true);
                    }
                    ElementEnd::Close(prefix, local) => self.end_tag(named(prefix, local, span)),
                }
            }
            Token::Text { text } => {
                let mut value = std::mem::take(&mut self.top().text);
                let problem = self.entities.decode(text.as_str(), text.start(), &mut value);
                self.top().text = value;
                self.note(problem);
            }
            Token::Cdata { text, .. } => {
                self.top().text.push_literal(text.as_str(), text.start(), Quoting::Verbatim);
            }
            _ => {}
        }
    }

    fn supply_end_tags(&mut self, starting: &str, at: usize) {
        let Some(new) = level(starting).filter(|_| self.supplies_end_tags) else { return };
        if let Some(depth) = self.open.iter().position(|it| level(&it.name) >= Some(new)) {
            self.close_from(depth, at, false);
        }
    }

    fn end_tag(&mut self, tag: Node) {
        if let Some(depth) = self.open.iter().rposition(|node| node.name == tag.name) {
            return self.close_from(depth, tag.range.end().into(), true);
        }
        let message = match self.top().name.as_str() {
            "" => format!("`</{}>` closes nothing", tag.name),
            open => format!("expected `</{open}>`, found `</{}>`", tag.name),
        };
        self.report(tag.name_range, message);
    }

    /// Closes the element at `depth` and all inside it. Only the former can have had its end tag.
    fn close_from(&mut self, depth: usize, end: usize, ended: bool) {
        while self.open.len() > depth.max(1) {
            let Some(mut node) = self.open.pop() else { return };
            if !ended || self.open.len() > depth {
                self.report(node.name_range, format!("this `<{0}>` has no `</{0}>`", node.name));
            }
            node.range = range(node.range.start().into(), end);
            self.top().children.push(node);
        }
    }

    /// Reports a tokenizer error and says where to go on.
    fn recover(&mut self, error: &xmlparser::Error) -> Option<usize> {
        let start = self.done;
        let rest = &self.source[start..];
        let starts_markup = |c: char| c.is_alphabetic() || "/!?_".contains(c);
        let in_tag = std::mem::take(&mut self.in_tag);
        let bare = rest.strip_prefix('<').is_some_and(|after| !after.starts_with(starts_markup));
        if bare && !in_tag && self.open.len() > 1 {
            self.note(Some(unescaped('<', start)));
            self.top().text.push_literal("<", start, Quoting::Xml);
            return Some(start + 1);
        }
        let (at, message) = self.describe(error);
        self.report(character_at(self.source, at), message);
        let next = rest.match_indices('<').find(|&(at, _)| in_tag || at > 0)?;
        Some(start + next.0)
    }

    fn describe(&self, error: &xmlparser::Error) -> (usize, String) {
        use xmlparser::{Error, StreamError};
        let (what, cause) = match error {
            Error::InvalidDeclaration(cause, _) => ("XML declaration", cause),
            Error::InvalidComment(cause, _) => ("comment", cause),
            Error::InvalidPI(cause, _) => ("processing instruction", cause),
            Error::InvalidDoctype(cause, _) | Error::InvalidEntity(cause, _) => ("DOCTYPE", cause),
            Error::InvalidElement(cause, _) => ("tag", cause),
            Error::InvalidAttribute(cause, _) => ("attribute", cause),
            Error::InvalidCdata(cause, _) => ("CDATA section", cause),
            Error::InvalidCharData(cause, _) => ("text", cause),
            Error::UnknownToken(at) => return (self.offset(*at), "this is not XML".into()),
        };
        let mut at = self.offset(error.pos());
        if let StreamError::NonXmlChar(_, inner) = cause {
            at = self.offset(*inner);
        } else if matches!(cause, StreamError::InvalidCharacterData) {
            at += self.source[at..].find("]]>").unwrap_or(0);
        }
        at += self.source[at..].len() - self.source[at..].trim_start().len();
        let cause = cause.to_string();
        let cause = cause.rsplit_once(" at ").map_or(cause.as_str(), |(cause, _)| cause);
        (at, format!("malformed {what}: {cause}"))
    }

    fn offset(&self, at: xmlparser::TextPos) -> usize {
        let lines = self.source.split_inclusive('\n').take((at.row as usize).saturating_sub(1));
        let start: usize = lines.map(str::len).sum();
        let line = self.source[start..].chars().take((at.col as usize).saturating_sub(1));
        start + line.map(char::len_utf8).sum::<usize>()
    }

    fn top(&mut self) -> &mut Node {
        self.open.last_mut().expect("the document's node is never closed")
    }

    fn report(&mut self, range: rowan::TextRange, message: String) {
        self.note(Some(Problem::new(ProblemKind::Malformed, range, message)));
    }

    fn note(&mut self, problem: Option<Problem>) {
        self.malformed = self.malformed.take().or(problem);
    }
}

fn named(prefix: StrSpan<'_>, local: StrSpan<'_>, span: StrSpan<'_>) -> Node {
    Node {
        name: if prefix.is_empty() { local.to_string() } else { format!("{prefix}:{local}") },
        name_range: range(local.start(), local.end()),
        range: range(span.start(), span.end()),
        ..Node::default()
    }
}
