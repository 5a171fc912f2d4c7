//! The random partitions and the vertex sampling of section 4.

use std::ops::Range;

use rand::Rng;
use rand_distr::{Binomial, Distribution};

use crate::error::{Error, require, require_probability};

const MOST_PARTS: usize = 1 << 26;

/// A partition in which each item is equally likely to be in each part, independently of the others, provided that
/// the items stand in a uniformly random order. See the [crate] example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    /// Where each part starts, and then the number of items.
    cuts: Vec<usize>,
}

impl Partition {
    /// Cuts the positions `0..n` into `parts` ranges, in `O(parts)` time and memory. Some may be empty.
    ///
    /// # Errors
    /// Unless `parts` is between 1 and 2²⁶.
    pub fn new(n: usize, parts: usize, rng: &mut impl Rng) -> Result<Self, Error> {
        require((1..=MOST_PARTS).contains(&parts), "the number of parts", "between 1 and 2^26", parts)?;
        let (mut cuts, mut cut) = (vec![0], 0);
        for left in (1..=parts).rev() {
            cut += binomial(n - cut, 1.0 / left as f64, rng);
            cuts.push(cut);
        }
        Ok(Self { cuts })
    }

    /// The parts, in order.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.cuts.windows(2).map(|ends| ends[0]..ends[1])
    }

    /// The number of the part that holds `position`, from 0; `None` past the last position.
    pub fn part_of(&self, position: usize) -> Option<usize> {
        let next = self.cuts.partition_point(|&cut| cut <= position);
        (next < self.cuts.len()).then(|| next - 1)
    }

    pub(crate) fn part_holding(&self, position: usize) -> Option<Range<usize>> {
        self.part_of(position).map(|part| self.cuts[part]..self.cuts[part + 1])
    }
}

/// Selects each of `n` items independently with probability `p`, provided that they stand in a uniformly random order.
/// Returns the selected positions, in constant time.
///
/// # Errors
/// If `p` is no probability.
///
/// # Examples
/// ```
/// use rand::SeedableRng;
///
/// let selected = randsets::sample(1_000_000_000, 0.25, &mut rand_pcg::Pcg64::seed_from_u64(1))?;
/// assert!(selected.len().abs_diff(250_000_000) < 100_000);
/// # Ok::<(), randsets::Error>(())
/// ```
pub fn sample(n: usize, p: f64, rng: &mut impl Rng) -> Result<Range<usize>, Error> {
    require_probability(p)?;
    Ok(0..binomial(n, p, rng))
}

/// The number of successes in `n` trials, for a `p` that is known to be a probability.
pub(crate) fn binomial(n: usize, p: f64, rng: &mut impl Rng) -> usize {
    // The sampler computes in signed 64-bit integers, so the largest counts are drawn in pieces.
    const PIECE: u64 = 1 << 60;
    let pieces = (0..(n as u64).div_ceil(PIECE)).map(|piece| (n as u64 - piece * PIECE).min(PIECE));
    pieces.map(|trials| Binomial::new(trials, p).map_or(0, |law| law.sample(rng).min(trials)) as usize).sum()
}
