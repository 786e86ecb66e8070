//! Nests tokens into terms and groups.

use rowan::{GreenNodeBuilder, Language, TextRange, TextSize};

use super::PathKind::{self, *};
use super::lexer::Token;
use super::{MAX_GROUP_DEPTH, Path, PathError, PathLanguage, TemplateKind};

pub(super) fn parse(tokens: Vec<Token<'_>>) -> Path {
    let mut parser = Parser {
        tokens,
        next: 0,
        offset: TextSize::new(0),
        builder: GreenNodeBuilder::new(),
        closers: Vec::new(),
        error: None,
    };
    parser.builder.start_node(PathLanguage::kind_to_raw(Root));
    parser.sequence(false);
    parser.trivia();
    parser.builder.finish_node();
    Path { green: parser.builder.finish(), error: parser.error, mend: None }
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    next: usize,
    offset: TextSize,
    builder: GreenNodeBuilder<'static>,
    /// What would close each open group, outermost first.
    closers: Vec<PathKind>,
    error: Option<PathError>,
}

impl<'a> Parser<'a> {
    fn sequence(&mut self, until_label: bool) {
        while let Some(kind) = self.peek() {
            match kind {
                Label if until_label => return,
                Bar if self.closers.last() == Some(&Bar) => return,
                Star if self.closers.last() == Some(&Star) => return,
                CloseParen | CloseBracket | CloseBrace | CloseAngle => {
                    if self.closers.contains(&kind) {
                        return;
                    }
                    self.skip(|text| format!("this `{text}` closes nothing"));
                }
                Name | OpenLink => self.term(),
                Slash => self.template(),
                Label | OpenParen | OpenBracket | OpenBrace | OpenAngle | Bar => self.group(),
                Bang | Star if self.ahead().nth(1).is_some_and(|(kind, _)| kind == OpenBrace) => {
                    self.group();
                }
                Star if self.opens_starred() => self.group(),
                Bang | Star => self.skip(|text| format!("expected `{{` after `{text}`")),
                UnclosedString => self.skip(|_| "this string has no closing quote".into()),
                Index => self.skip(|text| format!("`{text}` must follow an aggregate's name")),
                Dot => self.skip(|_| "an attribute is written `entity.attribute`".into()),
                Unknown | CloseLink => self.skip(|text| match text.chars().next() {
                    Some(c) if !c.is_ascii_graphic() => {
                        format!("the character U+{:04X} is not part of the notation", c as u32)
                    }
                    _ => format!("`{text}` is not part of the notation"),
                }),
                _ => self.bump(),
            }
        }
    }

    fn term(&mut self) {
        self.start(Term);
        if self.peek() == Some(OpenLink) {
            self.link();
        } else {
            self.bump();
        }
        if self.peek() == Some(Dot) {
            let dot = self.here();
            self.bump();
            if !self.eat(Name) {
                self.report(dot, "expected an attribute name after `.`".into());
            }
        }
        while self.eat(Index) {}
        self.builder.finish_node();
    }

    fn link(&mut self) {
        self.start(Link);
        let open = self.here();
        self.bump();
        let mut names = usize::from(self.eat(Name));
        while self.eat(Dot) {
            names += if self.eat(Name) { 1 } else { 3 };
        }
        if !self.eat(CloseLink) || !(2..=3).contains(&names) {
            self.report(open, "a link is written `<<express:schema.item,label>>`".into());
        }
        self.builder.finish_node();
    }

    fn template(&mut self) {
        self.start(Template);
        let slash = self.here();
        self.bump();
        let known = self.ahead().next().is_some_and(|(_, text)| TemplateKind::of(text).is_some());
        let opened = self.eat(Name) && self.eat(OpenParen);
        let named = opened && matches!(self.peek(), Some(Name | OpenLink));
        if named {
            self.term();
        }
        let closed = opened && self.eat(CloseParen) && self.eat(Slash);
        if !(known && named && closed) {
            let message = "expected `/SUBTYPE(Name)/`, `/SUPERTYPE(Name)/` or `/MAPPING_OF(Name)/`";
            self.report(TextRange::new(slash.start(), self.offset), message.into());
        }
        self.builder.finish_node();
    }

    fn group(&mut self) {
        if self.closers.len() >= MAX_GROUP_DEPTH {
            return self.give_up();
        }
        self.start(Group);
        let mut labelled = false;
        while self.eat(Label) {
            labelled = true;
        }
        if labelled && self.peek() != Some(OpenParen) {
            // A label without parentheses covers everything up to the next label.
            self.closers.push(Label);
            self.sequence(true);
            self.closers.pop();
        } else {
            self.bracketed();
        }
        self.builder.finish_node();
    }

