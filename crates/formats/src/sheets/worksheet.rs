//! Writing a worksheet: a row for each pool.

use std::io::{self, Write};

use super::medium::{Cell, Column};
use super::{Layout, Medium, items};
use crate::Ids;
use crate::text::weight_text;

/// One set of items to measure.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pool {
    /// Its round, from 1.
    pub round: u64,
    /// Its place among the search's queries, from 1.
    pub query: u64,
    /// Ties its row to it: two words of six letters or more, joined by a hyphen.
    pub code: String,
    /// The positions of its items.
    pub items: Vec<usize>,
    /// Its readings so far. Each corrects the one before.
    pub readings: Vec<f64>,
}

impl Pool {
    /// A pool that awaits its reading.
    pub fn new(round: u64, query: u64, code: impl Into<String>, items: Vec<usize>) -> Self {
        Self { round, query, code: code.into(), items, readings: Vec::new() }
    }
}

/// The columns of a worksheet: `round`, `query`, `code`, `size`, `items` and `reading`. See the [module](super) example.
#[derive(Clone, Debug)]
pub struct Worksheet<'a> {
    ids: &'a Ids,
    layout: Option<&'a Layout>,
    item_columns: usize,
    shows_replaced: bool,
}

impl<'a> Worksheet<'a> {
    /// A worksheet for items with these ids.
    pub fn new(ids: &'a Ids) -> Self {
        Self { ids, layout: None, item_columns: 1, shows_replaced: false }
    }

    /// Adds the columns `plate` and `well`.
    #[must_use]
    pub fn with_layout(self, layout: impl Into<Option<&'a Layout>>) -> Self {
        Self { layout: layout.into(), ..self }
    }

    /// Adds the column `replaced`, for the readings that were corrected.
    #[must_use]
    pub fn with_replaced(self) -> Self {
        Self { shows_replaced: true, ..self }
    }

    /// Where one cell of a spreadsheet cannot hold these items, turns `items` into `items 1`, `items 2` and so on. A
    /// script that knows only `items` then fails, and does not measure part of a pool.
    pub fn make_room_for(&mut self, items: &[usize]) {
        self.item_columns = self.item_columns.max(items::cells(items, self.ids, Medium::Csv).len());
    }

    /// How many columns the items take.
    pub fn item_columns(&self) -> usize {
        self.item_columns
    }

    /// Writes the pools. CSV holds one at a time in memory.
    ///
    /// # Errors
    /// Those of `out` and `pools`, and if the sheet is past a workbook's limits.
    ///
    /// # Panics
    /// If an item is not a position of the ids.
    pub fn write(
        &self,
        out: &mut dyn Write,
        medium: Medium,
        pools: impl IntoIterator<Item = io::Result<Pool>>,
    ) -> io::Result<()> {
        let mut rows = pools.into_iter().map(|pool| Ok(self.row(pool?, medium)));
        medium.write(out, "worksheet", self.ids, &self.columns(), &mut rows)
    }

    fn columns(&self) -> Vec<Column> {
        let column = |(name, width): (&str, u8)| (name.to_owned(), width);
        let mut columns = Vec::from([("round", 7), ("query", 8), ("code", 24), ("size", 7)].map(column));
        match self.item_columns {
            1 => columns.push(column(("items", 64))),
            several => columns.extend((1..=several).map(|part| (format!("items {part}"), 32))),
        }
        columns.extend(self.layout.iter().flat_map(|_| [("plate", 9), ("well", 6)].map(column)));
        columns.push(column(("reading", 18)));
        columns.extend(self.shows_replaced.then(|| column(("replaced", 24))));
        columns
    }

    fn row(&self, pool: Pool, medium: Medium) -> Vec<Cell> {
        let count = |count: u64| Cell::Number(count as f64);
        let mut row = vec![count(pool.round), count(pool.query), Cell::Text(pool.code), count(pool.items.len() as u64)];
        let mut parts = match self.item_columns {
            1 => vec![items::cell(&pool.items, self.ids, medium)],
            _ => items::cells(&pool.items, self.ids, medium),
        };
        let surplus = parts.split_off(parts.len().min(self.item_columns - 1)).join(" ");
        parts.push(surplus);
        parts.resize(self.item_columns, String::new());
        row.extend(parts.into_iter().map(Cell::Text));
        if let Some(layout) = self.layout {
            let place = layout.place_of(pool.query).map(|(plate, well)| [layout.plate_name(plate), well.to_string()]);
            row.extend(place.unwrap_or_default().map(Cell::Text));
        }
        let (reading, replaced) =
            pool.readings.split_last().map_or((Cell::Open, &[][..]), |(last, before)| (Cell::Number(*last), before));
        row.push(reading);
        if self.shows_replaced {
            let replaced: Vec<String> = replaced.iter().copied().map(weight_text).collect();
            row.push(Cell::Text(if replaced.is_empty() {
                String::new()
            } else {
                format!("was {}", replaced.join(" then "))
            }));
        }
        row
    }
}
