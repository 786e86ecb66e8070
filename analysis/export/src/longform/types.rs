//! Selects and enumerations without EXTENSIBLE and BASED_ON.
//!
//! The first base lists every member. An extension becomes another name for its base, with a rule
//! against each member that the base has and it has not.

use express_hir::{Ident, Item, ItemKind, Name, Ty, Underlying};
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};
use rustc_hash::FxHashSet;

use super::Conversion;
use super::draft::Draft;
use super::population::first_base;

impl<'db> Conversion<'db, '_> {
    pub(super) fn lower_type(&mut self, item: Item<'db>, draft: &mut Draft<'db>) {
        let db = self.db;
        let Some(syntax) = ast::TypeDecl::cast(item.node(db)) else { return };
        let (underlying, rules) = match (item.underlying(db), item.base(db)) {
            (Some(Underlying::Select(_)), None) => (self.select(item), Vec::new()),
            (Some(Underlying::Select(_)), Some(base)) => {
                (self.names.of(base).to_owned(), self.excluded_members(item, base))
            }
            (Some(Underlying::Enumeration(_)), None) => (self.enumeration(item), Vec::new()),
            (Some(Underlying::Enumeration(_)), Some(base)) => {
                (self.names.of(base).to_owned(), self.excluded_items(item, base))
            }
            _ => return,
        };
        if let Some(old) = syntax.underlying() {
            draft.replace(old.range(), underlying);
        }
        let used: FxHashSet<Name> =
            syntax.where_rules().filter_map(ast::DomainRule::label).map(Name::of).collect();
        let labels = (1..).map(|number| format!("WR{number}"));
        let labels = labels.filter(|label| !used.contains(&Name::new(label)));
        let rules: String =
            labels.zip(rules).map(|(label, it)| format!("{label}: {it};\n")).collect();
        if let Some(end) = syntax.node().token(Kind::EndTypeKw).filter(|_| !rules.is_empty()) {
            let keyword = if syntax.where_rules().next().is_none() { "WHERE " } else { "" };
            draft.insert(end.range().start(), format!("{keyword}{rules}"));
        }
    }

    /// The name of a type without values. The 1994 edition has no empty select or enumeration.
    pub(super) fn no_value(&mut self) -> String {
        if self.no_value.is_none() {
            let name = self.names.fresh("no_value");
            let text = format!("TYPE {name} = BOOLEAN; WHERE WR1: SELF <> SELF; END_TYPE;");
            self.declare(ItemKind::Type, name.clone(), text);
            self.no_value = Some(name);
        }
        self.no_value.clone().unwrap_or_default()
    }

    /// In the order of its declaration, or of the alphabet once extensions have added to it.
    fn members(&self, select: Item<'db>) -> Vec<Item<'db>> {
        let mut members = self.population.members_without_cycles(select);
        members.retain(|member| !self.population.empty_types.contains(member));
        if self.population.contributors(select).len() > 1 {
            members.sort_by_cached_key(|&member| self.names.of(member).to_ascii_lowercase());
        }
        members
    }

    fn select(&mut self, item: Item<'db>) -> String {
        let members: Vec<&str> = self.members(item).iter().map(|&it| self.names.of(it)).collect();
        let list = if members.is_empty() { self.no_value() } else { members.join(", ") };
        format!("SELECT ({list})")
    }

    fn excluded_members(&self, extension: Item<'db>, base: Item<'db>) -> Vec<String> {
        let allowed = self.population.leaves(extension);
        let allowed: Vec<_> = allowed.iter().map(|&it| (it, self.kinds_of(it))).collect();
        let rule = |member: Item<'db>| {
            let leaves = self.population.leaves(member);
            let is_allowed = |leaf: &Item<'db>| {
                let kinds = self.kinds_of(*leaf);
                allowed.iter().any(|(it, _)| kinds.contains(it))
            };
            if leaves.iter().all(is_allowed) {
                return None;
            }
            // A plain ban would also hit an allowed member that is a kind of the banned one.
            let mut exceptions: Vec<String> = allowed
                .iter()
                .filter(|(_, kinds)| kinds.iter().any(|kind| leaves.contains(kind)))
                .map(|(it, _)| *it)
                .chain(leaves.iter().copied().filter(is_allowed))
                .map(|it| format!(" OR ({} IN TYPEOF(SELF))", self.names.literal(it)))
                .collect();
            exceptions.sort();
            exceptions.dedup();
            let ban = format!("NOT ({} IN TYPEOF(SELF))", self.names.literal(member));
            Some(ban + &exceptions.concat())
        };
        self.members(base).into_iter().filter_map(rule).collect()
    }

    /// An entity with its supertypes, or a defined type with those that it is another name for.
    fn kinds_of(&self, item: Item<'db>) -> Vec<Item<'db>> {
        let db = self.db;
        if item.is_entity(db) {
            return item.lineage(db).to_vec();
        }
        let underlying = |it: &Item<'db>| match it.underlying(db) {
            Some(Underlying::Other(Ty::Defined(next))) => Some(*next),
            _ => it.base(db),
        };
        std::iter::successors(Some(item), underlying).take(express_hir::types::MAX_CHAIN).collect()
    }

    fn items(&self, enumeration: Item<'db>) -> Vec<Ident> {
        let mut seen = FxHashSet::default();
        let parts = self.population.contributors(enumeration);
        let listed = parts.iter().filter_map(|it| it.enumeration(self.db));
        listed.flat_map(|it| &it.members).copied().filter(|it| seen.insert(it.name)).collect()
    }

    fn enumeration(&mut self, item: Item<'db>) -> String {
        let items: Vec<&str> = self.items(item).into_iter().map(Ident::as_str).collect();
        match items.is_empty() {
            true => self.no_value(),
            false => format!("ENUMERATION OF ({})", items.join(", ")),
        }
    }

    fn excluded_items(&self, extension: Item<'db>, base: Item<'db>) -> Vec<String> {
        let allowed: FxHashSet<Name> = self.items(extension).iter().map(|it| it.name).collect();
        let owner = self.names.of(first_base(self.db, base));
        let excluded = self.items(base).into_iter().filter(|it| !allowed.contains(&it.name));
        excluded.map(|item| format!("SELF <> {owner}.{item}")).collect()
    }
}
