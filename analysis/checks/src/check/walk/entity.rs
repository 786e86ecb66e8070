//! The headers and rules of entities, and subtype constraints.

use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Node, Token};
use rustc_hash::FxHashSet;

use super::Walker;
use super::scope::Wanted;
use crate::diagnostics::{Finding, codes};
use crate::symbol::labels;
use crate::types::MAX_CHAIN;
use crate::{Attribute, Item, Name, Role, Symbol, Ty};

impl<'db> Walker<'db> {
    pub(super) fn entity(&mut self, entity: ast::Entity<'db>) {
        let item = self.scope;
        if let Some(expression) = entity.supertype_clause().and_then(|it| it.expression()) {
            self.supertype_expression(expression, Some(item), &mut Vec::new());
        }
        let mut supertypes = Vec::new();
        for name in entity.supertypes() {
            let supertype = self.item(name, Wanted::Entity);
            self.listed_once(name, supertype, &mut supertypes);
        }
        if let Some(name) = entity.node().token(Kind::Name).filter(|_| !supertypes.is_empty()) {
            self.check_lineage(name, &supertypes);
        }
        self.self_type = Some(Ty::Entity(item));
        self.attributes(entity);
        for attribute in entity.unique_rules().flat_map(|rule| rule.attributes()) {
            self.unique_attribute(attribute);
        }
        self.where_rules(entity.where_rules(), entity.node());
    }

    fn check_lineage(&mut self, name: Token<'_>, supertypes: &[Item<'db>]) {
        let (db, item, text) = (self.db, self.scope, name.text());
        if item.heads_cycle(db) {
            let message = format!("`{text}` is a supertype of itself");
            self.fault(codes::CYCLIC_DECLARATION, name.range(), message);
        } else if item.has_too_many_supertypes(db) {
            if !supertypes.iter().any(|it| it.has_too_many_supertypes(db)) {
                let message = format!("`{text}` has more than {MAX_CHAIN} supertypes");
                self.fault(codes::LIMIT_EXCEEDED, name.range(), message);
            }
        } else {
            self.check_generalised_attributes_are_redeclared(name);
        }
    }

    fn check_generalised_attributes_are_redeclared(&mut self, name: Token<'_>) {
        let (db, item) = (self.db, self.scope);
        let is_open = |member: &&crate::Member<'db>| {
            member.refined.entity != item
                && member.ty(db).is_generalised()
                && member.refined.entity.is_abstract(db, self.schema)
        };
        if let Some(member) = item.members(db).iter().find(is_open)
            && !item.is_abstract(db, self.schema)
        {
            let message = format!(
                "`{}` is not ABSTRACT, so it must redeclare `{}` with a type that is not generalised",
                name.text(),
                member.declared.ident(db)
            );
            let finding = Finding::new(codes::GENERALISED_ATTRIBUTE, name.range(), message);
            self.report(finding.related(Symbol::Attribute(member.refined), "declared here"));
        }
    }

    pub(super) fn subtype_constraint(&mut self, constraint: ast::SubtypeConstraint<'db>) {
        let supertype = constraint.entity().and_then(|name| self.item(name, Wanted::Entity));
        let mut seen = Vec::new();
        for name in constraint.total_over().into_iter().flat_map(|it| it.subtypes()) {
            self.subtype(name, supertype, &mut seen);
        }
        for expression in constraint.expressions() {
            self.supertype_expression(expression, supertype, &mut Vec::new());
        }
    }

    /// `siblings` are the entities named so far by the same operator.
    fn supertype_expression(
        &mut self,
        expression: ast::SupertypeExpr<'db>,
        supertype: Option<Item<'db>>,
        siblings: &mut Vec<Item<'db>>,
    ) {
        if let ast::SupertypeExpr::Name(name) = expression {
            return name
                .name()
                .into_iter()
                .for_each(|name| self.subtype(name, supertype, siblings));
        }
        let mut operands = Vec::new();
        expression
            .operands()
            .for_each(|it| self.supertype_expression(it, supertype, &mut operands));
    }

    fn subtype(
        &mut self,
        name: Token<'_>,
        supertype: Option<Item<'db>>,
        seen: &mut Vec<Item<'db>>,
    ) {
        let db = self.db;
        let subtype = self.item(name, Wanted::Entity);
        self.listed_once(name, subtype, seen);
        if let Some((subtype, supertype)) = subtype.zip(supertype)
            && (subtype == supertype
                || !subtype.is_a(db, supertype) && subtype.has_complete_lineage(db))
        {
            let message =
                format!("`{}` is not a subtype of `{}`", name.text(), supertype.ident(db));
            let finding = Finding::new(codes::NOT_A_SUBTYPE, name.range(), message);
            self.report(finding.related(Symbol::Item(subtype), "declared here"));
        }
    }

    fn unique_attribute(&mut self, reference: ast::AttributeRef<'db>) {
        let entity = match reference.entity() {
            Some(name) => self.supertype_named(name, true),
            None => Some(self.scope),
        };
        entity
            .zip(reference.attribute())
            .and_then(|(entity, name)| self.required_member(entity, name));
    }

    /// Checks the WHERE rules of `declaration`, and the labels of all its rules.
    pub(super) fn where_rules(
        &mut self,
        rules: impl Iterator<Item = ast::DomainRule<'db>>,
        declaration: Node<'db>,
    ) {
        let (db, item) = (self.db, self.scope);
        let mut seen = FxHashSet::default();
        for label in labels(declaration) {
            let name = Name::of(label);
            self.record(label.range(), Symbol::Label(item, name), Role::Declaration);
            let attribute = Attribute { entity: item, name };
            if !seen.insert(name) {
                self.duplicate(label, Symbol::Label(item, name), "the label of a rule here");
            } else if attribute.signature(db).is_some() {
                self.duplicate(label, Symbol::Attribute(attribute), "an attribute of this entity");
            } else if let Some(index) = self.variable(name).filter(|&it| it >= self.frame) {
                self.duplicate(label, self.variables[index].local.symbol, "a local variable");
            }
        }
        for rule in rules {
            self.has_met_self = false;
            self.expect_logical(rule.condition(), "a WHERE rule");
            if self.self_type.is_some() && !self.has_met_self {
                let range = rule.label().map_or(rule.range(), Token::range);
                let message =
                    "this rule names neither SELF nor an attribute, so it constrains no value";
                self.fault(codes::RULE_WITHOUT_SELF, range, message);
            }
        }
    }
}
