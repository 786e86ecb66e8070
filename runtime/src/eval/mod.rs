//! Evaluates compiled code on a population.

mod aggregates;
mod arithmetic;
mod assignment;
mod attribute;
mod built_in;
mod call;
mod compare;
mod construct;
mod explain;
mod expression;
mod format;
mod join;
mod like;
mod memo;
mod operator;
mod shortcut;
mod statement;
mod visited;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use explain::Explainer;
use rustc_hash::FxHashMap;

use crate::model::{
    AlgorithmId, CollectionKind, ConstantId, EntityId, Formula, Shape, TypeId, with_stack,
};
use crate::{Collection, Instance, Model, Population, Value, limits};

/// Why an evaluation gave no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    FaultySchema,
    DivisionByZero,
    /// The function or operator whose operand is outside its domain.
    Domain(&'static str),
    Overflow,
    /// The target of an assignment, INSERT or REMOVE does not exist.
    NoSuchElement,
    Steps(u64),
    Depth,
    Size,
    Nesting,
    Cancelled,
    /// The value depends on which member a join's probe stands for. It is never a result.
    #[doc(hidden)]
    Opaque,
}

impl Stop {
    /// A limit ends the whole rule. Other stops do not matter in `FALSE AND …` or `TRUE OR …`.
    pub(crate) fn is_limit(self) -> bool {
        matches!(self, Stop::Steps(_) | Stop::Depth | Stop::Size | Stop::Nesting | Stop::Cancelled)
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::FaultySchema => f.write_str("the schema has an error in it, which `check` shows"),
            Stop::DivisionByZero => f.write_str("division by zero"),
            Stop::Domain(what) => write!(f, "a value outside the domain of {what}"),
            Stop::Overflow => f.write_str("a number too large for 64 bits"),
            Stop::NoSuchElement => f.write_str("a change to an element that does not exist"),
            Stop::Steps(limit) => write!(f, "no result within the limit of {limit} steps"),
            Stop::Depth => write!(
                f,
                "recursion past the limit of {} levels, perhaps on a cycle in the data",
                limits::EVALUATION_DEPTH
            ),
            Stop::Size => write!(f, "a value past the limit of {} elements", limits::VALUE_SIZE),
            Stop::Nesting => write!(f, "values nested past the limit of {}", limits::VALUE_NESTING),
            Stop::Cancelled | Stop::Opaque => f.write_str("cancelled"),
        }
    }
}

impl std::error::Error for Stop {}

pub(crate) type Evaluated<T = Value> = Result<T, Stop>;

/// Steps between two looks at the budget and at the cancellation flag.
const CHECK_EVERY: u64 = 1 << 14;

