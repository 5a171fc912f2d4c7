//! A set as one bit for each item.

use oracle::Set;
use rand::seq::index;
use rand::{Rng, RngExt};
use rand_pcg::Pcg64;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mask(Vec<u64>);

impl Mask {
    pub fn from_ids(n: usize, ids: impl IntoIterator<Item = usize>) -> Self {
        let mut mask = Self(vec![0; n.div_ceil(64).max(1)]);
        ids.into_iter().for_each(|id| mask.insert(id));
        mask
    }

    /// The set of at most 64 items whose members are the 1-bits of `index`.
    pub fn from_index(index: usize) -> Self {
        Self(vec![index as u64])
    }

    /// Holds each item with probability 1/2.
    pub fn fair(n: usize, rng: &mut Pcg64) -> Self {
        Self((0..n.div_ceil(64)).map(|word| rng.next_u64() >> (64 * (word + 1)).saturating_sub(n)).collect())
    }

    /// Any set of `size` items, with equal chances.
    pub fn of_size(n: usize, size: usize, rng: &mut Pcg64) -> Self {
        let mut mask = Self::from_ids(n, []);
        // Floyd's sampling, spelled out because journals depend on these very sets.
        for last in n - size..n {
            let id = rng.random_range(0..=last as u32) as usize;
            mask.insert(if mask.contains(id) { last } else { id });
        }
        mask
    }

    /// Takes each item from this set or from `other`, at random.
    pub fn crossed(&self, other: &Self, rng: &mut Pcg64) -> Self {
        let mixed = self.0.iter().zip(&other.0).map(|(own, other)| own ^ ((own ^ other) & rng.next_u64()));
        Self(mixed.collect())
    }

    pub fn complement(&self, n: usize) -> Self {
        Self::from_ids(n, (0..n).filter(|&id| !self.contains(id)))
    }

    pub fn insert(&mut self, id: usize) {
        self.0[id / 64] |= 1 << (id % 64);
    }

    #[inline]
    pub fn contains(&self, id: usize) -> bool {
        self.0[id / 64] >> (id % 64) & 1 == 1
    }

    /// +1 for a member and −1 for any other item.
    #[inline]
    pub fn sign(&self, id: usize) -> f64 {
        if self.contains(id) { 1.0 } else { -1.0 }
    }

    pub fn size(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The inverse of [`from_index`](Self::from_index).
    pub fn index(&self) -> usize {
        self.0[0] as usize
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    pub fn ids(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * at + rest.trailing_zeros() as usize)
        })
    }

    pub fn intersect(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= other);
    }

    /// The number of members in common. Call it inside [`vectorised`](crate::dense::vectorised) where speed counts.
    #[inline(always)]
    pub fn overlap(&self, other: &Self) -> u32 {
        let mut count = 0u32;
        for (own, other) in self.0.iter().zip(&other.0) {
            count = count.wrapping_add((own & other).count_ones());
        }
        count
    }

    pub fn to_set(&self, n: usize) -> Set {
        Set::from_ids(n, self.ids())
    }

    /// `Err` holds a member that is not below `n`.
    pub fn from_set(n: usize, set: &Set) -> Result<Self, usize> {
        match set.iter().find(|&id| id >= n) {
            Some(id) => Err(id),
            None => Ok(Self::from_ids(n, set.iter())),
        }
    }
}

/// The numbers `0..count` in a random order.
pub(crate) fn shuffled(count: usize, rng: &mut Pcg64) -> Vec<usize> {
    index::sample(rng, count, count).into_vec()
}

/// The number of sets of each size from 0 to `n`; infinite where it passes the range of `f64`.
pub(crate) fn sets_by_size(n: usize) -> Vec<f64> {
    let mut counts = vec![1.0; n + 1];
    for size in 1..=n / 2 {
        counts[size] = counts[size - 1] * (n - size + 1) as f64 / size as f64;
        counts[n - size] = counts[size];
    }
    counts
}

/// 2ⁿ, as far as `f64` goes.
pub(crate) fn all_sets(n: usize) -> f64 {
    libm::exp2(n as f64)
}
