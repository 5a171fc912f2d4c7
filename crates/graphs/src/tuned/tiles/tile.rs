//! A tile, and its parts once one or both of its ends have been halved.

use std::ops::Range;

use descent::{Cell, Query};
use evidence::{Estimate, Margin};

use super::colours::Colours;

/// The edges between two blocks of vertices.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tile {
    /// In ascending order.
    pub ends: [Range<usize>; 2],
    pub total: Estimate,
}

impl Tile {
    pub fn starts(&self) -> [usize; 2] {
        self.ends.each_ref().map(|end| end.start)
    }

    pub fn area(&self) -> f64 {
        self.ends.iter().map(|end| end.len() as f64).product()
    }

    pub fn is_edge(&self) -> bool {
        self.ends.iter().all(|end| end.len() == 1)
    }

    /// A cell for each end that has a colour, in the family of that colour.
    pub fn cells(&self, colours: &Colours) -> impl Iterator<Item = Cell> {
        let [low, high] = &self.ends;
        [(low, high), (high, low)].into_iter().filter_map(|(span, fixed)| {
            Some(Cell::new(*colours.get(&span.start)?, span.clone(), fixed.clone(), self.total))
        })
    }
}

/// A part of one end of a tile, and its weight to all of the other end.
type Strip = (Range<usize>, Estimate);

/// A tile as a table of up to two rows and two columns, whose sums are known and not zero.
pub(super) struct Margins {
    rows: Vec<Strip>,
    columns: Vec<Strip>,
}

impl Margins {
    /// Takes the halves of each of the tile's [`cells`](Tile::cells) from `halved`.
    pub fn new<'a>(tile: &Tile, colours: &Colours, halved: &mut impl Iterator<Item = &'a [Cell]>) -> Self {
        let [rows, columns] = tile.ends.clone().map(|end| {
            let Some(halves) = colours.get(&end.start).and_then(|_| halved.next()) else {
                return vec![(end, tile.total)];
            };
            halves.iter().filter(|half| !half.total.is_zero()).map(|half| (half.span.clone(), half.total)).collect()
        });
        Self { rows, columns }
    }

    fn part(&self, row: usize, column: usize, total: Estimate) -> Tile {
        Tile { ends: [self.rows[row].0.clone(), self.columns[column].0.clone()], total }
    }

    /// The parts that hold weight; `None` if it takes the [`corner`](Self::corner) to tell.
    pub fn parts(&self, margin: &Margin) -> Option<Vec<Tile>> {
        let (rows, columns) = (&self.rows, &self.columns);
        let alone = |row: usize, column: usize| {
            let [one, other] = [rows[row].1, columns[column].1];
            self.part(row, column, if one.variance < other.variance { one } else { other })
        };
        Some(match (rows.len(), columns.len()) {
            (1, 1) => vec![alone(0, 0)],
            (1, _) => columns.iter().enumerate().map(|(at, column)| self.part(0, at, column.1)).collect(),
            (_, 1) => rows.iter().enumerate().map(|(at, row)| self.part(at, 0, row.1)).collect(),
            (2, 2) => {
                // A row and a column of the same weight hold the same edges.
                let twin = (0..2).find(|&column| margin.cleared(rows[0].1 - columns[column].1).is_zero())?;
                vec![alone(0, twin), alone(1, 1 - twin)]
            }
            _ => Vec::new(),
        })
    }

    /// The query for the first row of the first column.
    pub fn corner(&self) -> Query {
        Query { spans: vec![self.rows[0].0.clone()], fixed: vec![self.columns[0].0.clone()], careful: false }
    }

    /// The parts that hold weight, in a table of two rows and two columns whose corner weighs this.
    pub fn quarters(&self, corner: Estimate, margin: &Margin) -> impl Iterator<Item = Tile> {
        let below = self.columns[0].1 - corner;
        let totals = [corner, self.rows[0].1 - corner, below, self.rows[1].1 - below];
        let live = totals.into_iter().enumerate().filter(|&(_, total)| !margin.cleared(total).is_zero());
        live.map(|(at, total)| self.part(at / 2, at % 2, total))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MARGIN: Margin = Margin { deviations: 8.0, floor: 1e-12, loose_variance: 1e-20 };

    #[test]
    fn every_table_follows_from_its_margins_and_only_three_or_four_parts_need_the_corner() {
        for live in 1..16u32 {
            let weight = |at: usize| f64::from(live >> at & 1) * [1.0, -2.25, 4.5, 9.125][at];
            let exact = |value| Estimate { value, variance: 0.0 };
            let strips = |first: usize, parts: [[usize; 2]; 2]| {
                let strip = |side: usize| (first + side..first + side + 1, exact(parts[side].map(weight).iter().sum()));
                (0..2).map(strip).filter(|(_, total): &Strip| !total.is_zero()).collect()
            };
            let margins = Margins { rows: strips(0, [[0, 1], [2, 3]]), columns: strips(2, [[0, 2], [1, 3]]) };
            let parts = margins.parts(&MARGIN);
            assert_eq!(parts.is_none(), live.count_ones() > 2);
            let parts = parts.unwrap_or_else(|| margins.quarters(exact(weight(0)), &MARGIN).collect());
            let expected = (0..4).filter(|&at| weight(at) != 0.0).map(|at| ([at / 2, 2 + at % 2], weight(at)));
            assert!(parts.iter().map(|part| (part.starts(), part.total.value)).eq(expected), "{live:04b}");
        }
    }
}
