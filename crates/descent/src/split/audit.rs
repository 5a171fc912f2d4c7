//! Tests many hasty blocks together, and weighs the cells of those that prove wrong.
//!
//! Where totals tie or are coarse, a block needs several spare rows to rule out a false match by itself. But once a level
//! is solved, every query in a family can be predicted, so a few random ones serve as the spare rows of many blocks.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use evidence::{Estimate, Halt};
use rand::RngExt;
use rand_pcg::Pcg64;

use super::Share;
use super::plan::{Workshop, even_parts};
use crate::cell::{Cell, Query, Scale, halves};

/// The blocks that are tested together. More share the tests better, and take more rounds to search when one is wrong.
const BLOCKS_A_GROUP: usize = 16;
/// A group that fails is searched in so many parts at once. Fewer would save a query or two, and cost rounds.
const PARTS: usize = 4;
/// The tests for a lone block, and for each doubling of the blocks. A test shows a false match about half of the time.
const FEWEST_TESTS: u32 = 1;
const TESTS_A_DOUBLING: f64 = 1.5;
/// The queries that mending wrong blocks adds to each block, on average.
const REPAIR_ROWS: f64 = 0.5;
/// The share of blocks that should prove wrong. At this rate, their repair costs about what one more row each would.
const FAULT_RATE: f64 = 0.03;
/// The chance of a false match that a hasty block is planned with: at first, at least and at most. Its model of ties is
/// crude, so the chance follows the faults that audits find.
pub const FIRST_HASTE: f64 = 0.05;
const HASTE: (f64, f64) = (2e-3, 0.5);
/// The chance that a block is wrong although it has passed.
const MISSED_A_BLOCK: f64 = 1e-3;
/// A test that fails although no block is wrong shows about this many items that were lost earlier.
const MISSED_AN_ALARM: f64 = 0.5;
/// After this many such tests, a group is left to a repair.
const MOST_ALARMS: u32 = 2;

/// The places of one block's cells in the level.
type Members = Vec<usize>;

/// One half of each of some spans, by some fixed parts.
#[derive(Default)]
struct Product {
    family: usize,
    /// By the start of the span.
    halves: BTreeMap<usize, Range<usize>>,
    /// By their starts.
    fixed: BTreeMap<usize, Range<usize>>,
}

/// Blocks of one family, and the tests that they have failed, with their readings.
struct Group<'a> {
    blocks: &'a [Members],
    failed: Vec<(Product, Estimate)>,
    /// The failed tests that no wrong block has explained.
    alarms: u32,
}

pub struct Audit<'a> {
    scale: &'a mut dyn Scale,
    cells: &'a [Cell],
    shares: &'a mut [Share],
    /// The places of all cells, sorted by [`key`].
    index: Vec<usize>,
}

fn key(cell: &Cell) -> [usize; 3] {
    [cell.family, cell.fixed.start, cell.span.start]
}

/// About the queries that an audit adds to each block of a family with so many.
pub fn rows_a_block(blocks: usize) -> f64 {
    let group = blocks.clamp(1, BLOCKS_A_GROUP);
    f64::from(tests_for(group)) / group as f64 + REPAIR_ROWS
}

fn tests_for(blocks: usize) -> u32 {
    FEWEST_TESTS + (TESTS_A_DOUBLING * f64::from(blocks.next_power_of_two().ilog2())) as u32
}

impl<'a> Audit<'a> {
    pub fn new(scale: &'a mut dyn Scale, cells: &'a [Cell], shares: &'a mut [Share]) -> Self {
        let mut index: Vec<usize> = (0..cells.len()).collect();
        index.sort_by_key(|&at| key(&cells[at]));
        Self { scale, cells, shares, index }
    }

