//! QUERY, and the index join that keeps nested queries from being quadratic.
//!
//! When a query meets the same large source again and again, its condition is evaluated once with
//! a *probe* for the variable: a value that stands for any member. Reading an attribute of a probe
//! gives another probe. Comparing one with a known value looks that value up in an index of the
//! members, notes those found as *exceptions*, and answers for all the others. Anything else stops
//! with [`Stop::Opaque`]. If an answer comes out, only the exceptions need evaluating. This works
//! through calls and recursion, and needs no pattern in the rule.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::aggregates::intersection_kind;
use super::{Evaluated, Evaluator, Stop};
use crate::model::{AttributeName, CollectionKind, EntityId, Expr, Operator};
use crate::{Collection, Logical, Value};

/// A smaller source is scanned.
const SMALLEST_SOURCE: usize = 8;
/// Scans of one source before it is probed, and probes in a row that may fail.
const PATIENCE: u32 = 2;
/// Past this many values in paths, all are forgotten before the next rule.
const CAPACITY: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PathStep {
    Attribute(AttributeName),
    Group(EntityId),
}

#[derive(Clone, Copy)]
enum IndexKind {
    Identity,
    Value,
    Elements,
}

/// From a hash to the members that may have it.
#[derive(Default)]
struct MemberIndex {
    /// By half of the hash, the last of a chain in `links`.
    chains: FxHashMap<u32, u32>,
    /// A member, and the link before it or else itself.
    links: Vec<(u32, u32)>,
    /// Those whose value is `?`, doubtful or of another kind: always exceptions.
    irregular: Vec<u32>,
    /// Of the aggregates, in an index of elements.
    kind: Option<CollectionKind>,
}

impl MemberIndex {
    fn add(&mut self, hash: u64, member: u32) {
        let own = self.links.len() as u32;
        let before = self.chains.insert(halved(hash), own);
        self.links.push((member, before.unwrap_or(own)));
    }

    fn members(&self, hash: u64) -> impl Iterator<Item = u32> {
        let before = |&link: &u32| Some(self.links[link as usize].1).filter(|&it| it != link);
        let chain = std::iter::successors(self.chains.get(&halved(hash)).copied(), before);
        chain.map(|link| self.links[link as usize].0)
    }
}

fn halved(hash: u64) -> u32 {
    (hash ^ hash >> 32) as u32
}

/// What some attributes, read one after the other, give for each member of a source.
struct ProbePath {
    values: Arc<Collection>,
    indexes: [Option<MemberIndex>; 3],
}

/// The source that a query had last.
struct LastSource {
    source: Arc<Collection>,
    scans: u32,
    failures: u32,
    path: Option<u32>,
}

#[derive(Default)]
pub(super) struct Joins {
    /// By the address of the query's condition.
    queries: FxHashMap<usize, LastSource>,
    paths: Vec<ProbePath>,
    steps: FxHashMap<(u32, PathStep), u32>,
    size: usize,
    pub(super) is_probing: bool,
    /// Positions in the source being probed.
    pub(super) exceptions: Vec<u32>,
}

impl Joins {
    pub(super) fn is_large(&self) -> bool {
        self.size > CAPACITY
    }

    fn add_path(&mut self, values: Arc<Collection>) -> u32 {
        self.size += values.items().len();
        self.paths.push(ProbePath { values, indexes: Default::default() });
        self.paths.len() as u32 - 1
    }

    /// Sorts the exceptions from `first` on, and drops their repeats.
    pub(super) fn settle_exceptions(&mut self, first: usize) -> &[u32] {
        if self.exceptions.len() > first + 1 {
            let mut tail = self.exceptions.split_off(first);
            tail.sort_unstable();
            tail.dedup();
            self.exceptions.append(&mut tail);
        }
        &self.exceptions[first..]
    }

