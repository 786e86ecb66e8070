//! Remembers the calls of a function that passes down a set of what it has visited. The model's
//! module of this name says why that is sound.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::memo::{CAPACITY, MemoKey, Subject};
use super::{Evaluated, Evaluator};
use crate::model::{AlgorithmId, Expr};
use crate::{Instance, Logical, Value};

/// The result for every set that has none of the instances asked about.
struct Visit {
    value: Value,
    is_doubtful: bool,
    /// Sorted.
    asked: Arc<[Option<Instance>]>,
}

#[derive(Default)]
pub(super) struct Visits {
    kept: FxHashMap<MemoKey, Visit>,
    size: usize,
    /// What the open calls have looked for in their sets. `None` is anything but an instance.
    asked: Vec<Option<Instance>>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn is_visited(&mut self, [item, set]: &'a [Expr; 2]) -> Evaluated<Logical> {
        let item = self.value(item)?;
        self.visits.asked.push(item.as_instance());
        let set = self.value(set)?;
        self.is_in(&item, &set)
    }

    /// The arguments start at `base`, and that at `parameter` is the set.
    pub(super) fn visit(&mut self, id: AlgorithmId, parameter: usize, base: usize) -> Evaluated {
        let first = self.visits.asked.len();
        let result = self.visit_or_recall(id, parameter, base, first);
        // Only a call from the same function can have passed on its own set.
        if self.calls.last().is_none_or(|(caller, _)| *caller != id) {
            self.visits.asked.truncate(first);
        }
        result
    }

    fn visit_or_recall(
        &mut self,
        id: AlgorithmId,
        parameter: usize,
        base: usize,
        first: usize,
    ) -> Evaluated {
        let arguments = &self.stack[base..];
        let others = arguments.iter().enumerate().filter(|(at, _)| *at != parameter).map(|it| it.1);
        let key = self.key(Subject::Function(id), others).filter(|_| !self.joins.is_probing);
        let (Some(key), Some(Value::Aggregate(set, _))) = (key, arguments.get(parameter)) else {
            return self.invoke(id, base);
        };
        let set = set.clone();
        let is_beside = |asked: &[Option<Instance>]| {
            let mut members = set.items().iter().map(Value::as_instance);
            members.all(|it| it.is_some() && asked.binary_search(&it).is_err())
        };
        self.charge(set.items().len() / 4)?;
        let Visits { kept, asked, .. } = &mut self.visits;
        if let Some(visit) = kept.get(&key).filter(|visit| is_beside(&visit.asked)) {
            asked.extend_from_slice(&visit.asked);
            self.doubts += u64::from(visit.is_doubtful);
            self.steps += visit.asked.len() as u64 / 4;
            return Ok(visit.value.clone());
        }
        let doubts = self.doubts;
        let value = self.invoke(id, base)?;
        let visits = &mut self.visits;
        let mut asked = visits.asked.split_off(first);
        asked.sort_unstable();
        asked.dedup();
        visits.asked.extend_from_slice(&asked);
        self.steps += asked.len() as u64 / 4;
        if asked.first() != Some(&None) && is_beside(&asked) && !value.holds_constructed() {
            if visits.size > CAPACITY {
                (visits.kept, visits.size) = Default::default();
            }
            visits.size += 4 + asked.len() + value.contents().len();
            let visit = Visit {
                value: value.clone(),
                is_doubtful: self.doubts > doubts,
                asked: asked.into(),
            };
            visits.kept.insert(key, visit);
        }
        Ok(value)
    }
}
