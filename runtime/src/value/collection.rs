use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::{Identity, Value};
use crate::model::CollectionKind;

/// Up to this size, a search is quicker than an index.
const SEARCHED: usize = 40;

/// The value of an aggregate.
#[derive(Debug)]
pub struct Collection {
    pub(crate) kind: CollectionKind,
    /// As declared. For an ARRAY the first is its first index.
    pub(crate) bounds: (Option<i64>, Option<i64>),
    items: Vec<Value>,
    /// Made when a large one is first searched.
    index: OnceLock<Box<FxHashSet<Identity>>>,
}

impl Clone for Collection {
    fn clone(&self) -> Self {
        // A copy is made in order to change it, mostly by adding.
        let mut items = Vec::with_capacity(self.items.len() + 2);
        items.extend_from_slice(&self.items);
        Collection { bounds: self.bounds, ..Collection::new(self.kind, items) }
    }
}

impl Collection {
    pub fn new(kind: CollectionKind, items: Vec<Value>) -> Collection {
        Collection { kind, bounds: (None, None), items, index: OnceLock::new() }
    }

    pub fn kind(&self) -> CollectionKind {
        self.kind
    }

    pub fn items(&self) -> &[Value] {
        &self.items
    }

    pub(crate) fn items_mut(&mut self) -> &mut Vec<Value> {
        self.index.take();
        &mut self.items
    }

    pub fn first_index(&self) -> i64 {
        if self.kind == CollectionKind::Array { self.bounds.0.unwrap_or(1) } else { 1 }
    }

    /// Where the element with an EXPRESS index is among the items.
    pub(crate) fn position(&self, index: i64) -> Option<usize> {
        let position = usize::try_from(index.checked_sub(self.first_index())?).ok()?;
        (position < self.items.len()).then_some(position)
    }

    /// By identity.
    #[inline]
    pub fn contains(&self, value: &Value) -> bool {
        if self.items.len() > SEARCHED {
            let all = || Box::new(self.items.iter().cloned().map(Identity).collect());
            return self.index.get_or_init(all).contains(&Identity(value.clone()));
        }
        match value {
            Value::Instance(sought) => {
                self.items.iter().any(|it| matches!(it, Value::Instance(it) if it == sought))
            }
            Value::Indeterminate => !self.items.iter().all(Value::exists),
            _ => self.items.iter().any(|item| item.is_same(value)),
        }
    }

    /// Whether an element is `?`.
    #[inline]
    pub(crate) fn has_gaps(&self) -> bool {
        self.contains(&Value::Indeterminate)
    }

    /// A SET takes only what it lacks.
    #[inline]
    pub(crate) fn add(&mut self, value: Value) {
        if self.kind == CollectionKind::Set && self.contains(&value) {
            return;
        }
        if let Some(index) = self.index.get_mut() {
            index.insert(Identity(value.clone()));
        }
        self.items.push(value);
    }

    pub(crate) fn become_kind(&mut self, kind: CollectionKind) {
        let may_repeat = self.kind != CollectionKind::Set && self.items.len() > 1;
        self.kind = kind;
        if kind == CollectionKind::Set && may_repeat {
            let items = std::mem::take(self.items_mut());
            self.items.reserve(items.len());
            items.into_iter().for_each(|item| self.add(item));
        }
    }
}
