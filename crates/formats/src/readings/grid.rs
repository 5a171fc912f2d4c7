//! A table of readings as named columns, without its titles.

use super::bits::{digits, flag, level};
use crate::error::excerpt;
use crate::terms::roster::is_tagged;
use crate::text::column::{counts_rows, resembles_number};
use crate::text::{Delimiter, Row, Table, is_missing, looks_numeric};
use crate::{Error, ReadOptions};

/// The most rows that can stand above the readings.
const LONGEST_PREAMBLE: usize = 20;
/// The rows that show what a column holds.
const SAMPLED: usize = 50;
/// Rows may leave out this many empty cells at their end.
const MOST_LEFT_OUT: usize = 64;

pub(super) struct Grid<'a> {
    /// One for each column, if there is a header.
    pub names: Vec<&'a str>,
    pub header_line: Option<usize>,
    pub width: usize,
    pub rows: Vec<Row<'a>>,
}

/// What most of a column's cells are, as far as that tells them from a header.
#[derive(Clone, Copy)]
enum Content {
    Digit,
    Word,
    Number,
}

impl<'a> Grid<'a> {
    pub fn of(
        table: &'a Table,
        rows: &[Row<'a>],
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let Some(last) = rows.last() else { return Err(Error::invalid("the file is empty: it has no readings")) };
        let above = rows_above(rows, options)?;
        let (preamble, rows) = rows.split_at(above);
        let widest = rows.iter().map(Row::width).max().unwrap_or(last.width());
        let heads =
            |row: &&Row| row.width() + 1 >= rows.first().map_or(0, Row::width) && (row.width() > 1 || widest == 1);
        let is_sentence = |row: &Row| row.is_spaced() && row.width() > widest;
        let filled = |row: &&Row| row.cells().filter(|cell| !cell.is_empty()).count();
        let header = preamble.iter().filter(heads).filter(|row| !is_sentence(row)).max_by_key(filled).copied();
        for title in preamble.iter().filter(|row| header.is_none_or(|header| header.line() != row.line())) {
            notes.push(format!("line {}: skipped {} as a title", title.line(), title.excerpt()));
        }
        // Joined files repeat their header.
        let is_header =
            |row: &Row| header.is_some_and(|header| row.cells().eq(header.cells()) && !row.cells().all(looks_numeric));
        let rows: Vec<Row> = rows.iter().filter(|row| !is_header(row)).copied().collect();
        let Some(&first) = rows.first() else { return Err(Error::invalid("the file has no row of readings")) };

        let (header, names) = match header {
            Some(header) => (Some(header), header.cells().collect()),
            None => commented_header(table, widest, options, notes)
                .map_or((None, Vec::new()), |(row, names)| (Some(row), names)),
        };
        let width = if header.is_some() { names.len() } else { widest };
        let misfits = |row: &&Row| match header {
            Some(_) => {
                row.width() > width
                    || row.padded_width() + MOST_LEFT_OUT < width
                    || row.is_spaced() && row.width() < width
            }
            None => row.padded_width().min(width) != first.padded_width().min(width),
        };
        if let Some(row) = rows.iter().find(misfits) {
            return Err(Error::ambiguous(format!(
                "{} does not have the columns of line {}; put each set in one cell, and quote any cell that holds a {}",
                row.excerpt(),
                header.unwrap_or(first).line(),
                table.delimiter()
            ))
            .at(row.line()));
        }
        if options.comments.is_none() {
            check_comments(table, width)?;
        }
        Ok(Self { names, header_line: header.map(|header| header.line()), width, rows })
    }

    /// It is empty where there is no header.
    pub fn name(&self, column: usize) -> &'a str {
        self.names.get(column).copied().unwrap_or_default()
    }

    /// The column as a message names it.
    pub fn title(&self, column: usize) -> String {
        match self.name(column) {
            "" => format!("column {}", column + 1),
            name => format!("column {}", excerpt(name)),
        }
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row.get(column))
    }
}

/// Whether a row that is one cell short names the columns after the row names.
pub(super) fn follows_row_names(row: &Row, below: &[Row]) -> bool {
    let has_row_names = !below.iter().all(|row| flag(row.get(0)).is_some());
    row.width() > 1 && has_row_names && (row.delimiter() != Delimiter::Comma || counts_rows(below))
}

