//! The sets that the searches ask, in a form that they can take apart and recognise again.

use std::ops::Range;

use oracle::{Order, Set};

/// Random sets are spelled out where they are drawn from at most this many ids. Past it they stay lazy.
pub(crate) const SPELLED_OUT: usize = 4096;
/// The tickets of [`Set::dealt`] that keep half of the ids.
pub(crate) const HALF: u64 = u32::MAX as u64;

/// Ranges of ids, of which a random sample may be kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct Subset {
    /// Sorted, and neither empty nor touching.
    ranges: Vec<Range<usize>>,
    sample: Option<Box<Sample>>,
}

#[derive(Clone, Debug)]
struct Sample {
    seed: u64,
    tickets: u64,
    kept: Set,
}

impl Subset {
    pub fn from_ranges(ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });
        ranges.shrink_to_fit();
        Self { ranges, sample: None }
    }

    pub fn from_ids(ids: impl IntoIterator<Item = usize>) -> Self {
        Self::from_ranges(ids.into_iter().map(|id| id..id + 1))
    }

    pub fn full(n: usize) -> Self {
        Self::from_ranges(std::iter::once(0..n))
    }

    /// The ids of `0..n` that [`Set::dealt`] keeps.
    pub fn dealt(n: usize, seed: u64, tickets: u64) -> Self {
        let sample = Sample { seed, tickets, kept: Set::full(n).dealt(seed, tickets) };
        Self { ranges: Vec::new(), sample: Some(Box::new(sample)) }.with_ranges(std::iter::once(0..n))
    }

    /// Other ranges under the same sample.
    pub fn with_ranges(&self, ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        // Each end moves up to an id that is kept, so that the same members always have the same ranges.
        let n = self.sample.as_ref().map_or(usize::MAX, |sample| sample.kept.universe());
        let next_kept = |from: usize| (from..n).find(|&id| self.keeps(id)).unwrap_or(n);
        let ranges = ranges.into_iter().map(|range| next_kept(range.start)..next_kept(range.end));
        let lazy = Self { sample: self.sample.clone(), ..Self::from_ranges(ranges) };
        if lazy.sample.is_some() && lazy.span() <= SPELLED_OUT { Self::from_ids(lazy.ids()) } else { lazy }
    }

    pub fn ranges(&self) -> &[Range<usize>] {
        &self.ranges
    }

    /// The number of ids before sampling.
    pub fn span(&self) -> usize {
        self.ranges.iter().map(ExactSizeIterator::len).sum()
    }

    pub fn ids(&self) -> impl Iterator<Item = usize> + '_ {
        self.ranges.iter().cloned().flatten().filter(|&id| self.keeps(id))
    }

    pub fn holds(&self, ids: &[usize]) -> bool {
        ids.iter().rev().all(|&id| self.range_at(id).is_some() && self.keeps(id))
    }

    fn range_at(&self, id: usize) -> Option<&Range<usize>> {
        self.ranges.get(self.ranges.partition_point(|range| range.end <= id)).filter(|range| range.start <= id)
    }

    fn keeps(&self, id: usize) -> bool {
        self.sample.as_ref().is_none_or(|sample| sample.kept.contains(id))
    }

    pub fn to_set(&self, n: usize) -> Set {
        let set = Set::from_positions(&Order::natural(n), self.ranges.iter().cloned());
        match &self.sample {
            Some(sample) => set.dealt(sample.seed, sample.tickets),
            None => set,
        }
    }

    /// 128 bits that tell sets apart. Without a sample they depend only on the members.
    pub fn fingerprint(&self) -> u128 {
        let sample =
            self.sample.as_ref().map_or(0, |sample| scramble(sample.seed).wrapping_mul(scramble(sample.tickets) | 1));
        fingerprint(self.ranges.iter().cloned()).wrapping_add(sample)
    }
}

/// The sum telescopes, so it is the same however the members are cut into disjoint ranges.
pub(crate) fn fingerprint(ranges: impl Iterator<Item = Range<usize>>) -> u128 {
    ranges.fold(0, |sum, range| sum.wrapping_add(scramble(range.end as u64)).wrapping_sub(scramble(range.start as u64)))
}

fn scramble(value: u64) -> u128 {
    const MULTIPLIER: u128 = 0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645;
    (0..3).fold(u128::from(value) + 1, |state, _| {
        let product = state.wrapping_mul(MULTIPLIER);
        product ^ (product >> 64)
    })
}
