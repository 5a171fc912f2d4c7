//! Splitting text into rows and cells.

use std::borrow::Cow;
use std::ops::Range;

use super::splitter::Splitter;
use super::{Decimal, Delimiter, Lines, Numbers, TextOptions, columns_named, looks_numeric, unguarded};
use crate::{Error, limits};

/// The rows of delimited text, without its empty rows and with its comments set apart.
///
/// Cells are unquoted, and trimmed outside their quotes. A line that starts with `#`, `%` or `//` is a comment.
/// Titles and headers are ordinary rows; [`Row::column`] finds a header.
#[derive(Clone, Debug)]
pub struct Table {
    delimiter: Delimiter,
    decimal: Option<Decimal>,
    /// Every cell's text, end to end.
    content: String,
    cells: Vec<Range<usize>>,
    records: Vec<Record>,
}

#[derive(Clone, Debug)]
struct Record {
    line: usize,
    cells: Range<usize>,
    padded_width: usize,
    starts_quoted: bool,
    is_indented: bool,
    /// The characters of its first line.
    length: u32,
    comment: Option<Box<str>>,
}

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    table: &'a Table,
    record: &'a Record,
}

impl Table {
    /// Splits text from [`decode`](super::decode).
    ///
    /// # Errors
    /// If a quote is never closed, a line is past the limit, or the delimiter is in doubt.
    pub fn parse(text: &str, options: &TextOptions) -> Result<Self, Error> {
        limits::check_lines(text)?;
        // Excel names its delimiter on a first line of this form.
        let first_line = text.lines().next().unwrap_or_default();
        let named = first_line.trim_matches('"').strip_prefix("sep=").and_then(|name| name.get(..1)?.parse().ok());
        let delimiter = options.delimiter.or(named).map_or_else(|| Delimiter::detect(text), Ok)?;
        let text: Cow<str> = if delimiter == Delimiter::Space { text.replace('\t', " ").into() } else { text.into() };
        let mut table = Self {
            delimiter,
            decimal: options.decimal,
            content: String::new(),
            cells: Vec::new(),
            records: Vec::new(),
        };
        let mut splitter = Splitter::new(delimiter);
        let mut lines = Lines::of(&text);
        let model = text
            .lines()
            .rfind(|line| delimiter == Delimiter::Tab && line.trim().contains('\t') && comment_text(line).is_none());
        let model: Vec<bool> = model.iter().flat_map(|line| line.trim().split('\t')).map(looks_numeric).collect();
        let mut rest = &text[if named.is_some() { first_line.len() } else { 0 }..];
        while !rest.is_empty() {
            let line = lines.at(text.len() - rest.len());
            let (physical, after) = rest.split_once('\n').unwrap_or((rest, ""));
            let comment = comment_text(physical);
            let start = table.cells.len();
            if comment.is_some() {
                // A comment may be a header or a row in disguise, but need not be well formed.
                if table.take_cells(&mut splitter, physical).is_err() {
                    table.cells.truncate(start);
                }
                rest = after;
            } else if is_typed_with_spaces(physical, &model) {
                physical.split_whitespace().for_each(|cell| table.push_cell(cell));
                rest = after;
            } else {
                rest = table.take_cells(&mut splitter, rest).map_err(|error| error.at(line))?;
            }
            // A spreadsheet may pad each row with thousands of empty cells, so those are only counted.
            let padded_width = table.cells.len() - start;
            let width = table.cells[start..].iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            table.cells.truncate(start + width);
            if comment.is_some() || width > 0 {
                table.records.push(Record {
                    line,
                    cells: start..start + width,
                    padded_width,
                    starts_quoted: physical.trim_start().starts_with('"'),
                    is_indented: physical.starts_with(' '),
                    length: physical.chars().count() as u32,
                    comment: comment.map(Box::from),
                });
            }
        }
        Ok(table)
    }

