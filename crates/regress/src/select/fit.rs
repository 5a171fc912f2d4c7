//! What a selection returns.

use super::{Noise, Unknown};
use crate::sweep::Sweep;

/// A weight that stands out from the noise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weight {
    /// Its unknown in the design.
    pub unknown: usize,
    /// Its value.
    pub value: f64,
    /// The standard deviation of that value's error.
    pub sd: f64,
}

/// The few weights that explain a design's readings, and what they leave over.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The weights, in ascending order of their unknowns.
    pub weights: Vec<Weight>,
    /// All that the weights leave unexplained counts as noise.
    pub noise: Noise,
    /// The rows that were set aside as bad, ascending.
    pub outliers: Vec<usize>,
    /// What the fit predicts for each row.
    pub expected: Vec<f64>,
    /// The number of readings that are left to measure the noise.
    pub freedom: f64,
    /// The logarithm of the odds for this fit against one with no weights.
    pub evidence: f64,
    pub(super) blank: Blank,
    pub(super) sweep: Sweep,
    pub(super) pool: Vec<Unknown>,
    /// Where each of the weights is in the pool.
    pub(super) places: Vec<usize>,
    /// The variance of an equation of weight 1.
    pub(super) unit: f64,
}

/// A line through time that may bend.
#[derive(Clone, Debug)]
pub(super) struct Blank {
    pub start: f64,
    /// Each time at which it bends, and what that adds to its slope.
    pub bends: Vec<(f64, f64)>,
}

impl Blank {
    pub fn at(&self, time: f64) -> f64 {
        self.start + self.bends.iter().map(|&(since, slope)| slope * (time - since).max(0.0)).sum::<f64>()
    }
}

impl Fit {
    /// The reading of the empty set at `time`. It is constant unless a drift stands out from the noise.
    pub fn blank(&self, time: f64) -> f64 {
        self.blank.at(time)
    }

    /// The variance of the error in the prediction for a new row, which holds the [`weights`](Self::weights) at the
    /// places `held`.
    ///
    /// # Panics
    /// If there is no weight at one of those places.
    pub fn variance(&self, held: impl IntoIterator<Item = usize>, gain: f64, time: f64) -> f64 {
        let background = self.pool.iter().enumerate().filter_map(|(at, unknown)| match *unknown {
            Unknown::Blank => Some((at, 1.0)),
            Unknown::Bend(since) => Some((at, (time - since).max(0.0))),
            _ => None,
        });
        let terms: Vec<(usize, f64)> = background.chain(held.into_iter().map(|at| (self.places[at], gain))).collect();
        self.unit * self.sweep.variance(&terms)
    }
}
