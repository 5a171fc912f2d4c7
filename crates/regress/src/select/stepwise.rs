//! Chooses among a pool of unknowns: adds too many, drops them one by one, and keeps the best fit on the way.

use super::Unknown;
use crate::sweep::Sweep;
use crate::tuning::select::{BEND_COST, CLEAR_GAIN, HOPELESS, MOST_FITTED, OUTLIER_COST, WEIGHT_COST, WORTH_TRYING};

pub(super) struct Stepwise<'a> {
    pub sweep: Sweep,
    /// The blank comes first.
    pub pool: &'a [Unknown],
    /// The number of readings, with a bound counted in part.
    pub rows: f64,
    /// The number of weights that the design has.
    pub candidates: f64,
    /// The variance of the readings, and the least variance of the noise.
    pub spread: f64,
    pub least: f64,
    pub should_stop: &'a dyn Fn() -> bool,
}

impl Stepwise<'_> {
    /// Starts from the first `held` unknowns of the pool. Returns how much better the fit scores than the blank alone.
    pub fn run(&mut self, held: usize) -> f64 {
        self.sweep.add(0);
        let blank_score = self.score();
        let room = MOST_FITTED * self.rows - 2.0;
        for at in 1..held.min((MOST_FITTED * room) as usize + 1) {
            if (self.should_stop)() {
                return 0.0;
            }
            self.sweep.add(at);
        }
        while (self.fitted().count() as f64) < room && !(self.should_stop)() {
            let outside = (0..self.pool.len()).filter(|&at| self.sweep.can_add(at));
            let Some(next) = outside.max_by(|&a, &b| self.worth(a).total_cmp(&self.worth(b))) else { break };
            if self.sweep.effect(next) < WORTH_TRYING * self.variance() {
                break;
            }
            self.sweep.toggle(next);
        }
        self.drop_to_best();
        self.drop_unclear();
        blank_score - self.score()
    }

    fn drop_to_best(&mut self) {
        let (mut best, mut dropped_since) = (self.score(), Vec::new());
        while let Some(weakest) = self.fitted().min_by(|&a, &b| self.worth(a).total_cmp(&self.worth(b))) {
            self.sweep.toggle(weakest);
            dropped_since.push(weakest);
            let score = self.score();
            if score <= best {
                best = score;
                dropped_since.clear();
            } else if score > best + HOPELESS || (self.should_stop)() {
                break;
            }
        }
        for at in dropped_since.into_iter().rev() {
            self.sweep.add(at);
        }
    }

    /// Drops the weights that the best of all zero ones could have matched by chance.
    fn drop_unclear(&mut self) {
        let needed = libm::log(self.candidates) + CLEAR_GAIN;
        loop {
            let weights = self.fitted().filter(|&at| matches!(self.pool[at], Unknown::Weight(_)));
            let Some(weakest) = weights.min_by(|&a, &b| self.worth(a).total_cmp(&self.worth(b))) else { return };
            let freedom = self.freedom();
            if 0.5 * freedom * libm::log1p(self.sweep.effect(weakest) / (freedom * self.variance())) >= needed {
                return;
            }
            self.sweep.toggle(weakest);
        }
    }

    /// The unknowns in the fit, but for the blank.
    fn fitted(&self) -> impl Iterator<Item = usize> + '_ {
        (1..self.pool.len()).filter(|&at| self.sweep.is_in(at))
    }

    /// Where a weight and an outlier explain the same one reading, the outlier is the likelier.
    fn worth(&self, at: usize) -> f64 {
        self.sweep.effect(at) * if matches!(self.pool[at], Unknown::Weight(_)) { 0.9 } else { 1.0 }
    }

    fn freedom(&self) -> f64 {
        (self.rows - 1.0 - self.fitted().count() as f64).max(1.0)
    }

    fn variance(&self) -> f64 {
        (self.sweep.squares() / self.freedom()).max(self.least)
    }

    /// About the negative logarithm of the fit's posterior chance. Each reading that an unknown uses up costs as much
    /// as one that is left unexplained.
    fn score(&self) -> f64 {
        let (mut weights, mut cost) = (0.0, 0.0);
        for at in self.fitted() {
            match self.pool[at] {
                Unknown::Weight(_) => weights += 1.0,
                Unknown::Outlier(_) => cost += OUTLIER_COST,
                Unknown::Blank | Unknown::Bend(_) => cost += BEND_COST,
            }
        }
        let choices = libm::lgamma(self.candidates + 1.0)
            - libm::lgamma(weights + 1.0)
            - libm::lgamma(self.candidates - weights + 1.0);
        0.5 * self.freedom() * libm::log(self.variance() / self.spread) + choices + WEIGHT_COST * weights + cost
    }
}
