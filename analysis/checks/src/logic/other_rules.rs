//! The rules of other declarations, and earlier ones, as premises.

use express_hir::Item;
use express_hir::body::body_of;
use express_hir::infer::inference_of;
use express_hir::types::{Topic, rule_topics};

use super::grounds::Ground;
use super::premises::MAX_EXPRESSIONS;
use super::quantities::{Makeup, Quantity};
use super::triage::can_avoid;
use super::{Frame, Reasoner};

/// How many other rules one condition is held against.
const MAX_RULES: usize = 24;
/// How many names and SELFs, in the rules of one declaration, are searched for those.
const MAX_TOPICS: usize = 2000;

impl<'db> Reasoner<'_, 'db> {
    /// What a rule that speaks of this quantity must mention.
    pub(super) fn topic(&self, quantity: Quantity) -> Option<Topic> {
        match self.quantities[quantity].makeup {
            _ if quantity == Quantity::OWN => Some(Topic::Own),
            Makeup::Attribute(_, attribute) | Makeup::Users(_, _, attribute) => {
                Some(Topic::Name(attribute.name))
            }
            Makeup::Named(_, name) => Some(Topic::Name(name)),
            Makeup::Item(function) => Some(Topic::Name(function.name(self.db))),
            Makeup::Element(inner, _)
            | Makeup::Applied(inner, _)
            | Makeup::Operation(inner, ..) => self.topic(inner),
            _ => None,
        }
    }

    pub(super) fn holder(&self, quantity: Quantity) -> Option<Quantity> {
        match self.quantities[quantity].makeup {
            Makeup::Attribute(holder, _)
            | Makeup::Named(holder, _)
            | Makeup::Element(holder, _)
            | Makeup::Users(holder, ..)
            | Makeup::Operation(holder, ..)
            | Makeup::Applied(_, holder) => Some(holder),
            _ => None,
        }
    }

    /// Assumes that `own` breaks none of the rules of `item` that mention `topic`.
    pub(super) fn import_rules(&mut self, own: Quantity, item: Item<'db>, topic: Topic) {
        let db = self.db;
        let is_home = item == self.standpoint.declaration;
        let first_rule =
            || self.home.body.declaration(item).and_then(|it| it.rules.first().copied());
        // The rules of a select are a long list of what it leaves out.
        if is_home
            && (own != Quantity::OWN
                || first_rule() == self.standpoint.rule
                || self.own_type.select(db).is_some())
        {
            return;
        }
        for &(_, position) in
            rule_topics(db, item).iter().take(MAX_TOPICS).filter(|it| it.0 == topic)
        {
            if self.imported.len() >= MAX_RULES {
                return;
            }
            let mut frame = Frame { own, depth: 1, ..self.home };
            if item.top(db) != self.top {
                (frame.body, frame.inference) = (body_of(db, item), inference_of(db, item));
            }
            let rule = frame.body.declaration(item).and_then(|it| it.rules.get(position as usize));
            let Some(&rule) = rule.filter(|&&it| !is_home || Some(it) < self.standpoint.rule)
            else {
                return;
            };
            let condition = frame.body[rule].condition;
            if !can_avoid(frame.body, condition, false)
                && !self.imported.contains(&(own, item, rule))
                && frame.body.within(condition).nth(MAX_EXPRESSIONS).is_none()
            {
                self.imported.push((own, item, rule));
                let broken = self.outcomes(frame, condition).no;
                let exists = self.exists(own);
                let broken = self.circuit.and(exists, broken);
                self.assume(Some(Ground::Rule(item, rule)), !broken);
            }
        }
    }
}
