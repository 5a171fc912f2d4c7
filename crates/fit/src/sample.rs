//! Readings as the learners see them: scaled, and weighted by the fresh sets that each one stands for.

use std::collections::BTreeSet;

use rand_pcg::Pcg64;

use crate::dense::dot;
use crate::design::Sampling;
use crate::mask::{Mask, all_sets, sets_by_size};
use crate::readings::{Row, noise, range};

/// With fewer drawn sets than this, the given ones judge the fit too.
const FEWEST_DRAWN: usize = 16;
/// Given sets pass for fair ones while their sizes and each item's count are within this many standard deviations.
const FAIR_DEVIATIONS: f64 = 5.0;
/// A fair sample holds the empty or the full set by chance, not by design, if it expects this many of each.
const CHANCE_OF_AN_END: f64 = 0.25;
/// The search for unread sets gives up where fewer than one in this many is left.
const DRAWS_PER_UNREAD: usize = 64;

pub(crate) struct Sample {
    pub n: usize,
    pub sets: Vec<Mask>,
    /// The mean reading of each set, which is `centre + scale · value`.
    pub readings: Vec<f64>,
    pub values: Vec<f64>,
    pub centre: f64,
    pub scale: f64,
    /// The number of readings of each set.
    pub counts: Vec<f64>,
    /// The variance between readings of one set, and its degrees of freedom.
    pub noise: f64,
    pub noise_freedom: f64,
    /// The weight of each row in a mean over fresh sets.
    pub weights: Vec<f64>,
    /// Whether those fresh sets are fair ones, or only like the given ones.
    pub is_fair: bool,
    /// Whether the design drew the rows that have weight.
    pub is_designed: bool,
    /// The share of the sets of each size that has no reading.
    pub unseen_by_size: Vec<f64>,
}

impl Sample {
    pub fn new(n: usize, rows: &[Row], sampling: Sampling) -> Self {
        let (low, high) = range(rows);
        let (centre, scale) = (low + (high - low) / 2.0, if high > low { high - low } else { 1.0 });
        let sets: Vec<Mask> = rows.iter().map(|row| row.set.clone()).collect();
        let counts: Vec<f64> = rows.iter().map(|row| row.readings.len() as f64).collect();
        let (noise, noise_freedom) = noise(rows);
        let noise = (noise / scale) * (noise / scale);
        let is_designed = rows.iter().filter(|row| row.is_drawn).count() >= FEWEST_DRAWN.min(rows.len());
        let seen = rows.len() as f64 / all_sets(n);
        let judges = |row: &Row| {
            let is_an_end = row.set.size().is_multiple_of(n);
            (row.is_drawn || !is_designed) && (!is_an_end || seen >= CHANCE_OF_AN_END)
        };
        let mut weights: Vec<f64> = rows.iter().map(|row| f64::from(u8::from(judges(row)))).collect();
        let mut unseen_by_size = vec![1.0 - seen; n + 1];
        if is_designed && sampling == Sampling::BySize {
            weigh_by_size(n, &sets, &mut weights);
            unseen_by_size = unseen_share(n, &sets);
        }
        let is_fair = is_designed || look_fair(n, &sets);
        let readings: Vec<f64> = rows.iter().map(Row::mean).collect();
        let values = readings.iter().map(|reading| (reading - centre) / scale).collect();
        Self {
            n,
            sets,
            readings,
            values,
            centre,
            scale,
            counts,
            noise,
            noise_freedom,
            weights,
            is_fair,
            is_designed,
            unseen_by_size,
        }
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// The expected squared distance of a reading of each row's set from the mean under `weights`.
    pub fn deviations(&self, weights: &[f64]) -> Vec<f64> {
        let level = dot(weights, &self.values) / weights.iter().sum::<f64>();
        let square =
            |(value, count): (&f64, &f64)| (value - level) * (value - level) + self.noise * (1.0 - 1.0 / count);
        self.values.iter().zip(&self.counts).map(square).collect()
    }

    /// The variance of the value of a fresh set.
    pub fn variance(&self) -> f64 {
        dot(&self.weights, &self.deviations(&self.weights)) / self.weights.iter().sum::<f64>()
    }

    /// Up to `count` fair sets that have no reading. None unless the rows were drawn by the design.
    pub fn unread_fair_sets(&self, count: usize, rng: &mut Pcg64) -> Vec<Mask> {
        let read: BTreeSet<&Mask> = self.sets.iter().collect();
        let draws = if self.is_designed { DRAWS_PER_UNREAD * count } else { 0 };
        (0..draws).map(|_| Mask::fair(self.n, rng)).filter(|set| !read.contains(set)).take(count).collect()
    }

    /// The chance that a fresh set like this row's has no reading.
    pub fn unseen(&self, row: usize) -> f64 {
        self.unseen_by_size[self.sets[row].size()]
    }
}

/// The share of the sets of each size that is not among `sets`.
pub(crate) fn unseen_share(n: usize, sets: &[Mask]) -> Vec<f64> {
    let mut seen = vec![0.0; n + 1];
    sets.iter().for_each(|set| seen[set.size()] += 1.0);
    seen.iter().zip(sets_by_size(n)).map(|(seen, all)| (1.0 - seen / all).max(0.0)).collect()
}

/// Shares out the chance that a fair set has each size among the rows of that size.
fn weigh_by_size(n: usize, sets: &[Mask], weights: &mut [f64]) {
    let mut rows = vec![0.0; n + 1];
    sets.iter().zip(&*weights).for_each(|(set, weight)| rows[set.size()] += weight);
    let log_factorial = |count: usize| libm::lgamma(count as f64 + 1.0);
    for (set, weight) in sets.iter().zip(weights).filter(|(_, weight)| **weight > 0.0) {
        let size = set.size();
        let log_ratio = log_factorial(n / 2) + log_factorial(n - n / 2) - log_factorial(size) - log_factorial(n - size);
        *weight = libm::exp(log_ratio).max(f64::EPSILON) / rows[size];
    }
}

fn look_fair(n: usize, sets: &[Mask]) -> bool {
    let inner: Vec<&Mask> = sets.iter().filter(|set| set.size() % n != 0).collect();
    let count = inner.len() as f64;
    let is_near = |sum: f64, variance: f64| sum.abs() <= FAIR_DEVIATIONS * (variance * count).sqrt();
    let excesses = || inner.iter().map(|set| (2.0 * set.size() as f64 - n as f64) / (n as f64).sqrt());
    (0..n).all(|id| is_near(inner.iter().map(|set| set.sign(id)).sum(), 1.0))
        && is_near(excesses().sum(), 1.0)
        && is_near(excesses().map(|excess| excess * excess - 1.0).sum(), 2.0)
}