    /// Mends the shares of the `blocks`, and adjusts the haste of later ones. Adds what it expects to be wrong still to
    /// `missed[family]`.
    pub fn run(mut self, mut blocks: Vec<Members>, workshop: &mut Workshop, missed: &mut [f64]) -> Result<(), Halt> {
        let cells = self.cells;
        let family = |block: &Members| cells[block[0]].family;
        blocks.sort_by_key(|block| key(&cells[block[0]]));
        blocks.iter().for_each(|block| missed[family(block)] += MISSED_A_BLOCK);
        let families = blocks.chunk_by(|a, b| family(a) == family(b));
        let mut groups = self.test(families.flat_map(|all| even_parts(all, BLOCKS_A_GROUP)), &mut workshop.rng)?;
        let mut faults = 0;
        while !groups.is_empty() {
            let suspects = self.locate(&groups)?;
            let wrong = self.reweigh(&suspects)?;
            faults += wrong.len();
            for (at, group) in groups.iter_mut().enumerate() {
                let (followed, reading) = group.failed.remove(0);
                let still_fails = self.contradicts(&followed, reading);
                group.failed.retain(|(product, reading)| self.contradicts(product, *reading));
                if still_fails && wrong.contains(&at) {
                    group.failed.push((followed, reading));
                } else if still_fails {
                    missed[family(&group.blocks[0])] += MISSED_AN_ALARM;
                    group.alarms += 1;
                }
            }
            groups.retain(|group| !group.failed.is_empty() && group.alarms < MOST_ALARMS);
        }
        // One more fault on each side keeps a small level from swaying it.
        let change = (FAULT_RATE * blocks.len() as f64 + 2.0) / (faults as f64 + 2.0);
        workshop.haste = (workshop.haste * change).clamp(HASTE.0, HASTE.1);
        Ok(())
    }

    /// Asks the tests of every group in one round, and returns the groups that fail any.
    fn test<'b>(
        &mut self,
        groups: impl Iterator<Item = &'b [Members]>,
        rng: &mut Pcg64,
    ) -> Result<Vec<Group<'b>>, Halt> {
        let mut groups: Vec<Group> = groups.map(|blocks| Group { blocks, failed: Vec::new(), alarms: 0 }).collect();
        let mut tests = Vec::new();
        for (at, Group { blocks, .. }) in groups.iter().enumerate() {
            tests.extend((0..tests_for(blocks.len())).map(|_| (at, Product::random(self.cells, blocks, rng))));
        }
        self.failing(tests)?.into_iter().for_each(|(at, product, reading)| groups[at].failed.push((product, reading)));
        groups.retain(|group| !group.failed.is_empty());
        Ok(groups)
    }

    /// Narrows one failed test of each group down to the blocks that fail it alone. Returns them with their groups' places.
    fn locate<'b>(&mut self, groups: &[Group<'b>]) -> Result<Vec<(usize, &'b Members)>, Halt> {
        let mut open: Vec<(usize, &[Members])> = groups.iter().map(|group| group.blocks).enumerate().collect();
        let mut suspects = Vec::new();
        while !open.is_empty() {
            suspects.extend(open.extract_if(.., |(_, blocks)| blocks.len() == 1).map(|(at, blocks)| (at, &blocks[0])));
            let parts = open
                .iter()
                .flat_map(|&(at, blocks)| even_parts(blocks, blocks.len().div_ceil(PARTS)).map(move |part| (at, part)));
            let tests = parts.map(|(at, part)| ((at, part), groups[at].failed[0].0.within(self.cells, part)));
            open = self.failing(tests.collect())?.into_iter().map(|(part, ..)| part).collect();
        }
        Ok(suspects)
    }

    /// Weighs each cell of the `suspects` alone. Returns the group of each block that was wrong.
    fn reweigh(&mut self, suspects: &[(usize, &Members)]) -> Result<Vec<usize>, Halt> {
        let left_half = |&member: &usize| {
            let (cell, [left, _]) = (&self.cells[member], halves(&self.cells[member].span));
            Query { spans: vec![left], ..cell.query() }
        };
        let round = suspects.iter().flat_map(|(_, block)| block.iter().map(left_half)).collect();
        let (mut readings, margin, mut wrong) = (self.scale.weigh(round)?.into_iter(), self.scale.margin(), Vec::new());
        for &(group, block) in suspects {
            let mut differs = false;
            for (&member, reading) in block.iter().zip(&mut readings) {
                differs |=
                    !margin.cleared(reading - std::mem::replace(&mut self.shares[member].left, reading)).is_zero();
            }
            wrong.extend(differs.then_some(group));
        }
        Ok(wrong)
    }

    /// Asks one round, and keeps the tests that the shares do not explain.
    fn failing<T>(&mut self, mut tests: Vec<(T, Product)>) -> Result<Vec<(T, Product, Estimate)>, Halt> {
        tests.retain(|(_, product)| !product.halves.is_empty());
        let readings = self.scale.weigh(tests.iter().map(|(_, product)| product.query()).collect())?;
        let read = tests.into_iter().zip(readings).map(|((label, product), reading)| (label, product, reading));
        Ok(read.filter(|(_, product, reading)| self.contradicts(product, *reading)).collect())
    }

    /// Whether the reading differs from what the shares give. The product may also catch cells of other tasks.
    fn contradicts(&self, product: &Product, reading: Estimate) -> bool {
        let (Some(&first), Some(&last)) = (product.halves.keys().next(), product.halves.keys().next_back()) else {
            return false;
        };
        let position = |wanted: [usize; 3]| self.index.partition_point(|&at| key(&self.cells[at]) < wanted);
        let near = product.fixed.keys().flat_map(|&fixed| {
            &self.index[position([product.family, fixed, first])..position([product.family, fixed, last + 1])]
        });
        let caught = near.filter_map(|&at| {
            let (cell, left) = (&self.cells[at], self.shares[at].left);
            Some(if product.halves.get(&cell.span.start)?.start == cell.span.start { left } else { cell.total - left })
        });
        !self.scale.margin().cleared(caught.fold(reading, |rest, weight| rest - weight)).is_zero()
    }
}

