//! Attribute declarations: new ones, redeclarations (9.2.3.4) and inverses (9.2.1.3).

use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode};
use rustc_hash::FxHashSet;

use super::Walker;
use super::scope::Wanted;
use super::type_syntax::Place;
use crate::diagnostics::{Finding, codes};
use crate::types::{added_anywhere, lower_type, specialises};
use crate::{Attribute, AttributeKind, Item, Member, Name, Role, Symbol, Ty, closest};

const OUT_OF_SIGHT: &str = "; only an extension that this schema does not see adds it";

impl<'db> Walker<'db> {
    pub(super) fn attributes(&mut self, entity: ast::Entity<'db>) {
        let (db, item) = (self.db, self.scope);
        let mut names = FxHashSet::default();
        let mut redeclared = Vec::new();
        for attribute in entity.attributes() {
            let ty = lower_type(db, item, attribute.ty());
            for name in attribute.names() {
                let original =
                    name.is_redeclaration().then(|| self.redeclaration(name, attribute, &ty));
                let original = original.flatten();
                if let Some((member, token)) = original.zip(name.redeclared()) {
                    if redeclared.contains(&member.original) {
                        let first = Attribute { entity: item, name: Name::of(token) };
                        self.duplicate(
                            token,
                            Symbol::Attribute(first),
                            "redeclared in this entity",
                        );
                    }
                    redeclared.push(member.original);
                }
                if let Some(token) = name.name() {
                    self.new_attribute_name(token, original, &mut names);
                }
            }
            if let ast::Attribute::Inverse(inverse) = attribute {
                self.inverse(inverse, attribute.ty(), &ty);
                continue;
            }
            self.type_syntax(attribute.ty(), Place::Formal(entity.range()));
            if let Some(syntax) = attribute.ty().filter(|_| ty.is_generalised())
                && !item.is_abstract(db, self.schema)
            {
                let message = "only an ABSTRACT entity can have an attribute of a generalised type";
                self.fault(codes::GENERALISED_ATTRIBUTE, syntax.range(), message);
            }
            if let ast::Attribute::Derived(derived) = attribute {
                self.expect(derived.value(), &ty, "the derived value");
            }
        }
    }

