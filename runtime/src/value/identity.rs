//! Instance equality, `:=:`, for values that exist.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Collection, Value};

/// A value as the key of a table.
#[derive(Debug)]
pub(crate) struct Identity(pub(crate) Value);

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_same(&other.0)
    }
}

impl Eq for Identity {}

impl Hash for Identity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.identity_hash());
    }
}

impl Value {
    /// `?` is the same as `?` here.
    pub fn is_same(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Instance(a), Value::Instance(b)) => a == b,
            (Value::String(a, _), Value::String(b, _)) => a == b,
            (Value::Binary(a, _), Value::Binary(b, _)) => a == b,
            (Value::Integer(a, _), Value::Integer(b, _)) => a == b,
            (Value::Integer(..) | Value::Real(..), _) => self.as_real() == other.as_real(),
            (Value::Logical(a, _), Value::Logical(b, _)) => a == b,
            (Value::Item(a, _), Value::Item(b, _)) => a == b,
            (Value::Constructed(a), Value::Constructed(b)) => a.serial == b.serial,
            (Value::Aggregate(a, _), Value::Aggregate(b, _)) => a.is_same(b),
            (Value::Indeterminate, Value::Indeterminate) => true,
            _ => false,
        }
    }

    /// Equal for values that are the same.
    pub(crate) fn identity_hash(&self) -> u64 {
        let mix = |kind: u8, part: u64| FxBuildHasher.hash_one((part ^ part >> 32, kind));
        match self {
            Value::Instance(instance) => mix(0, instance.0.into()),
            Value::String(text, _) | Value::Binary(text, _) => FxBuildHasher.hash_one(text),
            // Adding zero makes -0.0 into 0.0.
            Value::Integer(..) | Value::Real(..) => {
                mix(1, self.as_real().map_or(0, |real| (real + 0.0).to_bits()))
            }
            Value::Logical(value, _) => mix(2, *value as u64),
            Value::Item(word, _) => FxBuildHasher.hash_one((word, 3)),
            Value::Constructed(constructed) => mix(4, constructed.serial),
            Value::Aggregate(collection, _) => {
                let hashes = collection.items().iter().map(|item| mix(5, item.identity_hash()));
                hashes.fold(0, u64::wrapping_add)
            }
            Value::Indeterminate | Value::Probe(_) => 0,
        }
    }
}

impl Collection {
    fn is_same(&self, other: &Collection) -> bool {
        let (a, b) = (self.items(), other.items());
        let is_unordered = self.kind.is_unordered() || other.kind.is_unordered();
        a.len() == b.len()
            && if is_unordered && a.len() > 1 {
                self.is_within(other)
            } else {
                a.iter().zip(b).all(|(a, b)| a.is_same(b))
            }
    }

    /// How often each element occurs.
    pub(crate) fn counts(&self) -> FxHashMap<Identity, usize> {
        let mut counts = FxHashMap::default();
        for item in self.items() {
            *counts.entry(Identity(item.clone())).or_default() += 1;
        }
        counts
    }

    /// Whether `other` has each element at least as often.
    pub(crate) fn is_within(&self, other: &Collection) -> bool {
        let available = other.counts();
        self.counts().iter().all(|(item, count)| available.get(item).is_some_and(|n| n >= count))
    }
}
