//! Splitting text into rows and cells.

use std::borrow::Cow;
use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::{Decimal, Delimiter, Lines, Numbers, TextOptions, looks_numeric, unguarded};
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
            if comment.is_some() || table.cells[start..].iter().any(|cell| !cell.is_empty()) {
                table.records.push(Record { line, cells: start..table.cells.len(), comment: comment.map(Box::from) });
            } else {
                table.cells.truncate(start);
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
        let loose = normalized(name);
        let resembles = |cell| !loose.is_empty() && normalized(cell) == loose;
        self.cells().position(|cell| cell == name).or_else(|| self.cells().position(resembles))
    }

    /// The number of [`cells`](Self::cells).
    pub(crate) fn width(&self) -> usize {
        self.spans().iter().rposition(|span| !span.is_empty()).map_or(0, |last| last + 1)
    }

    /// The number of cells with the empty ones at the end.
    pub(crate) fn padded_width(&self) -> usize {
        self.spans().len()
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

/// A column's name, in lower case and with only its letters and digits.
pub(crate) fn normalized(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Takes one cell at a time, since trimming and comments depend on whether it was quoted.
struct Splitter {
    reader: Reader,
    delimiter: char,
}

impl Splitter {
    fn new(delimiter: Delimiter) -> Self {
        let delimiter = delimiter.as_char();
        Self { reader: ReaderBuilder::new().delimiter(delimiter as u8).build(), delimiter }
    }

    /// The first cell of `text`, the text after its delimiter, and whether it ends the row.
    fn cell<'t>(&mut self, text: &'t str) -> Result<(Cow<'t, str>, &'t str, bool), Error> {
        if text.starts_with('"') {
            return self.quoted_cell(text);
        }
        Ok(match text.find([self.delimiter, '\n']) {
            Some(end) => (text[..end].trim().into(), &text[end + 1..], text[end..].starts_with('\n')),
            None => (text.trim().into(), "", true),
        })
    }

    fn quoted_cell<'t>(&mut self, text: &'t str) -> Result<(Cow<'t, str>, &'t str, bool), Error> {
        self.reader.reset();
        let (mut cell, mut chunk, mut taken) = (Vec::new(), [0; 256], 0);
        let (end, ends_row) = loop {
            let (result, read, written) = self.reader.read_field(&text.as_bytes()[taken..], &mut chunk);
            taken += read;
            cell.extend_from_slice(&chunk[..written]);
            match result {
                ReadFieldResult::Field { record_end } => break (taken - 1, record_end),
                _ if taken == text.len() => break (taken, true),
                _ => {}
            }
        };
        let (raw, cell) = (&text[..end], String::from_utf8_lossy(&cell));
        let closed = raw.trim_end().ends_with('"') && raw.matches('"').count() % 2 == 0;
        if closed {
            let padding = raw.len() - raw.trim_end().len();
            Ok((cell[..cell.len() - padding].to_owned().into(), &text[taken..], ends_row))
        } else if raw.matches('"').count() > 1 && !raw.contains('\n') {
            // The quotes are part of the text, as in `"Red" Adair`.
            Ok((raw.trim().into(), &text[taken..], ends_row))
        } else {
            Err(Error::invalid("a quote opens here and is never closed"))
        }
    }
}
