//! Which well each pool of a round is made in.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::reading::looks_like_a_reading;
use super::{Entry, Grid, Order, Place, Plate, Pool, Reading, Well};
use crate::error::counted;
use crate::{Error, Noted};

/// The wells of one round's pools. A grid has no codes, so keep this, by serde, until the readings are back.
///
/// # Examples
/// ```
/// use formats::sheets::{self, Layout, Options, Order, Plate, Pool, Reading, Returned};
///
/// let pools = [Pool::new(2, 5, "bcdfgh-jkmnpq", vec![]), Pool::new(2, 6, "bcdfgh-rstzbc", vec![3])];
/// let layout = Layout::new(&pools, Plate::Wells96, Order::Rows);
/// let Returned::Plates(grids) = sheets::parse(b",1,2\nA,0.1,OVER\n", &Options::default())?.value else { panic!() };
/// let entries = layout.entries(1, &grids[0], false)?.value;
/// assert_eq!((entries[1].query, entries[1].reading), (6, Some(Reading::Above(None))));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Layout {
    round: u64,
    plate: Plate,
    order: Order,
    /// The query and the code of each well in turn, by ascending query.
    pools: Vec<(u64, String)>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    round: u64,
    plate: String,
    order: String,
    pools: Vec<(u64, String)>,
}

const VERSION: u64 = 1;

impl Layout {
    /// Gives the pools of one round a well each, in the order of their queries, on as many plates as they need.
    pub fn new(pools: &[Pool], plate: Plate, order: Order) -> Self {
        let round = pools.first().map_or(0, |pool| pool.round);
        let mut pools: Vec<_> = pools.iter().map(|pool| (pool.query, pool.code.clone())).collect();
        pools.sort();
        Self { round, plate, order, pools }
    }

    /// The round, from 1.
    pub fn round(&self) -> u64 {
        self.round
    }

    /// The size of its plates.
    pub fn plate(&self) -> Plate {
        self.plate
    }

    /// The order in which they are filled.
    pub fn order(&self) -> Order {
        self.order
    }

    /// How many plates it takes.
    pub fn plates(&self) -> usize {
        self.pools.len().div_ceil(self.plate.wells())
    }

    /// The name of a plate, counted from 1: `R2-P1` is the first of round 2.
    pub fn plate_name(&self, plate: usize) -> String {
        format!("R{}-P{plate}", self.round)
    }

    /// The plate, counted from 1, and the well of a query.
    pub fn place_of(&self, query: u64) -> Option<(usize, Well)> {
        let (plate, well) = self.plate.place(self.index_of(query)?, self.order);
        Some((plate + 1, well))
    }

    /// Whether this very pool has a well.
    pub fn holds(&self, pool: &Pool) -> bool {
        self.index_of(pool.query).is_some_and(|index| self.pools[index].1 == pool.code)
    }

    /// An entry for each pool on a plate, counted from 1, with the reading that the grid has for its well.
    ///
    /// A reader also reads empty wells, so those are passed over where it read whole rows or columns that cover
    /// the pools. `ignore_other_wells` passes over them anywhere, as controls need.
    ///
    /// # Errors
    /// If there is no such plate, a pool's cell is no reading, or the other wells suggest another layout.
    pub fn entries(&self, plate: usize, grid: &Grid, ignore_other_wells: bool) -> Result<Noted<Vec<Entry>>, Error> {
        if !(1..=self.plates()).contains(&plate) {
            let has = counted(self.plates(), "plate");
            return Err(Error::invalid(format!("round {} has {has}, so there is no plate {plate}", self.round)));
        }
        let name = self.plate_name(plate);
        if let Some((well, _, line)) = grid.wells.iter().find(|&&(well, ..)| !self.plate.has(well)) {
            return Err(
                Error::invalid(format!("{name} has {} wells, and {well} is none of them", self.plate)).at(*line)
            );
        }
        let pools = self.pools.iter().skip((plate - 1) * self.plate.wells()).take(self.plate.wells());
        let entry = |(index, (query, code)): (usize, &(u64, String))| {
            let well = self.plate.place(index, self.order).1;
            let found = grid.wells.binary_search_by_key(&well, |&(well, ..)| well).map(|at| &grid.wells[at]);
            let (cell, line) = found.map_or(("", grid.line), |(_, cell, line)| (cell, *line));
            Ok(Entry {
                place: Place { sheet: grid.sheet.clone(), line, well: Some(well) },
                query: *query,
                code: code.clone(),
                reading: Reading::parse(cell, &grid.numbers, line)
                    .map_err(|error| error.with_hint(&format!("well {well}")))?,
                has_other_numbers: false,
                items: String::new(),
            })
        };
        let entries = pools.enumerate().map(entry).collect::<Result<Vec<_>, Error>>()?;

        let used: BTreeSet<Well> = entries.iter().filter_map(|entry| entry.place.well).collect();
        let others: Vec<_> =
            grid.wells.iter().filter(|(well, cell, _)| !used.contains(well) && looks_like_a_reading(cell)).collect();
        let Some((well, _, line)) = others.first() else { return Ok(Noted { value: entries, notes: Vec::new() }) };
        if !(ignore_other_wells || self.is_read_whole(grid) && entries.iter().all(|entry| entry.reading.is_some())) {
            return Err(Error::ambiguous(format!(
                "well {well} has a reading, but no pool: {name} has {}, by {} from A1. If the pools were made there, \
                 and the other wells are controls or empty, give --ignore-other-wells",
                counted(entries.len(), "pool"),
                self.order
            ))
            .at(*line));
        }
        let note = format!("passed over {} of {name} with no pool, from {well} on", counted(others.len(), "well"));
        Ok(Noted { value: entries, notes: vec![note] })
    }

    /// Whether the grid is so many whole rows, or whole columns, of a plate.
    fn is_read_whole(&self, grid: &Grid) -> bool {
        let span = |side: fn(&Well) -> usize| grid.wells.iter().map(|(well, ..)| side(well) + 1).max().unwrap_or(0);
        let (rows, columns) = (span(|well| well.row), span(|well| well.column));
        rows * columns == grid.wells.len() && (rows == self.plate.rows() || columns == self.plate.columns())
    }

    fn index_of(&self, query: u64) -> Option<usize> {
        self.pools.binary_search_by_key(&query, |&(query, _)| query).ok()
    }
}

impl From<Layout> for Stored {
    fn from(Layout { round, plate, order, pools }: Layout) -> Self {
        Self { version: VERSION, round, plate: plate.to_string(), order: order.to_string(), pools }
    }
}

impl TryFrom<Stored> for Layout {
    type Error = Error;

    fn try_from(Stored { version, round, plate, order, pools }: Stored) -> Result<Self, Error> {
        if version != VERSION {
            return Err(Error::invalid(format!("the plate layout has version {version}, which needs a later release")));
        }
        if !pools.is_sorted_by(|a, b| a.0 < b.0) {
            return Err(Error::invalid("the plate layout's queries are out of order"));
        }
        Ok(Self { round, plate: plate.parse()?, order: order.parse()?, pools })
    }
}
