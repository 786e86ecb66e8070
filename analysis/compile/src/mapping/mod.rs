//! Compiles a module's lowered mapping, and those of the modules that it USEs, to a plan.
//!
//! Names are matched to the model by their spelling, so the model may be of any protocol.

mod attributes;
mod entities;
mod faulty;
mod joining;
mod moves;

use express_hir::mapping::{
    EntryId, EntryKind, MappingEntry, NotationId, Scope, Side, StepId, mapping, mapping_of,
};
use express_hir::{Attribute, Db, File, Ident, Item, Name};
use express_runtime::mapping::{ArmEntity, ArmId, Op, OpId, Plan, Route, RouteId};
use express_runtime::model::{AttributeId, Table};
use express_runtime::{Model, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::faulty::Hindrance;

/// It borrows nothing from the database.
#[derive(Default)]
pub struct CompiledMapping {
    pub plan: Plan,
    pub routes: Table<RouteId, RouteSource>,
    /// The step of a path that each op comes from.
    pub steps: Table<OpId, Option<(File, NotationId, StepId)>>,
    pub not_run: Vec<NotRun>,
}

/// Where a route is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RouteSource {
    pub file: File,
    pub entry: EntryId,
    pub row: usize,
    pub path: Option<NotationId>,
}

/// An entry, or a part of one, that gives nothing; or something of the ARM that has no entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotRun {
    pub entity: Ident,
    pub attribute: Option<Ident>,
    pub entry: Option<(File, EntryId)>,
    pub hindrance: Hindrance,
}

impl NotRun {
    fn of(db: &dyn Db, file: File, entry: EntryId, hindrance: Hindrance) -> NotRun {
        let (entity, attribute) = heading(db, file, entry);
        NotRun { entity, attribute, entry: Some((file, entry)), hindrance }
    }
}

impl RouteSource {
    /// For a route that could not be run to its end.
    pub fn stopped(&self, db: &dyn Db, stop: Stop) -> NotRun {
        NotRun::of(db, self.file, self.entry, Hindrance::Stopped(stop))
    }
}

/// The entity and the attribute that an entry is about, as the ARM spells them if it has them.
pub fn heading(db: &dyn Db, file: File, id: EntryId) -> (Ident, Option<Ident>) {
    let entry = &mapping(db, file)[id];
    let written = match entry.kind {
        EntryKind::Attribute(owner) => mapping(db, file)[owner].name,
        _ => entry.name,
    };
    let attribute = entry.subject.attribute.map_or(entry.name, |it| it.declared.ident(db));
    let entity = entry.subject.entity.map_or(written, |it| it.ident(db));
    (entity, entry.is_attribute().then_some(attribute))
}

/// `None` if the mapping in `file` lacks its ARM or its MIM.
pub fn compile_mapping(db: &dyn Db, file: File, model: &Model) -> Option<CompiledMapping> {
    let (arm, mim) = (Scope::new(db, file, Side::Arm)?, Scope::new(db, file, Side::Mim)?);
    let mut planner = Planner {
        db,
        arm,
        mim,
        model,
        out: CompiledMapping::default(),
        entries: FxHashMap::default(),
        ids: FxHashMap::default(),
        incomplete: FxHashSet::default(),
        borrowings: Vec::new(),
        attribute_routes: FxHashMap::default(),
        attribute_ids: FxHashMap::default(),
        errors: FxHashMap::default(),
    };
    let entities = planner.gather(file);
    planner.plan_entities(&entities);
    entities.iter().for_each(|&it| planner.plan_attributes(it));
    Some(planner.out)
}

/// An entry, and the file that it is in.
#[derive(Clone, Copy)]
struct Filed<'db> {
    file: File,
    entry: &'db MappingEntry<'db>,
}

/// An ARM entity, or one of its attributes by its first declaration.
type Topic<'db> = (Item<'db>, Option<Attribute<'db>>);

