//! The binary search for one term inside a set whose reading is not explained.
//!
//! The set's blocks stand in a row. The shortest prefix with an unexplained reading ends in a block of an unknown term.
//! That block is held in every later set, and the search repeats on the blocks before it, until the held ones suffice.

use std::ops::Range;

use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use crate::grain::Grain;
use crate::ledger::Reading;
use crate::model::Ids;
use crate::subset::Subset;

/// A row is shuffled in about this many pieces, so that hunts in one set end at different terms.
const PIECES: usize = 32;

#[derive(Clone)]
pub(super) struct Hunt {
    /// The smallest unexplained set so far: the held blocks, and the prefix of length `lengths.end`.
    pub witness: Reading,
    grain: Grain,
    row: Vec<Range<usize>>,
    held: Vec<usize>,
    /// The shortest unexplained prefix has one of these lengths, or the one just past them.
    lengths: Range<usize>,
}

impl Hunt {
    pub fn new(witness: Reading, grain: Grain, shuffle: Option<&mut Pcg64>) -> Self {
        let blocks = witness.set.ranges().iter().map(|ids| grain.block_at(ids.start)..grain.block_at(ids.end));
        let mut row: Vec<Range<usize>> = blocks.collect();
        let length: usize = row.iter().map(ExactSizeIterator::len).sum();
        if let Some(rng) = shuffle {
            let piece = length.div_ceil(PIECES).max(1);
            let cut = |range: Range<usize>| {
                range.clone().step_by(piece).map(move |at| at..range.end.min(at.saturating_add(piece)))
            };
            row = row.into_iter().flat_map(cut).collect();
            row.shuffle(rng);
        }
        let mut hunt = Self { witness, grain, row, held: Vec::new(), lengths: length.min(1)..length };
        hunt.hold_if_found();
        hunt
    }

    /// The ids of the term, once the held blocks alone are unexplained.
    pub fn term(&self) -> Option<Ids> {
        (self.lengths.end == 0).then(|| {
            let mut ids: Ids = self.held.iter().map(|&block| self.grain.start(block)).collect();
            ids.sort_unstable();
            ids
        })
    }

    /// How many of the term's blocks are known.
    pub fn held(&self) -> usize {
        self.held.len()
    }

    /// The length of the prefix to ask next: the median, if terms have each order as often as `orders` counts.
    pub fn cut(&self, orders: Option<&[f64]>) -> usize {
        let Range { start, end } = self.lengths;
        let Some(orders) = orders else { return start + (end - start) / 2 };
        let longest = self.row.iter().map(ExactSizeIterator::len).sum::<usize>() as f64;
        // The chance that all of the term's other blocks lie within a prefix.
        let within = |length: usize| {
            let share = length as f64 / longest;
            orders[self.held.len().min(orders.len() - 1)..].iter().rev().fold(0.0, |sum, count| sum * share + count)
        };
        let before = start.checked_sub(1).map_or(0.0, within);
        let median = f64::midpoint(before, within(end));
        let (mut low, mut high) = (start, end - 1);
        while low < high {
            let middle = low + (high - low) / 2;
            if f64::midpoint(within(middle), within(middle + 1)) < median { low = middle + 1 } else { high = middle }
        }
        low
    }

    /// The held blocks and a prefix of the row.
    pub fn set(&self, length: usize) -> Subset {
        let blocks = self.prefix(length).chain(self.held.iter().map(|&block| block..block + 1));
        self.witness.set.with_ranges(blocks.map(|blocks| self.grain.ids(blocks)))
    }

    /// Takes in that the prefix of this length is explained.
    pub fn lengthen(&mut self, length: usize) {
        self.lengths.start = length + 1;
        self.hold_if_found();
    }

    /// Takes in that the prefix of this length is not explained, and returns the hunt to go on with once it is.
    pub fn shorten(&mut self, length: usize, witness: Reading) -> Self {
        let mut later = self.clone();
        later.lengthen(length);
        (self.lengths.end, self.witness) = (length, witness);
        self.hold_if_found();
        later
    }

    fn hold_if_found(&mut self) {
        while self.lengths.is_empty() && self.lengths.end > 0 {
            let length = self.lengths.end;
            self.held.extend(self.prefix(length).last().map(|last| last.end - 1));
            self.row = self.prefix(length - 1).collect();
            self.lengths = 0..length - 1;
        }
    }

    fn prefix(&self, length: usize) -> impl Iterator<Item = Range<usize>> + '_ {
        self.row.iter().scan(length, |left, range| {
            let taken = range.len().min(*left);
            *left -= taken;
            (taken > 0).then(|| range.start..range.start + taken)
        })
    }
}
