//! One reading, and what it says about each place in it, given what the other readings say.
//!
//! Most places are *light*: unlikely to hold an item. Together they give a compound Poisson sum, and all get the same
//! message. The few *heavy* ones are convolved in exactly, and each gets its own.
//!
//! A Poisson sum lets a light place cancel itself, so a reading of zero clears it less than it should. That offsets
//! some of the evidence that is counted twice: correcting it costs more queries.

use revisions::{Math, powi};
use smallvec::{SmallVec, smallvec};

use super::alphabet::Alphabet;
use super::odds::{HEAVY, Odds, total};
use super::pmf::{Chances, TrimmedPmf, narrow};
use super::summary::Belief;

/// The chance that a sum is off for a reason that no belief allows for.
const STRAY: f64 = 1e-3;
/// A reading whose places are expected to hold fewer errors than this should agree with their likeliest weights.
const SURE: f32 = 0.25;
/// The most items of one weight that light places are expected to hold, which bounds the length of their sum.
const MOST_MEAN: f64 = 30.0;

/// A number for each weight of an alphabet.
type Row = SmallVec<[f64; 8]>;

/// An alphabet, ready for a sweep.
pub struct Weights<'a> {
    alphabet: &'a Alphabet,
    /// The root mean square of a weight.
    typical: f64,
    math: Math,
}

impl<'a> Weights<'a> {
    pub fn new(alphabet: &'a Alphabet, math: Math) -> Self {
        Self { alphabet, typical: alphabet.power().sqrt(), math }
    }

    /// The sum of Poisson numbers of items of each weight, with these means.
    fn sum_of(&self, means: &[f64]) -> TrimmedPmf {
        let (negative, positive) = means.split_at(self.alphabet.negatives());
        let losses = TrimmedPmf::compound_poisson(negative.iter().rev().copied(), self.math);
        TrimmedPmf::compound_poisson(positive.iter().copied(), self.math).plus(&losses.taken_from(0))
    }

    /// Moves a place's message half of the way to what the reading says: that its weight is `left` less `before`.
    /// Writes the factors that it applied to `change`.
    fn revise(&self, before: &TrimmedPmf, left: &TrimmedPmf, message: &mut [f64], change: &mut [f64]) {
        // Without heavy tails, one wrong belief would rule out the truth everywhere around it.
        let expected = left.mean() - before.mean();
        let stray = |value: i32| STRAY / powi(1.0 + (f64::from(value) - expected).abs() / self.typical, 2);
        let fit = |value: i32| before.short_of(left, value) + stray(value);
        let empty = fit(0);
        for ((&value, message), change) in self.alphabet.values.iter().zip(message).zip(change) {
            *change = (fit(value) / (empty * *message)).sqrt();
            *message *= *change;
        }
    }
}

pub struct Equation {
    sum: i32,
    /// All its places, in ascending order.
    places: Vec<u32>,
    /// The light places that are not dormant.
    awake: Vec<u32>,
    heavy: Vec<u32>,
    /// The factor that this reading has put on the odds of each weight: for light places, then for each heavy one.
    messages: Vec<f64>,
}

impl Equation {
    pub fn new(places: Vec<u32>, sum: i32, alphabet: &Alphabet) -> Self {
        Self { sum, awake: places.clone(), places, heavy: Vec::new(), messages: vec![1.0; alphabet.size()] }
    }

    /// Carries the messages over to another alphabet.
    pub fn translate(&mut self, old: &Alphabet, new: &Alphabet) {
        if old.values == new.values {
            return;
        }
        let messages = self.messages.chunks_exact(old.size());
        self.messages =
            messages.flat_map(|message| new.values.iter().map(|&value| message[old.nearest(value)])).collect();
    }

    /// Whether the likeliest weights miss the sum, and are too sure for that.
    pub fn contradicts(&self, summary: &[Belief]) -> bool {
        let add = |(sum, errors): (i32, f32), &place: &u32| {
            let belief = &summary[place as usize];
            Some((sum + belief.weight, errors + belief.error_chance)).filter(|&(_, errors)| errors < SURE)
        };
        self.places.iter().try_fold((0, 0.0), add).is_some_and(|(sum, _)| sum != self.sum)
    }

    /// Takes the messages back, as if the reading were new.
    pub fn forget(&mut self, size: usize) {
        self.heavy.clear();
        self.messages = vec![1.0; size];
    }

    /// Puts the messages on odds that have been reset to the prior.
    pub fn restate(&mut self, odds: &mut dyn Odds, size: usize) {
        let (shared, own) = self.messages.split_at(size);
        let mut heavy = self.heavy.clone();
        heavy.sort_unstable();
        self.awake.clear();
        let mut rest = &self.places[..];
        for place in heavy {
            let at = rest.partition_point(|&other| other < place);
            self.awake.extend_from_slice(&rest[..at]);
            rest = &rest[at + 1..];
        }
        self.awake.extend_from_slice(rest);
        odds.scale(&self.awake, shared);
        self.heavy.iter().zip(own.chunks_exact(size)).for_each(|(&place, own)| odds.scale_heavy(place, own));
    }

