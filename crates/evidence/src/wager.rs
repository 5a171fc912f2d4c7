//! The closing check for noise that has no known bound.
//!
//! For any one draw of the noise, an error of `c` in the result still moves the misses of the `2^d` sets that differ
//! only in that term's `d` ids, so that their sizes add up to at least `c`. Hence a bet that a random set misses by
//! little is at best fair if there is such an error, and by Ville's inequality the winnings then ever reach `1/risk`
//! times the stake with at most the chance `risk`. So trials may go on until they do, and a bad reading only loses a bet.

use crate::{Passed, Session};

/// How one trial is scored. It must be chosen before the trials are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bet {
    leverage: f64,
    leeway: f64,
    stake: f64,
}

impl Bet {
    /// For a set that is one of `leverage` equally likely ones whose misses add up to the error. A miss of up to
    /// `leeway/leverage` of the error wins in full, and a trial can lose the share `stake` of the winnings. Both are
    /// brought within 0 and 1.
    pub fn new(leverage: f64, leeway: f64, stake: f64) -> Self {
        Self { leverage, leeway: leeway.clamp(0.0, 1.0), stake: stake.clamp(0.0, 1.0) }
    }

    /// What a trial that misses by `miss` multiplies the winnings by, in a bet against an error of `weight`.
    pub fn payout(self, miss: f64, weight: f64) -> f64 {
        let excess = miss / weight - self.leeway / self.leverage;
        let loss = if excess < 0.0 { 0.0 } else { (excess / (1.0 - self.leeway)).min(1.0) };
        1.0 + self.stake * (1.0 - self.leverage * loss) / (self.leverage - 1.0)
    }
}

/// One attempt at the check, which has spent its share of the risk. Only [`Session::wager`] makes one.
#[derive(Debug)]
pub struct Wager {
    bet: Bet,
    goal: f64,
    math: revisions::Math,
}

/// Proof that fresh trials have bounded every error in a result. Only [`Wager::vouch`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct Vouched(f64);

impl Vouched {
    /// No weight is off by more, those that are missing included.
    pub fn resolution(self) -> f64 {
        self.0
    }
}

impl Wager {
    /// The halvings that find the resolution, to a millionth of the weight asked about.
    const HALVINGS: usize = 20;

    /// What the logarithm of the winnings still lacks to rule out an error of `weight`; not positive once it does.
    pub fn shortfall(&self, misses: &[f64], weight: f64) -> f64 {
        self.goal - misses.iter().map(|&miss| self.math.ln(self.bet.payout(miss, weight))).sum::<f64>()
    }

    /// The least error, up to `weight`, that every series of misses rules out. Each possible error must be one that some
    /// series would show. No series needs a share of the risk to itself, since the one that matters must win too.
    pub fn vouch(&self, series: &[Vec<f64>], weight: f64) -> Option<Vouched> {
        let rules_out = |weight: f64| series.iter().all(|misses| self.shortfall(misses, weight) <= 0.0);
        if series.is_empty() || !rules_out(weight) {
            return None;
        }
        let (mut low, mut high) = (0.0, weight);
        for _ in 0..Self::HALVINGS {
            let middle = (low + high) / 2.0;
            (low, high) = if rules_out(middle) { (low, middle) } else { (middle, high) };
        }
        Some(Vouched(high))
    }
}

impl Session<'_> {
    /// The logarithm of the winnings that the next [`wager`](Self::wager) must reach.
    pub fn wager_goal(&self) -> f64 {
        -self.log_risk() * std::f64::consts::LN_2
    }

    /// Begins an attempt. Its trials must be drawn from now on, and judged against weights that stay fixed.
    pub fn wager(&mut self, bet: Bet) -> Wager {
        let goal = self.wager_goal();
        self.checks_begun += 1;
        Wager { bet, goal, math: self.rules().math }
    }

    /// Passes the items held, at the resolution that was vouched for or at `resolution`, whichever is coarser.
    pub fn pass(&mut self, vouched: Vouched, resolution: f64) -> Passed {
        self.resolution = Some(vouched.0.max(resolution));
        Passed(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// This is all that the promise rests on.
    #[test]
    fn no_bet_gains_on_misses_that_add_up_to_the_error() {
        let steps = || (0..=12).map(|step| f64::from(step) / 12.0);
        for leeway in [0.0, 0.3, 0.8, 1.0] {
            let (coin, edge) = (Bet::new(2.0, leeway, 0.9), Bet::new(4.0, leeway, 0.9));
            let mean = |bet: Bet, misses: &[f64]| {
                misses.iter().map(|&miss| bet.payout(miss, 1.0 - 1e-9)).sum::<f64>() / misses.len() as f64
            };
            for (a, b, c) in steps().flat_map(|a| steps().flat_map(move |b| steps().map(move |c| (a, b, c)))) {
                assert!(mean(coin, &[a, 1.0 - a]) <= 1.0 + 1e-12);
                assert!(mean(edge, &[a, b, c, (1.0 - a - b - c).abs()]) <= 1.0 + 1e-12);
            }
            assert!(mean(coin, &[0.0]) > 1.8 && mean(edge, &[0.0]) > 1.29);
        }
    }
}