    /// The probe for `source`, if it is time to try one.
    fn probe_for(&mut self, query: usize, source: &Arc<Collection>) -> Option<u32> {
        let fresh = || LastSource { source: source.clone(), scans: 0, failures: 0, path: None };
        let last = self.queries.entry(query).or_insert_with(fresh);
        if !Arc::ptr_eq(&last.source, source) {
            *last = fresh();
        }
        last.scans = last.scans.saturating_add(1);
        // After failures it is tried ever more rarely: other outer values may fare better.
        if last.scans <= PATIENCE || last.failures >= PATIENCE && !last.scans.is_power_of_two() {
            return None;
        }
        let path = last.path.unwrap_or_else(|| self.add_path(source.clone()));
        self.queries.get_mut(&query)?.path = Some(path);
        Some(path)
    }
}

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn query(&mut self, variable: u32, source: &'a Expr, test: &'a Expr) -> Evaluated {
        let Value::Aggregate(source, _) = self.value(source)? else {
            return Ok(Value::Indeterminate);
        };
        let is_array = source.kind == CollectionKind::Array;
        let mut kept = Vec::new();
        let mut visit = |this: &mut Self, member: &Value, known: Option<bool>| {
            let holds = match known {
                _ if !member.exists() => false,
                Some(known) => this.charge(1).map(|()| known)?,
                None => this.holds_for(variable, member, test)?,
            };
            // An ARRAY keeps its indexes.
            if holds || is_array {
                kept.push(if holds { member.clone() } else { Value::Indeterminate });
            }
            Ok(())
        };
        match self.probe(variable, &source, test)? {
            Some((false, exceptions)) if !is_array => {
                let mut members = exceptions.iter().map(|&at| &source.items()[at as usize]);
                members.try_for_each(|member| visit(self, member, None))?;
            }
            probed => {
                for (at, member) in source.items().iter().enumerate() {
                    let known =
                        probed.as_ref().filter(|it| it.1.binary_search(&(at as u32)).is_err());
                    visit(self, member, known.map(|(holds, _)| *holds))?;
                }
            }
        }
        if !is_array {
            return Ok(self.collection(source.kind, kept));
        }
        let mut result = Collection::new(source.kind, kept);
        result.bounds = source.bounds;
        Ok(result.into())
    }

    #[inline]
    pub(super) fn holds_for(
        &mut self,
        variable: u32,
        member: &Value,
        test: &'a Expr,
    ) -> Evaluated<bool> {
        self.charge(1)?;
        *self.variable(variable) = member.clone();
        Ok(self.truth(test)? == Logical::True)
    }

    /// Whether `test` holds for all members but the exceptions, and those.
    fn probe(
        &mut self,
        variable: u32,
        source: &Arc<Collection>,
        test: &'a Expr,
    ) -> Evaluated<Option<(bool, Vec<u32>)>> {
        let query = std::ptr::from_ref(test).addr();
        let is_worth_it = source.items().len() >= SMALLEST_SOURCE && self.model.is_optimised();
        if !is_worth_it || self.joins.is_probing {
            return Ok(None);
        }
        let Some(path) = self.joins.probe_for(query, source) else { return Ok(None) };
        let doubts = self.doubts;
        self.joins.is_probing = true;
        let answer = self.holds_for(variable, &Value::Probe(path), test);
        self.joins.is_probing = false;
        self.joins.settle_exceptions(0);
        let exceptions = std::mem::take(&mut self.joins.exceptions);
        let is_answered = answer.is_ok() && exceptions.len() < source.items().len();
        if let Some(last) = self.joins.queries.get_mut(&query) {
            last.failures = if is_answered { 0 } else { last.failures.saturating_add(1) };
        }
        match answer {
            Ok(holds) if is_answered => Ok(Some((holds, exceptions))),
            Err(stop @ (Stop::Steps(_) | Stop::Cancelled)) => Err(stop),
            _ => {
                (self.doubts, self.stopped_in) = (doubts, None);
                Ok(None)
            }
        }
    }

    /// `None` where the outcome is faulty or doubtful.
    fn certain<T>(&mut self, work: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<Option<T>> {
        let doubts = self.doubts;
        let outcome = work(self);
        let is_certain = std::mem::replace(&mut self.doubts, doubts) == doubts;
        match outcome {
            Err(stop) if stop.is_limit() => Err(stop),
            outcome => Ok(outcome.ok().filter(|_| is_certain)),
        }
    }

    #[inline(never)]
    pub(super) fn extend_probe(&mut self, path: u32, step: PathStep) -> Evaluated {
        if let Some(known) = self.joins.steps.get(&(path, step)) {
            return Ok(Value::Probe(*known));
        }
        let before = self.joins.paths[path as usize].values.clone();
        self.charge(before.items().len())?;
        let mut values = Vec::with_capacity(before.items().len());
        for of in before.items() {
            let value = self.certain(|this| match step {
                PathStep::Attribute(name) => this.attribute_of(of, name),
                PathStep::Group(entity) => this.group(of.clone(), entity),
            })?;
            values.push(value.unwrap_or_default());
        }
        let extended = self.joins.add_path(Collection::new(CollectionKind::List, values).into());
        self.joins.steps.insert((path, step), extended);
        Ok(Value::Probe(extended))
    }

    /// The answer for every member that does not become an exception.
    #[inline(never)]
    pub(super) fn probe_operator(&mut self, operator: Operator, a: &Value, b: &Value) -> Evaluated {
        let (path, known, is_probe_first) = match (a, b) {
            (Value::Probe(_), Value::Probe(_)) => return Err(Stop::Opaque),
            (Value::Probe(path), known) => (*path, known, true),
            (known, Value::Probe(path)) => (*path, known, false),
            _ => return Err(Stop::Opaque),
        };
        let one = std::slice::from_ref(known);
        let whole = known.as_collection().filter(|collection| !collection.has_gaps());
        let (kind, sought) = match (operator, whole) {
            (Operator::Equal | Operator::NotEqual, _) => (IndexKind::Value, one),
            (Operator::In, Some(all)) if is_probe_first => (IndexKind::Identity, all.items()),
            (Operator::Multiply, Some(all)) => (IndexKind::Elements, all.items()),
            _ if !known.exists() || known.as_collection().is_some() => return Err(Stop::Opaque),
            (Operator::In, _) if !is_probe_first => (IndexKind::Elements, one),
            (Operator::Same | Operator::NotSame, _) => (IndexKind::Identity, one),
            _ => return Err(Stop::Opaque),
        };
        if !known.exists() {
            return Ok(Logical::Unknown.into());
        }
        let mut hashes = Vec::with_capacity(sought.len());
        for value in sought {
            hashes.push(self.index_hash(kind, value)?.ok_or(Stop::Opaque)?);
        }
        if self.joins.paths[path as usize].indexes[kind as usize].is_none() {
            let index = self.build_index(path, kind)?;
            self.joins.paths[path as usize].indexes[kind as usize] = Some(index);
        }
        let Joins { paths, exceptions, .. } = &mut self.joins;
        let index = paths[path as usize].indexes[kind as usize].as_ref().ok_or(Stop::Opaque)?;
        let before = exceptions.len();
        exceptions.extend(&index.irregular);
        exceptions.extend(hashes.iter().flat_map(|&hash| index.members(hash)));
        let (found, own) = (exceptions.len() - before, index.kind.unwrap_or(CollectionKind::Set));
        self.charge(found + hashes.len())?;
        Ok(match (operator, whole) {
            (Operator::Multiply, Some(all)) => {
                Collection::new(intersection_kind(all.kind, own), Vec::new()).into()
            }
            _ => matches!(operator, Operator::NotEqual | Operator::NotSame).into(),
        })
    }

    fn index_hash(&mut self, kind: IndexKind, value: &Value) -> Evaluated<Option<u64>> {
        Ok(match kind {
            IndexKind::Value => self.certain(|this| this.fingerprint(value, 2))?.flatten(),
            _ => value.exists().then(|| value.identity_hash()),
        })
    }

    fn build_index(&mut self, path: u32, kind: IndexKind) -> Evaluated<MemberIndex> {
        let values = self.joins.paths[path as usize].values.clone();
        let mut index = MemberIndex::default();
        for (at, value) in values.items().iter().enumerate() {
            let keys = match (kind, value.as_collection()) {
                (IndexKind::Elements, Some(all))
                    if *index.kind.get_or_insert(all.kind) == all.kind =>
                {
                    all.items()
                }
                (IndexKind::Elements, _) => &[Value::Indeterminate],
                _ => std::slice::from_ref(value),
            };
            self.charge(1 + keys.len())?;
            for key in keys {
                match self.index_hash(kind, key)? {
                    Some(hash) => index.add(hash, at as u32),
                    None => index.irregular.push(at as u32),
                }
            }
        }
        Ok(index)
    }
}
