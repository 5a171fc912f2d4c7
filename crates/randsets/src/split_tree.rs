//! The sets `A_{i,j}` of section 3.

use std::ops::Range;

use rand::Rng;
use rand_pcg::Pcg64;

use crate::Partition;
use crate::error::{Error, require};
use crate::partition::binomial;

/// The sets `A_{i,j}` for `n` coins in a uniformly random order, of which at most `q` are counterfeit.
///
/// Level 0 is a random partition into `2^⌈log q⌉` sets. At each level `i < ⌈2 log q⌉`, every coin of a set chooses one
/// of its two halves at random. From there to level `⌈3 log n⌉`, sets are split evenly. Only level 0 is stored: the last
/// level has about `q·n³` sets, so the others are computed on demand, and always come out the same.
///
/// # Examples
/// ```
/// use rand::SeedableRng;
///
/// let tree = randsets::SplitTree::new(1_000_000_000, 16, &mut rand_pcg::Pcg64::seed_from_u64(1))?;
/// assert_eq!((tree.roots().len(), tree.first_even_level(), tree.last_level()), (16, 8, 90));
/// assert_eq!(tree.path(12_345).last(), Some(12_345..12_346));
/// # Ok::<(), randsets::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SplitTree {
    n: usize,
    q: usize,
    roots: Partition,
    key: u64,
}

impl SplitTree {
    /// Draws a tree over the positions `0..n`, in `O(q)` time and memory.
    ///
    /// # Errors
    /// Unless `q` is between 2 and 2²⁶.
    pub fn new(n: usize, q: usize, rng: &mut impl Rng) -> Result<Self, Error> {
        require((2..=1 << 26).contains(&q), "q", "between 2 and 2^26", q)?;
        Ok(Self { n, q, roots: Partition::new(n, q.next_power_of_two(), rng)?, key: rng.next_u64() })
    }

    /// The bound `q` on the number of counterfeit coins.
    pub fn q(&self) -> usize {
        self.q
    }

    /// `⌈2 log q⌉`, the first level whose sets come from even splits.
    pub fn first_even_level(&self) -> u32 {
        (self.q as u64).pow(2).next_power_of_two().ilog2()
    }

    /// `⌈3 log n⌉`, with `n` raised to `q` if it is smaller. No set of this level has two coins.
    pub fn last_level(&self) -> u32 {
        (3.0 * libm::log2(self.n.max(self.q) as f64)).ceil() as u32
    }

    /// The sets `A_{0,j}`.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.roots.parts()
    }

    /// `[A_{i,2j−1}, A_{i,2j}]` for `parent = A_{i−1,j}`, in constant time.
    pub fn split(&self, i: u32, parent: Range<usize>) -> [Range<usize>; 2] {
        let first = if i < self.first_even_level() {
            // The non-empty sets of a level start at different positions, so each has a stream of its own.
            let name = u128::from(i) << 64 | parent.start as u128;
            binomial(parent.len(), 0.5, &mut stream(self.key, name))
        } else {
            parent.len().div_ceil(2)
        };
        [parent.start..parent.start + first, parent.start + first..parent.end]
    }

    /// The set that holds `position` at each level from 0 to the last; nothing for a position past the end.
    pub fn path(&self, position: usize) -> impl Iterator<Item = Range<usize>> {
        let root = self.roots.part_holding(position).map(|root| (0, root));
        let sets = std::iter::successors(root, move |(i, set)| {
            let half = self.split(i + 1, set.clone()).into_iter().find(|half| half.contains(&position))?;
            (*i < self.last_level()).then_some((i + 1, half))
        });
        sets.map(|(_, set)| set)
    }
}

/// Neighbouring PCG seeds give related streams, so the name is scrambled by one generator to seed another.
fn stream(key: u64, name: u128) -> Pcg64 {
    rand::SeedableRng::from_rng(&mut Pcg64::new(name ^ u128::from(key) << 32, u128::from(key)))
}
