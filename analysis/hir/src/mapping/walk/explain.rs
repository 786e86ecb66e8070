//! Says why a step does not hold, and what the schema offers in its place.

use express_syntax::TextRange;
use express_syntax::path::OperatorKind::{self, *};

use super::{Move, Walk};
use crate::diagnostics::Finding;
use crate::diagnostics::codes::mapping as codes;
use crate::mapping::place::{Place, Verdict};
use crate::mapping::report::{listed, listed_items};
use crate::types::MAX_CHAIN;
use crate::{Code, Item, Member, Ty};

impl<'db> Walk<'_, 'db> {
    pub(super) fn explain(&mut self, step: Move<'_, 'db>) {
        let finding = match (step.verdict, step.operator.map(|it| it.kind)) {
            (Verdict::Holds, _) => return,
            // An operator before a group is tried with each branch.
            (Verdict::Needs(_) | Verdict::Reversed(_), _)
                if step.operator.is_some_and(|it| !self.corrected.insert(it.range)) =>
            {
                return;
            }
            (Verdict::Needs(meant @ (SubtypeOf | SupertypeOf)), None) => {
                let earlier = self.terms.mim.earlier(step.from, step.to.item, meant);
                let from = &Place::new(earlier.unwrap_or(step.from.item), step.from.range);
                self.other_operator(codes::LOOSE_STEP, Move { from, ..step }, meant)
            }
            (Verdict::Needs(meant), _) => self.other_operator(codes::LOOSE_STEP, step, meant),
            (Verdict::Reversed(meant), _) => {
                self.other_operator(codes::REVERSED_OPERATOR, step, meant)
            }
            (Verdict::Fails, None) => self.gap(step),
            (Verdict::Fails, Some(RefersTo)) => self.reference(step, step.from, step.to),
            (Verdict::Fails, Some(ReferredBy)) => self.reference(step, step.to, step.from),
            (Verdict::Fails, Some(SubtypeOf)) => self.inheritance(step, step.from, step.to),
            (Verdict::Fails, Some(SupertypeOf)) => self.inheritance(step, step.to, step.from),
            (Verdict::Fails, Some(ExtendedBy)) => self.extension(step, step.to, step.from),
            (Verdict::Fails, Some(Extends)) => self.extension(step, step.from, step.to),
            (Verdict::Fails, Some(_)) if step.from.value.is_some() => {
                self.reference(step, step.from, step.to)
            }
            (Verdict::Fails, Some(_)) => self.choice(step),
        };
        if step.verdict == Verdict::Fails {
            self.terms.report.withdraw_import(self.terms.text.in_file(step.to.range), step.to.item);
        }
        self.terms.report.add(finding);
    }

    pub(super) fn explain_dead_end(&mut self, Move { from, to, .. }: Move<'_, 'db>) {
        let (end, next) = (self.name(from.item), self.name(to.item));
        let message =
            format!("this alternative ends at `{end}`, but the path goes on from `{next}`");
        let finding = self.terms.finding(codes::LOOSE_STEP, from.range, message);
        self.terms.report.add(finding);
    }

    pub(super) fn missing_index(&mut self, step: Move<'_, 'db>) {
        let db = self.terms.mim.db;
        let (holder, held) = match step.operator.map(|it| it.kind) {
            Some(RefersTo) => (step.from, step.to),
            Some(ReferredBy) => (step.to, step.from),
            _ => return,
        };
        let named = Ty::named(db, holder.item);
        let mut ty = holder.value.as_ref().map_or(&named, |value| &value.ty);
        let mut indexes = 0;
        while let Ty::Aggregate(aggregate) = ty.resolved(db)
            && ty.item().is_none_or(|it| !self.terms.mim.are_related(it, held.item))
            && indexes < MAX_CHAIN
        {
            (ty, indexes) = (&aggregate.element, indexes + 1);
        }
        if indexes > 0 {
            let new = "[i]".repeat(indexes);
            let message = format!("{}, so it is followed with `{new}`", self.described(holder));
            let finding = self.terms.finding(codes::MISSING_INDEX, holder.range, message);
            let end = TextRange::empty(holder.range.end());
            let finding = self.terms.with_fix(finding, format!("Add `{new}`"), end, &new);
            self.terms.report.add(self.with_place(finding, holder));
        }
    }

    fn name(&self, item: Item<'db>) -> &'static str {
        item.ident(self.terms.mim.db).as_str()
    }

    fn written(&self, place: &Place<'db>) -> String {
        match place.member() {
            Some(member) => format!("{}.{}", self.name(place.item), member.name()),
            None => self.name(place.item).to_owned(),
        }
    }

    /// "`e.a` is `SET OF t`", or "`e` is an entity".
    pub(super) fn described(&self, place: &Place<'db>) -> String {
        let db = self.terms.mim.db;
        let named = Ty::named(db, place.item);
        let what = match (place.member(), named.resolved(db)) {
            (Some(member), _) => format!("has the type `{}`", member.ty(db).display(db)),
            (None, Ty::Entity(_)) => "is an entity".to_owned(),
            (None, ty) if ty.select(db).is_some() => "is a select".to_owned(),
            (None, Ty::Defined(_)) => "is an enumeration".to_owned(),
            (None, ty) => format!("is defined as `{}`", ty.display(db)),
        };
        format!("`{}` {what}", self.written(place))
    }

    pub(super) fn with_place(&self, finding: Finding<'db>, place: &Place<'db>) -> Finding<'db> {
        match place.member() {
            None => finding.with_declaration(self.terms.mim.db, place.item),
            member => self.terms.with_attribute(finding, member),
        }
    }

    fn at_target(&self, code: Code, step: Move<'_, 'db>, message: String) -> Finding<'db> {
        self.terms.finding(code, step.to.range, message)
    }

    fn other_operator(&self, code: Code, step: Move<'_, 'db>, meant: OperatorKind) -> Finding<'db> {
        let (left, right, symbol) =
            (self.written(step.from), self.written(step.to), meant.symbol());
        let (from, to) = (self.name(step.from.item), self.name(step.to.item));
        let (fact, declared) = match meant {
            RefersTo => (format!("`{left}` refers to `{to}`"), step.from),
            ReferredBy => (format!("`{right}` refers to `{from}`"), step.to),
            SubtypeOf => (format!("`{from}` is a subtype of `{to}`"), step.from),
            SupertypeOf => (format!("`{from}` is a supertype of `{to}`"), step.to),
            ExtendedBy => (format!("`{to}` is BASED_ON `{from}`"), step.to),
            Extends => (format!("`{from}` is BASED_ON `{to}`"), step.from),
            _ if self.terms.mim.has_member(step.from.item, step.to.item) => {
                (format!("`{to}` is a member of `{from}`"), step.from)
            }
            _ => (format!("`{from}` is a member of `{to}`"), step.to),
        };
        let (finding, range, new) = match step.operator {
            Some(operator) => {
                let message = format!("{fact}, which is written `{symbol}`");
                (self.terms.finding(code, operator.range, message), operator.range, symbol.into())
            }
            None => {
                let message = format!("{fact}, but the step `{left} {symbol} {to}` is left out");
                let start = TextRange::empty(step.to.range.start());
                let left = if meant == RefersTo { String::new() } else { left + " " };
                let new = format!("{left}{symbol} ");
                (self.at_target(code, step, message), start, new)
            }
        };
        let finding = self.terms.with_fix(finding, format!("Write `{}`", new.trim()), range, &new);
        self.with_place(finding, declared)
    }

    /// The attributes of `owner` that can hold an `item`.
    fn links(&self, owner: Item<'db>, item: Item<'db>) -> Vec<Member<'db>> {
        let mim = self.terms.mim;
        let members = owner.members(mim.db).iter().copied();
        members.filter(|member| mim.holds(member.ty(mim.db), item)).collect()
    }

    fn gap(&self, step: Move<'_, 'db>) -> Finding<'db> {
        let (from, to) = (self.name(step.from.item), self.name(step.to.item));
        let mut message =
            format!("the path is at `{from}`, and no step leads from there to `{to}`");
        if let Some(member) = self.links(step.from.item, step.to.item).first() {
            message += &format!("; `{from}.{} -> {to}` would", member.name());
        } else if let Some(member) = self.links(step.to.item, step.from.item).first() {
            message += &format!("; `{from} <- {to}.{}` would", member.name());
        }
        self.at_target(codes::BROKEN_PATH, step, message)
            .with_declaration(self.terms.mim.db, step.from.item)
    }

    fn reference(
        &self,
        step: Move<'_, 'db>,
        holder: &Place<'db>,
        held: &Place<'db>,
    ) -> Finding<'db> {
        let (mim, owner, target) = (self.terms.mim, self.name(holder.item), self.name(held.item));
        let links = self.links(holder.item, held.item);
        let offered = listed(links.iter().map(|it| format!("{owner}.{}", it.name())), "or");
        if holder.value.is_none() {
            let symbol = step.operator.map_or("", |it| it.kind.symbol());
            let mut message = format!("`{symbol}` follows an attribute, and `{owner}` names none");
            if !links.is_empty() {
                message += &format!("; {offered} can hold `{target}`");
            }
            let mut finding = self.terms.finding(codes::WRONG_TARGET, holder.range, message);
            if let [only] = links[..] {
                let (end, new) =
                    (TextRange::empty(holder.range.end()), format!(".{}", only.name()));
                finding = self.terms.with_fix(finding, format!("Add `{new}`"), end, &new);
            }
            return self.with_place(finding, holder);
        }
        let mut message = format!("{} and cannot hold `{target}`", self.described(holder));
        if !links.is_empty() {
            message += &format!("; {offered} can");
        } else if let Some(select) = holder.value_item().and_then(|it| mim.select(it)) {
            message += &format!("; {}", self.members(select));
        }
        self.with_place(self.at_target(codes::WRONG_TARGET, step, message), holder)
    }

    fn members(&self, select: Item<'db>) -> String {
        let mim = self.terms.mim;
        match &mim.listed_members(select)[..] {
            [] => format!("the select has no members in `{}`", mim.schema.ident(mim.db)),
            members => format!("the select has {}", listed_items(mim.db, members, "and")),
        }
    }

    fn inheritance(&self, step: Move<'_, 'db>, sub: &Place<'db>, sup: &Place<'db>) -> Finding<'db> {
        let db = self.terms.mim.db;
        let (name, other) = (self.name(sub.item), self.name(sup.item));
        let above: Vec<_> = sub.item.lineage(db).iter().rev().skip(1).copied().collect();
        let reason = match above.len() {
            _ if !sub.item.is_entity(db) => self.described(&sub.owner()),
            0 => "it has no supertype".to_owned(),
            1 => format!("its supertype is {}", listed_items(db, &above, "and")),
            _ => format!("its supertypes are {}", listed_items(db, &above, "and")),
        };
        let message = format!("`{name}` is not a subtype of `{other}`; {reason}");
        self.at_target(codes::WRONG_RELATIVE, step, message).with_declaration(db, sub.item)
    }

    fn extension(&self, step: Move<'_, 'db>, new: &Place<'db>, base: &Place<'db>) -> Finding<'db> {
        let db = self.terms.mim.db;
        let (name, other) = (self.name(new.item), self.name(base.item));
        let message = match &new.item.and_bases(db)[1..] {
            [] => format!("`{name}` is not BASED_ON `{other}`, or on any other type"),
            bases => {
                format!(
                    "`{name}` is not BASED_ON `{other}` but on {}",
                    listed_items(db, bases, "and")
                )
            }
        };
        self.at_target(codes::WRONG_RELATIVE, step, message).with_declaration(db, new.item)
    }

    fn choice(&self, step: Move<'_, 'db>) -> Finding<'db> {
        let mim = self.terms.mim;
        let (left, right) = (step.from.item, step.to.item);
        if mim.has_member(left, right)
            && let Some(&was) = step.from.known.last()
        {
            return self.gap(Move { from: &Place::new(was, step.from.range), ..step });
        }
        let (outer, member) = if left.is_entity(mim.db) { (right, left) } else { (left, right) };
        let Some(select) = mim.select(outer) else {
            let (left, right) = (self.described(step.from), self.name(right));
            let message = format!("{left}, not a select that could have `{right}` as a member");
            return self.with_place(self.at_target(codes::NOT_A_MEMBER, step, message), step.from);
        };
        let (name, members) = (self.name(member), self.members(select));
        let message = format!("`{name}` is not a member of `{}`; {members}", self.name(outer));
        self.at_target(codes::NOT_A_MEMBER, step, message).with_declaration(mim.db, outer)
    }
}
