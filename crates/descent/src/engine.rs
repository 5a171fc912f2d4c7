//! Halving cells level by level, until each is one position wide.

use evidence::{Estimate, Halt, Margin};
use oracle::{Cancel, Monomial};
use revisions::Rules;

use crate::cell::{Cell, Query, Scale, halves};
use crate::forecast::{Forecast, Memory, Split, Suspended};
use crate::split::{self, Share, Strategy, Workshop};
use crate::{planes, zeros};

/// A total is weighed afresh at this many times the variance that the scale calls loose. Less costs queries, and more
/// lets errors hide light items.
const REWEIGH_AT: f64 = 4.0;

/// A level of at least so many cells is *full* if this share of them split, where less than that share was forecast.
const FULL: (usize, f64, f64) = (16, 0.95, 0.8);

/// Makes descents, and remembers what they have shown about the hidden items. See the [crate docs](crate).
pub struct Engine {
    memory: Memory,
    workshop: Workshop,
    /// Whether all levels since a full one have split as much. Forecasts take items to lie at random, and never expect one
    /// in every place. Blocks would then save nothing, and risk false matches.
    is_full: bool,
}

impl Engine {
    /// An engine that has seen nothing yet. Its queries depend only on the strategy, the seed, the rules and the
    /// readings, and it stops soon after `cancel` is used.
    pub fn new(strategy: Strategy, seed: u64, rules: Rules, cancel: Cancel) -> Self {
        Self { memory: Memory::new(rules.math), workshop: Workshop::new(strategy, seed, rules, cancel), is_full: false }
    }

    /// Whether its cells may share queries.
    pub fn strategy(&self) -> Strategy {
        self.workshop.strategy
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

    /// From now on, takes it that the scale computes its answers from earlier results, so that one wrong share spoils
    /// many. The engine then pays more to be sure.
    pub fn assume_faults_spread(&mut self) {
        self.workshop.faults_spread = true;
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

    /// Like [`descend`](Self::descend), for cells of which many share a span. Where weights are small and whole, and
    /// each cell holds few items, it asks all those cells about the same halves of their span. That keeps them in large
    /// tasks, takes fewer rounds, and finds the items that cancel.
    ///
    /// # Errors
    /// As for [`descend`](Self::descend).
    pub fn descend_together(
        &mut self,
        scale: &mut dyn Scale,
        mut cells: Vec<Cell>,
        missed: &mut [f64],
    ) -> Result<Vec<Cell>, Halt> {
        let mut leaves = Vec::new();
        if self.workshop.strategy == Strategy::Joint && !self.memory.clustered && self.workshop.rules.tuning.asks_planes
        {
            let totals: Vec<Estimate> = cells.iter().map(|cell| cell.total).collect();
            let mut forecast = self.memory.forecast(&totals, &scale.margin());
            zeros::drop_empty(&mut cells, &forecast, &self.workshop, missed);
            leaves = planes::locate(scale, &mut cells, &mut forecast, &mut self.workshop, missed)?;
        }
        leaves.extend(self.descend(scale, cells, missed)?);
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
        let forecast = self.memory.forecast(&totals, &scale.margin());
        zeros::drop_empty(&mut cells, &forecast, &self.workshop, missed);
        leaves.extend(cells.extract_if(.., |cell| cell.span.len() == 1));
        self.halve_once(scale, &cells, (forecast, self.workshop.strategy), missed)
    }

    /// Halves each cell once, by a strategy and a [`forecast`](Self::forecast) of the caller's. Returns the left and the
    /// right half of each in turn, even if it weighs zero. Every span must have at least two positions.
    ///
    /// # Errors
    /// As for [`descend`](Self::descend).
    pub fn halve_once(
        &mut self,
        scale: &mut dyn Scale,
        cells: &[Cell],
        (mut forecast, strategy): (Forecast, Strategy),
        missed: &mut [f64],
    ) -> Result<Vec<Cell>, Halt> {
        if self.workshop.rules.tuning.heeds_sizes && strategy == Strategy::Joint {
            self.memory.heed_sizes(&mut forecast);
        }
        let strategy = if self.is_full && forecast.lattice.is_none() { Strategy::Direct } else { strategy };
        let shares = split::left_shares(scale, cells, (&mut forecast, strategy), &mut self.workshop, missed)?;
        let mut halved = self.divide(cells, &shares, &scale.margin());
        self.note_fullness(cells, &halved, &forecast);
        // A wrong total would spoil a task on every level below, so it is caught here.
        reweigh(scale, &mut halved, shares.iter().flat_map(|share| [false, share.suspect]))?;
        Ok(halved)
    }

    fn note_fullness(&mut self, cells: &[Cell], halved: &[Cell], forecast: &Forecast) {
        let (fewest, seen, foreseen) = FULL;
        if self.workshop.rules.tuning.pilots_dense_levels && cells.len() >= fewest {
            let splits = halved.chunks(2).filter(|halves| halves[0].has_live_sibling).count();
            self.is_full = splits as f64 >= seen * cells.len() as f64
                && (self.is_full || forecast.split_chance(cells[0].half_areas()) < foreseen);
        }
    }

    fn divide(&mut self, cells: &[Cell], shares: &[Share], margin: &Margin) -> Vec<Cell> {
        let totals: Vec<[Estimate; 2]> =
            cells.iter().zip(shares).map(|(cell, &share)| half_totals(cell.total, share.left, margin)).collect();
        let split = |(cell, &totals): (&Cell, _)| {
            Split::new(cell.half_areas(), totals).with_live_sibling(cell.has_live_sibling)
        };
        self.record(&Vec::from_iter(cells.iter().zip(&totals).map(split)));
        let children = cells.iter().zip(totals).flat_map(|(cell, totals)| {
            let has_live_sibling = totals.iter().all(|total| !total.is_zero());
            let kept_levels = cell.kept_levels.saturating_sub(1);
            let child = move |(span, total)| Cell { span, total, has_live_sibling, kept_levels, ..cell.clone() };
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

/// Weighs afresh the suspect cells, and those whose totals have inherited too much error from other totals.
fn reweigh(scale: &mut dyn Scale, cells: &mut [Cell], suspects: impl Iterator<Item = bool>) -> Result<(), Halt> {
    let margin = scale.margin();
    let is_due =
        |(cell, suspect): &(&mut Cell, bool)| *suspect || cell.total.variance > REWEIGH_AT * margin.loose_variance;
    let due: Vec<(&mut Cell, bool)> = cells.iter_mut().zip(suspects).filter(is_due).collect();
    let totals =
        scale.weigh(due.iter().map(|(cell, suspect)| Query { careful: *suspect, ..cell.query() }).collect())?;
    due.into_iter().zip(totals).for_each(|((cell, _), total)| cell.total = margin.cleared(total));
    Ok(())
}
