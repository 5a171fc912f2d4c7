//! The sheets of an `.xlsx` workbook as delimited text, so that one set of rules reads both.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::encoding::with_line_feeds;
use super::{Decimal, Delimiter, quoted, weight_text};
use crate::error::{counted, excerpt};
use crate::{Error, limits};

pub(super) struct Workbook<'a> {
    book: Xlsx<Cursor<&'a [u8]>>,
    delimiter: Delimiter,
    decimal: Option<Decimal>,
    /// The size of the text so far. Cells can share one long string, so it may outgrow the archive.
    bytes: u64,
    pub notes: Vec<String>,
}

/// A cell that is not empty, at its row and column.
type Filled = ((u32, u32), String);

impl<'a> Workbook<'a> {
    /// The text will have the delimiter and the decimal mark that its reader was told to expect.
    pub fn open(bytes: &'a [u8], delimiter: Option<Delimiter>, decimal: Option<Decimal>) -> Result<Self, Error> {
        check_archive(bytes)?;
        let book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self { book, delimiter: delimiter.unwrap_or(Delimiter::Tab), decimal, bytes: 0, notes: Vec::new() })
    }

    /// The number and name of the chosen sheet, or else of each visible one.
    pub fn tabs(&mut self, chosen: Option<usize>) -> Result<Vec<(usize, String)>, Error> {
        let all = self.book.sheets_metadata();
        if let Some(number) = chosen {
            let missing =
                || Error::invalid(format!("there is no sheet {number} among {}", counted(all.len(), "sheet")));
            let sheet = number.checked_sub(1).and_then(|at| all.get(at)).ok_or_else(missing)?;
            return Ok(vec![(number, sheet.name.clone())]);
        }
        let tables = (1..).zip(all).filter(|(_, sheet)| sheet.typ == SheetType::WorkSheet);
        let (visible, hidden): (Vec<_>, Vec<_>) = tables.partition(|(_, sheet)| sheet.visible == SheetVisible::Visible);
        if let Some((number, sheet)) = hidden.first() {
            self.notes.push(format!("skipped the hidden sheet {}; --sheet {number} reads it", excerpt(&sheet.name)));
        }
        Ok(visible.into_iter().map(|(number, sheet)| (number, sheet.name.clone())).collect())
    }

    /// A line for each row. As in a saved CSV, rows are padded to one width; unused columns on the left are left out.
    pub fn text(&mut self, name: &str) -> Result<String, Error> {
        let cells = self.cells(name)?;
        let columns = || cells.iter().map(|&((_, column), _)| column);
        let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
        let rows = || cells.chunk_by(|a, b| a.0.0 == b.0.0);
        let lines = cells.last().map_or(0, |&((row, _), _)| u64::from(row));
        self.bytes += lines + rows().count() as u64 * u64::from(right - left);
        limits::check_unpacked(self.bytes)?;

        let gap = if self.delimiter == Delimiter::Space { "\"\"" } else { "" };
        let (mut text, mut line) = (String::new(), 0);
        for row in rows() {
            text.extend((line..row[0].0.0).map(|_| '\n'));
            line = row[0].0.0;
            let mut filled = row.iter().peekable();
            for column in left..=right {
                text.extend((column > left).then_some(self.delimiter.as_char()));
                text.push_str(filled.next_if(|cell| cell.0.1 == column).map_or(gap, |cell| &cell.1));
            }
        }
        Ok(if text.is_empty() { text } else { text + "\n" })
    }

    /// In reading order. They are streamed, since a grid would take memory for the gaps between them.
    fn cells(&mut self, name: &str) -> Result<Vec<Filled>, Error> {
        let mut reader = self.book.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut cells, mut first_date) = (Vec::new(), None);
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let text = match &cell.value {
                // A library wrote the formula, and no spreadsheet has worked it out.
                DataRef::Empty if cell.formula.is_some() => "#UNCALCULATED!".to_owned(),
                value => spelled(value, self.decimal),
            };
            if matches!(cell.value, DataRef::DateTime(_)) {
                first_date.get_or_insert_with(|| (u64::from(cell.pos.0) + 1, excerpt(&text)));
            }
            if !text.trim().is_empty() {
                let text = in_quotes(text.trim());
                self.bytes += text.len() as u64;
                limits::check_unpacked(self.bytes)?;
                cells.push((cell.pos, text));
            }
        }
        if let Some((line, date)) = first_date {
            self.notes.push(format!("line {line}: {date} is a date; a spreadsheet makes one of a label such as SEPT2"));
        }
        cells.sort_by_key(|cell| cell.0);
        match cells.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(damaged(format!("row {} has a cell twice", u64::from(pair[0].0.0) + 1))),
            None => Ok(cells),
        }
    }
}

fn spelled(value: &DataRef, decimal: Option<Decimal>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) if decimal == Some(Decimal::Comma) => weight_text(*number).replace('.', ","),
        DataRef::Float(number) => weight_text(*number),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => with_line_feeds(text),
        DataRef::SharedString(text) => with_line_feeds(text),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(moment) => {
            const AFTER_YEAR_9999: f64 = 2_958_466.0;
            if !(0.0..AFTER_YEAR_9999).contains(&moment.as_f64()) {
                return "#DATE!".to_owned();
            }
            match moment.to_ymd_hms_milli() {
                (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, second, _) => {
                    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
                }
            }
        }
    }
}

/// Spaces are quoted too, or they could pass for the delimiter of a sheet with one column.
fn in_quotes(text: &str) -> String {
    match quoted(text) {
        plain if plain == text && text.contains(char::is_whitespace) => format!("\"{text}\""),
        other => other.into_owned(),
    }
}

/// Unpacks every part once, keeping nothing, since the sizes that an archive states may be false.
fn check_archive(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut unpacked, mut is_workbook) = (0, false);
    for at in 0..archive.len() {
        let part = archive.by_index(at).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_ascii_lowercase();
        is_workbook |= name.contains("workbook") && name.ends_with(".xml");
        unpacked += io::copy(&mut part.take(limits::UNPACKED_BYTES as u64 + 1), &mut io::sink()).map_err(damaged)?;
        limits::check_unpacked(unpacked)?;
    }
    if !is_workbook {
        return Err(Error::invalid(
            "the file is a zip archive, or a workbook such as .ods that is not read; unpack it, or save it as .xlsx",
        ));
    }
    Ok(())
}

fn damaged(cause: impl ToString) -> Error {
    Error::invalid(format!("the workbook or zip archive is damaged: {}", excerpt(&cause.to_string())))
}