    fn bracketed(&mut self) {
        let marked = self.eat(Bang) || !self.opens_starred() && self.eat(Star);
        let open = self.here();
        let (closer, pair) = match self.peek() {
            Some(OpenParen) => (CloseParen, ['(', ')']),
            Some(OpenBracket) => (CloseBracket, ['[', ']']),
            Some(OpenBrace) => (CloseBrace, ['{', '}']),
            Some(OpenAngle) => (CloseAngle, ['<', '>']),
            Some(Star) => (Star, ['*', '*']),
            _ => (Bar, ['|', '|']),
        };
        self.bump();
        // ELF 5006 doubles the bars.
        let is_doubled = closer == Bar && self.touches(Bar) && self.eat(Bar);
        if self.peek() == Some(closer) {
            self.report(open, format!("nothing stands between `{}` and `{}`", pair[0], pair[1]));
        }
        self.closers.push(closer);
        self.sequence(false);
        self.closers.pop();
        if !self.eat(closer) || is_doubled && !self.eat(Bar) {
            self.report(open, format!("this `{}` has no closing `{}`", pair[0], pair[1]));
        } else if closer == CloseBrace && !marked && self.star_follows() {
            self.bump();
        }
    }

    fn touches(&self, kind: PathKind) -> bool {
        self.tokens.get(self.next).is_some_and(|token| token.0 == kind)
    }

    /// `*x*` is ELF 5006's spelling of `*{x}`.
    fn opens_starred(&self) -> bool {
        let mut kinds = self.ahead().map(|(kind, _)| kind);
        kinds.next() == Some(Star)
            && matches!(kinds.next(), Some(Name | OpenLink))
            && kinds.any(|kind| kind == Star)
    }

    /// `{ }*` is the other spelling of `*{ }`; a star that touches the next brace belongs to that.
    fn star_follows(&self) -> bool {
        let mut rest = self.tokens[self.next..].iter().map(|token| token.0);
        match rest.find(|kind| !kind.is_trivia()) {
            _ if self.closers.last() == Some(&Star) => false,
            Some(Star) if self.touches(Star) => rest.next() != Some(OpenBrace),
            Some(Star) if rest.clone().next() == Some(Name) && self.opens_starred() => false,
            Some(Star) => rest.find(|kind| !kind.is_trivia()) != Some(OpenBrace),
            _ => false,
        }
    }

    fn give_up(&mut self) {
        let range = self.here();
        let message = format!("groups are nested more than {MAX_GROUP_DEPTH} deep");
        self.report(range, message);
        self.start(Error);
        while self.peek().is_some() {
            self.bump();
        }
        self.builder.finish_node();
    }

    fn skip(&mut self, message: impl FnOnce(&str) -> std::string::String) {
        let range = self.here();
        if self.error.is_none() {
            self.report(range, message(self.tokens[self.next].1));
        }
        self.start(Error);
        self.bump();
        self.builder.finish_node();
    }

    fn report(&mut self, range: TextRange, message: std::string::String) {
        self.error.get_or_insert(PathError { range, message });
    }

    fn ahead(&self) -> impl Iterator<Item = Token<'a>> {
        self.tokens[self.next..].iter().copied().filter(|(kind, _)| !kind.is_trivia())
    }

    fn peek(&self) -> Option<PathKind> {
        self.ahead().next().map(|(kind, _)| kind)
    }

    /// The range of the next token that is not trivia.
    fn here(&mut self) -> TextRange {
        self.trivia();
        let text = self.tokens.get(self.next).map_or("", |token| token.1);
        TextRange::at(self.offset, TextSize::of(text))
    }

    fn start(&mut self, kind: PathKind) {
        self.trivia();
        self.builder.start_node(PathLanguage::kind_to_raw(kind));
    }

    fn eat(&mut self, kind: PathKind) -> bool {
        let found = self.peek() == Some(kind);
        if found {
            self.bump();
        }
        found
    }

    fn bump(&mut self) {
        self.trivia();
        self.push();
    }

    fn trivia(&mut self) {
        while self.tokens.get(self.next).is_some_and(|(kind, _)| kind.is_trivia()) {
            self.push();
        }
    }

    fn push(&mut self) {
        if let Some(&(kind, text)) = self.tokens.get(self.next) {
            self.builder.token(PathLanguage::kind_to_raw(kind), text);
            self.offset += TextSize::of(text);
            self.next += 1;
        }
    }
}