    /// Works the messages out afresh, and moves the odds half of the way there.
    pub fn update(&mut self, odds: &mut dyn Odds, weights: &Weights) {
        let (alphabet, size) = (weights.alphabet, weights.alphabet.size());
        let mut row: Row = smallvec![0.0; size];
        self.demote(odds, &mut row);
        // What the light places, and then the heavy ones after the current one, leave of the sum.
        let mut left = weights.sum_of(&self.light_means(odds, size)).taken_from(self.sum);
        let (shared, own) = self.messages.split_at_mut(size);
        let cavity_of = |(&place, own)| {
            odds.read(place, &mut row);
            cavity(&row, own, alphabet)
        };
        let cavities: Vec<TrimmedPmf> = self.heavy.iter().zip(own.chunks_exact(size)).map(cavity_of).collect();
        // The sum of the heavy places before each one.
        let mut before = Vec::with_capacity(cavities.len() + 1);
        before.push(TrimmedPmf::new(0, smallvec![1.0]));
        cavities.iter().enumerate().for_each(|(at, cavity)| before.push(before[at].plus(cavity)));
        let mut change = row;
        weights.revise(&before[cavities.len()], &left, shared, &mut change);
        odds.scale(&self.awake, &change);
        for (at, (cavity, own)) in cavities.into_iter().zip(own.chunks_exact_mut(size)).enumerate().rev() {
            weights.revise(&before[at], &left, own, &mut change);
            odds.scale_heavy(self.heavy[at], &change);
            if at > 0 {
                left = left.plus(&cavity.taken_from(0));
            }
        }
    }

    /// Makes light the heavy places that would stay so. `row` is for scratch.
    fn demote(&mut self, odds: &mut dyn Odds, row: &mut [f64]) {
        let size = row.len();
        for at in (0..self.heavy.len()).rev() {
            odds.read(self.heavy[at], row);
            if total(row.as_chunks().0) >= HEAVY / 2.0 {
                continue;
            }
            let messages = self.messages.iter().zip(&self.messages[(at + 1) * size..]);
            row.iter_mut().zip(messages).for_each(|(odds, (shared, own))| *odds *= shared / own);
            if row.iter().sum::<f64>() < HEAVY {
                odds.write(self.heavy[at], row);
                self.awake.push(self.heavy.swap_remove(at));
                let kept = self.messages.len() - size;
                self.messages.copy_within(kept.., (at + 1) * size);
                self.messages.truncate(kept);
            }
        }
    }

    /// The items of each weight that the other readings expect in the light places. Sorts out those that have become
    /// heavy or dormant.
    fn light_means(&mut self, odds: &dyn Odds, size: usize) -> Vec<f64> {
        let were_heavy = self.heavy.len();
        let mut means = odds.sift(&mut self.awake, &mut self.heavy);
        (were_heavy..self.heavy.len()).for_each(|_| self.messages.extend_from_within(..size));
        means.iter_mut().zip(&self.messages).for_each(|(mean, shared)| *mean = (*mean / shared).min(MOST_MEAN));
        means
    }
}

/// The distribution of a place's weight without one reading's message.
fn cavity(odds: &[f64], message: &[f64], alphabet: &Alphabet) -> TrimmedPmf {
    let others = || odds.iter().zip(message).map(|(odds, message)| odds / message);
    let empty = 1.0 / (1.0 + others().sum::<f64>());
    let mut chances: Chances = others().map(|odds| narrow(odds * empty)).collect();
    chances.insert(alphabet.negatives(), narrow(empty));
    TrimmedPmf::new(alphabet.values[0], chances)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_reading_of_heavy_places_gives_the_exact_posterior() {
        let alphabet = Alphabet::fitted(&[(-1, 50.0), (1, 50.0)]);
        assert_eq!(alphabet.values, [-2, -1, 1, 2]);
        // A sum of 1 is (1, 0), (0, 1) or (2, −1), with the odds 0.6, 0.2 and 0.4 × 0.5.
        let (mut table, mut odds) = (super::super::odds::table(true), [0.0; 8]);
        table.reset(&[0.0; 2], &alphabet);
        table.write(0, &[1e-9, 1e-9, 0.6, 0.4]);
        table.write(1, &[1e-9, 0.5, 0.2, 1e-9]);
        let mut equation = Equation::new(vec![0, 1], 1, &alphabet);
        let weights = Weights::new(&alphabet, Math::Portable);
        (0..20).for_each(|_| equation.update(table.as_mut(), &weights));
        odds.chunks_mut(4).zip(0..).for_each(|(row, place)| table.read(place, row));
        let exact = [[0.0, 0.0, 3.0, 1.0], [0.0, 1.0 / 3.0, 1.0 / 3.0, 0.0]].concat();
        assert!(odds.iter().zip(exact).all(|(odds, exact)| (odds - exact).abs() < 0.03), "{odds:?}");
    }

    #[test]
    fn only_sure_beliefs_contradict_a_reading() {
        let equation = Equation::new(vec![0, 1], 3, &Alphabet::fitted(&[(1, 50.0)]));
        let contradicts = |weight, error_chance| {
            equation.contradicts(&[Belief { weight, error_chance, ..Belief::default() }, Belief::default()])
        };
        assert_eq!([contradicts(3, 0.0), contradicts(2, 0.0), contradicts(2, 0.4)], [false, true, false]);
    }
}
