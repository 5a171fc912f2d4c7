//! The table of odds: for each place, a row with the odds of each weight against being empty.
//!
//! A survey spends most of its time here, waiting for memory. So each operation takes a list of places, and makes one
//! pass over it.

use std::ops::{Add, Div, Mul, Sub};

use super::alphabet::{Alphabet, LANES};
use super::summary::Belief;

/// A place whose odds fall below this is passed over until it is woken. Higher saves time, and loses more edges for a
/// while.
pub const DORMANT: f64 = 1e-6;
/// From these odds of holding an item, a place is heavy. Lower is more exact, and slower.
pub const HEAVY: f64 = 0.1;

/// The odds of all places, in the precision that the revision fixes.
pub trait Odds: Send {
    /// Gives each place its prior odds of holding an item, shared out over the `alphabet`.
    fn reset(&mut self, priors: &[f32], alphabet: &Alphabet);

    /// Multiplies the odds of each weight by its factor, in all the `places`.
    fn scale(&mut self, places: &[u32], factors: &[f64]);

    /// The same for one heavy place. Narrow odds that would overflow shrink together, so that its weights stay apart.
    fn scale_heavy(&mut self, place: u32, factors: &[f64]);

    /// Copies one place's odds to `row`.
    fn read(&self, place: u32, row: &mut [f64]);

    /// Replaces one place's odds.
    fn write(&mut self, place: u32, row: &[f64]);

    /// Moves the places that have become heavy from `awake` to `heavy`, and drops the dormant. Returns the items of each
    /// weight that are expected in those that are not heavy.
    fn sift(&self, awake: &mut Vec<u32>, heavy: &mut Vec<u32>) -> Vec<f64>;

    /// The items of each weight that are expected in all places.
    fn counts(&self) -> Vec<f64>;

    /// What is believed about each place.
    fn summary(&self, alphabet: &Alphabet, weighed: &[bool]) -> Vec<Belief>;
}

pub fn table(is_narrow: bool) -> Box<dyn Odds> {
    if is_narrow { Box::new(Table::<f32>::default()) } else { Box::new(Table::<f64>::default()) }
}

pub trait Float:
    Copy
    + Default
    + Send
    + PartialOrd
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// Odds stay within this factor of 1, so that they neither overflow nor become subnormal.
    const MOST_ODDS: f64;
    const IS_NARROW: bool;

    fn of(value: f64) -> Self;
}

impl Float for f32 {
    const MOST_ODDS: f64 = 1e26;
    const IS_NARROW: bool = true;

    fn of(value: f64) -> Self {
        value as Self
    }
}

impl Float for f64 {
    const MOST_ODDS: f64 = 1e200;
    const IS_NARROW: bool = false;

    fn of(value: f64) -> Self {
        value
    }
}

type Lanes<F> = [F; LANES];

#[derive(Default)]
struct Table<F> {
    /// The [`Lanes`] in a row.
    width: usize,
    lanes: Vec<Lanes<F>>,
}

#[inline(always)]
fn zip_lanes<F: Float>(left: Lanes<F>, right: Lanes<F>, join: impl Fn(F, F) -> F) -> Lanes<F> {
    [join(left[0], right[0]), join(left[1], right[1]), join(left[2], right[2]), join(left[3], right[3])]
}

/// The odds that a place holds an item.
#[inline(always)]
pub fn total<F: Float>(row: &[Lanes<F>]) -> F {
    let mut sums = row[0];
    for &odds in &row[1..] {
        sums = zip_lanes(sums, odds, F::add);
    }
    sums[0] + sums[1] + sums[2] + sums[3]
}

/// Adds to `counts` the items that a row is expected to hold, if it is empty with this chance.
#[inline(always)]
fn count<F: Float>(counts: &mut [Lanes<F>], row: &[Lanes<F>], empty: F) {
    for (counts, &odds) in counts.iter_mut().zip(row) {
        *counts = zip_lanes(*counts, odds, |count, odds| count + odds * empty);
    }
}

fn widened<F: Float>(lanes: &[Lanes<F>]) -> impl Iterator<Item = f64> {
    lanes.as_flattened().iter().map(|&odds| odds.into())
}

/// These take their width from a slice, so that a row of one [`Lanes`] can stay in a register.
impl<F: Float> Table<F> {
    #[inline(always)]
    fn scale_by(&mut self, places: &[u32], factors: &[Lanes<F>]) {
        let (least, most, width) = (F::of(1.0 / F::MOST_ODDS), F::of(F::MOST_ODDS), factors.len());
        let scaled = |odds: F, factor: F| {
            let odds = if odds * factor > least { odds * factor } else { least };
            if odds < most { odds } else { most }
        };
        let lanes = &mut self.lanes[..];
        for &place in places {
            for (odds, &factors) in lanes[place as usize * width..][..width].iter_mut().zip(factors) {
                *odds = zip_lanes(*odds, factors, scaled);
            }
        }
    }

