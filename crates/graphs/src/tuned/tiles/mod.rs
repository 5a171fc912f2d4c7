//! Refining the whole graph at once, where weights are so varied that a total names its edges.
//!
//! A [`Tile`] is the weight between two blocks of vertices. Once every tile is known, so is the weight inside any union of
//! blocks, and one query can halve tiles from all over the graph. Joins can share queries only within one join, and wait
//! for the joins below them. So tiles take their place: all blocks are halved, level by level, until each tile is an edge.
//!
//! Every reading then relies on many tiles, and one that is wrong soon spoils the rest. Weights that tie or cancel are
//! therefore left to the joins, and so is a graph whose tiles fail a test. First pass only, where positions are ids.

mod colours;
mod scale;
mod tile;

use std::collections::{BTreeMap, BTreeSet};

use descent::{Cell, Forecast, Scale, Strategy, halves};
use evidence::{Estimate, Halt};
use oracle::Set;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use colours::Colours;
use scale::TileScale;
use tile::{Margins, Tile};

use super::levels::{Join, Levels};
use super::pass::Pass;
use super::phase::Phase;

/// Tiles are used if two of the joins' totals are equal in size with at most this chance.
const MOST_COINCIDENCE: f64 = 1e-4;
/// A tile whose ends are halved in the same step may be paid for twice if it splits. So a level takes a step more for
/// each of these chances of a split that it reaches, which costs some five rounds.
const CHANCES_OF_A_STEP: [f64; 2] = [0.01, 0.04];
/// From this chance on, a tile has weight in all four quarters, and nothing is paid twice.
const FULL: f64 = 0.95;
/// From this chance on, shared queries save too little to be worth the rounding error that they pass on.
const DIRECT: f64 = 0.55;

/// The tiles that hold weight, as far as they have been refined.
#[derive(Default)]
struct Tiling {
    tiles: Vec<Tile>,
    /// The number of them that are expected to be wrong.
    missed: f64,
}

impl Tiling {
    fn has_only_edges(&self) -> bool {
        self.tiles.iter().all(Tile::is_edge)
    }
}

impl Pass<'_, '_> {
    /// If tiles suit the graph, finds its edges and takes all joins off the `levels`.
    pub(super) fn refine_tiles(&mut self, levels: &mut Levels) -> Result<(), Halt> {
        let totals: Vec<Estimate> = levels.joins.iter().flatten().map(|join| join.between).collect();
        let suits = self.session.rules().tuning.refines_tiles
            && !self.session.precision.is_noisy()
            && descent::coincidence_chance(&totals, &self.session.margin()) <= MOST_COINCIDENCE;
        if !suits {
            return Ok(());
        }
        let (mut tiling, mut by_depth) = (Tiling::default(), levels.joins.iter());
        while by_depth.len() > 0 || !tiling.has_only_edges() {
            let steps = steps_at(self.forecast_tiles(&tiling).1);
            self.halve_level(&mut tiling, by_depth.next().map_or(&[], Vec::as_slice), steps)?;
            // Where few tiles split, few queries hold any one of them, and a later pass mends a fault for less.
            if steps > 1 && !tiling.has_only_edges() && !self.predict_a_reading(&tiling.tiles)? {
                return Ok(());
            }
        }
        self.session.add_found(tiling.tiles.iter().map(|tile| tile.total.term(tile.starts())));
        levels.missed += tiling.missed + levels.joins.drain(..).flatten().map(|join| join.missed).sum::<f64>();
        Ok(())
    }

    /// What to expect of the tiles, and the chance that one of their mean size splits.
    fn forecast_tiles(&mut self, Tiling { tiles, .. }: &Tiling) -> (Forecast, f64) {
        let totals: Vec<Estimate> = tiles.iter().map(|tile| tile.total).collect();
        let forecast = self.engine.forecast(&totals, &self.session.margin());
        let area = tiles.iter().map(Tile::area).sum::<f64>() / tiles.len().max(1) as f64;
        let split_chance = if tiles.is_empty() { 0.0 } else { forecast.split_chance([area / 2.0; 2]) };
        (forecast, split_chance)
    }

