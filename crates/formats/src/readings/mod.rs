//! Readings that a user already has: sets, and what was measured on each.
//!
//! # Examples
//! ```
//! let sheet = ",salt,lime,taste\n0,True,False,2.5\n1,True,True,4\n2,False,False,0.5\n";
//! let readings = formats::readings::parse(sheet.as_bytes(), &formats::ReadOptions::default())?.value;
//! assert_eq!(readings.ids().id(1).to_string(), "lime");
//! assert_eq!(readings.rows(), [(vec![0], 2.5), (vec![0, 1], 4.0), (vec![], 0.5)]);
//! # Ok::<(), formats::Error>(())
//! ```

mod bits;
mod grid;
mod roles;
mod sets;

use std::path::Path;

use self::grid::Grid;
use self::roles::Roles;
use crate::error::{counted, excerpt};
use crate::sheets::Reading;
use crate::terms::roster::Roster;
use crate::terms::set_cells::split_table;
use crate::text::{Delimiter, Row, Table, decode, is_missing, names_notes, read_bytes};
use crate::{Error, Format, Ids, Noted, ReadOptions};

/// Sets over the positions `0..n`, each with its reading. A set may come several times, or not at all.
#[derive(Clone, Debug, PartialEq)]
pub struct Readings {
    ids: Ids,
    rows: Vec<(Vec<usize>, f64)>,
}

impl Readings {
    /// The number of items.
    pub fn n(&self) -> usize {
        self.ids.len()
    }

    /// The id of each position.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// Each set's positions, ascending, and its finite reading, in the order of the file. There is at least one.
    pub fn rows(&self) -> &[(Vec<usize>, f64)] {
        &self.rows
    }
}

/// Reads sets and their readings from a file.
///
/// # Errors
/// If the file cannot be read, and those of [`parse`]. They name the file.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Noted<Readings>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| parse(&bytes, options)).map_err(|error| error.in_file(path))
}

/// Reads a table with a column of readings, and with a 0/1 column for each item or one column of sets or of bit
/// strings. A lone column of `2^n` readings lists every set, in the order of binary counting.
///
/// The columns of the `options` are `READING` or `SETS,READING`. Their format and rule for repeats do not apply.
///
/// # Cost
/// Time and memory in proportion to the bytes, and for a lone column `n` times that.
///
/// # Errors
/// If a cell is malformed, a column has no known use, or no row has a reading.
pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Noted<Readings>, Error> {
    let Noted { value: text, mut notes } = decode(bytes, &options.text)?;
    if text.trim_start().starts_with("{\"") || options.format.is_some_and(|format| format != Format::List) {
        return Err(Error::invalid("readings are read from a table only; `export` writes one if --json is left out"));
    }
    options.check_attributes(Format::List)?;
    let table = split_table(&text, options, grid::follows_row_names)?;
    let mut roster = Roster::default();
    let (rows, _) = roster.rows_and_declaration(&table, options)?;
    let mut grid = Grid::of(&table, &rows, options, &mut notes)?;
    let roles = Roles::of(&grid, options, &mut notes)?;
    if roles.lists_sets() {
        skip_unread(&mut grid, roles.reading, &mut notes)?;
    }
    let readings = readings(&table, &grid, roles.reading)?;
    let (ids, sets) = sets::read(&grid, &roles.sets, roster, options, &mut notes)?;
    Ok(Noted { value: Readings { ids, rows: sets.into_iter().zip(readings).collect() }, notes })
}

fn skip_unread(grid: &mut Grid, column: usize, notes: &mut Vec<String>) -> Result<(), Error> {
    let unread: Vec<Row> = grid.rows.extract_if(.., |row| is_missing(row.get(column))).collect();
    if grid.rows.is_empty() {
        return Err(Error::invalid(format!("no row has a reading in {}", grid.title(column))));
    }
    let skipped = |first: &Row| {
        format!("line {}: no reading, so skipped ({} in all)", first.line(), counted(unread.len(), "row"))
    };
    notes.extend(unread.first().map(skipped));
    Ok(())
}

fn readings(table: &Table, grid: &Grid, column: usize) -> Result<Vec<f64>, Error> {
    let numbers = table.numbers(grid.cells(column));
    let is_whole = |cell: &str| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
    let may_spill = table.delimiter() == Delimiter::Comma && names_notes(grid.name(column + 1));
    let reading = |row: &Row| {
        let (cell, next) = (row.get(column), row.get(column + 1));
        if may_spill && is_whole(cell.trim_start_matches('-')) && is_whole(next.split('.').next().unwrap_or(next)) {
            let cause = format!("the reading may be {cell} or {cell},{next}; write it with a point, or quote it");
            return Err(Error::ambiguous(cause).at(row.line()));
        }
        match numbers.parse(cell, row.line())? {
            value if Reading::of_number(value) != Some(Reading::Value(value)) => {
                let cause = format!("{} is an instrument's sign of overload; leave the cell empty", excerpt(cell));
                Err(Error::invalid(cause).at(row.line()))
            }
            value => Ok(value),
        }
    };
    grid.rows.iter().map(reading).collect()
}
