//! The randomized binary search of section 3 (Lemma 3.1).

use std::ops::Range;

use evidence::{Estimate, Halt};

use super::search::{CoinSearch, in_range};

/// A random half shows a remaining coin with probability at least 1/2, so this many zeros in a row miss one less than
/// once in 10⁹ times. The paper goes on weighing until its budget is spent.
const QUIET_TRIALS: u32 = 30;

/// The queries that a binary search may still ask.
pub struct Allowance(u64);

impl Allowance {
    /// `each` queries for each of `items`, rounded up.
    pub fn new(each: u32, items: f64) -> Self {
        Self((f64::from(each) * items).ceil() as u64)
    }

    /// Takes one query; false if none is left.
    pub fn spend(&mut self) -> bool {
        self.0.checked_sub(1).map(|left| self.0 = left).is_some()
    }
}

/// `⌈log n⌉`, and 0 for `n = 0`.
pub fn ceil_log(n: usize) -> u32 {
    usize::BITS - n.saturating_sub(1).leading_zeros()
}

/// The deterministic binary search: from `suspects` of non-zero `weight` down to one of them, with its weight. `None`
/// if the allowance runs out first.
pub fn halve_down(
    (mut suspects, mut weight): (Range<usize>, Estimate),
    allowance: &mut Allowance,
    mut weigh: impl FnMut(Range<usize>) -> Result<Estimate, Halt>,
) -> Result<Option<(usize, Estimate)>, Halt> {
    while suspects.len() > 1 {
        if !allowance.spend() {
            return Ok(None);
        }
        let middle = suspects.start + suspects.len().div_ceil(2);
        let first = weigh(suspects.start..middle)?;
        if first.is_zero() {
            suspects.start = middle;
        } else {
            (suspects.end, weight) = (middle, first);
        }
    }
    Ok(Some((suspects.start, weight)))
}

impl CoinSearch<'_> {
    /// Finds coins one by one, with `⌈log n⌉ + 3` queries for each of the `expected`, until `most` are held.
    pub(super) fn binary_search(&mut self, phase: &str, expected: f64, most: usize) -> Result<(), Halt> {
        let mut allowance = Allowance::new(ceil_log(self.n) + 3, expected);
        let mut quiet = 0;
        while quiet < QUIET_TRIALS && self.found.len() < most && allowance.spend() {
            let pool = self.fresh_pool();
            let selected = in_range(randsets::sample(pool.len(), 0.5, &mut self.rng))?;
            let mut weigh = |ranks| self.weigh_one(phase, &pool.order, pool.positions(ranks));
            let weight = weigh(selected.clone())?;
            if weight.is_zero() {
                quiet += 1;
            } else if let Some((rank, weight)) = halve_down((selected, weight), &mut allowance, weigh)? {
                quiet = 0;
                self.found.insert(pool.id(rank), weight);
                self.scale.hold(&self.found);
            }
        }
        Ok(())
    }
}
