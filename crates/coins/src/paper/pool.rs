//! The paper's set `A`: the coins that are not yet declared counterfeit, in a random order.

use std::ops::Range;

use oracle::Order;

/// A set of coins or vertices, as ascending, disjoint ranges of positions in some [`Order`].
pub type Ranges = Vec<Range<usize>>;

/// Ranks the coins of an order from 0, passing over the removed ones. `randsets` cuts the ranks into random sets.
#[derive(Debug)]
pub(super) struct Pool {
    pub order: Order,
    /// For each removed coin, by position, how many remaining coins stand before it.
    gaps: Vec<usize>,
}

impl Pool {
    pub fn new(order: Order, removed: impl IntoIterator<Item = usize>) -> Self {
        let mut gaps: Vec<usize> = removed.into_iter().map(|id| order.position_of(id)).collect();
        gaps.sort_unstable();
        gaps.iter_mut().enumerate().for_each(|(earlier, position)| *position -= earlier);
        Self { order, gaps }
    }

    pub fn len(&self) -> usize {
        self.order.universe() - self.gaps.len()
    }

    pub fn id(&self, rank: usize) -> usize {
        self.order.id_at(rank + self.gaps_before(rank))
    }

    /// The positions of the coins with these ranks, with no empty range.
    pub fn positions(&self, ranks: Range<usize>) -> Ranges {
        let (mut start, mut skipped, mut ranges) = (ranks.start, self.gaps_before(ranks.start), Vec::new());
        while start < ranks.end {
            let end = self.gaps.get(skipped).map_or(ranks.end, |&gap| gap.min(ranks.end));
            if start < end {
                ranges.push(start + skipped..end + skipped);
            }
            (start, skipped) = (end, skipped + 1);
        }
        ranges
    }

    fn gaps_before(&self, rank: usize) -> usize {
        self.gaps.partition_point(|&gap| gap <= rank)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_pass_over_every_choice_of_removed_coins() {
        for removed in 0..1 << 6 {
            let (gone, left): (Vec<usize>, Vec<usize>) = (0..6).partition(|id| removed >> id & 1 == 1);
            let pool = Pool::new(Order::natural(6), gone);
            assert_eq!(Vec::from_iter((0..pool.len()).map(|rank| pool.id(rank))), left);
            for ranks in (0..=left.len()).flat_map(|end| (0..=end).map(move |start| start..end)) {
                assert_eq!(Vec::from_iter(pool.positions(ranks.clone()).into_iter().flatten()), left[ranks]);
            }
        }
    }
}
