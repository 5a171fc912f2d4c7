//! Finding the blocks of a table that are drawn like a plate: numbers across, and letters down.

use super::plate::{column_of, row_of};
use super::reading::{looks_like_a_reading, number_part};
use super::{Plate, Well};
use crate::Error;
use crate::text::{Delimiter, Numbers, Row, Table};

/// What a file says about the wells of one plate. [`Layout::entries`](super::Layout::entries) reads it.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(super) sheet: Option<String>,
    /// The text that may name its plate, the nearest first.
    pub(super) titles: Vec<String>,
    pub(super) line: usize,
    /// Each well that is not empty, with its cell and its line.
    pub(super) wells: Vec<(Well, String, usize)>,
    pub(super) numbers: Numbers,
}

/// A row of column numbers.
#[derive(Clone, Copy)]
struct Ruler {
    /// The cell of the first number, and the plate's column that it names.
    start: usize,
    first: usize,
    count: usize,
}

impl Grid {
    pub(super) fn new(
        table: &Table,
        titles: Vec<String>,
        line: usize,
        mut wells: Vec<(Well, String, usize)>,
    ) -> Result<Self, Error> {
        wells.retain(|(_, cell, _)| !cell.is_empty());
        wells.sort_by_key(|&(well, _, line)| (well, line));
        if let Some([(well, _, first), (_, _, again)]) = wells.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(
                Error::invalid(format!("well {well} is also on line {first}; keep one value for each well")).at(*again)
            );
        }
        let numbers = table.numbers(wells.iter().map(|(_, cell, _)| number_part(cell)));
        Ok(Self { sheet: None, titles, line, wells, numbers })
    }

    /// The line that it starts on, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The round and the plate, from 1, if a name such as `R2-P1` from the pick list stands above it or on its sheet.
    pub fn plate_name(&self) -> Option<(u64, usize)> {
        let named = |word: &str| {
            let (round, plate) = word.strip_prefix('R')?.split_once("-P")?;
            Some((round.parse().ok()?, plate.parse().ok()?))
        };
        let words = self.titles.iter().flat_map(|title| title.split(|c: char| !c.is_alphanumeric() && c != '-'));
        words.map(str::to_ascii_uppercase).find_map(|word| named(&word))
    }
}

/// Every grid in a table.
pub(super) fn find(table: &Table) -> Result<Vec<Grid>, Error> {
    let rows: Vec<Row> = table.rows_and_comments().collect();
    let (mut grids, mut end, mut at) = (Vec::new(), 0, 0);
    while at < rows.len() {
        let Some((ruler, body)) = Ruler::of(&rows[at]).and_then(|ruler| ruler.body(&rows[at + 1..])) else {
            at += 1;
            continue;
        };
        let (header, below) = (rows[at], &rows[at + 1..at + 1 + body.len()]);
        ruler.check_shape(table, header, below, rows.get(at + 1 + body.len()))?;
        let corner = header.cells().take(ruler.start).collect::<Vec<_>>().join(" ");
        let titles = [corner].into_iter().chain(titles(&rows[end..at])).collect();
        grids.push(Grid::new(
            table,
            titles,
            header.line(),
            ruler.wells(below.iter().copied().zip(body.iter().copied())),
        )?);
        at += 1 + body.len();
        end = at;
    }
    if grids.is_empty() {
        grids.extend(bare(table)?);
    }
    Ok(grids)
}

pub(super) fn titles<'a>(above: &'a [Row]) -> impl Iterator<Item = String> + 'a {
    above.iter().rev().map(|row| row.cells().collect::<Vec<_>>().join(" "))
}

/// A whole plate of readings with no letters or numbers around it, as `savetxt` writes it.
fn bare(table: &Table) -> Result<Option<Grid>, Error> {
    let rows: Vec<Row> = table.rows().collect();
    let fits = |plate: &&Plate| {
        let is_whole = |row: &Row| row.width() == plate.columns() && row.cells().all(looks_like_a_reading);
        rows.len() == plate.rows() && rows.iter().all(is_whole) && Ruler::of(&rows[0]).is_none()
    };
    let grid = |plate: &Plate| {
        let ruler = Ruler { start: 0, first: 0, count: plate.columns() };
        Grid::new(table, Vec::new(), rows[0].line(), ruler.wells(rows.iter().copied().zip(0..)))
    };
    Plate::ALL.iter().find(fits).map(grid).transpose()
}

