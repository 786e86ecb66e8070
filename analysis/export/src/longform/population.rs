//! Which declarations the long form has (G.1, and clause 11.4 on implicit interfaces).

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use express_hir::items::all_schemas;
use express_hir::resolve::reach_of;
use express_hir::{Db, Item, ItemKind, Member, Occurrence, Role, Schema, Symbol, Ty};
use express_syntax::express::Kind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::occurrences_in;
use super::faults;

pub(super) struct Population<'db> {
    db: &'db dyn Db,
    schemas: FxHashSet<Schema<'db>>,
    /// The top-level declarations that are copied, by schema and place.
    pub(super) items: Vec<Item<'db>>,
    kept: FxHashSet<Item<'db>>,
    /// Those that the root schema declares or USEs.
    independent: FxHashSet<Item<'db>>,
    /// Those that another cannot be written without.
    required: FxHashSet<Item<'db>>,
    /// For each attribute that a copied expression names, the entities that it may belong to.
    accesses: Vec<Vec<Item<'db>>>,
    /// The lists of members, shared by open accesses, that have been among those.
    noted: FxHashMap<*const Member<'db>, Arc<[Member<'db>]>>,
    /// Rules that apply but cannot be copied.
    pub(super) broken_rules: Vec<Item<'db>>,
    /// Selects and enumerations with nothing in them. They are copied only if required.
    pub(super) empty_types: Vec<Item<'db>>,
    empty: FxHashSet<Item<'db>>,
    /// For each first base, the first bases that it is or holds at any depth.
    held_bases: RefCell<FxHashMap<Item<'db>, FxHashSet<Item<'db>>>>,
}

/// The type at the top of a chain of BASED_ON.
pub(super) fn first_base<'db>(db: &'db dyn Db, item: Item<'db>) -> Item<'db> {
    item.and_bases(db).pop().unwrap_or(item)
}

/// `root` and every schema that a chain of interfaces leads to.
pub fn schemas_reached<'db>(db: &'db dyn Db, root: Schema<'db>) -> Vec<Schema<'db>> {
    let mut schemas = vec![root];
    let mut seen = FxHashSet::from_iter([root]);
    let mut next = 0;
    while let Some(schema) = schemas.get(next) {
        schemas.extend(schema.sources(db).iter().flatten().filter(|it| seen.insert(**it)));
        next += 1;
    }
    schemas
}

/// The top-level declarations that the long form of `root` has.
pub fn long_form_items<'db>(db: &'db dyn Db, root: Schema<'db>) -> Vec<Item<'db>> {
    Population::new(db, root, &schemas_reached(db, root)).items
}

impl<'db> Population<'db> {
    pub(super) fn new(db: &'db dyn Db, root: Schema<'db>, schemas: &[Schema<'db>]) -> Self {
        let mut population = Population {
            db,
            schemas: schemas.iter().copied().collect(),
            items: Vec::new(),
            kept: FxHashSet::default(),
            independent: declared_or_used(db, root),
            required: FxHashSet::default(),
            accesses: Vec::new(),
            noted: FxHashMap::default(),
            broken_rules: Vec::new(),
            empty_types: Vec::new(),
            empty: FxHashSet::default(),
            held_bases: RefCell::default(),
        };
        let all = || schemas.iter().flat_map(|schema| schema.items(db)).copied();
        let mut rules: Vec<Item<'db>> = all().filter(|it| it.kind(db) == ItemKind::Rule).collect();
        let mut referenced: Vec<Item<'db>> =
            root.visible_items(db).into_iter().map(|(_, item)| item).collect();
        let mut pending: Vec<Item<'db>> = population.independent.iter().copied().collect();
        // Each rule or referenced item that comes in may bring what another one waits for.
        loop {
            population.add(&mut pending);
            referenced.retain(|item| item.kind(db).is_named_type() && !population.has(*item));
            let held = population.held_by_attributes_and_selects();
            pending.extend(referenced.iter().filter(|it| population.has_a_place(**it, &held)));
            let applies = |rule: &mut Item<'db>| {
                rule.schema(db) == root || population.has_populations_of(*rule)
            };
            for rule in rules.extract_if(.., applies).collect::<Vec<_>>() {
                match faults::syntax_error(db, rule) {
                    None => pending.push(rule),
                    Some(_) => population.broken_rules.push(rule),
                }
            }
            if pending.is_empty() {
                pending = population.lost_owners();
            }
            if pending.is_empty() {
                pending = population.lost_links(db);
            }
            if pending.is_empty() {
                break;
            }
        }
        population.items = all().filter(|item| population.kept.contains(item)).collect();
        population.drop_empty_types();
        population
    }

    /// Whether the long form has `item`, at the top level or inside an algorithm.
    pub(super) fn has(&self, item: Item<'db>) -> bool {
        self.kept.contains(&self.top_level(item))
    }

