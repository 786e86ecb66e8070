//! The grammar of annex A, one function to a rule.

mod algorithm;
mod entity;
mod expression;
mod recovery;
mod repair;
mod schema;
mod statement;
mod types;

pub(super) use self::repair::merge_errors;
pub(super) use self::schema::{source_file, top_level_declaration};
use super::parser::Parser;
use super::{ErrorKind, Kind, reserved};

impl Parser<'_> {
    /// A name that is being declared.
    fn name(&mut self, what: &str) {
        if self.at(Kind::NameRef) && reserved::is_built_in(self.word()) {
            self.reserved_word();
        }
        self.identifier(Kind::Name, what);
    }

    fn name_ref(&mut self, what: &str) {
        self.identifier(Kind::NameRef, what);
    }

    fn identifier(&mut self, kind: Kind, what: &str) {
        if self.at(Kind::NameRef) {
            self.bump_as(kind);
        } else if self.at_keyword_used_as_name() {
            self.reserved_word();
            self.bump_as(kind);
        } else {
            self.expected(what);
        }
    }

    fn reserved_word(&mut self) {
        let message = format!("`{}` is a reserved word and cannot be a name", self.word());
        self.report(ErrorKind::ReservedWord, self.range(), message, None);
    }

    fn comma_separated(&mut self, mut item: impl FnMut(&mut Self)) {
        item(self);
        while self.eat(Kind::Comma) {
            item(self);
        }
    }

    /// `( item { , item } )`, where each item begins with a name.
    fn parenthesised_names(&mut self, mut item: impl FnMut(&mut Self)) {
        if !self.expect(Kind::LParen) && !self.at(Kind::NameRef) {
            return;
        }
        self.comma_separated(&mut item);
        while self.at(Kind::NameRef) && matches!(self.peek(), Kind::Comma | Kind::RParen) {
            self.missing(Kind::Comma);
            self.comma_separated(&mut item);
        }
        self.closing(Kind::RParen, "`,` or `)`");
    }

    fn name_ref_list(&mut self, what: &str) {
        self.node(Kind::NameList, |p| p.parenthesised_names(|p| p.name_ref(what)));
    }

    /// `[ label : ]`
    fn rule_label(&mut self) {
        if (self.at(Kind::NameRef) || self.kind().is_keyword()) && self.peek() == Kind::Colon {
            self.name("a label");
            self.eat(Kind::Colon);
        }
    }
}
