//! Belief propagation over all readings at once, for whole weights in few enough places to list.
//!
//! Each place has odds for every weight against being empty, and each reading is an equation on the places in its set.
//! No reading is ever used up, and no guess is final until the search ends.

mod alphabet;
mod equation;
mod odds;
mod pmf;
mod summary;

use oracle::{Cancel, Cancelled};
use revisions::Rules;

pub use alphabet::Alphabet;
use equation::{Equation, Weights};
use odds::Odds;
pub use summary::Belief;

/// The most pairs times weights that beliefs start with. Time and memory are proportional to this.
pub const MOST_WORK: f64 = 2.2e6;
/// Learning may widen the alphabet to this many times the work that a survey may start with. Weights beyond it are left to later passes.
const MOST_GROWTH: f64 = 4.0;
/// About the sweeps in which readings that determine the weights are decoded.
const SWEEPS_FROM_SCRATCH: usize = 12;

/// The readings so far, and the odds that follow from them.
pub struct Beliefs {
    alphabet: Alphabet,
    odds: Box<dyn Odds>,
    weighed: Vec<bool>,
    equations: Vec<Equation>,
    rules: Rules,
}

impl Beliefs {
    /// Beliefs about places that hold an item with these odds.
    pub fn new(alphabet: Alphabet, priors: &[f32], rules: Rules) -> Self {
        let mut beliefs = Self {
            alphabet,
            odds: odds::table(rules.tuning.survey.has_narrow_odds),
            weighed: vec![false; priors.len()],
            equations: Vec::new(),
            rules,
        };
        beliefs.restate(priors);
        beliefs
    }

    /// Notes that the weights in `places` add up to `sum` units.
    pub fn observe(&mut self, places: Vec<u32>, sum: i32) {
        places.iter().for_each(|&place| self.weighed[place as usize] = true);
        self.equations.push(Equation::new(places, sum, &self.alphabet));
    }

    /// Lets every reading revise the odds so many `times`, the latest first. Each takes time in proportion to the
    /// places in all readings, times the size of the alphabet.
    pub fn sweep(&mut self, times: usize, cancel: &Cancel) -> Result<(), Cancelled> {
        let weights = Weights::new(&self.alphabet, self.rules.math);
        for _ in 0..times {
            for equation in self.equations.iter_mut().rev() {
                cancel.check()?;
                equation.update(self.odds.as_mut(), &weights);
            }
        }
        Ok(())
    }

    /// Fits the alphabet to the weights now believed in, and changes the places' prior odds.
    pub fn learn(&mut self, priors: &[f32]) {
        let counts = self.odds.counts();
        let alphabet = Alphabet::fitted(&self.alphabet.values.iter().copied().zip(counts).collect::<Vec<_>>());
        if (alphabet.size() * priors.len()) as f64 <= MOST_GROWTH * MOST_WORK {
            self.equations.iter_mut().for_each(|equation| equation.translate(&self.alphabet, &alphabet));
            self.alphabet = alphabet;
        }
        self.restate(priors);
    }

    /// The readings that the likeliest weights do not explain, although those are all but sure.
    pub fn contradictions(&self, summary: &[Belief]) -> usize {
        self.equations.iter().filter(|equation| equation.contradicts(summary)).count()
    }

    /// Starts decoding afresh from the readings, to get out of a wrong belief that supports itself.
    pub fn reconsider(&mut self, priors: &[f32], cancel: &Cancel) -> Result<(), Cancelled> {
        self.equations.iter_mut().for_each(|equation| equation.forget(self.alphabet.size()));
        self.restate(priors);
        self.sweep(SWEEPS_FROM_SCRATCH, cancel)
    }

    /// Sets each place's prior odds of holding an item, and keeps what the readings say. This wakes dormant places.
    pub fn restate(&mut self, priors: &[f32]) {
        self.odds.reset(priors, &self.alphabet);
        self.equations.iter_mut().for_each(|equation| equation.restate(self.odds.as_mut(), self.alphabet.size()));
    }

    /// What is believed about each place.
    pub fn summary(&self) -> Vec<Belief> {
        self.odds.summary(&self.alphabet, &self.weighed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settled(readings: &[(&[u32], i32)]) -> Vec<Belief> {
        let mut beliefs =
            Beliefs::new(Alphabet::fitted(&[(-1, 50.0), (1, 50.0)]), &[0.2; 4], revisions::Revision::LATEST.rules());
        readings.iter().for_each(|&(places, sum)| beliefs.observe(places.to_vec(), sum));
        beliefs.sweep(30, &Cancel::new()).unwrap();
        beliefs.summary()
    }

    #[test]
    fn overlapping_readings_reveal_a_pair_that_cancels() {
        let beliefs = settled(&[(&[0, 1, 2], 0), (&[0, 3], 1), (&[3], 0), (&[2], 0)]);
        assert_eq!(beliefs.iter().map(|belief| belief.weight).collect::<Vec<_>>(), [1, -1, 0, 0]);
        assert!(beliefs.iter().all(|belief| belief.error_chance < 0.2), "{beliefs:?}");
    }

    #[test]
    fn places_that_no_reading_parts_share_the_item() {
        let beliefs = settled(&[(&[0, 1], 1)]);
        assert!(beliefs[..2].iter().all(|belief| (belief.filled - 0.5).abs() < 0.01), "{beliefs:?}");
        assert!((beliefs[2].filled - 0.2 / 1.2).abs() < 1e-6);
    }
}