struct Planner<'a, 'db> {
    db: &'db dyn Db,
    arm: Scope<'db>,
    mim: Scope<'db>,
    model: &'a Model,
    out: CompiledMapping,
    entries: FxHashMap<Topic<'db>, Vec<Filed<'db>>>,
    ids: FxHashMap<Item<'db>, ArmId>,
    /// What may have instances or values that its routes do not find.
    incomplete: FxHashSet<Topic<'db>>,
    /// Each topic with an ARM entity whose mapping it uses.
    borrowings: Vec<(Topic<'db>, Item<'db>)>,
    attribute_routes: FxHashMap<Topic<'db>, Vec<RouteId>>,
    attribute_ids: FxHashMap<(Item<'db>, Name), Option<AttributeId>>,
    errors: FxHashMap<File, faulty::Errors>,
}

impl<'db> Filed<'db> {
    fn topic(self) -> Option<Topic<'db>> {
        let subject = self.entry.subject;
        let attribute =
            if self.entry.is_attribute() { Some(subject.attribute?.original) } else { None };
        Some((subject.entity?, attribute))
    }
}

impl<'db> Planner<'_, 'db> {
    /// Files every entry, and gives the ARM entities: those with entries first, in their order.
    fn gather(&mut self, own: File) -> Vec<Item<'db>> {
        let db = self.db;
        let used = express_export::schemas_reached(db, self.arm.schema).into_iter().skip(1);
        let files = [own].into_iter().chain(used.filter_map(|it| mapping_of(db, it)));
        let mut entities = Vec::new();
        for file in files {
            self.errors.insert(file, faulty::Errors::of(db, file));
            for entry in
                mapping(db, file).entries.iter().filter(|it| it.kind != EntryKind::Constraint)
            {
                let filed = Filed { file, entry };
                match filed.topic() {
                    Some(topic) => {
                        entities.push(topic.0);
                        self.entries.entry(topic).or_default().push(filed);
                    }
                    None => {
                        self.skip(filed, self.heading_fault(filed).unwrap_or(Hindrance::Unreadable))
                    }
                }
            }
        }
        let seen: Vec<_> = self.arm.names().into_iter().filter(|it| it.1.is_entity(db)).collect();
        entities.extend(seen.iter().map(|it| it.1));
        let seen: FxHashMap<_, _> =
            seen.into_iter().rev().map(|(ident, item)| (item, ident)).collect();
        let mapped: FxHashSet<_> =
            mapping(db, own).entities().filter_map(|it| it.subject.entity).collect();
        entities.retain(|&item| {
            let is_new = !self.ids.contains_key(&item);
            if is_new {
                let name = seen.get(&item).unwrap_or(&item.ident(db)).as_str();
                let is_listed = seen.contains_key(&item) || mapped.contains(&item);
                let entity = ArmEntity { name, is_listed, ..Default::default() };
                self.ids.insert(item, self.out.plan.entities.push(entity));
            }
            is_new
        });
        entities
    }

    fn entries_of(&self, topic: Topic<'db>) -> Vec<Filed<'db>> {
        self.entries.get(&topic).cloned().unwrap_or_default()
    }

    fn add_route(&mut self, source: RouteSource, ops: Vec<Op>) -> RouteId {
        self.out.routes.push(source);
        self.out.plan.routes.push(Route { ops, assertion: None, is_extended: false })
    }

    /// Notes that all or a part of an entry is not run.
    fn skip(&mut self, filed @ Filed { file, entry }: Filed<'db>, hindrance: Hindrance) {
        let not_run = NotRun::of(self.db, file, entry.id, hindrance);
        self.incomplete.extend(filed.topic());
        if self.out.not_run.last() != Some(&not_run) {
            self.out.not_run.push(not_run);
        }
    }

    /// Notes that something of the ARM has no entry to run.
    fn lack(&mut self, entity: Item<'db>, attribute: Option<Ident>, hindrance: Hindrance) {
        let planned = &self.out.plan.entities[self.ids[&entity]];
        if planned.is_listed {
            let entity = Ident::new(planned.name);
            self.out.not_run.push(NotRun { entity, attribute, entry: None, hindrance });
        }
    }
}
