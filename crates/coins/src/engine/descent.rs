//! Halving cells level by level, until each is one position wide.

use std::collections::HashMap;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::forecast::{Forecast, Memory};
use super::split::{self, Share, Strategy};
use super::{Cell, Estimate, Halt, Margin, Query, Scale, halves};

/// Zero cells that could share a query are kept while this many of them are expected to hide items.
const WORTH_KEEPING: f64 = 0.2;
/// Past this many zero cells in a line, each costs its own share of a query.
const MOST_SHARING: usize = 64;
/// Clustered items make many small searches, each of which must be tested for what it may have dropped.
const CLUSTERED_STAKE: f64 = 2.5;

/// The tuned search, with what it has learned about the hidden items.
pub struct Engine {
    /// What the forecasts are fitted to.
    pub memory: Memory,
    strategy: Strategy,
    rng: Pcg64,
}

impl Engine {
    /// An engine that learns many cells from one query or, unless `joint`, only ever one.
    pub fn new(joint: bool, seed: u64) -> Self {
        let strategy = if joint { Strategy::Joint } else { Strategy::Direct };
        Self { memory: Memory::default(), strategy, rng: Pcg64::seed_from_u64(seed) }
    }

    /// Halves the cells until every span has length 1, and returns those that may hold something. Adds to
    /// `doubts[family]` the expected number of items that were lost on the way.
    pub fn descend(
        &mut self,
        scale: &mut dyn Scale,
        mut cells: Vec<Cell>,
        doubts: &mut [f64],
    ) -> Result<Vec<Cell>, Halt> {
        let mut leaves = Vec::new();
        while !cells.is_empty() {
            let totals: Vec<Estimate> = cells.iter().map(|cell| cell.total).collect();
            let mut forecast = self.memory.forecast(&totals, &scale.margin());
            let most_sharing = if self.strategy == Strategy::Joint { MOST_SHARING } else { 1 };
            drop_empty(&mut cells, &forecast, most_sharing, doubts);
            leaves.extend(cells.extract_if(.., |cell| cell.span.len() == 1));
            let shares = split::left_shares(scale, &cells, &mut forecast, self.strategy, &mut self.rng, doubts)?;
            cells = self.divide(&cells, &shares, &scale.margin());
            // A wrong total would spoil a task on every level below, so it is caught here.
            let right_halves = cells.iter_mut().skip(1).step_by(2).zip(&shares);
            right_halves.filter(|(_, share)| share.suspect).for_each(|(cell, _)| cell.total.variance = f64::INFINITY);
            reweigh_loose(scale, &mut cells)?;
        }
        Ok(leaves)
    }

    fn divide(&mut self, cells: &[Cell], shares: &[Share], margin: &Margin) -> Vec<Cell> {
        let totals: Vec<[Estimate; 2]> =
            cells.iter().zip(shares).map(|(cell, &share)| half_totals(cell.total, share.left, margin)).collect();
        self.memory.record(cells.iter().zip(&totals).map(|(cell, &totals)| (cell.half_areas(), totals, cell.crowded)));
        let children = cells.iter().zip(totals).flat_map(|(cell, totals)| {
            let crowded = totals.iter().all(|total| !total.is_zero());
            let dig = cell.dig.saturating_sub(1);
            let child = move |(span, total)| Cell { span, total, crowded, dig, ..cell.clone() };
            halves(&cell.span).into_iter().zip(totals).map(child)
        });
        children.collect()
    }
}

/// The totals of both halves. A half that takes everything keeps the better estimate, so errors do not pile up.
fn half_totals(total: Estimate, share: Estimate, margin: &Margin) -> [Estimate; 2] {
    match [share, total - share].map(|half| margin.cleared(half)) {
        [left, _] if left.is_zero() => [left, total],
        [left, right] if right.is_zero() && !total.is_zero() => {
            [if left.variance < total.variance { left } else { total }, right]
        }
        both => both,
    }
}

/// Drops the cells that weigh zero, unless they may hide enough items to pay for the query that they would share.
fn drop_empty(cells: &mut Vec<Cell>, forecast: &Forecast, most_sharing: usize, doubts: &mut [f64]) {
    let lines = |cell: &Cell| [(cell.family, false, cell.span.start), (cell.family, true, cell.fixed.start)];
    let mut zeros_in_line: HashMap<(usize, bool, usize), usize> = HashMap::new();
    let may_hide = |cell: &&Cell| cell.total.is_zero() && forecast.hidden_chance(cell.area()) > 0.0;
    cells.iter().filter(may_hide).flat_map(lines).for_each(|line| *zeros_in_line.entry(line).or_default() += 1);
    cells.retain(|cell| {
        if !cell.total.is_zero() || (cell.dig > 0 && cell.area() > 1.0) {
            return true;
        }
        let hidden = forecast.hidden_chance(cell.area());
        let sharing = lines(cell)
            .iter()
            .filter_map(|line| zeros_in_line.get(line))
            .max()
            .map_or(1, |&count| count.min(most_sharing));
        let stake = if forecast.clustered && sharing > 1 { CLUSTERED_STAKE } else { 1.0 };
        let kept = stake * hidden * sharing as f64 >= WORTH_KEEPING;
        if !kept {
            doubts[cell.family] += 2.0 * hidden;
        }
        kept
    });
}

/// Totals that were computed from other totals inherit their errors; this stops the growth.
fn reweigh_loose(scale: &mut dyn Scale, cells: &mut [Cell]) -> Result<(), Halt> {
    let margin = scale.margin();
    let loose: Vec<&mut Cell> =
        cells.iter_mut().filter(|cell| cell.total.variance > 4.0 * margin.loose_variance).collect();
    let query = |cell: &&mut Cell| Query { careful: cell.total.variance.is_infinite(), ..cell.query() };
    let totals = scale.weigh(loose.iter().map(query).collect())?;
    loose.into_iter().zip(totals).for_each(|(cell, total)| cell.total = margin.cleared(total));
    Ok(())
}
