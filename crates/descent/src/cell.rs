//! Cells, and the scale that weighs unions of them.

use std::ops::Range;
use std::sync::Arc;

use evidence::{Estimate, Halt, Margin};

use crate::forecast::SharePrior;

/// A rectangle of possible items, `span × fixed`, whose total is known. A descent halves the span.
/// Coins have a dummy `fixed` of length 1.
#[derive(Clone, Debug)]
pub struct Cell {
    /// Cells may share a query only within one family.
    pub family: usize,
    /// The positions that get halved. In a family, any two spans are equal or disjoint.
    pub span: Range<usize>,
    /// The positions that stay whole. In a family, any two are equal or disjoint.
    pub fixed: Range<usize>,
    /// The weight of the items inside.
    pub total: Estimate,
    /// Levels for which the cell is kept even though it weighs zero and is forecast to be empty.
    pub(crate) kept_levels: u32,
    /// Whether its sibling is non-zero too, a sign that items cluster here.
    pub(crate) has_live_sibling: bool,
    /// The area of the cell that the search began with.
    pub(crate) first_area: f64,
    /// The distribution of its share, where that does not come from the forecast.
    pub(crate) prior: Option<Arc<SharePrior>>,
}

impl Cell {
    /// A cell with no history.
    pub fn new(family: usize, span: Range<usize>, fixed: Range<usize>, total: Estimate) -> Self {
        let first_area = span.len() as f64 * fixed.len() as f64;
        Self { family, span, fixed, total, kept_levels: 0, has_live_sibling: true, first_area, prior: None }
    }

    /// The same cell, whose parts are halved for so many levels even if they weigh zero. That finds weights which
    /// cancel, for up to `2^levels` queries.
    #[must_use]
    pub fn kept_for(self, levels: u32) -> Self {
        Self { kept_levels: levels, ..self }
    }

    /// The same cell, ready for its other side to be halved.
    #[must_use]
    pub fn transposed(self) -> Self {
        Self { span: self.fixed, fixed: self.span, ..self }
    }

    /// The query for the whole cell.
    pub fn query(&self) -> Query {
        Query { spans: vec![self.span.clone()], fixed: vec![self.fixed.clone()], careful: false }
    }

    /// The number of items that the cell could hold.
    pub(crate) fn area(&self) -> f64 {
        self.span.len() as f64 * self.fixed.len() as f64
    }

    pub(crate) fn half_areas(&self) -> [f64; 2] {
        halves(&self.span).map(|half| half.len() as f64 * self.fixed.len() as f64)
    }
}

/// The left and the right half of a range; the left is the longer.
pub fn halves(range: &Range<usize>) -> [Range<usize>; 2] {
    let middle = range.start + range.len().div_ceil(2);
    [range.start..middle, middle..range.end]
}

/// Asks for the weight of everything in `spans × fixed`.
#[derive(Clone, Debug)]
pub struct Query {
    /// Positions on the side that is being halved.
    pub spans: Vec<Range<usize>>,
    /// Positions on the other side.
    pub fixed: Vec<Range<usize>>,
    /// Whether readings here have made no sense, so that the scale should not trust what it knows about either side.
    pub careful: bool,
}

/// A virtual oracle, which has already taken off whatever is known. A descent asks it rounds of [`Query`]; other
/// searches name their own kind of round.
pub trait Scale<Round = Vec<Query>> {
    /// Weighs one round, and returns one estimate for each of its queries, in order.
    ///
    /// # Errors
    /// Whatever should end the search, which passes it on unchanged.
    fn weigh(&mut self, round: Round) -> Result<Vec<Estimate>, Halt>;

    /// How to tell values from errors.
    fn margin(&self) -> Margin;
}
