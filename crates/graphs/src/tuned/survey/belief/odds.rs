//! The table of odds: for each place, a row with the odds of each weight against being empty.

use super::alphabet::LANES;

/// A place whose odds fall below this is passed over until it is woken. Higher saves time, and loses more edges for a
/// while.
pub const DORMANT: f64 = 1e-6;
/// Odds stay within this factor of 1, so that they neither overflow nor become subnormal.
const MOST_ODDS: f64 = 1e200;

#[inline]
pub fn row(odds: &mut [f64], place: u32, size: usize) -> &mut [f64] {
    &mut odds[place as usize * size..][..size]
}

/// The odds that a place holds an item.
#[inline]
pub fn total(odds: &[f64]) -> f64 {
    let add = |sums: [f64; LANES], odds: &[f64; LANES]| std::array::from_fn(|lane| sums[lane] + odds[lane]);
    odds.as_chunks::<LANES>().0.iter().fold([0.0; LANES], add).iter().sum()
}

#[inline]
pub fn scale(odds: &mut [f64], factors: &[f64]) {
    for (odds, factors) in odds.as_chunks_mut::<LANES>().0.iter_mut().zip(factors.as_chunks::<LANES>().0) {
        *odds = std::array::from_fn(|lane| (odds[lane] * factors[lane]).clamp(1.0 / MOST_ODDS, MOST_ODDS));
    }
}
