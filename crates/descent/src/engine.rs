//! Halving cells level by level, until each is one position wide.

use std::collections::HashMap;

use evidence::{Estimate, Halt, Margin};
use oracle::{Cancel, Monomial};
use rand::SeedableRng;
use rand_pcg::Pcg64;
use revisions::Rules;

use crate::forecast::{Forecast, Memory, Split, Suspended};
use crate::split::{self, Share, Strategy};
use crate::{Cell, Query, Scale, halves};

/// Zero cells that could share a query are kept while this many of them are expected to hide items.
const WORTH_KEEPING: f64 = 0.2;
/// Past this many zero cells in a line, each costs its own share of a query.
const MOST_SHARING: usize = 64;
/// Clustered items make many small searches, each of which must be tested for what it may have dropped.
const CLUSTERED_STAKE: f64 = 2.5;

/// Makes descents, and remembers what they have shown about the hidden items. See the [crate docs](crate).
pub struct Engine {
    memory: Memory,
    strategy: Strategy,
    rng: Pcg64,
    cancel: Cancel,
}

impl Engine {
    /// An engine that has seen nothing yet. Its queries depend only on the strategy, the seed, the rules and the
    /// readings, and it stops soon after `cancel` is used.
    pub fn new(strategy: Strategy, seed: u64, _rules: Rules, cancel: Cancel) -> Self {
        Self { memory: Memory::default(), strategy, rng: Pcg64::seed_from_u64(seed), cancel }
    }

    /// Starts a search of so many `places`, forgetting the splits of the last one. Give the items `expected` when
    /// searching for what an earlier search left, which may then have either sign.
    pub fn begin(&mut self, places: f64, expected: Option<f64>) -> Suspended {
        self.memory.begin(places, expected)
    }

    /// Goes back to a search that [`begin`](Self::begin) interrupted.
    pub fn resume(&mut self, earlier: Suspended) {
        self.memory.resume(earlier);
    }

    /// Takes the items found as a guide to the weights still hidden.
    pub fn learn_weights(&mut self, found: &[Monomial]) {
        self.memory.learn_weights(found);
    }

    /// From now on, takes it that items do not lie at random, so that forecasts deserve less trust.
    pub fn assume_clustered(&mut self) {
        self.memory.clustered = true;
    }

    /// Learns from one level of splits that the caller made without a descent.
    pub fn record(&mut self, level: &[Split]) {
        self.memory.record(level);
    }

    /// What to expect of cells with these totals.
    pub fn forecast(&mut self, totals: &[Estimate], margin: &Margin) -> Forecast {
        self.memory.forecast(totals, margin)
    }

    /// Halves the cells until every span has length 1, and returns those that may hold something, in no set order.
    /// Adds to `missed[family]` the expected number of items that were lost on the way.
    ///
    /// # Cost
    /// With [`Strategy::Joint`], about 2 queries an item for real weights and 3 to 4 for small whole ones, in a few
    /// rounds a level. With [`Strategy::Direct`], one query for each live cell on each level.
    ///
    /// # Errors
    /// The scale's [`Halt`], or that of a cancelled search.
    ///
    /// # Panics
    /// If `missed` has no place for a cell's family.
    pub fn descend(
        &mut self,
        scale: &mut dyn Scale,
        mut cells: Vec<Cell>,
        missed: &mut [f64],
    ) -> Result<Vec<Cell>, Halt> {
        let mut leaves = Vec::new();
        while !cells.is_empty() {
            cells = self.halve(scale, cells, &mut leaves, missed)?;
        }
        Ok(leaves)
    }

