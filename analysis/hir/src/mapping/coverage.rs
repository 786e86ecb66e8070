//! What the ARM declares and the mapping leaves out.

use express_syntax::TextRange;
use express_syntax::mapping::{EntityEntry, NewAttribute, NewEntity, Table};
use rustc_hash::{FxHashMap, FxHashSet};

use super::module::module_name;
use super::outline::{Clause, clauses};
use super::report::Report;
use super::scope::Scope;
use crate::diagnostics::Finding;
use crate::diagnostics::codes::mapping as codes;
use crate::{Attribute, AttributeKind, Ident, Item, Symbol, closest};

/// How many headings that do not resolve are tried as misspellings of what is missing.
const MAX_UNRESOLVED: usize = 24;

#[derive(Default)]
pub(super) struct Coverage<'db> {
    /// The first entry of each entity.
    entities: FxHashMap<Item<'db>, &'db EntityEntry>,
    attributes: FxHashSet<Attribute<'db>>,
    /// What each attribute is mapped for. An attribute that does not resolve is `None`.
    targets: FxHashMap<Option<Attribute<'db>>, FxHashSet<Item<'db>>>,
    /// Headings that have their own error, and may be meant for what seems to be missing.
    unresolved: Vec<&'db str>,
}

/// Entries to add: to the entry of an entity, or as a new one.
struct Addition<'db> {
    entity: Item<'db>,
    attributes: Vec<(Ident, Option<Ident>)>,
}

