//! The way down: halving blocks of vertices until each is empty or a single vertex.

use std::ops::Range;

use descent::{Split, halves};
use evidence::{Estimate, Halt};
use oracle::Set;

use super::Pass;

/// The levels on which blocks that weigh zero are halved for want of a forecast.
const BLIND_LEVELS: usize = 3;
/// The graph counts as clustered if this many times more weight lies within halves than across, in enough blocks.
const CLUSTERED: f64 = 2.0;
const FEWEST_TO_JUDGE: usize = 16;
/// A block that weighs zero is halved all the same if it is this likely to hide edges.
const WORTH_HALVING: f64 = 0.025;

/// A block whose halves are to be joined.
#[derive(Clone, Debug)]
pub(super) struct Join {
    pub block: Range<usize>,
    /// The unknown weight between its halves.
    pub between: Estimate,
    /// The expected number of items inside it that have been missed.
    pub doubt: f64,
    /// Its place in the level above.
    pub parent: usize,
}

/// The number of vertex pairs in a block.
pub(super) fn places(vertices: usize) -> f64 {
    vertices as f64 * (vertices as f64 - 1.0) / 2.0
}

impl Pass<'_, '_> {
    /// Finds what is unknown, and returns the number of items that it expects to have missed.
    pub(super) fn solve(&mut self, may_survey: bool) -> Result<f64, Halt> {
        if self.attempt.number > 0 && self.repairs_cost_too_much() {
            return self.weigh_outright().map(|()| 0.0);
        }
        let mut doubt = 0.0;
        let mut levels = self.halve_blocks(&mut doubt)?;
        if may_survey && let Some(doubt) = self.survey(&levels)? {
            return Ok(doubt);
        }
        while let Some(mut joins) = levels.pop() {
            if !self.join(&mut joins)? && self.repairs_cost_too_much() {
                return self.weigh_outright().map(|()| 0.0);
            }
            for join in joins {
                *doubt_of(&mut levels, &mut doubt, join.parent) += join.doubt;
            }
        }
        Ok(doubt)
    }

    /// Records the vertex weights, and returns the joins to be made, by depth.
    fn halve_blocks(&mut self, root_doubt: &mut f64) -> Result<Vec<Vec<Join>>, Halt> {
        let root = 0..self.session.n;
        let total = self.weigh_blocks(std::slice::from_ref(&root))?[0];
        let mut blocks: Vec<(usize, Range<usize>, Estimate)> = vec![(0, root, total)];
        let mut levels: Vec<Vec<Join>> = Vec::new();
        let mut vertex_weights = Vec::new();
        let (mut within, mut across) = (0.0, 0.0);
        self.engine.learn_weights(self.session.found());
        while !blocks.is_empty() {
            let margin = self.session.margin();
            let totals: Vec<Estimate> = blocks.iter().map(|&(.., total)| total).collect();
            let forecast = self.engine.forecast(&totals, &margin);
            // The first few totals say too little to forecast from, and a block lost here is costly.
            let blind = levels.len() < BLIND_LEVELS && (forecast.may_cancel() || totals.iter().all(Estimate::is_zero));
            let digging = blind || (levels.len() as u32) < self.attempt.dig();
            // Each vertex is a place too, for its own weight.
            let hidden_in = |vertices: usize| forecast.hidden_chance(places(vertices) + vertices as f64);
            blocks.retain(|(parent, block, total)| {
                if block.len() == 1 {
                    let vertex = self.order.id_at(block.start);
                    vertex_weights.push(total.term([vertex]));
                }
                let kept = block.len() > 1 && (!total.is_zero() || digging || hidden_in(block.len()) >= WORTH_HALVING);
                if !kept {
                    *doubt_of(&mut levels, root_doubt, *parent) += 2.0 * hidden_in(block.len());
                }
                kept
            });
            let half = |side: usize, block: &Range<usize>| halves(block)[side].clone();
            let lefts = self.weigh_blocks(&blocks.iter().map(|(_, block, _)| half(0, block)).collect::<Vec<_>>())?;
            let rests: Vec<Estimate> =
                blocks.iter().zip(&lefts).map(|(&(.., total), &left)| margin.cleared(total - left)).collect();
            // Where the left half accounts for everything, the right is taken to be empty.
            let needs_right =
                |at: &usize| !rests[*at].is_zero() || digging || hidden_in(blocks[*at].1.len()) >= WORTH_HALVING;
            let asked: Vec<usize> = (0..blocks.len()).filter(needs_right).collect();
            let mut rights = vec![Estimate::ZERO; blocks.len()];
            let answers = self.weigh_blocks(&asked.iter().map(|&at| half(1, &blocks[at].1)).collect::<Vec<_>>())?;
            asked.into_iter().zip(answers).for_each(|(at, right)| rights[at] = right);

            let (mut joins, mut next, mut splits) = (Vec::new(), Vec::new(), Vec::new());
            for (at, (parent, block, _)) in blocks.into_iter().enumerate() {
                let between = margin.cleared(rests[at] - rights[at]);
                let [left, right] = halves(&block);
                if right.len() > 1 {
                    within += lefts[at].value.abs() + rights[at].value.abs();
                    across += between.value.abs();
                    splits.push(Split::new([places(left.len()), places(right.len())], [lefts[at], rights[at]]));
                    splits.push(Split::new(
                        [places(left.len()) + places(right.len()), left.len() as f64 * right.len() as f64],
                        [margin.cleared(lefts[at] + rights[at]), between],
                    ));
                }
                next.extend([(at, left, lefts[at]), (at, right, rights[at])]);
                joins.push(Join { block, between, doubt: 0.0, parent });
            }
            self.engine.record(&splits);
            levels.push(joins);
            blocks = next;
        }
        // At random, as much weight lies across a block's halves as within them.
        if within > CLUSTERED * across && levels.iter().map(Vec::len).sum::<usize>() >= FEWEST_TO_JUDGE {
            self.engine.assume_clustered();
        }
        self.session.add_found(vertex_weights);
        Ok(levels)
    }

    /// The unknown weight inside each block.
    pub(super) fn weigh_blocks(&mut self, blocks: &[Range<usize>]) -> Result<Vec<Estimate>, Halt> {
        let sets: Vec<Set> = blocks.iter().map(|block| Set::from_positions(&self.order, [block.clone()])).collect();
        let readings = self.session.ask(self.phase("blocks"), &sets)?;
        self.readings.extend(blocks.iter().cloned().zip(readings.iter().copied()));
        let margin = self.session.margin();
        Ok(sets.iter().zip(readings).map(|(set, reading)| margin.cleared(reading - self.session.known(set))).collect())
    }
}

fn doubt_of<'a>(levels: &'a mut [Vec<Join>], root_doubt: &'a mut f64, parent: usize) -> &'a mut f64 {
    levels.last_mut().map_or(root_doubt, |above| &mut above[parent].doubt)
}