    /// One level of a descent: drops empty cells, moves those one position wide to `leaves`, and halves the rest.
    fn halve(
        &mut self,
        scale: &mut dyn Scale,
        mut cells: Vec<Cell>,
        leaves: &mut Vec<Cell>,
        missed: &mut [f64],
    ) -> Result<Vec<Cell>, Halt> {
        let totals: Vec<Estimate> = cells.iter().map(|cell| cell.total).collect();
        let mut forecast = self.memory.forecast(&totals, &scale.margin());
        let most_sharing = if self.strategy == Strategy::Joint { MOST_SHARING } else { 1 };
        drop_empty(&mut cells, &forecast, most_sharing, missed);
        leaves.extend(cells.extract_if(.., |cell| cell.span.len() == 1));
        let shares =
            split::left_shares(scale, &cells, &mut forecast, self.strategy, &mut self.rng, &self.cancel, missed)?;
        let mut cells = self.divide(&cells, &shares, &scale.margin());
        // A wrong total would spoil a task on every level below, so it is caught here.
        reweigh(scale, &mut cells, shares.iter().flat_map(|share| [false, share.suspect]))?;
        Ok(cells)
    }

    fn divide(&mut self, cells: &[Cell], shares: &[Share], margin: &Margin) -> Vec<Cell> {
        let totals: Vec<[Estimate; 2]> =
            cells.iter().zip(shares).map(|(cell, &share)| half_totals(cell.total, share.left, margin)).collect();
        let split = |(cell, &totals): (&Cell, _)| Split::new(cell.half_areas(), totals).with_sibling(cell.crowded);
        self.record(&Vec::from_iter(cells.iter().zip(&totals).map(split)));
        let children = cells.iter().zip(totals).flat_map(|(cell, totals)| {
            let crowded = totals.iter().all(|total| !total.is_zero());
            let kept_levels = cell.kept_levels.saturating_sub(1);
            let child = move |(span, total)| Cell { span, total, crowded, kept_levels, ..cell.clone() };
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
fn drop_empty(cells: &mut Vec<Cell>, forecast: &Forecast, most_sharing: usize, missed: &mut [f64]) {
    let lines = |cell: &Cell| [(cell.family, false, cell.span.start), (cell.family, true, cell.fixed.start)];
    let mut zeros_in_line: HashMap<(usize, bool, usize), usize> = HashMap::new();
    let hidden_in = |cell: &Cell| if cell.total.is_zero() { forecast.hidden_chance(cell.area()) } else { 0.0 };
    let hidden: Vec<f64> = cells.iter().map(hidden_in).collect();
    let may_hide = cells.iter().zip(&hidden).filter(|&(_, &hidden)| hidden > 0.0);
    may_hide.flat_map(|(cell, _)| lines(cell)).for_each(|line| *zeros_in_line.entry(line).or_default() += 1);
    let mut hidden = hidden.into_iter();
    cells.retain(|cell| {
        let hidden = hidden.next().unwrap_or(0.0);
        if !cell.total.is_zero() || (cell.kept_levels > 0 && cell.area() > 1.0) {
            return true;
        }
        let sharing = lines(cell)
            .iter()
            .filter_map(|line| zeros_in_line.get(line))
            .max()
            .map_or(1, |&count| count.min(most_sharing));
        let stake = if forecast.clustered && sharing > 1 { CLUSTERED_STAKE } else { 1.0 };
        let kept = stake * hidden * sharing as f64 >= WORTH_KEEPING;
        if !kept {
            missed[cell.family] += 2.0 * hidden;
        }
        kept
    });
}

/// Weighs afresh the suspect cells, and those whose totals have inherited too much error from other totals.
fn reweigh(scale: &mut dyn Scale, cells: &mut [Cell], suspects: impl Iterator<Item = bool>) -> Result<(), Halt> {
    let margin = scale.margin();
    let is_due = |(cell, suspect): &(&mut Cell, bool)| *suspect || cell.total.variance > 4.0 * margin.loose_variance;
    let due: Vec<(&mut Cell, bool)> = cells.iter_mut().zip(suspects).filter(is_due).collect();
    let totals =
        scale.weigh(due.iter().map(|(cell, suspect)| Query { careful: *suspect, ..cell.query() }).collect())?;
    due.into_iter().zip(totals).for_each(|((cell, _), total)| cell.total = margin.cleared(total));
    Ok(())
}