    /// Stores the cells of the row that `text` starts with, and returns what follows it.
    fn take_cells<'t>(&mut self, splitter: &mut Splitter, mut text: &'t str) -> Result<&'t str, Error> {
        let (spaces, first) = (self.delimiter == Delimiter::Space, self.cells.len());
        loop {
            text = text.trim_start_matches(' ');
            let remark = self.cells.len() > first && (text.starts_with("# ") || text.starts_with("#\n"));
            if spaces && (remark || text.is_empty() || text.starts_with('\n')) {
                return Ok(text.split_once('\n').map_or("", |(_, after)| after));
            }
            let (cell, after, ends_row) = splitter.cell(text)?;
            self.push_cell(&cell);
            if ends_row {
                return Ok(after);
            }
            text = after;
        }
    }

    fn push_cell(&mut self, cell: &str) {
        let start = self.content.len();
        self.content.push_str(unguarded(cell));
        self.cells.push(start..self.content.len());
    }

    /// Puts an empty cell before those of the row on a line.
    pub(super) fn shift_right(&mut self, line: usize) {
        let Some(record) = self.records.iter_mut().find(|record| record.line == line) else { return };
        let start = self.cells.len();
        self.cells.push(0..0);
        self.cells.extend_from_within(record.cells.clone());
        (record.cells, record.padded_width) = (start..self.cells.len(), record.padded_width + 1);
    }

    /// The rows that are not comments.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows_and_comments().filter(|row| row.comment().is_none())
    }

    /// Each comment's line and its text after the marker.
    pub fn comments(&self) -> impl Iterator<Item = (usize, &str)> {
        self.rows_and_comments().filter_map(|row| Some((row.line(), row.comment()?)))
    }

    /// A reader for the numbers of the column that has these cells.
    pub fn numbers<'a>(&self, cells: impl IntoIterator<Item = &'a str>) -> Numbers {
        Numbers::of(cells, self.decimal, self.delimiter == Delimiter::Semicolon)
    }

    /// The delimiter that was given or detected.
    pub fn delimiter(&self) -> Delimiter {
        self.delimiter
    }

    pub(crate) fn rows_and_comments(&self) -> impl Iterator<Item = Row<'_>> {
        self.records.iter().map(|record| Row { table: self, record })
    }
}

impl<'a> Row<'a> {
    /// The line that the row starts on, counted from 1.
    pub fn line(&self) -> usize {
        self.record.line
    }

    /// The cell in a column counted from 0. It is empty past the row's end.
    pub fn get(&self, column: usize) -> &'a str {
        self.spans().get(column).map_or("", |span| &self.table.content[span.clone()])
    }

    /// The cells, up to the last that is not empty.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let row = *self;
        (0..self.width()).map(move |column| row.get(column))
    }

    /// The first column whose cell is `name`, ignoring case, spaces and punctuation.
    pub fn column(&self, name: &str) -> Option<usize> {
        columns_named(&self.cells().collect::<Vec<_>>(), name).first().copied()
    }

    /// The number of [`cells`](Self::cells).
    pub(crate) fn width(&self) -> usize {
        self.record.cells.len()
    }

    /// The number of cells with the empty ones at the end.
    pub(crate) fn padded_width(&self) -> usize {
        self.record.padded_width
    }

    /// Whether spaces separate the cells, so that a sentence splits like a row.
    pub(crate) fn is_spaced(&self) -> bool {
        self.table.delimiter == Delimiter::Space
    }

    pub(crate) fn delimiter(&self) -> Delimiter {
        self.table.delimiter
    }

    pub(crate) fn starts_quoted(&self) -> bool {
        self.record.starts_quoted
    }

    pub(super) fn is_indented(&self) -> bool {
        self.record.is_indented
    }

    pub(super) fn length(&self) -> u32 {
        self.record.length
    }

    /// The cells, and for a comment those after its marker.
    pub(crate) fn unmarked_cells(&self) -> Vec<&'a str> {
        let mut cells: Vec<&str> = self.cells().collect();
        if self.comment().is_some() && !cells.is_empty() {
            cells[0] = cells[0].trim_start_matches(['#', '%', '/', ' ']);
            cells.drain(..usize::from(cells[0].is_empty() && self.is_spaced()));
        }
        cells
    }

    pub(crate) fn comment(&self) -> Option<&'a str> {
        self.record.comment.as_deref()
    }

    /// The row as a message shows it.
    pub(crate) fn excerpt(&self) -> String {
        crate::error::excerpt(&self.cells().collect::<Vec<_>>().join(&self.table.delimiter.as_char().to_string()))
    }

    fn spans(&self) -> &'a [Range<usize>] {
        &self.table.cells[self.record.cells.clone()]
    }
}

/// Whether a line among tab-separated ones is a row with spaces for tabs: its words are numbers where `model` says.
fn is_typed_with_spaces(line: &str, model: &[bool]) -> bool {
    model.contains(&true)
        && !line.contains(['\t', '"'])
        && line.split_whitespace().map(looks_numeric).eq(model.iter().copied())
}

/// The text after a comment's marker, if the line is a comment.
pub(crate) fn comment_text(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    line.strip_prefix(['#', '%']).or_else(|| line.strip_prefix("//"))
}

/// The lines that are neither empty nor comments, trimmed.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && comment_text(line).is_none())
}
