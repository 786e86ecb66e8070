//! A name that stands alone in an expression, and `type.item`.

use express_syntax::express::Token;
use smallvec::SmallVec;

use super::Walker;
use super::scope::Wanted;
use crate::diagnostics::{Finding, codes};
use crate::types::owners_of;
use crate::{AggregateKind, BuiltIn, Item, ItemKind, Lookup, Name, Role, Symbol, Ty, closest};

impl<'db> Walker<'db> {
    pub(super) fn value_name(&mut self, token: Token<'_>, role: Role) -> Ty<'db> {
        let (db, name) = (self.db, Name::of(token));
        let variable = self.variable(name);
        if variable.is_none_or(|index| index < self.frame)
            && let Some(Ty::Entity(entity)) = self.self_type
            && let Some(member) = self.member(entity, token)
        {
            self.has_met_self = true;
            return self.use_members(token, &member, role);
        }
        if let Some(index) = variable {
            let variable = &mut self.variables[index];
            variable.is_used = true;
            let (symbol, ty) = (variable.local.symbol, variable.local.ty.clone());
            self.record(token.range(), symbol, role);
            return ty;
        }
        let lookup = self.scope.lookup(db, name);
        let unhidden = lookup.item().filter(|&item| !self.is_hidden(item, name));
        if let Some(ty) = unhidden.and_then(|item| self.item_as_value(token, item, role)) {
            return ty;
        }
        if let Some(ty) = self.enumeration_item(token) {
            return ty;
        }
        if let Some(built_in) = BuiltIn::named(token.text()) {
            return self.built_in_name(token, built_in);
        }
        let may_be_inherited = matches!(
            self.self_type,
            Some(Ty::Entity(entity)) if !entity.has_complete_lineage(db)
        );
        // Whatever was meant, the rule is not also to blame for lacking SELF.
        self.has_met_self = true;
        match lookup {
            _ if may_be_inherited => {}
            Lookup::Found(item) => self.not_a_value(token, item),
            Lookup::Missing => self.unresolved_value(token),
            Lookup::Unknown => {}
        }
        Ty::Unknown
    }

    /// Whether an enumeration in an algorithm further in than `outer` has an item `name` (10.2).
    fn is_hidden(&self, outer: Item<'db>, name: Name) -> bool {
        let db = self.db;
        let inner = self.scope.and_parents(db).take_while(|&it| Some(it) != outer.parent(db));
        let mut enumerations =
            inner.flat_map(|it| it.nested(db)).filter_map(|it| it.enumeration(db));
        enumerations.any(|it| it.members.iter().any(|member| member.name == name))
    }

    fn item_as_value(&mut self, token: Token<'_>, item: Item<'db>, role: Role) -> Option<Ty<'db>> {
        let db = self.db;
        let (ty, role) = match item.kind(db) {
            ItemKind::Constant => (item.constant_type(db)?.clone(), role),
            ItemKind::Function => (self.apply(token, item, &[]), Role::Call),
            ItemKind::Entity if self.populations().contains(&item) => {
                (Ty::aggregate(AggregateKind::Set, Ty::Entity(item)), role)
            }
            _ => return None,
        };
        self.record(token.range(), Symbol::Item(item), role);
        Some(ty)
    }

