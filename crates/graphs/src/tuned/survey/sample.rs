//! Readings of small random sets, which sharpen the census before a large survey relies on it.
//!
//! Signed totals say little about how many edges make them up, and the way down has weighed few blocks that hold about
//! one. A census from those alone can be wrong by a factor of four, in the edges or in the size of their weights.

use evidence::{Estimate, Halt};
use oracle::{Order, Set};

use super::choice::{Choice, FEWEST_COLUMNS};
use crate::tuned::levels::{Join, Levels};
use crate::tuned::pass::Pass;
use crate::tuned::phase::Phase;

/// The sets that are sampled. The survey takes them over, but they tell it less than sets of its own would.
const SAMPLES: usize = 32;
/// The edges that each should hold. Fewer tell the census more about the weights, and the survey less.
const EDGES_A_SAMPLE: f64 = 1.5;

/// A weighed set of ascending vertices, less their own weights.
pub struct Sample {
    pub vertices: Vec<usize>,
    pub total: Estimate,
}

impl Pass<'_, '_> {
    /// Weighs sets that lie inside plots of any depth, if a better census could change the `choice` of that depth.
    pub(super) fn sample(&mut self, levels: &Levels, choice: &Choice) -> Result<Vec<Sample>, Halt> {
        let is_open = choice.depth > 0 || self.session.n >= 2 * FEWEST_COLUMNS;
        let is_worth = is_open && choice.census.signed && !levels.is_clustered;
        let Some(deepest) = self.plot_depths(levels).last().filter(|&depth| is_worth && depth > 0) else {
            return Ok(Vec::new());
        };
        let pairs = EDGES_A_SAMPLE * levels.pairs_in_blocks(choice.depth) / choice.census.items;
        let draw = |Join { block, .. }: &Join| {
            let order = Order::natural(block.len()).shuffled(self.session.fresh_seed());
            let size = ((2.0 * pairs).sqrt().ceil() as usize).min(block.len() / 2);
            let mut vertices: Vec<usize> = (0..size).map(|at| block.start + order.id_at(at)).collect();
            vertices.sort_unstable();
            vertices
        };
        let drawn: Vec<Vec<usize>> = levels.joins[deepest].iter().cycle().take(SAMPLES).map(draw).collect();
        let sets: Vec<Set> = drawn.iter().map(|ids| Set::from_ids(self.session.n, ids.iter().copied())).collect();
        let (totals, margin) = (self.session.residuals(Phase::Survey.name(), &sets)?, self.session.margin());
        Ok(drawn
            .into_iter()
            .zip(totals)
            .map(|(vertices, total)| Sample { vertices, total: margin.cleared(total) })
            .collect())
    }
}
