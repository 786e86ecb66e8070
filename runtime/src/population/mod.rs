//! The records of a file as instances of a schema's entities.

mod combination;
mod fit;
mod forms;
mod read;
mod usage;

use std::sync::{Arc, Mutex, PoisonError, Weak};

pub(crate) use fit::{size_misfit, width_misfit};
use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
pub use usage::Usage;

use crate::model::{CollectionKind, EntityId, Named, Shape, Table};
use crate::value::Shown;
use crate::{Collection, DataFinding, Exchange, Instance, Model, Value};

pub struct Population {
    model: Arc<Model>,
    exchange: Arc<Exchange>,
    /// For each form of record, if it fits the schema.
    shapes: Vec<Option<Shape>>,
    /// The instances of each form.
    members: Vec<Vec<Instance>>,
    /// Each lasts while an evaluator has it. All of them together would be as large as the file.
    extents: Table<EntityId, Mutex<Weak<Collection>>>,
    usages: usage::UsageIndex,
    /// The slots whose value is reported as faulty, or is in another file, and their instances.
    doubtful_slots: FxHashSet<(Instance, u32)>,
    doubtful: FixedBitSet,
    /// The entities of which a record that does not fit may be an instance.
    doubtful_extents: FxHashSet<EntityId>,
    constructed_shapes: Mutex<FxHashMap<Vec<EntityId>, Arc<Shape>>>,
    findings: Vec<DataFinding>,
}

impl Population {
    /// Checks how each record fits the schema, and indexes the references.
    pub fn new(model: Arc<Model>, exchange: Arc<Exchange>) -> Population {
        let bound: Vec<_> = exchange.forms().par_iter().map(|f| forms::bind(&model, f)).collect();
        let (shapes, faults): (Vec<_>, Vec<_>) = bound.into_iter().unzip();
        let mut members = vec![Vec::new(); shapes.len()];
        exchange.instances().for_each(|it| members[exchange.form_index(it)].push(it));
        let mut population = Population {
            extents: model.entities.map(|_| Mutex::default()),
            usages: usage::UsageIndex::default(),
            doubtful_slots: FxHashSet::default(),
            doubtful: FixedBitSet::with_capacity(exchange.len()),
            doubtful_extents: FxHashSet::default(),
            constructed_shapes: Mutex::default(),
            findings: Vec::new(),
            model,
            exchange,
            shapes,
            members,
        };
        let (usages, misfits) = rayon::join(
            || usage::UsageIndex::new(&population),
            || fit::check_records(&population, &faults),
        );
        population.usages = usages;
        for misfit in misfits {
            population.findings.extend(misfit.findings);
            population.doubtful.extend(misfit.slots.iter().map(|(instance, _)| instance.index()));
            population.doubtful_slots.extend(misfit.slots);
        }
        population.doubtful_extents = forms::doubtful_extents(&population);
        population
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn exchange(&self) -> &Exchange {
        &self.exchange
    }

    /// How the records do not fit the schema. Faults of syntax are those of the exchange.
    pub fn findings(&self) -> &[DataFinding] {
        &self.findings
    }

    /// `None` for a record that is unreadable, of an unknown entity, or of the wrong length.
    #[inline]
    pub fn shape(&self, instance: Instance) -> Option<&Shape> {
        self.shapes[self.exchange.form_index(instance)].as_ref()
    }

    /// The shape of each of the exchange's forms.
    pub(crate) fn shapes(&self) -> &[Option<Shape>] {
        &self.shapes
    }

    #[inline]
    pub fn shape_of<'a>(&'a self, value: &'a Value) -> Option<&'a Shape> {
        match value {
            Value::Instance(instance) => self.shape(*instance),
            Value::Constructed(constructed) => Some(&constructed.shape),
            _ => None,
        }
    }

    /// Whether TYPEOF lists an entity, a select or another defined type for `value`.
    #[inline]
    pub fn is_a(&self, value: &Value, named: Named) -> bool {
        match self.shape_of(value) {
            Some(shape) => shape.types.contains(self.model.bit(named)),
            None => value.defined_type().is_some_and(|own| self.model.specialises(own, named)),
        }
    }

    #[inline]
    pub fn is_instance_of(&self, instance: Instance, entity: EntityId) -> bool {
        self.shape(instance).is_some_and(|shape| shape.has(entity))
    }

    /// The instances of an entity and its subtypes, in the order of the file.
    pub fn extent(&self, entity: EntityId) -> Vec<Instance> {
        let forms = self.shapes.iter().zip(&self.members);
        let forms = forms.filter(|(shape, _)| shape.as_ref().is_some_and(|it| it.has(entity)));
        let mut all: Vec<Instance> = forms.flat_map(|(_, members)| members).copied().collect();
        all.sort();
        all
    }

    pub(crate) fn shared_extent(&self, entity: EntityId) -> Arc<Collection> {
        let mut shared = self.extents[entity].lock().unwrap_or_else(PoisonError::into_inner);
        shared.upgrade().unwrap_or_else(|| {
            let all = self.extent(entity).into_iter().map(Value::Instance).collect();
            let extent = Arc::new(Collection::new(CollectionKind::Set, all));
            *shared = Arc::downgrade(&extent);
            extent
        })
    }

    pub(crate) fn is_extent_doubtful(&self, entity: EntityId) -> bool {
        self.exchange.lacks_records() || self.doubtful_extents.contains(&entity)
    }

    #[inline]
    pub(crate) fn is_slot_doubtful(&self, instance: Instance, slot: u32) -> bool {
        self.doubtful.contains(instance.index()) && self.doubtful_slots.contains(&(instance, slot))
    }

    /// The shape with the attributes of `entities` and of all their supertypes.
    pub(crate) fn constructed_shape(&self, entities: &[EntityId]) -> Arc<Shape> {
        let mut shapes = self.constructed_shapes.lock().unwrap_or_else(PoisonError::into_inner);
        let shape = shapes.entry(self.model.lineage(entities));
        shape.or_insert_with_key(|all| Arc::new(Shape::new(&self.model, all))).clone()
    }

    /// As EXPRESS would write it, with `#12` for an instance.
    pub fn show(&self, value: &Value) -> String {
        self.shown(value, false)
    }

    /// As [`Population::show`], with long strings and aggregates cut.
    pub fn show_briefly(&self, value: &Value) -> String {
        crate::finding::shortened(&self.shown(value, true), 200)
    }

    fn shown(&self, value: &Value, is_brief: bool) -> String {
        Shown { value, model: &self.model, exchange: Some(&self.exchange), is_brief }.to_string()
    }
}
