//! The way down: halving blocks of vertices until each is empty or a single vertex.

use std::ops::Range;

use descent::{Forecast, Split, halves};
use evidence::{Estimate, Halt, Margin};
use oracle::Set;

use super::levels::{Join, Levels, pairs_among};
use super::pass::Pass;
use super::phase::Phase;

/// The levels on which blocks that weigh zero are halved anyway. The first few totals say too little to forecast from,
/// and a block lost here is costly; each further level doubles the price.
const BLIND_LEVELS: usize = 3;
/// A level is crowded if one in this many of its blocks weighs something, and they have so many vertices. A few heavy
/// edges and many light ones that mostly cancel then look alike, and a mistake would spoil every join.
const CROWDED: (usize, usize) = (4, 16);
/// A block that weighs zero is halved all the same if it is this likely to hide edges: two queries, against a repair.
const WORTH_HALVING: f64 = 0.025;
/// The graph counts as clustered if this many times more weight lies within halves than across, in at least so many
/// blocks. At random, as much lies across as within.
const CLUSTERED: (f64, usize) = (2.0, 16);

/// Of this many single vertices or more in a round, every so many-th is weighed first. If none has a weight, the rest
/// are taken to have none. A sparser sample saves little more, and overlooks more weights, each of which costs a repair.
const VERTEX_SAMPLE: (usize, usize) = (64, 13);

/// A block that has been weighed.
struct Block {
    vertices: Range<usize>,
    total: Estimate,
    /// Its parent's place among the joins of the level above.
    parent: usize,
}

/// A block that has been halved.
struct Halved {
    join: Join,
    totals: [Estimate; 2],
}

/// Which blocks of one level are halved although they weigh zero.
struct Zeros {
    forecast: Forecast,
    keeps_all: bool,
}

impl Zeros {
    /// The chance that a block which weighs zero hides items. Each vertex is a place too, for its own weight.
    fn hidden_chance(&self, block: &Range<usize>) -> f64 {
        self.forecast.hidden_chance(pairs_among(block.len()) + block.len() as f64)
    }

    /// Whether `block` needs a closer look, if `unexplained` is what its weight has left.
    fn keeps(&self, block: &Range<usize>, unexplained: Estimate) -> bool {
        !unexplained.is_zero() || self.keeps_all || self.hidden_chance(block) >= WORTH_HALVING
    }
}

impl Pass<'_, '_> {
    /// Records the vertex weights, and returns the joins to be made.
    pub(super) fn halve_blocks(&mut self) -> Result<Levels, Halt> {
        let root = 0..self.session.n;
        let total = self.weigh_blocks(std::slice::from_ref(&root))?[0];
        let mut blocks = vec![Block { vertices: root, total, parent: 0 }];
        let (mut levels, mut vertex_weights) = (Levels::default(), Vec::new());
        let (mut within, mut across) = (0.0, 0.0);
        self.engine.learn_weights(self.session.found());
        while !blocks.is_empty() {
            let margin = self.session.margin();
            let zeros = self.zeros(&blocks, &levels);
            let singles = blocks.iter().filter(|block| block.vertices.len() == 1);
            vertex_weights.extend(singles.map(|block| block.total.term([self.order.id_at(block.vertices.start)])));
            let is_done = |block: &mut Block| block.vertices.len() < 2 || !zeros.keeps(&block.vertices, block.total);
            for done in blocks.extract_if(.., is_done) {
                // It takes two items to cancel.
                levels.add_missed(done.parent, 2.0 * zeros.hidden_chance(&done.vertices));
            }
            let halved = self.halve(blocks, &zeros, &margin)?;
            let telling = halved.iter().filter(|block| block.has_pairs_in_both_halves());
            for Halved { join, totals } in telling.clone() {
                within += totals[0].value.abs() + totals[1].value.abs();
                across += join.between.value.abs();
            }
            self.engine.record(&Vec::from_iter(telling.flat_map(|block| block.splits(&margin))));
            blocks = halved.iter().enumerate().flat_map(|(at, block)| block.children(at)).collect();
            levels.joins.push(halved.into_iter().map(|block| block.join).collect());
        }
        levels.is_clustered =
            within > CLUSTERED.0 * across && levels.joins.iter().map(Vec::len).sum::<usize>() >= CLUSTERED.1;
        if levels.is_clustered {
            self.engine.assume_clustered();
        }
        self.session.add_found(vertex_weights);
        Ok(levels)
    }

