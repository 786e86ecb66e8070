//! Entities without RENAMED, a bare ABSTRACT, or an entity's name after FOR.

use express_hir::body::{AttributeDeclaration, Content, Inverted, body_of};
use express_hir::{Attribute, Item, Member, Name, Symbol};
use express_syntax::TextRange;
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};

use super::draft::Draft;
use super::{Conversion, at_name};

impl<'db> Conversion<'db, '_> {
    pub(super) fn lower_entity(&mut self, entity: Item<'db>, draft: &mut Draft<'db>) {
        let node = entity.node(self.db);
        let (Some(syntax), Some(name)) = (ast::Entity::cast(node), node.token(Kind::Name)) else {
            return;
        };
        let old =
            syntax.supertype_clause().map_or(TextRange::empty(name.range().end()), AstNode::range);
        draft.replace(old, format!(" {}", self.supertype_clause(entity)));
        if entity.parent(self.db).is_none() {
            self.total_over_rules(entity);
        }
        let mut derived = String::new();
        let content = body_of(self.db, entity).declaration(entity).map(|it| &it.content);
        let Some(Content::Entity(lowered)) = content else { return };
        for (attribute, lowered) in syntax.attributes().zip(&lowered.attributes) {
            derived += &self.lower_attribute(entity, attribute, lowered, draft);
        }
        for reference in syntax.unique_rules().flat_map(ast::UniqueRule::attributes) {
            self.unqualify(entity, reference, draft);
        }
        let is_later = |kind| {
            matches!(
                kind,
                Kind::InverseClause | Kind::UniqueClause | Kind::WhereClause | Kind::EndEntityKw
            )
        };
        if let Some(next) = node.elements().find(|it| is_later(it.kind()) && !derived.is_empty()) {
            let has_clause = node.children().any(|it| it.kind() == Kind::DeriveClause);
            let keyword = if has_clause { "" } else { "DERIVE " };
            draft.insert(next.range().start(), format!("{keyword}{derived}"));
        }
    }

    /// Returns the derived attributes that take over the names which RENAMED gave.
    fn lower_attribute(
        &mut self,
        entity: Item<'db>,
        attribute: ast::Attribute<'db>,
        lowered: &AttributeDeclaration<'db>,
        draft: &mut Draft<'db>,
    ) -> String {
        let db = self.db;
        let mut derived = String::new();
        let Some(ty) = attribute.ty().map(AstNode::range) else { return derived };
        let own = |name: ast::AttributeName<'_>| {
            Some(Attribute { entity, name: Name::of(name.effective_name()?) })
        };
        let new_type = |name| self.attribute_types.get(&own(name)?).cloned();
        let optional = if attribute.is_optional() { "OPTIONAL " } else { "" };
        let mut declarations: Vec<String> = Vec::new();
        for (name, resolved) in attribute.names().zip(&lowered.names) {
            let ty = new_type(name).unwrap_or_else(|| draft.text(ty));
            if let Some(member) = resolved.redeclared.and_then(|it| it.member) {
                let path = |it: Attribute<'db>| {
                    format!("SELF\\{}.{}", self.names.of(it.entity), it.ident(db))
                };
                let original = path(member.original);
                let is_under_new_name = member.declared != member.original;
                if is_under_new_name {
                    derived += &format!("{} : {ty} := {original};\n", path(member.declared));
                }
                if let Some(new) = name.name() {
                    derived += &format!("{} : {ty} := {original};\n", new.text());
                }
                if is_under_new_name || name.name().is_some() {
                    draft.replace(name.range(), original);
                }
            }
            declarations.push(format!("{} : {optional}{ty};", draft.text(name.range())));
        }
        match attribute.names().filter_map(new_type).next() {
            // Attributes that were declared together may each have a type of their own now.
            Some(_) if declarations.len() > 1 => {
                draft.replace(attribute.range(), declarations.concat());
            }
            Some(new) => draft.replace(ty, new),
            None => {}
        }
        if let (ast::Attribute::Inverse(inverse), Some(resolved)) = (attribute, lowered.inverted) {
            self.lower_inverse(entity, inverse, resolved, draft);
        }
        derived
    }

    /// In a UNIQUE rule, `SELF\e.a` is plain `a` if the entity declares or redeclares its only
    /// `a`. STEPcode crashes on the longer spelling.
    fn unqualify(
        &self,
        entity: Item<'db>,
        reference: ast::AttributeRef<'_>,
        draft: &mut Draft<'_>,
    ) {
        let (Some(_), Some(name)) = (reference.entity(), reference.attribute()) else { return };
        let members: Vec<Member<'db>> = entity.members_named(self.db, Name::of(name)).collect();
        if matches!(members[..], [only] if only.refined.entity == entity) {
            draft.replace(reference.range(), name.text());
        }
    }

    /// FOR must name an explicit attribute, and cannot say of which entity.
    fn lower_inverse(
        &mut self,
        entity: Item<'db>,
        inverse: ast::InverseAttribute<'db>,
        resolved: Inverted<'db>,
        draft: &mut Draft<'db>,
    ) -> Option<()> {
        let db = self.db;
        let inverted = inverse.inverted()?;
        let name = ast::Attribute::Inverse(inverse).names().next()?.effective_name()?;
        let attribute = Attribute { entity, name: Name::of(name) };
        let referrer = attribute.ty(db).innermost().item()?;
        let member = resolved.member?;
        let original = member.original;
        if inverted.entity().is_none() && member.declared == original {
            return None;
        }
        draft.replace(inverted.range(), original.ident(db).as_str());
        if referrer.members_named(db, original.name).any(|it| it.original != original) {
            let message = format!(
                "`{}` has several attributes `{}`, and the long form cannot say which this inverts",
                referrer.ident(db),
                original.ident(db),
            );
            let symbol = Symbol::Attribute(attribute);
            self.warnings.push(at_name(db, symbol, entity.schema(db), message));
        }
        Some(())
    }
}
