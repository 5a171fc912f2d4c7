//! Builds queries that weigh many shares at once.
//!
//! A set reaches a cell if it meets each of the cell's parts. It then reads the cell's total if it holds them all, and
//! a share if it cuts only the pivot. A set that cuts any other part reads something that no wave is after.

use evidence::Estimate;
use oracle::Sum;

use super::level::{Cell, LEFT, Level, Member, Part, RIGHT, Share, WHOLE};
use crate::subset::Subset;

/// A set whose reading is `known` plus the sum of the `shares`.
pub(super) struct Query {
    pub set: Subset,
    pub shares: Vec<Share>,
    pub known: Estimate,
}

/// A query that is being put together.
pub(super) struct Pool {
    /// For each block, the halves that the set holds.
    held: Vec<u8>,
    /// For each block, whether it is the pivot of a cell that the set cuts, so that it must stay as it is.
    is_cut: Vec<bool>,
    is_reached: Vec<bool>,
    blocks: Vec<usize>,
    reached: Vec<usize>,
    known: Sum,
    pub shares: Vec<Share>,
}

enum Reach {
    Misses,
    Total,
    Share(usize),
    Muddle,
}

impl Pool {
    pub fn new(level: &Level) -> Self {
        Self {
            held: vec![0; level.halves.len()],
            is_cut: vec![false; level.halves.len()],
            is_reached: vec![false; level.cells.len()],
            blocks: Vec::new(),
            reached: Vec::new(),
            known: Sum::default(),
            shares: Vec::new(),
        }
    }

    /// Widens the set to read `share`, if that is possible and `accept` agrees to all the unknown shares that come in
    /// with it. For an empty pool it is always possible: the cells inside this one have had their earlier pivots.
    pub fn add(&mut self, level: &Level, share: Share, accept: impl FnOnce(&[Share]) -> bool) -> bool {
        let cell = &level.cells[share.cell];
        let half = [LEFT, RIGHT][share.side];
        let needed = |part: &Part| if Some(part.block) == cell.pivot { half } else { part.halves };
        let clashes = |part: &Part| {
            let held = self.held[part.block];
            (Some(part.block) == cell.pivot && held & !half != 0)
                || (self.is_cut[part.block] && needed(part) & !held != 0)
        };
        if self.is_reached[share.cell] || cell.parts.iter().any(clashes) {
            return false;
        }
        let old_reached = self.reached.len();
        let mut widened = Vec::new();
        for part in &cell.parts {
            if needed(part) & !self.held[part.block] != 0 {
                widened.push((part.block, self.held[part.block]));
                self.held[part.block] |= needed(part);
            }
        }
        let newcomers = self.reach_out(level, widened.iter().map(|&(block, _)| block));
        let Some((shares, known, cut)) = newcomers.filter(|(shares, ..)| accept(shares)) else {
            widened.into_iter().rev().for_each(|(block, held)| self.held[block] = held);
            self.reached.drain(old_reached..).for_each(|cell| self.is_reached[cell] = false);
            return false;
        };
        self.blocks.extend(widened.iter().filter(|&&(_, held)| held == 0).map(|&(block, _)| block));
        cut.into_iter().for_each(|block| self.is_cut[block] = true);
        self.shares.extend(shares);
        self.known = known;
        true
    }

    /// Takes in the cells that the set reaches through these blocks: their unknown shares, the new known sum and the
    /// pivots that are cut. `None` if one of them is muddled.
    fn reach_out(
        &mut self,
        level: &Level,
        blocks: impl Iterator<Item = usize>,
    ) -> Option<(Vec<Share>, Sum, Vec<usize>)> {
        let (mut shares, mut known, mut cut) = (Vec::new(), self.known, Vec::new());
        for block in blocks {
            for &Member { cell: at, parts } in &level.cells_of[block] {
                let is_met =
                    parts.iter().fold(true, |all, &(block, halves)| all & (self.held[block as usize] & halves != 0));
                if !is_met || self.is_reached[at] {
                    continue;
                }
                let cell = &level.cells[at];
                let weight = match self.reach(cell) {
                    Reach::Misses => continue,
                    Reach::Muddle => return None,
                    Reach::Total => cell.total,
                    Reach::Share(side) => {
                        cut.extend(cell.pivot);
                        shares.extend(cell.shares[side].is_none().then_some(Share { cell: at, side }));
                        cell.shares[side].unwrap_or(Estimate::ZERO)
                    }
                };
                known.add(weight.value, weight.variance);
                self.is_reached[at] = true;
                self.reached.push(at);
            }
        }
        Some((shares, known, cut))
    }

    fn reach(&self, cell: &Cell) -> Reach {
        if cell.parts.iter().any(|part| self.held[part.block] & part.halves == 0) {
            return Reach::Misses;
        }
        let side = cell
            .pivot
            .map(|pivot| self.held[pivot])
            .filter(|&held| held != WHOLE)
            .map(|held| usize::from(held == RIGHT));
        let muddled =
            cell.parts.iter().any(|part| part.halves & !self.held[part.block] != 0 && Some(part.block) != cell.pivot);
        match side {
            Some(side) if !muddled || cell.shares[side].is_some_and(|share| share.is_zero()) => Reach::Share(side),
            None if !muddled => Reach::Total,
            _ => Reach::Muddle,
        }
    }

    /// The query so far, unless it reads nothing new. The pool is left empty.
    pub fn take(&mut self, level: &Level) -> Option<Query> {
        let halves = |&block: &usize| {
            let held = self.held[block];
            level.halves[block]
                .iter()
                .zip([LEFT, RIGHT])
                .filter(move |(_, half)| held & half != 0)
                .map(|(ids, _)| ids.clone())
        };
        let set = Subset::from_ranges(self.blocks.iter().flat_map(halves));
        self.blocks.drain(..).for_each(|block| (self.held[block], self.is_cut[block]) = (0, false));
        self.reached.drain(..).for_each(|cell| self.is_reached[cell] = false);
        let (shares, known) = (std::mem::take(&mut self.shares), std::mem::take(&mut self.known).into());
        (!shares.is_empty()).then_some(Query { set, shares, known })
    }
}
