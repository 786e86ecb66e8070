//! Looks for values that turn some signals on: by cases, with the numbers and types kept consistent.

use express_hir::types::{MAX_CHAIN, Overlap};
use express_hir::{Db, Item, Schema, Ty};

use super::circuit::{Circuit, Gate, Signal, UNIT};
use super::grounds::Ground;
use super::quantities::Quantity;

/// For all the searches about one condition, until there is a conclusion to explain.
const MAX_STEPS: usize = 50_000;

/// Kept between searches to spare allocations.
#[derive(Default)]
pub(super) struct Scratch {
    is_on: Vec<bool>,
    /// The signals that some solution has had on.
    was_on: Vec<bool>,
    /// The signals that are on, in the order of their choosing.
    trail: Vec<Signal>,
    /// The gates on the trail that lack inputs: a run for each case that is open.
    unmet: Vec<Signal>,
    /// The tests of strings and of types on the trail, as far as it is checked, with their places.
    spellings: Vec<(usize, Quantity, u64, bool)>,
    type_tests: Vec<(usize, Signal)>,
    /// A value for each quantity. They meet the limits as far as the trail is checked.
    values: Vec<i128>,
    earlier_values: Vec<i128>,
    /// Two quantities, and how far the first may exceed the second.
    limits: Vec<(usize, usize, i128)>,
    /// The place of each on the trail.
    limit_places: Vec<usize>,
}

pub(super) struct Solver<'s, 'db> {
    db: &'db dyn Db,
    viewer: Schema<'db>,
    circuit: &'s Circuit<'db>,
    scratch: &'s mut Scratch,
    steps_left: usize,
    /// The relations between types that the last search ran into.
    pub(super) obstacles: Vec<Ground<'db>>,
}

impl<'s, 'db> Solver<'s, 'db> {
    pub(super) fn new(
        db: &'db dyn Db,
        viewer: Schema<'db>,
        circuit: &'s Circuit<'db>,
        quantity_count: usize,
        scratch: &'s mut Scratch,
    ) -> Solver<'s, 'db> {
        for flags in [&mut scratch.is_on, &mut scratch.was_on] {
            flags.clear();
            flags.resize(circuit.signal_count(), false);
        }
        scratch.trail.clear();
        scratch.values.clear();
        scratch.values.resize(quantity_count, 0);
        Solver { db, viewer, circuit, scratch, steps_left: MAX_STEPS, obstacles: Vec::new() }
    }

    /// For the searches that find the grounds of a conclusion.
    pub(super) fn renew_steps(&mut self) {
        self.steps_left = MAX_STEPS;
    }

    pub(super) fn has_seen(&self, signal: Signal) -> bool {
        self.scratch.was_on[signal.index()]
    }

    /// False only if it is proved that they cannot all be on.
    pub(super) fn allows(&mut self, signals: impl Iterator<Item = Signal>) -> bool {
        self.undo(0);
        self.obstacles.clear();
        for signal in std::iter::once(Signal::ON).chain(signals) {
            if self.is_on(!signal) {
                return false;
            }
            self.turn_on(signal);
        }
        self.scratch.unmet.clear();
        self.search(0, 0).unwrap_or(true)
    }

    /// Meets the gates of a run one by one, and takes back no choice but the last. That solves most
    /// conditions in one pass, where [`Solver::search`] makes a pass for each choice.
    fn guess(&mut self, run: usize) -> Option<()> {
        let mut next = run;
        while let Some(&gate) = self.scratch.unmet.get(next) {
            let (length, run_end) = (self.scratch.trail.len(), self.scratch.unmet.len());
            let Some(choice) = self.feed(gate).ok()? else {
                self.follow(length)?;
                next += 1;
                continue;
            };
            self.turn_on(choice);
            if self.follow(length).is_none() {
                self.undo(length);
                self.scratch.unmet.truncate(run_end);
                self.turn_on(!choice);
                self.follow(length)?;
            }
        }
        Some(())
    }

    /// Feeds the trail from `checked` on. `None` if it is not consistent then.
    fn follow(&mut self, checked: usize) -> Option<()> {
        if checked == self.scratch.trail.len() {
            return Some(());
        }
        self.propagate(self.scratch.unmet.len(), checked).ok()?;
        self.agrees(checked)?.then_some(())
    }

    fn agrees(&mut self, checked: usize) -> Option<bool> {
        Some(
            self.strings_agree(checked)?
                && self.types_agree(checked)?
                && self.numbers_agree(checked)?,
        )
    }

    fn note_solution(&mut self) {
        let Scratch { was_on, trail, .. } = self.scratch;
        trail.iter().for_each(|signal| was_on[signal.index()] = true);
    }

    fn is_on(&self, signal: Signal) -> bool {
        self.scratch.is_on[signal.index()]
    }

    fn turn_on(&mut self, signal: Signal) {
        if !std::mem::replace(&mut self.scratch.is_on[signal.index()], true) {
            self.scratch.trail.push(signal);
        }
    }

