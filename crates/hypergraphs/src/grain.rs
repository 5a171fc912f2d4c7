//! The ids, cut into blocks of nearly equal size.

use std::ops::Range;

/// `count` consecutive blocks of the ids `0..n`. In a term, a block is named by its first id.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grain {
    n: usize,
    pub count: usize,
}

impl Grain {
    /// One block of all the ids.
    pub fn coarsest(n: usize) -> Self {
        Self { n, count: n.min(1) }
    }

    /// A block for each id.
    pub fn finest(n: usize) -> Self {
        Self { n, count: n }
    }

    /// Every block of more than one id, halved.
    pub fn finer(self) -> Option<Self> {
        (self.count < self.n).then(|| Self { count: self.count.saturating_mul(2).min(self.n), ..self })
    }

    /// The first id of a block, or `n` for the block past the last.
    pub fn start(self, block: usize) -> usize {
        if self.count == self.n { block } else { (block as u128 * self.n as u128 / self.count as u128) as usize }
    }

    /// The inverse of [`start`](Self::start).
    pub fn block_at(self, start: usize) -> usize {
        if self.count == self.n {
            start
        } else {
            (start as u128 * self.count as u128).div_ceil(self.n as u128) as usize
        }
    }

    pub fn ids(self, blocks: Range<usize>) -> Range<usize> {
        self.start(blocks.start)..self.start(blocks.end)
    }
}
