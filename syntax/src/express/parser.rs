//! What the grammar functions work with: the token stream, markers, errors and recovery.

use rowan::TextRange;
use rustc_hash::FxHashMap;

use super::lexer::{self, Lexeme, text_range};
use super::tree::{Checkpoint, Event, Events, Recorder, Reusable, may_lack_event};
use super::{ErrorKind, Kind, SyntaxError};

/// How deep brackets, statements and declarations may nest.
const MAX_NESTING: usize = 200;
/// How tall the tree may grow. Each operator or qualifier in a chain adds a level.
const MAX_HEIGHT: usize = 2000;
/// How many attributes, parameters, variables and inner declarations a declaration may hold. Each
/// use of a name searches them.
const MAX_MEMBERS: usize = 1000;

pub(super) struct Parser<'t> {
    text: &'t str,
    current: Lexeme,
    /// The trivia before `current`, blanks apart, held back so that no node begins or ends with it.
    trivia: Vec<Lexeme>,
    previous: std::ops::Range<usize>,
    recorder: Recorder,
    errors: Vec<SyntaxError>,
    /// Counts grammar errors, reported or not.
    faults: usize,
    silence: Silence,
    nesting: usize,
    members: usize,
    /// The height of the tallest node finished since the innermost open marker.
    height: usize,
    stops_at_first_error: bool,
    pub(super) blocks: Blocks,
}

/// One mistake gives one error: after it, the parser keeps quiet until it has found its feet.
#[derive(Clone, Copy, PartialEq)]
enum Silence {
    Off,
    UntilSemicolon,
    ForTokens(u8),
    ForDeclaration,
}

#[derive(Default)]
pub(super) struct Blocks {
    /// The closing keywords that enclosing constructs wait for.
    pub(super) awaited: Vec<Kind>,
    /// Once one block is unbalanced, the others of that declaration cannot be judged.
    pub(super) unbalanced: bool,
    /// By offset, whether each algorithm that a look ahead has passed has its end.
    pub(super) is_closed: FxHashMap<usize, bool>,
}

pub(super) struct Marker {
    checkpoint: Checkpoint,
    faults: usize,
    outer_height: usize,
}

impl<'t> Parser<'t> {
    /// A parser whose first trivia is `before`.
    pub(super) fn new(text: &'t str, before: Option<Lexeme>) -> Parser<'t> {
        let start = before.as_ref().map_or(0, |lexeme| lexeme.end);
        let mut parser = Parser {
            text,
            current: Lexeme::new(Kind::Eof, 0..0),
            trivia: Vec::from_iter(before),
            previous: 0..0,
            recorder: Recorder::default(),
            errors: Vec::new(),
            faults: 0,
            silence: Silence::Off,
            nesting: 0,
            members: 0,
            height: 0,
            stops_at_first_error: false,
            blocks: Blocks::default(),
        };
        parser.read_from(start);
        parser
    }

    /// Makes room for the events of so many bytes.
    pub(super) fn reserve_for(&mut self, bytes: usize) {
        self.recorder.reserve_for(bytes);
    }

    pub(super) fn number_words(&mut self, is_wanted: bool) {
        self.recorder.numbers_words = is_wanted;
    }

    /// The root, the events below it, and the errors.
    pub(super) fn into_tree(mut self) -> (Event, Events, Vec<SyntaxError>) {
        self.flush_trivia();
        let root = self.recorder.take(Checkpoint::default(), Kind::SourceFile, self.faults > 0);
        (root, self.recorder.take_events(), self.errors)
    }

    pub(super) fn take_events(&mut self) -> Events {
        self.recorder.take_events()
    }

    /// For a trial, whose tree nobody wants.
    pub(super) fn stop_at_first_error(&mut self) {
        self.stops_at_first_error = true;
    }

    pub(super) fn into_errors(mut self) -> Vec<SyntaxError> {
        self.flush_trivia();
        self.errors
    }

    /// Parses what stands at `offset` with `rule`, and returns it if it has no error.
    pub(super) fn parse_alone(&mut self, offset: usize, rule: fn(&mut Self)) -> Option<Event> {
        self.trivia.clear();
        self.errors.clear();
        self.read_from(offset);
        let faults = self.faults;
        rule(self);
        self.recorder.pop_node().filter(|_| self.errors.is_empty() && self.faults == faults)
    }

    pub(super) fn source(&self) -> &'t str {
        self.text
    }

    #[inline]
    pub(super) fn kind(&self) -> Kind {
        self.current.kind
    }

    #[inline]
    pub(super) fn at(&self, kind: Kind) -> bool {
        self.current.kind == kind
    }