    fn supertypes(&self) -> &'db [Item<'db>] {
        self.scope.entity(self.db).map_or(&[], |entity| &entity.supertypes)
    }

    fn new_attribute_name(
        &mut self,
        token: Token<'_>,
        renames: Option<Member<'db>>,
        names: &mut FxHashSet<Name>,
    ) {
        let (db, name) = (self.db, Name::of(token));
        let symbol = Symbol::Attribute(Attribute { entity: self.scope, name });
        self.record(token.range(), symbol, Role::Declaration);
        if !names.insert(name) {
            return self.duplicate(token, symbol, "an attribute of this entity");
        }
        let mut inherited = self.supertypes().iter().filter_map(|it| it.member(db, name));
        let is_other = |it: &Member<'db>| {
            it.declared.entity != self.scope
                && renames.is_none_or(|own| own.original != it.original)
        };
        if let Some(member) = inherited.find(is_other) {
            let (text, owner) = (token.text(), member.declared.entity.ident(db));
            let mut message = format!("`{text}` is already inherited from `{owner}`");
            let mut finding = Finding::new(codes::INHERITED_NAME, token.range(), "");
            if renames.is_none() {
                let redeclaration = format!("SELF\\{owner}.{text}");
                message += &format!("; to redeclare it, write `{redeclaration}`");
                finding = finding.fix(
                    crate::Safety::Guess,
                    format!("Change to `{redeclaration}`"),
                    token.range(),
                    redeclaration,
                );
            }
            finding.message = message;
            self.report(finding.related(Symbol::Attribute(member.declared), "declared here"));
        }
    }

    /// The `e` of `SELF\e.a`.
    pub(super) fn supertype_named(
        &mut self,
        name: Token<'_>,
        may_be_self: bool,
    ) -> Option<Item<'db>> {
        let (db, item) = (self.db, self.scope);
        let named = self.item(name, Wanted::Entity)?;
        if item.is_a(db, named) && (may_be_self || named != item) {
            return Some(named);
        }
        if item.has_complete_lineage(db) {
            let message = format!("`{}` is not a supertype of `{}`", name.text(), item.ident(db));
            self.fault(codes::NOT_A_SUBTYPE, name.range(), message);
        }
        None
    }

    /// An attribute that `entity` itself must have, as its own or by inheritance.
    pub(super) fn required_member(
        &mut self,
        entity: Item<'db>,
        name: Token<'_>,
    ) -> Option<Member<'db>> {
        let db = self.db;
        if let Some(members) = self.member(entity, name) {
            self.use_members(name, &members, Role::Read);
            return members.first().copied().filter(|_| members.len() == 1);
        }
        if entity.has_complete_lineage(db) {
            let message = format!("`{}` has no attribute `{}`", entity.ident(db), name.text());
            let names = entity.members(db).iter().map(|member| member.declared.ident(db));
            let finding = Finding::new(codes::UNKNOWN_ATTRIBUTE, name.range(), message)
                .suggest(closest(name.text(), names))
                .related(Symbol::Item(entity), "declared here");
            self.report(finding);
        }
        None
    }

    fn redeclaration(
        &mut self,
        name: ast::AttributeName<'db>,
        attribute: ast::Attribute<'db>,
        ty: &Ty<'db>,
    ) -> Option<Member<'db>> {
        let db = self.db;
        let supertype = self.supertype_named(name.supertype()?, false)?;
        let member = self.required_member(supertype, name.redeclared()?)?;
        // A supertype between the two may have narrowed it already.
        let nearer = self.supertypes().iter().flat_map(|it| it.members(db));
        let nearer =
            nearer.filter(|it| it.original == member.original && it.refined.entity != self.scope);
        let fault = std::iter::once(&member).chain(nearer).find_map(|earlier| {
            let reason = self.redeclaration_fault(attribute, ty, earlier.refined)?;
            Some((reason, earlier.refined))
        });
        if let Some((reason, earlier)) = fault {
            let (owner, text) = (earlier.entity.ident(db), earlier.ident(db));
            let message = format!("this does not specialise `{owner}.{text}`: {reason}");
            let range = attribute.ty().map_or(name.range(), AstNode::range);
            let finding =
                match self.is_added_out_of_sight(ty.innermost(), earlier.ty(db).innermost()) {
                    true => Finding::new(codes::NOT_IN_SELECT, range, message + OUT_OF_SIGHT),
                    false => Finding::new(codes::INVALID_REDECLARATION, range, message),
                };
            self.report(finding.related(Symbol::Attribute(earlier), "declared here"));
        }
        Some(member)
    }

    /// Whether `select` admits `ty` only with the extensions that this schema does not see.
    fn is_added_out_of_sight(&self, ty: &Ty<'db>, select: &Ty<'db>) -> bool {
        let (db, seen) = (self.db, self.possible(select).entities);
        let admits = |members: &[Item<'db>], entity: Item<'db>| {
            members.iter().any(|&it| entity.is_a(db, it))
        };
        let mut outsiders = self.possible(ty).entities;
        outsiders.retain(|entity| !admits(&seen, *entity));
        let added = select.item().map(|it| added_anywhere(db, self.schema, it)).unwrap_or_default();
        !outsiders.is_empty() && outsiders.iter().all(|&entity| admits(&added, entity))
    }

    fn redeclaration_fault(
        &self,
        attribute: ast::Attribute<'db>,
        ty: &Ty<'db>,
        earlier: Attribute<'db>,
    ) -> Option<String> {
        let earlier = earlier.signature(self.db)?;
        let reason = match (earlier.kind, attribute) {
            (AttributeKind::Explicit, ast::Attribute::Inverse(_)) => {
                "an explicit attribute cannot become inverse"
            }
            (AttributeKind::Derived, ast::Attribute::Explicit(_) | ast::Attribute::Inverse(_)) => {
                "a derived attribute stays derived"
            }
            (AttributeKind::Inverse, ast::Attribute::Explicit(_) | ast::Attribute::Derived(_)) => {
                "an inverse attribute stays inverse"
            }
            _ if attribute.is_optional() && !earlier.is_optional => {
                "a mandatory attribute cannot become OPTIONAL"
            }
            _ => return specialises(self.db, self.schema, ty, &earlier.ty).err(),
        };
        Some(reason.to_owned())
    }

    fn inverse(
        &mut self,
        inverse: ast::InverseAttribute<'db>,
        syntax: Option<ast::Type<'db>>,
        ty: &Ty<'db>,
    ) -> Option<()> {
        let db = self.db;
        self.type_syntax(syntax, Place::Instantiable);
        let mut user = ty.innermost().item()?;
        if !user.is_entity(db) {
            let message =
                format!("an inverse attribute holds entities, and `{}` is none", user.ident(db));
            self.fault(codes::INVALID_INVERSE, syntax?.range(), message);
            return None;
        }
        let reference = inverse.inverted()?;
        if let Some(name) = reference.entity() {
            let named = self.item(name, Wanted::Entity)?;
            if !user.is_a(db, named) && !named.is_a(db, user) && user.has_complete_lineage(db) {
                let message =
                    format!("`{}` is not `{}` or a supertype of it", name.text(), user.ident(db));
                self.fault(codes::INVALID_INVERSE, name.range(), message);
                return None;
            }
            user = named;
        }
        let name = reference.attribute()?;
        let member = self.required_member(user, name)?;
        let (code, message) = self.inverse_fault(member, name.text())?;
        let finding = Finding::new(code, name.range(), message);
        self.report(finding.related(Symbol::Attribute(member.refined), "declared here"));
        Some(())
    }

    fn inverse_fault(&self, member: Member<'db>, text: &str) -> Option<(crate::Code, String)> {
        let (db, item) = (self.db, self.scope);
        if member.original.signature(db)?.kind != AttributeKind::Explicit {
            let message = format!("an inverse is FOR an explicit attribute, which `{text}` is not");
            return Some((codes::INVALID_INVERSE, message));
        }
        let possible = self.possible(&self.referred_types(member.ty(db)));
        let is_related = |other: &Item<'db>| {
            item.is_a(db, *other) || other.is_a(db, item) || !other.has_complete_lineage(db)
        };
        if possible.anything
            || possible.any_entity
            || !item.has_complete_lineage(db)
            || possible.entities.iter().any(is_related)
        {
            return None;
        }
        let (held, own) = (self.show(member.ty(db)), item.ident(db));
        let message = format!("`{text}` is {held}, which cannot refer to `{own}`");
        Some(match self.is_added_out_of_sight(&Ty::Entity(item), member.ty(db).innermost()) {
            true => (codes::NOT_IN_SELECT, message + OUT_OF_SIGHT),
            false => (codes::INVALID_INVERSE, message),
        })
    }
}
