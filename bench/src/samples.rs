//! Repeated measurements of one thing.

use std::time::Instant;

#[derive(Default)]
pub(crate) struct Samples(Vec<f64>);

impl Samples {
    pub(crate) fn push(&mut self, value: f64) {
        let index = self.0.partition_point(|&other| other < value);
        self.0.insert(index, value);
    }

    pub(crate) fn push_milliseconds_since(&mut self, start: Instant) {
        self.push(start.elapsed().as_secs_f64() * 1000.0);
    }

    /// By nearest rank.
    pub(crate) fn percentile(&self, percent: usize) -> f64 {
        let rank = (self.0.len() * percent).div_ceil(100).max(1);
        self.0.get(rank - 1).copied().unwrap_or(f64::NAN)
    }

    pub(crate) fn median(&self) -> f64 {
        self.percentile(50)
    }
}