    /// In no order.
    pub(super) fn copied(&self) -> impl Iterator<Item = Item<'db>> {
        self.kept.iter().copied()
    }

    pub(super) fn is_empty(&self, item: Item<'db>) -> bool {
        self.empty.contains(&item)
    }

    /// Whether a chain of interfaces leads to its schema.
    pub(super) fn is_within_reach(&self, item: Item<'db>) -> bool {
        self.schemas.contains(&item.schema(self.db))
    }

    pub(super) fn is_independent(&self, item: Item<'db>) -> bool {
        self.independent.contains(&item)
    }

    /// The subtype constraints that apply to `entity`.
    pub(super) fn constraints(&self, entity: Item<'db>) -> impl Iterator<Item = Item<'db>> {
        entity.constraints(self.db).filter(move |constraint| {
            self.schemas.contains(&constraint.schema(self.db))
                && constraint.parent(self.db) == entity.parent(self.db)
        })
    }

    /// The declarations whose lists make up a select or an enumeration.
    pub(super) fn contributors(&self, item: Item<'db>) -> Vec<Item<'db>> {
        let mut parts = item.and_bases(self.db);
        parts.reverse();
        parts.extend(item.descendants(self.db).into_iter().filter(|it| self.has(*it)));
        parts
    }

    /// The members of a select that are in the long form, each once.
    pub(super) fn members(&self, select: Item<'db>) -> Vec<Item<'db>> {
        let mut seen = FxHashSet::from_iter([select]);
        let lists = self.contributors(select).into_iter().filter_map(|it| it.select(self.db));
        let members = lists.flat_map(|list| &list.members).copied();
        members.filter(|&member| self.has(member) && seen.insert(member)).collect()
    }

    /// An extension becomes another name for its base, so one that is also a member of that base
    /// would make the base select itself. Such a member gives way to its own members.
    pub(super) fn members_without_cycles(&self, select: Item<'db>) -> Vec<Item<'db>> {
        let base: Item<'db> = first_base(self.db, select);
        let mut members: Vec<Item<'db>> = Vec::new();
        let mut seen = FxHashSet::from_iter([select]);
        let mut pending = VecDeque::from(self.members(select));
        while let Some(member) = pending.pop_front() {
            match Ty::named(self.db, member).select(self.db) {
                _ if !seen.insert(member) => {}
                Some(inner) if self.leads_to(inner, base) => pending.extend(self.members(inner)),
                _ => members.push(member),
            }
        }
        members
    }

    /// Whether `select` is `base` or holds it at any depth, once extensions stand for their bases.
    fn leads_to(&self, select: Item<'db>, base: Item<'db>) -> bool {
        let mut held = self.held_bases.borrow_mut();
        let held = held.entry(first_base(self.db, select));
        held.or_insert_with(|| self.bases_held_by(select)).contains(&base)
    }

    fn bases_held_by(&self, select: Item<'db>) -> FxHashSet<Item<'db>> {
        let mut pending = vec![select];
        let mut seen = FxHashSet::default();
        while let Some(next) = pending.pop() {
            let next = first_base(self.db, next);
            if seen.insert(next) {
                let members = self.members(next).into_iter();
                pending.extend(members.filter_map(|it| Ty::named(self.db, it).select(self.db)));
            }
        }
        seen
    }

    /// The entities and types other than selects that a value of `item` can be.
    pub(super) fn leaves(&self, item: Item<'db>) -> Vec<Item<'db>> {
        let (mut leaves, mut pending) = (Vec::new(), vec![item]);
        let mut seen = FxHashSet::from_iter([item]);
        while let Some(item) = pending.pop() {
            match Ty::named(self.db, item).select(self.db) {
                Some(it) => pending.extend(self.members(it).iter().filter(|m| seen.insert(**m))),
                None => leaves.push(item),
            }
        }
        leaves
    }

    fn top_level(&self, item: Item<'db>) -> Item<'db> {
        item.top(self.db)
    }

    fn add(&mut self, pending: &mut Vec<Item<'db>>) {
        while let Some(item) = pending.pop() {
            if self.kept.insert(item) {
                let occurrences: Vec<_> = occurrences_in(self.db, item).collect();
                let needs = self.needs(item, &occurrences);
                self.required.extend(&needs);
                self.note_accesses(item, &occurrences);
                pending.extend(needs.into_iter().chain(item.base(self.db)));
            }
        }
    }

    fn note_accesses(&mut self, item: Item<'db>, occurrences: &[Occurrence<'db>]) {
        let (db, whole) = (self.db, item.range(self.db));
        let mut open = FxHashSet::default();
        for access in item.file(db).open_accesses_in(db, whole) {
            open.extend(access.range.checked_sub(whole.start()));
            if self.noted.insert(access.members.as_ptr(), access.members.clone()).is_none() {
                self.accesses.push(access.members.iter().map(|it| it.declared.entity).collect());
            }
        }
        self.accesses.extend(owners_of_accesses(
            occurrences.iter().copied().filter(|it| !open.contains(&it.range)),
        ));
    }

    /// What a declaration names, but for what can be pruned from it: the members of a select, the
    /// subtypes of a supertype, and names in strings.
    fn needs(&self, item: Item<'db>, occurrences: &[Occurrence<'db>]) -> Vec<Item<'db>> {
        let is_prunable =
            |kind| matches!(kind, Kind::SelectType | Kind::EnumerationType | Kind::SupertypeClause);
        let prunable = item.node(self.db).children().find(|node| is_prunable(node.kind()));
        let occurrences = occurrences.iter().filter(|it| {
            matches!(it.role, Role::Read | Role::Write | Role::Call)
                && prunable.is_none_or(|node| !node.range().contains_range(it.range))
        });
        let named = occurrences.filter_map(|occurrence| match occurrence.symbol {
            Symbol::Item(other) | Symbol::EnumerationItem(other, _) => Some(self.top_level(other)),
            _ => None,
        });
        named.filter(|other| *other != item && other.kind(self.db).is_referable()).collect()
    }

    /// For each `x.a` that only entities left out could answer, the first of them.
    fn lost_owners(&mut self) -> Vec<Item<'db>> {
        let mut accesses = std::mem::take(&mut self.accesses);
        accesses.retain(|owners| !owners.iter().any(|&owner| self.has(owner)));
        accesses.iter().map(|owners| self.top_level(owners[0])).collect()
    }

    fn has_populations_of(&self, rule: Item<'db>) -> bool {
        let entities = rule.algorithm(self.db).map_or(&[][..], |it| &it.populations);
        !entities.is_empty() && entities.iter().all(|&entity| self.has(entity))
    }

    fn held_by_attributes_and_selects(&self) -> FxHashSet<Item<'db>> {
        let db = self.db;
        let mut held = FxHashSet::default();
        for &item in &self.kept {
            let attributes = item.entity(db).into_iter().flat_map(|entity| &entity.attributes);
            held.extend(attributes.filter_map(|attribute| attribute.ty.innermost().item()));
            held.extend(item.select(db).into_iter().flat_map(|select| &select.members));
            if let Some(express_hir::Underlying::Other(ty)) = item.underlying(db) {
                held.extend(ty.innermost().item());
            }
        }
        held
    }

    /// Whether a REFERENCEd entity or type that nothing names can still be part of some value.
    fn has_a_place(&self, item: Item<'db>, held: &FxHashSet<Item<'db>>) -> bool {
        let db = self.db;
        held.contains(&item)
            || item.lineage(db).iter().any(|it| self.has(*it) && held.contains(it))
            || item.and_bases(db).iter().any(|base| self.has(*base))
    }

    fn drop_empty_types(&mut self) {
        let db = self.db;
        let is_empty = |item: &Item<'db>| match (item.select(db), item.enumeration(db)) {
            (Some(_), _) => self.leaves(*item).is_empty(),
            (_, Some(_)) => {
                let parts = self.contributors(*item);
                parts.iter().filter_map(|it| it.enumeration(db)).all(|it| it.members.is_empty())
            }
            _ => false,
        };
        self.empty_types = self.items.iter().copied().filter(is_empty).collect();
        self.empty = self.empty_types.iter().copied().collect();
        let mut unused: FxHashSet<Item<'db>> =
            self.empty_types.iter().copied().filter(|it| !self.required.contains(it)).collect();
        let staying: Vec<_> = self.items.iter().filter(|it| !unused.contains(it)).collect();
        for base in staying.into_iter().flat_map(|item| item.and_bases(db)) {
            unused.remove(&base);
        }
        self.items.retain(|item| !unused.contains(item));
        self.kept.retain(|item| !unused.contains(item));
    }
}