    fn zeros(&mut self, blocks: &[Block], levels: &Levels) -> Zeros {
        let depth = levels.joins.len();
        let totals: Vec<Estimate> = blocks.iter().map(|block| block.total).collect();
        let forecast = self.engine.forecast(&totals, &self.session.margin());
        let live = totals.iter().filter(|total| !total.is_zero()).count();
        let is_blind = depth < BLIND_LEVELS && (forecast.may_cancel() || live == 0);
        let seen = totals.iter().chain(levels.joins.iter().flatten().map(|join| &join.between));
        let is_crowded = depth < self.session.rules().tuning.crowded_levels
            && forecast.may_cancel()
            && live * CROWDED.0 >= 1 << depth
            && self.session.n >> depth >= CROWDED.1
            && [-1.0, 1.0].iter().all(|sign| seen.clone().any(|total| sign * total.value > 0.0));
        Zeros { forecast, keeps_all: is_blind || is_crowded || (depth as u32) < self.attempt.dig() }
    }

    /// Weighs the left halves, and then the right ones. Where the left accounts for everything, the right is mostly
    /// taken to be empty.
    fn halve(&mut self, blocks: Vec<Block>, zeros: &Zeros, margin: &Margin) -> Result<Vec<Halved>, Halt> {
        let half = |side: usize, at: usize| halves(&blocks[at].vertices)[side].clone();
        let lefts = self.weigh_halves(&Vec::from_iter((0..blocks.len()).map(|at| half(0, at))))?;
        let rests: Vec<Estimate> =
            blocks.iter().zip(&lefts).map(|(block, &left)| margin.cleared(block.total - left)).collect();
        let asked: Vec<usize> = (0..blocks.len()).filter(|&at| zeros.keeps(&blocks[at].vertices, rests[at])).collect();
        let answers = self.weigh_halves(&Vec::from_iter(asked.iter().map(|&at| half(1, at))))?;
        let mut rights = vec![Estimate::ZERO; blocks.len()];
        asked.into_iter().zip(answers).for_each(|(at, right)| rights[at] = right);
        let halved = |(at, Block { vertices, parent, .. })| {
            let [left, right, rest]: [Estimate; 3] = [&lefts, &rights, &rests].map(|totals| totals[at]);
            let join = Join { block: vertices, between: margin.cleared(rest - right), missed: 0.0, parent };
            Halved { join, totals: [left, right] }
        };
        Ok(blocks.into_iter().enumerate().map(halved).collect())
    }

    /// Like [`weigh_blocks`](Self::weigh_blocks), but most graphs have no vertex weights, and a sample shows that.
    fn weigh_halves(&mut self, blocks: &[Range<usize>]) -> Result<Vec<Estimate>, Halt> {
        let singles: Vec<usize> = (0..blocks.len()).filter(|&at| blocks[at].len() == 1).collect();
        let samples = self.session.rules().tuning.samples_vertex_weights && self.is_first() && !self.has_vertex_weights;
        let stride = if samples && singles.len() >= VERTEX_SAMPLE.0 { VERTEX_SAMPLE.1 } else { 1 };
        let skipped: Vec<usize> = singles.chunks(stride).flat_map(|run| &run[1..]).copied().collect();
        let first: Vec<usize> = (0..blocks.len()).filter(|at| skipped.binary_search(at).is_err()).collect();
        let mut totals = vec![Estimate::ZERO; blocks.len()];
        for round in [first, skipped] {
            let weights = self.weigh_blocks(&Vec::from_iter(round.iter().map(|&at| blocks[at].clone())))?;
            round.into_iter().zip(weights).for_each(|(at, weight)| totals[at] = weight);
            self.has_vertex_weights |= singles.iter().any(|&at| !totals[at].is_zero());
            if !self.has_vertex_weights || stride == 1 {
                break;
            }
        }
        Ok(totals)
    }

    /// The unknown weight inside each block.
    pub(super) fn weigh_blocks(&mut self, blocks: &[Range<usize>]) -> Result<Vec<Estimate>, Halt> {
        let sets: Vec<Set> = blocks.iter().map(|block| Set::from_positions(&self.order, [block.clone()])).collect();
        let readings = self.session.ask(self.charged_to(Phase::Blocks).name(), &sets)?;
        self.readings.extend(blocks.iter().cloned().zip(readings.iter().copied()));
        let margin = self.session.margin();
        Ok(sets.iter().zip(readings).map(|(set, reading)| margin.cleared(reading - self.session.known(set))).collect())
    }
}

impl Halved {
    fn has_pairs_in_both_halves(&self) -> bool {
        halves(&self.join.block)[1].len() > 1
    }

    /// What a forecast can learn from it: how the weight lies in one half against the other, and within against across.
    fn splits(&self, margin: &Margin) -> [Split; 2] {
        let (areas, [left, right]) = (halves(&self.join.block).map(|half| pairs_among(half.len())), self.totals);
        let within = (areas[0] + areas[1], margin.cleared(left + right));
        [Split::new(areas, self.totals), Split::new([within.0, self.join.area()], [within.1, self.join.between])]
    }

    fn children(&self, parent: usize) -> impl Iterator<Item = Block> + use<> {
        halves(&self.join.block).into_iter().zip(self.totals).map(move |(vertices, total)| Block {
            vertices,
            total,
            parent,
        })
    }
}
