//! Strings, numbers, logical values and enumeration items after `=`.

use express_syntax::path::OperatorKind;

use super::steps::Follower;
use super::{Head, Operand, Station};
use crate::mapping::{Literal, MappingFault, StepId, StepPart, Term};
use crate::types::enumerations_with;
use crate::{Ident, Item, ItemKind, Name, Simple, Ty};

fn is_comparison(head: &Head<'_>) -> bool {
    use OperatorKind::{Compares, Equals, NotEquals};
    matches!(head.kind(), Some(Equals | NotEquals | Compares))
}

/// The inner `None` is UNKNOWN.
fn logical(word: Name) -> Option<Option<bool>> {
    match word.as_str() {
        "true" | "t" => Some(Some(true)),
        "false" | "f" => Some(Some(false)),
        "unknown" | "u" => Some(None),
        _ => None,
    }
}

fn takes(forms: &[Ty<'_>], is_wanted: impl Fn(Simple) -> bool) -> bool {
    forms.iter().any(|ty| ty.simple().is_some_and(&is_wanted))
}

fn takes_logical(forms: &[Ty<'_>], word: Name) -> bool {
    let fits = |value: Option<bool>| {
        takes(forms, |it| it == Simple::Logical || it == Simple::Boolean && value.is_some())
    };
    logical(word).is_some_and(fits)
}

impl<'db> Follower<'_, 'db> {
    /// What the left side can be, or its elements if it is an aggregate. `None` if unknown.
    fn forms(&self, head: &Head<'db>) -> Option<Vec<Ty<'db>>> {
        let mim = self.mim;
        let forms = head.stations.iter().flat_map(|it| mim.forms(it.ty(mim.db).innermost()));
        let forms: Vec<_> = forms.flat_map(|ty| mim.forms(ty.innermost())).collect();
        let is_unknown = |ty: &Ty<'db>| matches!(ty, Ty::Unknown | Ty::Generic(_));
        (!head.stations.is_empty() && !forms.iter().any(is_unknown)).then_some(forms)
    }

    /// The declaration that lists this item of one of the enumerations among `forms`.
    fn lister(&self, forms: &[Ty<'db>], name: Name) -> Option<Item<'db>> {
        let mim = self.mim;
        let enumerations = forms.iter().filter_map(|ty| ty.enumeration(mim.db));
        let mut items = enumerations.flat_map(|it| it.enumeration_items(mim.db, mim.schema));
        items.find(|(ident, _)| ident.name == name).map(|(_, owner)| owner)
    }

    /// Whether a name is `TRUE`, an enumeration item or a constant, rather than a type.
    pub(super) fn is_bare_value(&self, term: &Term<'db>, heads: &[Head<'db>]) -> bool {
        let (db, name) = (self.mim.db, term.name.name);
        let Some(head) = heads.iter().find(|head| term.is_plain() && is_comparison(head)) else {
            return false;
        };
        let forms = self.forms(head);
        if forms.as_ref().is_some_and(|forms| self.lister(forms, name).is_some()) {
            return true;
        }
        let is_enumeration = |station: &Station<'db>| station.ty(db).enumeration(db).is_some();
        let is_an_item = || !enumerations_with(db, name).is_empty();
        term.found.item().is_none()
            && (logical(name).is_some()
                || self.constant(name).is_some()
                || head.stations.iter().any(is_enumeration)
                || forms.is_none() && is_an_item())
    }

    fn constant(&self, name: Name) -> Option<Item<'db>> {
        let item = self.mim.schema.lookup(self.mim.db, name).item();
        item.filter(|it| it.kind(self.mim.db) == ItemKind::Constant)
    }

    pub(super) fn bare_value(
        &mut self,
        step: StepId,
        name: Ident,
        heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        match self.constant(name.name) {
            Some(item) => self.compare(step, heads, |_, _, _| Some(Operand::Constant(item))),
            None => self.compare(step, heads, |it, head, forms| it.word(step, head, forms, name)),
        }
    }

    /// `enumeration.item`
    pub(super) fn qualified_item(
        &mut self,
        ty: Station<'db>,
        name: Ident,
        heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        if !heads.iter().any(is_comparison) {
            return self.advance(&[ty], heads);
        }
        self.compare(ty.step, heads, |it, head, forms| {
            if !forms.iter().any(|form| it.mim.holds(form, ty.item)) {
                return it.misfit(ty.step, head);
            }
            Some(Operand::Item(it.lister(&[Ty::Defined(ty.item)], name.name)?, name.name))
        })
    }

    /// `e.a -> BOOLEAN` says what the value is, and stays at it.
    pub(super) fn simple(
        &mut self,
        step: StepId,
        simple: Simple,
        heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        use OperatorKind::{Equals, RefersTo};
        let fits = |head: &&Head<'db>| {
            let is_taken = |forms: Vec<Ty<'db>>| takes(&forms, |it| it.overlaps(simple));
            matches!(head.kind(), None | Some(RefersTo | Equals))
                && self.forms(head).is_none_or(is_taken)
        };
        if let Some(head) = heads.iter().find(|it| !fits(it)) {
            self.misfit(step, head);
            return self.lost();
        }
        heads.into_iter().map(|head| Head::at(head.stations)).collect()
    }

    pub(super) fn literal(
        &mut self,
        step: StepId,
        literal: &Literal,
        heads: Vec<Head<'db>>,
    ) -> Vec<Head<'db>> {
        if !heads.iter().any(is_comparison) {
            self.reject(step, MappingFault::StrayValue);
            return self.lost();
        }
        self.compare(step, heads, |it, head, forms| match *literal {
            Literal::Text(ref text) => it.string(step, head, forms, text),
            Literal::Item(name) => it.word(step, head, forms, name),
            Literal::Number(number) => {
                let is_whole = number.fract() == 0.0;
                match takes(forms, |it| it.is_number() && (is_whole || it != Simple::Integer)) {
                    true => Some(Operand::Number(number)),
                    false => it.misfit(step, head),
                }
            }
        })
    }

    /// Reads a value against each left side. The path stays at the owner of the attribute.
    fn compare(
        &mut self,
        step: StepId,
        heads: Vec<Head<'db>>,
        mut read: impl FnMut(&mut Self, &Head<'db>, &[Ty<'db>]) -> Option<Operand<'db>>,
    ) -> Vec<Head<'db>> {
        self.trail.ends_on_condition = true;
        let before = self.terms.faults.len();
        for head in heads.iter().filter(|head| is_comparison(head)) {
            if let Some(forms) = self.forms(head).filter(|_| self.terms.faults.len() == before) {
                self.trail.reading(step).value = read(self, head, &forms);
            }
            let sides = head.stations.iter().filter_map(|it| Some((it.step, head.operator?.step)));
            let compared = &mut self.trail.reading(step).compared;
            compared.extend(sides);
            compared.dedup();
        }
        heads
            .iter()
            .map(|head| Head::at(head.stations.iter().map(Station::owner).collect()))
            .collect()
    }

    fn string(
        &mut self,
        step: StepId,
        head: &Head<'db>,
        forms: &[Ty<'db>],
        text: &str,
    ) -> Option<Operand<'db>> {
        if takes(forms, |it| matches!(it, Simple::String | Simple::Binary)) {
            return Some(Operand::Text(text.to_owned()));
        }
        let word = Ident::new(&text.trim().trim_matches('.').replace(' ', "_"));
        let number = text.trim().parse::<f64>().ok().filter(|it| it.is_finite());
        if self.lister(forms, word.name).is_some() || takes_logical(forms, word.name) {
            self.fault(step, MappingFault::Quoted(Literal::Item(word)));
            self.word(step, head, forms, word)
        } else if let Some(number) = number.filter(|_| takes(forms, Simple::is_number)) {
            self.fault(step, MappingFault::Quoted(Literal::Number(number)));
            Some(Operand::Number(number))
        } else {
            self.misfit(step, head)
        }
    }

    fn word(
        &mut self,
        step: StepId,
        head: &Head<'db>,
        forms: &[Ty<'db>],
        word: Ident,
    ) -> Option<Operand<'db>> {
        if takes_logical(forms, word.name) && self.lister(forms, word.name).is_none() {
            logical(word.name).map(Operand::Logical)
        } else if forms.iter().any(|ty| ty.enumeration(self.mim.db).is_some()) {
            let owner = self.terms.enumeration_item(forms, word, step, StepPart::Name)?;
            Some(Operand::Item(owner, word.name))
        } else {
            self.misfit(step, head)
        }
    }

    fn misfit(&mut self, step: StepId, head: &Head<'db>) -> Option<Operand<'db>> {
        let left = Box::new(head.stations.first()?.clone());
        let is_item = matches!(self.notation[step], crate::mapping::Step::Literal(_));
        let part = if is_item { StepPart::Name } else { StepPart::Whole };
        self.terms.faults.push((step, part, MappingFault::Misfit(left)));
        None
    }
}
