//! Two-valued formulas over flags, types and differences of numbers.

use std::ops::Not;

use express_hir::Item;

use super::quantities::Quantity;

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signal(u32);

impl Signal {
    pub(super) const ON: Signal = Signal(0);
    pub(super) const OFF: Signal = Signal(1);

    pub(super) fn constant(is_on: bool) -> Signal {
        if is_on { Signal::ON } else { Signal::OFF }
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Below [`Circuit::signal_count`].
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Signal {
    type Output = Signal;

    fn not(self) -> Signal {
        Signal(self.0 ^ 1)
    }
}

/// One, in the fixed point that keeps sums exact. The lowest ten bits are left for `<`, which is
/// `<=` less a number too small to add up to a digit.
pub(super) const UNIT: i128 = 1_000_000_000_000 << 10;

/// `None` for a number that would lose too much.
pub(super) fn fixed_point(value: f64) -> Option<i128> {
    let is_fit = value == 0.0 || (1e-9..1e15).contains(&value.abs());
    let fraction = || i128::from((value.fract() * 1e12).round() as i64) << 10;
    is_fit.then(|| i128::from(value as i64) * UNIT + fraction())
}

#[derive(Clone, Copy)]
pub(super) enum Gate<'db> {
    Free,
    /// The value belongs to this entity or defined type.
    Is(Quantity, Item<'db>),
    /// The string is the constant that this number stands for.
    Spelt(Quantity, u64),
    /// `left - right <= limit`. If not, it is at least `limit + 1` for whole numbers.
    AtMost {
        left: Quantity,
        right: Quantity,
        limit: i128,
        is_whole: bool,
    },
    AtLeast {
        needed: u32,
        start: u32,
        end: u32,
    },
}

const FIRST_CAPACITY: usize = 64;

#[derive(Default)]
pub(super) struct Circuit<'db> {
    gates: Vec<Gate<'db>>,
    inputs: Vec<Signal>,
}

impl<'db> Circuit<'db> {
    pub(super) fn clear(&mut self) {
        self.gates.clear();
        self.inputs.clear();
        self.gates.reserve(FIRST_CAPACITY);
        self.inputs.reserve(FIRST_CAPACITY);
        self.gates.push(Gate::Free);
    }

    pub(super) fn signal_count(&self) -> usize {
        self.gates.len() * 2
    }

    pub(super) fn gate(&self, signal: Signal) -> &Gate<'db> {
        &self.gates[signal.index() / 2]
    }

    pub(super) fn inputs(&self, start: u32, end: u32) -> &[Signal] {
        &self.inputs[start as usize..end as usize]
    }

    pub(super) fn add(&mut self, gate: Gate<'db>) -> Signal {
        self.gates.push(gate);
        Signal(self.signal_count() as u32 - 2)
    }

    pub(super) fn at_least(&mut self, needed: i64, signals: &[Signal]) -> Signal {
        let start = self.inputs.len();
        let mut needed = needed;
        for &signal in signals {
            match signal {
                Signal::ON => needed -= 1,
                Signal::OFF => {}
                _ => self.inputs.push(signal),
            }
        }
        let folded = match self.inputs[start..] {
            _ if needed <= 0 => Signal::ON,
            ref open if needed > open.len() as i64 => Signal::OFF,
            [only] => only,
            _ => {
                let (needed, start, end) = (needed as u32, start as u32, self.inputs.len() as u32);
                return self.add(Gate::AtLeast { needed, start, end });
            }
        };
        self.inputs.truncate(start);
        folded
    }

    pub(super) fn and(&mut self, a: Signal, b: Signal) -> Signal {
        match (a, b) {
            (Signal::ON, other) | (other, Signal::ON) => other,
            _ => self.at_least(2, &[a, b]),
        }
    }

    pub(super) fn or(&mut self, a: Signal, b: Signal) -> Signal {
        !self.and(!a, !b)
    }

    /// `(a AND b) OR (c AND d)`
    pub(super) fn either_pair(&mut self, [a, b]: [Signal; 2], [c, d]: [Signal; 2]) -> Signal {
        let (first, second) = (self.and(a, b), self.and(c, d));
        self.or(first, second)
    }
}
