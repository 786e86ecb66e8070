//! Declarations of every kind, and their WHERE rules.

use express_syntax::express::Node;
use express_syntax::express::ast::{self, AstNode};
use smallvec::SmallVec;

use super::Lowering;
use super::written_type::Labels;
use crate::body::{
    ConstraintBody, Content, Declaration, DomainRule, NameId, RuleId, Target, TypeBody, Wanted,
    WrittenType,
};
use crate::{Item, Role};

impl<'db> Lowering<'db> {
    pub(super) fn declaration(&mut self, item: Item<'db>, node: Node<'db>) {
        let Some(syntax) = ast::Declaration::cast(node) else { return };
        let outer = (self.scope.item, self.entity.take(), self.visible.len());
        self.scope.item = item;
        let name = syntax.name().map(|it| self.mention(it, Target::Item(item), Role::Declaration));
        let (content, rules) = match (syntax, ast::Algorithm::cast(node)) {
            (_, Some(it)) => (Content::Algorithm(self.algorithm(it)), self.rules(it.where_rules())),
            (ast::Declaration::Entity(it), _) => {
                (Content::Entity(self.entity(it)), self.rules(it.where_rules()))
            }
            (ast::Declaration::Type(it), _) => {
                (Content::Type(self.underlying(it.underlying())), self.rules(it.where_rules()))
            }
            (ast::Declaration::SubtypeConstraint(it), _) => {
                (Content::Constraint(self.constraint(it)), SmallVec::new())
            }
            _ => {
                let constant = ast::Constant::cast(node);
                let ty = self.written_type(constant.and_then(|it| it.ty()), Labels::Use);
                let value = self.expr(constant.and_then(|it| it.value()));
                (Content::Constant { ty, value }, SmallVec::new())
            }
        };
        self.body.declarations.push(Declaration { item, name, content, rules });
        (self.scope.item, self.entity) = (outer.0, outer.1);
        self.visible.truncate(outer.2);
    }

    fn rules(
        &mut self,
        rules: impl Iterator<Item = ast::DomainRule<'db>>,
    ) -> SmallVec<[RuleId; 4]> {
        let lower = |rule: ast::DomainRule<'db>| {
            let label = self.label(rule.label());
            let condition = self.expr(rule.condition());
            self.map.rules.push(rule.range());
            self.body.rules.push(DomainRule { label, condition });
            RuleId::at(self.body.rules.len() - 1)
        };
        rules.map(lower).collect()
    }

    pub(super) fn label(
        &mut self,
        token: Option<express_syntax::express::Token<'_>>,
    ) -> Option<NameId> {
        Some(self.mention(token?, Target::Label(self.scope.item), Role::Declaration))
    }

    fn underlying(&mut self, syntax: Option<ast::Type<'db>>) -> TypeBody {
        match syntax {
            Some(ast::Type::Enumeration(enumeration)) => {
                let base = enumeration.base().map(|it| self.item(it, Wanted::DefinedType));
                let target = Target::EnumerationItem(self.scope.item);
                let items =
                    enumeration.items().map(|it| self.mention(it, target, Role::Declaration));
                TypeBody::Enumeration { base, items: items.collect() }
            }
            Some(ast::Type::Select(select)) => TypeBody::Select {
                base: select.base().map(|it| self.item(it, Wanted::DefinedType)),
                members: self.items(select.members(), Wanted::NamedType),
            },
            Some(ast::Type::Named(named)) => {
                let name = named.name().map(|it| self.item(it, Wanted::DefinedType));
                TypeBody::Other(Some(self.push_type(named.range(), WrittenType::Named(name))))
            }
            other => TypeBody::Other(self.written_type(other, Labels::Use)),
        }
    }

    fn constraint(&mut self, syntax: ast::SubtypeConstraint<'db>) -> ConstraintBody {
        let total_over = syntax.total_over().into_iter().flat_map(|it| it.subtypes());
        ConstraintBody {
            entity: syntax.entity().map(|name| self.item(name, Wanted::Entity)),
            total_over: self.items(total_over, Wanted::Entity),
            operands: self.subtypes(syntax.expressions()),
        }
    }

    pub(super) fn subtypes(
        &mut self,
        roots: impl IntoIterator<Item = ast::SupertypeExpr<'db>>,
    ) -> Vec<Vec<NameId>> {
        let mut lists = Vec::new();
        for root in roots {
            let alone = self.subtype(root, &mut lists);
            lists.extend(alone.map(|name| vec![name]));
        }
        lists
    }

    /// The name that `syntax` is, or else `None` after the lists in it are added.
    fn subtype(
        &mut self,
        syntax: ast::SupertypeExpr<'db>,
        lists: &mut Vec<Vec<NameId>>,
    ) -> Option<NameId> {
        if let ast::SupertypeExpr::Name(name) = syntax {
            return Some(self.item(name.name()?, Wanted::Entity));
        }
        let operands = syntax.operands().filter_map(|it| self.subtype(it, lists)).collect();
        lists.push(operands);
        None
    }
}