impl<'db> Coverage<'db> {
    /// Notes that a path of the entry stands for these ARM entities.
    pub(super) fn note(&mut self, clause: Clause<'db>, targets: &[Item<'db>]) {
        let attribute = clause.subject.attribute.map(|it| it.refined);
        self.targets.entry(attribute).or_default().extend(targets);
    }

    pub(super) fn check(mut self, arm: Scope<'db>, table: &Table, report: &mut Report<'db>) {
        let db = arm.db;
        clauses(db, arm.file).for_each(|clause| self.collect(clause));
        self.unresolved.truncate(MAX_UNRESOLVED);
        let mut gaps: Vec<(Finding<'db>, Addition<'db>)> = Vec::new();
        let referrers = std::cell::LazyCell::new(|| select_attributes(arm));
        for &item in arm.schema.items(db) {
            if item.is_entity(db) {
                self.entity(arm, table, item, &mut gaps);
            } else if item.select(db).is_some() && item.base(db).is_some() {
                self.extension(arm, table, item, &referrers, &mut gaps);
            }
        }

        // Each place offers its own entry, and the first gap there also all of them.
        let mut by_place: FxHashMap<TextRange, Vec<&Addition<'db>>> = FxHashMap::default();
        gaps.iter().for_each(|(finding, it)| by_place.entry(finding.range).or_default().push(it));
        for (finding, addition) in &gaps {
            let mut finding = self.with_fix(arm, table, finding.clone(), &[addition]);
            if let Some(all) = by_place.remove(&finding.range).filter(|all| all.len() > 1) {
                finding = self.with_fix(arm, table, finding, &all);
            }
            report.add(finding);
        }
    }

    fn collect(&mut self, clause: Clause<'db>) {
        let subject = clause.subject;
        let Some(entry) = clause.attribute else {
            match subject.entity {
                Some(entity) => drop(self.entities.entry(entity).or_insert(clause.entity)),
                None => self.unresolved.push(&clause.heading().text),
            }
            return;
        };
        match subject.attribute {
            Some(member) => self.attributes.extend([member.original]),
            None if subject.entity.is_some() => self.unresolved.push(&clause.heading().text),
            None => {}
        }
        let asserted = entry
            .assertion_to
            .as_ref()
            .filter(|it| subject.target.is_none() && it.name.text != "*");
        self.unresolved.extend(asserted.map(|it| it.name.text.as_str()));
        self.note(clause, subject.target.as_slice());
        clause.elements.iter().for_each(|it| self.note(clause, &it.templates));
    }

    fn is_attempted(&self, name: Ident) -> bool {
        let is_meant =
            |it: &&str| it.eq_ignore_ascii_case(name.as_str()) || closest(it, [name]).is_some();
        self.unresolved.iter().any(is_meant)
    }

    fn entity(
        &self,
        arm: Scope<'db>,
        table: &Table,
        entity: Item<'db>,
        gaps: &mut Vec<(Finding<'db>, Addition<'db>)>,
    ) {
        let (db, name) = (arm.db, entity.ident(arm.db));
        let own = entity.entity(db).into_iter().flat_map(|it| &it.attributes);
        let missing = own.filter(|it| {
            it.kind == AttributeKind::Explicit
                && it.redeclares.is_none()
                && !self.attributes.contains(&Attribute { entity, name: it.ident.name })
        });
        let missing = missing.map(|it| {
            let is_reference = |&it: &Item<'db>| it.is_entity(db) || arm.select(it).is_some();
            (it.ident, it.ty.innermost().item().filter(is_reference).map(|it| it.ident(db)))
        });
        let Some(entry) = self.entities.get(&entity) else {
            if !self.is_attempted(name) {
                let message = format!("the ARM entity `{name}` has no mapping entry");
                let finding = Finding::new(codes::UNMAPPED, table.head, message);
                gaps.push((
                    finding.with_declaration(db, entity),
                    Addition { entity, attributes: missing.collect() },
                ));
            }
            return;
        };
        for (ident, target) in missing.filter(|(ident, _)| !self.is_attempted(*ident)) {
            let message = format!("the ARM attribute `{name}.{ident}` has no mapping entry");
            let declared = Symbol::Attribute(Attribute { entity, name: ident.name });
            let finding = Finding::new(codes::UNMAPPED, entry.entity.name.range, message)
                .related(declared, format!("`{ident}` is declared here"));
            gaps.push((finding, Addition { entity, attributes: vec![(ident, target)] }));
        }
    }

    fn extension(
        &self,
        arm: Scope<'db>,
        table: &Table,
        select: Item<'db>,
        referrers: &FxHashMap<Item<'db>, Vec<Attribute<'db>>>,
        gaps: &mut Vec<(Finding<'db>, Addition<'db>)>,
    ) {
        let db = arm.db;
        let bases = select.and_bases(db);
        let Some(&attribute) = bases.iter().find_map(|it| referrers.get(it)?.first()) else {
            return;
        };
        let is_for_select =
            |it: &Option<Attribute<'db>>| it.is_none_or(|it| arm.holds(it.ty(db), select));
        let mapped: FxHashSet<Item<'db>> = self
            .targets
            .iter()
            .filter(|(it, _)| is_for_select(it))
            .flat_map(|(_, all)| all)
            .copied()
            .collect();
        for &member in select.select(db).into_iter().flat_map(|it| &it.members) {
            // The entry for a base select was written before this member was added.
            let covers = |&it: &Item<'db>| {
                !bases[1..].contains(&it) && (arm.admits(it, member) || arm.admits(member, it))
            };
            let name = member.ident(db);
            if mapped.contains(&member) || mapped.iter().any(covers) || self.is_attempted(name) {
                continue;
            }
            let (entity, ident) = (attribute.entity, attribute.ident(db));
            let message = format!(
                "`{}` adds `{name}` to what `{}.{ident}` can hold, but no entry maps that",
                select.ident(db),
                entity.ident(db),
            );
            let range = self.entities.get(&entity).map_or(table.head, |it| it.entity.name.range);
            let finding =
                Finding::new(codes::UNMAPPED, range, message).with_declaration(db, select);
            gaps.push((finding, Addition { entity, attributes: vec![(ident, Some(name))] }));
        }
    }

    /// The additions are all for one entity's entry, or all for new entries.
    fn with_fix(
        &self,
        arm: Scope<'db>,
        table: &Table,
        finding: Finding<'db>,
        additions: &[&Addition<'db>],
    ) -> Finding<'db> {
        let db = arm.db;
        let mut entities: Vec<NewEntity> = Vec::new();
        let mut positions: FxHashMap<Item<'db>, usize> = FxHashMap::default();
        for Addition { entity, attributes } in additions {
            let home = Some(entity.schema(db)).filter(|&it| it != arm.schema);
            let at = *positions.entry(*entity).or_insert_with(|| {
                let original_module = home.map(|it| module_name(db, it));
                entities.push(NewEntity {
                    entity: entity.ident(db).to_string(),
                    original_module,
                    attributes: Vec::new(),
                });
                entities.len() - 1
            });
            entities[at].attributes.extend(attributes.iter().map(|(name, target)| NewAttribute {
                attribute: name.to_string(),
                assertion_to: target.map(|it| it.to_string()),
            }));
        }
        let edit = match self.entities.get(&additions[0].entity) {
            Some(entry) => entry.slot.as_ref().map(|it| it.add_attributes(&entities[0].attributes)),
            None => table.slot.as_ref().map(|it| it.add_entities(&entities)),
        };
        let title = match additions.len() {
            1 => "Add the missing mapping entry".to_owned(),
            count => format!("Add all {count} mapping entries that are missing here"),
        };
        match edit {
            Some((range, text)) => finding.fix(crate::Safety::Guess, title, range, text),
            None => finding,
        }
    }
}

/// The explicit attributes that the ARM sees, by the select that is their type.
fn select_attributes<'db>(arm: Scope<'db>) -> FxHashMap<Item<'db>, Vec<Attribute<'db>>> {
    let db = arm.db;
    let mut found: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (_, entity) in arm.schema.visible_items(db) {
        let attributes = entity.entity(db).into_iter().flat_map(|it| &it.attributes);
        for it in attributes.filter(|it| it.kind == AttributeKind::Explicit) {
            if let Some(select) = it.ty.innermost().select(db) {
                found.entry(select).or_default().push(Attribute { entity, name: it.ident.name });
            }
        }
    }
    found
}