    fn undo(&mut self, length: usize) {
        let Scratch { is_on, trail, .. } = self.scratch;
        trail.drain(length..).for_each(|signal| is_on[signal.index()] = false);
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.unwrap_or(0);
        left.map(drop)
    }

    /// The trail is consistent up to `checked`, and the unmet gates so far are those from `run` on.
    /// `None` when the steps run out.
    fn search(&mut self, checked: usize, run: usize) -> Option<bool> {
        let own_run = self.scratch.unmet.len();
        self.scratch.unmet.extend_from_within(run..);
        let mut seen = checked;
        let choice = loop {
            let length = self.scratch.trail.len();
            self.spend(length)?;
            let Ok(choice) = self.propagate(own_run, seen) else { return Some(false) };
            seen = self.scratch.trail.len();
            if choice.is_none() || seen == length {
                break choice;
            }
        };
        if !self.agrees(checked)? {
            return Some(false);
        }
        let (length, run_end) = (self.scratch.trail.len(), self.scratch.unmet.len());
        let steps_left = self.steps_left;
        let Some(choice) = choice.filter(|_| checked > 0 || self.guess(own_run).is_none()) else {
            self.note_solution();
            return Some(true);
        };
        if checked == 0 {
            self.undo(length);
            self.scratch.unmet.truncate(run_end);
            self.obstacles.clear();
            self.steps_left = steps_left;
        }
        for signal in [choice, !choice] {
            self.turn_on(signal);
            if self.search(length, own_run)? {
                return Some(true);
            }
            self.undo(length);
            self.scratch.unmet.truncate(run_end);
        }
        Some(false)
    }

    /// Goes through the last run of unmet gates and the trail from `seen` on, and leaves in that
    /// run those that are still unmet. Gives an input that is a matter of choice, or the gate that
    /// cannot have its inputs.
    fn propagate(&mut self, run: usize, mut seen: usize) -> Result<Option<Signal>, Signal> {
        let (mut choice, mut kept) = (None, run);
        for index in run..self.scratch.unmet.len() {
            let gate = self.scratch.unmet[index];
            if let Some(open) = self.feed(gate)? {
                choice = choice.or(Some(open));
                self.scratch.unmet[kept] = gate;
                kept += 1;
            }
        }
        self.scratch.unmet.truncate(kept);
        while let Some(&gate) = self.scratch.trail.get(seen) {
            seen += 1;
            if let Some(open) = self.feed(gate)? {
                choice = choice.or(Some(open));
                self.scratch.unmet.push(gate);
            }
        }
        Ok(choice)
    }

    /// Turns on the inputs that a gate cannot do without. Gives an open one if it needs more.
    #[inline(always)]
    fn feed(&mut self, signal: Signal) -> Result<Option<Signal>, Signal> {
        let Gate::AtLeast { needed, start, end } = *self.circuit.gate(signal) else {
            return Ok(None);
        };
        let is_negated = signal.is_negated();
        let inputs = self.circuit.inputs(start, end);
        if let (&[a, b], 2) = (inputs, needed) {
            return if is_negated { self.feed_either(!a, !b) } else { self.feed_both(a, b) }
                .ok_or(signal);
        }
        let inputs = inputs.iter().map(|&input| if is_negated { !input } else { input });
        let needed = if is_negated { end - start + 1 - needed } else { needed };
        let (mut on, mut open, mut first_open) = (0, 0, None);
        for input in inputs.clone() {
            if self.is_on(input) {
                on += 1;
            } else if !self.is_on(!input) {
                open += 1;
                first_open = first_open.or(Some(input));
            }
        }
        if on >= needed || on + open > needed {
            return Ok(first_open.filter(|_| on < needed));
        }
        let mut met = 0;
        // One input may be the negation of another.
        for input in inputs.filter(|_| on + open == needed) {
            if !self.is_on(!input) {
                self.turn_on(input);
                met += 1;
            }
        }
        if met < needed { Err(signal) } else { Ok(None) }
    }

    /// Nearly all gates are one of these two. `None` if it cannot be met.
    #[inline]
    fn feed_both(&mut self, a: Signal, b: Signal) -> Option<Option<Signal>> {
        if self.is_on(!a) || self.is_on(!b) || a == !b {
            return None;
        }
        self.turn_on(a);
        self.turn_on(b);
        Some(None)
    }

    #[inline]
    fn feed_either(&mut self, a: Signal, b: Signal) -> Option<Option<Signal>> {
        match (self.is_on(!a), self.is_on(!b)) {
            _ if self.is_on(a) || self.is_on(b) => {}
            (true, true) => return None,
            (true, false) => self.turn_on(b),
            (false, true) => self.turn_on(a),
            (false, false) => return Some(Some(a)),
        }
        Some(None)
    }

