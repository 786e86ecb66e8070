//! TYPE declarations: underlying types, selects, enumerations and their extensions.

use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Token};
use rustc_hash::FxHashSet;

use super::Walker;
use super::scope::Wanted;
use super::type_syntax::Place;
use crate::diagnostics::{Finding, codes};
use crate::types::MAX_CHAIN;
use crate::{Item, Name, Role, Symbol, Ty, Underlying};

impl<'db> Walker<'db> {
    pub(super) fn defined_type(&mut self, declaration: ast::TypeDecl<'db>) {
        let item = self.scope;
        match declaration.underlying() {
            Some(ast::Type::Enumeration(enumeration)) => self.enumeration(enumeration),
            Some(ast::Type::Select(select)) => self.select(select),
            Some(ast::Type::Named(named)) => {
                named.name().and_then(|name| self.item(name, Wanted::DefinedType));
            }
            other => self.type_syntax(other, Place::Instantiable),
        }
        if let Some(name) = declaration.node().token(Kind::Name) {
            self.check_chain(name);
        }
        self.self_type = Some(Ty::Defined(item));
        self.where_rules(declaration.where_rules(), declaration.node());
    }

    fn check_chain(&mut self, name: Token<'_>) {
        let (db, item) = (self.db, self.scope);
        let next = |item: &Item<'db>| match item.underlying(db)? {
            Underlying::Other(Ty::Defined(next)) => Some(*next),
            _ => item.base(db),
        };
        if next(&item).is_none() {
            return;
        }
        if item.heads_cycle(db) {
            let message = format!("`{}` is defined in terms of itself", name.text());
            self.fault(codes::CYCLIC_DECLARATION, name.range(), message);
        } else if std::iter::successors(Some(item), next).take(MAX_CHAIN + 1).count() == MAX_CHAIN {
            let message = format!("this chain of types is {MAX_CHAIN} long, which is the limit");
            self.fault(codes::LIMIT_EXCEEDED, name.range(), message);
        }
    }

    fn check_base(&mut self, name: Token<'_>, is_select: bool) {
        let Some(base) = self.item(name, Wanted::DefinedType) else { return };
        let (text, kind) = (name.text(), if is_select { "a select" } else { "an enumeration" });
        let message = match (base.underlying(self.db), is_select) {
            (Some(Underlying::Select(it)), true) if it.is_extensible || !it.is_complete => return,
            (Some(Underlying::Enumeration(it)), false) if it.is_extensible || !it.is_complete => {
                return;
            }
            (Some(Underlying::Other(Ty::Unknown)), _) => return,
            (Some(Underlying::Select(_)), true) | (Some(Underlying::Enumeration(_)), false) => {
                format!("`{text}` is not EXTENSIBLE, so nothing can be BASED_ON it")
            }
            _ => format!("{kind} can be BASED_ON only {kind}, which `{text}` is not"),
        };
        let finding = Finding::new(codes::INVALID_EXTENSION, name.range(), message);
        self.report(finding.related(Symbol::Item(base), "declared here"));
    }

    fn enumeration(&mut self, syntax: ast::EnumerationType<'db>) {
        let (db, item) = (self.db, self.scope);
        syntax.base().into_iter().for_each(|base| self.check_base(base, false));
        let bases = item.and_bases(db).split_off(1);
        let mut seen = FxHashSet::default();
        for token in syntax.items() {
            let name = Name::of(token);
            let symbol = Symbol::EnumerationItem(item, name);
            self.record(token.range(), symbol, Role::Declaration);
            let lists_it = |base: &&Item<'db>| {
                base.enumeration(db).is_some_and(|it| it.members.iter().any(|it| it.name == name))
            };
            if !seen.insert(name) {
                self.duplicate(token, symbol, "an item of this enumeration");
            } else if let Some(base) = bases.iter().find(lists_it) {
                let message = format!("`{}` already lists `{}`", base.ident(db), token.text());
                self.fault(codes::DUPLICATE_MEMBER, token.range(), message);
            }
        }
        if seen.is_empty() && !syntax.is_extensible() && syntax.base().is_none() {
            let message = "an enumeration needs items, unless it is EXTENSIBLE or BASED_ON another";
            self.fault(codes::EMPTY_TYPE, syntax.range(), message);
        }
    }

    fn select(&mut self, syntax: ast::SelectType<'db>) {
        let (db, item) = (self.db, self.scope);
        syntax.base().into_iter().for_each(|base| self.check_base(base, true));
        let is_generic = |it: &Item<'db>| it.select(db).is_some_and(|it| it.is_generic_entity);
        let generic = item.and_bases(db).into_iter().find(is_generic);
        let mut seen = Vec::new();
        for token in syntax.members() {
            let member = self.item(token, Wanted::NamedType);
            self.listed_once(token, member, &mut seen);
            let Some(member) = member.filter(|it| !it.is_entity(db)) else { continue };
            if let Some(generic) = generic.filter(|_| self.holds_values(member)) {
                let message = format!(
                    "`{}` is a GENERIC_ENTITY select, so `{}` must be an entity or a select of entities",
                    generic.ident(db),
                    token.text()
                );
                self.fault(codes::INVALID_EXTENSION, token.range(), message);
            }
            if self.lists_scope(member) {
                let message =
                    format!("through `{}`, this select is a member of itself", token.text());
                self.fault(codes::CYCLIC_SELECT, token.range(), message);
            }
        }
        if syntax.members().next().is_none() && !syntax.is_extensible() && syntax.base().is_none() {
            let message = "a select needs members, unless it is EXTENSIBLE or BASED_ON another";
            self.fault(codes::EMPTY_TYPE, syntax.range(), message);
        }
    }

    /// Whether a defined type has values that are no entity instances.
    fn holds_values(&self, item: Item<'db>) -> bool {
        !self.possible(&Ty::Defined(item)).values.is_empty()
    }

    /// Whether the lists that start at `member` lead back to the select being checked.
    fn lists_scope(&self, member: Item<'db>) -> bool {
        let mut pending = vec![member];
        let mut seen = FxHashSet::default();
        while let Some(item) = pending.pop().filter(|_| seen.len() < MAX_CHAIN) {
            if item == self.scope {
                return true;
            }
            let members = item.select(self.db).into_iter().flat_map(|select| &select.members);
            pending.extend(members.filter(|it| !it.is_entity(self.db) && seen.insert(**it)));
        }
        false
    }

    pub(super) fn listed_once(
        &mut self,
        name: Token<'_>,
        item: Option<Item<'db>>,
        seen: &mut Vec<Item<'db>>,
    ) {
        match item {
            Some(item) if seen.contains(&item) => {
                let message = format!("`{}` is listed twice", name.text());
                self.fault(codes::DUPLICATE_MEMBER, name.range(), message);
            }
            item => seen.extend(item),
        }
    }
}
