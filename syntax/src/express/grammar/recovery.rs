//! Expecting tokens, and getting back on track when they are not there.

use rowan::TextRange;

use super::{ErrorKind, Kind, Parser};

fn is_closing_bracket(kind: Kind) -> bool {
    matches!(kind, Kind::RParen | Kind::RBracket | Kind::RBrace)
}

pub(super) fn misspells(word: &str, keyword: Kind) -> bool {
    let spelling = keyword.spelling().unwrap_or_default();
    let allowed = if spelling.len() > 7 { 2 } else { 1 };
    let letters = |text: &str| text.bytes().fold(0_u32, |set, byte| set | 1 << (byte % 32));
    // An edit takes at most one letter away and brings at most one.
    word.len().abs_diff(spelling.len()) <= allowed
        && (!word.is_ascii()
            || (letters(word) ^ letters(spelling)).count_ones() as usize <= 2 * allowed)
        && strsim::osa_distance(&word.to_ascii_uppercase(), spelling) <= allowed
}

impl Parser<'_> {
    /// A keyword that begins or ends a declaration or one of its sections.
    pub(super) fn at_boundary(&self) -> bool {
        use Kind::*;
        let kind = self.kind();
        let is_boundary = kind.is_closer()
            || kind.starts_declaration()
            || matches!(kind, Eof | SchemaKw | UseKw | ReferenceKw | ConstantKw | LocalKw)
            || matches!(kind, DeriveKw | InverseKw | WhereKw)
            || kind == UniqueKw && self.at_line_start();
        is_boundary && !matches!(self.peek(), Colon | Comma)
    }

    fn at_statement_keyword(&self) -> bool {
        use Kind::*;
        matches!(self.kind(), IfKw | ElseKw | RepeatKw | CaseKw | OtherwiseKw | AliasKw | BeginKw)
            || matches!(self.kind(), ReturnKw | EscapeKw | SkipKw)
    }

    pub(super) fn at_keyword_used_as_name(&self) -> bool {
        use Kind::*;
        let kind = self.kind();
        kind.is_keyword()
            && match self.peek() {
                Colon | Comma | RParen | Eq => kind != OtherwiseKw,
                Semicolon | LParen | SubtypeKw | SupertypeKw => {
                    !self.at_line_start() && !kind.is_closer()
                }
                _ => false,
            }
    }

    /// Whether the current name is a slip of the pen for `keyword`.
    pub(super) fn at_misspelt(&self, keyword: Kind) -> bool {
        self.at(Kind::NameRef) && misspells(self.word(), keyword)
    }

    /// Takes the current token as `keyword`, and reports it if it is something else.
    pub(super) fn bump_keyword(&mut self, keyword: Kind) {
        if !self.at(keyword) {
            let spelling = keyword.spelling().unwrap_or_default();
            let message = format!("expected `{spelling}`, found {}", self.found());
            let fix = Some((self.range(), spelling.to_owned()));
            self.report(ErrorKind::Grammar, self.range(), message, fix);
        }
        self.bump_as(keyword);
    }

    #[inline]
    pub(super) fn expect(&mut self, kind: Kind) -> bool {
        self.eat(kind) || self.expect_in_vain(kind)
    }

    #[cold]
    fn expect_in_vain(&mut self, kind: Kind) -> bool {
        let found = kind.is_keyword() && self.at_misspelt(kind);
        if found {
            self.bump_keyword(kind);
        } else {
            self.expected(&format!("`{}`", kind.spelling().unwrap_or_default()));
        }
        found
    }

    /// Reports punctuation that was plainly left out after the previous token.
    pub(super) fn missing(&mut self, kind: Kind) {
        let spelling = kind.spelling().unwrap_or_default();
        let range = self.previous_range();
        let message = format!("expected `{spelling}` before {}", self.found());
        let fix = Some((TextRange::empty(range.end()), spelling.to_owned()));
        self.report(ErrorKind::Grammar, range, message, fix);
    }

    /// Expects the token that ends a bracket or a condition, skipping to it if need be.
    #[inline]
    pub(super) fn closing(&mut self, kind: Kind, what: &str) {
        if !self.eat(kind) {
            self.seek_closing(kind, what);
        }
    }

    #[cold]
    fn seek_closing(&mut self, kind: Kind, what: &str) {
        if kind.is_keyword() && self.at_misspelt(kind) {
            return self.bump_keyword(kind);
        }
        if is_closing_bracket(kind) && matches!(self.kind(), Kind::Semicolon | Kind::ThenKw) {
            let spelling = kind.spelling().unwrap_or_default();
            let message =
                format!("a bracket is still open: expected `{spelling}` before {}", self.found());
            let fix = Some((TextRange::empty(self.previous_range().end()), spelling.to_owned()));
            self.report(ErrorKind::Grammar, self.range(), message, fix);
        } else if is_closing_bracket(kind) && is_closing_bracket(self.kind()) {
            let spelling = kind.spelling().unwrap_or_default();
            self.error(format!(
                "{} does not match the open bracket, which needs `{spelling}`",
                self.found()
            ));
        } else if kind.is_keyword() && is_closing_bracket(self.kind()) {
            self.surplus_bracket();
        } else {
            self.expected(what);
        }
        self.skip_until(|p| p.at(kind) || p.at(Kind::ThenKw) || p.at_recovery_point());
        self.eat(kind);
    }

    fn surplus_bracket(&mut self) {
        let message =
            format!("{} closes no bracket: remove it, or add the one that opens", self.found());
        self.report(ErrorKind::Grammar, self.range(), message, Some((self.range(), String::new())));
    }

    fn at_recovery_point(&self) -> bool {
        self.at(Kind::Semicolon)
            || self.at_boundary()
            || self.at_statement_keyword()
            || self.at(Kind::NameRef)
                && self.at_line_start()
                && matches!(self.peek(), Kind::Colon | Kind::Assign)
    }

    #[inline]
    pub(super) fn semicolon(&mut self) {
        if !self.eat(Kind::Semicolon) {
            self.seek_semicolon();
        }
    }

    #[cold]
    fn seek_semicolon(&mut self) {
        let next_has_begun = self.at_recovery_point()
            || matches!(self.kind(), Kind::NameRef | Kind::SelfKw)
                && self.at_line_start()
                && !self.is_recovering();
        if next_has_begun {
            self.missing(Kind::Semicolon);
        } else {
            if is_closing_bracket(self.kind()) {
                self.surplus_bracket()
            } else {
                self.expected("`;`")
            }
            self.skip_until(Self::at_recovery_point);
        }
        if !self.eat(Kind::Semicolon) && self.at_recovery_point() {
            self.resume();
        }
    }

    /// Skips something that cannot begin here, to the end of its statement.
    pub(super) fn skip_statement(&mut self) {
        let start = self.offset();
        if !self.at(Kind::Semicolon) {
            self.skip_until(|p| p.offset() > start && p.at_recovery_point());
        }
        if self.at(Kind::Semicolon) {
            self.node(Kind::Skipped, Self::bump);
        }
    }

    /// Whether the current name is a misspelling of the keyword that would end this block.
    pub(super) fn at_misspelt_end(&self) -> bool {
        self.at(Kind::NameRef)
            && self
                .blocks
                .awaited
                .last()
                .is_some_and(|&end| end != Kind::EndKw && self.at_misspelt(end))
            && self.peek() == Kind::Semicolon
    }

    /// The members of a section, each of which ends with `;`.
    pub(super) fn members(&mut self, what: &str, member: fn(&mut Self)) {
        while !self.at_section_end() {
            let start = self.offset();
            member(self);
            if self.offset() == start {
                self.expected(what);
                self.skip_statement();
            }
        }
    }

    /// `keyword member { member }`
    pub(super) fn section(&mut self, keyword: Kind, what: &str, member: fn(&mut Self)) {
        self.bump_keyword(keyword);
        if self.at_section_end() {
            self.expected(what);
        }
        self.members(what, member);
    }

    fn at_section_end(&self) -> bool {
        if self.at(Kind::NameRef) {
            return self.at_misspelt_end() || self.misspelt_section().is_some();
        }
        self.at_boundary() || self.at(Kind::UniqueKw) && self.peek() != Kind::Colon
    }

    pub(super) fn misspelt_section(&self) -> Option<Kind> {
        let is_short = self.word().len() <= "INVERSE".len() + 1;
        if !is_short || !matches!(self.peek(), Kind::NameRef | Kind::SelfKw) {
            return None;
        }
        [Kind::WhereKw, Kind::DeriveKw, Kind::InverseKw, Kind::UniqueKw]
            .into_iter()
            .find(|&keyword| self.at_misspelt(keyword))
    }

    /// `content end ;`
    pub(super) fn block(&mut self, end: Kind, content: impl FnOnce(&mut Self)) {
        self.blocks.awaited.push(end);
        content(self);
        let misspelt = self.at_misspelt_end();
        self.blocks.awaited.pop();
        if self.at(end) || misspelt {
            self.bump_keyword(end);
            return self.semicolon();
        }
        let spelling = end.spelling().unwrap_or_default();
        if self.at(Kind::EndKw) && self.peek() != Kind::Semicolon {
            self.unbalanced(format!("expected `{spelling}`, written as one word"));
            self.node(Kind::Skipped, Self::bump);
            return self.skip_statement();
        }
        self.unbalanced(format!("expected `{spelling};`, found {}", self.found()));
        if self.at_stray_closer() {
            self.skip_statement();
        }
    }

    /// An `END_…` that no open block waits for.
    pub(super) fn at_stray_closer(&self) -> bool {
        self.kind().is_closer()
            && !self.at(Kind::EndSchemaKw)
            && !self.blocks.awaited.contains(&self.kind())
    }

    pub(super) fn unbalanced(&mut self, message: String) {
        if std::mem::replace(&mut self.blocks.unbalanced, true) {
            self.damage();
        } else {
            self.error(message);
        }
    }
}
