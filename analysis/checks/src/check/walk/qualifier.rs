//! `.attribute`, `\entity` and `[index]`.

use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode, Expr};
use smallvec::SmallVec;

use super::Walker;
use super::narrowing::Subject;
use super::scope::Wanted;
use crate::diagnostics::{Finding, codes};
use crate::types::{Fit, fit, integer_value, offered, owners_of};
use crate::{
    AggregateKind, AttributeKind, Bound, Item, Member, Name, Role, Simple, Symbol, Ty, closest,
};

type Members<'db> = SmallVec<[Member<'db>; 1]>;

impl<'db> Walker<'db> {
    /// The attribute of `entity` itself or of a supertype. Several are reported as ambiguous.
    pub(super) fn member(&mut self, entity: Item<'db>, token: Token<'_>) -> Option<Members<'db>> {
        let db = self.db;
        let mut members = Members::new();
        for member in entity.members_named(db, Name::of(token)) {
            // One that is declared again in a subtype is reported there.
            let hides = |it: &Member<'db>| {
                it.original == member.original
                    || it.declared.entity.is_a(db, member.declared.entity)
            };
            if !members.iter().any(hides) {
                members.push(member);
            }
        }
        if let [second, first, ..] = members[..] {
            let [first, second] = [first, second].map(|it| it.declared.entity.ident(db));
            let text = token.text();
            let message = format!(
                "`{}` inherits `{text}` from both `{first}` and `{second}`: choose one, as in \
                 `\\{first}.{text}`",
                entity.ident(db)
            );
            let finding = Finding::new(codes::AMBIGUOUS_NAME, token.range(), message);
            let related = |finding: Finding<'db>, it: &Member<'db>| {
                finding.related(Symbol::Attribute(it.declared), "declared here")
            };
            self.report(members.iter().rev().fold(finding, related));
        }
        (!members.is_empty()).then_some(members)
    }

    pub(super) fn use_members(
        &mut self,
        token: Token<'_>,
        members: &[Member<'db>],
        role: Role,
    ) -> Ty<'db> {
        let db = self.db;
        for (index, member) in members.iter().enumerate() {
            if !members[..index].iter().any(|earlier| earlier.declared == member.declared) {
                self.record(token.range(), Symbol::Attribute(member.declared), role);
            }
        }
        let is_computed = |member: &Member<'db>| {
            member.original.signature(db).is_some_and(|it| it.kind != AttributeKind::Explicit)
        };
        if role == Role::Write && members.iter().all(is_computed) {
            let message = format!("`{}` is derived or inverse, so it cannot be set", token.text());
            self.fault(codes::NOT_ASSIGNABLE, token.range(), message);
        }
        match members {
            [member] => member.ty(db).clone(),
            _ => Ty::any_of(members.iter().map(|member| member.ty(db).clone())),
        }
    }

    pub(super) fn attribute_access(
        &mut self,
        access: ast::AttributeExpr<'db>,
        role: Role,
    ) -> Ty<'db> {
        let (operand, token) = (access.operand(), access.name());
        if let Some(operand @ Expr::Name(name)) = operand
            && let Some(ty) = name.name().and_then(|name| self.qualified_item(name, token))
        {
            return self.typed(operand, ty);
        }
        let holder = self.maybe(operand);
        let Some(token) = token else { return Ty::Unknown };
        self.output.verdict.accesses += 1;
        let Some(members) = self.find_attribute(&holder, operand, token) else {
            self.absent_attribute(&holder, token);
            return Ty::Unknown;
        };
        self.output.verdict.resolved_accesses += 1;
        if let (Some(Expr::Group(group)), Ty::Entity(part)) = (operand, &holder) {
            self.check_within_group(group, *part, token, &members);
        }
        self.use_members(token, &members, role)
    }

    /// A group is one entity's part of a value, so its subtypes' attributes are not in it (12.7.4).
    fn check_within_group(
        &mut self,
        group: ast::GroupExpr<'db>,
        part: Item<'db>,
        token: Token<'_>,
        members: &[Member<'db>],
    ) -> Option<()> {
        let (db, written, found) = (self.db, group.entity()?, members.first()?.declared);
        if part.member(db, Name::of(token)).is_some() || !part.has_complete_lineage(db) {
            return None;
        }
        let (text, owner) = (token.text(), found.entity.ident(db));
        let message = format!("`{text}` is an attribute of `{owner}`, not of `{}`", written.text());
        let mut finding = Finding::new(codes::OUTSIDE_GROUP, token.range(), message)
            .related(Symbol::Attribute(found), "declared here");
        if members.len() == 1 && self.schema.name_of(db, found.entity) == Some(owner.name) {
            finding = finding.fix(
                crate::Safety::Guess,
                format!("Change to `\\{owner}`"),
                written.range(),
                owner.as_str(),
            );
        }
        self.report(finding);
        Some(())
    }

    fn find_attribute(
        &mut self,
        holder: &Ty<'db>,
        operand: Option<Expr<'db>>,
        token: Token<'_>,
    ) -> Option<Members<'db>> {
        let (db, name) = (self.db, Name::of(token));
        if let Ty::Entity(entity) = *holder
            && let Some(members) = self.member(entity, token)
        {
            return Some(members);
        }
        let offers = |holders: &mut dyn Iterator<Item = Item<'db>>, allows_complex: bool| {
            let mut members = Members::new();
            for offers in holders.map(|holder| offered(db, self.schema, holder, name)) {
                for member in offers.members.iter().filter(|_| allows_complex || !offers.is_complex)
                {
                    members.extend((!members.contains(member)).then_some(*member));
                }
            }
            (!members.is_empty()).then_some(members)
        };
        let declared = || holder.alternatives().iter().filter_map(Ty::item);
        let subject = operand.and_then(Subject::of);
        let mut guards = subject.into_iter().flat_map(|it| self.narrowing.assumed(it));
        let tested = subject.map_or(&[][..], |it| self.narrowing.tested(it));
        guards
            .find_map(|types| offers(&mut types.iter().copied(), false))
            .or_else(|| offers(&mut declared(), false))
            .or_else(|| offers(&mut tested.iter().copied(), false))
            .or_else(|| offers(&mut declared(), true))
    }

    fn absent_attribute(&mut self, holder: &Ty<'db>, token: Token<'_>) {
        let (db, text, name) = (self.db, token.text(), Name::of(token));
        let possible = self.possible(holder);
        if possible.anything || possible.any_entity {
            // A name that only one entity in sight has is still worth a link.
            let is_seen =
                |it: &&Item<'db>| it.is_entity(db) && self.schema.name_of(db, **it).is_some();
            let mut owners = owners_of(db, name).iter().filter(is_seen);
            if self.purpose == super::Purpose::Occurrences
                && let (Some(owner), None) = (owners.next(), owners.next())
                && let Some(member) = owner.member(db, name)
            {
                self.record(token.range(), Symbol::Attribute(member.declared), Role::Read);
            }
            return;
        }
        let mut holders = holder.alternatives().iter().filter_map(Ty::item);
        if !self.keeps_findings
            || holders.any(|it| !offered(db, self.schema, it, name).is_complete)
            // A subtype in a schema that is missing could have it.
            || possible.may_be_entity() && self.schema.has_gaps(db)
        {
            return;
        }
        let shown = self.show(holder);
        let message = match holder.resolved(db) {
            Ty::Aggregate(_) => {
                format!("{shown} is an aggregate: only its elements can have `{text}`")
            }
            Ty::Entity(_) => format!("{shown} has no attribute `{text}`, nor has any subtype"),
            _ if !possible.may_be_entity() && !possible.is_extensible => {
                format!("{shown} is no entity, so it has no attribute `{text}`")
            }
            _ => format!("no member of {shown} has an attribute `{text}`"),
        };
        let names = holder.attributes(db, self.schema).into_iter().map(|it| it.ident(db));
        let code = match possible.is_extensible {
            true => codes::NOT_IN_SELECT,
            false => codes::UNKNOWN_ATTRIBUTE,
        };
        let mut finding = Finding::new(code, token.range(), message).suggest(closest(text, names));
        if let Some(item) = holder.item() {
            finding = finding.related(Symbol::Item(item), "declared here");
        }
        self.report(finding);
    }

    pub(super) fn group(&mut self, group: ast::GroupExpr<'db>) -> Ty<'db> {
        let holder = self.maybe(group.operand());
        let Some(token) = group.entity() else { return Ty::Unknown };
        let Some(entity) = self.item(token, Wanted::Entity) else { return Ty::Unknown };
        let part = Ty::Entity(entity);
        if matches!(holder, Ty::Entity(it) if it.is_a(self.db, entity)) {
            return part;
        }
        let (code, reason) = match fit(self.db, self.schema, &holder, &part) {
            Fit::Yes => return part,
            _ if self.could_fit_by_extension(&holder, &part) => return part,
            Fit::Exclusive => (codes::EXCLUSIVE_TYPES, "a ONEOF keeps them apart"),
            _ if self.possible(&holder).may_be_entity() => {
                (codes::INVALID_QUALIFIER, "no SUBTYPE OF connects them")
            }
            _ => (codes::INVALID_QUALIFIER, "only an entity value has groups"),
        };
        let message = format!("{} can never be a `{}`: {reason}", self.show(&holder), token.text());
        self.fault(code, token.range(), message);
        part
    }

    pub(super) fn index(&mut self, index: ast::IndexExpr<'db>, role: Role) -> Ty<'db> {
        let holder = index.operand().map_or(Ty::Unknown, |it| self.infer_as(it, role));
        let last = index.last_index();
        self.expect_integer(index.index(), "an index");
        self.expect_integer(last, "an index");
        let possible = self.possible(&holder);
        if possible.anything {
            return Ty::Unknown;
        }
        let text = [Simple::String, Simple::Binary].into_iter();
        let text = text.filter(|&simple| possible.may_be(|it| it == simple)).map(Ty::Simple);
        let is_single = last.is_none_or(|last| {
            index.index().is_some_and(|first| first.node().subtree() == last.node().subtree())
        });
        let element = possible.element().filter(|_| is_single);
        let mut results = text.chain(element).peekable();
        if results.peek().is_none() {
            let allowed = match last {
                Some(_) => "only a string or a binary takes a range of indexes",
                None => "only an aggregate, a string or a binary takes an index",
            };
            let message = format!("{allowed}, but this is {}", self.show(&holder));
            self.fault(codes::INVALID_QUALIFIER, index.range(), message);
            return Ty::Unknown;
        }
        self.check_index_value(&holder, index.index());
        Ty::any_of(results)
    }

    fn check_index_value(&mut self, holder: &Ty<'db>, index: Option<Expr<'db>>) -> Option<()> {
        let Ty::Aggregate(aggregate) = holder.resolved(self.db) else { return None };
        let index @ Expr::Literal(_) = index? else { return None };
        let value = integer_value(self.db, self.scope, index)?;
        let (lower, upper) = aggregate.bounds.unwrap_or((Bound::Computed, Bound::Computed));
        let first = match aggregate.kind {
            AggregateKind::Array | AggregateKind::Any(_) => lower,
            _ => Bound::Value(1),
        };
        if matches!(first, Bound::Value(it) if value < it.into())
            || matches!(upper, Bound::Value(it) if value > it.into())
        {
            let message = format!("{} has no element {value}", self.show(holder));
            self.fault(codes::OUT_OF_RANGE, index.range(), message);
        }
        Some(())
    }
}