fn owners_of_accesses<'db>(
    occurrences: impl Iterator<Item = Occurrence<'db>>,
) -> Vec<Vec<Item<'db>>> {
    let accesses = occurrences.filter_map(|it| match (it.role, it.symbol) {
        (Role::Read | Role::Write, Symbol::Attribute(named)) => Some((it.range, named.entity)),
        _ => None,
    });
    let accesses: Vec<_> = accesses.collect();
    let candidates = accesses.chunk_by(|a, b| a.0 == b.0);
    candidates.map(|same| same.iter().map(|it| it.1).collect()).collect()
}

/// The root's own declarations, but for rules and constraints, and all that it USEs.
fn declared_or_used<'db>(db: &'db dyn Db, root: Schema<'db>) -> FxHashSet<Item<'db>> {
    let mut items = FxHashSet::default();
    items.extend(root.items(db).iter().filter(|item| item.kind(db).is_referable()));
    let reach = reach_of(db, root);
    for schema in all_schemas(db).iter().filter(|&&it| reach.uses(it)) {
        items.extend(schema.items(db).iter().filter(|item| item.kind(db).is_named_type()));
        let clauses = schema.interfaces(db).iter().zip(schema.sources(db));
        for (clause, source) in clauses.filter(|(clause, _)| clause.is_use) {
            let listed = clause.items.iter().flatten();
            items.extend(listed.filter_map(|it| source.as_ref()?.export(db, it.name.name).item()));
        }
    }
    items
}
