//! The places where strings name types and attributes: TYPEOF, USEDIN and ROLESOF.

use express_syntax::TextRange;
use express_syntax::express::Kind;
use express_syntax::express::ast::{AstNode, Expr};

use super::expression::literal_token;
use super::narrowing::Subject;
use super::{Purpose, Walker};
use crate::check::string_names::{Meaning, Reading, Usage, read};
use crate::diagnostics::{Finding, codes};
use crate::types::{Fit, fit, string_pieces};
use crate::{AggregateKind, AttributeKind, BuiltIn, Item, Member, Name, Ty};

/// A set of names that strings are tested against.
#[derive(Clone, Copy)]
enum NameSet<'db> {
    /// `TYPEOF(x)`, with the `x`.
    Types(Expr<'db>),
    /// A variable that was given `TYPEOF(x)`.
    StoredTypes(Subject),
    Roles,
}

/// The `x` of `TYPEOF(x)`.
pub(super) fn typeof_argument(expr: Expr<'_>) -> Option<Expr<'_>> {
    let Expr::Call(call) = expr.without_parentheses() else { return None };
    let is_typeof = call.callee()?.text().eq_ignore_ascii_case(BuiltIn::Typeof.name());
    call.arguments().next().filter(|_| is_typeof)
}

impl<'db> Walker<'db> {
    /// Walks a string outside TYPEOF and USEDIN. It may be on its way there, through a variable or
    /// an argument, so names that resolve are references. Those that do not are no fault.
    pub(super) fn free_string(&mut self, expr: Expr<'db>) -> Option<Ty<'db>> {
        if self.is_in_string || self.purpose != Purpose::Occurrences && !self.keeps_uses {
            return None;
        }
        let last = match expr {
            Expr::Literal(_) => expr,
            Expr::Binary(binary) => binary.parts().2?,
            _ => return None,
        };
        literal_token(last).filter(|token| token.kind() == Kind::StringLiteral)?;
        let pieces = string_pieces(self.db, self.scope, expr)?;
        self.take(read(self.db, self.scope, &pieces, expr.range(), Usage::Free));
        Some(self.inside_string(expr))
    }

    fn inside_string(&mut self, expr: Expr<'db>) -> Ty<'db> {
        let outer = std::mem::replace(&mut self.is_in_string, true);
        let ty = self.infer(expr);
        self.is_in_string = outer;
        ty
    }

    fn take(&mut self, reading: Reading<'db>) -> Meaning<'db> {
        for it in reading.occurrences {
            self.record(it.range, it.symbol, it.role);
        }
        reading.finding.into_iter().for_each(|finding| self.report(finding));
        reading.meaning
    }

    /// Walks `expr`, and reads it as a name if it is a constant string.
    fn name_string(&mut self, expr: Expr<'db>, usage: Usage) -> (Ty<'db>, Meaning<'db>) {
        let Some(pieces) = string_pieces(self.db, self.scope, expr) else {
            return (self.infer(expr), Meaning::Unknown);
        };
        let meaning = self.take(read(self.db, self.scope, &pieces, expr.range(), usage));
        (self.inside_string(expr), meaning)
    }

    fn name_set(&self, expr: Expr<'db>) -> Option<NameSet<'db>> {
        match expr.without_parentheses() {
            Expr::Name(name) => {
                let variable = &self.variables[self.variable(Name::of(name.name()?))?];
                variable.holds_types_of.map(NameSet::StoredTypes)
            }
            Expr::Call(call)
                if call.callee()?.text().eq_ignore_ascii_case(BuiltIn::Rolesof.name()) =>
            {
                Some(NameSet::Roles)
            }
            other => typeof_argument(other).map(NameSet::Types),
        }
    }

    /// `'name' IN TYPEOF(x)`, or an operator between `['name', …]` and `TYPEOF(x)`.
    pub(super) fn name_test(
        &mut self,
        range: TextRange,
        left: Option<Expr<'db>>,
        operator: Kind,
        right: Option<Expr<'db>>,
    ) -> Option<Ty<'db>> {
        let (left, right) = (left?, right?);
        let (names, set_expr) =
            match (operator, left.without_parentheses(), right.without_parentheses()) {
                (Kind::InKw, ..) => (vec![left], right),
                (_, Expr::Aggregate(list), _) => {
                    (list.elements().filter_map(|it| it.value()).collect(), right)
                }
                (_, _, Expr::Aggregate(list)) => {
                    (list.elements().filter_map(|it| it.value()).collect(), left)
                }
                _ => return None,
            };
        let result = match operator {
            Kind::Star | Kind::Minus | Kind::Plus => Ty::aggregate(AggregateKind::Set, Ty::STRING),
            Kind::InKw | Kind::Eq | Kind::NotEq | Kind::LessEq | Kind::GreaterEq => Ty::LOGICAL,
            _ => return None,
        };
        let set = self.name_set(set_expr)?;
        let tested = self.walk_name_set(set_expr, set);
        let usage = if matches!(set, NameSet::Roles) { Usage::RolesOf } else { Usage::TypeOf };
        let mut items: Vec<Item<'db>> = Vec::new();
        let mut impossible = Vec::new();
        for &name in &names {
            let (ty, meaning) = self.name_string(name, usage);
            self.comparable(name.range(), &ty, &Ty::STRING);
            if let Meaning::Type(named) = meaning {
                items.extend(named.item());
                impossible.extend(self.impossible_test(name, &named, &tested));
            }
        }
        // A list often names more types than can occur, to be safe.
        if impossible.len() == names.len() {
            impossible.into_iter().take(1).for_each(|finding| self.report(finding));
        }
        let subject = match set {
            NameSet::Types(argument) => Subject::of(argument),
            NameSet::StoredTypes(subject) => Some(subject),
            NameSet::Roles => None,
        };
        if let Some(subject) = subject.filter(|_| !items.is_empty()) {
            let is_exact =
                items.len() == names.len() && matches!(operator, Kind::InKw | Kind::Star);
            self.narrowing.add_test(is_exact.then_some(range), subject, &items);
        }
        Some(result)
    }

    /// Gives the type of the value that is tested, where that is known.
    fn walk_name_set(&mut self, expr: Expr<'db>, set: NameSet<'db>) -> Ty<'db> {
        if let (NameSet::Types(argument), Expr::Call(call)) = (set, expr)
            && let (Some(callee), 1) = (call.callee(), call.arguments().count())
        {
            self.record(callee.range(), crate::Symbol::BuiltIn(BuiltIn::Typeof), crate::Role::Call);
            let tested = self.infer(argument);
            self.typed(expr, Ty::aggregate(AggregateKind::Set, Ty::STRING));
            return tested;
        }
        self.infer(expr);
        Ty::Unknown
    }

    fn impossible_test(
        &self,
        name: Expr<'db>,
        named: &Ty<'db>,
        tested: &Ty<'db>,
    ) -> Option<Finding<'db>> {
        let reason = match fit(self.db, self.schema, named, tested) {
            Fit::Yes => return None,
            _ if self.could_fit_by_extension(named, tested) => return None,
            Fit::Exclusive => ": a ONEOF keeps them apart",
            _ => "",
        };
        let (tested, named) = (self.show(tested), self.show(named));
        let message = format!("a value of {tested} is never {named}{reason}");
        Some(Finding::new(codes::NEVER_TRUE, name.range(), message))
    }

    pub(super) fn used_in(
        &mut self,
        target: Option<Expr<'db>>,
        role: Option<Expr<'db>>,
    ) -> Ty<'db> {
        let target = self.expect(target, &Ty::GenericEntity(None), "this argument");
        let mut user = Ty::GenericEntity(None);
        if let Some(role) = role {
            let (ty, meaning) = self.name_string(role, Usage::UsedIn);
            if !self.may_be(&ty, |it| it == crate::Simple::String) {
                let message = format!("the role must be `STRING`, not {}", self.show(&ty));
                self.fault(codes::TYPE_MISMATCH, role.range(), message);
            }
            if let Meaning::Role(entity, member) = meaning {
                user = Ty::Entity(entity);
                member.into_iter().for_each(|member| self.check_role(role, member, &target));
            }
        }
        Ty::aggregate(AggregateKind::Bag, user)
    }

    fn check_role(&mut self, role: Expr<'db>, member: Member<'db>, target: &Ty<'db>) {
        let (db, name) = (self.db, member.declared.ident(self.db));
        if member.original.signature(db).is_some_and(|it| it.kind == AttributeKind::Inverse) {
            return;
        }
        let referred = self.referred_types(member.ty(db));
        if fit(db, self.schema, &referred, target) != Fit::Yes
            && !self.could_fit_by_extension(&referred, target)
        {
            let (referred, target) = (self.show(member.ty(db)), self.show(target));
            let message = format!(
                "this USEDIN is always empty: `{name}` is {referred}, which never holds {target}"
            );
            self.fault(codes::NEVER_TRUE, role.range(), message);
        }
    }

    /// What an attribute of type `ty` refers to, directly or as an element at any depth.
    pub(super) fn referred_types(&self, ty: &Ty<'db>) -> Ty<'db> {
        const MAX_NESTING: usize = 6;
        let deeper = |ty: &Ty<'db>| self.possible(ty).element();
        Ty::any_of(std::iter::successors(Some(ty.clone()), deeper).take(MAX_NESTING))
    }
}
