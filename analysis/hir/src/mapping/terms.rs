//! The names in a path or a MIM element, each resolved on its own.

use express_syntax::TextRange;
use express_syntax::mapping::{Text, Word};
use express_syntax::path::{PathToken, Template, TemplateKind, Term};
use rustc_hash::FxHashSet;

use super::place::{Place, Value};
use super::report::{Report, listed, listed_items};
use super::scope::{Found, Scope, Side};
use crate::diagnostics::Finding;
use crate::diagnostics::codes::mapping as codes;
use crate::{Aggregate, AggregateKind, Bound, Code, Item, Member, Name, Symbol, Ty};

/// What an entry is about, as far as its headings resolve.
#[derive(Clone, Copy, Debug, Default, PartialEq, salsa::SalsaValue)]
pub(super) struct Subject<'db> {
    pub(super) entity: Option<Item<'db>>,
    pub(super) attribute: Option<Member<'db>>,
    /// `assertion_to`
    pub(super) target: Option<Item<'db>>,
}

pub(super) struct Terms<'a, 'db> {
    pub(super) mim: Scope<'db>,
    pub(super) text: &'a Text,
    pub(super) report: &'a mut Report<'db>,
    subject: Subject<'db>,
    /// A path repeats its names, and each fault is to be reported once.
    reported: FxHashSet<Name>,
}

impl<'a, 'db> Terms<'a, 'db> {
    pub(super) fn new(
        mim: Scope<'db>,
        subject: Subject<'db>,
        text: &'a Text,
        report: &'a mut Report<'db>,
    ) -> Self {
        Terms { mim, text, report, subject, reported: FxHashSet::default() }
    }