    pub(super) fn word(&self) -> &'t str {
        &self.text[self.current.start..self.current.end]
    }

    pub(super) fn offset(&self) -> usize {
        self.current.start
    }

    pub(super) fn range(&self) -> TextRange {
        self.current.range()
    }

    pub(super) fn previous_end(&self) -> usize {
        self.previous.end
    }

    pub(super) fn peek(&self) -> Kind {
        lexer::lex_significant(self.text, self.current.end).kind
    }

    pub(super) fn at_line_start(&self) -> bool {
        self.text[self.previous.end..self.current.start].contains(['\n', '\r'])
    }

    #[inline(always)]
    fn read_from(&mut self, offset: usize) {
        let bytes = self.text.as_bytes();
        let start = lexer::skip_blanks(bytes, offset);
        match lexer::lex_common(bytes, start) {
            Some((kind, end)) if self.current.error.is_none() => {
                (self.current.kind, self.current.start, self.current.end) = (kind, start, end);
            }
            _ => self.read_rare(start),
        }
    }

    #[inline(never)]
    fn read_rare(&mut self, mut offset: usize) {
        loop {
            let lexeme = lexer::lex(self.text, offset);
            if !lexeme.kind.is_trivia() {
                self.current = lexeme;
                return;
            }
            offset = lexer::skip_blanks(self.text.as_bytes(), lexeme.end);
            self.trivia.push(lexeme);
        }
    }

    #[inline]
    fn flush_trivia(&mut self) {
        if !self.trivia.is_empty() {
            self.take_trivia();
        }
        self.recorder.reach(self.current.start);
    }

    #[cold]
    fn take_trivia(&mut self) {
        for lexeme in self.trivia.drain(..) {
            self.recorder.token(lexeme.kind, lexeme.start..lexeme.end, self.text);
            if lexeme.kind.is_remark() {
                self.recorder.note_remark(&self.text[lexeme.start..lexeme.end]);
            }
            if let Some(error) = lexeme.error
                && (lexeme.kind != Kind::Garbage || self.silence == Silence::Off)
            {
                self.errors.push(*error);
            }
            if lexeme.kind == Kind::Garbage {
                self.faults += 1;
                self.silence = self.silence.at_least_until_semicolon();
            }
        }
    }

    #[inline]
    pub(super) fn bump(&mut self) {
        self.bump_as(self.current.kind);
    }

    #[inline(never)]
    pub(super) fn bump_as(&mut self, kind: Kind) {
        if !self.at(Kind::Eof) {
            self.flush_trivia();
            let span = self.current.start..self.current.end;
            let end = span.end;
            self.previous = span.clone();
            if kind.is_name() && self.current.error.is_none() {
                self.recorder.word(kind, span, self.text);
            } else {
                self.recorder.token(kind, span, self.text);
            }
            self.advance(end);
        }
    }

    /// Takes the current token, a word or a literal, as a node of its own.
    #[inline]
    pub(super) fn bump_leaf(&mut self, node: Kind) {
        debug_assert!(!may_lack_event(self.kind()));
        self.bump();
        self.recorder.leaf(node);
    }

    #[inline(always)]
    fn advance(&mut self, end: usize) {
        if self.silence == Silence::Off && self.current.error.is_none() {
            self.read_from(end);
        } else {
            self.advance_in_trouble();
        }
    }

    #[cold]
    fn advance_in_trouble(&mut self) {
        let kind = self.current.kind;
        let error = self.current.error.take();
        self.read_from(self.current.end);
        self.silence = match self.silence {
            Silence::UntilSemicolon if kind == Kind::Semicolon => Silence::ForTokens(2),
            Silence::ForTokens(1) => Silence::Off,
            Silence::ForTokens(count) => Silence::ForTokens(count - 1),
            unchanged => unchanged,
        };
        if matches!(self.silence, Silence::ForTokens(_)) && self.at_line_start() {
            self.silence = Silence::Off;
        }
        if let Some(error) = error {
            // An open string has swallowed the rest of its line, or an earlier quote is at fault.
            let is_open = error.kind == ErrorKind::Unterminated;
            if !is_open || !self.is_recovering() {
                self.errors.push(*error);
            }
            if is_open {
                self.damage();
            }
        }
    }

    #[inline]
    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Takes finished declarations in place of the text at the current token.
    pub(super) fn reuse(&mut self, finished: Reusable) {
        self.flush_trivia();
        let end = self.recorder.reuse(finished);
        self.previous = end - 1..end;
        self.read_from(end);
    }

    /// Forgets earlier trouble, so that a declaration parses the same wherever it stands.
    pub(super) fn reset(&mut self) {
        self.flush_trivia();
        self.silence = Silence::Off;
        self.blocks.unbalanced = false;
        self.members = 0;
    }

    #[inline]
    pub(super) fn start(&mut self) -> Marker {
        // At the end of the text, trivia stays for the root.
        if !self.at(Kind::Eof) {
            self.flush_trivia();
        }
        let outer_height = std::mem::take(&mut self.height);
        Marker { checkpoint: self.recorder.checkpoint(), faults: self.faults, outer_height }
    }

    /// Makes a node of everything since `marker`, which stays open for the next link of a chain.
    pub(super) fn wrap(&mut self, marker: &Marker, kind: Kind) {
        self.recorder.wrap(marker.checkpoint, kind, self.faults > marker.faults);
        self.height += 1;
    }

    #[inline]
    pub(super) fn close(&mut self, marker: Marker) {
        self.height = self.height.max(marker.outer_height);
    }

    pub(super) fn node(&mut self, kind: Kind, content: impl FnOnce(&mut Self)) {
        let marker = self.start();
        content(self);
        self.wrap(&marker, kind);
        self.close(marker);
    }

    /// Runs a rule that can recur, unless that would pass the nesting limit.
    pub(super) fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.nesting >= MAX_NESTING {
            return self.give_up(format!("nesting is deeper than the limit of {MAX_NESTING}"));
        }
        self.nesting += 1;
        rule(self);
        self.nesting -= 1;
    }

    /// Runs a rule that declares a member, unless that would pass the limit on their number.
    pub(super) fn member(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.members >= MAX_MEMBERS {
            let members = "attributes, parameters, variables and inner declarations";
            return self.give_up(format!("a declaration has a limit of {MAX_MEMBERS} {members}"));
        }
        self.members += 1;
        rule(self);
    }

    /// Whether a chain may get another link.
    #[inline]
    pub(super) fn can_chain(&mut self) -> bool {
        if self.height >= MAX_HEIGHT {
            self.give_up(format!("this chain is longer than the limit of {MAX_HEIGHT} operators"));
        }
        self.height < MAX_HEIGHT
    }

    #[cold]
    fn give_up(&mut self, message: String) {
        if self.silence != Silence::ForDeclaration {
            self.silence = Silence::Off;
        }
        self.report(ErrorKind::TooDeep, self.range(), message, None);
        self.silence = Silence::ForDeclaration;
        self.skip_until(|p| match (p.kind(), p.blocks.awaited.first()) {
            (Kind::EndSchemaKw, _) => true,
            (kind, Some(&outermost)) => kind == outermost,
            (kind, None) => {
                matches!(kind, Kind::EndEntityKw | Kind::EndTypeKw | Kind::EndConstantKw)
            }
        });
    }

    pub(super) fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        if !self.at(Kind::Eof) && !stop(self) {
            self.node(Kind::Skipped, |p| {
                while !p.at(Kind::Eof) && !stop(p) {
                    p.bump();
                }
            });
        }
    }

    /// Whether the statement at hand has already had its error.
    pub(super) fn is_recovering(&self) -> bool {
        matches!(self.silence, Silence::UntilSemicolon | Silence::ForDeclaration)
    }

    /// Ends the silence as a `;` would.
    pub(super) fn resume(&mut self) {
        if self.silence == Silence::UntilSemicolon {
            self.silence = Silence::Off;
        }
    }

    /// Counts a fault that an earlier error explains.
    pub(super) fn damage(&mut self) {
        self.faults += 1;
        self.silence = self.silence.at_least_until_semicolon();
    }

    #[cold]
    pub(super) fn report(
        &mut self,
        kind: ErrorKind,
        range: TextRange,
        message: String,
        fix: Option<(TextRange, String)>,
    ) {
        let explained = self.trivia.iter().any(|lexeme| {
            lexeme.kind == Kind::Garbage
                || lexeme.error.as_ref().is_some_and(|e| e.kind == ErrorKind::Unterminated)
        });
        if explained && !self.at(Kind::Eof) {
            self.flush_trivia();
        }
        if self.silence == Silence::Off && !explained {
            self.errors.push(SyntaxError { kind, range, message, fix });
            if self.stops_at_first_error {
                self.read_rare(self.text.len());
            }
        }
        self.damage();
    }

    pub(super) fn error(&mut self, message: impl Into<String>) {
        let range = if self.at(Kind::Eof) { self.previous_range() } else { self.range() };
        self.report(ErrorKind::Grammar, range, message.into(), None);
    }

    pub(super) fn previous_range(&self) -> TextRange {
        text_range(self.previous.clone())
    }

    /// Reports a missing thing. If the line ended first, the mistake is on that line.
    #[cold]
    pub(super) fn expected(&mut self, what: &str) {
        if self.at_line_start() && !self.text[self.previous.clone()].starts_with(';') {
            let message = format!("expected {what} after `{}`", self.previous_word());
            self.report(ErrorKind::Grammar, self.previous_range(), message, None);
        } else {
            self.error(format!("expected {what}, found {}", self.found()));
        }
    }

    fn previous_word(&self) -> String {
        self.text[self.previous.clone()].chars().take(40).collect()
    }

    pub(super) fn found(&self) -> String {
        match self.kind() {
            Kind::Eof => "the end of the file".to_owned(),
            Kind::StringLiteral | Kind::EncodedLiteral => "a string".to_owned(),
            _ => format!("`{}`", self.word().chars().take(60).collect::<String>()),
        }
    }
}

impl Silence {
    fn at_least_until_semicolon(self) -> Silence {
        if self == Silence::ForDeclaration { self } else { Silence::UntilSemicolon }
    }
}