impl Product {
    /// A test that any two cells of one block are likely to enter differently, since a false match moves weight between
    /// them. Cells of one span can differ only by their fixed parts, and the others differ best by their spans.
    fn random(cells: &[Cell], blocks: &[Members], rng: &mut Pcg64) -> Self {
        let (mut lone_spans, mut optional_fixed) = (BTreeSet::new(), BTreeSet::new());
        for same_span in blocks.iter().flat_map(|block| block.chunk_by(|&a, &b| cells[a].span == cells[b].span)) {
            match same_span {
                [only] => lone_spans.extend([cells[*only].span.start]),
                several => optional_fixed.extend(several.iter().map(|&member| cells[member].fixed.start)),
            }
        }
        let (mut sides, mut is_in) = (BTreeMap::new(), BTreeMap::new());
        Self::of(cells, blocks, |Cell { span, fixed, .. }| {
            // A third side stands for neither half.
            let choices = if lone_spans.contains(&span.start) { 3u8 } else { 2 };
            let side = *sides.entry(span.start).or_insert_with(|| rng.random_range(0..choices));
            let is_in =
                is_in.entry(fixed.start).or_insert_with(|| !optional_fixed.contains(&fixed.start) || rng.random());
            halves(span).into_iter().nth(side.into()).filter(|_| *is_in)
        })
    }

    /// The part of it that the `blocks` reach.
    fn within(&self, cells: &[Cell], blocks: &[Members]) -> Self {
        let half =
            |cell: &Cell| self.halves.get(&cell.span.start).filter(|_| self.fixed.contains_key(&cell.fixed.start));
        Self::of(cells, blocks, |cell| half(cell).cloned())
    }

    /// The least product that holds the chosen half of each cell.
    fn of(cells: &[Cell], blocks: &[Members], mut half_of: impl FnMut(&Cell) -> Option<Range<usize>>) -> Self {
        let mut product = Self::default();
        for cell in blocks.iter().flatten().map(|&member| &cells[member]) {
            let Some(half) = half_of(cell) else { continue };
            product.family = cell.family;
            product.halves.insert(cell.span.start, half);
            product.fixed.insert(cell.fixed.start, cell.fixed.clone());
        }
        product
    }

    fn query(&self) -> Query {
        let [spans, fixed] = [&self.halves, &self.fixed].map(|ranges| ranges.values().cloned().collect());
        Query { spans, fixed, careful: false }
    }
}
