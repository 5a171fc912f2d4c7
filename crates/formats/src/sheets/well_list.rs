//! Tables with a row for each well, as plate readers export them and as sample lists have them.

use std::collections::BTreeMap;

use super::columns::Columns;
use super::reading::looks_like_a_reading;
use super::{Grid, Options, Well, commas, grid};
use crate::Error;
use crate::error::excerpt;
use crate::text::{Row, Table};

const WELL_NAMES: &[&str] = &["well", "wells", "well position", "well id", "position", "pos"];
const PLATE_NAMES: &[&str] = &["plate", "plate name", "plate id", "plate number"];

pub(super) struct WellList<'a> {
    table: &'a Table,
    above: Vec<Row<'a>>,
    header: Row<'a>,
    well: usize,
    plate: Option<usize>,
    /// The rows that name a well, and those below the header that do not.
    rows: Vec<Row<'a>>,
    others: Vec<Row<'a>>,
}

impl<'a> WellList<'a> {
    pub fn find(table: &'a Table) -> Option<Self> {
        let mut above: Vec<Row> = table.rows_and_comments().collect();
        let names_wells = |at: usize| {
            // A row of units may stand under the header.
            let has_wells =
                |&column: &usize| above[at + 1..].iter().take(2).any(|row| Well::parse(row.get(column)).is_some());
            WELL_NAMES
                .iter()
                .filter_map(|name| above[at].column(name))
                .find(has_wells)
                .filter(|_| above[at].width() > 1)
        };
        let (at, well) = (0..above.len()).find_map(|at| Some((at, names_wells(at)?)))?;
        let (rows, others) = above.split_off(at + 1).into_iter().partition(|row| Well::parse(row.get(well)).is_some());
        let header = above.pop()?;
        let plate = PLATE_NAMES.iter().find_map(|name| header.column(name));
        Some(Self { table, above, header, well, plate, rows, others })
    }

    /// The readings: the column so called, or else the only one with numbers.
    pub fn readings(&self, options: &Options, notes: &mut Vec<String>) -> Result<Vec<Grid>, Error> {
        let columns = Columns::of(self.header, &self.rows);
        let unused = |used| {
            let mut unused = columns.unused(used);
            unused.retain(|&column| Some(column) != self.plate);
            unused
        };
        let column = match (columns.reading(options.reading_column.as_deref())?, &unused(None)[..]) {
            (Some(column), _) => column,
            (None, &[column]) => {
                notes.push(format!("took the readings from the column {}", excerpt(self.header.get(column))));
                column
            }
            (None, []) => return Ok(Vec::new()),
            (None, several) => return Err(columns.doubt(several)),
        };
        commas::check(self.table, &options.text, self.header, &self.rows, column)?;
        columns.check_units(&self.rows)?;
        notes.extend(columns.note_on(&unused(Some(column)), column));
        for row in self.others.iter().filter(|row| looks_like_a_reading(row.get(column))) {
            notes.push(format!("line {}: skipped {}, which names no well", row.line(), row.excerpt()));
        }
        self.grids(column)
    }

    /// The first of the columns that have the most cells that `fit`. That of the wells themselves comes last.
    pub fn best_column(&self, fits: impl Fn(&str) -> bool) -> usize {
        let mut counts = vec![0_usize; self.header.width()];
        for row in &self.rows {
            counts.iter_mut().zip(row.cells()).for_each(|(count, cell)| *count += usize::from(fits(cell)));
        }
        (0..counts.len()).rev().max_by_key(|&column| (counts[column], column != self.well)).unwrap_or(self.well)
    }

    /// One column's cells, with a grid for each plate in the order of the file.
    pub fn grids(&self, column: usize) -> Result<Vec<Grid>, Error> {
        let mut plates: BTreeMap<&str, Vec<(Well, String, usize)>> = BTreeMap::new();
        for row in &self.rows {
            let cell = Well::parse(row.get(self.well)).map(|well| (well, row.get(column).to_owned(), row.line()));
            plates.entry(self.plate.map_or("", |plate| row.get(plate))).or_default().extend(cell);
        }
        let above = if plates.len() == 1 { &self.above[..] } else { &[] };
        let grid = |(name, wells): (&str, Vec<(Well, String, usize)>)| {
            let titles = [name.to_owned()].into_iter().chain(grid::titles(above)).collect();
            Grid::new(self.table, titles, wells.first().map_or(0, |&(_, _, line)| line), wells)
        };
        let mut grids = plates.into_iter().map(grid).collect::<Result<Vec<_>, _>>()?;
        grids.sort_by_key(Grid::line);
        Ok(grids)
    }
}
