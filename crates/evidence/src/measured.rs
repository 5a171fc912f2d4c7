//! The closing check for noise that has no known bound.
//!
//! For any one draw of the noise, a missing term of weight `c` still moves a random set's residual by `c/leverage` with
//! a known chance. So if all but a few of many fresh trials miss by less than `t`, no missing term is heavier than
//! `leverage·t`. The binomial distribution says how many trials may be excused at the risk, which lets the check survive
//! bad readings.

use oracle::Monomial;

use crate::{Estimate, Noise, Outlier, Passed, Session, Term};

/// What one trial of a check is worth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trial {
    /// The least chance that it shows a missing term,
    pub shows: f64,
    /// by a miss of at least the term's weight divided by this.
    pub leverage: f64,
}

/// Proof that fresh trials have bounded the weight of any missing term. Only [`Session::vouch`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct Vouched(f64);

impl Vouched {
    /// No missing term is heavier than this.
    pub fn resolution(self) -> f64 {
        self.0
    }
}

impl Session<'_> {
    /// How many of `count` trials the next [`vouch`](Self::vouch) will excuse; `None` if they are too few for the risk.
    pub fn excused(&self, trial: Trial, count: usize) -> Option<usize> {
        let math = self.rules().math;
        let mut log_chance = count as f64 * math.log2(1.0 - trial.shows);
        let mut spent_risk = 0.0;
        let is_too_risky = |shown: &usize| {
            spent_risk += math.exp2(log_chance - self.log_risk());
            log_chance += math.log2((count - shown) as f64 / (shown + 1) as f64 * trial.shows / (1.0 - trial.shows));
            spent_risk > 1.0
        };
        (0..count).find(is_too_risky).unwrap_or(count).checked_sub(1)
    }

    /// Bounds the missing terms from the `misses` of trials that were drawn after the result was fixed, and spends one
    /// attempt's share of the risk. Further trials of the same result may be judged together with earlier ones.
    pub fn vouch(&mut self, trial: Trial, misses: &[f64]) -> Option<Vouched> {
        let excused = self.excused(trial, misses.len());
        self.checks_begun += 1;
        let mut misses = misses.to_vec();
        misses.sort_by(|a, b| b.total_cmp(a));
        Some(Vouched(trial.leverage * misses[excused?])).filter(|vouched| vouched.0.is_finite())
    }

    /// Replaces the items found by `terms`, with their own error bounds. They must be sorted by ids.
    pub fn hold(&mut self, terms: &[Term], offset: f64) {
        self.replace_found(terms.iter().map(|term| Monomial::new(term.ids.iter().copied(), term.weight)));
        let is_held = |term: &&Term| self.found().binary_search_by(|held| held.ids().cmp(&term.ids)).is_ok();
        self.found.refit_bounds = terms.iter().filter(is_held).map(|term| term.error).collect();
        self.offset = Estimate { value: offset, variance: 0.0 };
    }

    /// Puts the noise and the bad readings that a search has measured into its outcome.
    pub fn report(&mut self, noise: Noise, outliers: Vec<Outlier>) {
        (self.noise, self.outliers) = (Some(noise), outliers);
    }

    /// Passes the items held, at the resolution that was vouched for or at `resolution`, whichever is coarser.
    pub fn pass(&mut self, vouched: Vouched, resolution: f64) -> Passed {
        self.resolution = Some(vouched.0.max(resolution));
        Passed(())
    }

    /// Goes on as if the caller had given this tolerance.
    pub fn assume_tolerance(&mut self, tolerance: f64) {
        self.settings.tolerance = Some(tolerance);
        self.precision.raise_to(tolerance);
    }
}
