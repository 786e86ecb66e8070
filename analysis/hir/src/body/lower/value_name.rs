//! A name that stands alone in an expression, and `type.item`.

use express_syntax::express::Token;
use smallvec::SmallVec;

use super::Lowering;
use crate::body::{Callee, Expr, LocalKind, NameFault, NameId, Target, Wanted};
use crate::types::enumerations_with;
use crate::{BuiltIn, Item, ItemKind, Lookup, Name, Role, Ty};

impl<'db> Lowering<'db> {
    pub(super) fn value_name(&mut self, token: Token<'db>, role: Role) -> Expr<'db> {
        let id = self.name(token, role);
        let name = self.name_of(id);
        let variable = self.variable(name);
        if let Some(entity) = self.entity
            && variable.is_none_or(|it| self.body[it].owner != entity)
        {
            match *self.member(entity, id) {
                [] => {}
                [member] => return Expr::OwnAttribute(member.declared),
                _ => return Expr::Unresolved(id),
            }
        }
        if let Some(variable) = variable {
            self.resolve(id, Target::Variable(variable));
            return Expr::Variable(variable);
        }
        let lookup = self.scope.lookup(name);
        let unhidden = lookup.item().filter(|&item| !self.is_hidden(item, name));
        let value = unhidden.and_then(|item| self.item_as_value(id, item));
        let value = value.or_else(|| self.enumeration_item(id));
        let value = value.or_else(|| Some(self.built_in_name(id, BuiltIn::named(token.text())?)));
        value.unwrap_or_else(|| self.no_value(id, lookup))
    }

    /// Whether an enumeration in an algorithm further in than `outer` has an item `name` (10.2).
    fn is_hidden(&self, outer: Item<'db>, name: Name) -> bool {
        let db = self.db;
        let inner = self.scope.item.and_parents(db).take_while(|&it| Some(it) != outer.parent(db));
        let mut enumerations =
            inner.flat_map(|it| it.nested(db)).filter_map(|it| it.enumeration(db));
        self.scope.has_nested
            && enumerations.any(|it| it.members.iter().any(|item| item.name == name))
    }

    fn item_as_value(&mut self, name: NameId, item: Item<'db>) -> Option<Expr<'db>> {
        let is_population =
            || self.top.algorithm(self.db).is_some_and(|it| it.populations.contains(&item));
        let value = match item.kind(self.db) {
            ItemKind::Constant => Expr::Constant(item),
            ItemKind::Entity if is_population() => Expr::Population(item),
            ItemKind::Function => self.bare_call(name, Callee::Algorithm(item)),
            _ => return None,
        };
        self.resolve(name, Target::Item(item));
        Some(value)
    }

    fn bare_call(&mut self, name: NameId, callee: Callee<'db>) -> Expr<'db> {
        self.set_role(name, Role::Call);
        Expr::Call {
            callee,
            name,
            arguments: self.arguments(callee, std::iter::empty()),
            has_parentheses: false,
        }
    }

    fn built_in_name(&mut self, name: NameId, built_in: BuiltIn) -> Expr<'db> {
        self.resolve(name, Target::BuiltIn(built_in));
        match built_in.kind() {
            ItemKind::Constant => {
                self.set_role(name, Role::Read);
                Expr::BuiltInConstant(built_in)
            }
            ItemKind::Function => self.bare_call(name, Callee::BuiltIn(built_in)),
            _ => {
                self.body.faults.push(NameFault::WrongKind { name, wanted: Wanted::Function });
                self.bare_call(name, Callee::Unresolved)
            }
        }
    }

    fn no_value(&mut self, name: NameId, lookup: Lookup<'db>) -> Expr<'db> {
        let db = self.db;
        let may_be_inherited = self.entity.is_some_and(|it| !it.has_complete_lineage(db));
        self.set_role(name, Role::Read);
        match lookup {
            _ if may_be_inherited => {}
            Lookup::Found(item) => {
                self.resolve(name, Target::Misused(item));
                self.body.faults.push(match (item.kind(db), self.top.kind(db)) {
                    (ItemKind::Entity, ItemKind::Rule) => NameFault::UnlistedPopulation { name },
                    _ => NameFault::WrongKind { name, wanted: Wanted::Value },
                });
            }
            Lookup::Missing => {
                let mut owners = enumerations_with(db, self.name_of(name)).iter().copied();
                match owners.find(|&it| self.schema.sees(db, it)) {
                    Some(owner) => {
                        self.resolve(name, Target::EnumerationItem(owner));
                        self.body.faults.push(NameFault::ImplicitItem { name, owner });
                        return Expr::EnumerationItem { owner, name: self.name_of(name), ty: None };
                    }
                    None => self.missing(name, Wanted::Value),
                }
            }
            Lookup::Unknown => {}
        }
        Expr::Unresolved(name)
    }

    /// An unqualified item. Items are visible wherever their enumeration is (10.3.4).
    fn enumeration_item(&mut self, id: NameId) -> Option<Expr<'db>> {
        let (db, name) = (self.db, self.name_of(id));
        let mut owners: SmallVec<[Item<'db>; 2]> = SmallVec::new();
        for &owner in enumerations_with(db, name) {
            let root = |item: &Item<'db>| item.and_bases(db).pop();
            if self.sees_items_of(owner)
                && !self.is_hidden(owner, name)
                && !owners.iter().any(|it| root(it) == root(&owner))
            {
                owners.push(owner);
            }
        }
        let &owner = owners.first()?;
        self.set_role(id, Role::Read);
        owners.iter().for_each(|&owner| self.resolve(id, Target::EnumerationItem(owner)));
        if owners.len() > 1 {
            self.body.faults.push(NameFault::AmbiguousItem { name: id, owners: owners.to_vec() });
            return Some(Expr::Unresolved(id));
        }
        Some(Expr::EnumerationItem { owner, name, ty: Some(owner) })
    }

    fn sees_items_of(&self, owner: Item<'db>) -> bool {
        let db = self.db;
        let is_visible = |item: Item<'db>| match item.parent(db) {
            Some(parent) => self.scope.item.and_parents(db).any(|scope| scope == parent),
            None => self.schema.name_of(db, item).is_some(),
        };
        is_visible(owner) || owner.descendants(db).into_iter().any(is_visible)
    }

    /// `qualifier.item`, or `None` if the qualifier is not the name of an enumeration here.
    pub(super) fn qualified_item(
        &mut self,
        qualifier: Token<'db>,
        token: Option<Token<'db>>,
    ) -> Option<Expr<'db>> {
        let (db, name) = (self.db, Name::of(qualifier));
        let variable = self.variable(name).map(|it| &self.body[it]);
        let is_inferred =
            variable.is_some_and(|it| matches!(it.kind, LocalKind::Query | LocalKind::Alias));
        let hiding = match (variable, self.entity) {
            (Some(variable), _) => Some(&variable.declared).filter(|_| !is_inferred),
            (None, Some(entity)) => entity.member(db, name).map(|it| it.ty(db)),
            _ => None,
        };
        // An attribute is often named like its enumeration, and has no attributes itself.
        if hiding.is_some_and(|ty| ty.enumeration(db).is_none()) {
            return None;
        }
        let item = self.scope.lookup(name).item().filter(|it| it.kind(db) == ItemKind::Type)?;
        let ty = Ty::Defined(item);
        let Some(enumeration) = ty.enumeration(db) else {
            let is_broken = !is_inferred && *ty.resolved(db) == Ty::Unknown;
            return is_broken.then(|| {
                Expr::Unresolved(self.mention(qualifier, Target::Item(item), Role::Read))
            });
        };
        let wanted = token.map(Name::of);
        let owner = wanted.and_then(|it| enumeration.lister_of(db, self.schema, it));
        if is_inferred && owner.is_none() {
            return None;
        }
        let qualifier = self.mention(qualifier, Target::Item(item), Role::Read);
        let Some(id) = token.map(|token| self.name(token, Role::Read)) else {
            return Some(Expr::Unresolved(qualifier));
        };
        if let Some(owner) = owner {
            self.resolve(id, Target::EnumerationItem(owner));
            return Some(Expr::EnumerationItem { owner, name: self.name_of(id), ty: Some(item) });
        }
        let is_whole = |part: &Item<'db>| {
            part.enumeration(db)
                .is_some_and(|it| it.is_complete && !(it.is_extensible && self.schema.has_gaps(db)))
        };
        if enumeration.and_bases(db).iter().all(is_whole) {
            self.body.faults.push(NameFault::UnknownItem { qualifier, name: id, enumeration });
        }
        Some(Expr::Unresolved(qualifier))
    }
}
