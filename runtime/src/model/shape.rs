//! What all instances of one combination of entities share.

use std::sync::OnceLock;

use super::*;
use crate::Value;

pub struct Shape {
    /// With all supertypes, which come first.
    pub entities: Vec<EntityId>,
    /// The explicit attributes, in the order of the record's parameters.
    pub slots: Vec<Slot>,
    /// The entities, and the selects that hold one, by [`Model::bit`].
    pub(crate) types: FixedBitSet,
    /// The inverse attributes, without those that a redeclaration replaces.
    pub(crate) inverses: Vec<AttributeId>,
    pub(crate) type_names: OnceLock<Value>,
    by_original: FxHashMap<AttributeId, Access>,
    by_name: FxHashMap<Word, AttributeId>,
}

pub struct Slot {
    pub original: AttributeId,
    /// The original and its explicit redeclarations, the most special last.
    pub declarations: Vec<AttributeId>,
    pub is_optional: bool,
    /// A subtype derives it, so the record has `*`.
    pub is_derived: bool,
}

impl Slot {
    /// The most special declaration.
    pub fn attribute(&self) -> AttributeId {
        self.declarations.last().copied().unwrap_or(self.original)
    }
}

/// Where an attribute's value comes from.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    Slot(u32),
    /// A derived or inverse attribute, by its most special declaration.
    Computed(AttributeId),
    /// Explicit, in a supertype that a complex record leaves out.
    Missing,
}

impl Shape {
    /// The slots are the attributes that each of `parts` declares itself.
    pub(crate) fn new(model: &Model, parts: &[EntityId]) -> Shape {
        let entities = model.lineage(parts);
        let mut shape = Shape {
            types: model.with_holders(entities.iter().copied().map(Named::Entity).collect()),
            entities,
            slots: Vec::new(),
            inverses: Vec::new(),
            type_names: OnceLock::new(),
            by_original: FxHashMap::default(),
            by_name: FxHashMap::default(),
        };
        for original in parts.iter().flat_map(|&part| model.own_explicit(part)) {
            shape.by_original.insert(original, Access::Slot(shape.slots.len() as u32));
            let declarations = Vec::new();
            shape.slots.push(Slot { original, declarations, is_optional: true, is_derived: false });
        }
        for &id in shape.entities.iter().flat_map(|&entity| &model.entities[entity].attributes) {
            let attribute = &model.attributes[id];
            shape.by_name.entry(attribute.name).or_insert(attribute.original);
            let slot = shape.slots.iter_mut().find(|slot| slot.original == attribute.original);
            match (&attribute.kind, slot) {
                (AttributeKind::Explicit { is_optional }, Some(slot)) => {
                    slot.declarations.push(id);
                    slot.is_optional &= is_optional;
                }
                (AttributeKind::Explicit { .. }, None) => {
                    shape.by_original.entry(attribute.original).or_insert(Access::Missing);
                }
                (kind, slot) => {
                    slot.into_iter().for_each(|slot| slot.is_derived = true);
                    shape.by_original.insert(attribute.original, Access::Computed(id));
                    if matches!(kind, AttributeKind::Inverse { .. }) {
                        let inherited = model.lineage(&[attribute.owner]);
                        shape.inverses.retain(|&earlier| {
                            let earlier = &model.attributes[earlier];
                            earlier.original != attribute.original
                                || !inherited.contains(&earlier.owner)
                        });
                        shape.inverses.push(id);
                    }
                }
            }
        }
        shape
    }

    #[inline]
    pub fn has(&self, entity: EntityId) -> bool {
        self.types.contains(entity.index())
    }

    #[inline]
    pub(crate) fn access(&self, name: AttributeName) -> Option<Access> {
        let by_original = |original| self.by_original.get(&original).copied();
        name.original.and_then(by_original).or_else(|| by_original(*self.by_name.get(&name.name)?))
    }

    pub(crate) fn slot_of(&self, original: AttributeId) -> Option<usize> {
        self.slots.iter().position(|slot| slot.original == original)
    }

    pub(crate) fn has_same_entities(&self, other: &Shape) -> bool {
        std::ptr::eq(self, other) || self.types == other.types
    }

    /// The entities that are no supertype of another.
    pub fn leaves(&self, model: &Model) -> Vec<EntityId> {
        let supertypes = self.entities.iter().flat_map(|&e| &model.entities[e].supertypes);
        let supertypes: FxHashSet<_> = supertypes.collect();
        self.entities.iter().copied().filter(|entity| !supertypes.contains(entity)).collect()
    }

    /// `pump`, or `leased&pump`.
    pub fn name(&self, model: &Model) -> String {
        let names = self.leaves(model).into_iter().map(|leaf| model.entities[leaf].name.as_str());
        names.collect::<Vec<_>>().join("&")
    }
}

impl Model {
    /// The attributes that an entity adds to a record.
    pub fn own_explicit(&self, entity: EntityId) -> impl Iterator<Item = AttributeId> {
        self.entities[entity].attributes.iter().copied().filter(|&id| {
            let attribute = &self.attributes[id];
            attribute.original == id && matches!(attribute.kind, AttributeKind::Explicit { .. })
        })
    }
}
