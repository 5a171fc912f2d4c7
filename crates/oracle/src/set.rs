//! The sets that are handed to an oracle.

use std::ops::Range;

use crate::order::{Order, disjoint, mix, range_holding};

/// A subset of the ids `0..n`, stored as ranges of positions in an [`Order`], so half of 10⁹ ids takes a few bytes.
///
/// # Examples
/// ```
/// let set = oracle::Set::from_ids(10, [7, 2, 3]);
/// assert!(set.contains(7) && !set.contains(4));
/// assert_eq!(set.to_vec(), [2, 3, 7]);
/// ```
#[derive(Clone, Debug)]
pub struct Set {
    pub(crate) order: Order,
    pub(crate) ranges: Vec<Range<usize>>,
    pub(crate) sample: Option<Sample>,
}

/// Deals every id one of 64 tickets at random, and keeps the ids whose ticket is in `kept`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    key: u64,
    kept: u64,
}

impl Sample {
    pub(crate) fn keeps(self, id: usize) -> bool {
        self.kept >> (mix(self.key, id as u64) >> 58) & 1 == 1
    }
}

impl Set {
    /// No id out of `0..n`.
    pub fn empty(n: usize) -> Self {
        Self::from_ids(n, [])
    }

    /// Every id in `0..n`.
    pub fn full(n: usize) -> Self {
        Self::from_positions(&Order::natural(n), std::iter::once(0..n))
    }

    /// The given ids. Repeats count once, and ids outside `0..n` are left out.
    pub fn from_ids(n: usize, ids: impl IntoIterator<Item = usize>) -> Self {
        Self::from_positions(&Order::natural(n), ids.into_iter().map(|id| id..id.saturating_add(1)))
    }

    /// The ids that stand at the given positions of `order`. The ranges may overlap and come in any order.
    pub fn from_positions(order: &Order, ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        Self { order: order.clone(), ranges: disjoint(ranges, order.universe(), true), sample: None }
    }

    /// Keeps each id independently with probability 1/2, in place of any earlier sampling.
    #[must_use]
    pub fn sampled(self, seed: u64) -> Self {
        self.dealt(seed, u64::from(u32::MAX))
    }

    /// Deals each id one of 64 tickets by `seed`, and keeps it if that bit of `tickets` is set. Under one seed,
    /// disjoint tickets give disjoint sets. Replaces any earlier sampling.
    #[must_use]
    pub fn dealt(self, seed: u64, tickets: u64) -> Self {
        Self { sample: Some(Sample { key: mix(seed, 0), kept: tickets }), ..self }
    }

    /// The `n` of the ids `0..n` that this set is drawn from.
    pub fn universe(&self) -> usize {
        self.order.universe()
    }

    /// Whether `id` is a member, in time logarithmic in the number of ranges.
    pub fn contains(&self, id: usize) -> bool {
        self.keeps(id) && range_holding(&self.ranges, self.order.position_of(id)).is_some()
    }

    /// The members, in no promised order.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.ranges.iter().cloned().flatten().map(|position| self.order.id_at(position)).filter(|&id| self.keeps(id))
    }

    /// The members in ascending order.
    pub fn to_vec(&self) -> Vec<usize> {
        let mut ids: Vec<usize> = self.iter().collect();
        if !self.order.is_natural() {
            ids.sort_unstable();
        }
        ids
    }

    /// The number of members. A sampled set has to be walked to count them.
    pub fn len(&self) -> usize {
        match self.sample {
            None => self.ranges.iter().map(ExactSizeIterator::len).sum(),
            Some(_) => self.iter().count(),
        }
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub(crate) fn keeps(&self, id: usize) -> bool {
        self.sample.is_none_or(|sample| sample.keeps(id))
    }
}