/// The number of titles and headers.
fn rows_above(rows: &[Row], options: &ReadOptions) -> Result<usize, Error> {
    if options.header == Some(false) {
        return Ok(0);
    }
    let later = &rows[LONGEST_PREAMBLE.min(rows.len() / 2)..];
    let later = &later[..later.len().min(SAMPLED)];
    let width = later.iter().map(Row::width).max().unwrap_or(0);
    let contents: Vec<Option<Content>> = (0..width).map(|column| Content::of(later, column)).collect();
    let is_data = |row: &Row| {
        let cells = row.cells().zip(&contents).filter(|(cell, _)| !is_missing(cell));
        let fits: Vec<bool> = cells.filter_map(|(cell, content)| Some((*content)?.fits(cell))).collect();
        let fitting = fits.iter().filter(|&&fits| fits).count();
        let is_unread = fits.is_empty() && row.cells().last().is_some_and(is_missing);
        fitting * 2 > fits.len() && !numbers_columns(row) || is_unread
    };
    let above = rows.iter().take(LONGEST_PREAMBLE).position(is_data).unwrap_or(usize::from(rows.len() > 1));
    let first = rows[0];
    // pandas gives these headers to three columns and to a series, but each may be a set and its reading.
    if options.header.is_none() && above == 0 && (first.cells().eq(["0", "1", "2"]) || first.cells().eq(["", "0"])) {
        let cause = format!("{} may be a reading or number the columns; give --header yes or no", first.excerpt());
        return Err(Error::ambiguous(cause).at(first.line()));
    }
    Ok(above.max(usize::from(options.header == Some(true))))
}

/// Whether a row is the header that pandas gives columns with no names: `,0,1,2,3` or `0,1,y`.
fn numbers_columns(row: &Row) -> bool {
    let unnamed = usize::from(row.get(0).is_empty());
    let counted = row.cells().skip(unnamed).zip(0..).take_while(|(cell, number)| *cell == number.to_string()).count();
    let next = row.get(unnamed + counted);
    let is_name = next.starts_with(char::is_alphabetic) && !is_missing(next) && row.width() == unnamed + counted + 1;
    counted > 3 || counted > 1 && is_name || unnamed == 1 && counted > 1 && next.is_empty()
}

/// NumPy's `savetxt` puts the header in a comment.
fn commented_header<'a>(
    table: &'a Table,
    width: usize,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Option<(Row<'a>, Vec<&'a str>)> {
    let row = table.rows_and_comments().take_while(|row| row.comment().is_some()).last()?;
    let names = row.unmarked_cells();
    // Items may have numbers for names, but a sentence has some too.
    let is_numbered = if row.is_spaced() {
        names.iter().any(|name| looks_numeric(name))
    } else {
        names.last().is_some_and(|name| looks_numeric(name))
    };
    let is_header = names.len() == width && width > 1 && !is_numbered && !names.iter().any(|name| name.contains('='));
    (is_header && options.header.is_none()).then(|| {
        notes.push(format!("line {}: took {} as the header; --header no skips it", row.line(), row.excerpt()));
        (row, names)
    })
}

/// A set whose first label starts with `#` passes for a comment.
fn check_comments(table: &Table, width: usize) -> Result<(), Error> {
    let like_data = |row: &Row| is_tagged(row) && row.width() == width && row.cells().skip(1).any(looks_numeric);
    let Some(row) = table.rows_and_comments().find(like_data) else { return Ok(()) };
    let advice = "put quotes round the cell, or give --comments yes or no";
    Err(Error::ambiguous(format!("{} may be a comment or a reading; {advice}", row.excerpt())).at(row.line()))
}

impl Content {
    fn of(rows: &[Row], column: usize) -> Option<Self> {
        let cells: Vec<&str> = rows.iter().map(|row| row.get(column)).filter(|cell| !is_missing(cell)).collect();
        let all = |content: &Self| !cells.is_empty() && cells.iter().all(|cell| content.fits(cell));
        let numbers = cells.iter().filter(|cell| looks_numeric(cell)).count();
        [Self::Digit, Self::Word].into_iter().find(all).or((numbers * 2 > cells.len()).then_some(Self::Number))
    }

    /// A mistyped number fits, so that its row is reported and not skipped.
    fn fits(self, cell: &str) -> bool {
        match self {
            Self::Digit => level(cell).is_some() || digits(cell).is_some(),
            Self::Word => flag(cell).is_some() && level(cell).is_none(),
            Self::Number => resembles_number(cell) || cell.starts_with(char::is_numeric),
        }
    }
}