impl Ruler {
    fn of(row: &Row) -> Option<Self> {
        let (start, first) = row.cells().enumerate().find_map(|(at, cell)| Some((at, column_of(cell)?)))?;
        let count =
            row.cells().skip(start).zip(first..).take_while(|&(cell, next)| column_of(cell) == Some(next)).count();
        let is_data = |cell: &str| looks_like_a_reading(cell) || row_of(cell).is_some();
        let around = row.cells().take(start).chain(row.cells().skip(start + count));
        (!around.into_iter().any(is_data)).then_some(Self { start, first, count })
    }

    /// The plate's row for each row that follows and belongs to the grid, and the ruler as those rows stand.
    fn body(self, below: &[Row]) -> Option<(Self, Vec<usize>)> {
        // R leaves out the corner.
        let ruler = Self { start: self.start.max(1), ..self };
        let letter = |row: &Row| (0..ruler.start.min(row.width())).rev().find_map(|at| row_of(row.get(at)));
        let lettered: Vec<usize> = below.iter().map_while(letter).collect();
        if !lettered.is_empty() {
            return Some((ruler, lettered));
        }
        // Without letters, only a whole plate shows which row is which.
        let plate = Plate::ALL.iter().find(|plate| self.first == 0 && self.count == plate.columns())?;
        let filled = below.iter().take(plate.rows() + 1).take_while(|row| self.has_readings(row)).count();
        (filled == plate.rows()).then(|| (self, (0..filled).collect()))
    }

    fn has_readings(&self, row: &Row) -> bool {
        Self::of(row).is_none_or(|other| (other.first, other.count) != (self.first, self.count))
            && row.cells().skip(self.start).take(self.count).any(looks_like_a_reading)
    }

    /// Refuses numbers in and around the grid that belong to no well.
    fn check_shape(&self, table: &Table, header: Row, body: &[Row], next: Option<&Row>) -> Result<(), Error> {
        let end = self.start + self.count;
        // Some readers end every row with the wavelength.
        let is_tagged = body.len() > 1 && body.iter().all(|row| row.cells().skip(end).eq(body[0].cells().skip(end)));
        let is_even = body.len() > 1 && body.iter().all(|row| row.padded_width() == body[0].padded_width());
        for row in body {
            let is_overlong = row.padded_width() > header.padded_width().max(end);
            let cause = match table.delimiter() {
                _ if !is_tagged && row.cells().skip(end).any(looks_like_a_reading) => {
                    "a number right of its last column"
                }
                Delimiter::Comma if is_overlong && !is_even => "more cells than columns",
                Delimiter::Space if row.width() < end => "a gap, which spaces cannot place",
                _ => continue,
            };
            let fix = "keep one cell for each well, and write no comma in a number of a comma-separated file";
            return Err(Error::ambiguous(format!("the grid's row has {cause}; {fix}")).at(row.line()));
        }
        let goes_on = |row: &&Row| {
            let follows = body.last().is_some_and(|last| last.line() + 1 == row.line());
            follows && self.has_readings(row) && row.get(self.start.saturating_sub(1)).chars().count() <= 1
        };
        next.filter(goes_on).map_or(Ok(()), |row| {
            let cause = "the grid goes on in a row that is none of A to P; keep one value for each well";
            Err(Error::ambiguous(cause).at(row.line()))
        })
    }

    fn wells<'a>(&self, body: impl Iterator<Item = (Row<'a>, usize)>) -> Vec<(Well, String, usize)> {
        let Self { start, first, count } = *self;
        let cells = move |(cells, row): (Row<'a>, usize)| {
            let filled = cells.cells().skip(start).take(count).zip(first..);
            filled.map(move |(cell, column)| (Well { row, column }, cell.to_owned(), cells.line()))
        };
        body.flat_map(cells).collect()
    }
}