/// One thread's state. What it remembers makes later evaluations quicker, so keep it for many.
pub struct Evaluator<'a> {
    pub(crate) population: &'a Population,
    pub(crate) model: &'a Model,
    /// The variables of all open calls, and where those of the innermost start.
    stack: Vec<Value>,
    base: usize,
    /// The open algorithms, with their bases.
    calls: Vec<(AlgorithmId, usize)>,
    depth: u32,
    steps: u64,
    next_check: u64,
    budget: u64,
    full_budget: u64,
    cancelled: Option<&'a AtomicBool>,
    /// Grows whenever a value is read that has been reported as faulty, or cannot be known.
    pub(crate) doubts: u64,
    /// The algorithm in which the last evaluation stopped.
    pub(crate) stopped_in: Option<AlgorithmId>,
    serial: u64,
    /// The slots whose bounds are being computed.
    bounding: Vec<(Instance, u32)>,
    takes_shortcuts: bool,
    /// An empty aggregate of each kind.
    empty: [Arc<Collection>; 5],
    memo: memo::Memo,
    visits: visited::Visits,
    constants: FxHashMap<ConstantId, Value>,
    extents: FxHashMap<EntityId, Arc<Collection>>,
    shapes: FxHashMap<Vec<EntityId>, Arc<Shape>>,
    /// TYPEOF of values that are no instances, by defined type and simple type.
    type_names: FxHashMap<(Option<TypeId>, Option<&'static str>), Value>,
    joins: join::Joins,
    watch: Option<explain::Watch<'a>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(population: &'a Population) -> Evaluator<'a> {
        let values = population.exchange().value_count() as u64;
        let full_budget = limits::STEPS + limits::STEPS_PER_VALUE * values;
        Evaluator {
            population,
            model: population.model(),
            stack: Vec::new(),
            base: 0,
            calls: Vec::new(),
            depth: 0,
            steps: 0,
            next_check: 0,
            budget: full_budget,
            full_budget,
            cancelled: None,
            doubts: 0,
            stopped_in: None,
            serial: 0,
            bounding: Vec::new(),
            takes_shortcuts: population.model().is_optimised(),
            empty: CollectionKind::ALL.map(|kind| Arc::new(Collection::new(kind, Vec::new()))),
            memo: memo::Memo::default(),
            visits: visited::Visits::default(),
            constants: FxHashMap::default(),
            extents: FxHashMap::default(),
            shapes: FxHashMap::default(),
            type_names: FxHashMap::default(),
            joins: join::Joins::default(),
            watch: None,
        }
    }

    fn extent(&mut self, entity: EntityId) -> Value {
        let extent = self.extents.entry(entity);
        Value::Aggregate(
            extent.or_insert_with(|| self.population.shared_extent(entity)).clone(),
            None,
        )
    }

    /// Evaluations stop soon after the flag is set.
    pub fn cancelled_by(self, flag: Option<&'a AtomicBool>) -> Evaluator<'a> {
        Evaluator { cancelled: flag, ..self }
    }

    /// Another limit on the steps of each evaluation.
    pub fn with_steps(self, steps: Option<u64>) -> Evaluator<'a> {
        Evaluator { full_budget: steps.unwrap_or(self.full_budget), ..self }
    }

    /// `this` is SELF.
    pub fn evaluate(&mut self, formula: &'a Formula, this: Value) -> Result<Value, Stop> {
        self.start(false);
        self.formula(formula, this)
    }

    pub fn call_function(&mut self, id: AlgorithmId, arguments: &[Value]) -> Result<Value, Stop> {
        self.start(false);
        self.stack.extend_from_slice(arguments);
        self.invoke(id, 0)
    }

    /// Begins an evaluation with its own budget, which is small for a rule that has met a limit.
    pub(crate) fn start(&mut self, has_met_limit: bool) {
        self.stack.clear();
        self.calls.clear();
        (self.base, self.depth, self.doubts, self.stopped_in) = (0, 0, 0, None);
        self.renew_budget(has_met_limit);
        if self.joins.is_large() {
            (self.joins, self.memo) = Default::default();
        }
    }

    pub(crate) fn renew_budget(&mut self, has_met_limit: bool) {
        self.budget = self.full_budget / if has_met_limit { limits::STEPS_AFTER_LIMIT } else { 1 };
        (self.steps, self.next_check) = (0, self.budget.min(CHECK_EVERY));
    }

    #[inline]
    fn charge(&mut self, steps: usize) -> Evaluated<()> {
        self.steps += steps as u64;
        if self.steps > self.next_check { self.check_budget() } else { Ok(()) }
    }

    #[cold]
    fn check_budget(&mut self) -> Evaluated<()> {
        if self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Cancelled);
        } else if self.steps > self.budget {
            return Err(Stop::Steps(self.budget));
        }
        self.next_check = self.budget.min(self.steps + CHECK_EVERY);
        Ok(())
    }

    /// One step, and one level of recursion.
    #[inline(always)]
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        self.charge(1)?;
        self.depth += 1;
        let result = if self.depth.is_multiple_of(32) { self.deeper(work) } else { work(self) };
        self.depth -= 1;
        result
    }

    #[inline(never)]
    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        if self.depth > limits::EVALUATION_DEPTH {
            return Err(Stop::Depth);
        }
        with_stack(|| work(self))
    }

    fn formula(&mut self, formula: &'a Formula, this: Value) -> Evaluated {
        self.within(formula, this, |evaluator| evaluator.value(&formula.value))
    }

    /// Runs `work` among the variables of `formula`.
    pub(crate) fn within<T>(
        &mut self,
        formula: &Formula,
        this: Value,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let base = self.stack.len();
        self.stack.push(this);
        self.stack.resize(base + formula.variables.len().max(1), Value::Indeterminate);
        let outer = std::mem::replace(&mut self.base, base);
        let result = work(self);
        self.base = outer;
        self.stack.truncate(base);
        result
    }

    #[inline]
    fn variable(&mut self, variable: u32) -> &mut Value {
        &mut self.stack[self.base + variable as usize]
    }

    fn check_size(&self, size: usize) -> Evaluated<()> {
        let is_within =
            size <= limits::VALUE_SIZE || size <= self.population.exchange().value_count();
        if is_within { Ok(()) } else { Err(Stop::Size) }
    }

    /// Pays for a value that is put inside another, so that sharing cannot hide its size.
    #[inline]
    fn nest(&mut self, value: &Value, depth: usize) -> Evaluated<()> {
        let contents = value.contents();
        if contents.is_empty() {
            return if depth > limits::VALUE_NESTING { Err(Stop::Nesting) } else { Ok(()) };
        }
        self.charge(contents.len())?;
        contents.iter().try_for_each(|inner| self.nest(inner, depth + 1))
    }
}