    pub(super) fn finding(&self, code: Code, range: TextRange, message: String) -> Finding<'db> {
        Finding::new(code, self.text.in_file(range), message)
    }

    /// Adds a fix that writes `new` over a range of the text, if the file's quoting allows it.
    pub(super) fn with_fix(
        &self,
        finding: Finding<'db>,
        title: String,
        range: TextRange,
        new: &str,
    ) -> Finding<'db> {
        let at = range.start().checked_sub(u32::from(range.is_empty()).into()).unwrap_or_default();
        match self.text.escape(at, new) {
            Some(escaped) => {
                finding.fix(crate::Safety::Guess, title, self.text.in_file(range), escaped)
            }
            None => finding,
        }
    }

    pub(super) fn refer(&mut self, range: TextRange, symbol: Symbol<'db>) {
        if self.text.is_literal(range) {
            self.report.refer(self.text.in_file(range), symbol);
        }
    }

    fn item(&mut self, scope: Scope<'db>, term: &Term, found: Found<'db>) -> Option<Item<'db>> {
        let (name, range) = (term.name.text(), term.name.text_range());
        if !matches!(found, Found::Seen(_)) && self.reported.insert(Name::new(name)) {
            scope.complain(name, self.text.in_file(range), found, self.report);
        }
        let item = found.item()?;
        self.refer(range, Symbol::Item(item));
        if let Some(schema) = &term.schema {
            let range = self.text.in_file(schema.text_range());
            scope.linked_schema(&Word { text: schema.text().into(), range }, item, self.report);
            self.label(term, term.name.text(), Symbol::Item(item));
        }
        Some(item)
    }

    /// A link's label that repeats a name is renamed with it.
    fn label(&mut self, term: &Term, name: &str, symbol: Symbol<'db>) {
        let close = term.name.parent().and_then(|link| link.last_token());
        let Some(close) = close else { return };
        let label = close.text().trim_start_matches(',').trim_end_matches('>').trim();
        if let Some(at) = close.text().find(label).filter(|_| label.eq_ignore_ascii_case(name)) {
            let range = TextRange::at((at as u32).into(), (label.len() as u32).into());
            self.refer(range + close.text_range().start(), symbol);
        }
    }

    /// `None` after a fault, which has been reported.
    pub(super) fn place(&mut self, term: &Term) -> Option<Place<'db>> {
        let db = self.mim.db;
        let item = self.item(self.mim, term, self.mim.find(term.name.text()))?;
        let mut place = Place::new(item, term.range);
        let mut ty = Ty::named(db, item);
        let mut member = None;
        match &term.attribute {
            Some(name) if ty.enumeration(db).is_some() => {
                self.enumeration_item(&[ty], name.text(), name.text_range());
                return Some(place);
            }
            Some(name) => {
                let range = self.text.in_file(name.text_range());
                let found = self.mim.member(item, name.text(), range, self.report)?;
                if term.schema.is_some() {
                    self.label(term, name.text(), Symbol::Attribute(found.declared));
                }
                (ty, member) = (found.ty(db).clone(), Some(found));
            }
            None if term.indexes.is_empty() => return Some(place),
            None => {}
        }
        for index in &term.indexes {
            ty = self.element(term, member, &ty, index)?;
        }
        place.value = Some(Value { member, ty });
        Some(place)
    }

    fn element(
        &mut self,
        term: &Term,
        member: Option<Member<'db>>,
        ty: &Ty<'db>,
        index: &PathToken,
    ) -> Option<Ty<'db>> {
        let (db, range) = (self.mim.db, index.text_range());
        let aggregates = self.mim.aggregates(ty);
        if aggregates.is_empty() {
            let name = &self.text.as_str()[TextRange::new(term.range.start(), range.start())];
            let message = match ty.display(db) {
                shown if shown.eq_ignore_ascii_case(name.trim()) => {
                    format!("`{shown}` is not an aggregate, so it takes no index")
                }
                shown => format!("`{}` is a single `{shown}`, so it takes no index", name.trim()),
            };
            let finding = self.finding(codes::INVALID_INDEX, range, message);
            let finding = self.with_fix(finding, format!("Remove `{index}`"), range, "");
            self.report.add(self.with_attribute(finding, member));
            return None;
        }
        if let [Ty::Aggregate(aggregate)] = &aggregates[..] {
            self.position(aggregate, member, index);
        }
        let element = |ty: Ty<'db>| match ty {
            Ty::Aggregate(aggregate) => aggregate.element.clone(),
            _ => Ty::Unknown,
        };
        Some(Ty::any_of(aggregates.into_iter().map(element)))
    }

    fn position(&mut self, of: &Aggregate<'db>, member: Option<Member<'db>>, index: &PathToken) {
        let range = index.text_range();
        let Ok(position) = index.text().trim_matches(['[', ']', ' ']).parse::<i32>() else {
            return;
        };
        let finding = match (of.kind, of.bounds) {
            (AggregateKind::Set | AggregateKind::Bag, _) => {
                let message = format!("a {} has no order, so `{index}` picks no member", of.kind);
                let finding = self.finding(codes::UNORDERED_INDEX, range, message);
                self.with_fix(finding, "Change to `[i]`".into(), range, "[i]")
            }
            (_, Some((_, Bound::Value(last)))) if position > last => {
                let message = format!("this {} ends at `[{last}]`", of.kind);
                self.finding(codes::INVALID_INDEX, range, message)
            }
            _ => return,
        };
        self.report.add(self.with_attribute(finding, member));
    }

    pub(super) fn with_attribute(
        &self,
        finding: Finding<'db>,
        member: Option<Member<'db>>,
    ) -> Finding<'db> {
        let Some(Member { refined, .. }) = member else { return finding };
        let message = format!("`{}` is declared here", refined.ident(self.mim.db));
        finding.related(Symbol::Attribute(refined), message)
    }

    /// Resolves an item of one of the enumerations among `forms`.
    pub(super) fn enumeration_item(&mut self, forms: &[Ty<'db>], name: &str, range: TextRange) {
        let (db, key) = (self.mim.db, Name::new(name));
        let enumerations: Vec<_> = forms.iter().filter_map(|ty| ty.enumeration(db)).collect();
        let items = enumerations.iter().flat_map(|it| it.enumeration_items(db, self.mim.schema));
        let items: Vec<_> = items.collect();
        if let Some(&(_, owner)) = items.iter().find(|(ident, _)| ident.name == key) {
            return self.refer(range, Symbol::EnumerationItem(owner, key));
        }
        let is_open = |it: &Item<'db>| {
            let Some(signature) = it.enumeration(db) else { return true };
            !signature.is_complete || signature.is_extensible && self.mim.schema.has_gaps(db)
        };
        let Some(&first) = enumerations.first().filter(|_| !enumerations.iter().any(is_open))
        else {
            return;
        };
        let names = || items.iter().map(|(ident, _)| *ident);
        let meant = self.report.closest(name, names);
        let mut message = format!("`{}` has no item `{name}`", first.ident(db));
        if meant.is_none() {
            message += &format!("; it has {}", listed(names(), "and"));
        }
        let finding = self.finding(codes::INVALID_VALUE, range, message);
        self.report.add(finding.suggest(meant).with_declaration(db, first));
    }

    /// The ARM entity that a template names.
    pub(super) fn template(&mut self, template: &Template) -> Option<Item<'db>> {
        let (db, term) = (self.mim.db, &template.argument);
        let arm = Scope::new(db, self.mim.file, Side::Arm)?;
        let found = match arm.find(term.name.text()) {
            // A supertype's module does not know the modules that add subtypes.
            Found::NotInterfaced(item) if template.kind == TemplateKind::Subtype => {
                Found::Seen(item)
            }
            found => found,
        };
        let item = self.item(arm, term, found)?;
        let Subject { entity, attribute, target } = self.subject;
        let anchors: Vec<_> = [entity?].into_iter().chain(target).collect();
        let is_held = attribute.is_some_and(|it| arm.holds(it.ty(db), item));
        let is_below = anchors.iter().any(|&it| it != item && arm.specialises(item, it));
        let is_above = anchors.iter().any(|&it| it != item && arm.specialises(it, item));
        let relation = match template.kind {
            TemplateKind::Subtype if !is_below && !is_held => "subtype",
            TemplateKind::Supertype if !is_above && !is_held => "supertype",
            _ => return Some(item),
        };
        let mut message =
            format!("`{}` is not a {relation} of {}", term.name, listed_items(db, &anchors, "or"));
        if is_below || is_above {
            message += &format!(" but a {}", if is_below { "subtype" } else { "supertype" });
        }
        let finding = self.finding(codes::WRONG_RELATIVE, term.name.text_range(), message);
        self.report.add(finding.with_declaration(db, item));
        None
    }
}
