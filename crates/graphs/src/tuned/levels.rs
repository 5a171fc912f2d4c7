//! The tree of vertex blocks, which the way down builds and the way up takes apart.

use std::ops::Range;

use descent::halves;
use evidence::Estimate;

/// A block whose halves are to be joined.
#[derive(Clone, Debug)]
pub(super) struct Join {
    pub block: Range<usize>,
    /// The unknown weight between its halves.
    pub between: Estimate,
    /// The expected number of items inside it that have been missed.
    pub missed: f64,
    /// Its place in the level above.
    pub parent: usize,
}

impl Join {
    /// The number of pairs with an end in each half.
    pub fn area(&self) -> f64 {
        halves(&self.block).iter().map(|half| half.len() as f64).product()
    }
}

#[derive(Default)]
pub(super) struct Levels {
    /// The joins still to be made, by depth.
    pub joins: Vec<Vec<Join>>,
    /// The expected number of items missed that no join is left to answer for.
    pub missed: f64,
    /// Whether far more weight lies within blocks than across them.
    pub is_clustered: bool,
}

impl Levels {
    /// The pairs inside the blocks that are joined at this depth.
    pub fn pairs_in_blocks(&self, depth: usize) -> f64 {
        self.joins[depth].iter().map(|join| pairs_among(join.block.len())).sum()
    }

    /// Adds to the items missed inside a join of the deepest level.
    pub fn add_missed(&mut self, join: usize, items: f64) {
        *self.joins.last_mut().map_or(&mut self.missed, |deepest| &mut deepest[join].missed) += items;
    }
}

/// The number of pairs of so many vertices.
pub(super) fn pairs_among(vertices: usize) -> f64 {
    vertices as f64 * (vertices as f64 - 1.0) / 2.0
}
