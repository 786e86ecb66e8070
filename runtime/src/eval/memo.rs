//! Remembers the values of functions, derived attributes and queries. None of them can change the
//! population, so each depends on its inputs alone.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Evaluated, Evaluator, Stop};
use crate::Value;
use crate::model::{AlgorithmId, AttributeId, MAX_KEY_PARTS, Role, TableId};

/// What took fewer steps is as quick to do again.
const WORTH_KEEPING: u64 = 6;
/// When the values kept have this many elements, they are forgotten.
pub(super) const CAPACITY: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Function(AlgorithmId),
    Attribute(AttributeId),
    Expression(u32),
    Users(Role),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct MemoKey(Subject, [u64; MAX_KEY_PARTS]);

struct Kept {
    value: Evaluated,
    is_doubtful: bool,
    /// The members for which a probe among the inputs does not stand.
    exceptions: Option<Arc<[u32]>>,
}

#[derive(Default)]
pub(super) struct Memo {
    kept: FxHashMap<MemoKey, Kept>,
    size: usize,
}

/// The whole of a small value in one word.
#[inline]
fn packed(value: &Value) -> Option<u64> {
    let (kind, content) = match value {
        Value::Instance(instance) => return Some(u64::from(instance.0) << 32 | 1),
        Value::Probe(path) => (2, *path),
        Value::Indeterminate => (3, 0),
        Value::Logical(truth, _) => (4, *truth as u32),
        Value::Integer(number, _) => (5, i32::try_from(*number).ok()? as u32),
        Value::Item(word, _) => (6, word.index() as u32),
        Value::Aggregate(all, _) if all.items().is_empty() && all.bounds == (None, None) => {
            (7, all.kind as u32)
        }
        _ => return None,
    };
    let defined = value.defined_type().map_or(0, |defined| defined.index() as u64 + 1);
    Some(u64::from(content) << 32 | defined << 3 | kind)
}

impl Evaluator<'_> {
    /// `None` if the inputs are too many or too large.
    #[inline]
    pub(super) fn key<'v>(
        &self,
        subject: Subject,
        inputs: impl IntoIterator<Item = &'v Value>,
    ) -> Option<MemoKey> {
        let mut parts = [0; MAX_KEY_PARTS];
        for (index, input) in inputs.into_iter().enumerate() {
            *parts.get_mut(index)? = packed(input)?;
        }
        self.model.is_optimised().then_some(MemoKey(subject, parts))
    }

    #[inline]
    pub(super) fn remembered(
        &mut self,
        key: Option<MemoKey>,
        compute: impl FnOnce(&mut Self) -> Evaluated,
    ) -> Evaluated {
        if let Some(kept) = key.and_then(|key| self.memo.kept.get(&key)) {
            self.doubts += u64::from(kept.is_doubtful);
            if let Some(exceptions) = &kept.exceptions {
                self.steps += exceptions.len() as u64;
                self.joins.exceptions.extend_from_slice(exceptions);
            }
            return kept.value.clone();
        }
        let (steps, doubts, exceptions) = (self.steps, self.doubts, self.joins.exceptions.len());
        let value = compute(self);
        if let Some(key) = key.filter(|_| self.steps >= steps + WORTH_KEEPING) {
            self.keep(key, &value, self.doubts > doubts, exceptions);
        }
        value
    }

    fn keep(&mut self, key: MemoKey, value: &Evaluated, is_doubtful: bool, first_exception: usize) {
        let size = match value {
            // Each construction is a new instance, and an attribute's bounds may be unfinished.
            Ok(value) if value.holds_constructed() || !self.bounding.is_empty() => return,
            Ok(value) => value.contents().len(),
            Err(Stop::Opaque) => 0,
            Err(_) => return,
        };
        let exceptions = self.joins.settle_exceptions(first_exception);
        let exceptions: Option<Arc<[u32]>> = (!exceptions.is_empty()).then(|| exceptions.into());
        if self.memo.size > CAPACITY.max(size.saturating_mul(4)) {
            self.memo.kept.clear();
            self.memo.size = 0;
        }
        self.memo.size += 4 + size + exceptions.as_ref().map_or(0, |all| all.len() / 4);
        self.memo.kept.insert(key, Kept { value: value.clone(), is_doubtful, exceptions });
    }
}