    /// Halves every block of one depth, some in each step. The weight between a block's own halves is among the `joins`.
    fn halve_level(&mut self, tiling: &mut Tiling, joins: &[Join], steps: usize) -> Result<(), Halt> {
        let live = joins.iter().filter(|join| !join.between.is_zero());
        let mut inner: BTreeMap<usize, Tile> =
            live.map(|join| (join.block.start, Tile { ends: halves(&join.block), total: join.between })).collect();
        let ends = tiling.tiles.iter().flat_map(|tile| &tile.ends);
        let mut whole: BTreeSet<usize> = ends.filter(|block| block.len() > 1).map(|block| block.start).collect();
        for steps_left in (1..=steps).rev() {
            let mut colours = colours::greedy(&tiling.tiles, &whole);
            colours.retain(|_, colour| colour.is_multiple_of(steps_left));
            whole.retain(|block| !colours.contains_key(block));
            self.halve_ends(tiling, &colours)?;
            tiling.tiles.extend(colours.keys().filter_map(|block| inner.remove(block)));
        }
        tiling.tiles.extend(inner.into_values());
        Ok(())
    }

    /// One step: halves the blocks that have `colours`, and keeps the parts of their tiles that hold weight.
    fn halve_ends(&mut self, tiling: &mut Tiling, colours: &Colours) -> Result<(), Halt> {
        let Some(last) = colours.values().max() else { return Ok(()) };
        let cells: Vec<Cell> = tiling.tiles.iter().flat_map(|tile| tile.cells(colours)).collect();
        let (forecast, split_chance) = self.forecast_tiles(tiling);
        let strategy = if split_chance >= DIRECT { Strategy::Direct } else { Strategy::Joint };
        let (mut scale, mut missed) =
            (TileScale::new(self.session, &self.readings, &tiling.tiles), vec![0.0; last + 1]);
        let halved = self.engine.halve_once(&mut scale, &cells, (forecast, strategy), &mut missed)?;
        tiling.missed += missed.iter().sum::<f64>();

        let (margin, mut halved, mut open) = (scale.margin(), halved.chunks(2), Vec::new());
        for tile in std::mem::take(&mut tiling.tiles) {
            let margins = Margins::new(&tile, colours, &mut halved);
            match margins.parts(&margin) {
                Some(parts) => tiling.tiles.extend(parts),
                None => open.push(margins),
            }
        }
        let corners = scale.weigh(open.iter().map(Margins::corner).collect())?;
        tiling.tiles.extend(open.iter().zip(corners).flat_map(|(margins, corner)| margins.quarters(corner, &margin)));
        Ok(())
    }

    /// Whether the tiles give the weight of a random union of their blocks.
    fn predict_a_reading(&mut self, tiles: &[Tile]) -> Result<bool, Halt> {
        let mut rng = Pcg64::seed_from_u64(self.session.fresh_seed());
        let mut blocks: BTreeMap<usize, _> =
            tiles.iter().flat_map(|tile| tile.ends.clone()).map(|block| (block.start, block)).collect();
        blocks.retain(|_, _| rng.random());
        let inside = tiles.iter().filter(|tile| tile.starts().iter().all(|start| blocks.contains_key(start)));
        let known = scale::weight_of(blocks.values(), inside.map(|tile| tile.total), &self.readings);
        let union = Set::from_positions(&self.order, blocks.into_values());
        let reading = self.session.ask(Phase::Tests.name(), &[union])?[0];
        Ok(self.session.margin().cleared(reading - known).is_zero())
    }
}

/// The steps for a level whose tiles split with this chance.
fn steps_at(split_chance: f64) -> usize {
    1 + CHANCES_OF_A_STEP.iter().filter(|&&least| (least..FULL).contains(&split_chance)).count()
}
