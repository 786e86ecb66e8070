//! Strings, numbers, logical values and enumeration items after `=`.

use express_syntax::path::{Literal, OperatorKind, Term};
use express_syntax::{TextRange, TextSize};

use super::{Head, Walk};
use crate::diagnostics::codes::mapping as codes;
use crate::mapping::place::Place;
use crate::types::owners_of;
use crate::{ItemKind, Name, Simple, Symbol, Ty};

fn is_comparison(head: &Head<'_>) -> bool {
    use OperatorKind::{Compares, Equals, NotEquals};
    matches!(head.kind(), Some(Equals | NotEquals | Compares))
}

/// The narrowest type that has this logical value.
fn logical(word: &str) -> Option<Simple> {
    match word.to_ascii_lowercase().as_str() {
        "true" | "false" | "t" | "f" => Some(Simple::Boolean),
        "unknown" | "u" => Some(Simple::Logical),
        _ => None,
    }
}

fn takes(forms: &[Ty<'_>], is_wanted: impl Fn(Simple) -> bool) -> bool {
    forms.iter().any(|ty| ty.simple().is_some_and(&is_wanted))
}

fn takes_logical(forms: &[Ty<'_>], word: &str) -> bool {
    logical(word).is_some_and(|kind| takes(forms, |it| it == kind || it == Simple::Logical))
}

impl<'db> Walk<'_, 'db> {
    /// What the left side can be, or its elements if it is an aggregate. `None` if unknown.
    fn forms(&self, head: &Head<'db>) -> Option<Vec<Ty<'db>>> {
        let mim = self.terms.mim;
        let forms = head.places.iter().flat_map(|it| mim.forms(it.ty(mim.db).innermost()));
        let forms: Vec<_> = forms.flat_map(|ty| mim.forms(ty.innermost())).collect();
        let is_unknown = |ty: &Ty<'db>| matches!(ty, Ty::Unknown | Ty::Generic(_));
        (!head.places.is_empty() && !forms.iter().any(is_unknown)).then_some(forms)
    }

    fn has_item(&self, forms: &[Ty<'db>], name: &str) -> bool {
        let (mim, name) = (self.terms.mim, Name::new(name));
        let enumerations = forms.iter().filter_map(|ty| ty.enumeration(mim.db));
        let mut items = enumerations.flat_map(|it| it.enumeration_items(mim.db, mim.schema));
        items.any(|(ident, _)| ident.name == name)
    }

    /// Whether a name is `TRUE`, an enumeration item or a constant, rather than a type.
    pub(super) fn is_bare_value(&self, term: &Term, heads: &[Head<'db>]) -> bool {
        let (mim, name) = (self.terms.mim, term.name.text());
        let is_plain = term.attribute.is_none() && term.indexes.is_empty() && term.schema.is_none();
        let Some(head) = heads.iter().find(|head| is_plain && is_comparison(head)) else {
            return false;
        };
        let forms = self.forms(head);
        if forms.as_ref().is_some_and(|forms| self.has_item(forms, name)) {
            return true;
        }
        let is_enumeration = |place: &Place<'db>| place.ty(mim.db).enumeration(mim.db).is_some();
        let is_an_item = || {
            let mut owners = owners_of(mim.db, Name::new(name)).iter();
            owners.any(|it| it.enumeration(mim.db).is_some())
        };
        mim.find(name).item().is_none()
            && (logical(name).is_some()
                || self.constant(name).is_some()
                || head.places.iter().any(is_enumeration)
                || forms.is_none() && is_an_item())
    }

    fn constant(&self, name: &str) -> Option<crate::Item<'db>> {
        let mim = self.terms.mim;
        let item = mim.schema.lookup(mim.db, Name::new(name)).item();
        item.filter(|it| it.kind(mim.db) == ItemKind::Constant)
    }

    pub(super) fn bare_value(&mut self, term: &Term, heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        if let Some(constant) = self.constant(term.name.text()) {
            self.terms.refer(term.range, Symbol::Item(constant));
            return self.compare(heads, |_, _, _| {});
        }
        self.compare(heads, |walk, head, forms| {
            walk.word(head, forms, term.name.text(), term.range);
        })
    }

    /// `enumeration.item`
    pub(super) fn qualified_item(
        &mut self,
        ty: Place<'db>,
        heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        if !heads.iter().any(is_comparison) {
            return self.advance(&[ty], heads);
        }
        self.compare(heads, |walk, head, forms| {
            let mim = walk.terms.mim;
            if !forms.iter().any(|form| mim.holds(form, ty.item)) {
                walk.misfit(head, ty.range, &format!("an item of `{}`", ty.item.ident(mim.db)));
            }
        })
    }

    pub(super) fn literal(&mut self, literal: &Literal, heads: Vec<Head<'db>>) -> Vec<Head<'db>> {
        let (text, range) = (literal.token().text(), literal.token().text_range());
        self.probe(range, &heads);
        if !heads.iter().any(is_comparison) {
            let message =
                format!("this is not a reference path: the value `{text}` follows no `=`");
            self.reject(range, message);
            return self.lost();
        }
        let mut inner = text.chars();
        let quote = inner.next();
        inner.next_back();
        let inner = inner.as_str();
        if matches!((literal, quote), (Literal::String(_), Some('"' | '“' | '”'))) {
            let message = "strings are written in single quotes".to_owned();
            let finding = self.terms.finding(codes::VALUE_QUOTES, range, message);
            let new = format!("'{}'", inner.replace('\'', "''"));
            let finding = self.terms.with_fix(finding, "Use single quotes".into(), range, &new);
            self.terms.report.add(finding);
        }
        self.compare(heads, |walk, head, forms| match literal {
            Literal::String(_) => walk.string(head, forms, inner, range),
            Literal::Item(_) => {
                let name = TextRange::at(range.start() + TextSize::of('.'), TextSize::of(inner));
                walk.word(head, forms, inner, name);
            }
            Literal::Number(_) => {
                let is_whole = text.parse::<f64>().is_ok_and(|it| it.fract() == 0.0);
                if !takes(forms, |it| it.is_number() && (is_whole || it != Simple::Integer)) {
                    walk.misfit(head, range, &format!("the number `{text}`"));
                }
            }
        })
    }

    /// Checks a value against each left side. The walk stays at the owner of the attribute.
    fn compare(
        &mut self,
        heads: Vec<Head<'db>>,
        mut check: impl FnMut(&mut Self, &Head<'db>, &[Ty<'db>]),
    ) -> Vec<Head<'db>> {
        self.trail.ends_on_condition = true;
        let before = self.terms.report.findings.len();
        for head in heads.iter().filter(|head| is_comparison(head)) {
            if let Some(forms) =
                self.forms(head).filter(|_| self.terms.report.findings.len() == before)
            {
                check(self, head, &forms);
            }
        }
        heads.iter().map(|head| Head::at(head.places.iter().map(Place::owner).collect())).collect()
    }

    fn string(&mut self, head: &Head<'db>, forms: &[Ty<'db>], content: &str, range: TextRange) {
        if takes(forms, |it| matches!(it, Simple::String | Simple::Binary)) {
            return;
        }
        let word = content.trim().trim_matches('.').replace(' ', "_");
        let meant = if self.has_item(forms, &word) || takes_logical(forms, &word) {
            format!(".{word}.")
        } else if takes(forms, Simple::is_number) && word.parse::<f64>().is_ok_and(f64::is_finite) {
            content.trim().to_owned()
        } else {
            return self.misfit(head, range, "a string");
        };
        let message = format!("this value is not a string; it is written `{meant}`");
        let finding = self.terms.finding(codes::VALUE_QUOTES, range, message);
        let finding = self.terms.with_fix(finding, format!("Change to `{meant}`"), range, &meant);
        self.terms.report.add(finding);
    }

    fn word(&mut self, head: &Head<'db>, forms: &[Ty<'db>], word: &str, range: TextRange) {
        if takes_logical(forms, word) && !self.has_item(forms, word) {
            return;
        }
        if forms.iter().any(|ty| ty.enumeration(self.terms.mim.db).is_some()) {
            self.terms.enumeration_item(forms, word, range);
        } else {
            self.misfit(head, range, &format!("`{word}`"));
        }
    }

    fn misfit(&mut self, head: &Head<'db>, range: TextRange, value: &str) {
        let Some(place) = head.places.first() else { return };
        let message = format!("{}, which cannot be {value}", self.described(place));
        let finding = self.terms.finding(codes::INVALID_VALUE, range, message);
        self.terms.report.add(self.with_place(finding, place));
    }
}
