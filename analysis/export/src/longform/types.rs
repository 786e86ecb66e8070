//! Selects and enumerations without EXTENSIBLE and BASED_ON.
//!
//! The first base lists every member. An extension becomes another name for its base, with a rule
//! against each member that the base has and it has not.

use std::cell::OnceCell;
use std::rc::Rc;

use express_hir::{Db, Ident, Item, ItemKind, Name, Ty, Underlying};
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Conversion;
use super::draft::Draft;
use super::population::first_base;

/// A rule against each member of the others, in each extension, is quadratic. Past so many rules
/// for one base, its extensions say what they allow instead.
const MAX_RULES: usize = 50_000;

/// A select that has extensions.
pub(super) struct Base<'db> {
    /// Each member, with the entities and types that its values can be.
    members: Vec<(Item<'db>, Vec<Item<'db>>)>,
    has_too_many_rules: bool,
    /// The name of a select of what the base holds without its extensions, once that is needed.
    own: OnceCell<Option<String>>,
}

/// An entity with its supertypes, or a defined type with those that it is another name for.
pub(super) fn kinds_of<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Item<'db>> {
    if item.is_entity(db) {
        return item.lineage(db).to_vec();
    }
    let underlying = |it: &Item<'db>| match it.underlying(db) {
        Some(Underlying::Other(Ty::Defined(next))) => Some(*next),
        _ => it.base(db),
    };
    std::iter::successors(Some(item), underlying).take(express_hir::types::MAX_CHAIN).collect()
}

impl<'db> Conversion<'db, '_> {
    pub(super) fn lower_type(&mut self, item: Item<'db>, draft: &mut Draft<'db>) {
        let db = self.db;
        let Some(syntax) = ast::TypeDecl::cast(item.node(db)) else { return };
        let (underlying, rules) = match (item.underlying(db), item.base(db)) {
            (Some(Underlying::Select(_)), None) => (self.select(item), Vec::new()),
            (Some(Underlying::Select(_)), Some(base)) => self.extension(item, base),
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
        members.retain(|member| !self.population.is_empty(*member));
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

    fn rule_count(&self, base: Item<'db>, members: usize) -> usize {
        base.extensions(self.db)
            .filter(|it| self.population.has(*it))
            .count()
            .saturating_mul(members)
    }

    /// Its underlying type and its rules.
    fn extension(&mut self, extension: Item<'db>, base: Item<'db>) -> (String, Vec<String>) {
        if !self.bases.contains_key(&base) {
            let members = self.members(base).into_iter().map(|it| (it, self.population.leaves(it)));
            let members: Vec<_> = members.collect();
            let has_too_many_rules = self.rule_count(base, members.len()) > MAX_RULES;
            self.bases
                .insert(base, Rc::new(Base { members, has_too_many_rules, own: OnceCell::new() }));
        }
        let shared = self.bases[&base].clone();
        match shared.has_too_many_rules {
            true => (self.narrower_select(extension, base, &shared), Vec::new()),
            false => (self.names.of(base).to_owned(), self.excluded_members(extension, &shared)),
        }
    }

    /// The extension as a select of its own, of some of the base's members.
    fn narrower_select(
        &mut self,
        extension: Item<'db>,
        base: Item<'db>,
        shared: &Base<'db>,
    ) -> String {
        let db = self.db;
        let lists = base.and_bases(db).into_iter().filter_map(|it| it.select(db));
        let inherited: FxHashSet<Item<'db>> = lists.flat_map(|it| &it.members).copied().collect();
        let (common, added): (Vec<Item<'db>>, Vec<Item<'db>>) =
            self.members(extension).into_iter().partition(|it| inherited.contains(it));
        let own = shared.own.get_or_init(|| {
            let names: Vec<&str> = common.iter().map(|&it| self.names.of(it)).collect();
            let select = (!names.is_empty()).then(|| format!("SELECT ({})", names.join(", ")))?;
            Some(self.define(&format!("{}_unextended", self.names.of(base)), &select))
        });
        let names: Vec<&str> =
            own.as_deref().into_iter().chain(added.iter().map(|&it| self.names.of(it))).collect();
        let list = if names.is_empty() { self.no_value() } else { names.join(", ") };
        format!("SELECT ({list})")
    }

    fn excluded_members(&self, extension: Item<'db>, base: &Base<'db>) -> Vec<String> {
        let db = self.db;
        let allowed: FxHashSet<Item<'db>> = self.population.leaves(extension).into_iter().collect();
        let mut allowed_of_kind: FxHashMap<Item<'db>, Vec<Item<'db>>> = FxHashMap::default();
        for &leaf in &allowed {
            kinds_of(db, leaf)
                .into_iter()
                .for_each(|it| allowed_of_kind.entry(it).or_default().push(leaf));
        }
        let is_allowed =
            |leaf: &Item<'db>| kinds_of(db, *leaf).iter().any(|it| allowed.contains(it));
        let rule = |(member, leaves): &(Item<'db>, Vec<Item<'db>>)| {
            if leaves.iter().all(is_allowed) {
                return None;
            }
            // A plain ban would also hit an allowed member that is a kind of the banned one.
            let kinds = leaves.iter().filter_map(|leaf| allowed_of_kind.get(leaf)).flatten();
            let mut exceptions: Vec<String> = kinds
                .chain(leaves.iter().filter(|it| is_allowed(it)))
                .map(|&it| format!(" OR ({} IN TYPEOF(SELF))", self.names.literal(it)))
                .collect();
            exceptions.sort();
            exceptions.dedup();
            let ban = format!("NOT ({} IN TYPEOF(SELF))", self.names.literal(*member));
            Some(ban + &exceptions.concat())
        };
        base.members.iter().filter_map(rule).collect()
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
        let (kept, excluded): (Vec<Ident>, Vec<Ident>) =
            self.items(base).into_iter().partition(|it| allowed.contains(&it.name));
        if excluded.len() > kept.len() && self.rule_count(base, excluded.len()) > MAX_RULES {
            let kept: Vec<String> = kept.iter().map(|item| format!("{owner}.{item}")).collect();
            return vec![format!("SELF IN [{}]", kept.join(", "))];
        }
        excluded.iter().map(|item| format!("SELF <> {owner}.{item}")).collect()
    }
}
