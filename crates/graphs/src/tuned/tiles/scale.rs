//! The virtual oracle for tiles: the weight between halves of some blocks and other, whole blocks.

use std::collections::HashMap;
use std::ops::Range;

use descent::{Query, Scale};
use evidence::{Estimate, Halt, Margin, Session};
use oracle::{Order, Set, Sum};

use super::tile::Tile;
use crate::tuned::between::Readings;
use crate::tuned::phase::Phase;

pub(super) struct TileScale<'a, 'b> {
    session: &'a mut Session<'b>,
    readings: &'a Readings,
    /// By the starts of a tile's ends, in ascending order.
    totals: HashMap<[usize; 2], Estimate>,
}

impl<'a, 'b> TileScale<'a, 'b> {
    pub fn new(session: &'a mut Session<'b>, readings: &'a Readings, tiles: &[Tile]) -> Self {
        Self { session, readings, totals: tiles.iter().map(|tile| (tile.starts(), tile.total)).collect() }
    }

    /// The weight inside each side. The spans have one colour, so no tile lies between them.
    fn inside(&self, Query { spans, fixed, .. }: &Query) -> Estimate {
        let pairs = (0..fixed.len()).flat_map(|at| fixed[..at].iter().map(move |low| [low.start, fixed[at].start]));
        weight_of(spans.iter().chain(fixed), pairs.filter_map(|ends| self.totals.get(&ends).copied()), self.readings)
    }
}

/// The weight of a union of `blocks`, given the totals of the tiles `between` them. The way down has weighed every block
/// that it did not take to be empty.
pub(super) fn weight_of<'a>(
    blocks: impl Iterator<Item = &'a Range<usize>>,
    between: impl Iterator<Item = Estimate>,
    readings: &Readings,
) -> Estimate {
    let mut sum = Sum::default();
    let inside = blocks.filter_map(|block| readings.get(block).copied());
    inside.chain(between).for_each(|part| sum.add(part.value, part.variance));
    sum.into()
}

impl Scale for TileScale<'_, '_> {
    /// One query each.
    fn weigh(&mut self, round: Vec<Query>) -> Result<Vec<Estimate>, Halt> {
        let (order, mut sets, mut inside) = (Order::natural(self.session.n), Vec::new(), Vec::new());
        for mut query in round {
            self.session.cancel().check()?;
            for side in [&mut query.spans, &mut query.fixed] {
                side.sort_by_key(|block| block.start);
                side.dedup();
            }
            inside.push(self.inside(&query));
            sets.push(Set::from_positions(&order, query.spans.into_iter().chain(query.fixed)));
        }
        let readings = self.session.ask(Phase::Tiles.name(), &sets)?;
        Ok(readings.into_iter().zip(inside).map(|(reading, inside)| reading - inside).collect())
    }

    fn margin(&self) -> Margin {
        self.session.margin()
    }
}