    #[inline(always)]
    fn sift_into(&self, awake: &mut Vec<u32>, heavy: &mut Vec<u32>, counts: &mut [Lanes<F>]) {
        let (lanes, places, width, mut kept) = (&self.lanes[..], &mut awake[..], counts.len(), 0);
        for at in 0..places.len() {
            let place = places[at];
            let row = &lanes[place as usize * width..][..width];
            let total = total(row);
            if total >= F::of(HEAVY) {
                std::hint::cold_path();
                heavy.push(place);
                continue;
            }
            // Light odds are small, so narrow ones can do without a division, which takes longer than all the rest.
            let one = F::of(1.0);
            count(counts, row, if F::IS_NARROW { one - total * (one - total) } else { one / (one + total) });
            // Without a branch here, the processor fetches many places at once.
            places[kept] = place;
            kept += usize::from(total >= F::of(DORMANT));
        }
        awake.truncate(kept);
    }
}

impl<F: Float> Odds for Table<F> {
    fn reset(&mut self, priors: &[f32], alphabet: &Alphabet) {
        let chances: Vec<Lanes<F>> = alphabet.chances.as_chunks().0.iter().map(|chances| chances.map(F::of)).collect();
        self.width = chances.len();
        self.lanes.resize(priors.len() * self.width, [F::default(); LANES]);
        for (row, &prior) in self.lanes.chunks_exact_mut(self.width).zip(priors) {
            for (odds, &chances) in row.iter_mut().zip(&chances) {
                *odds = zip_lanes(chances, [F::of(prior.into()); LANES], F::mul);
            }
        }
    }

    fn scale(&mut self, places: &[u32], factors: &[f64]) {
        match factors.as_chunks::<LANES>().0 {
            [only] => self.scale_by(places, &[only.map(F::of)]),
            factors => self.scale_by(places, &Vec::from_iter(factors.iter().map(|factors| factors.map(F::of)))),
        }
    }

    fn scale_heavy(&mut self, place: u32, factors: &[f64]) {
        let row = self.lanes[place as usize * self.width..].as_flattened_mut();
        let largest = row.iter().zip(factors).map(|(&odds, factor)| odds.into() * factor).fold(F::MOST_ODDS, f64::max);
        let shrunk = if F::IS_NARROW { F::MOST_ODDS / largest } else { 1.0 };
        for (odds, factor) in row.iter_mut().zip(factors) {
            *odds = F::of(((*odds).into() * factor * shrunk).max(1.0 / F::MOST_ODDS).min(F::MOST_ODDS));
        }
    }

    fn read(&self, place: u32, row: &mut [f64]) {
        row.iter_mut().zip(widened(&self.lanes[place as usize * self.width..])).for_each(|(to, odds)| *to = odds);
    }

    fn write(&mut self, place: u32, row: &[f64]) {
        let ours = self.lanes[place as usize * self.width..].as_flattened_mut();
        ours.iter_mut().zip(row).for_each(|(to, &odds)| *to = F::of(odds));
    }

    fn sift(&self, awake: &mut Vec<u32>, heavy: &mut Vec<u32>) -> Vec<f64> {
        let mut counts = vec![[F::default(); LANES]; self.width];
        if let [only] = &mut counts[..] {
            let mut in_register = [*only];
            self.sift_into(awake, heavy, &mut in_register);
            [*only] = in_register;
        } else {
            self.sift_into(awake, heavy, &mut counts);
        }
        widened(&counts).collect()
    }

    fn counts(&self) -> Vec<f64> {
        let mut counts = vec![[F::default(); LANES]; self.width];
        for row in self.lanes.chunks_exact(self.width) {
            count(&mut counts, row, F::of(1.0) / (F::of(1.0) + total(row)));
        }
        widened(&counts).collect()
    }

    fn summary(&self, alphabet: &Alphabet, weighed: &[bool]) -> Vec<Belief> {
        let power = alphabet.power();
        let belief = |(row, &weighed): (&[Lanes<F>], &bool)| {
            Belief::new(total(row).into(), widened(row), &alphabet.values, power, weighed)
        };
        self.lanes.chunks_exact(self.width).zip(weighed).map(belief).collect()
    }
}
