//! Seeded permutations that are computed on demand and never stored.

use std::ops::Range;
use std::sync::Arc;

/// An arrangement of the ids `0..n` at the positions `0..n`. Cloning is cheap, and no order takes memory in `n`.
///
/// # Examples
/// ```
/// let order = oracle::Order::natural(1_000_000_000).shuffled(7);
/// assert_eq!(order.position_of(order.id_at(12)), 12);
/// ```
#[derive(Clone, Debug)]
pub struct Order {
    len: usize,
    shuffle: Option<Arc<Shuffle>>,
}

#[derive(Debug)]
struct Shuffle {
    base: Order,
    blocks: Vec<Range<usize>>,
    seed: u64,
}

impl Order {
    /// The order in which every id stands at its own position.
    pub fn natural(n: usize) -> Self {
        Self { len: n, shuffle: None }
    }

    /// This order with all positions shuffled.
    #[must_use]
    pub fn shuffled(&self, seed: u64) -> Self {
        self.shuffled_within(std::iter::once(0..self.len), seed)
    }

    /// This order with each block of positions shuffled in place. Blocks that overlap are shuffled as one.
    #[must_use]
    pub fn shuffled_within(&self, blocks: impl IntoIterator<Item = Range<usize>>, seed: u64) -> Self {
        let blocks = disjoint(blocks, self.len, false);
        Self { len: self.len, shuffle: Some(Arc::new(Shuffle { base: self.clone(), blocks, seed })) }
    }

    /// The number of ids.
    pub fn universe(&self) -> usize {
        self.len
    }

    /// The id at `position`. Positions past the end map to themselves.
    pub fn id_at(&self, position: usize) -> usize {
        match &self.shuffle {
            None => position,
            Some(shuffle) => shuffle.base.id_at(shuffle.apply(position, false)),
        }
    }

    /// The position of `id`: the inverse of [`id_at`](Self::id_at).
    pub fn position_of(&self, id: usize) -> usize {
        match &self.shuffle {
            None => id,
            Some(shuffle) => shuffle.apply(shuffle.base.position_of(id), true),
        }
    }

    pub(crate) fn is_natural(&self) -> bool {
        self.shuffle.is_none()
    }

    /// Whether both are clones of one order, which lets an index built for one serve the other.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (&self.shuffle, &other.shuffle) {
            (None, None) => true,
            (Some(ours), Some(theirs)) => Arc::ptr_eq(ours, theirs),
            _ => false,
        }
    }
}

impl Shuffle {
    const FEISTEL_ROUNDS: u64 = 8;

    /// A Feistel network over the next power of two, repeated until the value falls inside the block.
    fn apply(&self, position: usize, inverse: bool) -> usize {
        let Some(block) = range_holding(&self.blocks, position) else { return position };
        let size = block.len() as u64;
        let bits = (u64::BITS - (size - 1).leading_zeros()).max(2);
        let widths = [bits / 2, bits - bits / 2];
        let masks = widths.map(|width| (1u64 << width) - 1);
        let key = mix(self.seed, block.start as u64);
        let mut value = (position - block.start) as u64;
        loop {
            let mut halves = [value & masks[0], value >> widths[0]];
            for step in 0..Self::FEISTEL_ROUNDS {
                let round = if inverse { Self::FEISTEL_ROUNDS - 1 - step } else { step };
                let side = (round % 2) as usize;
                halves[side] ^= mix(key, halves[1 - side] | round << 32) & masks[side];
            }
            value = halves[0] | halves[1] << widths[0];
            if value < size {
                return block.start + value as usize;
            }
        }
    }
}

/// Output number `index` of the SplitMix64 stream that starts at `seed`.
pub(crate) fn mix(seed: u64, index: u64) -> u64 {
    let mut state = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    state = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    state = (state ^ (state >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    state ^ (state >> 31)
}

/// Sorts ranges, cuts them to `0..limit` and merges those that overlap, or also those that only touch.
pub(crate) fn disjoint(
    ranges: impl IntoIterator<Item = Range<usize>>,
    limit: usize,
    merge_touching: bool,
) -> Vec<Range<usize>> {
    let mut ranges: Vec<_> =
        ranges.into_iter().map(|range| range.start..range.end.min(limit)).filter(|range| !range.is_empty()).collect();
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let merges = next.start < kept.end || (merge_touching && next.start == kept.end);
        if merges {
            kept.end = kept.end.max(next.end);
        }
        merges
    });
    ranges
}

/// The one of the sorted, disjoint `ranges` that holds `position`.
pub(crate) fn range_holding(ranges: &[Range<usize>], position: usize) -> Option<&Range<usize>> {
    ranges.get(ranges.partition_point(|range| range.end <= position)).filter(|range| range.start <= position)
}
