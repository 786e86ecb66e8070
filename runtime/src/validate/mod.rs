//! Runs every rule on a population.
//!
//! The work is cut into tasks by the size of the file alone, and each task starts with a new
//! evaluator. So no budget, and no finding, depends on how tasks fall to threads.

mod domain;
mod global;
mod instance;
mod unique;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{AlgorithmId, EntityId, RuleId, RuleTest, Table};
use crate::{DataCode, DataFinding, Evaluator, Instance, Logical, Population, Stop};

const SMALLEST_BATCH: usize = 1024;
const MOST_BATCHES: usize = 256;

#[derive(Clone, Copy, Default)]
pub struct ValidationOptions<'a> {
    /// Runs this rule and nothing else.
    pub only: Option<RuleId>,
    /// Once it is set, the run ends soon and gives `None`.
    pub cancelled: Option<&'a AtomicBool>,
    /// Told how many tasks are done, and of how many.
    pub progress: Option<&'a (dyn Fn(usize, usize) + Sync)>,
    /// Another limit on the steps of one rule.
    pub steps: Option<u64>,
}

/// How often a rule had each outcome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RuleTally {
    pub met: usize,
    pub broken: usize,
    /// UNKNOWN, `?`, or FALSE because of a value that is itself reported.
    pub unknown: usize,
    pub not_evaluated: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Validation {
    /// In the order of the text. They include those of the exchange and of the population.
    pub findings: Vec<DataFinding>,
    /// For the rules that applied to something.
    pub tallies: FxHashMap<RuleId, RuleTally>,
}

enum Task {
    Global(AlgorithmId),
    Unique(EntityId, RuleId),
    Instances(Range<usize>),
}

/// One task's evaluator and results.
struct Worker<'a> {
    evaluator: Evaluator<'a>,
    population: &'a Population,
    options: ValidationOptions<'a>,
    findings: Vec<DataFinding>,
    tallies: FxHashMap<RuleId, RuleTally>,
    /// The rules that have met a limit.
    limited: FxHashSet<RuleId>,
}

/// `None` only if it was cancelled.
pub fn validate(population: &Population, options: ValidationOptions<'_>) -> Option<Validation> {
    let tasks = tasks(population, options.only);
    let checked_types: Table<_, _> = domain::checked_types(population.model());
    let plans = instance::plans(population, &checked_types, options.only);
    let done = AtomicUsize::new(0);
    let run = |(index, task): (usize, &Task)| {
        let evaluator = Evaluator::new(population).cancelled_by(options.cancelled);
        let mut worker = Worker {
            evaluator: evaluator.with_steps(options.steps),
            population,
            options,
            findings: Vec::new(),
            tallies: FxHashMap::default(),
            limited: FxHashSet::default(),
        };
        match task {
            _ if worker.is_cancelled() => {}
            Task::Global(rule) => worker.global_rule(*rule),
            Task::Unique(entity, rule) => worker.unique_rule(*entity, *rule),
            Task::Instances(range) => worker.instances(range.clone(), &plans, &checked_types),
        }
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        options.progress.inspect(|progress| progress(done, tasks.len()));
        (index, worker.findings, worker.tallies)
    };
    // Taken in turn, so that a long global rule starts early and holds up nothing.
    let mut results: Vec<_> = tasks.iter().enumerate().par_bridge().map(run).collect();
    if options.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
        return None;
    }
    results.sort_by_key(|(index, ..)| *index);
    let mut validation = Validation { findings: Vec::new(), tallies: FxHashMap::default() };
    if options.only.is_none() {
        validation.findings = [population.exchange().findings(), population.findings()].concat();
    }
    for (_, findings, tallies) in results {
        validation.findings.extend(findings);
        for (rule, tally) in tallies {
            validation.tallies.entry(rule).or_default().add(tally);
        }
    }
    validation.findings.sort_by_key(|finding| finding.range.start);
    Some(validation)
}

fn tasks(population: &Population, only: Option<RuleId>) -> Vec<Task> {
    let (model, exchange) = (population.model(), population.exchange());
    let is_wanted = |rule: &RuleId| only.is_none_or(|only| only == *rule);
    let globals = model.algorithms.iter().filter(|(_, it)| it.rules.iter().any(is_wanted));
    let mut tasks: Vec<_> = globals.map(|(id, _)| Task::Global(id)).collect();
    let shapes = population.shapes().iter().flatten();
    let mut present: Vec<_> = shapes.flat_map(|shape| &shape.entities).copied().collect();
    present.sort_unstable();
    present.dedup();
    for entity in present {
        let rules = model.entities[entity].rules.iter().copied().filter(is_wanted);
        let unique = rules.filter(|&rule| matches!(model.rules[rule].test, RuleTest::Unique(_)));
        tasks.extend(unique.map(|rule| Task::Unique(entity, rule)));
    }
    let size = SMALLEST_BATCH.max(exchange.len().div_ceil(MOST_BATCHES));
    let starts = (0..exchange.len()).step_by(size);
    tasks.extend(starts.map(|start| Task::Instances(start..exchange.len().min(start + size))));
    tasks
}

impl RuleTally {
    pub fn add(&mut self, other: RuleTally) {
        self.met += other.met;
        self.broken += other.broken;
        self.unknown += other.unknown;
        self.not_evaluated += other.not_evaluated;
    }
}

impl Worker<'_> {
    fn is_cancelled(&self) -> bool {
        self.options.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    fn is_wanted(&self, rule: RuleId) -> bool {
        self.options.only.is_none_or(|only| only == rule)
    }

    fn start(&mut self, rule: RuleId) {
        self.evaluator.start(!self.limited.is_empty() && self.limited.contains(&rule));
    }

    /// Counts the outcome, reports one that is no value, and says whether the rule is broken.
    fn is_broken(
        &mut self,
        rule: RuleId,
        on: Option<Instance>,
        outcome: Result<Logical, Stop>,
    ) -> bool {
        let is_doubtful = self.evaluator.doubts > 0;
        let tally = self.tallies.entry(rule).or_default();
        match outcome {
            Ok(Logical::True) => tally.met += 1,
            Ok(Logical::False) if !is_doubtful => {
                tally.broken += 1;
                return true;
            }
            Err(stop) if !is_doubtful || stop.is_limit() || stop == Stop::FaultySchema => {
                tally.not_evaluated += 1;
                self.limited.extend(stop.is_limit().then_some(rule));
                let name = format!("`{}`", self.population.model().rules[rule].name);
                let finding = self.not_evaluated(&name, on, stop);
                self.findings.push(DataFinding { rule: Some(rule), ..finding });
            }
            _ => tally.unknown += 1,
        }
        false
    }

    fn not_evaluated(&self, what: &str, on: Option<Instance>, stop: Stop) -> DataFinding {
        let (model, exchange) = (self.population.model(), self.population.exchange());
        let place = on.map(|on| format!(" on #{}", exchange.name(on))).unwrap_or_default();
        let inside = self.evaluator.stopped_in.map(|id| &model.algorithms[id].name);
        let inside = inside.map(|name| format!(", in `{name}`")).unwrap_or_default();
        self.finding(
            DataCode::NotEvaluated,
            on,
            format!("{what} could not be run{place}: {stop}{inside}"),
        )
    }

    /// On the instance's name, or else on the header.
    fn finding(&self, code: DataCode, on: Option<Instance>, message: String) -> DataFinding {
        let exchange = self.population.exchange();
        match on {
            Some(instance) => exchange.finding(code, instance, message),
            None => DataFinding::new(code, exchange.schema_range(), message),
        }
    }
}
