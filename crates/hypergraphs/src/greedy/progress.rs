//! Whether decoding is getting anywhere, judged by how well each fit predicted the readings that came after it.

use crate::ledger::Reading;

/// Decoding is on trial for this many fair sets, and this many more for each id, up to a limit.
const TRIAL: usize = 64;
const TRIAL_AN_ID: usize = 5;
const LONGEST_TRIAL: usize = 512;
/// By then, tree ensembles leave a third of the variance unexplained or less, and terms at random leave nearly all.
const MOST_UNEXPLAINED: f64 = 0.55;
/// From then on, this many times the sets must cut the error to this share.
const LONGER: usize = 4;
const LEAST_GAIN: f64 = 0.75;

pub(super) struct Progress {
    trial: usize,
    /// The reading of each fair set.
    values: Vec<f64>,
    /// The squared error with which each was predicted.
    errors: Vec<f64>,
}

impl Progress {
    pub fn new(n: usize, sample: &[Reading]) -> Self {
        let values: Vec<f64> = sample.iter().map(|reading| reading.value).collect();
        Self { trial: (TRIAL + TRIAL_AN_ID * n).min(LONGEST_TRIAL), errors: vec![f64::INFINITY; values.len()], values }
    }

    pub fn fair_sets(&self) -> usize {
        self.values.len()
    }

    pub fn note(&mut self, value: f64, error: f64) {
        self.values.push(value);
        self.errors.push(error * error);
    }

    pub fn has_stalled(&self) -> bool {
        let sets = self.fair_sets();
        let mean = self.values.iter().sum::<f64>() / sets as f64;
        let variance = self.values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>() / sets as f64;
        let earlier = if sets >= LONGER * self.trial { self.error_at(sets / LONGER) } else { f64::INFINITY };
        sets >= self.trial && self.error_at(sets) > (MOST_UNEXPLAINED * variance).min(LEAST_GAIN * earlier)
    }

    /// The mean squared error over the last third of the first `sets`.
    fn error_at(&self, sets: usize) -> f64 {
        let latest = &self.errors[sets - sets / 3..sets];
        latest.iter().sum::<f64>() / latest.len() as f64
    }
}
