//! The values of EXPRESS. They never change: an assignment into one makes a copy if it is shared.

mod collection;
mod identity;
mod show;

use std::fmt;
use std::ops::Not;
use std::sync::Arc;

pub use collection::Collection;
pub(crate) use identity::Identity;
pub(crate) use show::Shown;

use crate::Instance;
use crate::model::{Shape, TypeId, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Logical {
    False,
    Unknown,
    True,
}

impl From<bool> for Logical {
    fn from(value: bool) -> Logical {
        if value { Logical::True } else { Logical::False }
    }
}

impl Not for Logical {
    type Output = Logical;

    fn not(self) -> Logical {
        match self {
            Logical::False => Logical::True,
            Logical::Unknown => Logical::Unknown,
            Logical::True => Logical::False,
        }
    }
}

/// The `Option<TypeId>` is the defined type that the value is known to have.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// `?`
    #[default]
    Indeterminate,
    Logical(Logical, Option<TypeId>),
    Integer(i64, Option<TypeId>),
    /// Always finite.
    Real(f64, Option<TypeId>),
    Item(Word, Option<TypeId>),
    Instance(Instance),
    /// Stands for a member of a QUERY's source while a join is planned. It is never a result.
    #[doc(hidden)]
    Probe(u32),
    String(Arc<str>, Option<TypeId>),
    /// Its bits, as `0` and `1`.
    Binary(Arc<str>, Option<TypeId>),
    Constructed(Arc<Constructed>),
    Aggregate(Arc<Collection>, Option<TypeId>),
}

/// An instance that a constructor made. It is not in the population.
#[derive(Clone)]
pub struct Constructed {
    /// Its identity, among those of one evaluator.
    pub(crate) serial: u64,
    pub(crate) shape: Arc<Shape>,
    /// One for each slot.
    pub(crate) values: Vec<Value>,
}

impl fmt::Debug for Constructed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Constructed").field(&self.shape.entities).field(&self.values).finish()
    }
}

impl From<Logical> for Value {
    fn from(value: Logical) -> Value {
        Value::Logical(value, None)
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Value {
        Value::Logical(value.into(), None)
    }
}

impl From<Collection> for Value {
    fn from(collection: Collection) -> Value {
        Value::Aggregate(Arc::new(collection), None)
    }
}

impl Value {
    pub fn string(text: &str) -> Value {
        Value::String(text.into(), None)
    }

    pub fn integer(value: i64) -> Value {
        Value::Integer(value, None)
    }

    pub fn exists(&self) -> bool {
        !matches!(self, Value::Indeterminate)
    }

    /// UNKNOWN for anything but a logical value.
    pub fn truth(&self) -> Logical {
        if let Value::Logical(value, _) = self { *value } else { Logical::Unknown }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text, _) = self { Some(text) } else { None }
    }

    pub fn as_instance(&self) -> Option<Instance> {
        if let Value::Instance(instance) = self { Some(*instance) } else { None }
    }

    pub fn as_collection(&self) -> Option<&Collection> {
        if let Value::Aggregate(collection, _) = self { Some(collection) } else { None }
    }

    pub fn as_real(&self) -> Option<f64> {
        match *self {
            Value::Integer(value, _) => Some(value as f64),
            Value::Real(value, _) => Some(value),
            _ => None,
        }
    }

    /// Also of a real that is whole.
    pub fn as_integer(&self) -> Option<i64> {
        match *self {
            Value::Integer(value, _) => Some(value),
            Value::Real(value, _) if value as i64 as f64 == value => Some(value as i64),
            _ => None,
        }
    }

    pub fn defined_type(&self) -> Option<TypeId> {
        match self {
            Value::Logical(_, defined)
            | Value::Integer(_, defined)
            | Value::Real(_, defined)
            | Value::Item(_, defined)
            | Value::String(_, defined)
            | Value::Binary(_, defined)
            | Value::Aggregate(_, defined) => *defined,
            _ => None,
        }
    }

    pub(crate) fn with_type(mut self, ty: Option<TypeId>) -> Value {
        if let Value::Logical(_, defined)
        | Value::Integer(_, defined)
        | Value::Real(_, defined)
        | Value::Item(_, defined)
        | Value::String(_, defined)
        | Value::Binary(_, defined)
        | Value::Aggregate(_, defined) = &mut self
        {
            *defined = ty;
        }
        self
    }

    /// The elements of an aggregate, or the attributes of a constructed instance.
    pub(crate) fn contents(&self) -> &[Value] {
        match self {
            Value::Aggregate(collection, _) => collection.items(),
            Value::Constructed(constructed) => &constructed.values,
            _ => &[],
        }
    }

    pub(crate) fn is_entity(&self) -> bool {
        matches!(self, Value::Instance(_) | Value::Constructed(_))
    }

    pub(crate) fn holds_constructed(&self) -> bool {
        match self {
            Value::Aggregate(all, _) => all.items().iter().any(Value::holds_constructed),
            other => matches!(other, Value::Constructed(_)),
        }
    }
}
