//! The cells of one level of a refinement, as their blocks are halved.

use std::ops::Range;

use evidence::{Estimate, Margin};
use smallvec::SmallVec;

use crate::grain::Grain;
use crate::model::{Ids, Model};

/// Halves of a block, as bits.
pub(super) const LEFT: u8 = 1;
pub(super) const RIGHT: u8 = 2;
pub(super) const WHOLE: u8 = LEFT | RIGHT;

/// A half of a block, or a whole block whose turn has not come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Part {
    pub block: usize,
    pub halves: u8,
}

/// The terms that have an id in each of some parts, and none elsewhere.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub parts: SmallVec<[Part; 4]>,
    pub total: Estimate,
    /// The block that this wave halves: the first that is still whole.
    pub pivot: Option<usize>,
    /// The weights of the terms that keep to the left half of the pivot, and to the right. The rest have ids in both.
    pub shares: [Option<Estimate>; 2],
}

/// One of the two shares of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Share {
    pub cell: usize,
    pub side: usize,
}

pub(super) struct Level {
    /// The two halves of each block that some cell has. A block of one id has an empty right half.
    pub halves: Vec<[Range<usize>; 2]>,
    /// Sorted by order, so that a cell comes after those inside it.
    pub cells: Vec<Cell>,
    /// For each block, the cells that have it.
    pub cells_of: Vec<Vec<Member>>,
    /// Whether this wave should save rounds at some cost in queries.
    pub is_hurried: bool,
}

/// A cell as one of its blocks lists it. Most sets miss one of its other parts, and need not look it up to see so.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub cell: usize,
    /// A few of its parts, each as a block and halves.
    pub parts: [(u32, u8); 3],
}

impl Level {
    /// The terms of `model`, which are over the blocks of `coarse`, on their way to those of `fine`.
    pub fn new(model: &Model, coarse: Grain, fine: Grain) -> Self {
        let mut starts: Vec<usize> = model.terms.keys().flatten().copied().collect();
        starts.sort_unstable();
        starts.dedup();
        let halve = |&start: &usize| {
            let middle = fine.start(fine.block_at(start) + 1);
            [start..middle, middle..coarse.start(coarse.block_at(start) + 1)]
        };
        let halves: Vec<[Range<usize>; 2]> = starts.iter().map(halve).collect();
        let part = |start: &usize| {
            let block = starts.partition_point(|other| other < start);
            Part { block, halves: if halves[block][1].is_empty() { LEFT } else { WHOLE } }
        };
        let cell = |(ids, &total): (&Ids, &Estimate)| Cell {
            parts: ids.iter().map(part).collect(),
            total,
            pivot: None,
            shares: [None; 2],
        };
        let cells = model.terms.iter().map(cell).collect();
        Self { halves, cells, cells_of: Vec::new(), is_hurried: false }
    }

    /// Gives each cell its next pivot. Returns false once no block is whole.
    pub fn start_wave(&mut self) -> bool {
        self.cells.sort_unstable_by(|a, b| (a.parts.len(), &a.parts).cmp(&(b.parts.len(), &b.parts)));
        self.cells_of = vec![Vec::new(); self.halves.len()];
        for (at, cell) in self.cells.iter_mut().enumerate() {
            cell.pivot = cell.parts.iter().find(|part| part.halves == WHOLE).map(|part| part.block);
            for parts in cell.parts.chunk_by(|part, next| part.block == next.block) {
                let mut others = cell.parts.iter().filter(|part| part.block != parts[0].block).chain(parts).cycle();
                let mut next = || others.next().map_or((0, WHOLE), |part| (part.block as u32, part.halves));
                self.cells_of[parts[0].block].push(Member { cell: at, parts: [next(), next(), next()] });
            }
        }
        self.cells.iter().any(|cell| cell.pivot.is_some())
    }

    /// Replaces each cell that had a pivot by up to three.
    pub fn finish_wave(&mut self, margin: &Margin) {
        for cell in std::mem::take(&mut self.cells) {
            let Some(block) = cell.pivot else {
                self.cells.push(cell);
                continue;
            };
            let place = cell.parts.partition_point(|part| part.block < block);
            let totals = cell.split(margin).into_iter().zip([&[LEFT][..], &[RIGHT], &[LEFT, RIGHT]]);
            for (total, halves) in totals.filter(|(total, _)| !total.is_zero()) {
                let mut parts = cell.parts.clone();
                parts.remove(place);
                parts.insert_many(place, halves.iter().map(|&halves| Part { block, halves }));
                self.cells.push(Cell { parts, total, shares: [None; 2], ..cell });
            }
        }
    }

    /// The ids of a part.
    pub fn ids(&self, part: Part) -> Range<usize> {
        let [left, right] = &self.halves[part.block];
        (if part.halves == RIGHT { right } else { left }).start..(if part.halves == LEFT { left } else { right }).end
    }

    pub fn into_model(self) -> Model {
        let start = |&part: &Part| self.ids(part).start;
        self.cells.iter().map(|cell| (cell.parts.iter().map(start).collect(), cell.total)).collect()
    }

    /// The share of a cell that is to be learned next, if any. The left comes first.
    pub fn open_share(&self, cell: usize) -> Option<Share> {
        self.cells[cell].pivot?;
        self.cells[cell].shares.iter().position(Option::is_none).map(|side| Share { cell, side })
    }

    pub fn is_open(&self, share: Share) -> bool {
        self.open_share(share.cell) == Some(share)
    }

    /// What an open share is if it takes all that is left of its cell.
    pub fn most(&self, share: Share) -> Estimate {
        let cell = &self.cells[share.cell];
        cell.shares[0].filter(|left| !left.is_zero()).map_or(cell.total, |left| cell.total - left)
    }

    /// Records an open share. A left one that takes everything leaves nothing for the right.
    pub fn settle(&mut self, share: Share, value: Estimate, margin: &Margin) {
        let most = self.most(share);
        let takes_all = margin.cleared(most - value).is_zero();
        let shares = &mut self.cells[share.cell].shares;
        shares[share.side] = Some(if takes_all && most.variance < value.variance { most } else { value });
        if takes_all {
            shares[1].get_or_insert(Estimate::ZERO);
        }
    }
}

impl Cell {
    /// The weights on the left, on the right and across, once the shares are known.
    pub fn split(&self, margin: &Margin) -> [Estimate; 3] {
        let [left, right] = self.shares.map(|share| share.unwrap_or(Estimate::ZERO));
        [left, right, margin.cleared(self.total - left - right)]
    }
}
