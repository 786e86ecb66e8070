//! A compiled schema, as plain data that threads can share.

mod code;
mod declarations;
pub(crate) mod ids;
mod names;
mod optimise;
mod print;
mod shape;
mod visited;

use std::ops::Deref;
use std::sync::OnceLock;

pub use code::{AttributeName, BuiltIn, Expr, Formula, Operator, Repeat, Role, Stmt};
pub use declarations::*;
use fixedbitset::FixedBitSet;
pub use ids::{
    AlgorithmId, AttributeId, ConstantId, EntityId, RuleId, Table, TableId, TypeId, Word, Words,
};
pub(crate) use optimise::MAX_KEY_PARTS;
pub use optimise::with_stack;
pub(crate) use print::Printer;
use rustc_hash::{FxHashMap, FxHashSet};
pub(crate) use shape::Access;
pub use shape::{Shape, Slot};

pub struct Model {
    declarations: Declarations,
    is_optimised: bool,
    /// For each function, the parameter that is its set of what it has visited.
    pub(crate) visited: Table<AlgorithmId, Option<usize>>,
    /// By the lower-case name that a file uses.
    by_name: FxHashMap<Box<str>, Named>,
    /// What TYPEOF lists under a name without its schema, where that is not in `by_name`.
    other_names: FxHashMap<Box<str>, Vec<Named>>,
    /// For each [`Model::bit`], the selects that have it as a member, and their other names.
    holders: Vec<Vec<TypeId>>,
    generalisations: Table<TypeId, OnceLock<FixedBitSet>>,
}

impl Deref for Model {
    type Target = Declarations;

    fn deref(&self) -> &Declarations {
        &self.declarations
    }
}

impl Model {
    pub fn new(declarations: Declarations) -> Model {
        let mut model = Model::unoptimised(declarations);
        optimise::optimise(&mut model);
        model
    }

    /// Evaluates as written, remembers nothing and joins nothing. For testing the optimisations.
    pub fn unoptimised(declarations: Declarations) -> Model {
        let mut model = Model {
            is_optimised: false,
            visited: declarations.algorithms.map(|_| None),
            by_name: FxHashMap::default(),
            other_names: FxHashMap::default(),
            holders: vec![Vec::new(); declarations.entities.len() + declarations.types.len()],
            generalisations: declarations.types.map(|_| OnceLock::new()),
            declarations,
        };
        model.index_names();
        for (id, _) in model.declarations.types.iter() {
            let members = match &model.declarations.types[id].definition {
                Definition::Select(members) => members.as_slice(),
                Definition::Other(Type::Defined(other)) if model.is_select(*other) => {
                    &[Named::Type(*other)]
                }
                _ => &[],
            };
            for &member in members {
                let bit = model.bit(member);
                model.holders[bit].push(id);
            }
        }
        model
    }

    pub(crate) fn is_optimised(&self) -> bool {
        self.is_optimised
    }

    /// The entity or type that a file means by `name`, in any case.
    pub fn named(&self, name: &str) -> Option<Named> {
        ids::find_folded(&self.by_name, name)
    }

    pub fn entity(&self, name: &str) -> Option<EntityId> {
        if let Named::Entity(entity) = self.named(name)? { Some(entity) } else { None }
    }

    pub fn defined_type(&self, name: &str) -> Option<TypeId> {
        if let Named::Type(defined) = self.named(name)? { Some(defined) } else { None }
    }

    /// The declaration nearest to `entity` of the attribute that it calls `name`.
    pub fn attribute(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let name = self.words.find(name)?;
        let lineage = self.lineage(&[entity]);
        let mut all = lineage.iter().rev().flat_map(|&owner| &self.entities[owner].attributes);
        all.find(|&&attribute| self.attributes[attribute].name == name).copied()
    }

    pub fn attribute_name(&self, attribute: AttributeId) -> &str {
        self.words.text(self.attributes[attribute].name)
    }

    pub fn name_of(&self, named: Named) -> &str {
        match named {
            Named::Entity(entity) => &self.entities[entity].name,
            Named::Type(defined) => &self.types[defined].name,
        }
    }

    /// The entities and their supertypes, each once, in the order of a record's attributes.
    pub fn lineage(&self, entities: &[EntityId]) -> Vec<EntityId> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<_> = entities.iter().rev().map(|&entity| (entity, false)).collect();
        while let Some((entity, has_supertypes_listed)) = pending.pop() {
            if has_supertypes_listed {
                order.push(entity);
            } else if seen.insert(entity) {
                pending.push((entity, true));
                let supertypes = self.entities[entity].supertypes.iter().rev();
                pending.extend(supertypes.map(|&supertype| (supertype, false)));
            }
        }
        order
    }

    /// Follows `TYPE a = b;` to its end. What is still defined then is a select or an enumeration.
    pub fn underlying<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let Type::Defined(defined) = ty
            && let Definition::Other(next) = &self.types[*defined].definition
        {
            ty = next;
        }
        ty
    }

    /// The definition at the end of a chain of `TYPE a = b;`.
    pub fn definition(&self, mut defined: TypeId) -> &Definition {
        while let Definition::Other(Type::Defined(next)) = &self.types[defined].definition {
            defined = *next;
        }
        &self.types[defined].definition
    }

    pub fn is_select(&self, defined: TypeId) -> bool {
        matches!(self.definition(defined), Definition::Select(_))
    }

    /// Its place in a set of entities and types.
    #[inline]
    pub(crate) fn bit(&self, named: Named) -> usize {
        match named {
            Named::Entity(entity) => entity.index(),
            Named::Type(defined) => self.entities.len() + defined.index(),
        }
    }

    pub(crate) fn named_at(&self, bit: usize) -> Named {
        match bit.checked_sub(self.entities.len()) {
            Some(index) => Named::Type(TypeId::new(index)),
            None => Named::Entity(EntityId::new(bit)),
        }
    }

    /// These, and every select that holds one of them.
    fn with_holders(&self, mut pending: Vec<Named>) -> FixedBitSet {
        let mut all = FixedBitSet::with_capacity(self.holders.len());
        while let Some(named) = pending.pop() {
            if !all.put(self.bit(named)) {
                pending.extend(self.holders[self.bit(named)].iter().copied().map(Named::Type));
            }
        }
        all
    }

    /// The types that a value of `defined` is a value of.
    pub(crate) fn generalisations(&self, defined: TypeId) -> &FixedBitSet {
        self.generalisations[defined].get_or_init(|| {
            let next = |&defined: &TypeId| match self.types[defined].definition {
                Definition::Other(Type::Defined(next)) => Some(next),
                _ => None,
            };
            self.with_holders(std::iter::successors(Some(defined), next).map(Named::Type).collect())
        })
    }

    /// Whether every value of `defined` is one of `general`.
    pub fn specialises(&self, defined: TypeId, general: Named) -> bool {
        self.generalisations(defined).contains(self.bit(general))
    }
}
