//! The routes that give the values of ARM attributes, and which entity inherits which.

use express_hir::mapping::{Element, MappingRow, MoveKind, RefPath, Step, home, trail};
use express_hir::{AggregateKind, Attribute, AttributeKind, Bound, Item, Member, Ty};
use express_runtime::mapping::{Action, ArmAttribute, Multiplicity, RouteId, Supply};
use express_syntax::path::TemplateKind;
use rustc_hash::FxHashSet;

use super::entities::alternatives;
use super::joining::follows;
use super::moves::Planned;
use super::{Filed, Hindrance, Planner, RouteSource, Topic};

impl<'db> Planner<'_, 'db> {
    pub(super) fn plan_attributes(&mut self, entity: Item<'db>) {
        let (db, id) = (self.db, self.ids[&entity]);
        let planned = &self.out.plan.entities[id];
        if !planned.is_listed {
            return;
        }
        let is_run = planned.is_inferred || !planned.routes.is_empty();
        let members = entity.members(db);
        // A RENAMED attribute goes by its newest name.
        let is_outdated = |old: &Member<'db>| {
            let is_newer = |it: &Member<'db>| {
                it.declared != old.declared && it.declared.entity.is_a(db, old.declared.entity)
            };
            members.iter().any(|it| it.original == old.original && is_newer(it))
        };
        for member in members.iter().filter(|it| !is_outdated(it)) {
            let Some(signature) = member.refined.signature(db) else { continue };
            let (name, is_explicit) =
                (member.declared.ident(db), signature.kind == AttributeKind::Explicit);
            let (mut supplies, mut topics) = (Vec::new(), FxHashSet::default());
            self.supplies(entity, member.original, None, &mut supplies, &mut topics);
            let absent = self.absent_module(member.original.entity);
            if topics.is_empty() && is_run && is_explicit {
                self.lack(
                    entity,
                    Some(name),
                    absent.clone().map_or(Hindrance::NoEntry, Hindrance::ModuleAbsent),
                );
            }
            if supplies.is_empty() {
                continue;
            }
            let is_restated = |it: &Topic<'db>| self.absent_module(it.0).is_none();
            let is_whole = topics.iter().all(|it| is_restated(it) && !self.incomplete.contains(it));
            let (multiplicity, needs_one) = self.multiplicity(&signature.ty);
            let is_required = is_whole && is_explicit && needs_one && !signature.is_optional;
            let attribute =
                ArmAttribute { name: name.as_str(), is_required, multiplicity, supplies };
            self.out.plan.entities[id].attributes.push(attribute);
        }
    }

    /// Also says whether a value of the type has at least one thing in it.
    fn multiplicity(&self, ty: &Ty<'db>) -> (Multiplicity, bool) {
        match ty.resolved(self.db) {
            Ty::Aggregate(it) => {
                let is_bounded = matches!(it.bounds, Some((Bound::Value(1..), _)));
                let needs_one = !it.is_optional && (is_bounded || it.kind == AggregateKind::Array);
                let is_set = it.kind == AggregateKind::Set;
                (if is_set { Multiplicity::Set } else { Multiplicity::Sequence }, needs_one)
            }
            _ if self.arm.aggregates(ty).is_empty() => (Multiplicity::One, true),
            _ => (Multiplicity::Sequence, false),
        }
    }

    /// Adds the routes that `entity` has for an attribute, its own or inherited, and their topics.
    fn supplies(
        &mut self,
        entity: Item<'db>,
        attribute: Attribute<'db>,
        only_for: Option<Item<'db>>,
        supplies: &mut Vec<Supply>,
        topics: &mut FxHashSet<Topic<'db>>,
    ) {
        let db = self.db;
        let mut restating: Vec<Item<'db>> = Vec::new();
        for &owner in entity.lineage(db).iter().rev() {
            let topic = (owner, Some(attribute));
            if !self.entries.contains_key(&topic) || restating.iter().any(|it| it.is_a(db, owner)) {
                continue;
            }
            let entries = self.entries_of(topic);
            // Another module's entries add to what is inherited. Those of its own replace it.
            let extends = |it: &Filed<'db>| it.entry.paths().any(|it| it.extension.is_some());
            if entries
                .iter()
                .any(|it| Some(it.file) == home(db, self.arm.file, owner) && !extends(it))
            {
                restating.push(owner);
            }
            if !topics.insert(topic) {
                continue;
            }
            let only_for = only_for.and_then(|it| self.ids.get(&it).copied());
            supplies.extend(self.routes(topic).into_iter().map(|route| Supply { route, only_for }));
            for (kind, lender) in entries.iter().flat_map(|&it| borrowed(it)) {
                let only_for = (kind == TemplateKind::Subtype).then_some(lender);
                if lender.is_a(db, attribute.entity) {
                    express_runtime::model::with_stack(|| {
                        self.supplies(lender, attribute, only_for, supplies, topics)
                    });
                }
            }
        }
    }

    /// Of the entries for exactly this entity and attribute.
    fn routes(&mut self, topic: Topic<'db>) -> Vec<RouteId> {
        if let Some(known) = self.attribute_routes.get(&topic) {
            return known.clone();
        }
        let (entries, mut routes) = (self.entries_of(topic), Vec::new());
        let targets: FxHashSet<_> = entries.iter().flat_map(|it| self.targets(*it)).collect();
        for &filed in &entries {
            let rows = alternatives(filed);
            if let Some(fault) =
                self.heading_fault(filed).or(rows.is_empty().then_some(Hindrance::Empty))
            {
                self.skip(filed, fault);
                continue;
            }
            for (at, row) in rows {
                let paths = row.paths.iter().map(Some).chain(row.paths.is_empty().then_some(None));
                for path in paths {
                    match self.attribute_ops(filed, row, path) {
                        Err(hindrance) => self.skip(filed, hindrance),
                        Ok(None) => {}
                        Ok(Some(ops)) => {
                            let path = path.map(|it| it.notation.id);
                            let source = RouteSource {
                                file: filed.file,
                                entry: filed.entry.id,
                                row: at,
                                path,
                            };
                            let route = self.add_route(source, ops);
                            self.assert(route, filed, &targets);
                            routes.push(route);
                        }
                    }
                }
            }
        }
        self.spread_incompleteness();
        self.attribute_routes.entry(topic).or_insert(routes).clone()
    }

    /// The ARM entities that an entry is for by name.
    fn targets(&self, Filed { file, entry }: Filed<'db>) -> Vec<Item<'db>> {
        let extensions = entry.paths().filter(|it| it.extension.is_some());
        let templates = extensions.flat_map(|it| &trail(self.db, file, it).templates).copied();
        templates.chain(entry.subject.target).collect()
    }

    /// `None` for a row that only borrows other entries.
    fn attribute_ops(
        &mut self,
        filed: Filed<'db>,
        row: &'db MappingRow<'db>,
        path: Option<&RefPath<'db>>,
    ) -> Planned<Option<Vec<express_runtime::mapping::Op>>> {
        let element: Option<&Element<'db>> = filed.entry.element_of(row);
        let Some(path) = path else {
            let element = element.ok_or(Hindrance::Empty)?;
            let ops = self.element(filed, element, true)?;
            return match ops.is_empty() && !element.is_identical {
                true if element.is_path => Err(Hindrance::Empty),
                true => Ok(None),
                false => Ok(Some(ops)),
            };
        };
        let mut ops = self.path(filed, path)?;
        let Some(element) = element else { return Ok(Some(ops)) };
        if let Some(fault) = self.notation_fault(filed.file, &element.notation) {
            return Err(fault);
        }
        // A path may stop at the entity, and leave its attribute to the MIM element.
        let course = &trail(self.db, filed.file, path).course;
        let mut named = element.names.iter().filter_map(|it| it.member).peekable();
        let is_left = named.peek().is_some()
            && !named.any(|own| follows(course, &|it| it.original == own.original))
            && !matches!(course.last().map(|it| &it.kind), Some(MoveKind::Forward(_)));
        if is_left {
            ops.extend(self.element(filed, element, true)?);
        }
        Ok(Some(ops))
    }

    /// Makes a route keep what meets the mapping of `assertion_to`, if all of that is at hand.
    /// The members of a select that are among `targets` are left to their own entries.
    fn assert(&mut self, route: RouteId, filed: Filed<'db>, targets: &FxHashSet<Item<'db>>) {
        let Some(target) = filed.entry.subject.target else { return };
        let mut members = self.arm_members(target);
        let count = members.len();
        members.retain(|it| *it == target || !targets.contains(it));
        let is_known =
            |it: &Item<'db>| self.ids.contains_key(it) && !self.incomplete.contains(&(*it, None));
        if count > 0 && members.iter().all(is_known) {
            let meet = Action::Meet(target.ident(self.db).as_str(), self.with_subtypes(&members));
            self.out.plan.routes[route].assertion = Some(self.op(meet));
            self.out.plan.routes[route].is_extended = members.len() < count;
        }
    }
}

/// The templates in the MIM elements of an attribute's rows that have no path.
fn borrowed<'db>(filed: Filed<'db>) -> impl Iterator<Item = (TemplateKind, Item<'db>)> {
    let rows = filed.entry.rows.iter().filter(|it| it.paths.is_empty());
    let steps = rows.filter_map(|it| it.element.as_ref()).flat_map(|it| it.notation.steps());
    steps.filter_map(|(_, step)| match step {
        Step::Template(kind, term) => Some((*kind, term.found.item()?)),
        _ => None,
    })
}
