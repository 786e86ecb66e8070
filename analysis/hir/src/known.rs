//! What a frozen database keeps in its items and schemas, in place of the results of queries.
//!
//! A check of a long form asks for a signature 150,000 times. Salsa takes three times as long to
//! find a result as this does, and nothing that it records is needed where no input will change.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use crate::resolve::{BindingTable, Reach};
use crate::types::{Lineage, Signature, Topic};
use crate::{Member, Schema};

#[derive(Default, salsa::SalsaValue)]
pub struct OfItem<'db> {
    pub(crate) has_nested: Once<bool>,
    pub(crate) signature: Once<Signature<'db>>,
    pub(crate) lineage: Once<Lineage<'db>>,
    pub(crate) members: Once<Vec<Member<'db>>>,
    pub(crate) topics: Once<Vec<(Topic, u32)>>,
}

#[derive(Default, salsa::SalsaValue)]
pub struct OfSchema<'db> {
    pub(crate) bindings: Once<Arc<BindingTable<'db>>>,
    pub(crate) reach: Once<Reach>,
    pub(crate) viewpoint: Once<Schema<'db>>,
}

/// Empty unless the database is frozen. It is no part of its holder's identity.
#[derive(salsa::SalsaValue)]
pub struct Known<T>(Option<Once<Box<T>>>);

impl<T: Default> Known<T> {
    pub(crate) fn new(is_frozen: bool) -> Known<T> {
        Known(is_frozen.then(Once::default))
    }

    /// It is made at the first use, since the items of a long form are made on one core.
    #[inline]
    pub(crate) fn get(&self) -> Option<&T> {
        Some(self.0.as_ref()?.get_or(Box::default))
    }
}

impl<T> PartialEq for Known<T> {
    fn eq(&self, _: &Known<T>) -> bool {
        true
    }
}

impl<T> Eq for Known<T> {}

impl<T> Hash for Known<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<T> fmt::Debug for Known<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// Salsa may keep a `OnceLock` for the reason that it may keep an `Option`: it only owns its value.
#[derive(salsa::SalsaValue)]
pub(crate) struct Once<T>(#[salsa_value(unsafe(prove(T: salsa::SalsaValue)))] OnceLock<T>);

impl<T> Default for Once<T> {
    fn default() -> Once<T> {
        Once(OnceLock::new())
    }
}

impl<T> Once<T> {
    #[inline]
    pub(crate) fn get_or(&self, compute: impl FnOnce() -> T) -> &T {
        self.0.get().unwrap_or_else(|| self.fill(compute))
    }

    /// Two threads may both compute it. Waiting instead could deadlock with salsa's own waits.
    #[cold]
    fn fill(&self, compute: impl FnOnce() -> T) -> &T {
        let value = compute();
        self.0.get_or_init(|| value)
    }
}
