//! The header and the attributes of an entity.

use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode};

use super::Lowering;
use super::written_type::Labels;
use crate::body::{
    AttributeDeclaration, AttributeName, EntityBody, Inverted, NameFault, NameId, Redeclared,
    Target, UniqueRuleBody, Wanted,
};
use crate::{AttributeKind, Item, Member, Role, Ty};

impl<'db> Lowering<'db> {
    pub(super) fn entity(&mut self, syntax: ast::Entity<'db>) -> EntityBody<'db> {
        let subtypes = self.subtypes(syntax.supertype_clause().and_then(|it| it.expression()));
        let supertypes = self.items(syntax.supertypes(), Wanted::Entity);
        self.entity = Some(self.scope.item);
        // The signature has a type for each name, in this order.
        let mut signatures = self.scope.item.entity(self.db).map_or(&[][..], |it| &it.attributes);
        let mut attributes = Vec::new();
        for attribute in syntax.attributes() {
            let count = attribute.names().filter(|it| it.effective_name().is_some()).count();
            let (own, rest) = signatures.split_at(count.min(signatures.len()));
            signatures = rest;
            let ty = own.first().map_or(Ty::Unknown, |it| it.ty.clone());
            attributes.push(self.attribute(attribute, ty, Labels::Declare(syntax.range())));
        }
        let unique_rules = syntax.unique_rules().map(|rule| self.unique_rule(rule)).collect();
        EntityBody { subtypes, supertypes, attributes, unique_rules }
    }

    fn attribute(
        &mut self,
        syntax: ast::Attribute<'db>,
        ty: Ty<'db>,
        labels: Labels,
    ) -> AttributeDeclaration<'db> {
        let names = syntax.names().map(|name| self.attribute_name(name)).collect();
        let kind = AttributeKind::of(syntax);
        let labels = if kind == AttributeKind::Inverse { Labels::Use } else { labels };
        let written = self.written_type(syntax.ty(), labels);
        let (value, inverted) = match syntax {
            ast::Attribute::Explicit(_) => (None, None),
            ast::Attribute::Derived(derived) => (Some(self.expr(derived.value())), None),
            ast::Attribute::Inverse(inverse) => {
                (None, inverse.inverted().and_then(|it| self.inverted(it, &ty)))
            }
        };
        let is_optional = syntax.is_optional();
        AttributeDeclaration { names, kind, is_optional, ty, written, value, inverted }
    }

    fn attribute_name(&mut self, syntax: ast::AttributeName<'db>) -> AttributeName<'db> {
        let redeclared = syntax.is_redeclaration().then(|| {
            let supertype = syntax.supertype().map(|it| self.item(it, Wanted::Entity));
            let owner = supertype.and_then(|name| self.supertype(name, false));
            let (name, member) = self.required_member(owner, syntax.redeclared());
            Redeclared { supertype, name, member }
        });
        let target = Target::Attribute(self.scope.item);
        let new = syntax.name().map(|it| self.mention(it, target, Role::Declaration));
        AttributeName { new, redeclared }
    }

    /// The `e` of `SELF\e.a`.
    fn supertype(&mut self, name: NameId, may_be_self: bool) -> Option<Item<'db>> {
        let (named, entity) = (self.body.item(name)?, self.scope.item);
        if entity.is_a(self.db, named) && (may_be_self || named != entity) {
            return Some(named);
        }
        if entity.has_complete_lineage(self.db) {
            self.body.faults.push(NameFault::NotASupertype { name, entity });
        }
        None
    }

    /// An attribute that `entity` itself must have, as its own or by inheritance.
    fn required_member(
        &mut self,
        entity: Option<Item<'db>>,
        token: Option<Token<'_>>,
    ) -> (Option<NameId>, Option<Member<'db>>) {
        let name = token.map(|token| self.name(token, Role::Read));
        let Some((entity, name)) = entity.zip(name) else { return (name, None) };
        let members = self.member(entity, name);
        if members.is_empty() && entity.has_complete_lineage(self.db) {
            self.body.faults.push(NameFault::UnknownAttribute { name, entity });
        }
        (Some(name), members.first().copied().filter(|_| members.len() == 1))
    }

    fn inverted(&mut self, syntax: ast::AttributeRef<'db>, ty: &Ty<'db>) -> Option<Inverted<'db>> {
        let Ty::Entity(held) = *ty.innermost() else { return None };
        let entity = syntax.entity().map(|it| self.item(it, Wanted::Entity));
        let user = match entity {
            Some(name) => self.related_user(name, held),
            None => Some(held),
        };
        let (name, member) = self.required_member(user, syntax.attribute());
        Some(Inverted { entity, name, member })
    }

    fn related_user(&mut self, name: NameId, held: Item<'db>) -> Option<Item<'db>> {
        let (db, named) = (self.db, self.body.item(name)?);
        if held.is_a(db, named) || named.is_a(db, held) || !held.has_complete_lineage(db) {
            return Some(named);
        }
        self.body.faults.push(NameFault::UnrelatedUser { name, held });
        None
    }

    fn unique_rule(&mut self, syntax: ast::UniqueRule<'db>) -> UniqueRuleBody<'db> {
        let label = self.label(syntax.label());
        let member = |reference: ast::AttributeRef<'db>| {
            let entity = match reference.entity().map(|it| self.item(it, Wanted::Entity)) {
                Some(name) => self.supertype(name, true),
                None => Some(self.scope.item),
            };
            self.required_member(entity, reference.attribute()).1
        };
        UniqueRuleBody { label, members: syntax.attributes().map(member).collect() }
    }
}
