//! Packs the cells of one family into blocks of a given size, each of which is a [batch](super::batch).
//!
//! Cutting large batches into blocks leaves a short one at the end of each. Small batches conflict far less, so nearly all
//! of them can be filled.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

use super::batch::hub_size;
use super::plan::even_parts;
use crate::cell::Cell;

/// A block looks at this many spans, and as many cells of each. That keeps the time linear, and still fills the blocks.
const LOOKAHEAD: usize = 96;

pub struct Packer<'a> {
    cells: &'a [Cell],
    /// By the start of a span, the starts of the fixed parts of all its cells, in ascending order.
    fixed_of: BTreeMap<usize, Vec<usize>>,
}

/// The cells of one span.
struct Line<'a> {
    /// The fixed parts that a query may not hold with this span, unless it is meant to catch their cells.
    meets: &'a [usize],
    /// The places of those that are in no block yet.
    waiting: Vec<usize>,
}

impl<'a> Packer<'a> {
    /// Takes the places of all cells of a family, sorted by span and then by fixed part.
    pub fn new(cells: &'a [Cell], family: &[usize]) -> Self {
        let mut fixed_of: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        family.iter().for_each(|&at| fixed_of.entry(cells[at].span.start).or_default().push(cells[at].fixed.start));
        Self { cells, fixed_of }
    }

    /// Partitions some of the family, in its order, into blocks of at most `most` cells.
    pub fn pack(&self, members: &[usize], most: usize) -> Vec<Vec<usize>> {
        let same_span = |&a: &usize, &b: &usize| self.cells[a].span == self.cells[b].span;
        let mut columns: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        members.iter().for_each(|&at| columns.entry(self.cells[at].fixed.start).or_default().push(at));
        let fewest = hub_size(members.len(), members.chunk_by(same_span).count()).min(members.len());
        columns.retain(|_, column| column.len() >= fewest);
        let mut blocks: Vec<Vec<usize>> =
            columns.values().flat_map(|hub| even_parts(hub, most)).map(<[usize]>::to_vec).collect();

        let rest: Vec<usize> =
            members.iter().copied().filter(|&at| !columns.contains_key(&self.cells[at].fixed.start)).collect();
        let line =
            |line: &[usize]| Line { meets: &self.fixed_of[&self.cells[line[0]].span.start], waiting: line.to_vec() };
        let (mut lines, mut left): (VecDeque<Line>, _) = (rest.chunk_by(same_span).map(line).collect(), rest.len());
        while left > 0 {
            let mut near: Vec<Line> = lines.drain(..lines.len().min(LOOKAHEAD)).collect();
            // A long line that was left to the end could fill blocks only by itself.
            near.sort_by_key(|line| Reverse(line.waiting.len()));
            let block = self.fill(&mut near, left.div_ceil(left.div_ceil(most)));
            left -= block.len();
            blocks.push(block);
            near.into_iter().rev().filter(|line| !line.waiting.is_empty()).for_each(|line| lines.push_front(line));
        }
        blocks
    }

    /// Takes up to `size` cells out of the `lines`, and at least one.
    fn fill(&self, lines: &mut [Line], size: usize) -> Vec<usize> {
        let (mut block, mut taken): (Vec<usize>, Vec<&[usize]>) = (Vec::new(), Vec::new());
        let is_met = |meets: &[usize], at: usize| meets.binary_search(&self.cells[at].fixed.start).is_ok();
        for Line { meets, waiting } in lines {
            let held = block.len();
            if held == size || block.iter().any(|&at| is_met(meets, at)) {
                continue;
            }
            let near = waiting.len().saturating_sub(LOOKAHEAD)..;
            let free = waiting.extract_if(near, |&mut at| !taken.iter().any(|meets| is_met(meets, at)));
            block.extend(free.take(size - held));
            taken.extend((block.len() > held).then_some(*meets));
        }
        block
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::split::batch::tests::{assert_catches_no_other, scattered_cells};
    use crate::split::batch::{batches, families};

    #[test]
    fn blocks_catch_no_cell_from_outside_and_are_fewer_than_the_parts_of_batches() {
        let cells = scattered_cells();
        let packed = |family: &Vec<usize>| Packer::new(&cells, family).pack(family, 12);
        let blocks: Vec<Vec<usize>> = families(&cells).iter().flat_map(packed).collect();
        assert_catches_no_other(&cells, &blocks);
        assert!(blocks.iter().all(|block| block.len() <= 12));
        let parts: usize = batches(&cells).iter().map(|batch| batch.len().div_ceil(12)).sum();
        assert!(blocks.len() < parts, "{} against {parts}", blocks.len());
    }
}
