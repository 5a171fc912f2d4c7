//! The closing check: the only way to a verified result.
//!
//! Let `c` be the largest coefficient of (oracle − result). On a uniformly random set, that difference is at least
//! `c/2` with probability 1/2 for coins, and at least `c/4` with probability 1/4 for graphs. So the largest residual
//! over enough fresh sets bounds `c`, whatever the search assumed on its way.

use oracle::Set;

use crate::tuning::check::{FLOORS_ALLOWED, STAGES, WITNESS_SLACK, WITNESSES};
use crate::tuning::patience::{FAINT, MOST_FAINT_ITEMS};
use crate::{Cause, Halt, Passed, Session, Spread};

const PHASE: &str = "check";

/// How to spread the check's queries over rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// One round, for a result that is expected to pass.
    AtOnce,
    /// Three rounds of growing size, so that a wrong result fails cheaply.
    Staged,
}

impl Session<'_> {
    /// The random sets that the next [`check`](Self::check) takes if it passes. Attempt `k` spends `risk/2^k`, so all
    /// attempts together stay within the risk.
    pub fn check_size(&self) -> usize {
        let miss_chance = 1.0 - 1.0 / self.model.leverage();
        (self.log_risk() / self.rules().math.log2(miss_chance)).ceil() as usize
    }

    /// The next attempt's share of the risk, as a power of two.
    pub(crate) fn log_risk(&self) -> f64 {
        self.rules().math.log2(self.settings.risk) - f64::from(self.checks_begun + 1)
    }

    /// Compares fresh random readings with the items found. `None` means that they disagree.
    ///
    /// # Errors
    /// [`Halt::GiveUp`] if they agree only because noise hides the difference, or although an earlier reading does
    /// not; [`Halt::Restart`] if that reading shows rounding.
    pub fn check(&mut self, pace: Pace) -> Result<Option<Passed>, Halt> {
        let sets = self.check_sets();
        self.check_on(&sets, self.model.leverage(), pace)
    }

    /// The check on fresh `sets` that, at the risk of [`check_size`](Self::check_size), show `1/leverage` of any error.
    pub fn check_on(&mut self, sets: &[Set], leverage: f64, pace: Pace) -> Result<Option<Passed>, Halt> {
        self.checks_begun += 1;
        let [first, second] = STAGES.map(|stage| sets.len().min(stage << self.model.degree()));
        let ends = match pace {
            Pace::AtOnce => [0, 0, sets.len()],
            Pace::Staged => [first, second, sets.len()],
        };
        let (mut asked, mut worst) = (0, 0.0f64);
        for end in ends {
            let round = &sets[asked..end];
            asked = end;
            for (set, reading) in round.iter().zip(self.ask_raw(PHASE, round)?) {
                let (known, margin, bound) = (self.known(set), self.margin(), self.precision.bound(reading));
                let residual = (reading - self.offset.value - known.value).abs();
                let explained = bound + margin.of(known.variance + self.offset.variance);
                if residual > explained + FLOORS_ALLOWED * margin.floor {
                    return Ok(None);
                }
                worst = worst.max(residual + bound);
            }
        }
        let resolution = worst * leverage;
        self.resolution = Some(resolution);
        // Under noise, only items well clear of it show that the weights are on a scale that the check can see.
        let nothing_to_see = self.n == 0 || self.log.iter().all(|&(_, reading)| reading == self.offset.value);
        let stands_clear = if self.found().is_empty() { nothing_to_see } else { self.found.lightest() > resolution };
        let suffices = self.settings.resolution.is_some_and(|wanted| resolution <= wanted);
        if self.precision.is_noisy() && !stands_clear && !suffices {
            return Err(Halt::GiveUp(self.drowned()));
        }
        if let Some((witness, miss)) = self.contradicting_witness(resolution) {
            self.resolution = None;
            if self.precision.widen_for(miss, 2) {
                return Err(Halt::Restart);
            }
            let digits = self.blame_digits(miss, self.found().len() + 2);
            return Err(Halt::GiveUp(digits.map_or_else(|| self.blame(&[witness], Spread::Range), Ok)?));
        }
        self.drop_unresolved(resolution);
        Ok(Some(Passed(())))
    }

    /// An item within the resolution may be an echo of lighter ones, so it goes, and the resolution covers its loss.
    fn drop_unresolved(&mut self, resolution: f64) {
        if self.found.lightest() <= resolution {
            let resolved: Vec<_> = self.found().iter().filter(|term| term.weight.abs() > resolution).cloned().collect();
            self.replace_found(resolved);
            self.resolution = Some(2.0 * resolution);
        }
    }

    /// A term in many ids hides from random sets, but not from the large sets that a search starts with.
    /// Returns the first reading that the items do not explain, and by how much.
    fn contradicting_witness(&mut self, resolution: f64) -> Option<((Set, f64), f64)> {
        let margin = self.margin();
        let Self { log, found, offset, precision, .. } = self;
        log.iter().take(WITNESSES).find_map(|witness @ (set, reading)| {
            let known = found.terms.sum(set);
            let explained = precision.bound(*reading) + margin.of(known.variance() + offset.variance);
            let miss = (reading - offset.value - known.value()).abs();
            (miss > WITNESS_SLACK * (resolution + explained)).then(|| (witness.clone(), miss))
        })
    }

    /// Where most items are faint, as many are lost in the noise, and further passes would only chase them.
    pub(crate) fn give_up_if_drowning(&self) -> Result<(), Halt> {
        let count = if self.precision.is_noisy() { self.found.count_lighter_than(self.faint_limit()) } else { 0 };
        if count >= MOST_FAINT_ITEMS.max(self.found().len() / 2) { Err(Halt::GiveUp(self.drowned())) } else { Ok(()) }
    }

    /// Items lighter than this are hardly above the noise.
    pub(crate) fn faint_limit(&self) -> f64 {
        FAINT * self.model.leverage() * self.precision.noise(0.0)
    }

    pub(crate) fn drowned(&self) -> Cause {
        Cause::Drowned { noise: self.precision.noise(self.precision.scale()) }
    }

    /// Random sets and those that confirm the terms, or all sets where those are fewer.
    fn check_sets(&mut self) -> Vec<Set> {
        let (n, size) = (self.n, self.check_size());
        if n <= size.ilog2() as usize {
            return (0..1usize << n).map(|bits| Set::from_ids(n, (0..n).filter(|id| bits >> id & 1 == 1))).collect();
        }
        let mut sets: Vec<Set> = (0..size).map(|_| Set::full(n).sampled(self.fresh_seed())).collect();
        if self.rules().confirms_terms {
            sets.extend(self.confirming_sets(&sets));
        }
        sets
    }
}