    fn strings_agree(&mut self, checked: usize) -> Option<bool> {
        let kept = self.scratch.spellings.partition_point(|it| it.0 < checked);
        self.scratch.spellings.truncate(kept);
        for index in checked..self.scratch.trail.len() {
            let new = self.scratch.trail[index];
            let Gate::Spelt(string, text) = *self.circuit.gate(new) else { continue };
            self.spend(index / 4)?;
            let is_equal = !new.is_negated();
            let contradicts = |&(_, other, old_text, was_equal): &(usize, Quantity, u64, bool)| {
                other == string
                    && if old_text == text { was_equal != is_equal } else { was_equal && is_equal }
            };
            if self.scratch.spellings.iter().any(contradicts) {
                return Some(false);
            }
            self.scratch.spellings.push((index, string, text, is_equal));
        }
        Some(true)
    }

    fn types_agree(&mut self, checked: usize) -> Option<bool> {
        let kept = self.scratch.type_tests.partition_point(|it| it.0 < checked);
        self.scratch.type_tests.truncate(kept);
        for index in checked..self.scratch.trail.len() {
            let new = self.scratch.trail[index];
            let Gate::Is(subject, a) = *self.circuit.gate(new) else { continue };
            self.spend(index / 4)?;
            for &(_, old) in &self.scratch.type_tests {
                let Gate::Is(other, b) = *self.circuit.gate(old) else { continue };
                let obstacle = match (new.is_negated(), old.is_negated()) {
                    _ if other != subject => None,
                    (false, false) => self.separation(b, a),
                    (false, true) => self.is_kind_of(a, b).then_some(Ground::Subtype(a, b)),
                    (true, false) => self.is_kind_of(b, a).then_some(Ground::Subtype(b, a)),
                    (true, true) => None,
                };
                if let Some(obstacle) = obstacle {
                    if !self.obstacles.contains(&obstacle) {
                        self.obstacles.push(obstacle);
                    }
                    return Some(false);
                }
            }
            self.scratch.type_tests.push((index, new));
        }
        Some(true)
    }

    fn is_kind_of(&self, special: Item<'db>, general: Item<'db>) -> bool {
        let db = self.db;
        if special.is_entity(db) {
            return special.is_a(db, general);
        }
        let chain = std::iter::successors(Some(special), |it| it.defined_by(db));
        self.is_plain_type(special) && chain.take(MAX_CHAIN).any(|it| it == general)
    }

    /// A value has the names of many selects, and of many extensions of its enumeration.
    fn is_plain_type(&self, item: Item<'db>) -> bool {
        let ty = Ty::Defined(item);
        matches!(ty.resolved(self.db), Ty::Simple(_) | Ty::Sized(..))
    }

    fn separation(&self, a: Item<'db>, b: Item<'db>) -> Option<Ground<'db>> {
        let db = self.db;
        if a.is_entity(db) && b.is_entity(db) {
            return match a.overlap(db, self.viewer, b) {
                Overlap::Exclusive => Some(Ground::OneOf(a, b)),
                Overlap::Unrelated => Some(Ground::Unrelated(a, b)),
                Overlap::Complex | Overlap::Declared => None,
            };
        }
        let is_apart = [a, b].iter().all(|&it| it.is_entity(db) || self.is_plain_type(it))
            && !self.is_kind_of(a, b)
            && !self.is_kind_of(b, a);
        is_apart.then_some(Ground::Unrelated(a, b))
    }

    fn numbers_agree(&mut self, checked: usize) -> Option<bool> {
        let Scratch { trail, limits, limit_places, .. } = self.scratch;
        let kept = limit_places.partition_point(|&it| it < checked);
        limits.truncate(kept);
        limit_places.truncate(kept);
        for (place, &signal) in trail.iter().enumerate().skip(checked) {
            if let Gate::AtMost { left, right, limit, is_whole } = *self.circuit.gate(signal) {
                limit_places.push(place);
                limits.push(match signal.is_negated() {
                    false => (left.index(), right.index(), limit),
                    true => (right.index(), left.index(), -limit - if is_whole { UNIT } else { 1 }),
                });
            }
        }
        for new in kept..self.scratch.limits.len() {
            let Scratch { limits, values, earlier_values, .. } = self.scratch;
            let (low, high, limit) = limits[new];
            if values[low] > values[high] + limit {
                earlier_values.clone_from(values);
                values[low] = values[high] + limit;
                let is_settled = if low == high { Some(false) } else { self.settle(new, high) };
                if is_settled != Some(true) {
                    std::mem::swap(&mut self.scratch.values, &mut self.scratch.earlier_values);
                    return is_settled;
                }
            }
        }
        Some(true)
    }

    /// Lowers values until the first `count` limits are met again. If that comes round to `origin`,
    /// the limits form a cycle with a negative sum.
    fn settle(&mut self, count: usize, origin: usize) -> Option<bool> {
        loop {
            self.spend(count)?;
            let Scratch { limits, values, .. } = self.scratch;
            let mut is_settled = true;
            for &(low, high, limit) in &limits[..count] {
                if values[low] > values[high] + limit {
                    if low == origin {
                        return Some(false);
                    }
                    (values[low], is_settled) = (values[high] + limit, false);
                }
            }
            if is_settled {
                return Some(true);
            }
        }
    }
}
