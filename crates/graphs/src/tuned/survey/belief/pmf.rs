//! Distributions of whole numbers, cut to where they matter.

use revisions::Math;
use smallvec::{SmallVec, smallvec};

/// Chances below this are dropped from the ends, which keeps convolutions short.
const NEGLIGIBLE: f32 = 1e-7;
/// Sums of light places are listed this far at most.
const LONGEST: usize = 1024;
/// A product of two chances above this is no subnormal `f32`, and those are slow.
const LEAST_NARROW: f64 = 1e-12;

/// Those of a small alphabet fit without an allocation, which would take longer than their arithmetic.
pub type Chances = SmallVec<[f32; 20]>;

/// A probability mass function: the chance of `start`, `start + 1` and so on.
#[derive(Clone, Debug)]
pub struct TrimmedPmf {
    start: i32,
    chances: Chances,
}

impl TrimmedPmf {
    pub fn new(start: i32, mut chances: Chances) -> Self {
        chances.truncate(chances.iter().rposition(|&chance| chance > NEGLIGIBLE).map_or(0, |last| last + 1));
        let skipped = chances.iter().position(|&chance| chance > NEGLIGIBLE).unwrap_or(0);
        chances.copy_within(skipped.., 0);
        chances.truncate(chances.len() - skipped);
        Self { start: start + skipped as i32, chances }
    }

    /// The sum of Poisson numbers of 1s, 2s, …, with these means, by Panjer's recursion.
    pub fn compound_poisson(means: impl Iterator<Item = f64> + Clone, math: Math) -> Self {
        let weighted: SmallVec<[f64; 16]> = means.clone().zip(1..).map(|(mean, size)| mean * f64::from(size)).collect();
        let mut chances: SmallVec<[f64; 32]> = smallvec![math.exp(-means.sum::<f64>())];
        let mut listed = chances[0];
        while listed < 1.0 - 10.0 * f64::from(NEGLIGIBLE) && chances.len() < LONGEST {
            let next = weighted.iter().zip(chances.iter().rev()).map(|(mean, chance)| mean * chance).sum::<f64>();
            chances.push(next / chances.len() as f64);
            listed += chances[chances.len() - 1];
        }
        Self::new(0, chances.into_iter().map(narrow).collect())
    }

    /// The sum of a draw from each.
    pub fn plus(&self, other: &Self) -> Self {
        let (long, short) = if self.chances.len() > other.chances.len() { (self, other) } else { (other, self) };
        let mut sums: Chances = smallvec![0.0; long.chances.len() + short.chances.len()];
        for (shift, &weight) in short.chances.iter().enumerate().filter(|&(_, &weight)| weight > NEGLIGIBLE) {
            sums[shift..].iter_mut().zip(&long.chances).for_each(|(sum, chance)| *sum += weight * chance);
        }
        Self::new(self.start + other.start, sums)
    }

    /// `total` less a draw.
    pub fn taken_from(mut self, total: i32) -> Self {
        self.chances.reverse();
        self.start = total - (self.start + self.chances.len() as i32 - 1);
        self
    }

    /// The chance that a draw from `other` exceeds a draw from this by exactly `gap`.
    pub fn short_of(&self, other: &Self, gap: i32) -> f64 {
        let shift = self.start + gap - other.start;
        let ours = self.chances.get((-shift).max(0) as usize..).unwrap_or(&[]);
        let theirs = other.chances.get(shift.max(0) as usize..).unwrap_or(&[]);
        let shared = ours.len().min(theirs.len());
        let ((ours, our_rest), (theirs, their_rest)) =
            (ours[..shared].as_chunks::<8>(), theirs[..shared].as_chunks::<8>());
        // Separate sums let the compiler use vector instructions.
        let mut sums = [0.0f32; 8];
        for (ours, theirs) in ours.iter().zip(theirs) {
            sums = std::array::from_fn(|lane| sums[lane] + ours[lane] * theirs[lane]);
        }
        f64::from(sums.iter().sum::<f32>() + our_rest.iter().zip(their_rest).map(|(a, b)| a * b).sum::<f32>())
    }

    pub fn mean(&self) -> f64 {
        self.chances.iter().zip(self.start..).map(|(&chance, value)| f64::from(chance) * f64::from(value)).sum()
    }
}

/// A chance as an `f32`, or zero if it is tiny.
pub fn narrow(chance: f64) -> f32 {
    if chance > LEAST_NARROW { chance as f32 } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(pmf: &TrimmedPmf, value: i32) -> f64 {
        TrimmedPmf::new(0, smallvec![1.0]).short_of(pmf, value)
    }

    #[test]
    fn a_compound_poisson_sum_has_the_chances_worked_out_by_hand() {
        let pmf = TrimmedPmf::compound_poisson([0.5, 0.25].into_iter(), Math::Portable);
        let empty = Math::Portable.exp(-0.75);
        for (value, chance) in [(-1, 0.0), (0, empty), (1, 0.5 * empty), (2, (0.125 + 0.25) * empty)] {
            assert!((at(&pmf, value) - chance).abs() < 1e-6, "{value}");
        }
        assert!((pmf.mean() - 1.0).abs() < 1e-4);
    }

    #[test]
    fn the_difference_of_two_coins_is_zero_half_of_the_time() {
        let coin = TrimmedPmf::new(3, smallvec![0.5, 0.5]);
        let difference = coin.plus(&coin.clone().taken_from(0));
        assert_eq!([-2, -1, 0, 1, 2].map(|value| at(&difference, value)), [0.0, 0.25, 0.5, 0.25, 0.0]);
    }
}