    pub(super) fn populations(&self) -> &'db [Item<'db>] {
        self.top.algorithm(self.db).map_or(&[], |rule| &rule.populations)
    }

    fn not_a_value(&mut self, token: Token<'_>, item: Item<'db>) {
        self.record(token.range(), Symbol::Item(item), Role::Read);
        if item.is_entity(self.db) && self.top.kind(self.db) == ItemKind::Rule {
            let message = format!(
                "a rule has the population of `{}` only if it lists that entity after FOR",
                token.text()
            );
            return self.fault(codes::UNLISTED_POPULATION, token.range(), message);
        }
        self.wrong_kind(token, item, Wanted::Value);
    }

    fn unresolved_value(&mut self, token: Token<'_>) {
        let db = self.db;
        let is_implicit =
            |owner: &&Item<'db>| !owner.is_entity(db) && self.schema.sees(db, **owner);
        let Some(&owner) = owners_of(db, Name::of(token)).iter().find(is_implicit) else {
            return self.unresolved(token, Wanted::Value);
        };
        let symbol = Symbol::EnumerationItem(owner, Name::of(token));
        self.record(token.range(), symbol, Role::Read);
        let message = format!(
            "`{}` is an item of `{}`, which is interfaced only implicitly",
            token.text(),
            owner.ident(db)
        );
        let finding = Finding::new(codes::IMPLICIT_ENUMERATION_ITEM, token.range(), message);
        self.report(finding.related(symbol, "declared here").import(
            crate::Safety::Guess,
            self.schema,
            owner,
        ));
    }

    /// An unqualified item. Items are visible wherever their enumeration is (10.3.4).
    fn enumeration_item(&mut self, token: Token<'_>) -> Option<Ty<'db>> {
        let (db, name) = (self.db, Name::of(token));
        let mut owners: SmallVec<[Item<'db>; 2]> = SmallVec::new();
        for &owner in owners_of(db, name).iter().filter(|owner| !owner.is_entity(db)) {
            let root = |item: &Item<'db>| item.and_bases(db).pop();
            if self.sees_items_of(owner)
                && !self.is_hidden(owner, name)
                && !owners.iter().any(|it| root(it) == root(&owner))
            {
                owners.push(owner);
            }
        }
        for &owner in &owners {
            self.record(token.range(), Symbol::EnumerationItem(owner, name), Role::Read);
        }
        if let [first, second, ..] = *owners {
            let (text, first, second) = (token.text(), first.ident(db), second.ident(db));
            let message =
                format!("`{text}` is an item of both `{first}` and `{second}`: qualify it");
            let mut finding = Finding::new(codes::AMBIGUOUS_NAME, token.range(), message);
            for &owner in &owners {
                let qualified = format!("{}.{text}", owner.ident(db));
                finding =
                    finding.related(Symbol::EnumerationItem(owner, name), "declared here").fix(
                        crate::Safety::Guess,
                        format!("Change to `{qualified}`"),
                        token.range(),
                        qualified,
                    );
            }
            self.report(finding);
        }
        (!owners.is_empty()).then(|| Ty::any_of(owners.into_iter().map(Ty::Defined)))
    }

    pub(super) fn sees_items_of(&self, owner: Item<'db>) -> bool {
        let db = self.db;
        let is_visible = |item: Item<'db>| match item.parent(db) {
            Some(parent) => self.scope.and_parents(db).any(|scope| scope == parent),
            None => self.schema.name_of(db, item).is_some(),
        };
        is_visible(owner) || owner.descendants(db).into_iter().any(is_visible)
    }

    /// `qualifier.item`, or `None` if the qualifier is not the name of a defined type here.
    pub(super) fn qualified_item(
        &mut self,
        qualifier: Token<'_>,
        token: Option<Token<'_>>,
    ) -> Option<Ty<'db>> {
        let (db, name) = (self.db, Name::of(qualifier));
        let hiding = match (self.variable(name), &self.self_type) {
            (Some(index), _) => Some(&self.variables[index].local.ty),
            (None, Some(Ty::Entity(entity))) => entity.member(db, name).map(|it| it.ty(db)),
            _ => None,
        };
        // An attribute is often named like its enumeration, and has no attributes itself.
        if hiding.is_some_and(|ty| ty.enumeration(db).is_none()) {
            return None;
        }
        let item = self.scope.lookup(db, name).item().filter(|it| it.kind(db) == ItemKind::Type)?;
        let ty = Ty::Defined(item);
        if *ty.resolved(db) == Ty::Unknown {
            self.record(qualifier.range(), Symbol::Item(item), Role::Read);
            return Some(Ty::Unknown);
        }
        let enumeration = ty.enumeration(db)?;
        self.record(qualifier.range(), Symbol::Item(item), Role::Read);
        let Some(token) = token else { return Some(ty) };
        let items = enumeration.enumeration_items(db, self.schema);
        let wanted = Name::of(token);
        if let Some(&(_, owner)) = items.iter().find(|(ident, _)| ident.name == wanted) {
            self.record(token.range(), Symbol::EnumerationItem(owner, wanted), Role::Read);
            return Some(ty);
        }
        let is_whole = |part: &Item<'db>| {
            part.enumeration(db)
                .is_some_and(|it| it.is_complete && !(it.is_extensible && self.schema.has_gaps(db)))
        };
        if enumeration.and_bases(db).iter().all(is_whole) {
            let message = format!("`{}` has no item `{}`", qualifier.text(), token.text());
            let finding = Finding::new(codes::UNKNOWN_ENUMERATION_ITEM, token.range(), message)
                .suggest(closest(token.text(), items.iter().map(|(ident, _)| *ident)))
                .related(Symbol::Item(enumeration), "its items are listed here");
            self.report(finding);
        }
        Some(ty)
    }
}
