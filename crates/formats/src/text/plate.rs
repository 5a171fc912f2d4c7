//! A table laid out as a plate: columns numbered from 1, above rows lettered from A.

use super::Row;
use crate::Error;

/// The most rows that a plate reader's report puts above its grid.
const MOST_TITLES: usize = 100;

pub(crate) struct Plate<'a> {
    pub titles: &'a [Row<'a>],
    /// Those that are not empty, row by row.
    pub wells: Vec<Well<'a>>,
}

pub(crate) struct Well<'a> {
    /// Such as `B7`.
    pub name: String,
    pub column: usize,
    pub cell: &'a str,
    pub line: usize,
}

impl<'a> Plate<'a> {
    /// The plate in these rows, if there is one. Nothing may stand below it or to its right.
    pub fn find(rows: &'a [Row<'a>]) -> Result<Option<Self>, Error> {
        // Above the letters there is a corner, which spaces cannot show.
        let numbered = |row: &Row, corner: usize| {
            let mut numbers = row.cells().skip(corner).zip(1..);
            let columns = row.width().checked_sub(corner).filter(|&columns| columns > 1)?;
            numbers.all(|(cell, wanted)| cell.parse() == Ok(wanted)).then_some(columns)
        };
        let heads = |at: usize| {
            let columns = numbered(&rows[at], 1).or_else(|| numbered(&rows[at], 0))?;
            are_lettered(rows.get(at + 1..at + 3)?).then_some((at, columns))
        };
        let Some((at, columns)) = (0..rows.len().min(MOST_TITLES)).find_map(heads) else { return Ok(None) };
        let mut wells = Vec::new();
        for (index, row) in rows[at + 1..].iter().enumerate() {
            let letters = row_letters(index);
            if !row.get(0).eq_ignore_ascii_case(&letters) || row.width() > columns + 1 {
                let cause = format!("{} is not row {letters} of the plate grid, with {columns} wells", row.excerpt());
                return Err(Error::invalid(format!("{cause}; keep one grid alone in the file")).at(row.line()));
            }
            let filled = row.cells().enumerate().skip(1).filter(|(_, cell)| !cell.is_empty());
            wells.extend(filled.map(|(column, cell)| Well {
                name: format!("{letters}{column}"),
                column,
                cell,
                line: row.line(),
            }));
        }
        Ok(Some(Self { titles: &rows[..at], wells }))
    }
}

/// Whether the rows start with A, B, C, …
pub(crate) fn are_lettered(rows: &[Row]) -> bool {
    rows.iter().enumerate().all(|(index, row)| row.get(0).eq_ignore_ascii_case(&row_letters(index)))
}

/// A to Z, then AA.
fn row_letters(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    (index / 26).checked_sub(1).map_or(letter.to_string(), |before| format!("{}{letter}", row_letters(before)))
}
