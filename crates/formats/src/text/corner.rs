//! Headers that have no cell above the row names, as R's `write.table` and pandas' `to_string` leave them.

use super::column::Column;
use super::{Delimiter, Row, Table, looks_numeric};
use crate::Error;

/// The most titles above such a header.
const MOST_TITLES: usize = 20;

impl Table {
    /// Gives such a header its empty corner, so that it stands above its columns as in a CSV file.
    ///
    /// A row that is one cell short of all below it may also be a title. Where the layout does not tell, `is_header`
    /// decides by what the reader knows.
    pub(crate) fn with_corner(mut self, is_header: impl Fn(&Row, &[Row]) -> bool) -> Result<Self, Error> {
        let rows: Vec<Row> = self.rows().collect();
        check_printed(&rows)?;
        let width = rows.last().map_or(0, Row::padded_width);
        let short = rows.iter().rposition(|row| row.padded_width() != width).filter(|&at| at <= MOST_TITLES);
        let heads = |&at: &usize| {
            let (row, below) = (&rows[at], &rows[at + 1..]);
            row.padded_width() + 1 == width
                && (is_printed(row, below) || Column::of(below, 0).is_distinct() && heads(row, below, &is_header))
        };
        if let Some(line) = short.filter(heads).map(|at| rows[at].line()) {
            self.shift_right(line);
        }
        Ok(self)
    }
}

fn heads(row: &Row, below: &[Row], is_header: impl Fn(&Row, &[Row]) -> bool) -> bool {
    let [first, second, last] = [0, 1, row.padded_width()].map(|at| Column::of(below, at));
    let is_worded = !row.cells().any(looks_numeric);
    // After a comma, the spare cell may be the end of a number.
    let is_comma = row.delimiter() == Delimiter::Comma;
    if row.starts_quoted() && below.iter().all(Row::starts_quoted) {
        let names_rows = first.is_whole() || second.is_numeric() && (!is_comma || row.width() == 1);
        if names_rows && (is_worded || !is_comma) {
            return true;
        }
    }
    // Two names above three whole numbers may be an edge list whose weights have no name.
    let has_no_other_use = second.is_text() || !is_comma && (row.width() > 2 || !last.is_whole());
    is_worded && first.counts_rows() && row.width() > 1 && !row.is_spaced() && has_no_other_use
        || !row.cells().all(looks_numeric) && is_header(row, below)
}

/// A printed frame aligns its columns on the right, and leaves the corner blank.
fn is_printed(row: &Row, below: &[Row]) -> bool {
    let is_aligned = |other: &Row| !other.is_indented() && other.length() == row.length();
    row.is_indented() && below.len() > 1 && below.iter().all(is_aligned)
}

fn check_printed(rows: &[Row]) -> Result<(), Error> {
    let [first, below @ ..] = rows else { return Ok(()) };
    let splits = |row: &Row| row.is_spaced() && row.width() == first.width() + 1;
    let is_numbered = |(row, number): (&Row, usize)| row.get(0).split(' ').next() == Some(&number.to_string());
    if is_printed(first, below) && below.iter().zip(0..).all(is_numbered) && !below.iter().all(splits) {
        let cause = "heads a printed table, whose spaces do not show where its cells end; save it with `to_csv`";
        return Err(Error::ambiguous(format!("{} {cause}", first.excerpt())).at(first.line()));
    }
    Ok(())
}
